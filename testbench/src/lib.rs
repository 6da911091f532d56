//! What exercises a core: a Verilog testbench, and vectors from the software model.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod bench;
mod bridges;
#[cfg(test)]
mod coverage;
mod damage;
mod joints;
mod loco;
mod message;
mod packet;
pub mod programmable;
mod random;
mod reference;
mod script;
pub mod sector;
mod suites;
mod sums;
mod table;
mod thresholds;
mod transfers;
mod walk;

pub use bench::{
    PULSE_FILE, VERILATOR_MAIN, bench_modules, pulse_module, testbench_module, top_module,
};
pub use random::Random;
pub use script::{Manner, Pace, Script, Segment};
pub use suites::{Depth, Exercised, directed, random_batch, shipped};
pub use transfers::{Fields, Frame, frames_of};
