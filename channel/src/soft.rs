//! The most that soft decisions allow: what a perfect code would hold, given each bit's ratio.

use std::{f64::consts::LN_2, ops::AddAssign};

use serde::Serialize;

use crate::{
    TRACKS, bit,
    detector::{LARGEST_RATIO, Scores},
    rate::Z,
};

/// Errors come in bursts, but pieces of this many columns are all but independent.
const PIECE_COLUMNS: usize = 64;
/// So many errors of the worst kind can go unseen in a run, one time in twenty.
const UNSEEN_ERRORS: f64 = 3.0;

/// `_low` and `_high` are the ends of a 95% interval, and a user density is `None` where it is 0.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Soft {
    pub user_density: Option<f64>,
    pub user_density_low: Option<f64>,
    pub user_density_high: Option<f64>,
    /// The least parity that a written bit needs, in bits.
    pub equivocation: f64,
    pub equivocation_low: f64,
    pub equivocation_high: f64,
}

/// Sums of log2(1 + e^−L), with each ratio L signed so that right is positive.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Doubt {
    pieces: f64,
    bits: f64,
    sum: f64,
    /// Of each piece's sum, over its bits.
    squares: f64,
}

impl Doubt {
    pub fn of(written: &[u8], ratios: &[Scores]) -> Self {
        let of_column = |(&column, ratios): (&u8, &Scores)| -> f64 {
            let against = |track| if bit(column, track) { -ratios[track] } else { ratios[track] };
            (0..TRACKS).map(|it| f64::from(libm::log1pf(libm::expf(against(it)))) / LN_2).sum()
        };
        let mut total = Self::default();
        for (written, ratios) in written.chunks(PIECE_COLUMNS).zip(ratios.chunks(PIECE_COLUMNS)) {
            let sum: f64 = written.iter().zip(ratios).map(of_column).sum();
            let bits = (TRACKS * written.len()) as f64;
            total += Self { pieces: 1.0, bits, sum, squares: sum * sum / bits };
        }
        total
    }

    pub fn bound(self, density: f64, rate: f64) -> Soft {
        let mean = self.sum / self.bits;
        let variance = (self.squares - mean * self.sum).max(0.0) / (self.pieces - 1.0).max(1.0);
        let radius = Z * (variance / self.bits).sqrt();
        let unseen = UNSEEN_ERRORS * LARGEST_RATIO / LN_2 / self.bits;
        let (low, high) = ((mean - radius).max(0.0), mean + radius.hypot(unseen));
        let held = |parity: f64| (parity < rate).then_some(density * (rate - parity));
        Soft {
            user_density: held(mean),
            user_density_low: held(high),
            user_density_high: held(low),
            equivocation: mean,
            equivocation_low: low,
            equivocation_high: high,
        }
    }
}

impl AddAssign for Doubt {
    fn add_assign(&mut self, other: Self) {
        self.pieces += other.pieces;
        self.bits += other.bits;
        self.sum += other.sum;
        self.squares += other.squares;
    }
}
