//! One lane of an encoder or a decoder, and the signals through which lemmas see it.

use std::collections::BTreeSet;

use anyhow::Result;
use locogen_hdl::{
    Core, Role, Unit,
    outline::{Outline, Piece, Probe, RAM_WORDS},
};
use locogen_model::{State, bits_for};

use super::{
    automata::States,
    rule::{self, Rule},
};
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, field, number},
    names,
    run::Run,
    shell::Pipeline,
};

#[derive(Clone, Copy)]
pub struct Lane<'a> {
    pub core: &'a Core,
    pub outline: &'a Outline,
    pub pipeline: &'a Pipeline,
    pub number: usize,
}

impl<'a> Lane<'a> {
    /// A lemma about a transfer that is accepted at time 0.
    pub fn lemma(
        self,
        property: Property,
        case: &str,
        claim: impl Fn(Self, &Run) -> Result<Claim> + Sync + 'a,
    ) -> Lemma<'a> {
        let case = match self.core.options.lanes {
            1 => case.into(),
            _ => format!("lane {}, {case}", self.number),
        };
        // With known addresses a RAM folds to wires. With unknown ones it swamps the solver.
        // With a period of 1 a lemma of its own shows that, once for each RAM.
        let has_rams =
            self.pipeline.control.period > 1 && !self.pipeline.control.memories.is_empty();
        let addresses = if has_rams { RAM_WORDS } else { 1 };
        let build =
            move |g: &_, address| claim(self, &self.pipeline.with_transfer(g, Some(address))?);
        Lemma::in_variants(self.unit().role.name(), property, case, addresses, build)
    }

    pub fn unit(&self) -> &'a Unit {
        &self.pipeline.subject.unit
    }

    pub fn is_encoder(&self) -> bool {
        self.unit().role == Role::Encoder
    }

    /// The time at which a transfer goes into the output queue.
    pub fn depth(&self) -> usize {
        if self.is_encoder() { self.outline.encoder.depth } else { self.outline.decoder.depth }
    }

    /// The same probe, named from the top of the unit.
    pub fn inner(&self, probe: &Probe) -> Probe {
        Probe { signal: names::in_lane(self.number, &probe.signal), ..probe.clone() }
    }

    pub fn pieces(&self, pieces: &[Piece]) -> Vec<Piece> {
        pieces
            .iter()
            .map(|piece| Piece { probe: self.inner(&piece.probe), ..piece.clone() })
            .collect()
    }

    pub fn port(&self, name: &str, time: usize) -> Probe {
        self.inner(&Probe::new(name, time))
    }

    /// The lane's message or frame as it goes into the output queue.
    pub fn result(&self) -> Probe {
        self.port(self.result_port(), self.depth())
    }

    pub fn result_port(&self) -> &'static str {
        if self.is_encoder() { names::FRAME } else { names::MESSAGE }
    }

    /// This lane's part of `s_axis_tdata`, with its padding.
    pub fn data(&self, run: &Run) -> Result<Word> {
        let bits = self.unit().input.data / self.core.options.lanes;
        Ok(field(&run.at(self.pipeline.control.entry.data, 0)?, self.number * bits, bits))
    }

    pub fn mode_bits(&self) -> usize {
        bits_for(self.core.codec.modes().len())
    }

    /// Each mode's rule, with the condition that the frame is in that mode.
    pub fn modes<'g>(&self, run: &Run<'g>) -> Result<Vec<(Bit, Rule<'g>)>>
    where
        'a: 'g,
    {
        let id = match self.mode_bits() {
            0 => Word::new(),
            bits => field(&run.at(self.pipeline.control.entry.mode, 0)?, self.number * bits, bits),
        };
        Ok(rule::modes(run.g, &self.core.codec, &id))
    }

    /// Which of `candidates` the bits of a state's signal stand for, before a position.
    pub fn states(
        &self,
        g: &Graph,
        bits: &[Bit],
        (mode, position): (usize, usize),
        candidates: BTreeSet<State>,
    ) -> States {
        let codec = &self.core.codec;
        let earlier = codec.modes()[..mode].iter().map(|code| code.trellis().states(position));
        let first: usize = earlier.sum();
        let number = |state| match codec.spec().has_bridge() {
            true => self.outline.states.get(&(mode, state)).copied(),
            false => Some(first + state),
        };
        let is_state = |state| (state, number(state).map_or(Bit::ZERO, |known| g.is(bits, known)));
        candidates.into_iter().map(is_state).collect()
    }

    /// Whether the frame goes out with the mode that it came in with.
    pub fn keeps_mode(&self, run: &Run) -> Result<Bit> {
        if self.mode_bits() == 0 {
            return Ok(Bit::ONE);
        }
        let modes = self.modes(run)?.into_iter().enumerate();
        let mode = run.g.select(modes.map(|(mode, (chosen, _))| (chosen, number(mode))));
        run.has(&self.port(names::MODE_OUT, self.depth()), &mode)
    }
}
