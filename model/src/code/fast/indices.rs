//! Codewords to indices.
//!
//! Each segment adds up its own thresholds from the first symbol on. The sums are then joined from the
//! last segment, whose bits are the lowest.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;

use super::{
    plan::{self, Segment, Span, Weights, Window},
    planes::{FIELD_BITS, Planes, mask, pieces},
};
use crate::{Code, Flags};

/// The low bit of a cursor, set once a symbol was forbidden. The bits above are a node.
const BROKEN: u32 = 1;

pub(super) struct Indices<W> {
    start: u32,
    reads_through: bool,
    segments: Vec<Segment<Step<W>>>,
}

struct Step<W> {
    /// By node and columns. Rounded weights soon repeat, and so do the tables.
    readings: Arc<[Reading<W>]>,
    low_column_bit: usize,
    column_bits: usize,
    /// How far the exponent falls over the step.
    shift: usize,
}

#[derive(Clone, Copy)]
struct Reading<W> {
    value: W,
    cursor: u32,
}

impl<W: Window> Indices<W> {
    pub fn new(code: &Code) -> Option<Self> {
        let (trellis, mut tables) = (code.trellis(), HashMap::default());
        let step = |span: &Span| {
            let Range { start, end } = span.positions;
            let table = tables.entry(span.weights(trellis));
            Step {
                readings: Arc::clone(
                    table.or_insert_with_key(|weights| readings(code, start, weights)),
                ),
                low_column_bit: span.columns.start,
                column_bits: span.columns.len(),
                shift: trellis.exponent(start) - trellis.exponent(end),
            }
        };
        let rows = (0..code.length()).map(|position| trellis.nodes(position)).max()?;
        Some(Self {
            segments: plan::segments::<W, _>(code, rows, step)?,
            start: (trellis.first_node() as u32) << 1,
            reads_through: code.reads_through_damage(),
        })
    }

    /// Returns each frame's flags, without that of its bridge.
    pub fn read(&self, frames: &Planes, messages: &mut Planes) -> Vec<Flags> {
        let count = frames.count();
        let (mut cursors, mut columns) = (vec![self.start; count], Vec::new());
        let mut sums = vec![W::zero(); self.segments.len() * count];
        for (segment, sums) in self.segments.iter().zip(sums.chunks_mut(count.max(1))) {
            columns.clear();
            columns.extend(frames.field(segment.columns.clone()));
            segment.steps.iter().for_each(|step| step.take(&columns, &mut cursors, sums));
        }

        let mut totals = vec![W::zero(); count];
        for (segment, sums) in self.segments.iter().zip(sums.chunks(count.max(1))).rev() {
            for ((total, &sum), cursor) in totals.iter_mut().zip(sums).zip(&cursors) {
                let kept = self.reads_through || cursor & BROKEN == 0;
                *total = if kept { *total + sum } else { W::zero() };
            }
            for bits in pieces(segment.index_bits.clone(), FIELD_BITS) {
                messages.put(bits.start, totals.iter().map(|total| total.as_() & mask(bits.len())));
                totals.iter_mut().for_each(|total| *total = *total >> bits.len());
            }
        }
        let flags = |(excess, cursor): (&W, &u32)| Flags {
            forbidden_pattern: cursor & BROKEN != 0,
            index_out_of_range: cursor & BROKEN == 0 && !excess.is_zero(),
            unknown_bridge: false,
        };
        totals.iter().zip(&cursors).map(flags).collect()
    }
}

impl<W: Window> Step<W> {
    fn take(&self, columns: &[u64], cursors: &mut [u32], sums: &mut [W]) {
        let Self { low_column_bit, column_bits, shift, .. } = *self;
        let readings = &self.readings[..];
        for ((columns, cursor), sum) in columns.iter().zip(cursors).zip(sums) {
            let own = columns >> low_column_bit & mask(column_bits);
            let reading = readings[(*cursor as usize >> 1) << column_bits | own as usize];
            *sum = (*sum << shift) + reading.value;
            *cursor = reading.cursor | *cursor & BROKEN;
        }
    }
}

fn readings<W: Window>(code: &Code, start: usize, weights: &Weights) -> Arc<[Reading<W>]> {
    let (trellis, after) = (code.trellis(), &weights.by_place[1..]);
    let empty = |node| Reading { value: W::zero(), cursor: (node as u32) << 1 };
    let mut readings: Vec<Reading<W>> =
        (0..trellis.nodes(start + after.len())).map(empty).collect();
    // Each round puts one more column, the earliest and so the lowest, before the words so far.
    for (position, weights) in (start..start + after.len()).zip(after).rev() {
        let (later, words) = (std::mem::take(&mut readings), 1 << code.column_bits());
        let rests = later.len() / trellis.nodes(position + 1);
        for node in 0..trellis.nodes(position) {
            let state = trellis.state_of(node);
            let first = |column: u8| {
                let symbol = column >> code.uncoded_tracks();
                let lower = trellis.choices(position, state).take_while(|&(low, _)| low < symbol);
                let value = W::narrowed(lower.map(|(_, to)| weights[to]).sum());
                let broken = u32::from(trellis.step(position, state, symbol).is_none());
                (value, broken, &later[trellis.follow(position, node, symbol) * rests..])
            };
            let firsts: Vec<_> = (0..words).map(first).collect();
            for rest in 0..rests {
                readings.extend(firsts.iter().map(|&(value, broken, later)| Reading {
                    value: value + later[rest].value,
                    cursor: broken | later[rest].cursor,
                }));
            }
        }
    }
    readings.into()
}
