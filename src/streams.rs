//! Any number of bytes, as a coded file.

use std::io::{Read, Write};

use locogen_model::{CodedFile, encode_file};

use crate::{Code, Error, error::Faults};

/// Writes all of `input` as a coded file, and returns the number of bytes read.
///
/// It works on one block at a time and never seeks.
///
/// # Errors
/// If reading or writing fails, or the code has several modes: pick one with [`Code::mode`].
pub fn encode_stream(code: &Code, input: impl Read, output: impl Write) -> Result<u64, Error> {
    encode_file(code.single("a coded file")?, input, output).map_err(Error::of_stream)
}

/// Decodes a coded file, which names its own code, and returns the number of bytes written.
///
/// # Errors
/// If reading or writing fails, or the input is no intact coded file. `output` then holds only
/// the checked blocks before the first fault.
pub fn decode_stream(input: impl Read, output: impl Write) -> Result<u64, Error> {
    decode(input, output, false)
}

/// [`decode_stream`] with `--salvage`: it writes what a damaged file decodes to, wrong bytes included.
///
/// # Errors
/// The same: damage is still an error, once all is written.
pub fn salvage_stream(input: impl Read, output: impl Write) -> Result<u64, Error> {
    decode(input, output, true)
}

fn decode(input: impl Read, output: impl Write, salvage: bool) -> Result<u64, Error> {
    Faults::gather(|faults| CodedFile::open(input)?.decode(output, salvage, |it| faults.add(it)))
}
