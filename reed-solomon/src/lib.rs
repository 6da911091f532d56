//! Shortened Reed–Solomon codes over GF(2^B), in software and in Verilog.
//!
//! A codeword is its data and then K parity symbols, the highest power first. The generator's
//! roots are α^0 to α^(K−1).
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod code;
mod divisor;
mod field;
pub mod verilog;

pub use code::{Correction, ReedSolomon};
pub use field::{Element, Field, SYMBOL_BITS};
