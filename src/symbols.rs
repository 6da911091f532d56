//! Any number of bytes, as symbols that people and other tools can read.

use std::io::{Read, Write};

use locogen_symbols::Carrier;
pub use locogen_symbols::SymbolFormat;

use crate::{Code, Error, error::Faults};

/// Writes all of `input` as one packet of frames, and returns the number of bytes read.
///
/// ```
/// use locogen::{Code, SymbolFormat, decode_symbols, encode_symbols};
///
/// let code = Code::custom("ACGT", ["AAAA", "CCCC", "GGGG", "TTTT"], 40)?;
/// let (mut fasta, mut data) = (Vec::new(), Vec::new());
/// encode_symbols(&code, SymbolFormat::Fasta, &b"any bytes"[..], &mut fasta)?;
/// assert!(fasta.starts_with(b">0"));
/// decode_symbols(&code, SymbolFormat::Fasta, &fasta[..], &mut data)?;
/// assert_eq!(data, b"any bytes");
/// # Ok::<(), locogen::Error>(())
/// ```
///
/// # Errors
/// If reading or writing fails, or the code has several modes: pick one with [`Code::mode`].
pub fn encode_symbols(
    code: &Code,
    format: SymbolFormat,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<u64, Error> {
    frames_of(code)?.encode(format, &mut input, &mut output).map_err(Error::of_stream)
}

/// The reverse of [`encode_symbols`]. Text may be UTF-8 or UTF-16, and packed with gzip.
///
/// # Errors
/// If reading or writing fails, the code has several modes, or the input is damaged. `output` then
/// holds only what was checked before the first of the [faults](Error::faults). In columns and the
/// raw formats, damage that leaves valid frames goes unseen.
pub fn decode_symbols(
    code: &Code,
    format: SymbolFormat,
    input: impl Read,
    output: impl Write,
) -> Result<u64, Error> {
    decode(frames_of(code)?, format, input, output, false)
}

/// [`decode_symbols`] with `--salvage`: it writes every frame as it decodes, and a missing one as zeros.
///
/// # Errors
/// The same: damage is still an error, once all is written.
pub fn salvage_symbols(
    code: &Code,
    format: SymbolFormat,
    input: impl Read,
    output: impl Write,
) -> Result<u64, Error> {
    decode(frames_of(code)?, format, input, output, true)
}

fn frames_of(code: &Code) -> Result<Carrier<'_>, Error> {
    code.single("a packet").map(Carrier::Frames)
}

pub(crate) fn decode(
    carrier: Carrier,
    format: SymbolFormat,
    mut input: impl Read,
    mut output: impl Write,
    salvage: bool,
) -> Result<u64, Error> {
    Faults::gather(|faults| {
        carrier.decode(format, &mut input, &mut output, salvage, &mut |fault| faults.add(fault))
    })
}
