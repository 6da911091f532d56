//! Turns a detector's scores into log-likelihood ratios that mean what they say.
//!
//! No detector's idea of the noise is quite right, so its scores are held against the errors that
//! it makes on a recording. The ratio is a rising, piecewise linear function of the score's size.

use std::array;

use super::{Purpose, Recording, Scores, Trained};
use crate::{Scheme, TRACKS, bit, disk::Disk};

/// Where the pieces meet, in ratios as they would be if scores were Gaussian.
const KNOTS: [f64; 8] = [0.0, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, f64::INFINITY];
const PIECES: usize = KNOTS.len() - 1;
const SLOPES: [f64; 2] = [0.01, 20.0];
/// No recording can vouch for a larger ratio.
pub(crate) const LARGEST_RATIO: f64 = 20.0;
const BINS: usize = 512;
const BIN_WIDTH: f64 = 0.125;
const ROUNDS: usize = 30;

pub(crate) struct Calibration([Curve; TRACKS]);

struct Curve {
    /// From a score to the scale of the knots.
    scale: f64,
    slopes: [f64; PIECES],
}

/// Bits whose scores are of about one size.
#[derive(Clone, Copy, Default)]
struct Bin {
    bits: f64,
    wrong: f64,
    sum_of_sizes: f64,
}

impl Calibration {
    pub fn fit(detector: &Trained, scheme: &Scheme, disk: &mut Disk, seed: u64) -> Self {
        let recording = Recording::new(scheme, disk, seed, Purpose::Calibration);
        let scores = detector.scores(&recording.samples);
        Self(array::from_fn(|track| {
            let towards_the_truth =
                scores.iter().zip(&recording.columns).map(|(scores, &column)| {
                    f64::from(if bit(column, track) { scores[track] } else { -scores[track] })
                });
            Curve::fit(&Vec::from_iter(towards_the_truth))
        }))
    }

    pub fn ratios(&self, scores: Scores) -> Scores {
        array::from_fn(|track| {
            let Curve { scale, slopes } = &self.0[track];
            let size = ratio(slopes, &lengths(scale * f64::from(scores[track].abs())));
            (size.min(LARGEST_RATIO) as f32).copysign(scores[track])
        })
    }
}

/// How much of each piece lies below `size`.
fn lengths(size: f64) -> [f64; PIECES] {
    array::from_fn(|piece| size.clamp(KNOTS[piece], KNOTS[piece + 1]) - KNOTS[piece])
}

fn ratio(slopes: &[f64; PIECES], lengths: &[f64; PIECES]) -> f64 {
    slopes.iter().zip(lengths).map(|(slope, length)| slope * length).sum()
}

impl Curve {
    /// Takes scores whose sign is turned so that a wrong one is below zero.
    fn fit(scores: &[f64]) -> Self {
        let mean = scores.iter().sum::<f64>() / scores.len() as f64;
        let variance =
            scores.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / scores.len() as f64;
        let scale = (2.0 * mean / variance).abs().min(f64::from(f32::MAX));
        let mut bins = [Bin::default(); BINS];
        for &score in scores {
            let size = scale * score.abs();
            let bin = &mut bins[((size / BIN_WIDTH) as usize).min(BINS - 1)];
            bin.bits += 1.0;
            bin.wrong += f64::from(score < 0.0);
            bin.sum_of_sizes += size;
        }
        let filled = bins.into_iter().filter(|bin| bin.bits > 0.0);
        let bins = Vec::from_iter(filled.map(|bin| (bin, lengths(bin.sum_of_sizes / bin.bits))));

        // The likeliest slopes, one at a time. With no errors to go by, a slope stays near 1.
        let mut slopes = [1.0; PIECES];
        for piece in (0..PIECES).cycle().take(ROUNDS * PIECES) {
            let [mut low, mut high] = SLOPES;
            while high - low > 1e-3 {
                slopes[piece] = (low + high) / 2.0;
                let too_many_expected = bins.iter().map(|(bin, lengths)| {
                    (bin.bits / (1.0 + libm::exp(ratio(&slopes, lengths))) - bin.wrong)
                        * lengths[piece]
                });
                let too_low = too_many_expected.sum::<f64>() > slopes[piece] - 1.0;
                *(if too_low { &mut low } else { &mut high }) = slopes[piece];
            }
        }
        Self { scale, slopes }
    }
}
