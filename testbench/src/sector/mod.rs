//! Which sectors go through a writer and a reader, what happens to them between, and at what pace.

mod beats;
mod damage;

pub use beats::Beats;
pub(crate) use damage::Damage;
use damage::Damage::*;
use locogen_hdl::{Core, Unit, sector::Plan};
use locogen_model::AnyCode;
use locogen_model::Codec;
use locogen_sector::{Format, Reader, Writer};

use crate::{Manner, Pace, Random, Script, Segment};

const SYMBOLS: &[Damage] = &[
    AtLimit,
    PastLimit,
    BurstFirst,
    BurstLast,
    Parity,
    LostParity,
    Outside,
    Beyond,
    ZeroSyndromes,
    OneSyndrome,
    Noise,
    Light,
];
const PLACES: &[Damage] = &[
    Gap,
    MarkAtLimit,
    MarkPastLimit,
    Slip,
    SilentGap,
    Insertion,
    Cut,
    Nothing,
    LongestSlip,
    Nothing,
];

const SHORT_SECTOR_BEATS: usize = 256;
const LONG_LATENCY: usize = 8192;
/// More than lie between a sector's last column and its syndromes.
const CLOCKS_TO_THE_SOLVER: usize = 32;

/// Each filling waits for the longest latency, so filling again and again takes time as the square
/// of a sector's length. Long sectors fill the queues once, and a slow receiver keeps them full.
pub(crate) fn affordable(pace: Pace, plan: &Plan) -> Pace {
    match pace.manner == Manner::Filling && plan.longest_latency() > LONG_LATENCY {
        true => Pace { manner: Manner::HeldUp, stall: 200, ..pace },
        false => pace,
    }
}

/// Builds the scripts of a writer and a reader side by side.
pub struct Builder<'a> {
    plan: &'a Plan,
    /// The sectors of each mode or slot.
    formats: &'a [Format],
    /// The code of each, alone.
    codes: &'a [Codec],
    /// A fixed core's, whose frames of different modes must be joined.
    codec: Option<&'a Codec>,
    random: &'a mut Random,
    models: (Writer<'a>, Reader<'a>),
    writer: Script,
    reader: Script,
}

/// The scripts of a fixed core's writer and reader, if it has sectors.
pub(crate) fn scripts(
    core: &Core<impl AnyCode>,
    random: &mut Random,
    checks: impl FnOnce(&mut Builder),
) -> Option<Vec<Script>> {
    let (plan, codec) = (core.sectors.as_ref()?, core.codec.loco()?);
    let units = [plan.writer(&core.options), plan.reader(&core.options)];
    let alone = |mode| codec.only_mode(mode).expect("its format was made so");
    let codes = Vec::from_iter((0..plan.formats.len()).map(alone));
    let mut builder = Builder::new(plan, (&plan.formats, &codes), Some(codec), units, random);
    checks(&mut builder);
    Some(builder.finish().into())
}

impl<'a> Builder<'a> {
    pub fn new(
        plan: &'a Plan,
        (formats, codes): (&'a [Format], &'a [Codec]),
        codec: Option<&'a Codec>,
        units: [Unit; 2],
        random: &'a mut Random,
    ) -> Self {
        let [writer, reader] = units.map(|unit| Script { unit, segments: Vec::new() });
        let models = (Writer::new(formats, codec), Reader::new(formats));
        Self { plan, formats, codes, codec, random, models, writer, reader }
    }

    pub fn finish(self) -> [Script; 2] {
        [self.writer, self.reader]
    }

    /// Every check, in about `beats` beats if the sectors are short enough.
    pub fn directed(&mut self, beats: usize) {
        let rounds = (self.sectors_in(beats) / 64).clamp(1, 16);
        for mode in 0..self.formats.len() {
            self.full_rate(mode, 2 + 3 * rounds.min(2));
        }
        self.check("wrong symbols", Pace::STEADY, &SYMBOLS.repeat(rounds));
        self.check("wrong CRC", Pace::STEADY, &Vec::from_iter((0..32).map(Crc)));
        self.check("marks, gaps and slips", Pace::STEADY, &PLACES.repeat(rounds));
        self.near_marks();
        let paces = [(128, 128, 1), (0, 220, 1), (100, 100, 60), (0, 128, 255), (128, 0, 1)];
        for (idle, stall, burst) in paces.into_iter().take(1 + rounds) {
            self.mixed(
                "idling and stalling",
                Pace { idle, stall, burst, ..Pace::STEADY },
                2 * rounds,
            );
        }
        self.mixed("idling and stalling", Pace { manner: Manner::Lazy, ..Pace::STEADY }, rounds);
        // Behind short sectors the buffer fills only if a stall starts early in one. A single round
        // of the paces above leaves that to chance, so short bursts then try every place.
        let (burst, sectors) = match rounds {
            1 if self.sectors_in(SHORT_SECTOR_BEATS) > 0 => (12, 8),
            1 => (255, 6),
            _ => (255, 10),
        };
        self.check("full queues", Pace { burst, ..Pace::FILLING }, &[AtLimit].repeat(sectors));
        // The search for marks stalls only behind a sector, so only a slip brings a mark into a stall.
        let slips = [LongSlip].repeat(4 * rounds);
        self.check("slips under stalls", Pace { stall: 240, ..Pace::STEADY }, &slips);
        // A reset would empty a programmable core's slots.
        if self.codec.is_some() {
            self.resets_while_solving(self.sectors_in(beats) / 4);
            for round in 0..rounds {
                self.reset([0, 200, 128][round % 3], [1, 1, 3][round % 3]);
            }
        }
    }

    /// Random sectors with random damage, in about `beats` beats.
    pub fn random(&mut self, beats: usize) {
        let sectors = self.sectors_in(beats).div_ceil(2).max(1);
        self.mixed("random", Pace { reset: 2, ..Pace::STEADY }, sectors);
        self.mixed("random", Pace { idle: 40, stall: 40, burst: 8, ..Pace::STEADY }, sectors);
    }

    /// A few sectors, to ship with a core.
    pub fn sample(&mut self) {
        self.full_rate(0, 2);
        let pace = Pace { idle: 80, stall: 128, burst: 12, ..Pace::STEADY };
        self.check("wrong symbols", pace, &[Gap, PastLimit]);
    }

    fn sectors_in(&self, beats: usize) -> usize {
        let longest =
            self.formats.iter().map(|format| format.geometry.columns()).max().unwrap_or(1);
        beats * self.plan.beat_columns / longest
    }

    /// Sectors with no gap between them, at the worst damage that can be corrected.
    fn full_rate(&mut self, mode: usize, sectors: usize) {
        let [writes, reads] = self.plan.is_gapless(self.formats[mode].geometry);
        self.begin("full rate", Pace { reset: self.codec.is_some().into(), ..Pace::STEADY });
        current(&mut self.writer).pace.manner =
            if writes { Manner::GaplessOutput } else { Manner::Plain };
        current(&mut self.reader).pace.manner =
            if reads { Manner::GaplessInput } else { Manner::Plain };
        let stream =
            self.packet(mode, sectors * self.plan.sizes.bytes, false, &[AtLimit].repeat(sectors));
        self.read(stream);
    }

    /// Words that come close to each mark, and then a sector that a false one would spoil.
    fn near_marks(&mut self) {
        self.begin("near marks", Pace::STEADY);
        let mut stream = Vec::new();
        for (mode, format) in self.formats.iter().enumerate() {
            stream.extend(damage::near_marks(format, self.plan.pattern_bits()));
            stream.extend(self.packet(mode, self.plan.sizes.bytes, false, &[Nothing]));
        }
        self.read(stream);
    }

    fn mixed(&mut self, check: &'static str, pace: Pace, sectors: usize) {
        let all = [SYMBOLS, PLACES, &[Crc(self.random.below(32) as u8)]].concat();
        let damages: Vec<Damage> = (0..sectors).map(|_| *self.random.pick(&all)).collect();
        self.check(check, pace, &damages);
    }

    /// A sector for each damage, in packets of any mode that end anywhere. Some are empty.
    fn check(&mut self, check: &'static str, pace: Pace, mut damages: &[Damage]) {
        self.begin(check, pace);
        let (bytes, mut stream) = (self.plan.sizes.bytes, Vec::new());
        while !damages.is_empty() {
            let sectors = (*self.random.pick(&[0, 1, 1, 1, 2, 3])).min(damages.len());
            let anywhere = self.random.below(bytes);
            let filled = *self.random.pick(&[0, 0, 1, bytes - 1, anywhere, anywhere]);
            let (mode, holes) = (self.random.below(self.formats.len()), self.random.below(2) == 0);
            stream.extend(self.packet(
                mode,
                (sectors * bytes).saturating_sub(filled),
                holes,
                damages,
            ));
            damages = &damages[sectors..];
        }
        self.read(stream);
    }

    /// A reset while sectors are on their way, and then one that must not be touched by them.
    fn reset(&mut self, stall: u16, clocks: u8) {
        let pace = Pace { stall, burst: 4, manner: Manner::Cut, ..Pace::STEADY };
        self.check("reset", pace, &[AtLimit, Light, AtLimit]);
        for script in [&mut self.writer, &mut self.reader] {
            let inputs = &mut current(script).inputs;
            inputs.truncate(1 + self.random.below(inputs.len()));
        }
        self.check("reset", Pace { reset: clocks, ..Pace::STEADY }, &[AtLimit]);
    }

    /// One clock of reset at each of the solver's last clocks, where it could leave a result behind.
    fn resets_while_solving(&mut self, most: usize) {
        let Some(circuit) = self.plan.circuit() else { return };
        let waits = (0..circuit.solver_clocks() + CLOCKS_TO_THE_SOLVER).rev();
        for wait in waits.take(most.min(CLOCKS_TO_THE_SOLVER)) {
            self.begin("reset", Pace { reset: 1, manner: Manner::Cut, ..Pace::STEADY });
            let mut stream = self.packet(0, self.plan.sizes.bytes, false, &[Light]);
            stream.resize(stream.len() + wait * self.plan.beat_columns, 0);
            self.read(stream);
        }
        self.check("reset", Pace { reset: 1, ..Pace::STEADY }, &[AtLimit]);
    }

    fn begin(&mut self, check: &'static str, pace: Pace) {
        if pace.reset > 0 {
            self.models = (Writer::new(self.formats, self.codec), Reader::new(self.formats));
        }
        let pace = affordable(pace, self.plan);
        for script in [&mut self.writer, &mut self.reader] {
            script.segments.push(Segment { check, pace, inputs: Vec::new(), expected: Vec::new() });
        }
    }

    /// Sends a packet through the writer, and returns its columns with a damage to each sector.
    fn packet(&mut self, mode: usize, length: usize, holes: bool, damages: &[Damage]) -> Vec<u8> {
        let values = *self.random.pick(&[1, 256, 256, 256]);
        let bytes: Vec<u8> = (0..length).map(|_| self.random.below(values) as u8).collect();
        let (format, mut stream) = (&self.formats[mode], Vec::new());
        let beats = Beats { plan: self.plan, writer: &self.writer.unit, reader: &self.reader.unit };
        // In a fixed core, a number that names no mode stands for mode 0.
        let alias = self.random.below(1 << self.writer.unit.input.id);
        let id = if self.codec.is_some() && mode == 0 && alias >= self.formats.len() {
            alias
        } else {
            mode
        };
        let (inputs, mut expected) = (beats.packet(id, &bytes, holes, self.random), Vec::new());
        for (bytes, &damage) in bytes.chunks(self.plan.sizes.bytes).zip(damages) {
            let mut columns = self.models.0.write(mode, bytes);
            expected.extend(beats.written(mode, &columns, true));
            if let Some(error) = damage.crc_error() {
                let mut forger = Writer::new(std::slice::from_ref(format), None);
                columns = forger.write_with_wrong_crc(0, bytes, error);
            }
            damage.apply((format, &self.codes[mode]), &mut columns, self.random);
            stream.extend(columns);
        }
        let segment = current(&mut self.writer);
        segment.inputs.extend(inputs);
        segment.expected.extend(expected);
        stream
    }

    /// Sends columns through the reader, and zeros to the end of any sector and of a beat.
    fn read(&mut self, mut stream: Vec<u8>) {
        let mut sectors = self.models.1.read(&stream);
        while self.models.1.lacking() > 0 || !stream.len().is_multiple_of(self.plan.beat_columns) {
            let zeros = vec![0; self.models.1.lacking().max(1)];
            sectors.extend(self.models.1.read(&zeros));
            stream.extend(zeros);
        }
        let beats = Beats { plan: self.plan, writer: &self.writer.unit, reader: &self.reader.unit };
        let inputs = beats.stream(&stream, self.random);
        let expected = sectors.iter().flat_map(|sector| beats.read(sector.mode, sector)).collect();
        let segment = current(&mut self.reader);
        (segment.inputs, segment.expected) = (inputs, expected);
    }
}

fn current(script: &mut Script) -> &mut Segment {
    script.segments.last_mut().expect("a check has begun")
}
