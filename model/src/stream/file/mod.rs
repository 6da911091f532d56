//! Coded files: a header, one stream of frames, and a trailer. docs/files.md gives the format.
//!
//! Both directions work on one block at a time, and neither seeks.

mod envelope;
mod packing;
mod reader;

use std::io::{self, Read, Write};

use crate::{Code, Codec, StreamError};
use envelope::Trailer;
pub use packing::{Packer, Unpacker};
pub use reader::{CodedFile, Damage};

/// A multiple of 8, so that blocks start at whole bytes before and after coding.
const BLOCK_FRAMES: usize = 1024;
const CHECKSUM_BYTES: usize = 4;

/// The sizes of a code's blocks.
#[derive(Clone, Copy)]
struct Sizes {
    message_bits: usize,
    frame_bits: usize,
}

impl Sizes {
    fn of(code: &Code) -> Self {
        Self { message_bits: code.message_bits(), frame_bits: code.frame_bits() }
    }

    /// The user's bytes in a full block.
    fn block_data(self) -> usize {
        BLOCK_FRAMES / 8 * self.message_bits - CHECKSUM_BYTES
    }

    /// The frames of a block that holds `data` bytes.
    fn frames(self, data: usize) -> usize {
        if data == 0 { 0 } else { (8 * (data + CHECKSUM_BYTES)).div_ceil(self.message_bits) }
    }

    fn coded_bytes(self, data: usize) -> usize {
        (self.frames(data) * self.frame_bits).div_ceil(8)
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

impl Codec {
    /// Writes all of `input` as a coded file in the code of `mode`, and returns its length.
    pub fn encode_file(
        &self,
        mode: usize,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<u64, StreamError> {
        let sizes = Sizes::of(self.mode(mode)?);
        let codec = self.only_mode(mode)?;
        let mut encoder = Packer::new(&codec);
        let (mut data, mut coded) = (Vec::new(), Vec::new());
        let mut trailer = Trailer::default();
        for block in 0.. {
            data.clear();
            fill(&mut input, &mut data, sizes.block_data())?;
            if block == 0 {
                written(output.write_all(&envelope::header(codec.spec())))?;
            }
            let length = data.len();
            trailer.add_data(&data);
            data.extend(block_checksum(block, &data));
            encoder.encode(&data, sizes.frames(length), &mut coded);
            trailer.add_frames(&coded);
            written(output.write_all(&coded))?;
            if length < sizes.block_data() {
                break;
            }
        }
        written(output.write_all(&trailer.to_bytes()).and_then(|()| output.flush()))?;
        Ok(trailer.length)
    }
}
