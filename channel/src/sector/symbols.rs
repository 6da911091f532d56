//! Counts the Reed–Solomon symbols that each frame's errors spoil.

use std::ops::AddAssign;

/// Errors in neighbouring columns go together, so shorter frames are not independent.
const LEAST_SAMPLE_COLUMNS: usize = 16;

/// The frames that are counted as one. It is 1 unless they are very short.
pub(crate) fn frames_per_sample(frame_columns: usize) -> usize {
    LEAST_SAMPLE_COLUMNS.div_ceil(frame_columns)
}

/// How many samples had no wrong symbol, how many had one, and so on up to the most that was seen.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Histogram(pub Vec<u64>);

impl Histogram {
    fn add(&mut self, wrong_symbols: usize, samples: u64) {
        if self.0.len() <= wrong_symbols {
            self.0.resize(wrong_symbols + 1, 0);
        }
        self.0[wrong_symbols] += samples;
    }

    pub fn mean(&self) -> f64 {
        (1..self.0.len()).map(|it| self.at_least(it)).sum::<u64>() as f64 / self.at_least(0) as f64
    }

    /// The samples with this many wrong symbols or more.
    pub fn at_least(&self, wrong_symbols: usize) -> u64 {
        self.0.iter().skip(wrong_symbols).sum()
    }
}

impl AddAssign for Histogram {
    fn add_assign(&mut self, other: Self) {
        other.0.into_iter().enumerate().for_each(|(wrong, samples)| self.add(wrong, samples));
    }
}

/// Cuts consecutive frames into symbols. A symbol that lies across frames is counted once, in the
/// first of them that spoils it.
pub(crate) struct SymbolCounter {
    symbol_bits: u64,
    frame_bits: u64,
    frames_per_sample: usize,
    /// Where the next frame starts.
    position: u64,
    last_wrong_symbol: Option<u64>,
    frames_in_sample: usize,
    wrong_in_sample: usize,
    pub histogram: Histogram,
}

impl SymbolCounter {
    /// `first_frame` is a number in the whole run, so that frames meet symbols at every offset.
    pub fn new(
        symbol_bits: usize,
        frame_bits: usize,
        frames_per_sample: usize,
        first_frame: u64,
    ) -> Self {
        let (symbol_bits, frame_bits) = (symbol_bits as u64, frame_bits as u64);
        Self {
            symbol_bits,
            frame_bits,
            frames_per_sample,
            position: first_frame % symbol_bits * frame_bits,
            last_wrong_symbol: None,
            frames_in_sample: 0,
            wrong_in_sample: 0,
            histogram: Histogram::default(),
        }
    }

    /// Takes the places of the next frame's wrong bits, lowest first.
    pub fn add_frame(&mut self, wrong_bits: impl Iterator<Item = u64>) {
        for place in wrong_bits {
            let symbol = Some((self.position + place) / self.symbol_bits);
            self.wrong_in_sample += usize::from(symbol != self.last_wrong_symbol);
            self.last_wrong_symbol = symbol;
        }
        self.position += self.frame_bits;
        self.frames_in_sample += 1;
        if self.frames_in_sample == self.frames_per_sample {
            self.histogram.add(self.wrong_in_sample, 1);
            (self.frames_in_sample, self.wrong_in_sample) = (0, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Frames of 10 bits, in symbols of 4.
    fn count(frames_per_sample: usize, first_frame: u64, frames: &[&[u64]]) -> Vec<u64> {
        let mut counter = SymbolCounter::new(4, 10, frames_per_sample, first_frame);
        frames.iter().for_each(|wrong_bits| counter.add_frame(wrong_bits.iter().copied()));
        counter.histogram.0
    }

    #[test]
    fn symbols_run_on_from_frame_to_frame() {
        assert_eq!(count(1, 0, &[&[1, 2]]), [0, 1]);
        assert_eq!(count(1, 1, &[&[1, 2]]), [0, 0, 1], "the second frame starts in mid-symbol");
        assert_eq!(count(1, 0, &[&[9], &[0]]), [1, 1], "a shared symbol is wrong only once");
        assert_eq!(count(1, 0, &[&[7], &[0]]), [0, 2]);
    }

    #[test]
    fn short_frames_are_counted_together() {
        assert_eq!(count(2, 0, &[&[0], &[5], &[], &[], &[3]]), [1, 0, 1]);
    }
}
