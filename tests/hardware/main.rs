//! `generate`, `verify` and `synth`, run as a user runs them, with the real tools.

#[path = "../common/mod.rs"]
mod common;
mod compiler;
mod cosimulation;
mod delays;
mod faults;
mod folders;
mod handshake;
mod idle;
mod libraries;
mod limits;
mod manifest;
mod no_bridge;
mod pinned;
mod portability;
mod requests;
mod sectors;
mod stored;
mod structure;
mod surroundings;
mod synthesis;
mod tables;
mod timescale;

use common::{Folder, Outcome, project};
use serde_json::Value;

/// The smallest core with a bridge, for tests that are not about the code.
const TINY: &str = "--code st -m 2";

const SLANG: &str = "
import sys, pyslang
driver = pyslang.driver.Driver()
driver.addStandardArgs()
assert driver.parseCommandLine('slang -Werror ' + sys.argv[1], pyslang.driver.CommandLineOptions())
assert driver.processOptions() and driver.parseAllSources()
sys.exit(not driver.runFullCompilation(quiet=True))";

/// A folder whose subfolder `core` holds a core named `x`.
#[track_caller]
fn generated(flags: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("generate {flags} --name x -o core")).succeeds();
    folder
}

fn manifest_of(folder: &Folder) -> Value {
    serde_json::from_str(&folder.text("core/manifest.json")).unwrap()
}

/// The top-level modules.
fn tops(folder: &Folder) -> Vec<String> {
    let manifest = manifest_of(folder);
    let modules = manifest["modules"].as_object().unwrap().values();
    modules.map(|name| name.as_str().unwrap().into()).collect()
}

/// The RTL files, relative to the core's folder.
fn sources(folder: &Folder) -> Vec<String> {
    folder.text("core/x.f").lines().map(String::from).collect()
}

fn lint(folder: &Folder, top: &str) -> Outcome {
    folder.tool("core", "verilator", &["--lint-only", "-Wall", "--top-module", top, "-f", "x.f"])
}

fn slang(folder: &Folder, arguments: &str) -> Outcome {
    folder.tool(".", "python3", &["-c", SLANG, arguments])
}

#[track_caller]
fn assert_lints_cleanly(folder: &Folder) {
    for top in tops(folder) {
        lint(folder, &top).bytes();
    }
}

/// Changes the constant that the first encoder stage subtracts for the first symbol, by one.
fn change_a_constant(folder: &Folder) {
    folder.edit("core/rtl/x_enc_stage.v", ".rows(rows)", ".rows(rows ^ (POSITION == 0))");
}
