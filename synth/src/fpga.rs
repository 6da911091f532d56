//! Yosys and nextpnr.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use locogen_constraints::{Device, Family};
use locogen_hdl::verilog::{NO_LUT_RAM, attribute::UNGROUP};
use locogen_host::{Finished, Scratch, Tool, in_parallel, note};
use serde::Deserialize;

use crate::{
    Measurement, Subject,
    names::{Names, list_declared},
    recipe::{Recipe, Synthesized},
    report::Timed,
    routing::{TimedPath, critical_path},
    wrapper::{INPUTS, INSTANCE, OUTPUTS, WRAPPER, Wrapper},
};

/// A failure to place counts as "too large" when the device is at least this full.
const CROWDED: f64 = 0.8;

#[derive(Deserialize)]
struct NextpnrReport {
    utilization: BTreeMap<String, Usage>,
    fmax: BTreeMap<String, Clock>,
    #[serde(default)]
    critical_paths: Vec<TimedPath>,
}

#[derive(Deserialize)]
struct Usage {
    used: usize,
    available: usize,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

struct Placer<'a> {
    tool: Tool,
    device: &'a Device,
    seeds: usize,
}

/// A synthesized subject and its area.
struct Packed<'a> {
    subject: &'a Subject,
    recipe: Recipe,
    netlist: Synthesized,
    /// The types of cell that the device has.
    resources: Vec<String>,
    area: Measurement,
}

/// Run 0 packs the subject alone, and run N places and routes it with seed N.
pub(crate) fn recipe(subject: &Subject, device: &Device, seeds: usize) -> Recipe {
    let family = device.family;
    // Naming every cell after its nets takes long and serves no report. Modules that were mapped on
    // their own are flattened afterwards, as nextpnr would.
    let map = |top: &str| {
        format!(
            "synth_{family} -top {top} -run :check\nblackbox =A:whitebox\n{UNGROUP}\nflatten\n\
             hierarchy -check -top {top}"
        )
    };
    let finish = if seeds > 0 { list_declared(&subject.top) } else { String::new() };
    let mut recipe = Recipe::new(&Wrapper::new(subject), map, &finish);
    if family == Family::Ice40 {
        recipe.define(NO_LUT_RAM);
    }
    for run in 0..=seeds {
        let task = match run {
            0 => "--json bare.json --pack-only".into(),
            seed => format!("--json wrapped.json --seed {seed}"),
        };
        let task = task.split(' ').map(String::from).chain(["--report".into(), report_name(run)]);
        recipe.runs.push(device.nextpnr_arguments().into_iter().chain(task).collect());
    }
    recipe
}

fn report_name(run: usize) -> String {
    format!("report_{run}.json")
}

pub(crate) fn measure(
    subjects: &[Subject],
    device: &Device,
    seeds: usize,
    tool: Tool,
) -> Result<Vec<Measurement>> {
    let placer = Placer { tool, device, seeds };
    let packed = in_parallel(&subjects.iter().collect::<Vec<_>>(), |subject| placer.pack(subject))?;
    let fitting = packed.iter().enumerate().filter(|(_, packed)| packed.load_on(device) <= 1.0);
    let runs: Vec<(usize, usize)> =
        fitting.flat_map(|(number, _)| (1..=seeds).map(move |seed| (number, seed))).collect();
    let rates = in_parallel(&runs, |&(number, seed)| placer.place(&packed[number], seed))?;

    let finish = |(number, packed): (usize, &Packed)| {
        let own = runs.iter().zip(&rates).filter(|((of, _), _)| *of == number);
        match own.map(|(_, rate)| rate.as_ref()).collect::<Option<Vec<&Timed>>>() {
            Some(rates) if packed.load_on(device) <= 1.0 => {
                packed.area.clone().timed(packed.subject, rates)
            }
            _ => Measurement {
                fits: false,
                advice: Some(packed.advice(device)),
                ..packed.area.clone()
            },
        }
    };
    Ok(packed.iter().enumerate().map(finish).collect())
}

impl Placer<'_> {
    fn pack<'a>(&self, subject: &'a Subject) -> Result<Packed<'a>> {
        let recipe = recipe(subject, self.device, self.seeds);
        let netlist = recipe.synthesize(subject, Scratch::new()?)?;
        self.run(&netlist, &recipe.runs[0])?.into_output()?;
        let usage = read_report(&netlist, 0)?.utilization;
        let used = |kind: &str| {
            usage
                .get(kind)
                .map(|usage| usage.used)
                .with_context(|| format!("nextpnr reported no {kind}"))
        };
        let (luts, flip_flops, block_rams, logic_cells) = match self.device.family {
            Family::Ice40 => (
                netlist.count("SB_LUT4"),
                netlist.count("SB_DFF"),
                used("ICESTORM_RAM")?,
                Some(used("ICESTORM_LC")?),
            ),
            Family::Ecp5 => (used("TRELLIS_COMB")?, used("TRELLIS_FF")?, used("DP16KD")?, None),
        };
        let (luts, flip_flops, block_rams) = (Some(luts), Some(flip_flops), Some(block_rams));
        let area = Measurement {
            luts,
            flip_flops,
            block_rams,
            logic_cells,
            fits: true,
            ..Measurement::default()
        };
        let resources = usage.into_iter().filter(|(_, usage)| usage.available > 0);
        let resources = resources.map(|(kind, _)| kind).collect();
        Ok(Packed { subject, recipe, netlist, resources, area })
    }

    /// `None` if the design is too crowded to place.
    fn place(&self, packed: &Packed, seed: usize) -> Result<Option<Timed>> {
        note(format_args!("placing and routing the {}, seed {seed}", packed.subject.role));
        let run = self.run(&packed.netlist, &packed.recipe.runs[seed])?;
        let is_crowded = packed.load_on(self.device) > CROWDED;
        if !run.succeeded && is_crowded && lacks_room(&run.output, &packed.resources) {
            return Ok(None);
        }
        run.into_output()?;
        let report = read_report(&packed.netlist, seed)?;
        let mhz = report.fmax.values().map(|clock| clock.achieved).reduce(f64::min);
        let design = ["wrapped.json", WRAPPER, INSTANCE];
        let names = Names::read(&packed.netlist.folder, design, &[INPUTS, OUTPUTS])?;
        Ok(Some(Timed {
            mhz: mhz.context("nextpnr reported no clock rate")?,
            path: critical_path(&report.critical_paths, &names, &Wrapper::new(packed.subject)),
        }))
    }

    fn run(&self, netlist: &Synthesized, arguments: &[String]) -> Result<Finished> {
        self.tool.command(netlist.folder.path())?.args(arguments).attempt()
    }
}

/// nextpnr has the same words for a device that is full and for a type of cell that it does not know.
fn lacks_room(output: &str, resources: &[String]) -> bool {
    let signs = ["Unable to place", "legal placement", "Failed to expand region"];
    let errors = output.lines().filter(|line| line.starts_with("ERROR"));
    errors.filter(|line| signs.iter().any(|sign| line.contains(sign))).any(|line| {
        let kind = line.rsplit_once("type '").and_then(|(_, rest)| rest.split('\'').next());
        kind.is_none_or(|kind| resources.iter().any(|known| known == kind))
    })
}

fn read_report(netlist: &Synthesized, run: usize) -> Result<NextpnrReport> {
    serde_json::from_str(&netlist.folder.read(&report_name(run))?)
        .context("cannot read nextpnr's report; `locogen doctor` checks its version")
}

impl Packed<'_> {
    /// The share of the scarcest resource that it takes.
    fn load_on(&self, device: &Device) -> f64 {
        self.logic_load_on(device).max(self.memory_load_on(device))
    }

    fn memory_load_on(&self, device: &Device) -> f64 {
        self.area.block_rams.unwrap_or(0) as f64 / device.block_rams as f64
    }

    /// The wrapper's registers count too.
    fn logic_load_on(&self, device: &Device) -> f64 {
        let wrapper: usize = self.subject.ports.iter().map(|port| port.width).sum();
        let area = &self.area;
        let cells =
            [area.luts, area.flip_flops, area.logic_cells].into_iter().flatten().max().unwrap_or(0);
        (cells + wrapper) as f64 / device.cells as f64
    }

    fn advice(&self, device: &Device) -> String {
        let load = self.load_on(device);
        let roomy = Device::ALL
            .into_iter()
            .find(|other| other.cells > device.cells && self.load_on(other) < CROWDED);
        let elsewhere = roomy.map_or(String::new(), |other| {
            format!(" It should fit with --target {} --device {}.", other.family, other.part)
        });
        // Folding by C divides the logic by about C / 2, and leaves the tables as large as they are.
        let (scarce, folding) = if self.memory_load_on(device) > self.logic_load_on(device) {
            ("block RAM", String::new())
        } else {
            let times = (2.0 * load / CROWDED).ceil();
            ("logic", format!(", or with about {times} times the --cycles-per-frame (up to m)"))
        };
        format!(
            "It needs {:.0}% of the {scarce} of the {device}.{elsewhere} To stay on this device, \
             generate it with a shorter m or fewer --lanes{folding}.",
            100.0 * load
        )
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cell_that_the_device_never_has_is_no_lack_of_room() {
        let lacks_room = |error: &str| super::lacks_room(error, &["ICESTORM_LC".into()]);
        let no_place = "ERROR: Unable to place cell 'a', no BELs remaining to implement cell type";
        assert!(lacks_room(&format!("{no_place} 'ICESTORM_LC'")));
        assert!(lacks_room("ERROR: Unable to find legal placement for all cells"));
        assert!(!lacks_room(&format!("{no_place} '$scopeinfo'")));
        assert!(!lacks_room("Info: legal placement found\nERROR: out of memory"));
    }
}
