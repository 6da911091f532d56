//! Decides the encoder's widths and timing, and how positions share stages.

use std::ops::Range;

use locogen_model::{BigUint, Code};

use crate::{machine::Machine, verilog};

/// The longest carry chain that keeps up with the rest of a stage.
const LONGEST_CHUNK: usize = 36;
/// A folded core is built for area, and its ROMs limit its clock anyway.
const LONGEST_FOLDED_CHUNK: usize = 64;
/// Each further chunk costs a register for the whole residual.
const MOST_CHUNKS: usize = 3;
/// An adder this short leaves time to look its constant up in the same clock.
const LONGEST_UNREGISTERED_ADDEND: usize = 12;
/// With more states than this, the limits are looked up a clock ahead of the comparison.
const MOST_STATES_WITHOUT_PREFETCH: usize = 8;
/// The cost of a stage's narrow logic, in the register bits that foldings are compared by.
const STAGE_OVERHEAD: usize = 200;

pub(crate) struct Plan {
    /// Clocks from one frame to the next.
    pub period: usize,
    /// The most positions that one stage serves.
    pub steps: usize,
    pub stages: Vec<StagePlan>,
}

/// A stage that serves several positions is a ring: each frame goes round once for each.
pub(crate) struct StagePlan {
    pub positions: Range<usize>,
    /// The widths of the residual as it comes in and goes out, with its sign.
    pub input_bits: usize,
    pub output_bits: usize,
    /// The width of the adder, which in a ring serves the widest step.
    pub sum_bits: usize,
    pub chunk_bits: usize,
    /// The most choices of any state.
    pub ranks: usize,
    /// The limits are looked up a clock before the comparisons.
    pub prefetch: bool,
    /// With many states, counting the comparisons and selecting a code take a clock each.
    pub registered_guess: bool,
    pub registered_addend: bool,
    /// Clocks for one position.
    pub cycles: usize,
}

impl Plan {
    /// The cheapest plan with a period of at most `cycles_per_frame`.
    pub fn new(machine: &Machine, cycles_per_frame: usize) -> Self {
        let widths: Vec<usize> =
            (0..=machine.length()).map(|position| residual_bits(machine, position)).collect();
        let foldings = (1..=cycles_per_frame.min(machine.length())).flat_map(|steps| {
            // A slightly longer period may spare the rings their padding.
            let longest = if steps == 1 { 1 } else { cycles_per_frame.min(steps + 2) };
            (steps..=longest).map(move |period| (steps, period))
        });
        let plans = foldings.map(|(steps, period)| {
            let stages = spans(machine.length(), steps)
                .map(|span| StagePlan::new(machine, &widths, span, period));
            Self { period, steps, stages: stages.collect() }
        });
        // Once folding is asked for, the unfolded plan is no candidate: it needs the most adders.
        let unfolded = usize::from(cycles_per_frame > 1 && machine.length() > 1);
        plans.skip(unfolded).min_by_key(|plan| plan.cost(machine)).expect("there is a candidate")
    }

    fn cost(&self, machine: &Machine) -> usize {
        let (mut cost, mut later) = (0, 0usize);
        for stage in self.stages.iter().rev() {
            let symbol_bits = stage.positions.len() * machine.column_bits();
            cost += STAGE_OVERHEAD + (stage.cycles + 4) * stage.sum_bits;
            cost += symbol_bits * (stage.cycles + later.div_ceil(self.period));
            later += stage.latency();
        }
        cost
    }
}

/// Cuts a codeword's positions into runs of `steps`. The last may be shorter.
pub(crate) fn spans(length: usize, steps: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(steps).map(move |first| first..length.min(first + steps))
}

impl StagePlan {
    fn new(machine: &Machine, widths: &[usize], positions: Range<usize>, period: usize) -> Self {
        let is_ring = positions.len() > 1;
        let (input_bits, output_bits) = (widths[positions.start], widths[positions.end]);
        let sum_bits = widths[positions.start + 1];
        let longest = if period > 1 { LONGEST_FOLDED_CHUNK } else { LONGEST_CHUNK };
        let chunk_bits = verilog::chunk_bits(sum_bits, longest, MOST_CHUNKS);
        let states = machine.states_within(&positions);
        let ranks = states.iter().map(|&state| machine.ways_on(state)).fold(2, usize::max);
        let has_many_states = machine.modes() > 1 || states.len() > MOST_STATES_WITHOUT_PREFETCH;
        let prefetch = is_ring || has_many_states;
        let registered_guess = has_many_states && period == 1;
        let registered_addend = prefetch || sum_bits > LONGEST_UNREGISTERED_ADDEND;
        let needed = usize::from(prefetch)
            + 2
            + usize::from(registered_guess)
            + usize::from(registered_addend)
            + sum_bits.div_ceil(chunk_bits);
        // A frame that comes round again must not meet a new one at the ring's entry.
        let never_collides =
            |cycles: &usize| (1..positions.len()).all(|lap| !(lap * cycles).is_multiple_of(period));
        let cycles =
            (needed..).find(never_collides).expect("some length is coprime with the period");
        Self {
            positions,
            input_bits,
            output_bits,
            sum_bits,
            chunk_bits,
            ranks,
            prefetch,
            registered_guess,
            registered_addend,
            cycles,
        }
    }

    pub fn is_ring(&self) -> bool {
        self.positions.len() > 1
    }

    /// Clocks from the residual to the guess.
    pub fn guess_time(&self) -> usize {
        1 + usize::from(self.prefetch) + usize::from(self.registered_guess)
    }

    /// Clocks from the residual coming in to its going out.
    pub fn latency(&self) -> usize {
        self.positions.len() * self.cycles
    }
}

/// The width of the residual before `position`, with its sign. It never grows along a codeword.
fn residual_bits(machine: &Machine, position: usize) -> usize {
    let to_come = machine.length() - position;
    let largest =
        machine.states_before(position).iter().map(|&state| machine.count(state, to_come)).max();
    let bits = largest.map_or(0, BigUint::bits) as usize;
    1 + bits.min(machine.codec.widest(Code::index_bits))
}

/// The bits of the residual that a guess looks at, for one position and mode.
pub(crate) struct Estimate {
    pub low: usize,
    pub bits: usize,
}

impl Estimate {
    /// Ignoring `low` bits lets a guess be one too high, by less than 2^`low`. That must stay
    /// within the words that the last symbol starts at the next position, so that a negative
    /// residual there means just that symbol.
    pub fn new(machine: &Machine, position: usize, mode: usize) -> Self {
        let remaining = machine.remaining(position);
        let states = || {
            machine.states_before(position).iter().filter(|&&state| machine.mode_of(state) == mode)
        };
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
        let low = (narrowest.unwrap_or(1) as usize).min(high) - 1;
        Self { low, bits: high - low }
    }
}
