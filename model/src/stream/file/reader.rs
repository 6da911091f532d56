//! Decodes a coded file, and says where it is damaged.

use std::{
    fmt,
    io::{Read, Write},
    sync::Arc,
};

use super::{
    BLOCK_FRAMES, CHECKSUM_BYTES, Sizes, block_checksum,
    envelope::{self, TRAILER_BYTES, Trailer},
    fill, written,
};
use crate::{
    AnyCode, BadRequest, BatchDecoder, Code, Flags, Mapping, Recent, StreamError, unpacker,
};

/// Deriving a code takes far longer than decoding a short file.
static CODES: Recent<Mapping, Arc<dyn AnyCode>> = Recent::new(2);
/// A code is kept if its weights, at 256 bits or more each, take no more than this.
const MOST_KEPT_BITS: u64 = 1 << 27;

/// A coded file whose header has been read.
pub struct CodedFile<R> {
    input: R,
    code: Arc<dyn AnyCode>,
}

/// A fault among a coded file's frames. Frames and the data's bytes are numbered from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Damage {
    /// The decoder flagged one frame.
    Frame { frame: u64, flags: Flags },
    /// A block fails its checksum. That also shows a frame that became another valid one.
    Block { frames: [u64; 2], bytes: [u64; 2] },
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frame { frame, flags } => write!(f, "frame {frame}: {flags}"),
            Self::Block { frames: [first, last], bytes: [from, to] } => write!(
                f,
                "frame {first} to frame {last}: wrong checksum for bytes {from} to {to} of the data"
            ),
        }
    }
}

fn code_of(mapping: Mapping) -> Result<Arc<dyn AnyCode>, BadRequest> {
    if let Some(code) = CODES.get(&mapping) {
        return Ok(code);
    }
    let code = mapping.code()?;
    let is_small = |code: &Code| {
        let states = code.trellis().most_states().max(code.automaton().states());
        (states * code.length()) as u64 * code.total().bits().max(256) <= MOST_KEPT_BITS
    };
    if code.loco().is_none_or(|codec| codec.modes().iter().all(is_small)) {
        CODES.put(mapping, &code);
    }
    Ok(code)
}

impl<R: Read> CodedFile<R> {
    pub fn open(mut input: R) -> Result<Self, StreamError> {
        let mapping = envelope::read_header(&mut input)?;
        let code = code_of(mapping).map_err(|problem| envelope::unusable_code(&problem))?;
        if code.mode_count() > 1 {
            return Err(envelope::unusable_code(&"a file has only one mode"));
        }
        Ok(Self { input, code })
    }

    /// The code that the header names.
    pub fn code(&self) -> &dyn AnyCode {
        &*self.code
    }

    /// Writes the data and returns its length. Each fault goes to `report`, and ends in
    /// [`StreamError::Damaged`] once the whole file has been read.
    ///
    /// Only the checked blocks before the first fault are written, unless `salvage` is set: then
    /// every frame is written as it decodes, so that the good ones keep their places.
    pub fn decode(
        mut self,
        output: impl Write,
        salvage: bool,
        report: impl FnMut(Damage),
    ) -> Result<u64, StreamError> {
        let sizes = Sizes::of(&*self.code);
        let (full, seen) = (sizes.full_block(), sizes.with_look_ahead(sizes.block_data()));
        let mut blocks = Blocks {
            unpacker: unpacker(&*self.code),
            sizes,
            output,
            salvage,
            report,
            data: Vec::new(),
            flagged: Vec::new(),
            done: 0,
            damaged: 0,
            seen: Trailer::default(),
        };
        let mut coded = Vec::new();
        let problem = loop {
            // One byte more than a block and a trailer shows that the block is not the last.
            fill(&mut self.input, &mut coded, seen + TRAILER_BYTES + 1)?;
            let ended = coded.len() <= seen + TRAILER_BYTES;
            let intact = coded.len() >= seen && blocks.check(&coded[..seen], sizes.block_data());
            // Data can code to anything, so an intact block is not searched for a trailer.
            if (ended || !intact)
                && let Some((at, trailer)) = blocks.find_trailer(&coded, ended)
            {
                break blocks.finish(&coded, at, trailer)?;
            }
            if coded.len() < seen {
                break Some(blocks.finish_without_trailer(&coded)?);
            }
            blocks.pass_on(&coded[..full], sizes.block_data(), intact)?;
            coded.drain(..full);
        };
        written(blocks.output.flush())?;
        let damaged = match blocks.damaged {
            0 => None,
            count => Some(format!("there is damage in {count} of {} blocks", blocks.done)),
        };
        match damaged.into_iter().chain(problem).reduce(|first, then| first + ", and " + &then) {
            None => Ok(blocks.seen.length),
            Some(problem) => Err(StreamError::Damaged(problem)),
        }
    }
}

struct Blocks<'a, W, F> {
    unpacker: Box<dyn BatchDecoder + 'a>,
    sizes: Sizes,
    output: W,
    salvage: bool,
    report: F,
    /// What the latest block decoded to, and its flagged frames.
    data: Vec<u8>,
    flagged: Vec<(usize, Flags)>,
    done: u64,
    damaged: u64,
    /// The trailer that the blocks so far would have.
    seen: Trailer,
}

impl<W: Write, F: FnMut(Damage)> Blocks<'_, W, F> {
    /// Decodes a block that holds `length` bytes, and says whether its checksum is right.
    fn check(&mut self, coded: &[u8], length: usize) -> bool {
        let frames = self.sizes.frames(length);
        self.flagged = self.unpacker.decode(coded, frames, &mut self.data);
        let (data, rest) = self.data.split_at(length);
        rest[..CHECKSUM_BYTES] == block_checksum(self.done, data)
    }

    /// Reports on the block that was checked last, and writes it.
    fn pass_on(&mut self, coded: &[u8], length: usize, intact: bool) -> Result<(), StreamError> {
        let (first, from) = (self.done * BLOCK_FRAMES as u64, self.seen.length);
        for &(frame, flags) in &self.flagged {
            (self.report)(Damage::Frame { frame: first + frame as u64, flags });
        }
        if !intact {
            let last = first + self.sizes.frames(length) as u64 - 1;
            let bytes = [from, from + length as u64 - 1];
            (self.report)(Damage::Block { frames: [first, last], bytes });
        }
        self.unpacker.pass(coded, self.sizes.frames(length));
        self.done += 1;
        self.damaged += u64::from(!intact || !self.flagged.is_empty());
        self.seen.add_data(&self.data[..length]);
        self.seen.add_frames(coded);
        if self.salvage || self.damaged == 0 {
            written(self.output.write_all(&self.data[..length]))?;
        }
        Ok(())
    }

    /// The bytes that `trailer` leaves for the last block, if they code to `coded_bytes`.
    fn last_length(&self, trailer: Trailer, coded_bytes: usize) -> Option<usize> {
        let sizes = self.sizes;
        let length = usize::try_from(trailer.length.checked_sub(self.seen.length)?).ok()?;
        (length <= sizes.block_data() && sizes.with_look_ahead(length) == coded_bytes)
            .then_some(length)
    }

    /// A trailer that stands where its length puts it, or else one that ends the file.
    fn find_trailer(&self, coded: &[u8], ended: bool) -> Option<(usize, Trailer)> {
        let ranked = Trailer::search(coded).map(|(at, trailer)| {
            let in_place = self.last_length(trailer, at).is_some();
            ((in_place, ended && at + TRAILER_BYTES == coded.len()), (at, trailer))
        });
        let (rank, best) = ranked.max_by_key(|(rank, _)| *rank)?;
        (rank != (false, false)).then_some(best)
    }

    /// Decodes the last block, and returns what is wrong with the file as a whole.
    fn finish(
        &mut self,
        coded: &[u8],
        at: usize,
        trailer: Trailer,
    ) -> Result<Option<String>, StreamError> {
        let Some(length) = self.last_length(trailer, at) else {
            self.salvage_frames(&coded[..at])?;
            return Ok(Some("bytes have been lost or added before the trailer".into()));
        };
        if length > 0 {
            let intact = self.check(&coded[..at], length);
            self.pass_on(&coded[..at], length, intact)?;
        } else {
            self.seen.add_frames(&coded[..at]);
        }
        Ok(if coded.len() > at + TRAILER_BYTES {
            Some("other bytes follow the end of the coded file".into())
        } else if self.damaged == 0 && self.seen != trailer {
            Some("the file's checksum is wrong, though every block's is right".into())
        } else {
            None
        })
    }

    fn finish_without_trailer(&mut self, coded: &[u8]) -> Result<String, StreamError> {
        let frames = self.done * BLOCK_FRAMES as u64 + self.salvage_frames(coded)? as u64;
        Ok(format!("the file is cut short near frame {frames}, or its trailer is damaged"))
    }

    /// Counts the whole frames in a last block of unknown length, which cannot be checked.
    fn salvage_frames(&mut self, coded: &[u8]) -> Result<usize, StreamError> {
        let sizes = self.sizes;
        let frames =
            (8 * coded.len() / sizes.frame_bits).saturating_sub(sizes.look_ahead).min(BLOCK_FRAMES);
        if self.salvage {
            self.unpacker.decode(coded, frames, &mut self.data);
            let length = (frames * sizes.message_bits / 8).min(sizes.block_data());
            written(self.output.write_all(&self.data[..length]))?;
        }
        Ok(frames)
    }
}
