mod direct;
pub(super) mod page;
mod sectors;
mod text;

use anyhow::Result;
use locogen_sector::Format;

use super::{codes, print};
use crate::info;
use crate::request::{CodeRequest, SectorRequest};

/// Show a code: capacity, N(m), merging variables, bridge, rate and adder size
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print every row and digit of long tables
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    sector: SectorRequest,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen info --code ot -m 23
  locogen info --code ot -m 81 --precision auto
  locogen info --code op,ot -m 23 --json
  locogen info --code ot -m 23 --sector-bytes 4096 --parity 64
  locogen info --alphabet 2 --forbid 010,101 -m 40
  locogen info --rll 2,7 -m 64
  locogen info --alphabet 2 --forbid 000000,111111 --balance 3 -m 64
  locogen info --symbols ATGC --forbid-file examples/constraints/dna.txt -m 60
  locogen info --symbols ACGT --forbid GGTCTC,CCWGG --both-strands -m 60";

pub fn run(args: Args) -> Result<()> {
    let code = codes::build(&args.code)?;
    let codec = code.loco("a description")?;
    let formats = args.sector.sizes()?.map(|it| Format::of_modes(codec, it)).transpose()?;
    let formats = formats.unwrap_or_default();
    if args.json {
        print(info::json(codec, &formats) + "\n")
    } else {
        let sector = info::of_sectors(&formats).map(|it| format!("\n{}", sectors::describe(&it)));
        print(text::describe(codec, args.full) + &sector.unwrap_or_default())
    }
}
