//! The data with its length and checksums, scrambled, in blocks that each tell their place.
//! Stored data depends on it: docs/formats.md gives the format.

mod checker;

use std::io::Read;

pub(crate) use checker::Checker;
use locogen_model::{StreamError, fill};

const VERSION: u32 = 1;
/// A block's word, and its CRC.
pub(crate) const HEAD_BYTES: usize = 8;
const CRC_BYTES: usize = 4;
/// A word holds where its block ends in so many bits, then whether it is the last, then the version.
const END_BITS: u32 = 27;

/// Blocks of a size.
#[derive(Clone, Copy)]
pub(crate) struct Blocks {
    pub bytes: usize,
}

/// What a block's head says of it.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub number: u64,
    /// The bytes in use, with the head.
    pub length: usize,
    pub is_last: bool,
    /// Whether its CRC is right.
    pub holds: bool,
}

/// A block that has been given a place.
pub(crate) struct Block {
    /// Descrambled, with the head.
    pub bytes: Vec<u8>,
    pub claim: Claim,
}

impl Blocks {
    fn body(self) -> usize {
        self.bytes - HEAD_BYTES
    }

    /// How many of the data's bytes lie before this one of the payload.
    pub fn data_before(self, byte: u64) -> u64 {
        let [number, within] = [byte / self.bytes as u64, byte % self.bytes as u64];
        number * self.body() as u64 + within.saturating_sub(HEAD_BYTES as u64)
    }

    /// Gives `send` each block of `input`, with whether it is the last, and returns its length.
    /// `room` says how many bytes the last has for those that it needs.
    pub fn cut(
        self,
        is_raw: bool,
        mut input: impl Read,
        room: impl Fn(usize) -> usize,
        mut send: impl FnMut(&[u8], bool) -> Result<(), StreamError>,
    ) -> Result<u64, StreamError> {
        let body = if is_raw { self.bytes } else { self.body() };
        let (mut waiting, mut whole, mut length) = (Vec::new(), Some(crc32fast::Hasher::new()), 0);
        for number in 0.. {
            if let Some(checksum) = &mut whole {
                // One byte more shows that the block is not the last.
                let had = waiting.len();
                fill(&mut input, &mut waiting, body + 1)?;
                checksum.update(&waiting[had..]);
                length += (waiting.len() - had) as u64;
            }
            if let Some(checksum) = whole.take_if(|_| waiting.len() <= body).filter(|_| !is_raw) {
                waiting.extend(checksum.finalize().to_le_bytes());
            }
            let (contents, is_last) = (&waiting[..waiting.len().min(body)], waiting.len() <= body);
            if is_raw {
                send(contents, is_last)?;
            } else {
                let size = if is_last { room(HEAD_BYTES + contents.len()) } else { self.bytes };
                send(&self.seal(number, contents, is_last, size), is_last)?;
            }
            if is_last {
                break;
            }
            waiting.drain(..body);
        }
        Ok(length)
    }

    fn seal(self, number: u64, contents: &[u8], is_last: bool, size: usize) -> Vec<u8> {
        let end = (number * self.body() as u64 + contents.len() as u64) % (1 << END_BITS);
        let word = (VERSION << 1 | u32::from(is_last)) << END_BITS | end as u32;
        let mut block = [&[0; HEAD_BYTES], contents].concat();
        block.resize(size, 0);
        let (head, body) = block.split_at_mut(HEAD_BYTES);
        scramble(body, number + 1);
        let fields = [word, checksum(word, &body[..contents.len()])];
        head.copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        scramble(head, 0);
        block
    }

    /// What the start of `bytes` claims, if that can be a block's head. Of the places that its
    /// word can mean, it is the nearest to block `near`.
    pub fn claim(self, bytes: &[u8], near: u64) -> Result<Option<Claim>, StreamError> {
        let Some((&(mut head), body)) = bytes.split_first_chunk::<HEAD_BYTES>() else {
            return Ok(None);
        };
        scramble(&mut head, 0);
        let head = u64::from_le_bytes(head);
        let (word, stored) = (head as u32, (head >> 32) as u32);
        let (version, is_last) = (word >> (END_BITS + 1), word >> END_BITS & 1 == 1);
        let (full, spare) = (self.body() as u64, u32::BITS - END_BITS);
        let ahead = (word.wrapping_sub((near * full) as u32) << spare).cast_signed() >> spare;
        let Some(last_byte) = (near * full).checked_add_signed(i64::from(ahead) - 1) else {
            return Ok(None);
        };
        let used = (last_byte % full) as usize + 1;
        let holds = body.get(..used).is_some_and(|body| checksum(word, body) == stored);
        if holds && version > VERSION {
            locogen_model::refuse!(
                "its checksums have format version {version}, but this locogen reads up to \
                 {VERSION}; use a newer locogen"
            );
        }
        let claim = Claim { number: last_byte / full, length: HEAD_BYTES + used, is_last, holds };
        Ok((version == VERSION && (is_last || used == self.body())).then_some(claim))
    }

    /// The claim of a block whose own cannot be believed.
    pub fn assumed(self, number: u64) -> Claim {
        Claim { number, length: self.bytes, is_last: false, holds: false }
    }
}

impl Block {
    pub fn open(mut bytes: Vec<u8>, claim: Claim) -> Self {
        scramble(bytes.get_mut(HEAD_BYTES..).unwrap_or_default(), claim.number + 1);
        Self { bytes, claim }
    }
}

fn checksum(word: u32, scrambled: &[u8]) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(&word.to_le_bytes());
    checksum.update(scrambled);
    checksum.finalize()
}

/// Adds the words of SplitMix64, which any language has in a few lines.
fn scramble(bytes: &mut [u8], mut state: u64) {
    for chunk in bytes.chunks_mut(8) {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let word = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        let mask = (word ^ word >> 31).to_le_bytes();
        chunk.iter_mut().zip(mask).for_each(|(byte, mask)| *byte ^= mask);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLOCKS: Blocks = Blocks { bytes: 1000 };

    #[test]
    fn a_block_finds_its_place_past_the_range_of_its_word() {
        for number in [0, 135_299, 135_300, 135_301, 1 << 40] {
            let block = BLOCKS.seal(number, &[7; 992], false, 1000);
            for near in [number.saturating_sub(60_000), number, number + 60_000] {
                let claim = BLOCKS.claim(&block, near).unwrap().unwrap();
                assert!(claim.holds && claim.number == number, "{number} from {near}");
            }
        }
    }

    #[test]
    fn a_newer_version_is_named() {
        let word = (2 << 1 | 1) << END_BITS | 1;
        let mut block = [word, checksum(word, &[9])].map(u32::to_le_bytes).concat();
        scramble(&mut block, 0);
        block.push(9);
        let problem = BLOCKS.claim(&block, 0).err().unwrap().to_string();
        assert!(problem.contains("version 2") && problem.contains("a newer locogen"), "{problem}");
    }
}
