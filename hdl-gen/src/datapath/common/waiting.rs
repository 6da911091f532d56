//! Bits that wait for their turn: parts of a word that come together and are needed one after
//! another, and the reverse.

use std::collections::HashMap;

use crate::{
    outline::Memory,
    verilog::{Draft, Enable, Instance, Net, Signal, Together, Wait, join},
};

/// A group that waits as one word is about this wide.
const GROUP_BITS: usize = 24;
/// From so many steps on, neighbours first wait together. A staircase has no deep memories, and a
/// folded core's parts are too narrow for any.
pub(crate) const LONG_WAIT: usize = 256;
const LONG_FOLDED_WAIT: usize = 16;
/// So few parts need no module to keep the lane readable.
const FEW_PARTS: usize = 4;

/// The runs of `waits` that go most of their way as one word.
fn groups<'a>(net: &Net, waits: &'a [Wait]) -> Vec<&'a [Wait]> {
    let longest = waits.iter().map(|wait| wait.clocks).max().unwrap_or(0);
    let is_long = match net.rtl.period {
        1 => longest > LONG_WAIT || net.uses_block_ram,
        period => longest >= LONG_FOLDED_WAIT * period,
    };
    let mut bits = 0;
    let is_full = |wait: &Wait| {
        bits = if bits >= GROUP_BITS { 0 } else { bits } + wait.part.width;
        bits >= GROUP_BITS
    };
    if is_long { waits.split_inclusive(is_full).collect() } else { Vec::new() }
}

/// Each part after its wait.
fn apart(net: &mut Net, stem: &str, waits: &[Wait], together: Together) -> Vec<Signal> {
    if net.rtl.period == 1 {
        return net.wait(stem, waits, together);
    }
    let carry = |(number, Wait { part, clocks, en }): (usize, &Wait)| {
        net.carry(&format!("{stem}_{number}"), part, part.time + clocks, *en)
    };
    waits.iter().enumerate().map(carry).collect()
}

/// Carries `parts` as one word, and returns that.
fn as_one(net: &mut Net, name: &str, parts: impl Iterator<Item = Signal>, clocks: usize) -> Signal {
    let (whole, en) = (net.wire(name, &Signal::bundle(parts)), net.new_enable(name));
    net.carry(&format!("{name}_late"), &whole, whole.time + clocks, en)
}

/// `waits` without the clocks that all of them have, and those clocks.
fn less_shared(waits: &[Wait]) -> (Vec<Wait>, usize) {
    let shared = waits.iter().map(|wait| wait.clocks).min().unwrap_or(0);
    let less = |wait: &Wait| Wait { clocks: wait.clocks - shared, ..wait.clone() };
    (waits.iter().map(less).collect(), shared)
}

/// Each part after its wait. Over a long one, neighbours go as one word.
fn wire(net: &mut Net, stem: &str, waits: &[Wait], together: Together) -> Vec<Signal> {
    let groups = groups(net, waits);
    if groups.is_empty() {
        return apart(net, stem, waits, together);
    }
    let mut late = Vec::new();
    for (number, group) in groups.into_iter().enumerate() {
        let (name, (mut own, shared)) = (format!("{stem}_group_{number}"), less_shared(group));
        let mut parts = Vec::from_iter(group.iter().map(|wait| wait.part.clone()));
        if together == Together::AtTheEnd {
            parts = apart(net, &name, &own, together);
        }
        let (whole, mut low) = (as_one(net, &name, parts.into_iter(), shared), 0);
        for Wait { part, .. } in &mut own {
            (*part, low) = (whole.slice(low, part.width), low + part.width);
        }
        match together {
            Together::AtTheStart => late.extend(apart(net, &name, &own, together)),
            Together::AtTheEnd => late.extend(own.into_iter().map(|wait| wait.part)),
        }
    }
    late
}

/// Has a module of its own drive `q` with the parts after their waits, so that the lane shows none
/// of the staircase.
fn place(net: &mut Net, stem: &str, waits: &[Wait], q: &str, together: Together) {
    let mut module = Draft::clocked(net.rtl, stem, "");
    (module.net.uses_block_ram, module.net.plenty) = (net.uses_block_ram, net.plenty);
    let (bits, mut low) = (waits.iter().map(|wait| wait.part.width).sum(), 0);
    let mut inside = HashMap::new();
    let mut receive = |Wait { part, clocks, en }: &Wait| {
        let own = *inside.entry(*en).or_insert_with(|| module.net.plain_enable());
        low += part.width;
        let part = Signal::new("d", bits, part.time).slice(low - part.width, part.width);
        Wait { part, clocks: *clocks, en: own }
    };
    let own = Vec::from_iter(waits.iter().map(&mut receive));
    let legend = own.iter().map(|wait| format!("{} by {}", wait.part, wait.clocks));
    module.purpose = format!(
        "Delays each part of d by its own number of clocks, and does nothing else: {}.\n\n\
         Sorted by their waits, the bits form a staircase. Each large block of it shares a small \
         memory, and what is left goes through registers. So a word in here holds bits of several \
         parts, and a bit may pass several delays.",
        Vec::from_iter(legend).join(", ")
    );
    let late = wire(&mut module.net, "word", &own, together);
    module.input("d", bits, "").output("q", bits, "");
    module.net.statement(format!("assign q = {};", join(late.iter().map(Signal::to_string))));
    let (copies, reset) = (Vec::from_iter(module.net.copies()), net.rtl.reset);
    let has_memories = !module.net.memories.is_empty();
    module.input("en", copies.len(), "a copy of the enable for each group of registers");
    if has_memories {
        module.reset();
    }
    let outside = HashMap::<_, _>::from_iter(inside.into_iter().map(|(outer, own)| (own, outer)));
    let enables = Vec::from_iter(copies.iter().map(|own| {
        let en = outside.get(own).copied().unwrap_or_else(|| net.plain_enable());
        Signal::fixed(net.enable(en), 1)
    }));
    let instance = Instance::new(module.finish(), stem).port("clk", "clk");
    let instance = instance.port("en", Signal::join(enables)).port_if(has_memories, reset, reset);
    let d = join(waits.iter().map(|wait| wait.part.to_string()));
    net.place(instance.port("d", d).port("q", q));
    let placed = |memory: Memory| Memory { scope: format!("{stem}.{}", memory.scope), ..memory };
    net.memories.extend(module.net.memories.into_iter().map(placed));
}

/// Joins parts at `time`. Each comes with the enable of the stage that made it.
pub(crate) fn gather(net: &mut Net, stem: &str, parts: &[(Signal, Enable)], time: usize) -> Signal {
    let until = |(part, en): &(Signal, Enable)| Wait {
        part: part.clone(),
        clocks: time - part.time,
        en: *en,
    };
    let waits: Vec<Wait> = parts.iter().map(until).collect();
    if net.rtl.period > 1 || waits.len() <= FEW_PARTS {
        return Signal::bundle(wire(net, stem, &waits, Together::AtTheEnd)).at(time);
    }
    let bits = waits.iter().map(|wait| wait.part.width).sum();
    let whole = net.declare(format!("{stem}_done"), bits, time);
    place(net, stem, &waits, &whole.to_string(), Together::AtTheEnd);
    whole
}

/// Parts of a word that are needed one after another. Their waits are wired once all are known.
pub(crate) struct Scatter {
    stem: &'static str,
    parts: Vec<Signal>,
    /// Each wait, with the wire that is to get its part.
    taken: Vec<(Wait, Signal)>,
}

impl Scatter {
    pub fn new(stem: &'static str, parts: Vec<Signal>) -> Self {
        Self { stem, parts, taken: Vec::new() }
    }

    /// A part at `time`. The parts must be asked for in order.
    pub fn take(&mut self, net: &mut Net, number: usize, time: usize, en: Enable) -> Signal {
        let part = self.parts[number].clone();
        if part.width == 0 || time <= part.end() {
            return part.at(time);
        }
        let late = net.declare(format!("{}_{number}", self.stem), part.width, time);
        self.taken.push((Wait { clocks: time - part.time, part, en }, late.clone()));
        late
    }

    pub fn finish(self, net: &mut Net) {
        let (waits, wires): (Vec<Wait>, Vec<Signal>) = self.taken.into_iter().unzip();
        if !waits.is_empty() {
            net.comment(format!("The {} wait for their stages.", self.stem));
            let q = join(wires.iter().map(Signal::to_string));
            place(net, &format!("waiting_{}", self.stem), &waits, &q, Together::AtTheStart);
        }
    }
}
