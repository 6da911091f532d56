//! Codes messages that lie end to end in bytes, lowest bit first, into frames that do the same.

use num_bigint::BigUint;

use super::Layout;
use crate::{Codec, Encoder, FastCodec, FastEncoder, Flags, bit_field};

/// A codec of one mode, with its fast form where it has one.
pub(super) struct Packer {
    codec: Codec,
    fast: Option<FastCodec>,
    layout: Layout,
}

pub(super) struct PackingEncoder<'a> {
    wide: Encoder<'a>,
    fast: Option<FastEncoder<'a>>,
    layout: Layout,
}

impl Packer {
    pub fn new(codec: Codec) -> Self {
        let code = &codec.modes()[0];
        Self { fast: FastCodec::new(code), layout: Layout::of(code), codec }
    }

    pub fn codec(&self) -> &Codec {
        &self.codec
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn encoder(&self) -> PackingEncoder<'_> {
        let fast = self.fast.as_ref().map(FastCodec::encoder);
        PackingEncoder { wide: self.codec.encoder(), fast, layout: self.layout }
    }

    /// Decodes `frames` frames into `data`, and returns the flagged ones.
    pub fn decode(&self, coded: &[u8], frames: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)> {
        let Layout { message_bits, frame_bits } = self.layout;
        let mut flagged = Vec::new();
        if let Some(fast) = &self.fast {
            let mut words = split(coded, frame_bits, frames);
            fast.decode(&mut words, |frame, flags| flagged.push((frame, flags)));
            join(&words, message_bits, data);
        } else {
            map_wide(coded, [frame_bits, message_bits], frames, data, |frame, word| {
                let decoded = self.codec.decode(0, word);
                flagged.extend(decoded.flags.any().then_some((frame, decoded.flags)));
                decoded.message
            });
        }
        flagged
    }
}

impl PackingEncoder<'_> {
    /// Encodes `frames` messages into `coded`. Bits past the end of `data` are zero.
    pub fn encode(&mut self, data: &[u8], frames: usize, coded: &mut Vec<u8>) {
        let Layout { message_bits, frame_bits } = self.layout;
        if let Some(fast) = &mut self.fast {
            let mut words = split(data, message_bits, frames);
            fast.encode(&mut words);
            join(&words, frame_bits, coded);
        } else {
            let encode = |_, message: &BigUint| self.wide.encode(0, message);
            map_wide(data, [message_bits, frame_bits], frames, coded, encode);
        }
    }
}

/// Words of `bits` bits. Above each lie bits of the next, which the codec ignores.
fn split(bytes: &[u8], bits: usize, count: usize) -> Vec<u128> {
    let mut padded = bytes.to_vec();
    padded.resize(count * bits / 8 + 17, 0);
    let word = |number| {
        let (at, shift) = (number * bits / 8, number * bits % 8);
        let low = u128::from_le_bytes(padded[at..at + 16].try_into().expect("it has 16 bytes"));
        low >> shift | u128::from(padded[at + 16]) << 120 << (7 - shift) << 1
    };
    (0..count).map(word).collect()
}

fn join(words: &[u128], bits: usize, bytes: &mut Vec<u8>) {
    bytes.clear();
    let (mut pending, mut filled) = (0, 0);
    for &word in words {
        pending |= word << filled;
        filled += bits;
        if filled >= 128 {
            bytes.extend_from_slice(&u128::to_le_bytes(pending));
            filled -= 128;
            pending = word >> (bits - filled);
        }
    }
    bytes.extend_from_slice(&pending.to_le_bytes()[..filled.div_ceil(8)]);
}

fn map_wide(
    input: &[u8],
    [bits_in, bits_out]: [usize; 2],
    count: usize,
    output: &mut Vec<u8>,
    mut convert: impl FnMut(usize, &BigUint) -> BigUint,
) {
    output.clear();
    output.resize((count * bits_out).div_ceil(8), 0);
    for number in 0..count {
        let (from, to) = (number * bits_in, number * bits_out);
        let end = (from + bits_in).div_ceil(8).min(input.len());
        let word = bit_field(&BigUint::from_bytes_le(&input[from / 8..end]), from % 8, bits_in);
        let converted = convert(number, &word) << (to % 8);
        for (byte, new) in output[to / 8..].iter_mut().zip(converted.to_bytes_le()) {
            *byte |= new;
        }
    }
}
