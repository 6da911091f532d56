//! LOCO codes from their forbidden patterns, and the software model of their cores.
//!
//! The folders follow the work: a `constraint` gets a `joint` and a `trellis`, which make a `code`.
//! `analysis` describes a code. `stream` codes bytes with it, and sees it only as an [`AnyCode`].
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod analysis;
mod any_code;
mod code;
mod constraint;
mod joint;
pub mod programmable;
mod stream;
mod support;
pub mod table;
mod trellis;

pub use analysis::{
    BridgeTable, Description, Info, MergingRow, Recurrence, Rounding, Signal, StateRow, Tables,
    Term, TrellisTables,
};
pub use any_code::{
    AnyCode, Balance, BatchDecoder, BatchEncoder, Decoded, Decoder, Encoder, Flags, Mapping, Widths,
};
pub use code::{Code, Codec, FastDecoder, FastEncoder, Joining, Layout, MAX_LENGTH, Source, Spec};
pub use constraint::{
    Automaton, BuiltIn, Constraint, Levels, MAX_PATTERN_LENGTH, MAX_PATTERNS, Rll, State, edges,
};
pub use joint::{Bridge, Classifier, Joint, Unrolled, isolation_forbidden_by};
pub use num_bigint::BigUint;
pub use stream::{
    CodedFile, Damage, Padding, StreamError, Unpadded, encode_file, fill, packed_with, packer,
    unpacker,
};
pub use support::{BadRequest, Numbering, Recent, bit_field, bits, bits_for};
pub use trellis::{Counts, Trellis};

/// A symbol's place in the alphabet's order.
pub type Symbol = u8;
