//! Plans a circuit for a LOCO code and writes it as Verilog-2005.
//!
//! Time is counted in enabled clocks from the one in which a transfer is accepted. A signal "at
//! time t" holds that transfer's value during clock t.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod classifier;
mod datapath;
mod design;
mod lane;
mod layout;
mod machine;
mod module;
mod name;
mod net;
mod options;
pub mod outline;
mod pipeline;
mod ports;
mod sector;
mod shell;
mod signal;
mod table;
mod timescale;
pub mod verilog;
mod writer;

pub use design::{Core, Latency, Timing};
pub use options::{Options, Reset};
pub use pipeline::Pipeline;
pub use ports::{Bus, Direction, Port, Role, Unit};
pub use sector::Shape;
pub use timescale::Timescale;
pub use writer::Module;
