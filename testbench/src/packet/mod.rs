//! Which packets go through a writer and a reader, and at what pace.

mod beats;
mod damage;
mod queues;

use beats::Beats;
pub(crate) use beats::{Widths, words};
use locogen_hdl::Core;
use locogen_model::{AnyCode, BigUint};

use crate::{Manner, Pace, Script, Segment, random::Random, reference::Reference};

/// The reader gets what the writer should send.
struct Builder<'a, C> {
    core: &'a Core<C>,
    random: &'a mut Random,
    model: Reference<'a>,
    writer: Script,
    reader: Script,
}

/// Every check of the writer and the reader, if the core has them. `budget` is about the most
/// beats that the sweep of tail lengths may take; the other checks take a share of it.
pub(crate) fn directed(
    core: &Core<impl AnyCode>,
    budget: usize,
    random: &mut Random,
) -> Vec<Script> {
    let Some(mut builder) = Builder::new(core, random) else { return Vec::new() };
    let (modes, share) = (core.codec.mode_count(), (budget / 64).min(1500));
    for mode in 0..modes {
        builder.full_rate(mode, 4 * share);
    }
    for mode in 0..modes {
        builder.tails(mode, budget / modes);
    }
    if core.options.bus_bytes.is_some() {
        builder.packets("null bytes", Pace::STEADY, 4 * share);
    }
    builder.damage(Pace::STEADY, 8 * share);
    builder.damage(Pace { idle: 60, stall: 128, burst: 12, ..Pace::STEADY }, 4 * share);
    builder.damage_beside_short_packets(2 * share);
    for mode in 0..modes {
        builder.full_queues(mode, budget / modes);
    }
    for (idle, stall, burst) in
        [(0, 128, 1), (128, 0, 1), (128, 128, 1), (0, 220, 1), (100, 100, 60)]
    {
        builder.packets("idling and stalling", Pace { idle, stall, burst, ..Pace::STEADY }, share);
    }
    builder.packets("idling and stalling", Pace { manner: Manner::Lazy, ..Pace::STEADY }, share);
    for (stall, reset) in [(0, 1), (200, 1), (128, 3)] {
        builder.reset(stall, reset, share / 4);
    }
    builder.finish()
}

/// Random packets in about `beats` beats.
pub(crate) fn random_batch(
    core: &Core<impl AnyCode>,
    beats: usize,
    random: &mut Random,
) -> Vec<Script> {
    let Some(mut builder) = Builder::new(core, random) else { return Vec::new() };
    builder.packets("random", Pace { reset: 2, ..Pace::STEADY }, beats / 2);
    builder.packets("random", Pace { idle: 40, stall: 40, burst: 8, ..Pace::STEADY }, beats / 2);
    builder.finish()
}

/// A sample of the checks, with about `beats` beats in each.
pub(crate) fn shipped(core: &Core<impl AnyCode>, beats: usize, random: &mut Random) -> Vec<Script> {
    let Some(mut builder) = Builder::new(core, random) else { return Vec::new() };
    builder.full_rate(0, beats);
    builder.tails(core.codec.mode_count() - 1, beats);
    builder.damage(Pace { idle: 80, stall: 128, burst: 12, ..Pace::STEADY }, beats);
    builder.reset(128, 1, beats);
    builder.finish()
}

impl<'a, C: AnyCode> Builder<'a, C> {
    fn new(core: &'a Core<C>, random: &'a mut Random) -> Option<Self> {
        let shape = core.converters()?;
        let [writer, reader] =
            [shape.writer(), shape.reader()].map(|unit| Script { unit, segments: Vec::new() });
        Some(Self { core, random, model: Reference::new(core), writer, reader })
    }

    fn finish(mut self) -> Vec<Script> {
        self.writer.segments.retain(|segment| !segment.inputs.is_empty());
        vec![self.writer, self.reader]
    }

    fn begin(&mut self, check: &'static str, pace: Pace) {
        if pace.reset > 0 {
            self.model = Reference::new(self.core);
        }
        for script in [&mut self.writer, &mut self.reader] {
            script.segments.push(Segment { check, pace, inputs: Vec::new(), expected: Vec::new() });
        }
    }

    /// The beats so far in this check, on the busier side.
    fn spent(&mut self) -> usize {
        let segment = current(&mut self.reader);
        segment.inputs.len().max(segment.expected.len())
    }

    fn beats(&self, mode: usize) -> Beats<'a> {
        Beats::new(self.core.code(), &self.core.options, mode)
    }

    fn any_mode(&mut self) -> Beats<'a> {
        let mode = self.random.below(self.core.codec.mode_count());
        self.beats(mode)
    }

    /// A length that takes `transfers` transfers of the core. Lengths count bytes if the core has
    /// a byte bus, and transfers if not.
    fn length_of(&self, beats: Beats, transfers: usize) -> usize {
        match self.core.options.bus_bytes {
            Some(_) => (transfers * beats.widths.padding().transfer_bits() - 1) / 8,
            None => transfers,
        }
    }

    /// Sends a packet through the writer, and its columns through the reader.
    fn send(&mut self, beats: Beats, length: usize, holes: bool) {
        let (input, output) = (self.writer.unit.input, self.writer.unit.output);
        let (sent, messages) = if self.core.options.bus_bytes.is_some() {
            // Data that looks like padding is the most likely to be mistaken for it.
            let values = *self.random.pick(&[1, 2, 256, 256, 256, 256]);
            let bytes: Vec<u8> = (0..length).map(|_| self.random.below(values) as u8).collect();
            (beats.widths.of_bytes(&bytes, holes, self.random), beats.widths.padding().pad(&bytes))
        } else {
            let (bits, count) =
                (beats.widths.message_bits, length.max(1) * self.core.options.lanes);
            let messages: Vec<BigUint> = (0..count).map(|_| self.random.bits(bits)).collect();
            (
                beats.widths.of_words(&messages, bits, &input, |bits| self.random.bits(bits)),
                messages,
            )
        };
        let columns = self.model.encode_packet(beats.mode, &messages);
        let segment = current(&mut self.writer);
        segment.inputs.extend(beats.sent(sent, &input, self.random));
        let written = beats.widths.of_columns(&columns, &output, |_| BigUint::ZERO);
        segment.expected.extend(beats.expected(written, &output));
        self.receive(beats, &columns);
    }

    /// The columns of a packet that the writer does not get.
    fn encode(&self, beats: Beats, messages: &[BigUint]) -> Vec<u8> {
        Reference::new(self.core).encode_packet(beats.mode, messages)
    }

    fn receive(&mut self, beats: Beats, columns: &[u8]) {
        let (input, output) = (self.reader.unit.input, self.reader.unit.output);
        let sent = beats.widths.of_columns(columns, &input, |bits| self.random.bits(bits));
        let segment = current(&mut self.reader);
        segment.inputs.extend(beats.sent(sent, &input, self.random));
        let read = beats
            .widths
            .read_back(columns, &output, |all| self.model.decode_packet(beats.mode, all));
        segment.expected.extend(beats.expected(read, &output));
    }

    fn random_length(&mut self, beats: Beats) -> usize {
        let transfers = *self.random.pick(&[1, 2, 4, 12]);
        let two_beats = 2 * self.core.options.bus_bytes.unwrap_or(0);
        self.random.below(self.length_of(beats, transfers) + two_beats + 1)
    }

    fn packets(&mut self, check: &'static str, pace: Pace, budget: usize) {
        self.begin(check, pace);
        while self.spent() <= budget {
            let beats = self.any_mode();
            let (length, holes) = (self.random_length(beats), self.random.below(2) == 0);
            self.send(beats, length, holes);
        }
    }

    /// One long packet. The side that limits the rate must move a beat in every clock.
    fn full_rate(&mut self, mode: usize, budget: usize) {
        let (beats, options) = (self.beats(mode), &self.core.options);
        let period = self.core.timing.period;
        // The clocks that a transfer takes on each side, rounded down and up.
        let clocks = |transfer: usize, beat: usize| (transfer / beat, transfer.div_ceil(beat));
        let bits = beats.widths.padding().transfer_bits();
        let user = options.bus_bytes.map_or((1, 1), |bytes| clocks(bits, 8 * bytes));
        let frames = clocks(beats.widths.transfer_columns(), beats.widths.beat_columns());
        let limits = |side: (usize, usize), other: (usize, usize)| {
            side.0 >= other.1.next_multiple_of(period).max(period)
        };
        let (writer, reader) = if limits(frames, user) {
            (Manner::GaplessOutput, Manner::GaplessInput)
        } else if limits(user, frames) {
            (Manner::GaplessInput, Manner::GaplessOutput)
        } else {
            (Manner::Plain, Manner::Plain)
        };
        self.begin("rate", Pace { reset: 1, ..Pace::STEADY });
        current(&mut self.writer).pace.manner = writer;
        current(&mut self.reader).pace.manner = reader;
        self.send(beats, self.length_of(beats, budget / user.1.max(frames.1) + 2), false);
    }

    /// Ends a packet at every place in a transfer, in a beat of bytes and in a beat of columns.
    fn tails(&mut self, mode: usize, budget: usize) {
        let beats = self.beats(mode);
        let bits = beats.widths.padding().transfer_bits();
        let places = bits >> bits.trailing_zeros().min(3);
        let byte_lengths = self.core.options.bus_bytes.map_or(0, |bytes| places.max(bytes) + bytes);
        let is_full = |&count: &usize| {
            (count * beats.widths.transfer_columns()).is_multiple_of(beats.widths.beat_columns())
        };
        let cycle = (1..).find(is_full).expect("some number of transfers fills its beats");
        let mut lengths: Vec<usize> =
            (1..=cycle + 1).map(|count| self.length_of(beats, count)).collect();
        lengths.extend(1..=byte_lengths);

        self.begin("every tail length", Pace::STEADY);
        self.send(beats, 0, false);
        while !lengths.is_empty() && self.spent() <= budget {
            let length = lengths.swap_remove(self.random.below(lengths.len()));
            self.send(beats, length, false);
        }
        if !lengths.is_empty() {
            for script in [&mut self.writer, &mut self.reader] {
                current(script).check = "sampled tail lengths";
            }
        }
    }

    /// A reset inside a packet must leave nothing of it behind.
    fn reset(&mut self, stall: u16, reset: u8, budget: usize) {
        let check = "reset in mid-stream";
        self.packets(check, Pace { stall, burst: 4, manner: Manner::Cut, ..Pace::STEADY }, budget);
        let beats = self.any_mode();
        let length = self.length_of(beats, 3) + 2 * self.core.options.bus_bytes.unwrap_or(0);
        self.send(beats, length, false);
        for script in [&mut self.writer, &mut self.reader] {
            current(script).inputs.pop();
        }
        self.packets(check, Pace { reset, ..Pace::STEADY }, budget);
    }
}

fn current(script: &mut Script) -> &mut Segment {
    script.segments.last_mut().expect("a check has begun")
}
