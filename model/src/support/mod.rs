//! Small things that every step uses.

pub(crate) mod bit_stream;
pub mod bits;
mod error;
mod numbering;
mod recent;
mod xorshift;

pub use error::BadRequest;
use num_bigint::BigUint;
pub use numbering::Numbering;
pub use recent::Recent;
pub(crate) use xorshift::Xorshift;

/// The bits needed to number `count` things from 0.
pub fn bits_for(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}

/// `width` bits of `word`, from bit `low` up.
pub fn bit_field(word: &BigUint, low: usize, width: usize) -> BigUint {
    let high = word >> low;
    if high.bits() <= width as u64 { high } else { high & ((BigUint::from(1u8) << width) - 1u8) }
}
