//! LOCO codes from their forbidden patterns: automaton, counts, bridge and software codec.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod automaton;
mod bridge;
mod built_in;
mod classifier;
mod code;
mod codec;
mod constraint;
mod counts;
mod error;
mod fast;
mod file;
mod info;
mod numbering;
mod recurrence;
mod rounding;
mod runs;
mod sector;
mod spec;
mod spread;
mod stream_error;
mod switching;
mod tables;
mod tracker;
mod xorshift;

pub use automaton::{Automaton, State};
pub use bridge::Bridge;
pub use built_in::BuiltIn;
pub use classifier::{Classifier, Unrolled};
pub use code::{Code, MAX_LENGTH};
pub use codec::{Codec, Decoded, Encoder, Flags};
pub use constraint::{Constraint, MAX_PATTERN_LENGTH, MAX_PATTERNS};
pub use counts::Counts;
pub use error::BadRequest;
pub use fast::{FastDecoder, FastEncoder};
pub use file::{CodedFile, Damage};
pub use info::{Description, Info, Rounding};
pub use num_bigint::BigUint;
pub use numbering::Numbering;
pub use recurrence::Recurrence;
pub use sector::{Padding, Unpadded};
pub use spec::{Source, Spec};
pub use stream_error::StreamError;
pub use switching::isolation_forbidden_by;
pub use tables::{BridgeTable, MergingRow, StateRow, Tables, Term};
pub use tracker::Tracker;

/// A symbol's level: its place in the alphabet's order.
pub type Symbol = u8;

/// The bits needed to number `count` things from 0.
pub fn bits_for(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}

/// `width` bits of `word`, from bit `low` up.
pub fn bit_field(word: &BigUint, low: usize, width: usize) -> BigUint {
    (word >> low) & ((BigUint::from(1u8) << width) - 1u8)
}
