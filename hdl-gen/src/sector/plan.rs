//! The sizes of a sector writer and reader, and their ports.

use locogen_model::{BadRequest, Codec, bits_for, refuse};
use locogen_reed_solomon::{ReedSolomon, verilog::Circuit};
use locogen_sector::{Description, Format, Geometry, Sizes};
use serde::Serialize;

use super::pace::{self, Pace, Ports, Words};
use crate::{Bus, Options, Role, Timing, Unit, verilog::width_for};

/// The least words in a queue. Fewer would save nothing on an FPGA.
const MIN_QUEUE_WORDS: usize = 8;

#[derive(Debug, Clone)]
pub struct Plan {
    pub sizes: Sizes,
    pub bus_bytes: usize,
    pub beat_columns: usize,
    /// The sectors of each mode. A programmable core has none until its slots are loaded.
    pub formats: Vec<Format>,
    /// The reader tells a monitor what it skips, and can end a sector that was cut off.
    pub(crate) has_monitor: bool,
    pub(super) modes: usize,
    pub column_bits: usize,
    pub(super) message_bits: usize,
    pub(super) frame_columns: usize,
    /// The longest pattern of a mark.
    pub(super) pattern_columns: usize,
    /// The bytes that the CRC takes in a clock.
    pub(super) word_bytes: usize,
    pub(super) circuit: Option<Circuit>,
    /// The modes that set the pace. For a programmable core they are its extremes.
    pub(super) paces: Vec<Pace>,
}

/// What a manifest says of a writer and a reader.
#[derive(Debug, Clone, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub format: Description,
    pub bus_bytes: usize,
    pub columns_per_beat: usize,
    /// Whether a beat of columns moves in every clock: in each mode, or with the longest frames.
    pub writes_without_gaps: bool,
    pub reads_without_gaps: bool,
}

impl Summary {
    pub fn is_gapless(&self) -> [bool; 2] {
        [self.writes_without_gaps, self.reads_without_gaps]
    }
}

impl Ports {
    pub(super) fn of(options: &Options) -> Self {
        Self {
            bus_bytes: options.bus_bytes.unwrap_or(1),
            beat_columns: options.columns_per_beat.unwrap_or(1),
        }
    }
}

/// Refuses options that a writer and a reader of sectors cannot have.
pub(super) fn check(options: &Options, shortest_frame: usize) -> Result<(), BadRequest> {
    if options.lanes > 1 {
        refuse!(
            "sectors pass through one lane; for more speed, raise --columns-per-beat and \
             --bus-bytes, or use several cores"
        );
    }
    if let Some(columns) = options.columns_per_beat.filter(|&columns| columns > shortest_frame) {
        refuse!(
            "a beat of {columns} columns is wider than a frame; choose at most {shortest_frame}"
        );
    }
    Ok(())
}

/// The geometry of each mode's sectors, or why there is none. It is empty if none are asked for.
pub(crate) fn geometries(codec: &Codec, options: &Options) -> Result<Vec<Geometry>, BadRequest> {
    let Some(request) = options.sector else { return Ok(Vec::new()) };
    check(options, codec.modes().iter().map(|code| code.frame_symbols()).min().unwrap_or(0))?;
    let sizes = Sizes::of(codec, request)?;
    Ok(codec.modes().iter().map(|code| Geometry::new(code, sizes)).collect())
}

/// The options to build the encoder and the decoder with, which may be faster than was asked.
pub(crate) fn core_options(
    modes: &[Geometry],
    options: &Options,
    timing_of: impl Fn(&Options) -> Timing,
) -> Options {
    let with = |cycles_per_frame| Options { cycles_per_frame, ..options.clone() };
    if modes.is_empty() {
        return options.clone();
    }
    let (ports, asked) = (Ports::of(options), options.cycles_per_frame);
    with(pace::cycles_per_frame(modes, ports, asked, |cycles| timing_of(&with(cycles))))
}

impl Plan {
    /// `None` for a core without sectors.
    pub fn of(
        codec: &Codec,
        options: &Options,
        timing: Timing,
    ) -> Result<Option<Self>, BadRequest> {
        let (Some(request), modes) = (options.sector, geometries(codec, options)?) else {
            return Ok(None);
        };
        let formats = Format::of_modes(codec, request)?;
        let patterns = formats.iter().map(|format| format.mark.pattern.len());
        let words = Pace::words(&modes, Ports::of(options), timing);
        let plan =
            Self::new(&modes, modes.len(), patterns.max().unwrap_or(0), words, options, timing);
        Ok(Some(Self { formats, ..plan }))
    }

    pub(super) fn new(
        geometries: &[Geometry],
        modes: usize,
        pattern_columns: usize,
        words: Words,
        options: &Options,
        timing: Timing,
    ) -> Self {
        let (ports, sizes) = (Ports::of(options), geometries[0].sizes);
        let widest = |of: fn(&Geometry) -> usize| geometries.iter().map(of).max().unwrap_or(0);
        let paces: Vec<Pace> =
            geometries.iter().map(|&geometry| Pace { geometry, ports, words, timing }).collect();
        Self {
            sizes,
            bus_bytes: ports.bus_bytes,
            beat_columns: ports.beat_columns,
            formats: Vec::new(),
            has_monitor: false,
            modes,
            column_bits: geometries[0].column_bits,
            message_bits: widest(|mode| mode.message_bits),
            frame_columns: widest(|mode| mode.frame_columns),
            pattern_columns,
            word_bytes: words.bytes,
            circuit: (sizes.parity > 0).then(|| circuit(&paces, width_for(modes))),
            paces,
        }
    }

    /// Whether a sector's last beat can be short, so that the writer tells which columns are in use.
    pub fn has_mask(&self) -> bool {
        let ends_short =
            |format: &Format| !format.geometry.columns().is_multiple_of(self.beat_columns);
        self.is_programmable() && self.beat_columns > 1 || self.formats.iter().any(ends_short)
    }

    pub fn writer(&self, options: &Options) -> Unit {
        let user = if self.has_mask() { self.beat_columns } else { 0 }
            + usize::from(self.is_programmable());
        Unit::new(Role::Writer, options, self.byte_bus(), Bus { user, ..self.column_bus() })
    }

    pub fn reader(&self, options: &Options) -> Unit {
        let input = Bus { id: 0, is_endless: true, ..self.column_bus() };
        let user = 1 + bits_for(self.sizes.strength() + 1);
        let mut unit = Unit::new(Role::Reader, options, input, Bus { user, ..self.byte_bus() });
        unit.has_monitor = self.has_monitor;
        unit
    }

    /// Whether the writer sends, and whether the reader takes, a beat of columns in every clock.
    pub fn is_gapless(&self, geometry: Geometry) -> [bool; 2] {
        let pace = Pace { geometry, ..self.paces[0] };
        let sector = pace.sector() as usize;
        let is_solved = self.circuit.iter().all(|circuit| circuit.solver_clocks() <= sector);
        [pace.writes_without_gaps(), pace.reads_without_gaps() && is_solved]
    }

    pub fn summary(&self) -> Summary {
        Summary {
            format: Description::new(self.sizes, &self.formats),
            bus_bytes: self.bus_bytes,
            columns_per_beat: self.beat_columns,
            writes_without_gaps: self.paces.iter().all(|pace| pace.writes_without_gaps()),
            reads_without_gaps: self.paces.iter().all(|pace| pace.reads_without_gaps()),
        }
    }

    /// The columns that a programmable writer sends for a slot that is not in service.
    pub fn unserved_columns(&self) -> usize {
        self.paces[0].geometry.columns()
    }

    /// The user's bits in a clock over a long stream, at the least, in the fastest mode.
    pub fn bits_per_clock(&self) -> f64 {
        let clocks = |pace: &Pace| match pace.is_gapless() {
            true => pace.geometry.columns().div_ceil(self.beat_columns) as f64,
            false => pace.sector() + pace.writer_wait().max(pace.reader_wait()),
        };
        let rate = |pace| (8 * self.sizes.bytes) as f64 / clocks(pace);
        self.paces.iter().map(rate).fold(0.0, f64::max)
    }

    /// More clocks than a sector can take to come out, once its last column has gone in.
    pub fn longest_latency(&self) -> usize {
        let mending = self.circuit.iter().map(|it| it.solver_clocks() + it.search_clocks());
        let passing =
            |pace: &Pace| (pace.sector() + pace.writer_wait() + pace.reader_wait()) as usize;
        mending.sum::<usize>() + self.paces.iter().map(passing).max().unwrap_or(0) + 64
    }

    /// The solver's cells, the symbols in a clock and the buffer's words, if there is parity.
    pub fn circuit(&self) -> Option<&Circuit> {
        self.circuit.as_ref()
    }

    pub(super) fn is_programmable(&self) -> bool {
        self.formats.is_empty()
    }

    fn id_bits(&self) -> usize {
        if self.is_programmable() { width_for(self.modes) } else { bits_for(self.modes) }
    }

    fn byte_bus(&self) -> Bus {
        Bus { data: 8 * self.bus_bytes, keep: self.bus_bytes, id: self.id_bits(), ..Bus::default() }
    }

    fn column_bus(&self) -> Bus {
        let data = (self.beat_columns * self.column_bits).next_multiple_of(8);
        Bus { data, id: self.id_bits(), ..Bus::default() }
    }

    pub(super) fn frame_bits(&self) -> usize {
        self.frame_columns * self.column_bits
    }

    /// Whether every message has at least so many bits.
    pub(super) fn messages_fill(&self, bits: usize) -> bool {
        !self.is_programmable() && self.paces.iter().all(|it| it.geometry.message_bits >= bits)
    }

    /// The bytes in the last word of a sector's bytes and `more`.
    pub(super) fn last_word_bytes(&self, more: usize) -> usize {
        (self.sizes.bytes + more - 1) % self.word_bytes + 1
    }

    pub(super) fn last_parity_word_bits(&self) -> usize {
        self.circuit.as_ref().map_or(0, |it| (self.sizes.parity_bits() - 1) % it.word_bits() + 1)
    }

    /// The address bits of a queue that holds the frames of this many clocks.
    pub(super) fn queue_bits(&self, clocks: impl Fn(Pace) -> f64) -> usize {
        // A loaded code's frames may be short, and come as fast as the core takes them.
        let frame = |pace: Pace| {
            if self.is_programmable() { pace.timing.period as f64 } else { pace.frame() }
        };
        let frames = |&pace: &Pace| (clocks(pace) / frame(pace)).ceil() as usize;
        bits_for((self.paces.iter().map(frames).max().unwrap_or(0) + 4).max(MIN_QUEUE_WORDS))
    }
}

/// The Reed–Solomon circuit that keeps up with every mode.
fn circuit(paces: &[Pace], tag_bits: usize) -> Circuit {
    let (sizes, lanes) = (paces[0].geometry.sizes, paces[0].words.lanes);
    let words = |pace: &Pace| pace.geometry.data_symbols().div_ceil(lanes);
    let shortest = paces.iter().map(|pace| pace.sector()).fold(f64::MAX, f64::min);
    let longest = paces.iter().map(words).max().unwrap_or(0);
    let code = ReedSolomon::new(sizes.symbol_bits, sizes.parity);
    let circuit = Circuit::new(code, lanes, longest, shortest as usize, tag_bits);
    // The first word stays while the rest comes in and is worked on, and the next sectors come too.
    let stay = |pace: &Pace| {
        (circuit.solver_clocks() + circuit.search_clocks()) as f64 + pace.reader_wait()
    };
    let kept = |pace: &Pace| {
        let data = pace.frame() * pace.geometry.data_frames as f64;
        let behind =
            (stay(pace) / pace.sector()).floor() + (stay(pace) % pace.sector() / data).min(1.0);
        longest + (words(pace) as f64 * behind.min(3.0)) as usize
    };
    let buffer_words = paces.iter().map(kept).max().unwrap_or(0);
    circuit.with_buffer(buffer_words)
}
