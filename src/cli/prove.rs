use std::{path::PathBuf, time::Duration};

use anyhow::{Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use locogen_hdl::for_its_kind;
use locogen_prove::{Finding, Property, Report, Status};

use super::{judged, print, print_json};

/// Prove that the Verilog in a core's folder is right for every message and every stall
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A folder that `generate` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Prove just these properties
    #[arg(long, value_name = "PROPERTY,...", value_delimiter = ',', value_parser = property())]
    only: Vec<Property>,
    /// The solver's time for each lemma; running out of it is never a pass
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    time_limit: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  locogen prove core
  locogen prove core --only stages,bridge --json";

fn property() -> impl TypedValueParser<Value = Property> {
    let all = Property::ALL.iter().copied();
    let values = all.clone().map(|known| PossibleValue::new(known.name()).help(known.meaning()));
    PossibleValuesParser::new(values).map(move |name| {
        all.clone().find(|known| known.name() == name).expect("clap has checked the name")
    })
}

pub fn run(args: Args) -> Result<()> {
    let limit = Duration::from_secs(args.time_limit);
    let core = judged::load(&args.folder)?;
    let mut report = for_its_kind!(core, |core| locogen_prove::prove(&*core, &args.only, limit))?;
    for finding in &mut report.properties {
        let stem = format!("{}-{}", finding.unit, finding.name.name());
        let waves = finding.waveform.as_ref();
        finding.trace = waves.and_then(|waves| judged::save_trace(&args.folder, &stem, waves));
    }
    if args.json {
        print_json(&report)?
    } else {
        print(text(&report))?
    }
    match report.properties.iter().rev().max_by_key(|finding| finding.status) {
        Some(Finding { status: Status::Failed, unit, name, .. }) => {
            bail!("the {unit} fails the property `{}`", name.name())
        }
        Some(Finding { status: Status::Bounded | Status::Unknown, unit, name, .. }) => {
            bail!("time ran out on the {unit}'s property `{}`; raise --time-limit", name.name())
        }
        _ => Ok(()),
    }
}

fn text(report: &Report) -> String {
    let mut text = String::new();
    for Finding { unit, name, status, depth, reason, trace, .. } in &report.properties {
        let status = match status {
            Status::Proved => "proved",
            Status::Bounded => "bounded",
            Status::Unknown => "unknown",
            Status::Failed => "FAILED",
        };
        text += &format!("  {unit:8} {:12} {status:8} {}\n", name.name(), name.meaning());
        let depth = depth.map(|clocks| format!("it holds for {clocks} clocks from power-up"));
        let trace = trace.as_ref().map(|path| format!("trace: {path}"));
        let details = [reason, &depth, &trace].into_iter().flatten();
        text.extend(details.map(|detail| format!("{:33}{detail}\n", "")));
    }
    text.extend(report.not_covered.iter().map(|what| format!("Not covered: {what}.\n")));
    let proved = report.properties.iter().filter(|finding| finding.status == Status::Proved);
    let verdict = if report.passed { "PASS" } else { "FAIL" };
    let (proved, listed) = (proved.count(), report.properties.len());
    text + &format!("{verdict}: {proved} of {listed} properties proved\n")
}
