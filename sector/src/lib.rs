//! Sectors: a mark, scrambled bytes with a CRC, and Reed–Solomon parity over the coded bits, all
//! as frames of one code. docs/formats.md defines them, and stored data depends on that.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod description;
mod format;
mod geometry;
mod mark;
mod reader;
mod scrambler;
mod sizes;
mod writer;

pub use description::{Description, ModeDescription};
pub use format::Format;
pub use geometry::{CRC_BYTES, Geometry};
pub use mark::Mark;
pub use reader::{Reader, Sector, Verdict};
pub use scrambler::Scrambler;
pub use sizes::{MAX_PARITY, Request, Sizes};
pub use writer::Writer;

pub const FORMAT_VERSION: u64 = 1;
