//! Moves an uncoded track's bits between the end of a message and the lowest bit of each column.

use std::ops::Range;

use super::planes::{FIELD_BITS, Planes, pieces};
use crate::Code;

/// Enough halvings for the columns of a field.
const ROUNDS: usize = 5;

pub(super) struct UncodedTrack {
    /// For each field of columns, its bits in a message and in a frame.
    fields: Vec<[Range<usize>; 2]>,
    /// Mask k keeps groups of 2^k bits, each at the first of its columns.
    masks: [u64; ROUNDS + 1],
    coded_tracks: usize,
}

impl UncodedTrack {
    pub fn new(code: &Code) -> Self {
        let (width, first) = (code.column_bits(), code.layout().uncoded.start);
        let field = |Range { start, end }| [first + start..first + end, start * width..end * width];
        let mask = |round: usize| {
            let kept = (0..u64::BITS as usize).filter(|bit| bit % (width << round) < 1 << round);
            kept.map(|bit| 1 << bit).sum()
        };
        Self {
            fields: pieces(0..code.uncoded_bits(), FIELD_BITS / width).map(field).collect(),
            masks: std::array::from_fn(mask),
            coded_tracks: width - 1,
        }
    }

    pub fn write(&self, messages: &Planes, frames: &mut Planes) {
        let Self { masks, coded_tracks, .. } = *self;
        let part =
            |bits: u64, round: usize| (bits | bits << (coded_tracks << round)) & masks[round];
        for [in_message, in_frame] in &self.fields {
            let bits = messages.field(in_message.clone());
            frames.put(in_frame.start, bits.map(|bits| (0..ROUNDS).rfold(bits, part)));
        }
    }

    pub fn read(&self, frames: &Planes, messages: &mut Planes) {
        let Self { masks, coded_tracks, .. } = *self;
        let close =
            |bits: u64, round: usize| (bits | bits >> (coded_tracks << round)) & masks[round + 1];
        for [in_message, in_frame] in &self.fields {
            let columns = frames.field(in_frame.clone());
            messages.put(
                in_message.start,
                columns.map(|bits| (0..ROUNDS).fold(bits & masks[0], close)),
            );
        }
    }
}
