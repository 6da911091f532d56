//! A core's folder: what goes into it, how it is written without loss, and how it is read back.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod assertions;
mod constraints;
mod contents;
mod datasheet;
mod documented;
pub mod firmware;
mod fixed;
mod fusesoc;
mod load;
mod manifest;
mod programmable;
mod vhdl;
mod write;

pub use contents::files;
pub use documented::{Documented, Files};
pub use load::load;
pub use write::{Written, write};
