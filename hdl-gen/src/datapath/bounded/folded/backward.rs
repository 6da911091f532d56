//! The folded decoder for frames with a bridge. Each stage sums its own positions from the last to
//! the first, in a narrow adder, and those sums are then added.

use std::ops::Range;

use locogen_model::BigUint;

use super::{Factors, Folded, rom};
use crate::{
    datapath::{
        Decoded, Entry,
        bounded::{layers::first_weight, shape::Formula},
        common::{
            automaton,
            finder::Finder,
            rows::{self, Addend},
            scanner::Scanner,
            threshold::Threshold,
            tree::Tree,
        },
    },
    outline::Parts,
    verilog::{Block, Draft, Net, Rtl, Signal, part, queue_ram_words},
};

pub(super) struct Backward<'a> {
    folded: &'a Folded<'a>,
    factors: &'a Factors,
    scanner: Scanner<'a>,
}

impl Folded<'_> {
    pub(super) fn backward(&self) -> Option<Backward<'_>> {
        let (machine, factors) = self.layers.machine.zip(self.factors.as_ref())?;
        let finder = Finder { machine, pipeline: self.pipeline };
        Some(Backward {
            folded: self,
            factors,
            scanner: Scanner { finder, key_bits: factors.key_bits() },
        })
    }
}

impl Backward<'_> {
    pub fn place(&self, net: &mut Net, entry: &Entry) -> Decoded {
        let Folded { layers, pipeline, period, .. } = self.folded;
        let sum_bits = rows::sum_bits(layers, |mode, position| layers.largest(mode, position));
        let mut tree = Tree::of_rows(*pipeline, layers.modes(), sum_bits);
        // With a queue of one register, that one does.
        tree.holds_total = queue_ram_words(*period) > 0;
        let place = |(number, positions)| self.place_sum(net, entry, &mut tree, number, &positions);
        let (mut addends, broken): (Vec<Addend>, Vec<Signal>) =
            self.folded.runs().enumerate().map(place).unzip();
        addends.reverse();
        rows::add_up(net, layers, tree, addends, &entry.mode, &broken)
    }

    pub fn write(&self, rtl: &Rtl) {
        let machine = self.scanner.finder.machine;
        let key = |threshold: &Threshold| {
            let weights = first_weight(machine, threshold.mode)..;
            let factors = weights.zip(threshold.variables.iter().map(|&times| usize::from(times)));
            self.factors.key(&Formula(factors.collect()))
        };
        automaton::write(rtl, machine, self.scanner.key_bits, key);
        self.scanner.write(rtl);

        let purpose = "Sums the thresholds of a run of positions, one in each clock and the last \
            first. Each threshold lies a few bits above the one before, so the running sum's low \
            bits are finished, and leave it.";
        let (term_bits, slot_bits) = (self.factors.term_bits, self.folded.slot_bits());
        let late = self.scanner.finder.keyed() + 1;
        Draft::pipelined(rtl, "dec_sum", purpose)
            .parameter("STEPS", 1, "how many positions")
            .parameter("TOTAL_BITS", term_bits, "bits in the running sum")
            .input("step", rtl.phase_bits(), "counts up from 0 at clock 0")
            .input("term", term_bits, &format!("from clock {late}: the symbol's threshold"))
            .input("finished", self.folded.shift_bits(), "with it: how far it lies above the last")
            .register("total", "TOTAL_BITS", &format!("from clock STEPS + {late}"))
            .register("slots", format!("STEPS*{slot_bits}"), "for each step, the low bits of the total before it")
            .body(part!("bounded/dec_sum.v", rtl: Rtl, term_bits: usize, slot_bits: usize, late: usize))
            .finish();
    }

    /// For each step of a stage, the bits that its running sum can have in `mode`.
    fn total_bits(&self, mode: usize, positions: &Range<usize>) -> Vec<usize> {
        let (layers, mut most) = (&self.folded.layers, BigUint::ZERO);
        let step = |position| {
            most += layers.largest(mode, position);
            ((&most >> layers.scale.low(mode, position)).bits() as usize).max(1)
        };
        positions.clone().rev().map(step).collect()
    }

    fn place_sum(
        &self,
        net: &mut Net,
        entry: &Entry,
        tree: &mut Tree,
        number: usize,
        positions: &Range<usize>,
    ) -> (Addend, Signal) {
        let (folded, layers, steps) = (self.folded, &self.folded.layers, positions.len());
        let (scale, slot_bits, modes) = (layers.scale, folded.slot_bits(), 0..layers.modes());
        let name = |stem: &str| format!("{stem}_{number}");
        let reading = self.scanner.place(net, entry, number, positions);
        let enable = net.enable_while_busy(reading.en);
        let en = net.gated_enable(name("summing"), format!("take || {enable}"));

        net.comment("For each step: its weights from the highest down, and for each mode how far they lie above the last.");
        let row = |at| folded.shifts(at).chain(self.factors.weights(layers, at)).collect();
        let (shift_bits, weights_bits) =
            (folded.shift_bits() * layers.modes(), self.factors.weights_bits());
        let size = (shift_bits + weights_bits, reading.key.time);
        let row = rom::place(net, &name("weights"), size, positions.clone().rev().map(row), en);
        let mode = net.delay(&name("mode_keyed"), &entry.mode.clone().lasting(1), row.time, en);
        let shift = folded.shift_in(&mode, &row.slice(0, shift_bits));
        let term = self.factors.threshold(&reading.key, &row.slice(shift_bits, weights_bits));
        let [term, shift] = [("term", term), ("finished", shift)]
            .map(|(stem, it)| net.register(&name(stem), &it, 1, en));

        let total_bits = Vec::from_iter(modes.clone().map(|mode| self.total_bits(mode, positions)));
        let bits = total_bits.iter().flatten().copied().fold(term.width.max(slot_bits), usize::max);
        let (end, lasts) = (term.time + steps, folded.period + 1 - steps);
        let total = net.declare(name("total"), bits, end).lasting(lasts);
        let slots = net.declare(name("slots"), steps * slot_bits, end).lasting(lasts);
        net.ignore(&name("bits"), &[&total, &slots]);
        net.place(
            (net.instance("dec_sum", name("sum"), enable).parameter("STEPS", steps))
                .parameter("TOTAL_BITS", bits)
                .port("step", &reading.step)
                .port("term", &term)
                .port("finished", &shift)
                .port("total", &total)
                .port("slots", &slots),
        );

        // After step k, the bits that step j shifted out lie k − j slots below the top one.
        let pieces = |step: usize, [total, slots]: [&Signal; 2]| -> Vec<Vec<(Signal, usize)>> {
            let position = |step: usize| positions.end - 1 - step;
            let of_mode = |mode: usize| {
                let slot = |earlier: usize| {
                    let low = (steps - 1 - (step - earlier)) * slot_bits;
                    (
                        slots.slice(low, scale.shift(mode, position(earlier))),
                        scale.low(mode, position(earlier - 1)),
                    )
                };
                let top = (total.slice(0, bits), scale.low(mode, position(step)));
                (1..=step).map(slot).filter(|(piece, _)| piece.width > 0).chain([top]).collect()
            };
            modes.clone().map(of_mode).collect()
        };
        let mut so_far = None;
        for (step, position) in positions.clone().rev().enumerate() {
            let placed =
                modes.clone().map(|mode| vec![(term.in_step(step), scale.low(mode, position))]);
            let own = tree.list_by_mode(placed.collect(), Parts::Position(position));
            let then = [&total, &slots]
                .map(|it| Signal::new(it.to_string(), it.width, term.time + 1 + step));
            let parts = Parts::Sums(so_far.into_iter().chain([own]).collect());
            so_far = Some(tree.list_by_mode(pieces(step, then.each_ref()), parts));
        }

        // A shorter stage ends early, and waits for the others.
        let [total, slots] = [total, slots]
            .map(|it| net.carry(&format!("{it}_late"), &it, term.time + folded.steps, reading.en));
        let mut pieces = pieces(steps - 1, [&total, &slots]);
        for (pieces, bits) in pieces.iter_mut().zip(&total_bits) {
            let (top, _) = pieces.last_mut().expect("the total is a piece");
            *top = top.slice(0, bits[steps - 1]);
        }
        let largest = modes.map(|mode| folded.largest(mode, positions.clone())).collect();
        (Addend { pieces, largest, sum: so_far.expect("a stage has a position") }, reading.broken)
    }
}
