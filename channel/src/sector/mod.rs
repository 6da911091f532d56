//! Sectors under a Reed–Solomon code: the parity that they need, and what is left for the user.

mod protection;
mod symbols;
mod tail;

use std::ops::RangeInclusive;

use locogen_model::{BadRequest, refuse};
use serde::Serialize;

pub use protection::{ENOUGH_BAD_FRAMES, Ecc, Protection};
pub(crate) use symbols::{Histogram, SymbolCounter, frames_per_sample};

const SYMBOL_BITS: RangeInclusive<usize> = 3..=16;
const FAILURES: RangeInclusive<f64> = 1e-30..=0.5;

/// One Reed–Solomon codeword protects a whole sector.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Sector {
    pub bytes: usize,
    /// The share of sectors that may have more wrong symbols than the code corrects.
    pub failure: f64,
    pub symbol_bits: usize,
}

/// Where the Reed–Solomon code stands beside the constrained one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// The sector and its parity go through the encoder.
    Outside,
    /// The parity covers the sector's coded columns, and then goes through the encoder itself.
    Inside,
}

impl Placement {
    pub const BOTH: [Self; 2] = [Self::Outside, Self::Inside];

    pub fn name(self) -> &'static str {
        match self {
            Self::Outside => "outside",
            Self::Inside => "inside",
        }
    }
}

impl Sector {
    pub const DEFAULT_FAILURE: f64 = 1e-9;
    pub const DEFAULT_SYMBOL_BITS: usize = 12;

    /// A sector with the default failure rate and symbols.
    pub fn of(bytes: usize) -> Self {
        Self { bytes, failure: Self::DEFAULT_FAILURE, symbol_bits: Self::DEFAULT_SYMBOL_BITS }
    }

    pub(crate) fn check(self) -> Result<(), BadRequest> {
        let Self { bytes, failure, symbol_bits } = self;
        if !SYMBOL_BITS.contains(&symbol_bits) {
            refuse!("--symbol-bits {symbol_bits} is not from 3 to 16; try 12");
        }
        if !FAILURES.contains(&failure) {
            refuse!("--sector-failure {failure:e} is not from 1e-30 to 0.5; try 1e-9");
        }
        if bytes == 0 {
            refuse!("--sector-bytes 0 holds nothing; try 4096");
        }
        if bytes <= self.most_bytes() {
            return Ok(());
        }
        let fits = |&symbol_bits: &usize| bytes <= Self { symbol_bits, ..self }.most_bytes();
        refuse!(
            "a Reed–Solomon code of {symbol_bits}-bit symbols protects at most {} bytes, not \
             {bytes}; give {}a smaller --sector-bytes",
            self.most_bytes(),
            { SYMBOL_BITS }
                .find(fits)
                .map_or(String::new(), |it| format!("--symbol-bits {it} or ")),
        )
    }

    /// The symbols of the longest codeword, parity included.
    fn longest_codeword(self) -> usize {
        (1 << self.symbol_bits) - 1
    }

    /// It takes two parity symbols to correct one error.
    fn most_bytes(self) -> usize {
        (self.longest_codeword() - 2) * self.symbol_bits / 8
    }

    /// The user's share of what goes through the encoder, which is the same in both placements.
    fn rate(self, parity_symbols: usize) -> f64 {
        let user_symbols = (8 * self.bytes).div_ceil(self.symbol_bits);
        user_symbols as f64 / (user_symbols + parity_symbols) as f64
    }
}
