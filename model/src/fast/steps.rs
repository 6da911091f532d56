//! Tables that turn a few symbols at a time into a part of the index, and back.

use num_traits::ToPrimitive;

use super::pack;
use crate::{Code, Numbering, State, Symbol};

/// The row of a word that has broken the constraint.
pub(super) const DEAD: u16 = u16::MAX;
/// A step takes as many symbols as keep its tables near this size.
const MAX_ENTRIES: usize = 4096;
const MAX_STEP_BITS: usize = 9;

/// One way to write a step's symbols.
#[derive(Debug, Clone, Copy)]
struct Branch {
    /// What it adds to the index.
    threshold: u128,
    columns: u16,
    next_row: u16,
}

const FORBIDDEN: Branch = Branch { threshold: 0, columns: 0, next_row: DEAD };
const END_OF_ROW: Branch = Branch { threshold: u128::MAX, ..FORBIDDEN };

/// A row stands for a state that the symbols before the step can lead to.
#[derive(Debug, Clone)]
pub(super) struct Step {
    /// Where the step's columns lie in the frame.
    low_bit: usize,
    bits: usize,
    /// Each row's branches in order, and after them `END_OF_ROW`.
    in_order: Vec<Branch>,
    /// By row and the residual's top bits, the first branch that the residual can lie in.
    guesses: Vec<u16>,
    guess_bits: usize,
    guess_shift: usize,
    /// By row and columns.
    by_columns: Vec<Branch>,
}

pub(super) fn steps_of(code: &Code) -> Vec<Step> {
    let automaton = code.automaton();
    let bits = MAX_STEP_BITS.min((MAX_ENTRIES / automaton.states()).ilog2() as usize);
    let stride = (bits / code.column_bits()).max(1);
    let mut states = vec![automaton.start()];
    let step = |place| {
        let (step, next) = Step::new(code, &states, place, stride.min(code.length() - place));
        states = next;
        step
    };
    (0..code.length()).step_by(stride).map(step).collect()
}

/// The valid words of `length` symbols after `state`, in order, with the states they lead to.
fn continuations(code: &Code, state: State, length: usize) -> Vec<(Vec<Symbol>, State)> {
    (0..length).fold(vec![(Vec::new(), state)], |words, _| {
        let longer = words.iter().flat_map(|(word, state)| {
            let choices = code.automaton().choices(*state);
            choices.map(move |(symbol, to)| ([&word[..], &[symbol]].concat(), to))
        });
        longer.collect()
    })
}

impl Step {
    /// Also returns the states of the next step's rows.
    fn new(code: &Code, states: &[State], place: usize, symbols: usize) -> (Self, Vec<State>) {
        let count = |state, length| code.counts().count(state, length).to_u128().expect("it fits");
        let remaining = code.length() - place;
        let largest = states.iter().map(|&state| count(state, remaining)).max().unwrap_or(1);
        let bits = symbols * code.column_bits();
        // About two guesses for each branch, so that one correction nearly always suffices.
        let guess_bits = bits + 2;
        let mut step = Self {
            low_bit: (code.bridge().symbols() + place) * code.column_bits(),
            bits,
            in_order: Vec::new(),
            guesses: Vec::new(),
            guess_bits,
            guess_shift: (largest.ilog2() as usize + 1).saturating_sub(guess_bits),
            by_columns: Vec::new(),
        };
        let symbol_bits = pack(code, &vec![(1 << code.symbol_bits()) - 1; symbols]) as usize;
        let mut next_states = Numbering::default();
        for &state in states {
            let (first, mut threshold) = (step.in_order.len(), 0);
            let mut by_symbols = vec![FORBIDDEN; 1 << bits];
            for (word, to) in continuations(code, state, symbols) {
                let columns = pack(code, &word) as u16;
                let branch = Branch { threshold, columns, next_row: next_states.number(to) as u16 };
                step.in_order.push(branch);
                by_symbols[usize::from(columns)] = branch;
                threshold += count(to, remaining - symbols);
            }
            step.by_columns.extend((0..1 << bits).map(|columns| by_symbols[columns & symbol_bits]));
            for top in 0..1u128 << guess_bits {
                let row = &step.in_order[first..];
                let passed = row.partition_point(|b| b.threshold <= top << step.guess_shift);
                step.guesses.push((first + passed - 1) as u16);
            }
            step.in_order.push(END_OF_ROW);
        }
        (step, next_states.into_items())
    }

    pub fn encode(&self, residuals: &mut [u128], rows: &mut [u16], frames: &mut [u128]) {
        for ((residual, row), frame) in residuals.iter_mut().zip(rows).zip(frames) {
            let top = (*residual >> self.guess_shift) as usize;
            let mut at = usize::from(self.guesses[usize::from(*row) << self.guess_bits | top]);
            // The first correction is too frequent for the processor to predict as a branch.
            at += usize::from(*residual >= self.in_order[at + 1].threshold);
            while *residual >= self.in_order[at + 1].threshold {
                at += 1;
            }
            let branch = &self.in_order[at];
            *residual -= branch.threshold;
            *frame |= u128::from(branch.columns) << self.low_bit;
            *row = branch.next_row;
        }
    }

    pub fn decode(&self, frames: &[u128], indices: &mut [u128], rows: &mut [u16]) {
        for ((frame, index), row) in frames.iter().zip(indices).zip(rows) {
            let columns = (frame >> self.low_bit) as usize & ((1 << self.bits) - 1);
            // The dead row lies past the table's end.
            let branch = self.by_columns.get(usize::from(*row) << self.bits | columns);
            let branch = branch.unwrap_or(&FORBIDDEN);
            *index += branch.threshold;
            *row = branch.next_row;
        }
    }
}
