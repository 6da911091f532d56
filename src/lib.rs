//! Generates Verilog encoders and decoders for LOCO constrained codes, and runs the same codes in
//! software.
//!
//! Everything starts from a [`Code`]. No call prints, installs a signal handler or runs another
//! program. This crate is the stable interface; the `locogen-*` crates below it are not.
//!
//! # A core from `build.rs`
//!
//! ```
//! use std::{env, error::Error, path::Path};
//!
//! use locogen::{Code, Core};
//!
//! fn main() -> Result<(), Box<dyn Error>> {
//! #   let scratch = tempfile::tempdir()?;
//! #   return generate(scratch.path());
//!     println!("cargo::rerun-if-changed=build.rs");
//!     generate(Path::new(&env::var("OUT_DIR")?))
//! }
//!
//! fn generate(out_dir: &Path) -> Result<(), Box<dyn Error>> {
//!     let code = Code::built_in("ot", 23)?;
//!     Core::builder(&code).name("disk").generate()?.write(out_dir.join("loco"))?;
//!     assert!(out_dir.join("loco/rtl/disk_encoder.v").is_file());
//!     Ok(())
//! }
//! ```
//!
//! # Frames
//!
//! [`Encoder`] and [`Decoder`] give the words on a core's `tdata` ports, as little-endian bytes.
//!
//! ```
//! let code = locogen::Code::built_in("ot", 23)?;
//! assert_eq!((code.message_bits(), code.frame_bits()), (62, 75));
//!
//! let message = 0x1234_5678_u64.to_le_bytes();
//! let frame = code.encoder().encode(&message)?;
//! let decoded = code.decoder().decode(&frame)?;
//! assert_eq!(decoded.message, message);
//! assert!(!decoded.flags.any());
//! # Ok::<(), locogen::Error>(())
//! ```
//!
//! # Streams
//!
//! [`encode_stream`] and [`decode_stream`] write and read the coded files of `locogen encode`.
//!
//! ```
//! let code = locogen::Code::custom("ATGC", ["AAAA", "TTTT", "GGGG", "CCCC"], 40)?;
//! let (mut coded, mut data) = (Vec::new(), Vec::new());
//! locogen::encode_stream(&code, &b"any bytes"[..], &mut coded)?;
//! locogen::decode_stream(&coded[..], &mut data)?;
//! assert_eq!(data, b"any bytes");
//! # Ok::<(), locogen::Error>(())
//! ```
//!
//! [`encode_symbols`] writes text, FASTA or columns instead, and [`Sectors`] adds error correction.
//! With the feature `disk`, `Disk` passes columns through a simulated disk.

#![warn(missing_docs, missing_debug_implementations)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod code_builder;
#[cfg(feature = "disk")]
mod disk;
mod error;
mod frames;
mod hardware;
mod info;
mod programmable;
#[doc(hidden)]
pub mod request;
#[cfg(test)]
mod samples;
mod sectors;
mod streams;
mod symbols;
#[cfg(feature = "derive")]
mod table_builder;

pub use code::Code;
pub use code_builder::CodeBuilder;
#[cfg(feature = "disk")]
pub use disk::{Detector, Disk, Readback};
pub use error::{Error, ErrorKind};
pub use frames::{Decoded, Decoder, Encoder, Flags};
pub use hardware::{Core, CoreBuilder, Handshake, Pipeline, Reset, Target, Written};
pub use programmable::{ProgrammableCore, ProgrammableCoreBuilder};
pub use sectors::{Sector, SectorReader, SectorWriter, Sectors};
pub use streams::{decode_stream, encode_stream, salvage_stream};
pub use symbols::{SymbolFormat, decode_symbols, encode_symbols, salvage_symbols};
#[cfg(feature = "derive")]
pub use table_builder::TableBuilder;
