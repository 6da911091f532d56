mod candidates;
mod chart;
mod choices;
mod cost;
mod estimate;
mod least_rate;
mod synthesis;
mod table;

use std::path::PathBuf;

use anyhow::Result;
use locogen_hdl::Pipeline;
use locogen_host::OutputFile;

use super::{codes, print, print_json, synth::TargetArgs};
use crate::request::{Bridge, ConstraintRequest, JointRequest, Precision};
use candidates::{Exploration, Limits, Request};
use least_rate::MinRate;

/// Find the smallest code for a rate, and list the LOCO lengths worth building
///
/// A length is worth building if its rate is above that of every shorter one. With --min-rate,
/// table codes and LOCO codes are compared. With --target, all are synthesized.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    constraint: ConstraintRequest,
    #[command(flatten)]
    joint: JointRequest,
    /// Round the counts to P bits; auto gives each length the least P that loses no message bit.
    /// With --target, exact and bounded cores are set side by side
    #[arg(long, value_name = "P|auto", help_heading = "Code")]
    precision: Option<Precision>,
    /// The least rate: normalized, as in 0.8, or in bits a symbol, as in 1.75, 7/4 or 2:3. For two
    /// symbols also 2/3
    #[arg(long, value_name = "RATE", help_heading = "Limits", allow_negative_numbers = true)]
    min_rate: Option<MinRate>,
    /// Keep lengths whose adder is at most this wide. With exact counts it has the s bits of the index
    #[arg(long, value_name = "BITS", help_heading = "Limits")]
    max_adder_bits: Option<usize>,
    /// The longest codeword to try [default: 1024, or 24 with --target, unless --max-adder-bits limits exact cores]
    #[arg(long, value_name = "M", help_heading = "Limits")]
    max_length: Option<usize>,
    /// Allow up to C clocks for each frame, for smaller LOCO cores [default: 1, and in the
    /// comparison a clock for each symbol if that is smaller]
    #[arg(long, value_name = "C", help_heading = "Cores")]
    cycles_per_frame: Option<usize>,
    /// The depth of the cores' pipelines: short, medium or deep
    #[arg(long, value_name = "DEPTH", default_value = "deep", help_heading = "Cores")]
    pipeline: Pipeline,
    #[command(flatten, next_help_heading = "Cores")]
    target: TargetArgs,
    /// Measure again, and neither read nor write stored results
    #[arg(long, requires = "target", help_heading = "Cores")]
    no_cache: bool,
    /// Print JSON instead of a table
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Also write the lengths as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    csv: Option<PathBuf>,
    /// Also draw them as SVG
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  locogen explore --rll 1,7 --min-rate 2/3
  locogen explore --alphabet 4 --forbid 03,30 --min-rate 1.75 --target ecp5 --seeds 0
  locogen explore --code ot --max-adder-bits 64
  locogen explore --code op --min-rate 0.96 --csv lengths.csv --plot lengths.svg
  locogen explore --code ot --precision auto --max-length 100
  locogen explore --alphabet 2 --forbid 010,101 --max-length 100 --json
  locogen explore --alphabet 2 --forbid 000000,111111 --balance 3 --max-length 64
  locogen explore --code ot --max-length 8 --target ice40";

pub fn run(args: Args) -> Result<()> {
    let target = args.target.target()?;
    let limits = Limits {
        min_rate: args.min_rate,
        max_adder_bits: args.max_adder_bits.unwrap_or(usize::MAX),
        max_length: args.max_length,
    };
    let request = Request {
        spec: args.joint.apply(codes::spec(&args.constraint, 0)?)?,
        precision: args.precision,
        needs_bridge: args.joint.bridge == Some(Bridge::Auto),
        is_measured: target.is_some(),
        cycles_per_frame: args.cycles_per_frame,
        pipeline: args.pipeline,
        limits,
    };
    // Opened first, so that a wrong path does not show only after a long search.
    let open = |path: &Option<PathBuf>| path.as_deref().map(OutputFile::create).transpose();
    let (csv, plot) = (open(&args.csv)?, open(&args.plot)?);
    let mut exploration = Exploration::new(&request)?;

    if let Some(chosen) = target {
        synthesis::measure(&mut exploration, &chosen.target, !args.no_cache)?;
    }
    csv.map(|file| file.finish_with(table::csv(&exploration))).transpose()?;
    plot.map(|file| file.finish_with(chart::svg(&exploration))).transpose()?;
    if args.json { print_json(&exploration) } else { print(table::text(&exploration)) }
}
