//! Plans a circuit for a code and writes it as Verilog-2005.
//!
//! The work goes through the folders in this order, and `design.rs` leads it:
//!
//! 1. `request`: the options, and the ports that they call for;
//! 2. `machine`: the code's states, numbered and named for the Verilog;
//! 3. `datapath`: an index to a codeword, and back;
//! 4. `lane`: the rest of a frame around the datapath;
//! 5. `shell`: the handshake and the queues around the lanes;
//! 6. `packet`: the converters for bytes and columns around the shells, or else `sector`: a writer
//!    and a reader of whole sectors.
//!
//! For a table code, `table` takes the place of steps 2 to 4.
//! [`programmable`] is a second generator, of cores whose codes lie in RAM.
//!
//! All of them write through [`verilog`], and tell the proofs where to look through [`outline`].
//!
//! Time is counted in enabled clocks from the one in which a transfer is accepted. A signal "at
//! time t" holds that transfer's value during clock t.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod any_core;
mod datapath;
mod design;
mod fixed;
mod lane;
mod limits;
mod machine;
pub mod outline;
mod packet;
pub mod programmable;
mod promises;
mod request;
pub mod sector;
mod shell;
mod table;
pub mod verilog;

pub use any_core::{AnyCore, Hardware};
pub use fixed::{Core, Latency, Timing};
pub use limits::{programmable_clocks, sector_clocks, table_rows};
pub use packet::Shape;
pub use promises::Promises;
pub use request::{
    Bus, Direction, Handshake, Options, Pipeline, Port, Reset, Role, Target, Timescale, Unit,
    register_bits, register_connections, register_ports,
};
pub use verilog::Module;
