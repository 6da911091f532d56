mod candidates;
mod chart;
mod cost;
mod synthesis;
mod table;

use std::path::PathBuf;

use anyhow::Result;
use locogen_hdl::Pipeline;
use locogen_host::OutputFile;
use locogen_model::MAX_LENGTH;

use super::{codes, print, print_json, synth::TargetArgs};
use crate::request::{ConstraintRequest, JointRequest, Precision};
use candidates::{Exploration, Limits, Request};

/// List the lengths worth building, and what each costs
///
/// A length is worth building if its rate is above that of every shorter one. With --target, each
/// is also synthesized, and the best trade-offs are marked.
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
    /// Keep lengths whose normalized rate, between 0 and 1, is at least this
    #[arg(long, value_name = "RATE", help_heading = "Limits", allow_negative_numbers = true)]
    min_rate: Option<f64>,
    /// Keep lengths whose adder is at most this wide. With exact counts it has the s bits of the index
    #[arg(long, value_name = "BITS", help_heading = "Limits")]
    max_adder_bits: Option<usize>,
    /// The longest codeword to try [default: 1024, or 24 with --target, unless --max-adder-bits limits exact cores]
    #[arg(long, value_name = "M", help_heading = "Limits")]
    max_length: Option<usize>,
    /// Allow up to C clocks for each frame, for smaller cores
    #[arg(long, value_name = "C", default_value_t = 1, help_heading = "Cores")]
    cycles_per_frame: usize,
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
  locogen explore --code ot --max-adder-bits 64
  locogen explore --code op --min-rate 0.96 --csv lengths.csv --plot lengths.svg
  locogen explore --code ot --precision auto --max-length 100
  locogen explore --alphabet 2 --forbid 010,101 --max-length 100 --json
  locogen explore --alphabet 2 --forbid 000000,111111 --balance 3 --max-length 64
  locogen explore --code ot --max-length 8 --target ice40";

/// Synthesizing every length up to the longest would take days.
const LONGEST_TO_SYNTHESIZE: usize = 24;

pub fn run(args: Args) -> Result<()> {
    let target = args.target.target()?;
    // With a precision, a narrow adder does not keep the codewords short.
    let is_limited = args.max_adder_bits.is_some() && args.precision.is_none();
    let longest = if target.is_some() && !is_limited { LONGEST_TO_SYNTHESIZE } else { MAX_LENGTH };
    let limits = Limits {
        min_rate: args.min_rate.unwrap_or(0.0),
        max_adder_bits: args.max_adder_bits.unwrap_or(usize::MAX),
        max_length: args.max_length.unwrap_or(longest),
    };
    let mut exploration = Exploration::new(&Request {
        spec: args.joint.apply(codes::spec(&args.constraint, 0)?)?,
        precision: args.precision,
        beside_exact: args.precision.is_some() && target.is_some(),
        cycles_per_frame: args.cycles_per_frame,
        pipeline: args.pipeline,
        limits,
    })?;

    // Opened first, so that a wrong path does not show only after a long synthesis.
    let open = |path: &Option<PathBuf>| path.as_deref().map(OutputFile::create).transpose();
    let (csv, plot) = (open(&args.csv)?, open(&args.plot)?);
    if let Some(chosen) = target {
        synthesis::measure(&mut exploration, &chosen.target, !args.no_cache)?;
    }
    csv.map(|file| file.finish_with(table::csv(&exploration))).transpose()?;
    plot.map(|file| file.finish_with(chart::svg(&exploration))).transpose()?;
    if args.json { print_json(&exploration) } else { print(table::text(&exploration)) }
}
