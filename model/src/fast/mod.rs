//! The codec in machine words, for codes whose frames fit 128 bits.
//!
//! It gives the same frames and flags as [`crate::Codec`]. It takes several symbols in one table
//! look-up, and takes each step for a whole batch of frames, so that the step's table stays in
//! the cache and no frame waits for another.

mod steps;

use crate::{Classifier, Code, Flags, Symbol};
use steps::{NO_INDEX, Steps};

/// Frames that take each step together.
const BATCH: usize = 1024;

#[derive(Debug, Clone)]
pub struct FastCodec {
    code: Code,
    steps: Steps,
    /// The bridge's patterns as columns, by menu and then label.
    menus: Vec<Vec<u128>>,
    /// Every pattern in use as columns, in order, with its label.
    labels: Vec<(u128, u128)>,
    /// The bits of a frame that lie on the uncoded track.
    uncoded_mask: u128,
}

/// Encodes one stream. It remembers how the last frame ended.
#[derive(Debug, Clone)]
pub struct FastEncoder<'a> {
    codec: &'a FastCodec,
    tail_class: usize,
}

impl FastCodec {
    /// `None` if a frame takes more than 127 bits.
    pub fn new(code: &Code) -> Option<Self> {
        if code.precision().is_some() || code.frame_bits() >= u128::BITS as usize {
            return None;
        }
        let bridge = code.bridge();
        let pack_all = |menu: &Vec<Vec<Symbol>>| menu.iter().map(|word| pack(code, word)).collect();
        let mut labels: Vec<(u128, u128)> = bridge
            .labels()
            .iter()
            .map(|(word, &label)| (pack(code, word), label as u128))
            .collect();
        labels.sort_unstable();
        Some(Self {
            code: code.clone(),
            steps: Steps::new(code),
            menus: bridge.menus().iter().map(pack_all).collect(),
            labels,
            uncoded_mask: (0..code.uncoded_bits()).map(|k| 1 << (k * code.column_bits())).sum(),
        })
    }

    /// An encoder in the state that reset leaves it in.
    pub fn encoder(&self) -> FastEncoder<'_> {
        let (first, bridge) = (self.code.codeword(&0u8.into()), self.code.bridge());
        let tail = &first[first.len() - bridge.window()..];
        FastEncoder { codec: self, tail_class: bridge.tail_classifier().class(tail) }
    }

    /// Replaces each frame by its message, and calls `flagged` with the place and flags of each
    /// frame that has any, in order. Bits past a frame are ignored.
    pub fn decode(&self, words: &mut [u128], mut flagged: impl FnMut(usize, Flags)) {
        let code = &self.code;
        let (index_bits, label_bits) = (code.index_bits(), code.bridge().bits());
        let index_mask = mask(index_bits);
        let bridge_mask = mask(code.bridge().symbols() * code.column_bits()) & !self.uncoded_mask;
        let (uncoded_bits, column_bits) = (code.uncoded_bits(), code.column_bits());
        for (batch, frames) in words.chunks_mut(BATCH).enumerate() {
            let indices = self.steps.indices(frames);
            for (place, frame) in frames.iter_mut().enumerate() {
                let valid = indices[place] != NO_INDEX;
                let index = if valid { indices[place] } else { 0 };
                let found = self.labels.binary_search_by_key(&(*frame & bridge_mask), |l| l.0);
                let flags = Flags {
                    forbidden_pattern: !valid,
                    index_out_of_range: index > index_mask,
                    unknown_bridge: found.is_err(),
                };
                if flags.any() {
                    flagged(batch * BATCH + place, flags);
                }
                let label = found.map_or(0, |number| self.labels[number].1);
                let lower = move_bits(*frame, uncoded_bits, column_bits, 1);
                *frame = index & index_mask | (label | lower << label_bits) << index_bits;
            }
        }
    }

    /// The class of the codeword end that starts at bit `low` of `frame`.
    fn class(&self, classifier: &Classifier, frame: u128, low: usize, bits: usize) -> usize {
        let tracks = self.code.uncoded_tracks();
        let mut columns = frame >> low;
        classifier.layers().iter().fold(0, |node, layer| {
            let symbol = (columns as usize & ((1 << bits) - 1)) >> tracks;
            columns >>= bits;
            layer[node][symbol]
        })
    }
}

impl FastEncoder<'_> {
    /// Replaces each message by its frame. Bits past a message are ignored.
    pub fn encode(&mut self, words: &mut [u128]) {
        let (codec, code) = (self.codec, &self.codec.code);
        let (bridge, column_bits) = (code.bridge(), code.column_bits());
        let (index_bits, label_bits, uncoded_bits) =
            (code.index_bits(), bridge.bits(), code.uncoded_bits());
        let head_at = bridge.symbols() * column_bits;
        let tail_at = code.frame_bits() - bridge.window() * column_bits;
        for messages in words.chunks_mut(BATCH) {
            let frames = codec.steps.codewords(messages, mask(index_bits));
            for (message, &frame) in messages.iter_mut().zip(&frames) {
                let head_class = codec.class(bridge.head_classifier(), frame, head_at, column_bits);
                let menu = &codec.menus[bridge.menu_table()[self.tail_class][head_class]];
                self.tail_class =
                    codec.class(bridge.tail_classifier(), frame, tail_at, column_bits);
                let rest = *message >> index_bits;
                let lower = move_bits(rest >> label_bits, uncoded_bits, 1, column_bits);
                *message = frame | menu[rest as usize & (menu.len() - 1)] | lower;
            }
        }
    }
}

fn mask(bits: usize) -> u128 {
    (1 << bits) - 1
}

/// Symbols as columns in time order, with zeros on the uncoded track.
fn pack(code: &Code, word: &[Symbol]) -> u128 {
    let column = |symbol: &Symbol| u128::from(symbol << code.uncoded_tracks());
    word.iter().rev().fold(0, |packed, symbol| packed << code.column_bits() | column(symbol))
}

/// Takes `count` bits that lie `from` apart in `word`, and lays them `to` apart.
fn move_bits(word: u128, count: usize, from: usize, to: usize) -> u128 {
    (0..count).fold(0, |moved, k| moved | (word >> (k * from) & 1) << (k * to))
}
