//! Folded: a stage takes a run of positions, one in each clock, with its constants from a short table.

mod backward;
mod comparing;
mod encoder;
mod factors;
mod forward;
mod kinds;
mod rom;

use std::ops::Range;

use kinds::Kinds;
use locogen_model::BigUint;

use super::Layers;
use crate::{
    Pipeline,
    datapath::{Datapath, Decoded, Encoded, Entry, common::spans},
    outline::names,
    verilog::{Enable, Net, Rtl, Signal, decimal, width_for},
};
use comparing::Comparing;
use factors::Factors;

/// Clocks of a period that are left over, if it has them. They spare the frame a register while
/// its bridge is made.
const SPARE_CLOCKS: usize = 2;
/// With no bridge and more weights at a position, tables of numbers are smaller than arithmetic.
const MOST_WEIGHTS: usize = 4;

pub(super) struct Folded<'a> {
    layers: Layers<'a>,
    kinds: Kinds,
    pipeline: Pipeline,
    period: usize,
    /// The most positions that one stage serves.
    steps: usize,
    /// The encoder divides if it does not compare.
    comparing: Option<Comparing>,
    /// The decoder looks its thresholds up if it does not work them out.
    factors: Option<Factors>,
}

impl<'a> Folded<'a> {
    pub fn new(layers: Layers<'a>, cycles_per_frame: usize, pipeline: Pipeline) -> Self {
        let (length, kinds) = (layers.length(), Kinds::new(&layers));
        let steps = length.div_ceil(length.div_ceil(cycles_per_frame));
        let has_bridge = layers.machine.is_some();
        let has_few_weights = layers.codec.spec().precision.is_some()
            && layers.column_bits() > 1
            && layers.shapes.iter().all(|it| it.weights.len() <= MOST_WEIGHTS * layers.modes());
        let calculates = has_bridge || has_few_weights;
        Self {
            // A stage's loop sets the clock, so a deeper pipeline around it would gain nothing.
            pipeline: pipeline.min(Pipeline::Medium),
            period: cycles_per_frame.min(steps + SPARE_CLOCKS * usize::from(has_bridge)),
            steps,
            comparing: calculates.then(|| Comparing::new(&layers, &kinds)),
            factors: calculates.then(|| Factors::new(&layers)),
            kinds,
            layers,
        }
    }

    fn runs(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        spans(self.layers.length(), self.steps)
    }

    fn widest(&self, positions: Range<usize>, bits: impl Fn(usize) -> usize) -> usize {
        positions.map(bits).fold(1, usize::max)
    }

    /// The bits of the state before any of `positions`, or after the last.
    fn state_bits(&self, positions: Range<usize>) -> usize {
        self.widest(positions, |at| {
            self.layers.shape(at).state_bits().max(self.layers.shape(at).next_bits)
        })
    }

    /// The most that `positions` add to the index.
    fn largest(&self, mode: usize, positions: Range<usize>) -> BigUint {
        positions.map(|position| self.layers.largest(mode, position)).sum()
    }

    /// The most bits that join a window at once, and at least 1.
    fn slot_bits(&self) -> usize {
        self.layers.scale.largest_shift().max(1)
    }

    fn shift_bits(&self) -> usize {
        width_for(self.layers.scale.largest_shift() + 1)
    }

    /// For a row of a table: how many bits join after `position`, in each mode.
    fn shifts(&self, position: usize) -> impl Iterator<Item = String> {
        let shift = move |mode| decimal(self.shift_bits(), self.layers.scale.shift(mode, position));
        (0..self.layers.modes()).map(shift)
    }

    /// Those of the mode in `mode`.
    fn shift_in(&self, mode: &Signal, shifts: &Signal) -> Signal {
        let shifts = shifts.split(self.shift_bits());
        self.layers.by_mode(mode, |mode, _| shifts[mode].clone())
    }
}

/// A transfer's mode in one register for all of so many steps from `time`.
fn mode_for(
    net: &mut Net,
    name: &str,
    mode: &Signal,
    (time, steps): (usize, usize),
    en: Enable,
) -> Signal {
    if time + steps - 1 <= mode.end() || mode.width == 0 {
        return mode.at(time);
    }
    let before = net.carry(&format!("{name}_before"), mode, time - 1, en);
    net.carry(name, &before.lasting(1), time, en)
}

/// The phase in which a transfer is at `time`.
fn phase(rtl: &Rtl, time: usize) -> Signal {
    Signal::new(names::PHASE, rtl.phase_bits(), time)
}

impl Datapath for Folded<'_> {
    fn period(&self) -> usize {
        self.period
    }

    fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    fn encode(&self, net: &mut Net, entry: &Entry) -> Encoded {
        self.place_encoder(net, entry)
    }

    /// A running sum cannot be read backwards, but only that way do finished bits leave the adder.
    fn decode(&self, net: &mut Net, entry: &Entry) -> Decoded {
        match self.backward() {
            Some(backward) => backward.place(net, entry),
            None => self.place_forward(net, entry),
        }
    }

    fn widest_vector(&self) -> usize {
        let weights = self.factors.as_ref().map_or(0, Factors::weights_bits);
        self.comparing.as_ref().map_or(0, Comparing::thresholds_bits).max(weights)
    }

    fn write_modules(&self, rtl: &Rtl) {
        self.write_run(rtl);
        self.comparing.iter().for_each(|comparing| comparing.write(rtl, self));
        self.backward().iter().for_each(|backward| backward.write(rtl));
    }
}

#[cfg(test)]
mod tests {
    use locogen_model::{Codec, Spec};

    use super::*;
    use crate::machine::Machine;

    #[test]
    fn stages_share_the_positions_evenly_within_the_clocks_allowed() {
        let codec = Codec::new(&Spec::built_in("ot", 23).unwrap().with_precision(7)).unwrap();
        let machine = Machine::new(&codec);
        let plan = |cycles| {
            let folded = Folded::new(Layers::new(&machine, Some(&machine)), cycles, Pipeline::Deep);
            (folded.runs().count(), folded.steps, folded.period)
        };
        let expected = [(12, 2, 2), (3, 8, 8), (2, 12, 14), (1, 23, 23), (1, 23, 25), (1, 23, 25)];
        assert_eq!([2, 8, 22, 23, 25, usize::MAX].map(plan), expected);
    }
}
