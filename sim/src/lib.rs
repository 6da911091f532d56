//! Runs simulators on a core and compares it with the model.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod compiler;
mod failure;
mod fixed;
mod patterns;
mod programmable;
mod settings;
mod simulator;
mod stream_check;
mod suite;
mod verify;
mod verilator;

pub use compiler::Compiler;
pub use failure::Failure;
pub use settings::{Settings, Simulator};
pub use simulator::{Run, Simulation, write_modules};
pub use suite::{Check, Suite, Verdict};
pub use verify::{Report, verify};
