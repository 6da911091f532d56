//! Any number of bytes, as symbols that people and other tools can read.

use std::io::{self, Read, Write};

use flate2::read::MultiGzDecoder;
use locogen_host::text::{Line, Lines};
use locogen_model::{StreamError, refuse};

use crate::{Code, Error, error::Faults};

pub(crate) const MAX_LINE: usize = 1 << 22;

/// How symbols are written down. None of these names its code or has a checksum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolFormat {
    /// `--format text`: a frame or a sector on each line, its symbols by name.
    Text,
    /// `--format fasta`: a numbered record for each frame. Reading also takes FASTQ.
    Fasta,
    /// Each column's number in a byte, with nothing between frames.
    Columns,
}

impl SymbolFormat {
    /// `None` for what is no text.
    fn of_text(self) -> Option<locogen_model::SymbolFormat> {
        match self {
            Self::Text => Some(locogen_model::SymbolFormat::Text),
            Self::Fasta => Some(locogen_model::SymbolFormat::Fasta),
            Self::Columns => None,
        }
    }
}

/// Writes all of `input` as one padded packet of frames, and returns the number of bytes read.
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
    input: impl Read,
    output: impl Write,
) -> Result<u64, Error> {
    let codec = code.single("a packet")?;
    let encoded = match format.of_text() {
        Some(format) => codec.encode_symbols(0, format, input, output),
        None => codec.encode_numbers(0, input, output),
    };
    encoded.map_err(Error::of_stream)
}

/// The reverse of [`encode_symbols`]. Text may be in any Unicode encoding, and packed with gzip.
///
/// Damage that turns a frame into another valid one goes unseen. [`Sectors`](crate::Sectors) have a CRC.
///
/// # Errors
/// If reading or writing fails, the code has several modes, or a frame is missing or damaged.
/// `output` then holds only the bytes before the first of the [faults](Error::faults).
pub fn decode_symbols(
    code: &Code,
    format: SymbolFormat,
    input: impl Read,
    output: impl Write,
) -> Result<u64, Error> {
    decode(code, format, input, output, false)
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
    decode(code, format, input, output, true)
}

fn decode(
    code: &Code,
    format: SymbolFormat,
    input: impl Read,
    output: impl Write,
    salvage: bool,
) -> Result<u64, Error> {
    let codec = code.single("a packet")?;
    Faults::gather(|faults| {
        let report = |fault| faults.add(fault);
        match format.of_text() {
            Some(format) => {
                codec.decode_symbols(0, format, lines_of(input, MAX_LINE)?, output, salvage, report)
            }
            None => codec.decode_numbers(0, input, output, salvage, report),
        }
    })
}

pub(crate) type TextLines<'a> = Box<dyn Iterator<Item = io::Result<String>> + 'a>;

/// The lines of a text in any encoding, packed with gzip or not.
pub(crate) fn lines_of<'a>(
    mut input: impl Read + 'a,
    longest: usize,
) -> Result<TextLines<'a>, StreamError> {
    let mut start = Vec::new();
    input.by_ref().take(5).read_to_end(&mut start).map_err(StreamError::Read)?;
    let whole = io::Cursor::new(start.clone()).chain(input);
    let plain: Box<dyn Read> = match &start[..] {
        [0x1F, 0x8B, ..] => Box::new(MultiGzDecoder::new(whole)),
        b"\x89LOCO" => refuse!("the input is a coded file, and no text; leave out --format"),
        _ => Box::new(whole),
    };
    let mut lines = Lines::new(plain);
    Ok(Box::new(std::iter::from_fn(move || {
        Some(lines.next(longest, &mut || ()).transpose()?.and_then(|line| match line {
            Line::Text(text) => Ok(text.into()),
            Line::TooLong => Err(io::Error::other(format!(
                "a line has more than {longest} characters; check that it is the right file"
            ))),
        }))
    })))
}
