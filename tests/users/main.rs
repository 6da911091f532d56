//! What fits locogen into a user's flow, used as a user would.

mod assertions;
mod board;
mod cocotb;
#[path = "../common/mod.rs"]
mod common;
mod datasheet;
mod explore;
mod fusesoc;
mod install;
mod library;
mod manual;
mod python;
mod vhdl;

use std::{
    env, fs,
    os::unix::fs::symlink,
    path::Path,
    process::{Command, Stdio},
};

use common::{Folder, Outcome, project};

/// Runs a program in `folder`, with locogen and the Python tools on its PATH. Its caches stay there.
fn run_with_tools(folder: &Folder, program: &str, arguments: &[&str]) -> Outcome {
    let locogen = Path::new(env!("CARGO_BIN_EXE_locogen")).parent().unwrap();
    let inherited = env::var_os("PATH").unwrap();
    let first = [locogen.into(), project().join(".tools/bin")];
    let path = env::join_paths(first.into_iter().chain(env::split_paths(&inherited))).unwrap();
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.path("")).env("PATH", path);
    command.env("PYTHONPATH", folder.path("site"));
    command.env("XDG_CACHE_HOME", folder.path("cache")).env("PYTHONDONTWRITEBYTECODE", "1");
    Outcome::of(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()), b"")
}

/// Runs Python there, with the package `locogen` laid out as a wheel has it. Its extension is the
/// one that Cargo has built beside this test.
fn run_python(folder: &Folder, arguments: &[&str]) -> Outcome {
    let package = folder.path("site/locogen");
    if !package.exists() {
        fs::create_dir_all(&package).unwrap();
        for entry in fs::read_dir(project().join("python/locogen")).unwrap() {
            let path = entry.unwrap().path();
            if path.is_file() && path.extension().is_some_and(|ending| ending != "so") {
                fs::copy(&path, package.join(path.file_name().unwrap())).unwrap();
            }
        }
        let built = env::current_exe().unwrap().with_file_name("liblocogen_python.so");
        symlink(built, package.join("_native.abi3.so")).unwrap();
    }
    run_with_tools(folder, "python3", arguments)
}

/// Everything that a run printed, which must have failed.
#[track_caller]
fn failure_of(run: Outcome) -> String {
    let said = format!("{}{}", String::from_utf8_lossy(&run.stdout), run.stderr);
    assert_ne!(run.status, 0, "{said}");
    said
}
