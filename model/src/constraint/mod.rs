//! What a stream must obey: its forbidden patterns, their automaton, and a bound on its sum.

mod automaton;
mod built_in;
pub mod edges;
mod levels;
mod patterns;
mod rll;
mod sums;
mod tracker;

pub use automaton::{Automaton, State};
pub use built_in::BuiltIn;
pub use levels::Levels;
pub use patterns::{Constraint, MAX_PATTERN_LENGTH, MAX_PATTERNS};
pub use rll::Rll;
pub(crate) use sums::Sums;
pub(crate) use tracker::Tracker;
