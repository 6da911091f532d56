//! Where and when a core's intermediate values can be seen, so that a proof can go in steps.
//!
//! A proof trusts none of this: a wrong name or time makes it fail.

pub mod names;

use std::{collections::BTreeMap, ops::Range};

use locogen_model::State;

/// The most words in each memory of a delay line, unless it is one deep memory.
pub const RAM_WORDS: usize = 16;

pub struct Outline {
    /// The bits that stand for each mode's automaton in each of its states.
    pub states: BTreeMap<(usize, State), usize>,
    pub encoder: EncoderOutline,
    pub decoder: DecoderOutline,
    /// The encoder's and the decoder's.
    pub controls: [Control; 2],
}

/// The same for a table's core.
pub struct TableOutline {
    /// All that the encoder and the decoder keep from one transfer for the next, each at the clock
    /// in which a transfer reads it.
    pub remembered: [Vec<Probe>; 2],
    /// What the encoder's bits of that are, for each state of the table's first step.
    pub states: Vec<usize>,
    pub controls: [Control; 2],
}

/// What lies between a unit's ports and its pipeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Intake {
    Direct,
    /// An encoder adds so many transfers after a `tlast`.
    Closing(usize),
    /// A decoder gives nothing for so many transfers after a reset or a `tlast`.
    Priming(usize),
    /// With no `tready`, a transfer waits for phase 0.
    Holding,
}

/// The signals that a pipeline takes its transfers from.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    /// High in the clocks in which it takes one or a gap, unless it does so in every clock.
    pub slot: Option<&'static str>,
    pub valid: &'static str,
    /// The transfer gives one at the output.
    pub kept: &'static str,
    pub last: &'static str,
    pub data: &'static str,
    pub mode: &'static str,
}

/// What moves a unit's pipeline, named from the top of the unit.
#[derive(Debug, Clone)]
pub struct Control {
    pub period: usize,
    /// The clock at which a lane gives its result.
    pub depth: usize,
    pub latency: usize,
    /// The blocks `lane[k]`, and the frames in each.
    pub lanes: usize,
    pub frames: usize,
    /// The most transfers that wait in the output queue, if there is one.
    pub queue_words: Option<usize>,
    pub intake: Intake,
    pub entry: Entry,
    /// Each bit of these is a copy of the enable.
    pub enables: Vec<String>,
    pub memories: Vec<Memory>,
    /// Each register of a lane's queue, with that of the first lane's, which it follows.
    pub twins: Vec<[String; 2]>,
    /// All that the queues get from the depth of the pipeline.
    pub results: Vec<String>,
}

/// A RAM that delays its words by `depth` of the clocks in which it moves.
#[derive(Debug, Clone)]
pub struct Memory {
    pub scope: String,
    pub depth: usize,
}

impl Intake {
    pub fn transfers_ahead(self) -> usize {
        if let Self::Closing(transfers) | Self::Priming(transfers) = self { transfers } else { 0 }
    }
}

impl Memory {
    /// The read and the write address in each clock from reset, until they repeat.
    pub fn addresses(&self) -> Vec<[usize; 2]> {
        let words = self.depth.next_power_of_two();
        let after = |&at: &usize| {
            let fed =
                (at & (words / 2) != 0) ^ (at & (words / 4) != 0) ^ at.is_multiple_of(words / 2);
            Some(if words > RAM_WORDS { at + 1 } else { 2 * at + usize::from(fed) } % words)
        };
        let order: Vec<usize> = std::iter::successors(Some(0), after).take(words).collect();
        (0..words).map(|now| [order[(now + words + 1 - self.depth) % words], order[now]]).collect()
    }

    /// The read and the write address.
    pub fn pointers(&self) -> [String; 2] {
        ["read_at", "write_at"].map(|port| format!("{}.{port}", self.scope))
    }

    /// The word that goes in, and the one that comes out.
    pub fn words(&self) -> [String; 2] {
        ["d", "q"].map(|port| format!("{}.{port}", self.scope))
    }
}

/// A signal of a lane at a time. Chunk k of its bits is k clocks later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Probe {
    pub signal: String,
    pub time: usize,
    pub chunk_bits: usize,
}

pub struct EncoderOutline {
    /// One for each position of the codeword.
    pub steps: Vec<Step>,
    /// Each piece holds whole columns.
    pub codeword: Vec<Piece>,
    /// The clock at which any bridge takes the end of the frame before.
    pub bridged: Option<usize>,
    pub depth: usize,
}

/// What the encoder knows before a position, and the symbol that it chooses there.
pub struct Step {
    pub residual: Residual,
    pub state: Probe,
    pub symbol: Probe,
}

/// What is left of the index.
pub enum Residual {
    /// In two's complement. A negative one stands for itself plus the state's count, and otherwise
    /// `guessed_state` is the state.
    Signed { value: Probe, guessed_state: Probe },
    /// Its top bits. Those below, so many in each mode, are still the index's own.
    Window { value: Probe, low_bits: Vec<usize>, debt: Option<Debt> },
}

/// How to read a window that may be negative. It is so while the lowest bit of the state's signal is
/// 0, and the residual then stands for itself plus the state's weight.
pub struct Debt {
    /// The mode and the state that each value of that signal stands for.
    pub states: BTreeMap<usize, (usize, State)>,
    /// In each mode, the place of the sign, which the window itself lacks.
    pub bits: Vec<usize>,
}

pub struct DecoderOutline {
    /// Each comes after its parts. The last is the index.
    pub sums: Vec<Sum>,
    /// The state before each position, or none if each finds its own from the last symbols.
    pub states: Vec<Probe>,
    pub depth: usize,
}

#[derive(Debug, Clone)]
pub struct Sum {
    /// For each mode, the pieces that make up the number. All its other bits are zero.
    pub value: Vec<Vec<Piece>>,
    pub parts: Parts,
}

/// Some bits of a signal, which stand in a number from bit `place` up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub probe: Probe,
    pub bits: Range<usize>,
    pub place: usize,
}

#[derive(Debug, Clone)]
pub enum Parts {
    /// What the symbol at this position adds to the index.
    Position(usize),
    /// Earlier sums, by their places in the list. With none, the value is zero.
    Sums(Vec<usize>),
}

impl Residual {
    pub fn probes(&self) -> impl Iterator<Item = &Probe> {
        match self {
            Self::Signed { value, guessed_state } => [Some(value), Some(guessed_state)],
            Self::Window { value, .. } => [Some(value), None],
        }
        .into_iter()
        .flatten()
    }
}

impl Probe {
    pub fn new(signal: impl Into<String>, time: usize) -> Self {
        Self { signal: signal.into(), time, chunk_bits: usize::MAX }
    }
}

#[cfg(test)]
mod tests {
    use super::Memory;

    /// Runs a memory on the numbers of its clocks.
    #[test]
    fn the_addresses_of_every_depth_give_that_delay_and_never_clash() {
        for depth in (3..=40).chain([250]) {
            let addresses = Memory { scope: String::new(), depth }.addresses();
            let mut words = vec![None; addresses.len()];
            for (clock, &[read, write]) in addresses.iter().cycle().take(4 * depth).enumerate() {
                assert_ne!(read, write);
                // What is read shows a clock later.
                assert_eq!(words[read], (clock + 1).checked_sub(depth), "depth {depth}");
                words[write] = Some(clock);
            }
        }
    }
}
