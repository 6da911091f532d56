//! The cores that are too large for the tools, and what to ask for instead.

use std::collections::BTreeMap;

use locogen_model::{AnyCode, BadRequest, Code, Codec, bits_for, refuse};

use crate::{
    Module, Options, Shape, Unit,
    programmable::Request,
    sector::Plan,
    verilog::{MOST_VECTOR_BITS, is_searched},
};

const MAX_BYTES: f64 = 4e9;
/// Of CPU time.
const MAX_SECONDS: f64 = 600.0;
/// To build a word of unfolded Verilog.
const BUILD_SECONDS_A_WORD: f64 = 46e-6;
/// To simulate a word of unfolded Verilog for one clock.
const SECONDS_A_WORD: f64 = 0.3e-9;
/// The same for a cell of the Reed–Solomon solver, and for a stage of a programmable core.
const SECONDS_A_CELL: f64 = 2e-6;
const SECONDS_A_STAGE: f64 = 0.7e-6;
/// What a clock of latency adds, in frames: every check waits for the pipeline to empty.
const FRAMES_FOR_LATENCY: f64 = 325.0;

/// A row for each column in each state of each position.
pub fn table_rows(codec: &Codec) -> usize {
    let states =
        |code: &Code| (0..code.length()).map(|at| code.trellis().states(at)).sum::<usize>();
    codec.modes().iter().map(states).sum::<usize>() << codec.widest(Code::column_bits)
}

/// About how many clocks `verify` spends on sectors.
pub fn sector_clocks(plan: &Plan) -> usize {
    120 * plan.longest_latency()
}

/// The same on a programmable core's loads and sectors. Few codes of its checks have over 32 states.
pub fn programmable_clocks(request: &Request) -> usize {
    let limits = request.limits;
    let loads = 64 * limits.length * limits.states.min(32) * limits.alphabet;
    loads + request.sectors().as_ref().map_or(0, sector_clocks)
}

/// What is wrong with a `verify` of so many bytes and seconds, if anything.
fn excess((bytes, seconds): (f64, f64)) -> Option<String> {
    let amounts = match (bytes > MAX_BYTES, seconds > MAX_SECONDS) {
        (true, _) => format!("{:.1} GB, and the limit is {} GB", bytes / 1e9, MAX_BYTES / 1e9),
        (_, true) => format!("{seconds:.0} s, and the limit is {MAX_SECONDS} s"),
        _ => return None,
    };
    Some(format!("this core is too large to verify: that would take about {amounts}"))
}

/// The vectors of all sectors are held at once, and the solver's cells take most of a clock's time.
pub(crate) fn check_sectors(plan: &Plan, words: usize) -> Result<(), BadRequest> {
    let (clocks, cells) = (sector_clocks(plan) as f64, plan.circuit().map_or(0, |it| it.cells));
    let clock = 4e-6 + 0.1e-9 * words as f64 + SECONDS_A_CELL * cells as f64;
    let Some(problem) = excess((85.0 * clocks, clocks * clock)) else { return Ok(()) };
    refuse!("{problem}; choose fewer --sector-bytes, or less --parity")
}

/// Every stage is simulated in every clock of a load.
pub(crate) fn check_programmable(request: &Request, words: usize) -> Result<(), BadRequest> {
    request.sectors().map_or(Ok(()), |plan| check_sectors(&plan, words))?;
    let stages = request.limits.length.div_ceil(request.timing().period);
    let seconds = (stages * programmable_clocks(request)) as f64 * SECONDS_A_STAGE;
    let Some(problem) = excess((0.0, seconds)) else { return Ok(()) };
    refuse!("{problem}; choose more --cycles-per-frame, or a shorter length")
}

fn adder_bits(codec: &Codec) -> usize {
    codec.widest(|code| code.index_bits().min(code.precision().unwrap_or(usize::MAX)))
}

/// What `verify` would spend on a core. The factors are fitted to runs of Verilator 5.006.
pub(crate) struct Load<'a> {
    pub codec: &'a Codec,
    pub options: &'a Options,
    /// Of one lane of all units, with each module counted for each of its instances.
    pub words: usize,
    pub searched_words: usize,
    /// The encoder's.
    pub latency: usize,
}

impl<'a> Load<'a> {
    /// Before any Verilog is written. With no bridge, it has up to ten words for each row.
    pub fn expected(codec: &'a Codec, options: &'a Options) -> Self {
        let words = if codec.spec().has_bridge() { 0 } else { 10 * table_rows(codec) };
        Self { codec, options, words, searched_words: 0, latency: 0 }
    }

    pub fn check(&self) -> Result<(), BadRequest> {
        let (length, lanes) = (self.codec.spec().length, self.options.lanes);
        let Some(problem) = excess(self.at(length, lanes)) else { return Ok(()) };
        let fits = |length, lanes, share: f64| {
            let (bytes, seconds) = self.at(length, lanes);
            bytes <= share * MAX_BYTES && seconds <= share * MAX_SECONDS
        };
        let fewer = (1..lanes).rfind(|&lanes| fits(length, lanes, 1.0));
        let memory = self.codec.widest(|code| code.automaton().memory());
        let shortest = if self.codec.spec().has_bridge() { memory.max(2) } else { 2 };
        // Another length is only estimated, so it gets a margin.
        let shorter = (shortest..length)
            .rfind(|&length| fits(length, lanes, 0.8) && !self.may_be_searched(length));
        let ways = [
            fewer.map(|lanes| format!("at most {lanes} lanes")),
            shorter.map(|length| format!("a length of at most {length}")),
            self.codec.spec().precision.is_none().then(|| "--precision auto".into()),
            self.codec.spec().balance().map(|_| "a smaller --balance".into()),
            Some("a constraint with fewer states".into()),
        ];
        let ways = Vec::from_iter(ways.into_iter().flatten()).join(", or ");
        refuse!("{problem}; choose {ways}")
    }

    /// Whether the ROMs of a folded exact core could be too large to index at this length. They have
    /// at most a key for each row of a position, and a third of the index in each table.
    fn may_be_searched(&self, length: usize) -> bool {
        let (spec, steps) = (self.codec.spec(), self.options.cycles_per_frame.min(length));
        let key_bits = bits_for(steps) + bits_for(table_rows(self.codec).div_ceil(spec.length));
        let width = (adder_bits(self.codec) * length).div_ceil(3 * spec.length) + 1;
        spec.has_bridge() && spec.precision.is_none() && steps > 1 && is_searched(key_bits, width)
    }

    /// The bytes and the seconds of the same core at another size.
    fn at(&self, length: usize, lanes: usize) -> (f64, f64) {
        let Self { codec, options, .. } = *self;
        let scaled = |size: usize| size as f64 * length as f64 / codec.spec().length as f64;
        let (rows, words) = (scaled(table_rows(codec)), scaled(self.words));
        // Random frames, then those for each lane's handshake, for each row, and for the joints.
        let frames = 20e3 + 4e3 * lanes as f64 + 5.0 * rows + joints(codec);
        let is_folded = options.cycles_per_frame > 1;
        let (frame_bits, adder_bits) = (scaled(codec.frame_bits()), scaled(adder_bits(codec)));
        let searched = if length == codec.spec().length { self.searched_words } else { 0 };
        let searching = (8 * searched * options.cycles_per_frame.min(length)) as f64;
        if codec.spec().has_bridge() && !is_folded {
            let all_words = words * lanes as f64;
            let clocks = frames + FRAMES_FOR_LATENCY * scaled(self.latency);
            let simulating = (clocks * words + frames * searching) * SECONDS_A_WORD;
            let bytes_a_word = 340.0 + 0.4 * adder_bits;
            return (all_words * bytes_a_word, all_words * BUILD_SECONDS_A_WORD + simulating);
        }
        // A folded core moves its frame and its residual for each position. Verilator does that
        // more slowly for a long frame, and is not optimized for the large tables of a trellis.
        let slowness = if frame_bits > 2048.0 || !codec.spec().has_bridge() { 3.0 } else { 1.0 };
        let step = slowness * (1e3 + frame_bits + 5.0 * adder_bits);
        let folding = if is_folded { length as f64 * step } else { 0.0 };
        // A clock reads one row of a trellis's table. But Verilator holds the default once for each
        // missing label, and wide rows in pieces. A folded table is also one function to compile.
        let (pieces, labels) = (1.0 + adder_bits / 64.0, if is_folded { 65.0 } else { 20.0 });
        let (held, read) = match codec.spec().has_bridge() {
            true => (words, words),
            false => (words + labels * pieces * rows, pieces * words / 3.0),
        };
        // These fits are rougher. Verilator takes up to 0.7 kB a word, and the time is doubled for
        // building and for the estimate's error.
        (1e3 * held * lanes as f64, 2.0 * frames * (read + folding + searching) * SECONDS_A_WORD)
    }
}

/// Pairs of each ending and each beginning, up to the testbench's budget.
fn joints(codec: &Codec) -> f64 {
    let ends = |code: &Code| {
        (code.automaton().alphabet() as f64).powf(code.automaton().memory().max(1) as f64)
    };
    let labels = (1 << codec.widest(|code| code.joint().bits())) as f64;
    2.0 * (codec.modes().iter().map(ends).sum::<f64>().powi(2) * labels).min(300e3)
}

/// The words of one lane of these units.
pub(crate) fn elaborated_words(modules: &[Module], units: &[Unit]) -> usize {
    let texts = BTreeMap::from_iter(modules.iter().map(|it| (&it.name[..], &it.text[..])));
    let mut known = BTreeMap::new();
    units.iter().map(|unit| words_of(&unit.module, &texts, &mut known)).sum()
}

fn words_of<'a>(
    name: &'a str,
    texts: &BTreeMap<&str, &'a str>,
    known: &mut BTreeMap<&'a str, usize>,
) -> usize {
    if let Some(&words) = known.get(name) {
        return words;
    }
    let mut total = 0;
    for line in texts[name].lines() {
        let mut words = line.split("//").next().unwrap_or_default().split_ascii_whitespace();
        total += words.clone().count();
        // An instance starts a line with its module's name.
        if let Some(inner) = words.next().filter(|first| texts.contains_key(first)) {
            total += words_of(inner, texts, known);
        }
    }
    known.insert(name, total);
    total
}

/// `bits` are those of the datapath's widest vector.
pub(crate) fn check_thresholds(bits: usize) -> Result<(), BadRequest> {
    if bits > MOST_VECTOR_BITS {
        refuse!(
            "a stage of this core would hold {bits} bits of thresholds in one vector, and Verilog \
             guarantees only {MOST_VECTOR_BITS}; choose a lower --precision, or a constraint with \
             fewer states"
        );
    }
    Ok(())
}

pub(crate) fn check_ports(codec: &dyn AnyCode, options: &Options) -> Result<(), BadRequest> {
    // A converter holds up to three transfers side by side.
    let transfers = if Shape::of(codec, options).is_some() { 3 } else { 1 };
    let (lanes, bits) = (options.lanes, transfers * codec.frame_bits().next_multiple_of(8));
    if lanes * bits > MOST_VECTOR_BITS {
        refuse!(
            "{lanes} lanes would need a vector of {} bits, and Verilog guarantees only \
             {MOST_VECTOR_BITS}; choose at most {} lanes, or a shorter length",
            lanes * bits,
            MOST_VECTOR_BITS / bits,
        );
    }
    Ok(())
}
