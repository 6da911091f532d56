//! Plans a circuit for a LOCO code and writes it as Verilog-2005.
//!
//! Time is counted in enabled clocks from the one in which a transfer is accepted. A signal "at
//! time t" holds that transfer's value during clock t.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod classifier;
mod constants;
mod decoder;
mod design;
mod encoder;
mod machine;
mod name;
mod options;
pub mod outline;
mod ports;
mod sector;
mod shell;
mod table;
pub mod verilog;
mod writer;

pub use design::{Core, Latency, Timing};
pub use options::{Options, Reset};
pub use ports::{Bus, Direction, Port, Unit};
pub use sector::Shape;
pub use writer::Module;
