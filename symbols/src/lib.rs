//! Data as symbols that people and other tools can read. docs/formats.md gives the formats.
//!
//! The data becomes a `payload` of blocks, which goes out as `frames` or as `sectors`. Nothing in
//! a text names its code.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod fault;
mod frames;
mod input;
mod names;
mod payload;
mod sectors;
mod sink;

use std::{
    fmt::Display,
    io::{Read, Write},
};

use locogen_model::{AnyCode, StreamError, refuse};
use locogen_sector::Format;
pub use names::ColumnNames;
use sink::Sink;

/// How symbols are written down. None of these names its code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolFormat {
    /// `--format text`: a frame or a sector on each line, its symbols by name. They hold the data's
    /// length and checksums.
    Text,
    /// `--format fasta`: the same with a numbered record for each frame. Reading also takes FASTQ.
    Fasta,
    /// `--format text --raw`: what a core's writer makes of the data, with no length or checksums.
    RawText,
    /// `--format fasta --raw`.
    RawFasta,
    /// The columns of [`Self::RawText`], each one's number in a byte, with nothing between them.
    Columns,
}

impl SymbolFormat {
    /// The same format with `--raw`.
    #[must_use]
    pub fn raw(self) -> Self {
        match self {
            Self::Text => Self::RawText,
            Self::Fasta => Self::RawFasta,
            raw => raw,
        }
    }

    fn is_raw(self) -> bool {
        self == self.raw()
    }
}

/// What holds the payload.
#[derive(Clone, Copy)]
pub enum Carrier<'a> {
    /// One packet, of a code with one mode.
    Frames(&'a dyn AnyCode),
    /// Sectors, which are written in the first of these formats and read in all.
    Sectors(&'a [Format]),
}

impl Carrier<'_> {
    fn check(self, format: SymbolFormat) -> Result<(), StreamError> {
        if matches!((self, format.raw()), (Self::Sectors(_), SymbolFormat::RawFasta)) {
            refuse!("sectors have no FASTA; choose text");
        }
        Ok(())
    }

    /// Writes all of `input`, and returns its length.
    pub fn encode(
        self,
        format: SymbolFormat,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<u64, StreamError> {
        self.check(format)?;
        let length = match self {
            Self::Frames(code) => frames::write(code, format, input, output),
            Self::Sectors(formats) => sectors::write(&formats[0], format, input, output),
        }?;
        output.flush().map(|()| length).map_err(StreamError::Write)
    }

    /// Writes the data, and returns its length. Faults and notes go to `report`, and any fault ends
    /// in [`StreamError::Damaged`].
    ///
    /// The output stops before the first damage, unless `salvage` is set.
    pub fn decode(
        self,
        format: SymbolFormat,
        input: &mut dyn Read,
        output: &mut dyn Write,
        salvage: bool,
        report: &mut dyn FnMut(&dyn Display),
    ) -> Result<u64, StreamError> {
        self.check(format)?;
        let sink = Sink::new(output, salvage, format.is_raw(), report);
        match self {
            Self::Frames(code) => frames::read(code, format, input, sink),
            Self::Sectors(formats) => sectors::read(formats, format, input, sink),
        }
    }
}
