//! Coded files: a header, one stream of frames, and a trailer. docs/formats.md gives the format.
//!
//! Both directions work on one block at a time, and neither seeks.

mod envelope;
mod reader;

use std::io::{self, Read, Write};

use crate::{AnyCode, StreamError, packer};
use envelope::Trailer;
pub use reader::{CodedFile, Damage};

/// A multiple of 8, so that blocks start at whole bytes before and after coding.
const BLOCK_FRAMES: usize = 1024;
const CHECKSUM_BYTES: usize = 4;

/// The sizes of a code's blocks.
#[derive(Clone, Copy)]
struct Sizes {
    message_bits: usize,
    frame_bits: usize,
    look_ahead: usize,
}

impl Sizes {
    fn of(code: &dyn AnyCode) -> Self {
        let look_ahead = code.look_ahead();
        Self { message_bits: code.message_bits(), frame_bits: code.frame_bits(), look_ahead }
    }

    /// The user's bytes in a full block.
    fn block_data(self) -> usize {
        BLOCK_FRAMES / 8 * self.message_bits - CHECKSUM_BYTES
    }

    /// The frames of a block that holds `data` bytes.
    fn frames(self, data: usize) -> usize {
        if data == 0 { 0 } else { (8 * (data + CHECKSUM_BYTES)).div_ceil(self.message_bits) }
    }

    fn full_block(self) -> usize {
        BLOCK_FRAMES / 8 * self.frame_bits
    }

    /// The coded bytes that a block's data is decoded from. The last block has just these.
    fn with_look_ahead(self, data: usize) -> usize {
        ((self.frames(data) + self.look_ahead) * self.frame_bits).div_ceil(8)
    }
}

/// It starts from the block's number, so that a block in the wrong place does not pass.
fn block_checksum(block: u64, data: &[u8]) -> [u8; CHECKSUM_BYTES] {
    let mut checksum = crc32fast::Hasher::new_with_initial(block as u32);
    checksum.update(data);
    checksum.finalize().to_le_bytes()
}

/// Reads until `buffer` holds `length` bytes or the input ends.
pub fn fill(input: &mut impl Read, buffer: &mut Vec<u8>, length: usize) -> Result<(), StreamError> {
    let wanted = length.saturating_sub(buffer.len()) as u64;
    input.take(wanted).read_to_end(buffer).map(drop).map_err(StreamError::Read)
}

fn written(result: io::Result<()>) -> Result<(), StreamError> {
    result.map_err(StreamError::Write)
}

/// Writes all of `input` as a coded file in a code with one mode, and returns its length.
pub fn encode_file(
    code: &dyn AnyCode,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<u64, StreamError> {
    let sizes = Sizes::of(code);
    let mut encoder = packer(code);
    let (mut data, mut coded) = (Vec::new(), Vec::new());
    let mut trailer = Trailer::default();
    for block in 0.. {
        data.clear();
        fill(&mut input, &mut data, sizes.block_data())?;
        if block == 0 {
            written(output.write_all(&envelope::header(&code.mapping())))?;
        }
        let length = data.len();
        trailer.add_data(&data);
        let is_last = length < sizes.block_data();
        if length > 0 {
            data.extend(block_checksum(block, &data));
        }
        let closing = if is_last { sizes.look_ahead } else { 0 };
        encoder.encode(&data, sizes.frames(length) + closing, &mut coded);
        trailer.add_frames(&coded);
        written(output.write_all(&coded))?;
        if is_last {
            break;
        }
    }
    written(output.write_all(&trailer.to_bytes()).and_then(|()| output.flush()))?;
    Ok(trailer.length)
}
