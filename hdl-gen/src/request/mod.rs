//! What a user asks of a core, apart from its code, and the ports that follow from it.

mod handshake;
mod name;
mod options;
mod pipeline;
mod ports;
mod registers;
mod reset;
mod target;
mod timescale;

pub use handshake::Handshake;
pub use options::Options;
pub use pipeline::Pipeline;
pub(crate) use ports::FLAG_BITS;
pub use ports::{Bus, Direction, Port, Role, Unit};
pub use registers::{register_bits, register_connections, register_ports};
pub use reset::Reset;
pub use target::Target;
pub use timescale::Timescale;
