use std::path::PathBuf;

use anyhow::Result;
use locogen_host::note;

use super::codes;
use crate::{ProgrammableCore, request::CodeRequest};

/// Write the register writes that load a code into a programmable core
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A folder that `generate --programmable` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The slot to load
    #[arg(long, value_name = "K", default_value_t = 0)]
    slot: usize,
    /// The file to write: ADDRESS DATA in hex on each line, or C if its name ends in .h
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen program flex --code ot -m 32 --bridge none --precision 10 --slot 1 -o ot.hex
  locogen program flex --rll 0,4 --balance 3 -m 32 --precision auto -o link.h";

pub fn run(args: Args) -> Result<()> {
    let core = ProgrammableCore::open(&args.folder)?;
    let code = codes::build(&args.code)?;
    let writes = core.program(&code, args.slot)?.len();
    core.write_image(&code, args.slot, &args.output)?;
    note(format_args!(
        "slot {}: {} message bits in {} symbols; {writes} writes, which take about {} clocks",
        args.slot,
        code.message_bits(),
        code.length(),
        core.core.request.load_clocks(writes),
    ));
    core.notes_with(&code).iter().for_each(note);
    Ok(())
}
