//! Sectors under a Reed–Solomon code: the parity that they need, and what is left for the user.

mod protection;
mod symbols;
mod tail;

use std::ops::RangeInclusive;

use locogen_model::{BadRequest, refuse};
use locogen_sector::{CRC_BYTES, Request};
use serde::Serialize;

pub(crate) use protection::Damage;
pub use protection::{ENOUGH_BAD_FRAMES, Protection};
pub(crate) use symbols::{Histogram, SymbolCounter, frames_per_sample};

const SYMBOL_BITS: RangeInclusive<usize> = 3..=16;
const FAILURES: RangeInclusive<f64> = 1e-30..=0.5;

/// One Reed–Solomon codeword protects a whole sector.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Sector {
    pub bytes: usize,
    /// The share of sectors that may have more wrong symbols than the code corrects.
    pub failure: f64,
    /// With `None`, each point takes the narrowest symbols that leave room for its parity.
    pub symbol_bits: Option<usize>,
    /// That of the core which the advice builds. With `None` the advice chooses it.
    #[serde(skip)]
    pub parity: Option<usize>,
}

impl Sector {
    pub const DEFAULT_FAILURE: f64 = 1e-9;
    pub const DEFAULT_SYMBOL_BITS: usize = 12;

    /// A sector with the default failure rate and symbols.
    pub fn of(bytes: usize) -> Self {
        let symbol_bits = Some(Self::DEFAULT_SYMBOL_BITS);
        Self { bytes, failure: Self::DEFAULT_FAILURE, symbol_bits, parity: None }
    }

    pub(crate) fn check(self) -> Result<(), BadRequest> {
        let Self { bytes, failure, symbol_bits, parity } = self;
        if let Some(parity) = parity {
            Request { bytes, parity, symbol_bits }.resolve(|bytes| 8 * (bytes + CRC_BYTES))?;
        }
        let symbol_bits = symbol_bits.unwrap_or(*SYMBOL_BITS.end());
        if !SYMBOL_BITS.contains(&symbol_bits) {
            refuse!("--symbol-bits {symbol_bits} is not from 3 to 16; try 12 or auto");
        }
        if !FAILURES.contains(&failure) {
            refuse!("--sector-failure {failure:e} is not from 1e-30 to 0.5; try 1e-9");
        }
        if bytes == 0 {
            refuse!("--sector-bytes 0 holds nothing; try 4096");
        }
        if bytes <= most_bytes(symbol_bits) {
            return Ok(());
        }
        let wider = Self { symbol_bits: None, ..self }.symbol_widths().next();
        refuse!(
            "a Reed–Solomon code of {symbol_bits}-bit symbols protects at most {} bytes, not \
             {bytes}; give {}a smaller --sector-bytes",
            most_bytes(symbol_bits),
            wider.map_or(String::new(), |it| format!("--symbol-bits {it} or ")),
        )
    }

    /// The bits that a symbol may have, fewest first.
    pub(crate) fn symbol_widths(self) -> impl Iterator<Item = usize> {
        let allowed = self.symbol_bits.map_or(SYMBOL_BITS, |bits| bits..=bits);
        allowed.filter(move |&bits| self.bytes <= most_bytes(bits))
    }
}

/// The symbols of the longest codeword, parity included.
fn longest_codeword(symbol_bits: usize) -> usize {
    (1 << symbol_bits) - 1
}

/// It takes two parity symbols to correct one error.
fn most_bytes(symbol_bits: usize) -> usize {
    (longest_codeword(symbol_bits) - 2) * symbol_bits / 8
}
