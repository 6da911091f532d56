//! Yosys and nextpnr.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use locogen_constraints::{Device, Family};
use locogen_host::{Finished, Scratch, Tool, in_parallel, note};
use serde::Deserialize;

use crate::{Measurement, Subject, subject::Synthesized};

/// A failure to place counts as "too large" when the device is at least this full.
const CROWDED: f64 = 0.8;

#[derive(Deserialize)]
struct NextpnrReport {
    utilization: BTreeMap<String, Usage>,
    fmax: BTreeMap<String, Clock>,
}

#[derive(Deserialize)]
struct Usage {
    used: usize,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

struct Placer<'a> {
    tool: Tool,
    device: &'a Device,
}

/// A synthesized subject and its area.
struct Packed<'a> {
    subject: &'a Subject,
    netlist: Synthesized,
    area: Measurement,
}

pub(crate) fn measure(
    subjects: &[Subject],
    device: &Device,
    seeds: usize,
    tool: Tool,
) -> Result<Vec<Measurement>> {
    let placer = Placer { tool, device };
    let packed = in_parallel(&subjects.iter().collect::<Vec<_>>(), |subject| placer.pack(subject))?;
    let fitting = packed.iter().enumerate().filter(|(_, packed)| packed.load_on(device) <= 1.0);
    let runs: Vec<(usize, usize)> =
        fitting.flat_map(|(number, _)| (1..=seeds).map(move |seed| (number, seed))).collect();
    let rates = in_parallel(&runs, |&(number, seed)| placer.place(&packed[number], seed))?;

    let finish = |(number, packed): (usize, &Packed)| {
        let own = runs.iter().zip(&rates).filter(|((of, _), _)| *of == number);
        match own.map(|(_, rate)| *rate).collect::<Option<Vec<f64>>>() {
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
        let family = self.device.family;
        // Naming every cell after its nets takes long and serves no report.
        let map = |top: &str| {
            format!("synth_{family} -top {top} -run :check\nhierarchy -check\nblackbox =A:whitebox")
        };
        let netlist = subject.synthesize(Scratch::new()?, map, "")?;
        self.run(&netlist, &["--json", "bare.json", "--pack-only", "--report", "area.json"])?
            .into_output()?;
        let usage = read_report(&netlist, "area.json")?.utilization;
        let used = |kind: &str| {
            usage
                .get(kind)
                .map(|usage| usage.used)
                .with_context(|| format!("nextpnr reported no {kind}"))
        };
        let (luts, flip_flops, block_rams, logic_cells) = match family {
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
        Ok(Packed { subject, netlist, area })
    }

    /// The clock rate in MHz, or `None` if the design is too crowded to place.
    fn place(&self, packed: &Packed, seed: usize) -> Result<Option<f64>> {
        note(format_args!("placing and routing the {}, seed {seed}", packed.subject.role));
        let report = format!("seed_{seed}.json");
        let run = self.run(
            &packed.netlist,
            &["--json", "wrapped.json", "--seed", &seed.to_string(), "--report", &report],
        )?;
        let lacks_room = ["Unable to place", "legal placement", "Failed to expand region"]
            .iter()
            .any(|sign| run.output.contains(sign));
        if !run.succeeded && lacks_room && packed.load_on(self.device) > CROWDED {
            return Ok(None);
        }
        run.into_output()?;
        let clocks = read_report(&packed.netlist, &report)?.fmax;
        clocks
            .values()
            .map(|clock| clock.achieved)
            .reduce(f64::min)
            .context("nextpnr reported no clock rate")
            .map(Some)
    }

    fn run(&self, netlist: &Synthesized, arguments: &[&str]) -> Result<Finished> {
        self.tool
            .command(netlist.folder.path())?
            .args(self.device.nextpnr_arguments())
            .args(arguments)
            .attempt()
    }
}

fn read_report(netlist: &Synthesized, name: &str) -> Result<NextpnrReport> {
    serde_json::from_str(&netlist.folder.read(name)?)
        .context("cannot read nextpnr's report; version 0.4 or later is needed")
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
