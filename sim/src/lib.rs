//! Runs simulators on a core and compares it with the model.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod failure;
mod simulator;
mod stream_check;
mod verify;

pub use failure::Failure;
pub use simulator::{Simulator, write_modules};
pub use verify::{Check, Report, Settings, verify};
