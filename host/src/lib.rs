//! What locogen needs of the machine: external tools, scratch folders and whole-file output,
//! all of which Ctrl-C cleans up, and text as other programs have saved it.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod claims;
mod core_files;
mod interrupt;
#[cfg(feature = "tools")]
mod invocation;
mod output;
#[cfg(feature = "tools")]
mod parallel;
#[cfg(feature = "tools")]
mod progress;
mod scratch;
#[cfg(feature = "tools")]
mod signals;
#[cfg(feature = "tools")]
mod sources;
mod stale;
pub mod text;
#[cfg(feature = "tools")]
mod tool;
#[cfg(feature = "tools")]
mod watchdog;

pub use claims::{Clash, check_core_file, protect_input, protect_standard_input};
pub use core_files::MANIFEST;
pub use interrupt::uninterrupted;
pub use output::{OutputFile, write_file};
pub use scratch::Scratch;
#[cfg(feature = "tools")]
pub use {
    invocation::{Finished, Invocation},
    parallel::{cores, in_parallel},
    progress::{Progress, note},
    signals::clean_up_on_interrupt,
    sources::Sources,
    tool::{Tool, Version},
};
