//! What a code is like: its rate, its runs, its symbols' shares and the spread of an error.

mod info;
mod recurrence;
mod runs;
mod shares;
mod signal;
mod spread;
mod tables;
mod usage;

pub(crate) use info::stable;
pub use info::{Description, Info, Rounding};
pub use recurrence::Recurrence;
pub use signal::Signal;
pub use tables::{BridgeTable, MergingRow, StateRow, Tables, Term, TrellisTables};
