use std::path::PathBuf;

use anyhow::Result;
use locogen_host::note;

use super::code_args::CodeArgs;
use crate::programmable::{request_in, write_image};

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
    code: CodeArgs,
}

const EXAMPLES: &str = "\
Examples:
  locogen program flex --code ot -m 32 --bridge none --precision 10 --slot 1 -o ot.hex
  locogen program flex --rll 0,4 --balance 3 -m 32 --precision auto -o link.h";

pub fn run(args: Args) -> Result<()> {
    let request = request_in(&args.folder)?;
    let codec = args.code.codec()?;
    let writes = write_image(&request, &codec, args.slot, &args.output)?;
    let code = &codec.modes()[0];
    note(format_args!(
        "slot {}: {} message bits in {} symbols; {writes} writes, which take about {} clocks",
        args.slot,
        code.message_bits(),
        code.length(),
        request.load_clocks(writes),
    ));
    if let Some(plan) = request.sectors() {
        super::sectors::note_gaps(plan.is_gapless(plan.format_of(&codec)?.geometry));
    }
    Ok(())
}
