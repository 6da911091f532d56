//! What an output may replace, and what a failed run leaves behind.

use std::{
    fs::{self, File},
    io::Write,
    os::unix::fs::symlink,
    thread,
    time::Duration,
};

use crate::{Folder, Outcome};

const PATTERNS: &str = "020\n757\n";

#[test]
fn no_output_replaces_an_input_under_any_name() {
    let folder = Folder::new();
    folder.write("pat.csv", PATTERNS);
    folder.write("data", "data");
    fs::create_dir(folder.path("core")).unwrap();
    symlink("pat.csv", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("pat.csv"), folder.path("core/datasheet.md")).unwrap();
    let code = "--alphabet 8 --forbid-file pat.csv";
    for name in ["pat.csv", "core/../pat.csv", "soft", "core/datasheet.md"] {
        for command in [
            format!("channel {code} -m 8 --density 1 --frames 10 --csv {name}"),
            format!("explore {code} --max-length 8 --csv {name}"),
            format!("explore {code} --max-length 8 --plot {name}"),
            format!("encode {code} -m 8 data -o {name}"),
            format!("decode {code} -m 8 --words -o {name}"),
        ] {
            folder.run(&command).fails(2, "are the same file");
        }
    }
    folder.run(&format!("generate {code} -m 4 -o core --force")).fails(2, "are the same file");
    let appended = File::options().append(true).open(folder.path("soft")).unwrap();
    Outcome::of(folder.command(&format!("info {code} -m 8")).stdout(appended), b"")
        .fails(2, "pat.csv and standard output are the same file");
    assert_eq!(folder.text("pat.csv"), PATTERNS);

    let twice = "explore --code ot --max-length 8 --csv new --plot core/../new";
    folder.run(twice).fails(2, "name the same file");
    assert_eq!(folder.names(), ["core", "data", "pat.csv", "soft"]);
}

#[test]
fn no_output_replaces_a_file_of_a_core() {
    let folder = Folder::new();
    let limits = "--alphabet 8 -m 4 --precision 6";
    folder.run(&format!("generate --programmable {limits} --name x -o flex")).succeeds();
    folder.write("flex/rtl/mine.v", "// mine");
    folder.write("flex/x.f", folder.text("flex/x.f") + "rtl/mine.v\n");
    folder.write("columns", "0123");
    symlink("flex/datasheet.md", folder.path("link")).unwrap();
    let code = "--code ot -m 4 --bridge none --precision 6";
    for name in ["flex/driver/x.h", "flex/rtl/../manifest.json", "flex/rtl/mine.v", "link"] {
        let before = folder.text(name);
        for command in [
            format!("program flex {code} -o {name}"),
            format!("explore --code ot --max-length 4 --csv {name}"),
            format!("channel --density 1 --frames 1 --csv {name}"),
            format!("encode {code} columns -o {name}"),
            format!("readback columns --density 1 -o - --samples {name}"),
        ] {
            folder.run(&command).fails(2, "is a file of the core in");
        }
        assert_eq!(folder.text(name), before);
    }
    let core = locogen::ProgrammableCore::open(folder.path("flex")).unwrap();
    let code = locogen::CodeBuilder::built_in("ot", 4).without_bridge().precision(6).build();
    let refused = core.write_image(&code.unwrap(), 0, folder.path("flex/driver/x.h"));
    assert_eq!(refused.unwrap_err().kind(), locogen::ErrorKind::Request);

    for _ in 0..2 {
        folder.run("explore --code ot --max-length 4 --csv flex/lengths.csv").succeeds();
    }
}

#[test]
fn no_output_replaces_another() {
    let folder = Folder::new();
    let channel = "channel --density 1 --frames 1 --plots pl --csv pl/rates.svg";
    folder.run(channel).fails(2, "name the same file");
    assert_eq!(fs::read_dir(folder.path("pl")).unwrap().count(), 0);

    let explore = |name: &str| {
        let mut command = folder.command(&format!("explore --code ot --max-length 4 --csv {name}"));
        Outcome::of(command.stdout(File::create(folder.path("out")).unwrap()), b"")
    };
    explore("out").fails(2, "out and standard output are the same file");
    explore("/dev/stdout").succeeds();
    assert!(folder.text("out").starts_with("length,"));
}

#[test]
fn a_limit_on_file_size_fails_as_a_full_disk_does() {
    let folder = Folder::new();
    folder.write("data", vec![7; 100_000]);
    for command in ["encode --code ot -m 23 data -o out", "generate --code ot -m 4 -o out"] {
        let script = format!("ulimit -f 4; exec \"$0\" {command}");
        let outcome = folder.tool("", "sh", &["-c", &script, env!("CARGO_BIN_EXE_locogen")]);
        outcome.fails(1, "cannot write").fails(1, "File too large");
        assert_eq!(folder.names(), ["data"]);
    }
}

#[test]
fn the_next_run_clears_what_a_killed_one_left_and_nothing_else() {
    let folder = Folder::new();
    let hidden = || Vec::from_iter(folder.names().into_iter().filter(|name| name.starts_with('.')));
    let encode = |name: &str| format!("encode --code ot -m 23 - -o {name}");
    let mut waiting = folder.command(&encode("never")).spawn().unwrap();
    waiting.stdin.as_mut().unwrap().write_all(b"start").unwrap();
    while !hidden().iter().any(|name| folder.path(name).join("output").exists()) {
        thread::sleep(Duration::from_millis(5));
    }
    folder.run(&encode("first")).bytes();
    assert_eq!(hidden().len(), 1, "a live run keeps its folder");
    waiting.kill().and_then(|()| waiting.wait()).unwrap();

    fs::create_dir(folder.path(".locogen-backup")).unwrap();
    folder.run(&encode("second")).bytes();
    assert_eq!(hidden(), [".locogen-backup"]);
}
