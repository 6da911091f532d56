//! `locogen._native`: the Rust library on bytes and plain values. The Python files beside it check
//! the arguments, and turn bytes into ints and arrays.

mod code;
mod cores;
mod disk;
mod errors;
mod requests;
mod sectors;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::{ffi::OsString, panic, process};

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        code::{Code, Decoder, Encoder, decode_stream},
        cores::{ProgrammableCore, generate},
        disk::read_back,
        sectors::Sectors,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Becomes the `locogen` command, with its own handling of signals, and ends the process.
    #[pyfunction]
    fn run_command(words: Vec<OsString>) {
        const AFTER_A_PANIC: u8 = 101;
        let status = panic::catch_unwind(|| locogen::cli::main(words));
        process::exit(status.unwrap_or(AFTER_A_PANIC).into())
    }
}
