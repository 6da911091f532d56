//! What a look-ahead does to the ends of packets, in every clock from power-up.

use anyhow::Result;
use locogen_hdl::outline::Intake;
use locogen_model::bits_for;

use super::Pipeline;
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, number},
    names,
    stream::{Watch, less_one_if},
};

/// Follows the transfers that a decoder takes.
pub struct Priming {
    /// It has taken its look-ahead's worth of this packet.
    pub is_primed: Bit,
}

impl Priming {
    pub fn new(watch: &Watch, transfers: usize, moves: Bit, last: Bit) -> Self {
        let g = watch.run.g;
        let seen = g.registers(bits_for(transfers + 1));
        let is_primed = g.is(&seen, transfers);
        let more = g.add(&seen, &[g.and(moves, !is_primed)]);
        watch.update(&seen, &g.choose(g.and(moves, last), &[], &more));
        watch.run.show("transfers_of_packet", 0, &seen);
        Self { is_primed }
    }
}

pub fn lemma(pipeline: &Pipeline) -> Option<Lemma<'_>> {
    let claim = match pipeline.control.intake {
        Intake::Closing(_) => adds,
        Intake::Priming(_) => takes,
        _ => return None,
    };
    let build = move |g: &Graph| claim(&pipeline.watched(g)?, pipeline);
    Some(Lemma::new(pipeline.role(), Property::Closing, "the transfers of the look-ahead", build))
}

/// The pipeline gets each accepted transfer, and after a `tlast` those of zeros, the last with the mark.
fn adds(watch: &Watch, pipeline: &Pipeline) -> Result<Claim> {
    let (run, g, entry) = (&watch.run, watch.run.g, pipeline.control.entry);
    let (input, transfers) =
        (watch.stream(names::INPUT)?, pipeline.control.intake.transfers_ahead());
    let (left, enable) = (g.registers(bits_for(transfers + 1)), run.bit(names::ENABLE, 0)?);
    let is_closing = !g.is(&left, 0);
    let fewer = less_one_if(g, &left, g.and(is_closing, enable));
    watch.update(&left, &g.choose(input.ends_packet(watch)?, &number(transfers), &fewer));
    run.show("transfers_to_add", 0, &left);
    let holds = [
        !g.xor(input.ready, g.and(enable, !is_closing)),
        !g.xor(run.bit(entry.valid, 0)?, g.or(is_closing, input.valid)),
        !g.xor(run.bit(entry.last, 0)?, g.is(&left, 1)),
        g.equal(&run.at(entry.data, 0)?, &g.choose(is_closing, &[], &run.at(names::S_DATA, 0)?)),
    ];
    Ok(Claim::new(run, !watch.in_reset, holds)
        .covering("a transfer that is added", g.and(is_closing, enable)))
}

/// The first transfers of a packet give nothing, unless one is its last, which then comes out blank.
fn takes(watch: &Watch, pipeline: &Pipeline) -> Result<Claim> {
    let (run, g, control) = (&watch.run, watch.run.g, &pipeline.control);
    let valid = run.bit(names::S_VALID, 0)?;
    let (moves, last) = match control.queue_words {
        Some(_) => (watch.stream(names::INPUT)?.moves, run.bit(names::S_LAST, 0)?),
        None => (valid, Bit::ZERO),
    };
    let Priming { is_primed } = Priming::new(watch, control.intake.transfers_ahead(), moves, last);
    let mut holds =
        vec![!g.xor(run.bit(control.entry.kept, 0)?, g.and(valid, g.or(is_primed, last)))];
    if control.queue_words.is_some() {
        holds.push(g.xor(run.bit(&names::in_lane(0, names::BLANK), 0)?, is_primed));
    }
    Ok(Claim::new(run, !watch.in_reset, holds).covering("a whole window", g.and(moves, is_primed)))
}
