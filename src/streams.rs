//! Any number of bytes, as a coded file.

use std::io::{Read, Write};

use locogen_model::CodedFile;

use crate::{Code, Error};

/// Writes all of `input` as a coded file, and returns the number of bytes read.
///
/// It works on one block at a time and never seeks.
///
/// # Errors
/// If reading or writing fails, or the code has several modes: pick one with [`Code::mode`].
pub fn encode_stream(code: &Code, input: impl Read, output: impl Write) -> Result<u64, Error> {
    if code.modes() > 1 {
        return Err(Error::request("a coded file has one mode; pick it with `Code::mode`"));
    }
    code.codec.encode_file(0, input, output).map_err(Error::of_stream)
}

/// Decodes a coded file, which names its own code, and returns the number of bytes written.
///
/// # Errors
/// If reading or writing fails, or the input is no intact coded file. `output` then holds only
/// the checked blocks before the first fault.
pub fn decode_stream(input: impl Read, output: impl Write) -> Result<u64, Error> {
    CodedFile::open(input)
        .and_then(|file| file.decode(output, false, drop))
        .map_err(Error::of_stream)
}
