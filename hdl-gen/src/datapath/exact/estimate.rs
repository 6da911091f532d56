//! The bits of the residual that a guess looks at.

use std::ops::Range;

use crate::machine::Machine;

pub(super) struct Estimates {
    /// The lowest bit, by step and mode.
    pub lows: Vec<Vec<usize>>,
    /// Enough for every step and mode.
    pub bits: usize,
}

impl Estimates {
    pub fn new(machine: &Machine, positions: &Range<usize>) -> Self {
        let by_mode =
            |position| (0..machine.modes()).map(|mode| span(machine, position, mode)).collect();
        let spans: Vec<Vec<Range<usize>>> = positions.clone().map(by_mode).collect();
        Self {
            lows: spans.iter().map(|step| step.iter().map(|span| span.start).collect()).collect(),
            bits: spans.iter().flatten().map(Range::len).fold(1, usize::max),
        }
    }

    /// One past the highest bit of any estimate.
    pub fn top(&self) -> usize {
        self.lows.iter().flatten().max().unwrap_or(&0) + self.bits
    }
}

/// Ignoring the `low` bits lets a guess be one too high, by less than 2^`low`. That must stay within
/// the words that the last symbol starts at the next position, so that a negative residual there
/// means just that symbol.
fn span(machine: &Machine, position: usize, mode: usize) -> Range<usize> {
    let remaining = machine.remaining(position);
    let states =
        || machine.states_before(position).iter().filter(|&&state| machine.mode_of(state) == mode);
    let last_range = |state: usize| {
        let last = *machine.choices(state).last().expect("no state is a dead end");
        remaining.checked_sub(1).map_or(1, |after| machine.count(last.next, after).bits())
    };
    let narrowest = states()
        .flat_map(|&state| machine.choices(state))
        .map(|choice| last_range(choice.next))
        .min();
    let widest = states().map(|&state| machine.count(state, remaining + 1).bits()).max();
    let high = (widest.unwrap_or(1) as usize).min(machine.codec.modes()[mode].index_bits());
    (narrowest.unwrap_or(1) as usize).min(high) - 1..high
}
