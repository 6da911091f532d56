//! Takes the data out of blocks that come in order, and judges it as a whole.

use std::ops::Range;

use locogen_model::StreamError;

use super::{Block, Blocks, CRC_BYTES, HEAD_BYTES};
use crate::{fault::Fault, sink::Sink};

pub(crate) struct Checker {
    pub blocks: Blocks,
    /// The number of the next block.
    pub next: u64,
    pub has_ended: bool,
    intact: u64,
    /// The latest bytes, which are the data's CRC if no more follow.
    held_back: Vec<u8>,
    checksum: crc32fast::Hasher,
}

impl Checker {
    pub fn new(blocks: Blocks) -> Self {
        let (held_back, checksum) = Default::default();
        Self { blocks, next: 0, has_ended: false, intact: 0, held_back, checksum }
    }

    /// The bytes of the data in a block, which may not have been taken yet.
    pub fn data_in(&self, block: &Block) -> Range<u64> {
        let start = block.claim.number * self.blocks.body() as u64;
        let used = block.claim.length.min(block.bytes.len()).saturating_sub(HEAD_BYTES);
        let of_the_crc = if block.claim.is_last { CRC_BYTES } else { 0 };
        start..start + used.min((block.claim.length - HEAD_BYTES).saturating_sub(of_the_crc)) as u64
    }

    /// Zeros stand for any blocks that were left out before this one.
    pub fn take(&mut self, block: &Block, sink: &mut Sink) -> Result<(), StreamError> {
        let (claim, bytes) = (block.claim, self.data_in(block));
        if claim.number > self.next {
            sink.distrust(sink.length);
            let start = self.next * self.blocks.body() as u64;
            sink.fault(Fault::MissingBlocks { bytes: start..bytes.start });
            let zeros = vec![0; self.blocks.body()];
            (self.next..claim.number).try_for_each(|_| self.pass_on(&zeros, sink))?;
        }
        if !claim.holds {
            sink.distrust(sink.length);
            sink.fault(Fault::Checksum { bytes });
        }
        self.intact += u64::from(claim.holds);
        self.next = claim.number + 1;
        self.has_ended = claim.is_last && claim.length <= block.bytes.len() + CRC_BYTES;
        let used = &block.bytes[..claim.length.min(block.bytes.len())];
        self.pass_on(used.get(HEAD_BYTES..).unwrap_or_default(), sink)?;
        if self.has_ended && used.len() < claim.length {
            // Only a part of the CRC is lost.
            self.pass_on(&[0; CRC_BYTES][..claim.length - used.len()], sink)?;
        }
        Ok(())
    }

    fn pass_on(&mut self, bytes: &[u8], sink: &mut Sink) -> Result<(), StreamError> {
        self.held_back.extend(bytes);
        let data = self.held_back.drain(..self.held_back.len().saturating_sub(CRC_BYTES));
        self.checksum.update(data.as_slice());
        sink.write(data.as_slice())
    }

    /// `damage` sums up the faults that the sink has counted.
    pub fn finish(self, damage: Option<String>, mut sink: Sink) -> Result<u64, StreamError> {
        let mut problems = Vec::from_iter(damage);
        if !self.has_ended {
            sink.distrust(sink.length);
            sink.write(&self.held_back)?;
        }
        if self.intact == 0 {
            problems.push(
                "no checksum in it holds: if it is not damaged, the flags may differ from the \
                 encoder's, or it has no checksums and needs --raw, as from a core or locogen 0.1.2"
                    .into(),
            );
        } else if !self.has_ended {
            problems.push(format!("the end of the data is missing after byte {}", sink.length));
        } else if self.intact == self.next
            && self.held_back != self.checksum.finalize().to_le_bytes()
        {
            problems.push("its blocks are intact, but of different files".into());
        }
        sink.finish(problems)
    }
}
