//! The critical path in nextpnr's report, under the names of the Verilog.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{CriticalPath, wrapper::Wrapper};

#[derive(Deserialize)]
pub(crate) struct TimedPath {
    from: String,
    to: String,
    path: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

/// Yosys's netlist. Unlike its JSON, its BLIF has one name for the net on a cell's port, which is
/// the register's own if there is one.
struct Cells<'a> {
    /// Each cell's line, by its name.
    ports: BTreeMap<&'a str, &'a str>,
    /// The net that each alias stands for.
    aliases: BTreeMap<&'a str, &'a str>,
}

/// The longest path from a clock edge to a clock edge. `blif` is the design that was placed.
pub(crate) fn critical_path(
    paths: &[TimedPath],
    blif: &str,
    wrapper: &Wrapper,
) -> Option<CriticalPath> {
    let clocked = paths.iter().filter(|path| path.from != "<async>" && path.to != "<async>");
    let longest = clocked.max_by(|a, b| a.delay(|_| true).total_cmp(&b.delay(|_| true)))?;
    let is_routing = |kind: &str| matches!(kind, "routing" | "clk-skew" | "clk-to-clk");
    let mut in_cells = longest.path.iter().filter(|step| !is_routing(&step.kind));
    let cells = Cells::of(blif);
    let name = |step: &Step| wrapper.shown_name(cells.register(&step.to.cell));
    Some(CriticalPath::new(
        name(in_cells.next()?),
        name(in_cells.next_back()?),
        longest.delay(|kind| !is_routing(kind)),
        longest.delay(is_routing),
    ))
}

impl TimedPath {
    fn delay(&self, counts: impl Fn(&str) -> bool) -> f64 {
        self.path.iter().filter(|step| counts(&step.kind)).map(|step| step.delay).sum()
    }
}

impl<'a> Cells<'a> {
    fn of(blif: &'a str) -> Self {
        let pairs = blif.lines().zip(blif.lines().skip(1));
        let ports = pairs.filter_map(|(ports, next)| Some((next.strip_prefix(".cname ")?, ports)));
        let aliases = blif.lines().filter_map(|line| line.strip_prefix(".names ")?.split_once(' '));
        Self { ports: ports.collect(), aliases: aliases.map(|(net, alias)| (alias, net)).collect() }
    }

    /// The net on a port, under the name that all its aliases lead to.
    fn source(&self, ports: &'a str, port: &str) -> Option<&'a str> {
        let names = std::iter::successors(net(ports, port), |name| self.aliases.get(name).copied());
        names.take(self.aliases.len() + 1).last()
    }

    /// The register or memory in a cell of nextpnr's.
    fn register(&self, packed: &'a str) -> &'a str {
        // Packing adds to a cell's name.
        let mut stems = packed.rmatch_indices(['_', '$']).map(|(at, _)| &packed[..at]);
        let stem = Some(packed).filter(|name| self.ports.contains_key(name));
        let Some(name) = stem.or_else(|| stems.find(|stem| self.ports.contains_key(stem))) else {
            return packed;
        };
        // An iCE40's logic cell is named after its LUT, which feeds the flip-flop.
        let fed = || {
            let output = self.source(self.ports[name], "O=")?;
            net(self.ports.values().find(|ports| self.source(ports, "D=") == Some(output))?, "Q=")
        };
        net(self.ports[name], "Q=").or_else(fed).unwrap_or(name)
    }
}

fn net<'a>(ports: &'a str, port: &str) -> Option<&'a str> {
    ports.split(' ').find_map(|connection| connection.strip_prefix(port))
}
