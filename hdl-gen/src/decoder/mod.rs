//! One lane of the decoder: a term for each symbol, a tree that sums them, and the flags.

mod term;
mod tree;

use askama::Template;
use locogen_model::Code;

use crate::{
    encoder::spans,
    machine::Machine,
    outline::{DecoderOutline, Parts, Probe, Sum},
    shell::Lane,
    table::{Form, Table},
    verilog::{self, Chunk, Number, decimal, field, hex, join, range, slice, widen},
    writer::Writer,
};
use term::Term;
use tree::{Partial, Tree};

/// Here a further chunk costs little: the sums stay skewed until the root.
const LONGEST_CHUNK: usize = 24;
const MOST_CHUNKS: usize = 16;

#[derive(Template)]
#[template(path = "dec_lane.v", escape = "none")]
struct DecoderLane<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    /// Each term with its module's name.
    terms: Vec<(Term<'a>, String)>,
    sum: Tree<Partial>,
    broken: Tree<String>,
    chunks: Vec<Chunk>,
    steps: usize,
    mode_bits: usize,
    sum_bits: usize,
    label_bits: usize,
    lower_bits: usize,
    pattern_bits: usize,
    /// The time at which the terms give their first step.
    term_time: usize,
}

/// The widths of the sum and of its chunks.
fn sum_widths(machine: &Machine) -> (usize, usize) {
    let sum_bits = machine.codec.widest(Code::index_bits) + 1;
    (sum_bits, verilog::chunk_bits(sum_bits, LONGEST_CHUNK, MOST_CHUNKS))
}

fn term_time(machine: &Machine) -> usize {
    1 + machine.window() + 2
}

/// The time of a lane's output: the terms, their tree, any further steps, and the chunks' skew.
pub(crate) fn depth(machine: &Machine, steps: usize, period: usize) -> usize {
    let (sum_bits, chunk_bits) = sum_widths(machine);
    let levels = locogen_model::bits_for(machine.length().div_ceil(steps));
    let accumulation = if period > 1 { steps } else { 0 };
    term_time(machine) + levels + accumulation + sum_bits.div_ceil(chunk_bits) - 1
}

fn lane<'a>(w: &'a Writer, machine: &'a Machine, steps: usize) -> DecoderLane<'a> {
    let codec = machine.codec;
    let (sum_bits, chunk_bits) = sum_widths(machine);
    let place = |(number, positions)| {
        let term = Term::new(w, machine, number, positions, chunk_bits);
        let module = w.module(&format!("dec_term_{number}"), &term);
        (term, module)
    };
    let terms: Vec<(Term, String)> =
        spans(machine.length(), steps).enumerate().map(place).collect();
    let leaves = terms.iter().map(|(term, _)| Partial {
        signal: format!("term_{}", term.number),
        bits: term.bits(),
        largest: term.largest.clone(),
        enable: format!("en_{}", term.number),
        parts: Vec::new(),
    });
    DecoderLane {
        w,
        machine,
        sum: tree::sum(w, leaves.collect(), sum_bits, chunk_bits),
        broken: tree::any(w, "broken", terms.len()),
        terms,
        chunks: verilog::chunks(sum_bits, chunk_bits),
        steps,
        mode_bits: machine.mode_bits(),
        sum_bits,
        label_bits: codec.widest(|code| code.bridge().bits()),
        lower_bits: codec.widest(Code::uncoded_bits),
        pattern_bits: codec.widest(|code| code.bridge().symbols() * symbol_bits(code)),
        term_time: term_time(machine),
    }
}

pub(crate) fn write(w: &Writer, machine: &Machine, steps: usize) -> Lane {
    let (codec, lane) = (machine.codec, lane(w, machine, steps));
    Lane {
        module: w.module("dec_lane", &lane),
        input: ("frame", codec.frame_bits()),
        output: ("message", codec.message_bits()),
        depth: lane.depth(),
        tail: None,
    }
}

pub(crate) fn outline(w: &Writer, machine: &Machine, steps: usize) -> DecoderOutline {
    let (lane, mut sums) = (lane(w, machine, steps), Vec::new());
    let mut so_far = None;
    for step in 0..steps {
        let mut positions = lane.terms.iter().map(|(term, _)| term.positions.clone().nth(step));
        let time = lane.term_time + lane.sum.levels + step;
        let root = lane.list_sums(&lane.sum.root, time, &mut positions, &mut sums);
        if lane.is_folded() {
            let parts = Parts::Sums(so_far.into_iter().chain([root]).collect());
            sums.push(Sum { value: lane.skewed("skewed_total", time + 1), parts });
        }
        so_far = Some(sums.len() - 1);
    }
    DecoderOutline { sums, depth: lane.depth() }
}

fn symbol_bits(code: &Code) -> usize {
    code.column_bits() - code.uncoded_tracks()
}

impl DecoderLane<'_> {
    fn is_folded(&self) -> bool {
        self.w.period > 1
    }

    /// Clocks from a tree's first result to the total over all steps.
    fn accumulation(&self) -> usize {
        if self.is_folded() { self.steps } else { 0 }
    }

    fn depth(&self) -> usize {
        depth(self.machine, self.steps, self.w.period)
    }

    fn broken_time(&self) -> usize {
        self.term_time + self.broken.levels + self.accumulation()
    }

    fn skewed(&self, signal: &str, time: usize) -> Probe {
        Probe { chunk_bits: self.chunks[0].width, ..Probe::new(signal, time) }
    }

    /// Adds `node` to `sums` after all that is below it, and returns its place.
    fn list_sums(
        &self,
        node: &Partial,
        time: usize,
        positions: &mut impl Iterator<Item = Option<usize>>,
        sums: &mut Vec<Sum>,
    ) -> usize {
        let below = node.parts.iter().map(|part| self.list_sums(part, time - 1, positions, sums));
        let below: Vec<usize> = below.collect();
        let position = if below.is_empty() { positions.next().flatten() } else { None };
        sums.push(Sum {
            value: self.skewed(&node.signal, time),
            parts: position.map_or(Parts::Sums(below), Parts::Position),
        });
        sums.len() - 1
    }

    /// The registers that a frame is cut into, with their widths.
    fn registers(&self) -> Vec<(&'static str, usize)> {
        self.cut(0).into_iter().map(|(name, width, _)| (name, width)).collect()
    }

    /// Each of those registers with what it takes from a frame of `mode`.
    fn cut(&self, mode: impl Number) -> Vec<(&'static str, usize, String)> {
        let code = &self.machine.codec.modes()[mode.get()];
        let (column_bits, tracks, bridge) =
            (code.column_bits(), code.uncoded_tracks(), code.bridge().symbols());
        let codeword_bits = code.length() * column_bits;
        let pattern = match tracks {
            0 => field("frame", 0, bridge * column_bits, self.pattern_bits),
            _ => {
                let symbol =
                    |column| slice("frame", column * column_bits + tracks, symbol_bits(code));
                widen(join((0..bridge).map(symbol)), bridge * symbol_bits(code), self.pattern_bits)
            }
        };
        let fields = [
            ("codeword", codeword_bits, slice("frame", bridge * column_bits, codeword_bits)),
            ("pattern", self.pattern_bits, pattern),
            ("lower", self.lower_bits, "lower_track".into()),
            ("mode", self.mode_bits, decimal(self.mode_bits, mode)),
        ];
        fields.into_iter().filter(|(_, width, _)| *width > 0).collect()
    }

    /// The label, below a bit that marks a pattern as unknown.
    fn label_table(&self) -> Table {
        let keys = [("mode", self.mode_bits), ("pattern", self.pattern_bits)];
        let bits = self.label_bits + 1;
        let mut table = Table::new("label", bits, Form::Registered, &keys)
            .with_default(decimal(bits, 1 << self.label_bits));
        for (mode, code) in self.machine.codec.modes().iter().enumerate() {
            for (symbols, label) in code.bridge().labels() {
                let pattern =
                    locogen_model::BigUint::from_radix_le(symbols, 1 << symbol_bits(code));
                let key = vec![
                    decimal(self.mode_bits, mode),
                    hex(self.pattern_bits, &pattern.unwrap_or_default()),
                ];
                table.row_of_literals(key, decimal(bits, label), code.constraint().spell(symbols));
            }
        }
        table
    }

    fn root(&self) -> String {
        widen(&self.sum.root.signal, self.sum.root.bits, self.sum_bits)
    }

    fn accumulator(&self) -> String {
        self.w.adder(
            "en",
            "skewed_total",
            ["kept", &self.root()],
            self.sum_bits,
            self.chunks[0].width,
        )
    }

    fn aligned_index(&self) -> String {
        self.w.delay_chunks("index", "skewed_index", &self.chunks, |chunk| {
            self.chunks.len() - 1 - chunk
        })
    }

    fn message(&self) -> String {
        self.machine.by_mode("mode_late", |code| {
            let parts = [
                ("index", code.index_bits()),
                ("label_late", code.bridge().bits()),
                ("lower_late", code.uncoded_bits()),
            ];
            let present = parts.into_iter().filter(|&(_, bits)| bits > 0);
            let message = join(present.map(|(signal, bits)| slice(signal, 0, bits)));
            widen(message, code.message_bits(), self.machine.codec.message_bits())
        })
    }

    fn out_of_range(&self) -> String {
        self.machine.by_mode("mode_late", |code| slice("index", code.index_bits(), 1))
    }
}
