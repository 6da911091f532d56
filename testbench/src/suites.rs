//! Which messages and frames go through a core, and at what pace.

use locogen_hdl::{Core, Unit};
use locogen_model::{BigUint, Code, Encoder};

use crate::{
    Frame, Manner, Pace, Script, Segment,
    bridges::context_pairs,
    damage::{damaged_frames, unbalanced_frames},
    joints::joint_pairs,
    message::{message, message_limit},
    packet,
    random::Random,
    sector,
    thresholds::edge_indices,
    transfers::transfers,
};

/// How many frames the open-ended checks may take.
#[derive(Debug, Clone, Copy)]
pub struct Depth {
    /// With at most this many bits, every message is tried.
    exhaustive_bits: usize,
    /// Pairs of frames, to try how they fit together.
    joints: usize,
    damaged: usize,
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
struct Builder<'a> {
    core: &'a Core,
    random: Random,
    model: Encoder<'a>,
    encoder: Script,
    decoder: Script,
}

/// Every check but the long random run.
pub fn directed(core: &Core, seed: u64, depth: Depth) -> Vec<Script> {
    let mut builder = Builder::new(core, seed, 0);
    builder.timing(depth.paced);
    for (mode, code) in core.codec.modes().iter().enumerate() {
        if code.message_bits() <= depth.exhaustive_bits {
            let all =
                (0u32..1 << code.message_bits()).map(|bits| Frame { mode, bits: bits.into() });
            builder.send("every message", Pace::STEADY, &all.collect::<Vec<_>>());
        }
        let edges = builder.thresholds(mode);
        builder.send("thresholds", Pace::STEADY, &edges);
    }
    builder.joints(depth.joints);
    builder.damage(depth.damaged);
    builder.paces(depth.paced);
    builder.full_queues();
    builder.resets();
    builder.finish(|core, random| {
        let sectors = sector::scripts(core, random, |it| it.directed(depth.tails));
        sectors.unwrap_or_else(|| packet::directed(core, depth.tails, random))
    })
}

/// Random messages, a few of them with idling and stalling. Each batch has its own.
pub fn random_batch(core: &Core, seed: u64, batch: u64, frames: usize) -> Vec<Script> {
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
pub fn shipped(core: &Core) -> Vec<Script> {
    const SAMPLE: usize = 48;
    let mut builder = Builder::new(core, 0, 0);
    builder.timing(SAMPLE.div_ceil(core.options.lanes));
    for (mode, code) in core.codec.modes().iter().enumerate() {
        // The first codeword with a prefix lies on a threshold, and the one before it just below.
        let mut edges = Vec::new();
        for sample in 0..SAMPLE / 2 {
            let word = code.codeword(&builder.random.bits(code.index_bits()));
            let index =
                code.index(&word[..=sample * code.length() / (SAMPLE / 2)]).expect("it is valid");
            let below = index.clone().max(1u8.into()) - 1u8;
            edges.extend(
                [index, below]
                    .map(|index| message(&core.codec, mode, &index, None, &mut builder.random)),
            );
        }
        builder.send("thresholds", Pace::STEADY, &edges);
    }
    let noise = |builder: &mut Builder| {
        let Frame { mode, bits } = builder.messages(1).remove(0);
        let flipped =
            BigUint::from(1u8) << builder.random.below(core.codec.modes()[mode].frame_bits());
        Frame { mode, bits: core.codec.encoder().encode(mode, &bits) ^ flipped }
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

impl<'a> Builder<'a> {
    fn new(core: &'a Core, seed: u64, stream: u64) -> Self {
        let script = |unit| Script { unit, segments: Vec::new() };
        Self {
            core,
            random: Random::new(seed, stream),
            model: core.codec.encoder(),
            encoder: script(Unit::encoder(&core.codec, &core.options)),
            decoder: script(Unit::decoder(&core.codec, &core.options)),
        }
    }

    fn finish(mut self, converters: impl FnOnce(&Core, &mut Random) -> Vec<Script>) -> Vec<Script> {
        [self.encoder, self.decoder]
            .into_iter()
            .chain(converters(self.core, &mut self.random))
            .collect()
    }

    /// Sends messages through the encoder, and their frames through the decoder.
    fn send(&mut self, check: &'static str, pace: Pace, messages: &[Frame]) {
        if pace.reset > 0 {
            self.model = self.core.codec.encoder();
        }
        let mut frames = Vec::with_capacity(messages.len());
        let encode = |mode, message: &BigUint| {
            let bits = self.model.encode(mode, message);
            frames.push(Frame { mode, bits: bits.clone() });
            (bits, 0)
        };
        let buses = (&self.encoder.unit.input, &self.encoder.unit.output);
        let (inputs, expected) =
            transfers(self.core, buses, Code::message_bits, messages, &mut self.random, encode);
        self.encoder.segments.push(Segment { check, pace, inputs, expected });
        self.receive(check, pace, &frames);
    }

    fn receive(&mut self, check: &'static str, pace: Pace, frames: &[Frame]) {
        let decode = |mode, frame: &BigUint| {
            let decoded = self.core.codec.decode(mode, frame);
            (decoded.message, decoded.flags.bits())
        };
        let buses = (&self.decoder.unit.input, &self.decoder.unit.output);
        let (inputs, expected) =
            transfers(self.core, buses, Code::frame_bits, frames, &mut self.random, decode);
        self.decoder.segments.push(Segment { check, pace, inputs, expected });
    }

    fn messages(&mut self, count: usize) -> Vec<Frame> {
        let modes = self.core.codec.modes();
        let message = |_| {
            let mode = self.random.below(modes.len());
            Frame { mode, bits: self.random.bits(modes[mode].message_bits()) }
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

    fn thresholds(&mut self, mode: usize) -> Vec<Frame> {
        let code = &self.core.codec.modes()[mode];
        edge_indices(code, &message_limit(code))
            .into_iter()
            .map(|index| message(&self.core.codec, mode, &index, None, &mut self.random))
            .collect()
    }

    fn joints(&mut self, budget: usize) {
        let codec = &self.core.codec;
        let (check, pairs) = match codec.spec().has_bridge() {
            true => ("bridge contexts", context_pairs(codec, budget, &mut self.random)),
            false => ("joints", joint_pairs(codec, budget, &mut self.random)),
        };
        self.send(check, Pace::STEADY, &pairs);
    }

    fn damage(&mut self, extra: usize) {
        for (mode, code) in self.core.codec.modes().iter().enumerate() {
            for (check, frames) in [
                ("damaged frames", damaged_frames(code, extra, &mut self.random)),
                ("out of balance", unbalanced_frames(code, extra, &mut self.random)),
            ] {
                let frames = Vec::from_iter(frames.into_iter().map(|bits| Frame { mode, bits }));
                if !frames.is_empty() {
                    self.receive(check, Pace::STEADY, &frames);
                    // The flags have registers of their own, which a stall must hold too.
                    let sample =
                        Vec::from_iter((0..extra).map(|_| self.random.pick(&frames).clone()));
                    self.receive(
                        check,
                        Pace { idle: 40, stall: 160, burst: 12, ..Pace::STEADY },
                        &sample,
                    );
                }
            }
        }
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
        latency.encoder.max(latency.decoder) / self.core.timing.period + 12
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
                3,
            );
        }
    }
}
