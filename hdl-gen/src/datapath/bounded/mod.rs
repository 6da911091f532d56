//! The datapaths in which a position sees only a window of the residual's top bits, and the index's
//! other bits join that window a few at a time. They serve rounded weights, and all frames with no
//! bridge: with exact counts the first window is the whole index.
//!
//! All work from the code's [`Layers`]. How a stage finds its symbol (`comparison`, `division`) is
//! chosen apart from whether it is `unrolled` or `folded`.

mod comparison;
mod division;
mod folded;
mod layers;
mod scale;
mod shape;
mod unrolled;

use layers::Layers;

use super::Datapath;
use crate::{
    Pipeline,
    machine::{Machine, Modes},
};

pub(super) fn plan<'a>(
    modes: &'a Modes,
    machine: Option<&'a Machine>,
    cycles_per_frame: usize,
    pipeline: Pipeline,
) -> Box<dyn Datapath + 'a> {
    let layers = Layers::new(modes, machine);
    match cycles_per_frame {
        1 => Box::new(unrolled::Unrolled::new(layers, pipeline)),
        cycles => Box::new(folded::Folded::new(layers, cycles, pipeline)),
    }
}
