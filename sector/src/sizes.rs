//! The sizes that a user chooses, and whether they fit the field.

use std::ops::RangeInclusive;

use locogen_model::{BadRequest, refuse};
use locogen_reed_solomon::SYMBOL_BITS;
use serde::{Deserialize, Serialize};

const BYTES: RangeInclusive<usize> = 16..=65536;
pub const MAX_PARITY: usize = 512;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Request {
    pub bytes: usize,
    pub parity: usize,
    /// `None` for the least that fits.
    pub symbol_bits: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Sizes {
    /// N.
    pub bytes: usize,
    /// K, in symbols.
    pub parity: usize,
    /// B.
    pub symbol_bits: usize,
}

impl Request {
    /// The sizes for codes that make at most `coded_bits(N)` bits of N bytes and their CRC.
    pub fn resolve(self, coded_bits: impl Fn(usize) -> usize) -> Result<Sizes, BadRequest> {
        let Self { bytes, parity, symbol_bits } = self;
        if !BYTES.contains(&bytes) {
            let (least, most) = BYTES.into_inner();
            refuse!("a sector of {bytes} bytes is not supported; choose from {least} to {most}");
        }
        if parity > MAX_PARITY {
            refuse!("{parity} parity symbols are not supported; choose from 0 to {MAX_PARITY}");
        }
        let (narrowest, widest) = SYMBOL_BITS.into_inner();
        if let Some(bits) = symbol_bits.filter(|bits| !SYMBOL_BITS.contains(bits)) {
            refuse!(
                "Reed-Solomon symbols of {bits} bits are not supported; choose from {narrowest} \
                 to {widest}, or leave out --symbol-bits"
            );
        }
        let symbols = |bytes, bits| coded_bits(bytes).div_ceil(bits) + parity;
        let fits = |bytes, bits| parity == 0 || symbols(bytes, bits) < 1 << bits;
        let least = SYMBOL_BITS.into_iter().find(|&bits| fits(bytes, bits));
        let bits = symbol_bits.or(least).unwrap_or(widest);
        if fits(bytes, bits) {
            return Ok(Sizes { bytes, parity, symbol_bits: bits });
        }
        let shorter = (*BYTES.start()..bytes).rfind(|&bytes| fits(bytes, bits));
        let ways = [
            least.map(|bits| format!("--symbol-bits {bits}")),
            shorter.map(|bytes| format!("--sector-bytes {bytes} or fewer")),
        ];
        refuse!(
            "{bytes} coded bytes and their parity are {} symbols of {bits} bits, and a \
             Reed-Solomon codeword has at most {}; choose {}",
            symbols(bytes, bits),
            (1 << bits) - 1,
            ways.into_iter().flatten().collect::<Vec<_>>().join(", or ")
        )
    }

    /// The command-line words that make this request.
    pub fn flags(self) -> Vec<String> {
        let Self { bytes, parity, symbol_bits } = self;
        let bits = symbol_bits.map(|bits| format!("--symbol-bits {bits}"));
        [format!("--sector-bytes {bytes}"), format!("--parity {parity}")]
            .into_iter()
            .chain(bits)
            .collect()
    }
}

impl Sizes {
    /// The most wrong symbols that are corrected.
    pub fn strength(self) -> usize {
        self.parity / 2
    }

    pub fn parity_bits(self) -> usize {
        self.parity * self.symbol_bits
    }

    /// The request that leaves nothing open.
    pub fn request(self) -> Request {
        Request { bytes: self.bytes, parity: self.parity, symbol_bits: Some(self.symbol_bits) }
    }
}
