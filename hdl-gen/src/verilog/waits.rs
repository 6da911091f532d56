//! Decides which bits wait in memories and which in registers, and wires them so.
//!
//! Bits that wait for different times form a staircase. The planner cuts the block from it that
//! saves the most, gives that block a memory, and goes on with what is left.

use super::{Block, Enable, Net, Signal};
use crate::{
    Target,
    outline::{Memory, RAM_WORDS},
};

/// The width of an FPGA's smallest memory, and the LUTs that it takes on an ECP5.
const RAM_BITS: usize = 4;
const RAM_LUTS: usize = 6;
/// One enable and one pair of addresses drive no more bits than this.
const WIDEST_SHARED: usize = 32;
/// A memory's addresses need two bits.
const LEAST_DEPTH: usize = 3;
/// A narrower word is not worth a block RAM.
const LEAST_BLOCK_WIDTH: usize = 8;

/// What the rest of a design leaves more of. A memory's LUTs are priced so that a core takes about
/// as many of them as of flip-flops.
#[derive(Clone, Copy, Default)]
pub enum Plenty {
    #[default]
    Neither,
    FlipFlops,
}

impl Plenty {
    fn halves_for_a_lut(self) -> usize {
        match self {
            Self::Neither => 3,
            Self::FlipFlops => 5,
        }
    }
}

/// A part of a word, the clocks that it has to wait, and the enable of the registers near it.
#[derive(Clone)]
pub struct Wait {
    pub part: Signal,
    pub clocks: usize,
    pub en: Enable,
}

/// The clock that all parts have in common. The widest memories lie there.
#[derive(Clone, Copy, PartialEq)]
pub enum Together {
    AtTheStart,
    AtTheEnd,
}

/// So many bits, of those that wait longest, share a memory for `depth` steps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Cut {
    /// How many parts they are.
    parts: usize,
    width: usize,
    depth: usize,
}

impl Cut {
    /// What its memory saves against a shift register, in halves of a flip-flop.
    fn saving(self, plenty: Plenty) -> usize {
        let Self { width, depth, .. } = self;
        let flip_flops = width + 2 * locogen_model::bits_for(depth);
        let luts = width.div_ceil(RAM_BITS) * RAM_LUTS + 2;
        let cost = 2 * flip_flops + plenty.halves_for_a_lut() * luts;
        if depth < LEAST_DEPTH { 0 } else { (2 * width * depth).saturating_sub(cost) }
    }

    /// `waits` has each part's width and steps, the longest wait first. No part is divided.
    fn best(
        waits: impl Iterator<Item = (usize, usize)>,
        suits: fn(&Self) -> bool,
        plenty: Plenty,
    ) -> Option<Self> {
        let cuts = (1..).zip(waits).scan(0, |width, (parts, (bits, steps))| {
            *width += bits;
            let cut = Self { parts, width: *width, depth: steps.min(RAM_WORDS) };
            (parts == 1 || cut.width <= WIDEST_SHARED).then_some(cut)
        });
        cuts.filter(suits).max_by_key(|cut| cut.saving(plenty)).filter(|cut| cut.saving(plenty) > 0)
    }

    fn suits_block_ram(&self) -> bool {
        self.width >= LEAST_BLOCK_WIDTH && self.depth >= RAM_WORDS
    }
}

impl Net<'_> {
    fn next_cut(&self, waits: &[Waiting]) -> Option<Cut> {
        let Wait { part, clocks: steps, .. } = &waits.first()?.1;
        let is_wide = part.width >= LEAST_BLOCK_WIDTH;
        let whole = |depth| Some(Cut { parts: 1, width: part.width, depth });
        let all = waits.iter().map(|(_, wait)| (wait.part.width, wait.clocks));
        match (self.rtl.target, self.rtl.period) {
            (Some(Target::Asic), _) => None,
            // Block RAM leaves no time for a wire, so one register lies beside it and another follows.
            _ if self.uses_block_ram && is_wide && *steps >= 3 * RAM_WORDS => whole(steps - 2),
            // One LUT is a shift register of 32 bits there, which no small memory beats.
            (Some(Target::Xilinx), _) => None,
            (Some(Target::Ice40), 1) => Cut::best(all, Cut::suits_block_ram, Plenty::Neither),
            (_, 1) => Cut::best(all, |_| true, self.plenty),
            // A folded core is meant for a device that has no memories made of LUTs.
            _ => whole(RAM_WORDS).filter(|_| is_wide && *steps >= RAM_WORDS),
        }
    }

    /// Drives `q` through `segments` memories of `depth` steps each.
    fn memories(
        &mut self,
        [q, d]: [&Signal; 2],
        (depth, segments): (usize, usize),
        enable: String,
    ) {
        let (name, reset) = (format!("{q}_delay"), self.rtl.reset);
        let memory = |k| Memory { scope: format!("{name}.stored.segment[{k}].ram"), depth };
        self.memories.extend((0..segments).map(memory));
        let instance = (self.block(Block::DelayLine, &name, enable).port(reset, reset))
            .parameter("WIDTH", d.width)
            .parameter_if(segments > 1, "SEGMENTS", segments)
            .parameter_if(depth != RAM_WORDS, "DEPTH", depth);
        self.place(instance.port("d", d).port("q", q));
    }

    /// Drives `late` with a whole word after so many steps, each in the phase of the word's clock.
    pub(super) fn wait_whole(&mut self, late: &Signal, word: &Signal, steps: usize, en: Enable) {
        let mut parts = [(0, Wait { part: word.clone(), clocks: steps, en })];
        let (stem, enable) = (late.to_string(), self.rtl.at(word.time, self.enable(en)));
        let whole = Some((late.clone(), enable));
        Staircase { net: self, stem: &stem, together: Together::AtTheStart, wires: 0, whole }
            .descend(&mut parts);
    }

    /// Each part after its wait, in a core that is not folded. The parts must have names, and the
    /// wires between them get theirs from `stem`.
    pub fn wait(&mut self, stem: &str, waits: &[Wait], together: Together) -> Vec<Signal> {
        let mut bits: Vec<(usize, Wait)> = (waits.iter())
            .flat_map(|wait| {
                (0..wait.part.width).map(|bit| Wait { part: wait.part.slice(bit, 1), ..*wait })
            })
            .enumerate()
            .collect();
        bits.sort_by_key(|(_, bit)| std::cmp::Reverse(bit.clocks));
        Staircase { net: self, stem, together, wires: 0, whole: None }.descend(&mut bits);
        bits.sort_by_key(|(place, _)| *place);

        let mut bits = bits.into_iter().map(|(_, bit)| bit.part);
        let late = |Wait { part, clocks, .. }: &Wait| {
            Signal::bundle(bits.by_ref().take(part.width)).at(part.time + clocks)
        };
        waits.iter().map(late).collect()
    }
}

struct Staircase<'a, 'b> {
    net: &'a mut Net<'b>,
    stem: &'a str,
    together: Together,
    wires: usize,
    /// For a single word: the wire at its end, and the one enable of all its steps.
    whole: Option<(Signal, String)>,
}

/// A part's place among all, and what is left of its wait.
type Waiting = (usize, Wait);

impl Staircase<'_, '_> {
    /// Takes all `parts` to the end of their waits. The longest comes first.
    fn descend(&mut self, mut parts: &mut [Waiting]) {
        while let Some(cut) = self.net.next_cut(parts) {
            let (long, others) = parts.split_at_mut(cut.parts);
            let segments = long[cut.parts - 1].1.clocks / cut.depth;
            long.iter_mut().for_each(|(_, wait)| wait.clocks -= segments * cut.depth);
            if self.together == Together::AtTheEnd {
                self.descend(long);
            }
            let [q, d] = self.pass(long, segments * cut.depth);
            let enable = self.enable(|net| net.plain_enable());
            self.net.memories([&q, &d], (cut.depth, segments), enable);
            if self.together == Together::AtTheStart {
                self.descend(long);
            }
            parts = others;
        }
        for step in parts.chunk_by_mut(|(_, a), (_, b)| a.clocks == b.clocks) {
            let Wait { clocks, en, .. } = step[0].1;
            if clocks > 0 {
                step.iter_mut().for_each(|(_, wait)| wait.clocks = 0);
                let ([q, d], enable) = (self.pass(step, clocks), self.enable(|_| en));
                self.net.registers(&q, &d, clocks, &enable);
            }
        }
    }

    fn enable(&mut self, own: impl FnOnce(&mut Net) -> Enable) -> String {
        self.whole.as_ref().map(|(_, enable)| enable.clone()).unwrap_or_else(|| {
            let en = own(self.net);
            self.net.enable(en)
        })
    }

    /// Returns a wire for `parts` after so many steps, which then stand for its bits, and their word.
    fn pass(&mut self, parts: &mut [Waiting], steps: usize) -> [Signal; 2] {
        let mut in_order: Vec<&mut Waiting> = parts.iter_mut().collect();
        in_order.sort_by_key(|(place, _)| *place);
        let d = Signal::bundle(in_order.iter().map(|(_, wait)| wait.part.clone()));
        let q = match &self.whole {
            Some((late, _)) if in_order[0].1.clocks == 0 => late.clone(),
            _ => self.net.declare(format!("{}_{}", self.stem, self.wires), d.width, d.time + steps),
        };
        self.wires += 1;
        let mut low = 0;
        for (_, Wait { part, .. }) in in_order {
            (*part, low) = (q.slice(low, part.width), low + part.width);
        }
        [q, d]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best_cut(clocks: &[usize]) -> Option<(usize, usize)> {
        let cut = Cut::best(clocks.iter().map(|&clocks| (1, clocks)), |_| true, Plenty::Neither)?;
        Some((cut.width, cut.depth))
    }

    /// Four bits take 8 LUTs, at 1.5 flip-flops each, and 4 + 6 flip-flops: 22, against 4 a clock.
    #[test]
    fn a_memory_is_used_only_where_it_costs_less_than_the_registers() {
        assert_eq!([best_cut(&[5; 4]), best_cut(&[6; 4])], [None, Some((4, 6))]);
        assert_eq!(best_cut(&[1000]), None);
        assert_eq!(best_cut(&[2; 32]), None);
    }

    #[test]
    fn a_memory_takes_the_largest_block_within_32_bits_and_16_clocks() {
        assert_eq!(best_cut(&[15, 15, 15, 12, 12, 12, 3, 3, 3]), Some((6, 12)));
        assert_eq!(best_cut(&[40, 40, 40, 37, 6, 6, 3]), Some((4, 16)));
        assert_eq!(best_cut(&[99; 50]), Some((32, 16)));
    }
}
