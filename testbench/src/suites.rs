//! Which messages and frames go through a core, and at what pace.

use locogen_hdl::{Core, Unit};
use locogen_model::{AnyCode, BigUint, Encoder, Widths};

use crate::{
    Frame, Manner, Pace, Script, Segment, packet, random::Random, reference::Reference, sector,
    transfers::Transfer,
};

/// About the frames in each of the checks that ship with a core.
pub(crate) const SAMPLE: usize = 48;

/// A kind of code, with the checks that aim at its datapath.
pub trait Exercised: AnyCode + Sized {
    fn direct(builder: &mut Builder<Self>, depth: Depth);

    fn sample(builder: &mut Builder<Self>);
}

/// How many frames the open-ended checks may take.
#[derive(Debug, Clone, Copy)]
pub struct Depth {
    /// With at most this many bits, every message is tried.
    pub(crate) exhaustive_bits: usize,
    /// To try how frames fit together, or a table's rows.
    pub(crate) joints: usize,
    pub(crate) damaged: usize,
    /// Transfers at each pace.
    paced: usize,
    /// Beats through a writer and a reader, to try tail lengths.
    tails: usize,
}

impl Depth {
    pub const FULL: Self =
        Self { exhaustive_bits: 16, joints: 300_000, damaged: 2000, paced: 300, tails: 300_000 };
    /// For simulators that are a hundred times slower.
    pub const LIGHT: Self =
        Self { exhaustive_bits: 10, joints: 1000, damaged: 100, paced: 30, tails: 3000 };
}

/// Builds the scripts of all units side by side: the decoder gets what the encoder should send.
pub struct Builder<'a, C> {
    pub(crate) core: &'a Core<C>,
    pub(crate) random: Random,
    model: Reference<'a>,
    encoder: Script,
    decoder: Script,
}

/// Every check but the long random run.
pub fn directed<C: Exercised>(core: &Core<C>, seed: u64, depth: Depth) -> Vec<Script> {
    let mut builder = Builder::new(core, seed, 0);
    builder.timing(depth.paced);
    C::direct(&mut builder, depth);
    builder.paces(depth.paced);
    if core.options.handshake.is_full() {
        builder.full_queues();
    }
    builder.resets();
    builder.finish(|core, random| {
        let sectors = sector::scripts(core, random, |it| it.directed(depth.tails));
        sectors.unwrap_or_else(|| packet::directed(core, depth.tails, random))
    })
}

/// Random messages, a few of them with idling and stalling. Each batch has its own.
pub fn random_batch(
    core: &Core<impl AnyCode>,
    seed: u64,
    batch: u64,
    frames: usize,
) -> Vec<Script> {
    let mut builder = Builder::new(core, seed, batch + 1);
    let messages = builder.messages(frames);
    let (paced, steady) = messages.split_at(frames / 8);
    builder.send("random", Pace { reset: 2, ..Pace::STEADY }, steady);
    builder.send("random", Pace { idle: 40, stall: 40, burst: 8, ..Pace::STEADY }, paced);
    builder.finish(|core, random| {
        let sectors = sector::scripts(core, random, |it| it.random(2 * frames));
        sectors.unwrap_or_else(|| packet::random_batch(core, frames, random))
    })
}

/// A sample of each check, small enough to ship with a core.
pub fn shipped<C: Exercised>(core: &Core<C>) -> Vec<Script> {
    let mut builder = Builder::new(core, 0, 0);
    builder.timing(SAMPLE.div_ceil(core.options.lanes));
    C::sample(&mut builder);
    let noise = |builder: &mut Builder<C>| {
        let Frame { mode, bits } = builder.messages(1).remove(0);
        let flipped =
            BigUint::from(1u8) << builder.random.below(core.codec.widths(mode).frame_bits());
        Frame { mode, bits: Encoder::new(core.code()).encode(mode, &bits) ^ flipped }
    };
    let damaged: Vec<Frame> = (0..SAMPLE).map(|_| noise(&mut builder)).collect();
    builder.receive("damaged frames", Pace::STEADY, &damaged);
    let cut = builder.messages(SAMPLE / 2);
    builder.send("reset in mid-stream", Pace { manner: Manner::Cut, ..Pace::STEADY }, &cut);
    let paced = builder.messages(SAMPLE);
    builder.send(
        "idling and stalling",
        Pace { idle: 80, stall: 128, burst: 12, reset: 1, manner: Manner::Plain },
        &paced,
    );
    builder.finish(|core, random| {
        let sectors = sector::scripts(core, random, |it| it.sample());
        sectors.unwrap_or_else(|| packet::shipped(core, SAMPLE, random))
    })
}

impl<'a, C: AnyCode> Builder<'a, C> {
    fn new(core: &'a Core<C>, seed: u64, stream: u64) -> Self {
        let script = |unit| Script { unit, segments: Vec::new() };
        Self {
            core,
            random: Random::new(seed, stream),
            model: Reference::new(core),
            encoder: script(Unit::encoder(&core.codec, &core.options)),
            decoder: script(Unit::decoder(&core.codec, &core.options)),
        }
    }

    fn finish(
        mut self,
        converters: impl FnOnce(&Core<C>, &mut Random) -> Vec<Script>,
    ) -> Vec<Script> {
        [self.encoder, self.decoder]
            .into_iter()
            .chain(converters(self.core, &mut self.random))
            .collect()
    }

    /// Sends messages through the encoder, and their frames through the decoder.
    pub(crate) fn send(&mut self, check: &'static str, pace: Pace, messages: &[Frame]) {
        // The frames that close a packet would break the rate.
        let is_marked = pace.manner != Manner::Timed || self.core.transfers_ahead() == 0;
        self.send_as(check, pace, messages, is_marked);
    }

    /// The same with no `tlast`, so that the encoder adds nothing.
    pub(crate) fn send_unmarked(&mut self, check: &'static str, pace: Pace, messages: &[Frame]) {
        self.send_as(check, pace, messages, false);
    }

    fn send_as(&mut self, check: &'static str, pace: Pace, messages: &[Frame], is_marked: bool) {
        if pace.reset > 0 {
            self.model = Reference::new(self.core);
        }
        let (messages, Unit { input, output, .. }) =
            (self.grouped(messages, is_marked), &self.encoder.unit);
        let frames = Vec::from_iter(messages.iter().flat_map(|it| self.model.encode(it)));
        let sent = |it: &Transfer| {
            it.sent(self.core.code(), input, |widths| widths.message_bits, &mut self.random)
        };
        let (inputs, expected) = (
            messages.iter().map(sent).collect(),
            frames.iter().map(|it| it.word(output)).collect(),
        );
        self.encoder.segments.push(Segment { check, pace, inputs, expected });
        self.receive_transfers(check, pace, &frames);
    }

    pub(crate) fn receive(&mut self, check: &'static str, pace: Pace, frames: &[Frame]) {
        let transfers = self.grouped(frames, true);
        self.receive_transfers(check, pace, &transfers);
    }

    /// The flags have registers of their own, which a stall must hold too.
    pub(crate) fn receive_damaged(
        &mut self,
        check: &'static str,
        frames: &[Frame],
        stalled: usize,
    ) {
        if !frames.is_empty() {
            self.receive(check, Pace::STEADY, frames);
            let sample = Vec::from_iter((0..stalled).map(|_| self.random.pick(frames).clone()));
            self.receive(check, Pace { idle: 40, stall: 160, burst: 12, ..Pace::STEADY }, &sample);
        }
    }

    fn receive_transfers(&mut self, check: &'static str, pace: Pace, frames: &[Transfer]) {
        let Unit { input, output, .. } = &self.decoder.unit;
        let sent =
            |it: &Transfer| it.sent(self.core.code(), input, Widths::frame_bits, &mut self.random);
        let inputs = frames.iter().map(sent).collect();
        let expected = frames
            .iter()
            .filter_map(|it| self.model.decode(it))
            .map(|it| it.word(output))
            .collect();
        self.decoder.segments.push(Segment { check, pace, inputs, expected });
    }

    /// The last transfer is filled up by repeating a frame. Any `tlast` comes at random.
    fn grouped(&mut self, frames: &[Frame], is_marked: bool) -> Vec<Transfer> {
        let (lanes, is_marked) =
            (self.core.options.lanes, is_marked && self.core.options.handshake.is_full());
        let one_in = 4 + 4 * self.core.transfers_ahead();
        let transfer = |group: &[Frame]| {
            let frames = group.iter().cycle().take(lanes).cloned().collect();
            Transfer::new(frames, is_marked && self.random.below(one_in) == 0)
        };
        frames.chunks(lanes).map(transfer).collect()
    }

    fn messages(&mut self, count: usize) -> Vec<Frame> {
        let code = self.core.code();
        let message = |_| {
            let mode = self.random.below(code.mode_count());
            Frame { mode, bits: self.random.bits(code.widths(mode).message_bits) }
        };
        (0..count).map(message).collect()
    }

    fn send_random(&mut self, check: &'static str, pace: Pace, transfers: usize) {
        let messages = self.messages(transfers * self.core.options.lanes);
        self.send(check, pace, &messages);
    }

    /// The first segment: a single clock of reset from power-up, then full speed.
    fn timing(&mut self, transfers: usize) {
        self.send_random(
            "latency and rate",
            Pace { reset: 1, manner: Manner::Timed, ..Pace::STEADY },
            transfers,
        );
    }

    fn paces(&mut self, transfers: usize) {
        let long = (4 * self.core.timing.period + 20).min(255) as u8;
        let rates = [
            (0, 128, 1),
            (128, 0, 1),
            (128, 128, 1),
            (0, 220, 1),
            (220, 30, 1),
            (0, 128, long),
            (100, 100, long),
        ];
        for (idle, stall, burst) in rates {
            self.send_random(
                "idling and stalling",
                Pace { idle, stall, burst, ..Pace::STEADY },
                transfers,
            );
        }
        self.send_random(
            "idling and stalling",
            Pace { manner: Manner::Lazy, ..Pace::STEADY },
            transfers,
        );
        self.send_random(
            "latency and rate",
            Pace { manner: Manner::Timed, ..Pace::STEADY },
            transfers,
        );
    }

    /// More transfers than a pipeline and its queue hold.
    fn overfull(&self) -> usize {
        let latency = self.core.timing.latency;
        latency.encoder.max(latency.decoder) / self.core.timing.period
            + self.core.transfers_ahead()
            + 12
    }

    /// Stalls until nothing more goes in: from empty, and again after a few words have left.
    fn full_queues(&mut self) {
        self.send_random("full queues", Pace { burst: 12, ..Pace::FILLING }, self.overfull() + 12);
    }

    /// Resets a pipeline that is nearly empty, full, and stalled.
    fn resets(&mut self) {
        let full = self.overfull();
        for (transfers, stall, reset) in
            [(1, 0, 1), (full, 0, 1), (full, 200, 1), (full, 200, 3), (full / 2, 0, 2)]
        {
            self.send_random(
                "reset in mid-stream",
                Pace { stall, burst: 4, manner: Manner::Cut, ..Pace::STEADY },
                transfers,
            );
            self.send_random(
                "reset in mid-stream",
                Pace { reset, manner: Manner::Timed, ..Pace::STEADY },
                3 + self.core.transfers_ahead(),
            );
        }
    }
}
