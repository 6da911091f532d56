//! A unit under proof: its gates, and which of them are the pipeline.

use anyhow::{Result, ensure};
use foldhash::{HashMap, HashSet};
use locogen_hdl::{Core, Reset, Unit, outline::Outline};

use crate::{
    graph::{Bit, Node},
    netlist::Netlist,
};

/// The words in one segment of a delay line in RAM.
pub const RAM_WORDS: usize = 16;

pub struct Subject {
    pub unit: Unit,
    pub netlist: Netlist,
    pub reset: Reset,
    /// Every copy of the pipeline's enable.
    pub enables: Vec<String>,
    /// The read and write addresses of each delay line in RAM.
    pub pointers: Vec<[String; 2]>,
    /// For each node, whether it is a register that a stall must hold.
    pub in_pipeline: Vec<bool>,
    /// For each node, whether `s_axis_tdata` reaches it while the pipeline runs.
    pub carries_data: Vec<bool>,
}

impl Subject {
    pub fn new(core: &Core, outline: &Outline, unit: &Unit) -> Result<Self> {
        let netlist = Netlist::of(&core.modules, &unit.module)?;
        for port in unit.ports() {
            let width = netlist.wire(&port.name).map_or(0, <[Bit]>::len);
            ensure!(
                width == port.width,
                "{} has {width} working bits in its port {}, not {}; restore it, or generate the \
                 core again",
                unit.module,
                port.name,
                port.width
            );
        }
        // A copy that these names miss is taken for a part of the pipeline, and fails its proofs.
        let is_enable = |name: &&str| name.ends_with("_copy.q") && !name.contains("early");
        let pointers = netlist.names().filter_map(|name| {
            let segment = name.strip_suffix(".read_at").filter(|_| name.contains(".segment["))?;
            Some([name.into(), format!("{segment}.write_at")])
        });
        let mut subject = Self {
            unit: unit.clone(),
            reset: core.options.reset,
            enables: netlist.names().filter(is_enable).map(String::from).collect(),
            pointers: pointers.collect(),
            in_pipeline: Vec::new(),
            carries_data: Vec::new(),
            netlist,
        };
        if core.latency(unit).is_some() {
            subject.find_pipeline(outline)?;
        }
        Ok(subject)
    }

    /// The nodes that have a known value out of reset, when the enable is at `level`.
    pub fn levels(&self, level: Bit) -> Result<HashMap<usize, Bit>> {
        let enables = self.enables.iter().map(|name| (name.clone(), level));
        let known = enables.chain([(self.reset.to_string(), !self.reset_level())]);
        let node = |(name, level): (String, Bit)| {
            let bit = self.netlist.wire(&name)?[0];
            Ok((bit.node(), level.inverted_if(bit.is_inverted())))
        };
        known.map(node).collect()
    }

    /// The level of the reset port during reset.
    pub fn reset_level(&self) -> Bit {
        Bit::ONE.inverted_if(matches!(self.reset, Reset::RstN | Reset::ArstN))
    }

    /// The pipeline is all that reaches the queue or a signal that the lemmas speak of.
    fn find_pipeline(&mut self, outline: &Outline) -> Result<()> {
        let (nodes, fixed) = (&self.netlist.nodes, self.levels(Bit::ONE)?);
        let steps = outline.encoder.steps.iter();
        let probes = steps.flat_map(|step| [&step.residual, &step.guessed_state, &step.state]);
        let watched: HashSet<&str> =
            probes.map(|probe| &probe.signal[..]).chain(["tail", "tail_before"]).collect();
        let is_watched = |name: &&str| {
            name.split_once('.')
                .is_some_and(|(lane, signal)| lane.starts_with("lane_") && watched.contains(signal))
        };
        let mut open = Vec::new();
        for root in self.netlist.names().filter(is_watched).chain([
            "queue.word",
            "queue.push",
            "s_axis_tready",
        ]) {
            open.extend(self.netlist.wire(root)?.iter().map(|bit| bit.node()));
        }
        let (mut seen, mut readers) = (vec![false; nodes.len()], vec![Vec::new(); nodes.len()]);
        while let Some(node) = open.pop() {
            if !fixed.contains_key(&node) && !std::mem::replace(&mut seen[node], true) {
                for source in self.netlist.sources(node) {
                    readers[source].push(node);
                    open.push(source);
                }
            }
        }
        let is_register = |node: usize| seen[node] && matches!(nodes[node], Node::Register(_));
        self.in_pipeline = (0..nodes.len()).map(is_register).collect();

        self.carries_data = vec![false; nodes.len()];
        open.extend(self.netlist.wire("s_axis_tdata")?.iter().map(|bit| bit.node()));
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut self.carries_data[node], true) {
                open.extend(&readers[node]);
            }
        }
        Ok(())
    }
}
