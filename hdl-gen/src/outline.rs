//! Where and when a core's intermediate values can be seen, so that a proof can go in steps.
//!
//! A proof trusts none of this: a wrong name or time makes it fail.

use locogen_model::State;

use crate::{Core, decoder, encoder, machine::Machine, shell, writer::Writer};

pub struct Outline {
    /// The mode and the automaton's state that each state number stands for.
    pub states: Vec<(usize, State)>,
    pub period: usize,
    /// The most transfers that wait in the output queue.
    pub queue_words: usize,
    pub encoder: EncoderOutline,
    pub decoder: DecoderOutline,
}

/// A signal of a lane at a time. Chunk k of its bits is k clocks later.
#[derive(Debug, Clone)]
pub struct Probe {
    pub signal: String,
    pub time: usize,
    pub chunk_bits: usize,
}

pub struct EncoderOutline {
    /// One for each position of the codeword.
    pub steps: Vec<Step>,
    pub codeword: Probe,
    pub has_bridge: bool,
    pub depth: usize,
}

/// What the encoder knows before a position, and the symbol that it chooses there.
pub struct Step {
    pub residual: Probe,
    pub guessed_state: Probe,
    pub state: Probe,
    pub symbol: Probe,
}

pub struct DecoderOutline {
    /// Each comes after its parts. The last is the index.
    pub sums: Vec<Sum>,
    pub depth: usize,
}

pub struct Sum {
    pub value: Probe,
    pub parts: Parts,
}

#[derive(Debug, Clone)]
pub enum Parts {
    /// What the symbol at this position adds to the index.
    Position(usize),
    /// Earlier sums, by their places in the list. With none, the value is zero.
    Sums(Vec<usize>),
}

impl Probe {
    pub fn new(signal: impl Into<String>, time: usize) -> Self {
        Self { signal: signal.into(), time, chunk_bits: usize::MAX }
    }
}

impl Core {
    /// The outline of the Verilog that this version generates for the core's code and options.
    pub fn outline(&self) -> Outline {
        let machine = Machine::new(&self.codec);
        let plan = encoder::Plan::new(&machine, self.options.cycles_per_frame);
        let w = Writer::new(&self.options, "", plan.period);
        Outline {
            states: machine.states().to_vec(),
            period: plan.period,
            queue_words: shell::queue_words(plan.period),
            encoder: encoder::outline(&w, &machine, &plan),
            decoder: decoder::outline(&w, &machine, plan.steps),
        }
    }
}
