//! The frames that start a sector, and how loosely a reader may match them.
//!
//! The key and the frames are a part of the format. What a reader compares and forgives is not.

use locogen_model::{Code, Codec, bits, packer};

use crate::{Geometry, Scrambler};

/// The frames whose columns make a code's key, after one whose joint may vary.
const KEY_FRAMES: usize = 16;
/// A reader compares the columns that hold this many message bits, or twice as many.
const COMPARED_MESSAGE_BITS: usize = 64;
/// A false mark may have a chance of 2 to minus this at each column, for a short and a long mark.
const FALSE_EXPONENTS: [i32; 2] = [32, 48];

#[derive(Debug, Clone, PartialEq)]
pub struct Mark {
    /// What makes the mark's messages. It differs from code to code.
    pub key: Scrambler,
    /// The mark's last columns, which a reader looks for.
    pub pattern: Vec<u8>,
    /// The most wrong bits in them that it forgives.
    pub tolerance: usize,
    /// An estimate of the chance that random coded data passes for it, at one column.
    pub false_chance: f64,
    column_bits: usize,
}

impl Mark {
    pub(crate) fn new(codec: &Codec, geometry: Geometry) -> Self {
        let (code, scale) = (&codec.modes()[0], geometry.sizes.mark_scale());
        let Geometry { message_bits, frame_columns, column_bits, mark_frames, .. } = geometry;
        let columns_of = |key: Scrambler, frames: usize| -> Vec<u8> {
            let mut coded = Vec::new();
            packer(codec).encode(&key.mask(frames, message_bits), frames, &mut coded);
            bits::columns(&coded, column_bits, frames * frame_columns)
        };
        let sample = columns_of(Scrambler::DATA, 1 + KEY_FRAMES);
        let key = Scrambler::keyed(crc32fast::hash(&sample[frame_columns..]));

        // The first joint depends on what went before.
        let fixed = columns_of(key, mark_frames).split_off(frame_columns - code.length());
        let compared = (Self::compared_message_bits(scale) * frame_columns).div_ceil(message_bits);
        let pattern = fixed[fixed.len().saturating_sub(compared)..].to_vec();

        let carried = (pattern.len() * message_bits) as f64 / frame_columns as f64;
        let most = nearest_early_match(&fixed, &pattern, column_bits).saturating_sub(1) / 2;
        let within = words_within(code, &pattern, most);
        let chance = |tolerance: usize| within[tolerance] / carried.exp2();
        let is_rare =
            |&tolerance: &usize| chance(tolerance) <= 0.5f64.powi(FALSE_EXPONENTS[scale - 1]);
        let tolerance = (0..=most).rfind(is_rare).unwrap_or(0);
        Self { key, false_chance: chance(tolerance), pattern, tolerance, column_bits }
    }

    /// The most message bits in a pattern, to a column, for a [`crate::Sizes::mark_scale`].
    pub fn compared_message_bits(scale: usize) -> usize {
        COMPARED_MESSAGE_BITS * scale
    }

    pub fn bits(&self) -> usize {
        self.pattern.len() * self.column_bits
    }

    /// Whether `columns` end with the mark.
    pub(crate) fn ends(&self, columns: &[u8]) -> bool {
        distance(&columns[columns.len() - self.pattern.len()..], &self.pattern) <= self.tolerance
    }

    /// The chance that it is missed, if each bit is wrong on its own with a chance of `error_rate`.
    pub fn miss_chance(&self, error_rate: f64) -> f64 {
        let (mut chance, mut sum) = ((1.0 - error_rate).powi(self.bits() as i32), 0.0);
        for wrong in 1..=self.bits() {
            chance *=
                (self.bits() + 1 - wrong) as f64 / wrong as f64 * error_rate / (1.0 - error_rate);
            sum += if wrong > self.tolerance { chance } else { 0.0 };
        }
        sum
    }
}

fn distance(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones() as usize).sum()
}

/// The fewest bits in which the pattern differs from what comes before its place, when the mark
/// follows a gap of one column repeated.
fn nearest_early_match(fixed: &[u8], pattern: &[u8], column_bits: usize) -> usize {
    let after_gap = |filler: u8| {
        let stream = [&vec![filler; pattern.len()], &fixed[..fixed.len() - 1]].concat();
        stream.windows(pattern.len()).map(|window| distance(window, pattern)).min()
    };
    (0..1 << column_bits).filter_map(after_gap).min().expect("a gap is compared too")
}

/// For each distance up to `most`, the words that obey the constraint and are no further from
/// the pattern.
fn words_within(code: &Code, pattern: &[u8], most: usize) -> Vec<f64> {
    let (automaton, uncoded) = (code.automaton(), code.uncoded_tracks());
    let none = vec![vec![0.0; most + 1]; automaton.states()];
    let mut words = none.clone();
    words[automaton.start()].fill(1.0);
    for &wanted in pattern {
        let mut longer = none.clone();
        for (state, counts) in words.iter().enumerate() {
            for (symbol, to) in automaton.choices(state) {
                for column in symbol << uncoded..(symbol + 1) << uncoded {
                    let sums = longer[to].iter_mut().skip((column ^ wanted).count_ones() as usize);
                    sums.zip(counts).for_each(|(sum, count)| *sum += count);
                }
            }
        }
        words = longer;
    }
    (0..=most).map(|wrong| words.iter().map(|counts| counts[wrong]).sum()).collect()
}
