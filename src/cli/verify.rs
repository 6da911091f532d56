use std::{path::PathBuf, time::Duration};

use anyhow::{Result, bail};
use locogen_hdl::for_its_kind;
use locogen_sim::{Report, Settings, Simulator};
use serde::Serialize;

use super::{judged, print, print_json};

/// Co-simulate the Verilog in a core's folder against the software model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A folder that `generate` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Icarus is slower and runs fewer frames, but finds X values
    #[arg(long, value_enum, default_value_t = SimulatorName::Verilator, ignore_case = true)]
    simulator: SimulatorName,
    /// Simulate the gates that Yosys makes of the Verilog
    #[arg(long)]
    netlist: bool,
    /// Chooses the random messages, stalls and garbage
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Random frames on top of the directed checks [default: 20000; 500 with Icarus or a netlist]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=100_000_000_000))]
    frames: Option<u64>,
    /// End a simulator that makes no clock for this long
    #[arg(long, value_name = "SECONDS", default_value_t = Settings::default().clock_timeout.as_secs(),
        value_parser = clap::value_parser!(u64).range(1..))]
    clock_timeout: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SimulatorName {
    Verilator,
    Icarus,
}

const EXAMPLES: &str = "\
Examples:
  locogen verify core
  locogen verify core --seed 7 --frames 1000000
  locogen verify core --simulator icarus --netlist";

#[derive(Serialize)]
struct Outcome {
    #[serde(flatten)]
    report: Report,
    /// The file that shows a failure.
    waveform: Option<String>,
    replay: String,
}

pub fn run(args: Args) -> Result<()> {
    let core = judged::load(&args.folder)?;
    let simulator = match args.simulator {
        SimulatorName::Verilator => Simulator::Verilator,
        SimulatorName::Icarus => Simulator::Icarus,
    };
    let settings = Settings {
        simulator,
        netlist: args.netlist,
        seed: args.seed,
        frames: args.frames,
        waveform: true,
        clock_timeout: Duration::from_secs(args.clock_timeout),
    };
    let report = for_its_kind!(&core, |core| locogen_sim::verify(&**core, &settings, true))?;
    let waves = report.failure.as_ref().and_then(|failure| failure.waveform.as_ref());
    let waveform = waves.and_then(|waves| judged::save_trace(&args.folder, "failure", waves));
    let outcome = Outcome { report, waveform, replay: args.replay() };
    if args.json {
        print_json(&outcome)?
    } else {
        print(outcome.text())?
    }
    if let Some(failure) = outcome.report.failure {
        bail!("the {} does not match the model: {}", failure.unit, failure.reason);
    }
    Ok(())
}

impl Args {
    fn replay(&self) -> String {
        let mut command =
            format!("locogen verify {} --seed {}", judged::as_argument(&self.folder), self.seed);
        command.extend(self.frames.map(|frames| format!(" --frames {frames}")));
        command.extend(
            matches!(self.simulator, SimulatorName::Icarus).then_some(" --simulator icarus"),
        );
        command.extend(self.netlist.then_some(" --netlist"));
        command
    }
}

impl Outcome {
    fn text(&self) -> String {
        let report = &self.report;
        let Some(failure) = &report.failure else {
            let mut checks: Vec<_> = report.checks.iter().collect();
            checks.sort_by_key(|check| {
                report.checks.iter().position(|first| first.unit == check.unit)
            });
            let lines = checks.iter().map(|check| {
                format!("  {:8} {:20} {:>10} transfers\n", check.unit, check.name, check.transfers)
            });
            return format!(
                "{}PASS with seed {} in {}\n",
                lines.collect::<String>(),
                report.seed,
                report.simulator_version
            );
        };
        let waveform =
            self.waveform.as_ref().map_or(String::new(), |path| format!("  waveform  {path}\n"));
        format!(
            "FAIL {failure}\n  seed      {}\n{waveform}  replay    {}\n",
            report.seed, self.replay
        )
    }
}
