//! Where each position's thresholds lie in the index. Exact counts reach down to bit 0. Rounded
//! weights are multiples of a power of two, so a stage sees only a window of the residual.

use locogen_model::{BigUint, Code};

use crate::{
    datapath::common::waiting::Scatter,
    machine::Modes,
    verilog::{Net, Signal},
};

#[derive(Clone, Copy)]
pub(crate) struct Scale<'a> {
    pub modes: &'a Modes<'a>,
}

impl Scale<'_> {
    /// The lowest bit that a threshold at `position` can have set.
    pub fn low(self, mode: usize, position: usize) -> usize {
        self.modes.codec.modes()[mode].trellis().exponent(position + 1)
    }

    /// How many bits of the index join the residual after `position`.
    pub fn shift(self, mode: usize, position: usize) -> usize {
        let is_last = position + 1 == self.modes.length();
        self.low(mode, position) - if is_last { 0 } else { self.low(mode, position + 1) }
    }

    /// The largest of those at any position, in any mode.
    pub fn largest_shift(self) -> usize {
        let all = |mode| (0..self.modes.length()).map(move |position| self.shift(mode, position));
        (0..self.modes.modes()).flat_map(all).max().unwrap_or(0)
    }

    /// The bits of a window that are left once the threshold is subtracted.
    pub fn rest_bits_in(self, mode: usize, position: usize) -> usize {
        let (code, next) = (&self.modes.codec.modes()[mode], position + 1);
        // With a bridge every position lists all states, also those that only the first ones have.
        let states = match code.joint().bridge() {
            Some(_) if next >= self.modes.codec.tail_columns() => {
                code.automaton().recurring_states()
            }
            _ => code.trellis().states(next),
        };
        let largest = (0..states).map(|state| code.trellis().weight(next, state)).max();
        let largest = largest.map_or(BigUint::ZERO, |weight| weight >> self.low(mode, position));
        (largest.max(BigUint::from(1u8)) - 1u8).bits() as usize
    }

    /// The same for all modes.
    pub fn kept_bits(self, position: usize) -> usize {
        (0..self.modes.modes()).map(|mode| self.rest_bits_in(mode, position)).fold(0, usize::max)
    }

    /// The width of a signal for them. Verilog has no empty vectors.
    pub fn rest_bits(self, position: usize) -> usize {
        self.kept_bits(position).max(1)
    }

    /// The bits that the window at `position` can have.
    pub fn window_bits_in(self, mode: usize, position: usize) -> usize {
        match position.checked_sub(1) {
            None => self.modes.codec.modes()[mode].index_bits() - self.low(mode, 0),
            Some(before) => self.rest_bits_in(mode, before) + self.shift(mode, before),
        }
    }

    /// The index's bits that join the window at `position`.
    pub fn joining(self, index: &Signal, mode: usize, position: usize) -> Signal {
        let above = match position {
            0 => self.modes.codec.modes()[mode].index_bits(),
            _ => self.low(mode, position - 1),
        };
        let low = self.low(mode, position);
        index.slice(low, above - low)
    }

    /// Those of every position, in the mode in `mode`, to wait for their stages.
    pub fn scatter(self, net: &mut Net, index: &Signal, mode: &Signal) -> Scatter {
        let modes = self.modes;
        let joining = |position| {
            let bits = modes.by_mode(mode, |mode, _| self.joining(index, mode, position));
            if modes.modes() > 1 { net.wire(format!("joining_{position}"), &bits) } else { bits }
        };
        Scatter::new("bits", (0..modes.length()).map(joining).collect())
    }

    /// Whether it depends on the mode how the window at `position` is put together.
    pub fn joins_by_mode(self, position: usize) -> bool {
        let shape = |mode| match position.checked_sub(1) {
            Some(before) => (self.shift(mode, before), self.rest_bits_in(mode, before)),
            None => (self.low(mode, 0), self.window_bits_in(mode, 0)),
        };
        (1..self.modes.modes()).any(|mode| shape(mode) != shape(0))
    }

    /// The window at `position`, from what the position before has left and the bits that join it.
    /// It is as wide as the widest mode's, and at least `bits`.
    pub fn window(
        self,
        position: usize,
        [mode, rest, joining]: [&Signal; 3],
        bits: usize,
    ) -> Signal {
        let widened = |window: Signal| window.widened(window.width.max(bits));
        if position == 0 {
            return widened(joining.clone());
        }
        let in_mode = |mode, _: &Code| {
            let new = joining.slice(0, self.shift(mode, position - 1));
            widened(Signal::join([new, rest.slice(0, self.rest_bits_in(mode, position - 1))]))
        };
        self.modes.by_mode(mode, in_mode)
    }
}
