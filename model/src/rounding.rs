//! Bounded precision: counts rounded down to a few significant bits, one length after another.

use num_bigint::BigUint;

use crate::{Automaton, State};

/// The weights at one length. Without a precision they are the exact counts.
pub(crate) struct Weights<'a> {
    automaton: &'a Automaton,
    precision: Option<usize>,
    /// The states that some symbol leads to. They alone set the exponent.
    successors: Vec<State>,
    /// Each state's weight, without its low `exponent` bits.
    mantissas: Vec<BigUint>,
    pub exponent: usize,
    /// The start state's sum, not rounded.
    pub total: BigUint,
}

impl<'a> Weights<'a> {
    /// The weights at length 0.
    pub fn new(automaton: &'a Automaton, precision: Option<usize>) -> Self {
        let successors = automaton.successors(&(0..automaton.states()).collect());
        Self {
            automaton,
            precision,
            successors: successors.into_iter().collect(),
            mantissas: vec![1u8.into(); automaton.states()],
            exponent: 0,
            total: 1u8.into(),
        }
    }

    /// Goes on to the next length.
    pub fn lengthen(&mut self) {
        let sum = |state| self.automaton.choices(state).map(|(_, to)| &self.mantissas[to]).sum();
        let mut sums: Vec<BigUint> = (0..self.automaton.states()).map(sum).collect();
        self.total = &sums[self.automaton.start()] << self.exponent;
        if let Some(precision) = self.precision {
            let widest = self.successors.iter().map(|&state| sums[state].bits() as usize).max();
            let dropped = widest.unwrap_or(0).saturating_sub(precision);
            sums.iter_mut().for_each(|sum| *sum >>= dropped);
            self.exponent += dropped;
        }
        self.mantissas = sums;
    }

    pub fn of(&self, state: State) -> BigUint {
        &self.mantissas[state] << self.exponent
    }
}

/// The totals at lengths 0 to `length`, with only one length's weights in memory at a time.
pub(crate) fn totals(
    automaton: &Automaton,
    precision: Option<usize>,
    length: usize,
) -> Vec<BigUint> {
    let mut weights = Weights::new(automaton, precision);
    let mut totals = vec![weights.total.clone()];
    for _ in 0..length {
        weights.lengthen();
        totals.push(weights.total.clone());
    }
    totals
}

/// The bits of an index that is always below `total`.
pub(crate) fn index_bits(total: &BigUint) -> usize {
    (total.bits() as usize).saturating_sub(1)
}

/// The least precision from `lowest` up that leaves each automaton its number of index bits.
/// None may ask for more than its exact counts give.
pub(crate) fn least_precision(
    needs: &[(&Automaton, usize)],
    length: usize,
    lowest: usize,
) -> usize {
    let suffices = |&precision: &usize| {
        needs.iter().all(|&(automaton, bits)| {
            index_bits(&totals(automaton, Some(precision), length)[length]) >= bits
        })
    };
    (lowest..).find(suffices).expect("a large precision is exact")
}
