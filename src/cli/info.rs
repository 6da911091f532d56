mod direct;
pub(super) mod page;
mod sectors;
mod table;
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
  locogen info --table examples/tables/8b10b.table
  locogen info --rll 2,7 -m 64
  locogen info --alphabet 2 --forbid 000000,111111 --balance 3 -m 64
  locogen info --symbols ATGC --forbid-file examples/constraints/dna.txt -m 60
  locogen info --symbols ACGT --forbid GGTCTC,CCWGG --both-strands -m 60";

pub fn run(args: Args) -> Result<()> {
    let code = codes::build(&args.code)?;
    let formats = match args.sector.sizes()? {
        Some(sizes) => Format::of_modes(code.loco("sectors")?, sizes)?,
        None => Vec::new(),
    };
    if args.json {
        return print(info::json(&*code.any, &formats) + "\n");
    }
    if let Some(table) = code.any.table() {
        return print(table::describe(table, args.full));
    }
    let sector = info::of_sectors(&formats).map(|it| format!("\n{}", sectors::describe(&it)));
    print(text::describe(code.loco("this page")?, args.full) + &sector.unwrap_or_default())
}
