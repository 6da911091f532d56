//! The command line: one file for each subcommand. It is public only for the program and for the
//! Python package, and is no stable interface.

mod channel;
mod codes;
mod completions;
mod decode;
mod derive;
mod doctor;
mod encode;
mod explore;
mod generate;
#[cfg(test)]
mod help_examples;
mod info;
mod judged;
mod program;
mod prove;
mod streams;
mod synth;
mod verify;

use std::{
    ffi::OsString,
    io::{self, Write},
};

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};
pub use codes::code_of;
use locogen_host::{Clash, note};
use locogen_model::BadRequest;

use crate::{Error, ErrorKind};

/// Generates, verifies and synthesizes Verilog cores for LOCO constrained codes.
#[derive(Parser)]
#[command(name = "locogen", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  locogen info --code ot -m 23
  locogen generate --code ot -m 23 -o core
  locogen verify core
  locogen prove core
  locogen synth core --target ice40

Exit status: 0 done; 1 a check failed, the data is damaged or a tool failed; 2 the request is wrong.";

#[derive(Subcommand)]
enum Command {
    Info(info::Args),
    Explore(explore::Args),
    Derive(derive::Args),
    Generate(generate::Args),
    Program(program::Args),
    Verify(verify::Args),
    Prove(prove::Args),
    Synth(synth::Args),
    Encode(encode::Args),
    Decode(decode::Args),
    Channel(channel::Args),
    Readback(channel::readback::Args),
    Doctor(doctor::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> Result<()> {
        match self {
            Self::Info(args) => info::run(args),
            Self::Explore(args) => explore::run(args),
            Self::Derive(args) => derive::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Program(args) => program::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Prove(args) => prove::run(args),
            Self::Synth(args) => synth::run(args),
            Self::Encode(args) => encode::run(args),
            Self::Decode(args) => decode::run(args),
            Self::Channel(args) => channel::run(args),
            Self::Readback(args) => channel::readback::run(args),
            Self::Doctor(args) => doctor::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}

/// Runs the command in `words`, of which the first is the program, and returns its exit status.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Cli::parse_from(words).command;
    let Err(error) = locogen_host::clean_up_on_interrupt().and_then(|()| command.run()) else {
        return 0;
    };
    note(format_args!("error: {error:#}"));
    let is_refusal = error.downcast_ref().is_some_and(|it: &Error| it.kind() == ErrorKind::Request);
    if is_refusal || error.is::<BadRequest>() || error.is::<Clash>() { 2 } else { 1 }
}

/// Writes a result to stdout. Unlike `print!`, it reports a closed pipe or a full disk.
fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()).context(CANNOT_PRINT)
}

const CANNOT_PRINT: &str = "cannot write to standard output; check what it is sent to";

fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value)? + "\n")
}
