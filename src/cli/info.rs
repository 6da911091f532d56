pub(super) mod page;
mod text;

use anyhow::Result;
use locogen_model::{Code, Info, Tables};
use serde::Serialize;

use super::{code_args::CodeArgs, print, print_json};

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
    code: CodeArgs,
}

const EXAMPLES: &str = "\
Examples:
  locogen info --code ot -m 23
  locogen info --code op,ot -m 23 --json
  locogen info --alphabet 2 --forbid 010,101 -m 40
  locogen info --symbols ATGC --forbid-file examples/constraints/dna.txt -m 60";

#[derive(Clone, Serialize)]
struct Report {
    #[serde(flatten)]
    info: Info,
    #[serde(flatten)]
    tables: Tables,
    /// Each mode's own report, where there are several. The fields above are then mode 0's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    modes: Vec<Report>,
}

pub fn run(args: Args) -> Result<()> {
    let codec = args.code.codec()?;
    if !args.json {
        return print(text::describe(&codec, args.full));
    }
    let report = |code: &Code| Report { info: code.info(), tables: code.tables(), modes: vec![] };
    let mut modes: Vec<Report> = codec.modes().iter().map(report).collect();
    if modes.len() == 1 {
        return print_json(&modes.remove(0));
    }
    let first = modes[0].clone();
    print_json(&Report { modes, ..first })
}
