//! The devices that cores are measured on, and the timing constraints that users get.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod devices;

use askama::Template;
pub use devices::{Device, Family};

#[derive(Template)]
#[template(path = "core.sdc", escape = "none")]
struct Sdc<'a> {
    reset: &'a str,
}

#[derive(Template)]
#[template(path = "core.xdc", escape = "none")]
struct Xdc<'a> {
    reset: &'a str,
}

/// Synopsys design constraints for any top-level module of a core whose reset port is `reset`.
pub fn sdc(reset: &str) -> String {
    format!("{}\n", Sdc { reset })
}

/// The same for Vivado.
pub fn xdc(reset: &str) -> String {
    format!("{}\n", Xdc { reset })
}
