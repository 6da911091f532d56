//! Tables that turn a few symbols at a time into a part of the index, and back.

use num_traits::{AsPrimitive, PrimInt, ToPrimitive};

use super::{BATCH, pack};
use crate::{Code, Numbering, State, Symbol};

pub(super) const NO_INDEX: u128 = u128::MAX;
/// The row of a word that has broken the constraint.
const DEAD: u16 = u16::MAX;
/// A step takes as many symbols as keep its tables near this size.
const MAX_ENTRIES: usize = 4096;
const MAX_STEP_BITS: usize = 9;

/// A machine word that holds an index.
pub(super) trait Index: PrimInt + AsPrimitive<usize> + Into<u128> {}
impl Index for u64 {}
impl Index for u128 {}

/// A code's steps, in the narrowest word that holds N(m).
#[derive(Debug, Clone)]
pub(super) enum Steps {
    Narrow(Vec<Step<u64>>),
    Wide(Vec<Step<u128>>),
}

/// One way to write a step's symbols.
#[derive(Debug, Clone, Copy)]
struct Branch<I> {
    /// What it adds to the index.
    threshold: I,
    columns: u16,
    next_row: u16,
}

impl<I: Index> Branch<I> {
    fn dead(threshold: I) -> Self {
        Self { threshold, columns: 0, next_row: DEAD }
    }
}

/// A row stands for a state that the symbols before the step can lead to.
#[derive(Debug, Clone)]
pub(super) struct Step<I> {
    /// Where the step's columns lie in the frame.
    low_bit: usize,
    bits: usize,
    /// Each row's branches in order, and after them one whose threshold no residual reaches.
    in_order: Vec<Branch<I>>,
    /// By row and the residual's top bits, the first branch that the residual can lie in.
    guesses: Vec<u16>,
    guess_bits: usize,
    guess_shift: usize,
    /// By row and columns.
    by_columns: Vec<Branch<I>>,
}

impl Steps {
    pub fn new(code: &Code) -> Self {
        if code.index_bits() < 63 {
            Self::Narrow(steps_of(code))
        } else {
            Self::Wide(steps_of(code))
        }
    }

    /// The codewords of up to `BATCH` messages, each in its place in a frame.
    pub fn codewords(&self, messages: &[u128], index_mask: u128) -> [u128; BATCH] {
        match self {
            Self::Narrow(steps) => {
                codewords(steps, messages.iter().map(|m| (m & index_mask) as u64))
            }
            Self::Wide(steps) => codewords(steps, messages.iter().map(|m| m & index_mask)),
        }
    }

    /// The indices of up to `BATCH` frames, with `NO_INDEX` where the constraint is broken.
    pub fn indices(&self, frames: &[u128]) -> [u128; BATCH] {
        match self {
            Self::Narrow(steps) => indices(steps, frames),
            Self::Wide(steps) => indices(steps, frames),
        }
    }
}

fn codewords<I: Index>(steps: &[Step<I>], indices: impl Iterator<Item = I>) -> [u128; BATCH] {
    let (mut residuals, mut rows, mut frames) = (Vec::from_iter(indices), [0; BATCH], [0; BATCH]);
    steps.iter().for_each(|step| step.encode(&mut residuals, &mut rows, &mut frames));
    frames
}

fn indices<I: Index>(steps: &[Step<I>], frames: &[u128]) -> [u128; BATCH] {
    let (mut indices, mut rows) = ([I::zero(); BATCH], [0; BATCH]);
    steps.iter().for_each(|step| step.decode(frames, &mut indices, &mut rows));
    std::array::from_fn(|place| if rows[place] == DEAD { NO_INDEX } else { indices[place].into() })
}

fn steps_of<I: Index>(code: &Code) -> Vec<Step<I>> {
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

impl<I: Index> Step<I> {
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
            let (first, mut threshold) = (step.in_order.len(), 0u128);
            let mut by_symbols = vec![Branch::dead(I::zero()); 1 << bits];
            for (word, to) in continuations(code, state, symbols) {
                let columns = pack(code, &word) as u16;
                let next_row = next_states.number(to) as u16;
                let branch =
                    Branch { threshold: I::from(threshold).expect("it fits"), columns, next_row };
                step.in_order.push(branch);
                by_symbols[usize::from(columns)] = branch;
                threshold += count(to, remaining - symbols);
            }
            step.by_columns.extend((0..1 << bits).map(|columns| by_symbols[columns & symbol_bits]));
            for top in 0..1u128 << guess_bits {
                let row = &step.in_order[first..];
                let passed = row.partition_point(|b| b.threshold.into() <= top << step.guess_shift);
                step.guesses.push((first + passed - 1) as u16);
            }
            step.in_order.push(Branch::dead(I::max_value()));
        }
        (step, next_states.into_items())
    }

    fn encode(&self, residuals: &mut [I], rows: &mut [u16], frames: &mut [u128]) {
        let (branches, guesses) = (&self.in_order[..], &self.guesses[..]);
        // A product is quicker than a wide shift by a variable, if the compiler cannot tell.
        let place_value = std::hint::black_box(1u128 << self.low_bit);
        for ((residual, row), frame) in residuals.iter_mut().zip(rows).zip(frames) {
            let top: usize = (*residual >> self.guess_shift).as_();
            let mut at = usize::from(guesses[usize::from(*row) << self.guess_bits | top]);
            // The first correction is too frequent for the processor to predict as a branch.
            at += usize::from(*residual >= branches[at + 1].threshold);
            while *residual >= branches[at + 1].threshold {
                at += 1;
            }
            *residual = *residual - branches[at].threshold;
            *frame |= u128::from(branches[at].columns) * place_value;
            *row = branches[at].next_row;
        }
    }

    fn decode(&self, frames: &[u128], indices: &mut [I], rows: &mut [u16]) {
        let dead = Branch::dead(I::zero());
        for ((frame, index), row) in frames.iter().zip(indices).zip(rows) {
            let columns = (frame >> self.low_bit) as usize & ((1 << self.bits) - 1);
            // The dead row lies past the table's end.
            let branch = self.by_columns.get(usize::from(*row) << self.bits | columns);
            let branch = branch.unwrap_or(&dead);
            *index = *index + branch.threshold;
            *row = branch.next_row;
        }
    }
}
