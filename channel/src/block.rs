//! The unit of work: a run of frames written on new grains, read back and decoded.

use std::ops::{AddAssign, Range};

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{
    MIDDLE, Scheme, bit,
    detector::{Calibration, Trained, signs},
    disk::Disk,
    rate::Count,
    scheme::{Verdict, differing_bits, wrong_column_bits},
    sector::{Histogram, SymbolCounter, frames_per_sample},
    soft::Doubt,
};

const MIDDLE_MASK: u8 = 0b010;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Tally {
    pub frames: u64,
    pub bad_frames: Count,
    pub bad_middle_frames: Count,
    pub bits: Count,
    pub middle_bits: Count,
    pub message_bits: Count,
    /// Middle-track errors on a bit that differs from all four of its nearest neighbours.
    pub plus: u64,
    /// The same, from three of them.
    pub incomplete_plus: u64,
    /// Wrong Reed–Solomon symbols before the decoder and after it, for each width of symbol.
    pub wrong_symbols: Vec<[Histogram; 2]>,
    pub doubt: Doubt,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.bad_frames += other.bad_frames;
        self.bad_middle_frames += other.bad_middle_frames;
        self.bits += other.bits;
        self.middle_bits += other.middle_bits;
        self.message_bits += other.message_bits;
        self.doubt += other.doubt;
        self.plus += other.plus;
        self.incomplete_plus += other.incomplete_plus;
        self.wrong_symbols.resize_with(other.wrong_symbols.len(), Default::default);
        let others = other.wrong_symbols.into_iter().flatten();
        self.wrong_symbols.iter_mut().flatten().zip(others).for_each(|(own, other)| *own += other);
    }
}

/// Each block has its own generator, so it does not matter which thread runs it, or when.
pub(crate) fn generator(seed: u64, block: u64) -> Xoshiro256PlusPlus {
    let mut seeded = Xoshiro256PlusPlus::seed_from_u64(seed);
    Xoshiro256PlusPlus::seed_from_u64(rand::Rng::next_u64(&mut seeded) ^ block)
}

/// What each thread has for the blocks of one point.
pub(crate) struct Worker<'a> {
    pub scheme: &'a Scheme,
    pub disk: Disk,
    pub detector: &'a Trained,
    /// With it, the blocks that start before this frame also get ratios.
    pub ratios: Option<(&'a Calibration, u64)>,
    /// The columns on each side of a block that are written and read, but not counted.
    pub context: usize,
    pub symbol_widths: &'a [usize],
}

impl Worker<'_> {
    /// Tallies the frames with these numbers in a run. They are taken from the middle of a longer
    /// stream, so that all have neighbours.
    pub fn run(&mut self, numbers: Range<u64>, random: &mut Xoshiro256PlusPlus) -> Tally {
        let Self { scheme, context, symbol_widths, .. } = *self;
        let (frames, width) = ((numbers.end - numbers.start) as usize, scheme.frame_columns());
        let padding = context.div_ceil(width);
        let stream = scheme.random_stream(frames + 2 * padding, random);
        let written = &stream.columns[padding * width - context..][..frames * width + 2 * context];
        let samples = self.disk.samples(written, random);

        let mut tally = Tally { frames: frames as u64, ..Tally::default() };
        let read = match self.ratios.filter(|&(_, end)| numbers.start < end) {
            None => self.detector.decide(&samples),
            Some((calibration, _)) => {
                let (scores, own) =
                    (self.detector.scores(&samples), context..context + frames * width);
                let ratios = scores[own.clone()].iter().map(|&it| calibration.ratios(it));
                tally.doubt = Doubt::of(&written[own], &Vec::from_iter(ratios));
                scores.into_iter().map(signs).collect()
            }
        };
        let mut counters = Vec::from_iter(symbol_widths.iter().map(|&symbol_bits| {
            [scheme.frame_bits(), scheme.message_bits()].map(|frame_bits| {
                SymbolCounter::new(symbol_bits, frame_bits, frames_per_sample(width), numbers.start)
            })
        }));
        let mut middle_as_read = Vec::with_capacity(width);
        let [behind, ahead] = scheme.window();
        for frame in 0..frames {
            let start = context + frame * width;
            let (sent, received) = (&written[start..][..width], &read[start..][..width]);
            let window = start - behind..start + width + ahead;
            let (all_sent, all_received) = (&written[window.clone()], &read[window]);
            let judge = |columns: &[u8]| match columns == all_sent {
                true => Verdict::default(),
                false => scheme.judge(&stream, padding + frame, columns),
            };
            let verdict = judge(all_received);
            tally.bad_frames.add_frame(verdict.frame_error.into());
            tally.message_bits.add_frame(verdict.wrong_message_bits.len() as u64);
            for [columns, messages] in &mut counters {
                columns.add_frame(wrong_column_bits(sent, received));
                messages.add_frame(verdict.wrong_message_bits.iter().copied());
            }
            if all_sent == all_received {
                continue;
            }
            tally.bits.add_frame(differing_bits(sent, received));

            // The middle track's frame error is the one left if the outer tracks read perfectly.
            middle_as_read.clear();
            let pairs = all_sent.iter().zip(all_received);
            middle_as_read.extend(pairs.map(|(sent, got)| sent & !MIDDLE_MASK | got & MIDDLE_MASK));
            tally.middle_bits.add_frame(differing_bits(sent, &middle_as_read[behind..]));
            tally.bad_middle_frames.add_frame(judge(&middle_as_read).frame_error.into());
            for at in
                (start..start + width).filter(|&at| (written[at] ^ read[at]) & MIDDLE_MASK != 0)
            {
                match opposing_neighbours([written[at - 1], written[at], written[at + 1]]) {
                    4 => tally.plus += 1,
                    3 => tally.incomplete_plus += 1,
                    _ => {}
                }
            }
        }
        tally.wrong_symbols.extend(counters.into_iter().map(|pair| pair.map(|it| it.histogram)));
        tally
    }
}

/// How many of the four bits beside the centre of a 3×3 square differ from it.
fn opposing_neighbours([before, column, after]: [u8; 3]) -> usize {
    let neighbours = [bit(before, MIDDLE), bit(after, MIDDLE), bit(column, 0), bit(column, 2)];
    neighbours.into_iter().filter(|&neighbour| neighbour != bit(column, MIDDLE)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_as_many_patterns_of_each_kind_as_the_paper_counts() {
        let squares = (0..512u16).map(|bits| [6, 3, 0].map(|shift| (bits >> shift & 7) as u8));
        let with = |count| squares.clone().filter(|&it| opposing_neighbours(it) == count).count();
        assert_eq!((with(4), with(3)), (32, 128));
        assert_eq!(opposing_neighbours([0b101, 0b010, 0b000]), 4);
    }
}
