//! The datapath for exact counts: one wide adder for each position, and no wide comparator.

mod choices;
mod decoder;
mod encoder;
mod estimate;
mod plan;
mod rom;
mod stage;

use super::{
    Datapath, Decoded, Encoded, Entry,
    common::{
        automaton, constants, dec_stage::DecoderStages, finder::Finder, keys::Keys,
        look_up::Chunks, scanner::Scanner, threshold::Threshold,
    },
};
use crate::{
    Pipeline,
    machine::Machine,
    verilog::{Net, Rtl, decimal},
};
use estimate::Estimates;
use plan::Plan;

pub(super) struct Exact<'a> {
    machine: &'a Machine<'a>,
    pipeline: Pipeline,
    plan: Plan,
    /// What the encoder subtracts. The decoder adds the thresholds among them.
    keys: Keys,
}

impl<'a> Exact<'a> {
    pub fn new(
        machine: &'a Machine,
        cycles_per_frame: usize,
        pipeline: Pipeline,
        lanes: usize,
    ) -> Self {
        let needs =
            |state| [Threshold::all(machine, state), vec![correction(machine, state)]].concat();
        let plan = Plan::new(machine, cycles_per_frame, pipeline, lanes);
        Self { machine, pipeline, plan, keys: Keys::new(machine, needs) }
    }

    fn finder(&self) -> Finder<'_> {
        Finder { machine: self.machine, pipeline: self.pipeline }
    }

    fn decoder_stages(&self) -> DecoderStages<'_> {
        DecoderStages { finder: self.finder() }
    }

    fn scanner(&self) -> Scanner<'_> {
        Scanner { finder: self.finder(), key_bits: self.keys.bits() }
    }

    /// Holds any constant, and a bit above any estimate.
    fn constant_bits(&self) -> usize {
        let compared =
            |stage: &plan::Stage| Estimates::new(self.machine, &stage.positions).top() + 1;
        self.plan.stages.iter().map(compared).fold(self.plan.stages[0].input_bits, usize::max)
    }

    fn is_folded(&self) -> bool {
        self.plan.period > 1
    }
}

/// What is subtracted after a guess that was too high. Undoing the guess adds the weight of `state`,
/// and taking the last symbol subtracts all of that but the last symbol's own weight.
fn correction(machine: &Machine, state: usize) -> Threshold {
    let last = *machine.choices(state).last().expect("no state is a dead end");
    Threshold::weight(machine, last.next).negated()
}

impl Datapath for Exact<'_> {
    fn period(&self) -> usize {
        self.plan.period
    }

    fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    fn encode(&self, net: &mut Net, index: &Entry) -> Encoded {
        encoder::place(self, net, index)
    }

    fn decode(&self, net: &mut Net, codeword: &Entry) -> Decoded {
        decoder::place(self, net, codeword)
    }

    fn widest_vector(&self) -> usize {
        let estimate = |stage: &plan::Stage| Estimates::new(self.machine, &stage.positions).bits;
        let side_by_side =
            if self.is_folded() { choices::ranks(self.machine) } else { 1 << self.keys.bits() };
        side_by_side * (self.plan.stages.iter().map(estimate).fold(0, usize::max) + 1)
    }

    fn write_modules(&self, rtl: &Rtl) {
        let (machine, keys) = (self.machine, &self.keys);
        stage::write(self, rtl);
        choices::write(self, rtl);
        automaton::write(rtl, machine, keys.bits(), |threshold| {
            decimal(keys.bits(), keys.of(threshold))
        });
        if self.is_folded() {
            self.scanner().write(rtl);
            rom::write_for_encoder(self, rtl);
            rom::write_for_decoder(self, rtl);
        } else {
            let tree = decoder::tree(self);
            let is_cut = tree.chunk_bits < tree.sum_bits;
            let chunks =
                if is_cut { Chunks::Of(tree.chunk_bits.to_string()) } else { Chunks::Whole };
            self.decoder_stages().write_by_key(rtl, keys.bits(), self.constant_bits(), chunks);
            constants::write(rtl, machine, keys, self.constant_bits());
        }
    }
}
