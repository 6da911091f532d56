//! A datapath turns an index into a codeword, and back. Each is a folder behind [`Datapath`], and
//! `common` has the parts that several use.

mod bounded;
mod common;
mod exact;

pub(crate) use common::waiting::gather;

use crate::{
    Options, Pipeline,
    machine::{Machine, Modes},
    outline::{Probe, Step, Sum},
    verilog::{Enable, Net, Rtl, Signal},
};

pub(crate) trait Datapath {
    /// Clocks from one frame to the next.
    fn period(&self) -> usize;

    /// The depth that suits the logic around it.
    fn pipeline(&self) -> Pipeline;

    fn encode(&self, net: &mut Net, index: &Entry) -> Encoded;

    fn decode(&self, net: &mut Net, codeword: &Entry) -> Decoded;

    /// The most bits that a vector in a stage has, of those that grow with the code's thresholds.
    fn widest_vector(&self) -> usize {
        0
    }

    /// Adds any modules of its own that the encoder and the decoder have placed.
    fn write_modules(&self, _: &Rtl) {}
}

/// What a lane gives its datapath.
pub(crate) struct Entry {
    /// These two follow the ports, so a register may take them only with `take`.
    pub data: Signal,
    pub mode_in: Signal,
    /// The mode once it is taken.
    pub mode: Signal,
}

pub(crate) struct Encoded {
    /// The codeword in parts, as each is finished, with the enable of the stage that made it.
    pub symbols: Vec<(Signal, Enable)>,
    /// Where a proof can see each position's work.
    pub steps: Vec<Step>,
}

pub(crate) struct Decoded {
    /// With at least one bit more than any mode's message has for it.
    pub index: Signal,
    /// At the same clock: the codeword breaks the constraint.
    pub forbidden: Signal,
    pub sums: Vec<Sum>,
    /// The state before each position, if it passes from one to the next.
    pub states: Vec<Probe>,
}

/// `machine` is that of `modes`, if they have one.
pub(crate) fn plan<'a>(
    modes: &'a Modes,
    machine: Option<&'a Machine>,
    options: &Options,
) -> Box<dyn Datapath + 'a> {
    // One position is no use to fold.
    let cycles = if modes.length() == 1 { 1 } else { options.cycles_per_frame };
    match (machine, modes.codec.spec().precision) {
        (Some(machine), None) => {
            Box::new(exact::Exact::new(machine, cycles, options.pipeline, options.lanes))
        }
        _ => bounded::plan(modes, machine, cycles, options.pipeline),
    }
}
