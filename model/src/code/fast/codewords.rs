//! Indices to codewords.
//!
//! A residual stands at the top of its window, below one spare bit. It moves up after each step,
//! and each segment fills in the next bits of the index below it.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;

use super::{
    plan::{self, Segment, Span, Weights, Window},
    planes::{FIELD_BITS, Planes, pieces},
};
use crate::{Code, State, bits_for};

/// Each state has up to 17 branches, and those of a table are numbered in 16 bits.
const MAX_STATES: usize = (1 << 16) / 17;

pub(super) struct Codewords<W> {
    start: u16,
    segments: Vec<Segment<Step<W>>>,
}

struct Step<W> {
    /// Rounded weights soon repeat, and so do the tables.
    table: Arc<Table<W>>,
    low_column_bit: usize,
    /// The most bits of a residual before the step, and how many fewer it has after.
    residual_bits: usize,
    shift: usize,
}

struct Table<W> {
    /// Each state's branches in order, and after them one whose threshold no residual reaches.
    branches: Vec<Branch<W>>,
    /// By state and the residual's top bits, the first branch that the residual can lie in.
    guesses: Vec<u16>,
    guess_bits: usize,
}

/// One way to write a step's symbols.
#[derive(Clone, Copy)]
struct Branch<W> {
    threshold: W,
    columns: u16,
    next: u16,
}

/// The residuals from `from` to below `to` start with `columns`, which lead to `state`.
struct Interval {
    from: u128,
    to: u128,
    columns: u16,
    state: State,
}

impl<W: Window> Codewords<W> {
    pub fn new(code: &Code) -> Option<Self> {
        let trellis = code.trellis();
        let (mut tables, mut bits) = (HashMap::default(), code.index_bits());
        let step = |span: &Span| {
            let Range { start, end } = span.positions;
            let table = tables
                .entry((span.weights(trellis), bits - trellis.exponent(end)))
                .or_insert_with_key(|(weights, bits)| {
                    Arc::new(Table::new(code, start, weights, *bits))
                });
            let residual_bits = bits;
            let weights = (0..trellis.states(end)).map(|state| trellis.weight(end, state).bits());
            bits = bits.min(weights.fold(0, u64::max) as usize);
            let (low_column_bit, shift) = (span.columns.start, residual_bits - bits);
            Step { table: table.clone(), low_column_bit, residual_bits, shift }
        };
        let rows = Some(trellis.most_states()).filter(|&states| states <= MAX_STATES)?;
        let segments = plan::segments::<W, _>(code, rows, step)?;
        Some(Self { start: trellis.start() as u16, segments })
    }

    pub fn write(&self, messages: &Planes, frames: &mut Planes) {
        let count = messages.count();
        let (mut residuals, mut states) = (vec![W::zero(); count], vec![self.start; count]);
        let mut columns = vec![0; count];
        for segment in &self.segments {
            for bits in pieces(segment.index_bits.clone(), FIELD_BITS) {
                let place = W::BITS - 1 + bits.start - segment.steps[0].residual_bits;
                for (residual, field) in residuals.iter_mut().zip(messages.field(bits)) {
                    *residual = *residual | <W as From<u64>>::from(field) << place;
                }
            }
            columns.fill(0);
            segment
                .steps
                .iter()
                .for_each(|step| step.take(&mut residuals, &mut states, &mut columns));
            frames.put(segment.columns.start, columns.iter().copied());
        }
    }
}

impl<W: Window> Step<W> {
    fn take(&self, residuals: &mut [W], states: &mut [u16], columns: &mut [u64]) {
        let Table { branches, guesses, guess_bits } = &*self.table;
        let (branches, guesses, guess_bits) = (&branches[..], &guesses[..], *guess_bits);
        let (shift, low_column_bit) = (self.shift, self.low_column_bit);
        for ((residual, state), columns) in residuals.iter_mut().zip(states).zip(columns) {
            let top = (*residual >> (W::BITS - 64)).as_() >> (63 - guess_bits);
            let mut at = usize::from(guesses[usize::from(*state) << guess_bits | top as usize]);
            // The first correction is too frequent for the processor to predict as a branch.
            at += usize::from(*residual >= branches[at + 1].threshold);
            while *residual >= branches[at + 1].threshold {
                at += 1;
            }
            let branch = branches[at];
            *residual = (*residual - branch.threshold) << shift;
            *columns |= u64::from(branch.columns) << low_column_bit;
            *state = branch.next;
        }
    }
}

impl<W: Window> Table<W> {
    /// For residuals of at most `bits` bits, in the weights' units.
    fn new(code: &Code, position: usize, weights: &Weights, bits: usize) -> Self {
        let row = |state| intervals(code, position, weights, state, 1 << bits);
        let rows: Vec<_> = (0..code.trellis().states(position)).map(row).collect();
        // With a few guesses for each branch, one correction nearly always suffices.
        let guess_bits = bits_for(rows.iter().map(Vec::len).max().unwrap_or(0)) + 2;
        let (mut branches, mut guesses) =
            (Vec::new(), Vec::with_capacity(rows.len() << guess_bits));
        for row in rows {
            let mut at = branches.len();
            branches.extend(row.iter().map(|interval| Branch {
                threshold: W::narrowed(interval.from) << (W::BITS - 1 - bits),
                columns: interval.columns,
                next: interval.state as u16,
            }));
            branches.push(Branch { threshold: W::max_value(), columns: 0, next: 0 });
            for top in 0..1 << guess_bits {
                let least = W::narrowed(top) << (W::BITS - 1 - guess_bits);
                while branches.get(at + 1).is_some_and(|next| next.threshold <= least) {
                    at += 1;
                }
                guesses.push(at as u16);
            }
        }
        branches.shrink_to_fit();
        Self { branches, guesses, guess_bits }
    }
}

/// The words of a step that some residual below `limit` leads to, in order.
fn intervals(
    code: &Code,
    position: usize,
    weights: &Weights,
    state: State,
    limit: u128,
) -> Vec<Interval> {
    let (whole, parts) = weights.by_place.split_first().expect("a step has a symbol");
    let mut words = vec![Interval { from: 0, to: limit.min(whole[state]), columns: 0, state }];
    for (place, weights) in parts.iter().enumerate() {
        let low_bit = place * code.column_bits() + code.uncoded_tracks();
        for word in std::mem::take(&mut words) {
            let mut from = word.from;
            for (symbol, state) in code.trellis().choices(position + place, word.state) {
                let to = word.to.min(from + weights[state]);
                let columns = word.columns | u16::from(symbol) << low_bit;
                words.extend((from < to).then_some(Interval { from, to, columns, state }));
                from = to;
            }
        }
    }
    words
}
