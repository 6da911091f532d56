//! A batch of equally long words, stored so that one field of all of them is quick to reach.

use std::ops::Range;

/// The bits of a slice, and the most of a field. With any offset in a byte they fit a `u64`.
pub(super) const FIELD_BITS: usize = 56;

/// Plane k holds bits 56 k and up of every word.
pub(super) struct Planes {
    bits: usize,
    /// One more than the words need, so that every field has a plane after its first.
    planes: Vec<Vec<u64>>,
    padded: Vec<u8>,
}

pub(super) fn mask(bits: usize) -> u64 {
    (1 << bits) - 1
}

/// Cuts a range into pieces of at most `size`.
pub(super) fn pieces(all: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    all.clone().step_by(size).map(move |low| low..all.end.min(low + size))
}

impl Planes {
    pub fn new(bits: usize) -> Self {
        Self { bits, planes: vec![Vec::new(); bits / FIELD_BITS + 2], padded: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.planes[0].len()
    }

    /// Makes it `count` words of zero.
    pub fn clear(&mut self, count: usize) {
        for plane in &mut self.planes {
            plane.clear();
            plane.resize(count, 0);
        }
    }

    /// Takes `count` words that lie end to end, lowest bit first. Missing bytes are zero.
    pub fn split(&mut self, bytes: &[u8], count: usize) {
        self.padded.clear();
        self.padded.extend_from_slice(bytes);
        self.padded.resize(count * self.bits / 8 + 8, 0);
        self.planes.iter_mut().for_each(|plane| plane.resize(count, 0));
        let (padded, bits) = (&self.padded[..], self.bits);
        for (plane, slice) in self.planes.iter_mut().zip(pieces(0..bits, FIELD_BITS)) {
            for (number, word) in plane.iter_mut().enumerate() {
                let low = number * bits + slice.start;
                let bytes = padded[low / 8..low / 8 + 8].try_into().expect("they are eight");
                *word = u64::from_le_bytes(bytes) >> (low % 8) & mask(slice.len());
            }
        }
    }

    /// The reverse of `split`. Zeros fill the last byte.
    pub fn join(&self, bytes: &mut Vec<u8>) {
        let length = (self.count() * self.bits).div_ceil(8);
        bytes.resize(length + 8, 0);
        let (whole, last) =
            (&self.planes[..self.bits / FIELD_BITS], &self.planes[self.bits / FIELD_BITS]);
        let (output, last_bits) = (&mut bytes[..], self.bits % FIELD_BITS);
        let (mut pending, mut filled, mut at) = (0, 0, 0);
        let mut push = |slice: u64, bits: usize| {
            pending |= slice << filled;
            output[at..at + 8].copy_from_slice(&u64::to_le_bytes(pending));
            let done = (filled + bits) / 8;
            (pending, filled, at) = (pending >> (8 * done), (filled + bits) % 8, at + done);
        };
        if whole.is_empty() {
            // Each push waits for the one before, so short words go in several at a time.
            for words in last.chunks(FIELD_BITS / last_bits) {
                let slice = words.iter().rfold(0, |slice, word| slice << last_bits | word);
                push(slice, words.len() * last_bits);
            }
        } else {
            for (number, &end) in last.iter().enumerate() {
                whole.iter().for_each(|plane| push(plane[number], FIELD_BITS));
                push(end, last_bits);
            }
        }
        bytes.truncate(length);
    }

    /// These bits of every word.
    pub fn field(&self, bits: Range<usize>) -> impl Iterator<Item = u64> {
        let (plane, shift, kept) =
            (bits.start / FIELD_BITS, bits.start % FIELD_BITS, mask(bits.len()));
        let slices = self.planes[plane].iter().zip(&self.planes[plane + 1]);
        slices.map(move |(low, high)| (low >> shift | high << (FIELD_BITS - shift)) & kept)
    }

    /// Sets the bits of a field in every word, from bit `low` up.
    pub fn put(&mut self, low: usize, fields: impl Iterator<Item = u64>) {
        let [first, second, ..] = &mut self.planes[low / FIELD_BITS..] else {
            unreachable!("there is a spare plane")
        };
        let shift = low % FIELD_BITS;
        for ((low, high), field) in first.iter_mut().zip(second).zip(fields) {
            *low |= field << shift & mask(FIELD_BITS);
            *high |= field >> (FIELD_BITS - shift);
        }
    }
}
