//! What locogen needs of the machine: external tools, scratch folders and whole-file output,
//! all of which Ctrl-C cleans up.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod interrupt;
mod output;
mod parallel;
mod progress;
mod scratch;
mod tool;

pub use interrupt::{clean_up_on_interrupt, uninterrupted};
pub use output::{OutputFile, write_file};
pub use parallel::{cores, in_parallel};
pub use progress::{Progress, note};
pub use scratch::Scratch;
pub use tool::{Finished, Invocation, Tool};
