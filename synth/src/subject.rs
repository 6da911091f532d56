//! A module to be measured, and the Yosys run that all targets share.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use askama::Template;
use locogen_hdl::{Core, Direction, Module, Port, verilog::slice};
use locogen_host::{Scratch, Sources, note};
use serde::Deserialize;

pub(crate) const WRAPPER: &str = "locogen_wrapper";

#[derive(Debug, Clone)]
pub struct Subject {
    /// What reports call it.
    pub role: String,
    pub top: String,
    pub modules: Vec<Module>,
    /// One of them is `clk`.
    pub ports: Vec<Port>,
    pub payload_bits_per_clock: f64,
}

#[derive(Template)]
#[template(path = "wrapper.v", escape = "none")]
struct Wrapper<'a> {
    top: &'a str,
    input_bits: usize,
    output_bits: usize,
    connections: Vec<String>,
}

/// A folder with `bare.json`, the subject alone, and `wrapped.json`, the same cells between registers.
pub(crate) struct Synthesized {
    pub folder: Scratch,
    cell_counts: BTreeMap<String, usize>,
}

#[derive(Deserialize)]
struct Netlist {
    modules: BTreeMap<String, NetlistModule>,
}

#[derive(Deserialize)]
struct NetlistModule {
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
}

impl Subject {
    /// Each top-level module of a core. With several modes, the payload is the largest.
    pub fn units_of(core: &Core) -> Vec<Self> {
        let subject = |unit: &locogen_hdl::Unit| Self {
            role: unit.role.into(),
            top: unit.module.clone(),
            modules: core.modules.clone(),
            ports: unit.ports(),
            payload_bits_per_clock: core.payload_bits_per_clock(unit),
        };
        core.units().iter().map(subject).collect()
    }

    /// Synthesizes in `folder`. `map` gives the commands that take a top module to the target's
    /// cells; `finish` runs on the wrapped result.
    pub(crate) fn synthesize(
        &self,
        folder: Scratch,
        map: impl Fn(&str) -> String,
        finish: &str,
    ) -> Result<Synthesized> {
        note(format_args!("synthesizing the {}", self.role));
        let top = &self.top;
        let files = self.modules.iter().map(|module| (module.path(), &module.text));
        let sources = Sources::write(&folder, files)?;
        folder.write("wrapper.v", self.wrapper().to_string())?;
        // The subject is a black box while the wrapper is mapped, so that neither changes the other.
        let commands = format!(
            "{}\nwrite_json bare.json\ndesign -save bare\n\
             design -reset\ndesign -copy-from bare {top}\nblackbox {top}\nread_verilog wrapper.v\n{}\n\
             delete ={top}\ndesign -copy-from bare {top}\nsetattr -mod -unset top {top}\nflatten {WRAPPER}\n\
             delete {top}\nwrite_json wrapped.json\n{finish}\n",
            map(top),
            map(WRAPPER),
        );
        sources.run_yosys("synth", &commands)?;

        let netlist: Netlist = serde_json::from_str(&folder.read("bare.json")?)
            .context("cannot read Yosys's netlist")?;
        let mut cell_counts = BTreeMap::new();
        for cell in
            netlist.modules.get(top).context("Yosys's netlist lacks the top module")?.cells.values()
        {
            *cell_counts.entry(cell.kind.clone()).or_default() += 1;
        }
        Ok(Synthesized { folder, cell_counts })
    }

    fn wrapper(&self) -> Wrapper<'_> {
        let mut wrapper =
            Wrapper { top: &self.top, input_bits: 0, output_bits: 0, connections: Vec::new() };
        for port in self.ports.iter().filter(|port| port.name != "clk") {
            let bits = match port.direction {
                Direction::Input => slice("inputs", wrapper.input_bits + 1, port.width),
                Direction::Output => slice("results", wrapper.output_bits, port.width),
            };
            wrapper.connections.push(format!(".{}({bits})", port.name));
            *if port.direction == Direction::Input {
                &mut wrapper.input_bits
            } else {
                &mut wrapper.output_bits
            } += port.width;
        }
        wrapper
    }
}

impl Synthesized {
    /// The subject's cells whose type starts with `prefix`.
    pub fn count(&self, prefix: &str) -> usize {
        self.cell_counts
            .iter()
            .filter(|(kind, _)| kind.starts_with(prefix))
            .map(|(_, count)| count)
            .sum()
    }
}
