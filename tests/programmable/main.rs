//! A programmable core, from `generate` and `program` to its checks.

#[path = "../common/mod.rs"]
mod common;
mod driver;
mod images;
mod monitor;
mod proofs;
mod requests;
mod simulation;
mod synthesis;

use common::Folder;

/// Small enough for every proof, and quick in Icarus.
const SMALL: &str = "--alphabet 4 -m 5 --precision 4 --states 4";

fn core(flags: &str) -> Folder {
    let folder = Folder::new();
    folder.run(format!("generate --programmable --name c -o core {flags}").trim_end()).succeeds();
    folder
}

/// A core with one piece of a module's text replaced.
#[track_caller]
fn faulty(flags: &str, module: &str, from: &str, to: &str) -> Folder {
    let folder = core(flags);
    folder.edit(&format!("core/rtl/c_{module}.v"), from, to);
    folder
}
