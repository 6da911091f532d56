//! The codec in machine words, for messages and frames that lie end to end in bytes.
//!
//! It gives the same frames and flags as [`crate::Codec`]. It takes several symbols in one table
//! look-up, and takes each step for a whole batch of frames, so that the step's table stays in
//! the cache and no frame waits for another.
//!
//! A step sees only the bits from its weights' exponent up. With a precision those are few at any
//! length. An exact index of more than 127 bits takes the slower way through `limbs`.

mod bridging;
mod codewords;
mod indices;
mod limbs;
mod plan;
mod planes;
mod uncoded;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use crate::{BatchDecoder, BatchEncoder, Bridge, Code, Flags};
use bridging::{Bridging, Labels};
use codewords::Codewords;
use indices::Indices;
use limbs::Limbs;
use planes::Planes;
use uncoded::UncodedTrack;

/// Something in the narrowest machine word that serves the code.
enum ByWidth<N, W> {
    Narrow(N),
    Wide(W),
    Several(Limbs),
}

impl<N, W> ByWidth<N, W> {
    fn new(
        narrow: Option<N>,
        wide: impl FnOnce() -> Option<W>,
        several: impl FnOnce() -> Option<Limbs>,
    ) -> Option<Self> {
        narrow
            .map(Self::Narrow)
            .or_else(|| wide().map(Self::Wide))
            .or_else(|| several().map(Self::Several))
    }
}

/// What `new` makes for the code's bridge, if it has one. `None` if `new` cannot.
fn for_bridge<T>(code: &Code, new: fn(&Code, &Bridge) -> Option<T>) -> Option<Option<T>> {
    code.joint().bridge().map_or(Some(None), |bridge| new(code, bridge).map(Some))
}

/// A code's tables, each built when it is first needed. They take far longer to build than a short
/// stream takes to code, so all coders of a code share them, and they last as long as it does.
#[derive(Default)]
pub(super) struct Tables {
    encoding: OnceLock<Option<Arc<Encoding>>>,
    decoding: OnceLock<Option<Arc<Decoding>>>,
}

struct Encoding {
    codewords: ByWidth<Codewords<u64>, Codewords<u128>>,
    bridging: Option<Bridging>,
    uncoded: UncodedTrack,
}

struct Decoding {
    indices: ByWidth<Indices<u64>, Indices<u128>>,
    labels: Option<Labels>,
    uncoded: UncodedTrack,
}

/// Encodes one stream from reset.
pub struct FastEncoder {
    tables: Arc<Encoding>,
    /// The class of the last frame's end, once there is one.
    last_tail: Option<u32>,
    messages: Planes,
    frames: Planes,
}

pub struct FastDecoder {
    tables: Arc<Decoding>,
    messages: Planes,
    frames: Planes,
}

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tables").finish_non_exhaustive()
    }
}

impl FastEncoder {
    /// `None` if the code's tables are too large, or its bridge too long.
    pub fn new(code: &Code) -> Option<Self> {
        let build = || {
            Some(Arc::new(Encoding {
                bridging: for_bridge(code, Bridging::new)?,
                codewords: ByWidth::new(
                    Codewords::new(code),
                    || Codewords::new(code),
                    || Limbs::for_encoder(code),
                )?,
                uncoded: UncodedTrack::new(code),
            }))
        };
        Some(Self {
            tables: code.fast.encoding.get_or_init(build).clone()?,
            last_tail: None,
            messages: Planes::new(code.message_bits()),
            frames: Planes::new(code.frame_bits()),
        })
    }
}

impl BatchEncoder for FastEncoder {
    fn encode(&mut self, data: &[u8], count: usize, coded: &mut Vec<u8>) {
        let Self { tables, last_tail, messages, frames } = self;
        messages.split(data, count);
        frames.clear(count);
        match &tables.codewords {
            ByWidth::Narrow(codewords) => codewords.write(messages, frames),
            ByWidth::Wide(codewords) => codewords.write(messages, frames),
            ByWidth::Several(limbs) => limbs.write(messages, frames),
        }
        if let Some(bridging) = &tables.bridging {
            *last_tail = Some(bridging.write(*last_tail, messages, frames));
        }
        tables.uncoded.write(messages, frames);
        frames.join(coded);
    }
}

impl FastDecoder {
    /// `None` if the code's tables are too large, or its bridge too long.
    pub fn new(code: &Code) -> Option<Self> {
        let build = || {
            Some(Arc::new(Decoding {
                labels: for_bridge(code, Labels::new)?,
                indices: ByWidth::new(
                    Indices::new(code),
                    || Indices::new(code),
                    || Limbs::for_decoder(code),
                )?,
                uncoded: UncodedTrack::new(code),
            }))
        };
        Some(Self {
            tables: code.fast.decoding.get_or_init(build).clone()?,
            messages: Planes::new(code.message_bits()),
            frames: Planes::new(code.frame_bits()),
        })
    }
}

impl BatchDecoder for FastDecoder {
    fn decode(&mut self, coded: &[u8], count: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)> {
        let Self { tables, messages, frames } = self;
        frames.split(coded, count);
        messages.clear(count);
        let mut flags = match &tables.indices {
            ByWidth::Narrow(indices) => indices.read(frames, messages),
            ByWidth::Wide(indices) => indices.read(frames, messages),
            ByWidth::Several(limbs) => limbs.read(frames, messages),
        };
        if let Some(labels) = &tables.labels {
            labels.read(frames, messages, &mut flags);
        }
        tables.uncoded.read(frames, messages);
        messages.join(data);
        flags.into_iter().enumerate().filter(|(_, flags)| flags.any()).collect()
    }
}
