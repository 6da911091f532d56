//! The bits that are added to a sector's messages.

use locogen_model::bits;

/// 31 bits of the sequence s(n + 31) = s(n + 3) + s(n), the earliest lowest.
///
/// Each message starts 4096 bits after the one before, whatever its length. That is past the end
/// of the longest one, and lets hardware serve every code with the same few gates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scrambler(u32);

impl Scrambler {
    pub const BITS: usize = 31;
    /// The keys of the data and of the parity: the first 31 bits of the fractions of π and of e.
    pub const DATA: Self = Self(0x121f_b544);
    pub const PARITY: Self = Self(0x5bf0_a8b1);

    /// The low 31 bits of `key`. Its lowest is set, since zeros would stay zeros.
    pub(crate) fn keyed(key: u32) -> Self {
        Self(key & ((1 << Self::BITS) - 1) | 1)
    }

    pub fn key(self) -> u32 {
        self.0
    }

    /// What is added to `messages` messages that lie end to end.
    pub(crate) fn mask(mut self, messages: usize, message_bits: usize) -> Vec<u8> {
        let mut mask: Vec<u8> = Vec::new();
        for _ in 0..messages {
            let sequence = self.sequence(message_bits.max(Self::BITS + 8));
            mask.extend(&sequence[..message_bits]);
            // x^4096 is x^8 + x^4 + x^2 modulo the sequence's polynomial.
            let later = |n: usize| u32::from(sequence[n + 8] ^ sequence[n + 4] ^ sequence[n + 2]);
            self = Self((0..Self::BITS).map(|n| later(n) << n).sum());
        }
        bits::pack(&mask, 1)
    }

    fn sequence(self, length: usize) -> Vec<u8> {
        let mut sequence: Vec<u8> = (0..Self::BITS).map(|n| (self.0 >> n & 1) as u8).collect();
        for n in 0..length - Self::BITS {
            sequence.push(sequence[n + 3] ^ sequence[n]);
        }
        sequence
    }
}
