//! How the end of each frame gets to the next one's bridge.

use anyhow::Result;

use super::lane::Lane;
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, constant},
    names,
};

pub fn lemmas(lane: Lane) -> Vec<Lemma> {
    let Some(time) = lane.outline.encoder.bridged else { return Vec::new() };
    let role = lane.pipeline.role();
    vec![
        Lemma::new(role, Property::Tails, "after reset", move |g| first_tail(g, lane, time)),
        Lemma::new(role, Property::Tails, "from frame to frame", move |g| tails(g, lane, time)),
    ]
}

/// The first frame after reset follows the end of the first codeword.
fn first_tail(g: &Graph, lane: Lane, time: usize) -> Result<Claim> {
    let (run, codec) = (lane.pipeline.enabled_from_reset(g)?, &lane.core.codec);
    let expected = constant(&codec.modes()[0].pack(&codec.reset_tail()));
    let probe = lane.port(names::TAIL_BEFORE, time);
    Ok(Claim::new(&run, Bit::ONE, [run.has(&probe, &expected)?]))
}

/// Each bridge sees the end of the frame that goes out just before it, across idle slots too.
fn tails(g: &Graph, first: Lane, time: usize) -> Result<Claim> {
    let run = first.pipeline.enabled(g, None)?;
    let mut tail = run.cut(&first.port(names::TAIL_BEFORE, time))?;
    let (unchanged, mut holds) = (tail.clone(), Vec::new());
    for number in 0..first.core.options.lanes {
        let lane = Lane { number, ..first };
        holds.push(run.has(&lane.port(names::TAIL_BEFORE, time), &tail)?);
        tail = run.cut(&lane.port(names::TAIL, time))?;
    }
    let expected = g.choose(run.bit(first.pipeline.control.entry.valid, 0)?, &tail, &unchanged);
    holds.push(
        run.has(&first.port(names::TAIL_BEFORE, time + first.pipeline.control.period), &expected)?,
    );
    Ok(Claim::new(&run, Bit::ONE, holds))
}
