//! A unit under proof: its gates, and which of them are the pipeline.

use anyhow::{Result, ensure};
use foldhash::HashMap;
use locogen_hdl::{
    Core, Reset, Role, Unit,
    outline::{Control, Outline},
};

use crate::{
    graph::{Bit, Node},
    names,
    netlist::Netlist,
};

/// The encoder or decoder within a unit.
pub struct Inner {
    pub unit: Unit,
    /// The most transfers in its pipeline and its queue.
    pub capacity: usize,
}

pub struct Subject {
    pub unit: Unit,
    pub netlist: Netlist,
    pub reset: Reset,
    /// `None` for an encoder or a decoder.
    pub inner: Option<Inner>,
    /// The clocks from one transfer to the next.
    pub period: usize,
    /// That of the encoder or decoder, which may lie within it.
    pub control: Control,
    /// With a period of 1: for each output of a delay line's memory, its input and the clocks between.
    pub delayed: HashMap<usize, (Bit, usize)>,
    /// For each node, whether it is a register that a stall must hold.
    pub in_pipeline: Vec<bool>,
    /// For each node, whether `s_axis_tdata` reaches it while the pipeline runs.
    pub carries_data: Vec<bool>,
}

impl Subject {
    pub fn new(core: &Core, outline: &Outline, unit: &Unit) -> Result<Self> {
        let netlist = Netlist::of(&core.modules, &unit.module, names::CLOCK)?;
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
        let around = |unit, depth: usize| {
            Some(Inner { unit, capacity: depth.div_ceil(outline.period) + outline.queue_words })
        };
        let inner = match unit.role {
            Role::Writer => {
                around(Unit::encoder(&core.codec, &core.options), outline.encoder.depth)
            }
            Role::Reader => {
                around(Unit::decoder(&core.codec, &core.options), outline.decoder.depth)
            }
            _ => None,
        };
        let mut subject = Self {
            unit: unit.clone(),
            reset: core.options.reset,
            inner,
            period: outline.period,
            control: outline.controls[usize::from(unit.role.core() == Role::Decoder)].clone(),
            delayed: HashMap::default(),
            in_pipeline: Vec::new(),
            carries_data: Vec::new(),
            netlist,
        };
        if subject.inner.is_none() {
            subject.find_pipeline(outline, core.options.lanes)?;
            for memory in subject.control.memories.iter().filter(|_| outline.period == 1) {
                let [d, q] = memory.words();
                let pairs = subject.netlist.wire(&q)?.iter().zip(subject.netlist.wire(&d)?);
                let delay = |(q, d): (&Bit, &Bit)| {
                    (q.node(), (d.inverted_if(q.is_inverted()), memory.depth))
                };
                subject.delayed.extend(pairs.map(delay));
            }
        }
        Ok(subject)
    }

    /// The nodes that have a known value out of reset, when the enable is at `level`.
    pub fn levels(&self, level: Bit) -> Result<HashMap<usize, Bit>> {
        let enables = self.control.enables.iter().map(|name| (name.clone(), level));
        let late = self.control.late_resets.iter().map(|late| late.register.clone());
        let resets = late.chain([self.reset.to_string()]).map(|name| (name, !self.reset_level()));
        let mut levels = HashMap::default();
        for (name, level) in enables.chain(resets) {
            let bits = self.netlist.wire(&name)?.iter();
            levels.extend(bits.map(|bit| (bit.node(), level.inverted_if(bit.is_inverted()))));
        }
        Ok(levels)
    }

    /// Whether the reset reaches this copy of the enable a clock late.
    pub fn is_reset_late(&self, enable: &str) -> bool {
        self.control.late_resets.iter().any(|late| late.enable == enable)
    }

    /// The level of the reset port during reset.
    pub fn reset_level(&self) -> Bit {
        Bit::ONE.inverted_if(matches!(self.reset, Reset::RstN | Reset::ArstN))
    }

    /// The pipeline is all that reaches the queue or a signal that the lemmas speak of.
    fn find_pipeline(&mut self, outline: &Outline, lanes: usize) -> Result<()> {
        let (nodes, fixed) = (&self.netlist.nodes, self.levels(Bit::ONE)?);
        let mut in_lanes = Vec::new();
        if self.unit.role == Role::Encoder {
            let steps = outline.encoder.steps.iter();
            let probes = steps.flat_map(|step| step.residual.probes().chain([&step.state]));
            in_lanes.extend(probes.map(|probe| &probe.signal[..]));
            if outline.encoder.has_bridge {
                in_lanes.extend([names::TAIL, names::TAIL_BEFORE]);
            }
        }
        let mut roots = vec![names::S_READY.to_string()];
        for lane in 0..lanes {
            roots.extend(
                [names::PUSHED_WORD, names::PUSH].map(|name| names::beside_lane(lane, name)),
            );
            roots.extend(in_lanes.iter().map(|signal| names::in_lane(lane, signal)));
        }
        let mut open = Vec::new();
        for root in &roots {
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
        open.extend(self.netlist.wire(names::S_DATA)?.iter().map(|bit| bit.node()));
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut self.carries_data[node], true) {
                open.extend(&readers[node]);
            }
        }
        Ok(())
    }
}
