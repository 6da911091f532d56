use std::path::PathBuf;

use anyhow::Result;
use locogen_constraints::{Device, Family};
use locogen_host::{note, protect_input};
use locogen_model::refuse;
use locogen_synth::{Library, Subject, Target};

use super::{print, print_json};

/// Measure a core's area and clock rate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("target", |target| target.required(true)))]
pub struct Args {
    /// A folder that `generate` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    target: TargetArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct TargetArgs {
    /// The technology to synthesize for
    #[arg(long, value_enum, ignore_case = true)]
    target: Option<TargetName>,
    /// ice40: hx1k, up5k, hx8k (default) or lp8k. ecp5: 25k, 45k (default) or 85k; add -6 or -7 for a slower grade than 8
    #[arg(long, requires = "target")]
    device: Option<String>,
    /// Place and route N times and report the median; 0 measures only the area [default: 1]
    #[arg(long, value_name = "N", requires = "target", value_parser = clap::value_parser!(u8).range(..=100))]
    seeds: Option<u8>,
    /// The standard cells for --target asic, as .lib or .lib.gz. Repeat it for a library in several files
    #[arg(long, value_name = "FILE", requires = "target")]
    liberty: Vec<PathBuf>,
    /// Cells to leave out, separated by commas; * and ? are wildcards
    #[arg(long, value_name = "CELLS", requires = "liberty", value_delimiter = ',')]
    dont_use: Vec<String>,
}

/// A target, with the file of cells that it reads.
pub struct Chosen {
    pub target: Target,
    _library: Option<Library>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TargetName {
    Ice40,
    Ecp5,
    /// The area on a 7-series device, with no timing
    Xilinx,
    Asic,
}

const EXAMPLES: &str = "\
Examples:
  locogen synth core --target ice40
  locogen synth core --target ecp5 --device 85k --seeds 3 --json
  locogen synth core --target asic --liberty cells.lib
  locogen synth core --target asic --liberty gates.lib.gz --liberty flops.lib.gz --dont-use 'SDF*'";

impl TargetArgs {
    /// `None` without `--target`.
    pub fn target(&self) -> Result<Option<Chosen>> {
        let family = match (self.target, self.liberty.first()) {
            (None, _) => return Ok(None),
            (Some(TargetName::Asic), None) => {
                refuse!("--target asic needs a cell library; give one with --liberty FILE")
            }
            (Some(TargetName::Asic), Some(_)) if self.device.is_some() || self.seeds.is_some() => {
                refuse!("--device and --seeds are for FPGAs; leave them out with --target asic")
            }
            (Some(TargetName::Asic), Some(_)) => {
                self.liberty.iter().try_for_each(|path| protect_input(path))?;
                let library = Library::gather(&self.liberty, &self.dont_use)?;
                let target = Target::Asic { liberty: library.path() };
                return Ok(Some(Chosen { target, _library: Some(library) }));
            }
            (_, Some(_)) => refuse!("--liberty is for --target asic; leave it out for an FPGA"),
            (Some(TargetName::Xilinx), None) if self.device.is_some() || self.seeds > Some(0) => {
                refuse!("--target xilinx places nothing; leave out --device and --seeds")
            }
            (Some(TargetName::Xilinx), None) => {
                return Ok(Some(Chosen { target: Target::Xilinx, _library: None }));
            }
            (Some(TargetName::Ice40), None) => Family::Ice40,
            (Some(TargetName::Ecp5), None) => Family::Ecp5,
        };
        let device = Device::named(family, self.device.as_deref())?;
        let target = Target::Fpga { device, seeds: self.seeds.unwrap_or(1).into() };
        Ok(Some(Chosen { target, _library: None }))
    }
}

pub fn run(args: Args) -> Result<()> {
    let chosen = args.target.target()?.expect("clap requires --target");
    let core = locogen_bundle::load(&args.folder)?;
    let report = locogen_synth::measure(&Subject::all_of(&*core, &chosen.target), &chosen.target)?;
    if let Target::Fpga { device, .. } = chosen.target {
        let most = device.family.most_mhz();
        for (role, _) in report.units.iter().filter(|(_, unit)| unit.fmax_mhz > Some(most)) {
            note(format_args!(
                "the {role}'s clock rate is past the {most} MHz that this device's PLL gives"
            ));
        }
    }
    if args.json { print_json(&report) } else { print(report.to_string()) }
}
