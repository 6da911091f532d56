//! The words that cross each top-level module's streams for one slot, and those that should follow.

use locogen_hdl::{Role, Unit, programmable::Request};
use locogen_model::{AnyCode, BigUint, Decoded, Flags, Symbol};

use super::codes::Loadable;
use crate::{
    Fields, Random,
    packet::{Widths, words},
};

/// A slot, with its code if it is in service.
#[derive(Clone, Copy)]
pub(super) struct Traffic<'a> {
    pub request: &'a Request,
    pub slot: usize,
    pub loaded: Option<&'a Loadable>,
}

impl Traffic<'_> {
    /// The words into and out of `unit`: a frame, or a packet of about `frames`.
    pub fn send(self, unit: &Unit, frames: usize, random: &mut Random) -> [Vec<BigUint>; 2] {
        let [sent, expected] = match unit.role {
            Role::Encoder | Role::Decoder => {
                let last = random.below(4) == 0;
                let words = self.frame(unit, random).into_iter().zip([&unit.input, &unit.output]);
                let mut packed = words.map(|(fields, bus)| {
                    vec![Fields { last, id: self.slot.into(), ..fields }.pack(bus)]
                });
                return [(); 2].map(|()| packed.next().expect("there are two sides"));
            }
            Role::Writer => self.written(unit, frames, random),
            Role::Reader => self.read(unit, frames, random),
        };
        // Only a packet's first beat names its slot.
        let id = |beat| if beat == 0 { self.slot } else { random.below(1 << unit.input.id) };
        [words(sent, &unit.input, id), words(expected, &unit.output, |_| self.slot)]
    }

    /// Without a code, those of the core.
    fn widths(&self) -> Widths<'_> {
        let limits = self.request.limits;
        let code = self.loaded.map(Loadable::code);
        Widths {
            options: &self.request.options,
            message_bits: code.map_or(limits.word_bits(), |code| code.message_bits()),
            frame_columns: code.map_or(limits.length, |code| code.length()),
            column_bits: limits.symbol_bits(),
        }
    }

    fn message(self, random: &mut Random) -> BigUint {
        match self.loaded {
            Some(loaded) => loaded.message(random),
            None => random.bits(self.widths().message_bits),
        }
    }

    fn received(self, random: &mut Random) -> Vec<Symbol> {
        let values = 1 << self.request.limits.symbol_bits();
        match self.loaded {
            Some(loaded) => loaded.received(values, random),
            None => {
                (0..self.request.limits.length).map(|_| random.below(values) as Symbol).collect()
            }
        }
    }

    fn encode(self, message: &BigUint) -> Vec<Symbol> {
        match self.loaded {
            Some(loaded) => loaded.codec.encoder().encode_columns(0, message),
            None => vec![0; self.request.limits.length],
        }
    }

    fn decode(self, frame: &[Symbol]) -> Decoded {
        // A slot that is not in service raises the flag that a fixed core has for its bridge.
        let flags = Flags { unknown_bridge: true, ..Flags::default() };
        let unserved = Decoded { message: BigUint::ZERO, flags };
        self.loaded.map_or(unserved, |loaded| loaded.codec.decode_frame(0, frame))
    }

    fn frame(self, unit: &Unit, random: &mut Random) -> [Fields; 2] {
        let widths = self.widths();
        let (sent, bits, data, user) = if unit.role == Role::Encoder {
            let message = self.message(random);
            let frame = widths.pack(&self.encode(&message));
            (message, widths.message_bits, frame, self.loaded.is_none().into())
        } else {
            let frame = self.received(random);
            let Decoded { message, flags } = self.decode(&frame);
            (widths.pack(&frame), frame.len() * widths.column_bits, message, flags.bits().into())
        };
        let sent = random.bits(unit.input.data - bits) << bits | sent;
        [Fields { data: sent, ..Fields::default() }, Fields { data, user, ..Fields::default() }]
    }

    /// A packet's messages, and its bytes if the core has a bus for them.
    fn packet(self, frames: usize, random: &mut Random) -> (Vec<BigUint>, Option<Vec<u8>>) {
        let widths = self.widths();
        let Some(bus_bytes) = self.request.options.bus_bytes else {
            return ((0..frames).map(|_| self.message(random)).collect(), None);
        };
        let length = random.below(frames * widths.message_bits / 8 + bus_bytes + 1);
        let bytes: Vec<u8> = (0..length).map(|_| random.below(256) as u8).collect();
        (widths.padding().pad(&bytes), Some(bytes))
    }

    fn written(self, unit: &Unit, frames: usize, random: &mut Random) -> [Vec<Fields>; 2] {
        let (widths, (messages, bytes)) = (self.widths(), self.packet(frames, random));
        let sent = match bytes {
            Some(bytes) => widths.of_bytes(&bytes, random.below(2) == 0, random),
            None => widths
                .of_words(&messages, widths.message_bits, &unit.input, |bits| random.bits(bits)),
        };
        let columns: Vec<_> = messages.iter().flat_map(|message| self.encode(message)).collect();
        let mut beats = widths.of_columns(&columns, &unit.output, |_| BigUint::ZERO);
        for beat in &mut beats {
            beat.user.set_bit(unit.output.user as u64 - 1, self.loaded.is_none());
        }
        [sent, beats]
    }

    /// Half of the packets are sound. The others have a frame replaced, or end early.
    fn read(self, unit: &Unit, frames: usize, random: &mut Random) -> [Vec<Fields>; 2] {
        let (widths, (messages, _)) = (self.widths(), self.packet(frames, random));
        let mut frames: Vec<_> = messages.iter().map(|message| self.encode(message)).collect();
        let damage = random.below(6);
        if damage < 2 {
            frames[random.below(messages.len())] = self.received(random);
        }
        let mut columns = frames.concat();
        if damage == 2 {
            let beats = columns.len() / widths.beat_columns();
            columns.truncate((1 + random.below(beats)) * widths.beat_columns());
        }
        let sent = widths.of_columns(&columns, &unit.input, |bits| random.bits(bits));
        [
            sent,
            widths.read_back(&columns, &unit.output, |all| {
                all.chunks(widths.frame_columns).map(|frame| self.decode(frame)).collect()
            }),
        ]
    }
}
