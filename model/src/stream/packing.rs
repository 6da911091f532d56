//! Codes messages that lie end to end in bytes, in machine words where the code allows that.

use num_bigint::BigUint;

use crate::{AnyCode, BatchDecoder, BatchEncoder, Encoder, Flags, Widths, bit_field};

/// The encoder of a code with one mode.
pub fn packer<'a>(code: &'a dyn AnyCode) -> Box<dyn BatchEncoder + 'a> {
    let one_by_one = || Box::new((Encoder::new(code), code.widths(0))) as _;
    code.batch_encoder().map_or_else(one_by_one, |fast| fast as _)
}

pub fn unpacker<'a>(code: &'a dyn AnyCode) -> Box<dyn BatchDecoder + 'a> {
    code.batch_decoder().map_or_else(|| Box::new(code) as _, |fast| fast as _)
}

impl BatchEncoder for (Encoder<'_>, Widths) {
    fn encode(&mut self, data: &[u8], count: usize, coded: &mut Vec<u8>) {
        let (encoder, widths) = self;
        let bits = widths.message_bits;
        let frame = |number| encoder.encode(0, &word_at(data, number * bits, bits));
        join((0..count).map(frame), widths.frame_bits(), coded);
    }
}

impl BatchDecoder for &dyn AnyCode {
    fn decode(&mut self, coded: &[u8], count: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)> {
        let (widths, mut flagged) = (self.widths(0), Vec::new());
        let frame_symbols = (1 + self.look_ahead()) * widths.frame_symbols;
        let window = Widths { frame_symbols, ..widths };
        let message = |number| {
            let word = word_at(coded, number * widths.frame_bits(), window.frame_bits());
            let decoded = self.decode_frame(0, &window.unpack(&word));
            flagged.extend(decoded.flags.any().then_some((number, decoded.flags)));
            decoded.message
        };
        join((0..count).map(message), widths.message_bits, data);
        flagged
    }
}

/// Bits past the end of `bytes` are zero.
pub(super) fn word_at(bytes: &[u8], low: usize, bits: usize) -> BigUint {
    let [from, to] = [low / 8, (low + bits).div_ceil(8)].map(|at| at.min(bytes.len()));
    bit_field(&BigUint::from_bytes_le(&bytes[from..to]), low % 8, bits)
}

fn join(words: impl ExactSizeIterator<Item = BigUint>, bits: usize, bytes: &mut Vec<u8>) {
    bytes.clear();
    bytes.resize((words.len() * bits).div_ceil(8), 0);
    for (word, low) in words.zip((0..).step_by(bits)) {
        for (byte, new) in bytes[low / 8..].iter_mut().zip((word << (low % 8)).to_bytes_le()) {
            *byte |= new;
        }
    }
}
