//! What stands before and after a coded file's frames. Numbers are little-endian.

use std::io::Read;

use super::fill;
use crate::{BadRequest, Mapping, StreamError, packed_with};

/// The high bit and the line end show a file that was copied as text.
const MAGIC: &[u8; 8] = b"\x89LOCO\r\n\x1a";
const NEWEST_VERSION: u16 = Mapping::NEWEST_FORMAT_VERSION;
/// The magic, the version and the size of the code's description.
const FIXED_BYTES: usize = 14;
/// More than the most patterns and the most rows of a table need together.
const MAX_DESCRIPTION: usize = 1 << 22;
const END_MARK: &[u8; 4] = b"\x89END";
pub(super) const TRAILER_BYTES: usize = 24;

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// What `sealed` was given, if the checksum is right.
fn unsealed(bytes: &[u8]) -> Option<&[u8]> {
    let (contents, checksum) = bytes.split_last_chunk()?;
    (crc32fast::hash(contents).to_le_bytes() == *checksum).then_some(contents)
}

fn field<const BYTES: usize>(bytes: &[u8], at: usize) -> [u8; BYTES] {
    std::array::from_fn(|k| bytes[at + k])
}

pub(super) fn header(mapping: &Mapping) -> Vec<u8> {
    let description = serde_json::to_vec(mapping).expect("it holds only text and numbers");
    let size = (description.len() as u32).to_le_bytes();
    sealed([&MAGIC[..], &mapping.format_version().to_le_bytes(), &size, &description].concat())
}

pub(super) fn read_header(input: &mut impl Read) -> Result<Mapping, StreamError> {
    let damaged = |problem: &str| Err(StreamError::Damaged(problem.into()));
    const CUT: &str = "the file ends inside its header; get a complete copy";
    const BROKEN: &str = "the header is damaged, so the code is unknown; get another copy";
    let mut bytes = Vec::new();
    fill(input, &mut bytes, FIXED_BYTES)?;
    if bytes.is_empty() {
        return damaged("the file is empty; give one that `locogen encode` wrote");
    }
    if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        if let Some(tool) = packed_with(&bytes) {
            return damaged(&format!("the input is packed with {tool}; unpack it first"));
        }
        return damaged(
            "this is not a coded file, or its header is damaged; give one that `locogen encode` \
             wrote, or add --format for text or FASTA, or --words for hex words",
        );
    }
    if bytes.len() < FIXED_BYTES {
        return damaged(CUT);
    }
    let version = u16::from_le_bytes(field(&bytes, MAGIC.len()));
    let size = u32::from_le_bytes(field(&bytes, MAGIC.len() + 2)) as usize;
    let whole = FIXED_BYTES + size.min(MAX_DESCRIPTION) + 4;
    fill(input, &mut bytes, whole)?;
    let contents = unsealed(&bytes).filter(|_| bytes.len() == whole);
    let newer = || {
        format!(
            "the file has format version {version}, but this locogen reads up to {NEWEST_VERSION}; \
             use a newer locogen"
        )
    };
    match contents {
        Some(_) if version > NEWEST_VERSION => Err(BadRequest::new(newer()).into()),
        None if version > NEWEST_VERSION => damaged(&(newer() + ", unless the header is damaged")),
        Some(contents) if version > 0 => {
            match Mapping::from_json(version, &contents[FIXED_BYTES..]) {
                Ok(mapping) if mapping.format_version() == version => Ok(mapping),
                Ok(_) => {
                    Err(unusable_code(&format!("it does not go with format version {version}")))
                }
                Err(problem) => Err(unusable_code(&problem)),
            }
        }
        None if bytes.len() < whole => {
            damaged("the file ends inside its header, or the header is damaged; get another copy")
        }
        _ => damaged(BROKEN),
    }
}

pub(super) fn unusable_code(problem: &dyn std::fmt::Display) -> StreamError {
    let problem = problem.to_string();
    let problem = problem.split(';').next().unwrap_or_default();
    BadRequest::new(format!(
        "the header names a code that this locogen cannot build ({problem}); \
         use the locogen that wrote the file"
    ))
    .into()
}

/// It comes last, because the length of a pipe is not known beforehand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Trailer {
    pub length: u64,
    pub data_checksum: u32,
    pub frames_checksum: u32,
}

fn extend_checksum(checksum: &mut u32, bytes: &[u8]) {
    let mut hasher = crc32fast::Hasher::new_with_initial(*checksum);
    hasher.update(bytes);
    *checksum = hasher.finalize();
}

impl Trailer {
    pub fn add_data(&mut self, data: &[u8]) {
        self.length += data.len() as u64;
        extend_checksum(&mut self.data_checksum, data);
    }

    pub fn add_frames(&mut self, coded: &[u8]) {
        extend_checksum(&mut self.frames_checksum, coded);
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let checksums = [self.data_checksum, self.frames_checksum].map(u32::to_le_bytes);
        sealed([&END_MARK[..], &self.length.to_le_bytes(), checksums.as_flattened()].concat())
    }

    /// Every intact trailer in `bytes`, with its place.
    pub fn search(bytes: &[u8]) -> impl Iterator<Item = (usize, Self)> {
        bytes.windows(TRAILER_BYTES).enumerate().filter_map(|(at, window)| {
            window.starts_with(END_MARK).then(|| unsealed(window))??;
            let trailer = Self {
                length: u64::from_le_bytes(field(window, 4)),
                data_checksum: u32::from_le_bytes(field(window, 12)),
                frames_checksum: u32::from_le_bytes(field(window, 16)),
            };
            Some((at, trailer))
        })
    }
}
