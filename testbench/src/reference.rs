//! What a core's encoder and decoder should give for each transfer, from the software model.

use std::collections::VecDeque;

use locogen_hdl::Core;
use locogen_model::{AnyCode, BigUint, Decoded, Decoder, Encoder, Flags};

use crate::{Frame, transfers::Transfer};

/// Both units, as reset leaves them.
pub(crate) struct Reference<'a> {
    code: &'a dyn AnyCode,
    lanes: usize,
    /// In transfers.
    ahead: usize,
    encoder: Encoder<'a>,
    decoder: Decoder,
    /// The messages that wait for the rest of their transfer.
    decoded: VecDeque<(usize, Decoded)>,
    /// The transfers that the decoder has taken since reset, and in this packet.
    taken: usize,
    in_packet: usize,
}

impl<'a> Reference<'a> {
    pub fn new(core: &'a Core<impl AnyCode>) -> Self {
        Self {
            code: core.code(),
            lanes: core.options.lanes,
            ahead: core.transfers_ahead(),
            encoder: Encoder::new(core.code()),
            decoder: Decoder::default(),
            decoded: VecDeque::new(),
            taken: 0,
            in_packet: 0,
        }
    }

    /// Its frames, and after a `tlast` those that close the packet.
    pub fn encode(&mut self, messages: &Transfer) -> Vec<Transfer> {
        let zeros = vec![Frame { mode: 0, bits: BigUint::ZERO }; self.lanes];
        let added = if messages.last { self.ahead } else { 0 };
        let encode = |number| {
            let own = if number == 0 { &messages.frames } else { &zeros };
            let frame =
                |it: &Frame| Frame { mode: it.mode, bits: self.encoder.encode(it.mode, &it.bits) };
            Transfer::new(own.iter().map(frame).collect(), messages.last && number == added)
        };
        (0..=added).map(encode).collect()
    }

    /// The columns of a whole packet.
    pub fn encode_packet(&mut self, mode: usize, messages: &[BigUint]) -> Vec<u8> {
        let closing = std::iter::repeat_n(&BigUint::ZERO, self.ahead * self.lanes);
        messages
            .iter()
            .chain(closing)
            .flat_map(|it| self.encoder.encode_columns(mode, it))
            .collect()
    }

    pub fn decode(&mut self, frames: &Transfer) -> Option<Transfer> {
        let decoded = self.take(&frames.frames, frames.last)?.into_iter();
        let (messages, flags) =
            decoded.map(|(mode, it)| (Frame { mode, bits: it.message }, it.flags.bits())).unzip();
        Some(Transfer { frames: messages, flags, last: frames.last })
    }

    /// For the columns of a packet of whole transfers.
    pub fn decode_packet(&mut self, mode: usize, columns: &[u8]) -> Vec<Decoded> {
        let widths = self.code.widths(mode);
        let frames = Vec::from_iter(
            columns.chunks(widths.frame_symbols).map(|it| Frame { mode, bits: widths.pack(it) }),
        );
        let count = frames.len() / self.lanes;
        let transfers = (1..).zip(frames.chunks(self.lanes));
        let decoded = transfers.filter_map(|(number, frames)| self.take(frames, number == count));
        decoded.flatten().map(|(_, decoded)| decoded).collect()
    }

    /// The window moves on through the ends of packets, but the frames that close one give nothing.
    fn take(&mut self, frames: &[Frame], last: bool) -> Option<Vec<(usize, Decoded)>> {
        for Frame { mode, bits } in frames {
            self.decoded.extend(self.decoder.decode(self.code, *mode, bits).map(|it| (*mode, it)));
        }
        let due = Vec::from_iter(
            self.decoded.drain(..if self.taken < self.ahead { 0 } else { self.lanes }),
        );
        let is_primed = self.in_packet >= self.ahead;
        (self.taken, self.in_packet) = (self.taken + 1, if last { 0 } else { self.in_packet + 1 });
        let flags = Flags { forbidden_pattern: true, ..Flags::default() };
        let blank = || vec![(0, Decoded { message: BigUint::ZERO, flags }); self.lanes];
        if is_primed { Some(due) } else { last.then(blank) }
    }
}
