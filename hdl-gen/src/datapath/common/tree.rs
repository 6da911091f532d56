//! The pipelined trees that sum the decoder's thresholds and collect its flags.

use locogen_model::BigUint;

use crate::{
    Pipeline,
    outline::{Parts, Piece, Sum},
    verilog::{self, Enable, Net, Signal, logic},
};

/// How many flags are joined in one step.
const FLAG_FAN_IN: usize = 8;
/// A further chunk costs little: the sums stay skewed until the root.
const MOST_CHUNKS: usize = 16;

/// A number on its way through the tree.
#[derive(Clone)]
pub(crate) struct Partial {
    pub signal: Signal,
    pub largest: BigUint,
    /// The enable of the registers near it.
    pub en: Enable,
    /// Its place in the list of sums.
    pub sum: usize,
}

/// Builds the adders, and lists each sum for the proofs.
pub(crate) struct Tree {
    pipeline: Pipeline,
    modes: usize,
    /// No sum is wider: only a flagged frame could overflow that.
    pub sum_bits: usize,
    pub chunk_bits: usize,
    /// Whether the last adder needs a register of its own.
    pub holds_total: bool,
    pub sums: Vec<Sum>,
}

impl Tree {
    /// For terms that all start at bit 0.
    pub fn of_terms(pipeline: Pipeline, modes: usize, sum_bits: usize) -> Self {
        Self::new(pipeline, modes, sum_bits, 24)
    }

    /// For rows of narrow terms. Each row is skewed in registers, which longer chunks spare.
    pub fn of_rows(pipeline: Pipeline, modes: usize, sum_bits: usize) -> Self {
        Self::new(pipeline, modes, sum_bits, 32)
    }

    fn new(pipeline: Pipeline, modes: usize, sum_bits: usize, longest_deep: usize) -> Self {
        let longest = match pipeline {
            Pipeline::Short => sum_bits,
            Pipeline::Medium => 64,
            Pipeline::Deep => longest_deep,
        };
        let chunk_bits = verilog::chunk_bits(sum_bits, longest, MOST_CHUNKS);
        Self { pipeline, modes, sum_bits, chunk_bits, holds_total: true, sums: Vec::new() }
    }

    /// Lists a sum that is the same signal in every mode, and returns its place.
    pub fn list(&mut self, signal: &Signal, parts: Parts) -> usize {
        self.list_by_mode(vec![vec![(signal.clone(), 0)]; self.modes], parts)
    }

    /// Lists a sum that each mode makes of pieces, each with the bit at which it starts.
    pub fn list_by_mode(&mut self, value: Vec<Vec<(Signal, usize)>>, parts: Parts) -> usize {
        let piece = |(signal, place): (Signal, usize)| Piece {
            probe: signal.probe(),
            bits: signal.bits(),
            place,
        };
        let value = value.into_iter().map(|pieces| pieces.into_iter().map(piece).collect());
        self.sums.push(Sum { value: value.collect(), parts });
        self.sums.len() - 1
    }

    /// Adds neighbours, so that each adder is only as wide as its own part of the codeword needs.
    pub fn sum(&mut self, net: &mut Net, mut nodes: Vec<Partial>) -> Partial {
        let levels = locogen_model::bits_for(nodes.len());
        for level in 1..=levels {
            // A cut carry chain needs a register at every level.
            let ends_a_clock = (levels - level).is_multiple_of(self.pipeline.steps_in_a_clock());
            let is_registered = self.chunk_bits < self.sum_bits
                || ends_a_clock && (level < levels || self.holds_total);
            let time = nodes[0].signal.time + usize::from(is_registered);
            net.comment(format!("Level {level} of the sum, at clock {time}."));
            let pairs = nodes.chunks(2).enumerate();
            nodes = pairs
                .map(|(k, pair)| self.add(net, format!("sum_{level}_{k}"), pair, time))
                .collect();
        }
        nodes.remove(0)
    }

    fn add(&mut self, net: &mut Net, name: String, pair: &[Partial], time: usize) -> Partial {
        let (en, clocks) = (pair[0].en, time - pair[0].signal.time);
        let largest: BigUint = pair.iter().map(|part| &part.largest).sum();
        let widest =
            pair.iter().map(|part| part.signal.width).fold(largest.bits() as usize, usize::max);
        let bits = widest.min(self.sum_bits);
        let signal = match pair {
            [only] if clocks == 0 => return only.clone(),
            [only] => net.delay(&name, &only.signal.clone().lasting(1), time, en),
            _ if clocks == 0 => {
                let [a, b] = [0, 1].map(|k| pair[k].signal.widened(bits));
                net.wire(name, &logic!(bits, "{} + {}", a, b))
            }
            _ => {
                let (sum, enable) =
                    (net.declare(name, bits, time).skewed(self.chunk_bits), net.enable(en));
                net.add(&sum, [&pair[0].signal, &pair[1].signal], enable);
                sum
            }
        };
        let sum = self.list(&signal, Parts::Sums(pair.iter().map(|part| part.sum).collect()));
        Partial { signal, largest, en, sum }
    }

    /// Whether any of `flags` is set.
    pub fn any(&self, net: &mut Net, flags: &[Signal], en: Enable) -> Signal {
        net.comment("Whether any stage met a forbidden symbol.");
        let time = flags.iter().map(|flag| flag.time).max().unwrap_or(0);
        let wait = |flag: &Signal| net.carry(&format!("{flag}_late"), flag, time, en);
        let mut flags: Vec<Signal> = flags.iter().map(wait).collect();
        let fan_in = FLAG_FAN_IN.pow(self.pipeline.steps_in_a_clock() as u32);
        for level in 1.. {
            if flags.len() == 1 {
                break;
            }
            let join = |(number, group): (usize, &[Signal])| {
                let all = Signal::join(group.iter().cloned());
                net.register(&format!("any_{level}_{number}"), &logic!(1, "|{}", all), 1, en)
            };
            flags = flags.chunks(fan_in).enumerate().map(join).collect();
        }
        flags.remove(0)
    }
}
