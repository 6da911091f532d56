//! The output queue of an encoder or a decoder, in every clock from power-up.

use anyhow::Result;
use locogen_model::bits_for;

use super::Pipeline;
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, number},
    names::{self, OUTPUT},
    stream::{Backlog, Stream, Watch},
};

/// More clocks than the pipeline needs to start again after a stall.
const LONGEST_PAUSE: usize = 16;

/// A unit's queue, with a sender and a receiver that may do anything.
struct Queue<'a> {
    pipeline: &'a Pipeline,
    lane: usize,
    capacity: usize,
    watch: Watch<'a>,
    push: Bit,
    output: Stream,
    backlog: Backlog,
}

impl<'a> Queue<'a> {
    fn new(g: &'a Graph, pipeline: &'a Pipeline, lane: usize, capacity: usize) -> Result<Self> {
        let watch = pipeline.watched(g)?;
        let push = watch.run.bit(&names::beside_lane(lane, names::PUSH), 0)?;
        let (output, backlog) =
            (watch.stream(OUTPUT)?, watch.backlog("words_stored", capacity + 1));
        backlog.count(&watch, &[push], output.moves);
        Ok(Self { pipeline, lane, capacity, watch, push, output, backlog })
    }
}

pub fn lemmas(pipeline: &Pipeline, capacity: usize) -> Vec<Lemma<'_>> {
    let role = pipeline.role();
    let lemma = |property, case: &str, lane, claim: fn(&Queue) -> Result<Claim>| {
        Lemma::new(role, property, case, move |g| claim(&Queue::new(g, pipeline, lane, capacity)?))
    };
    let mut lemmas = vec![
        lemma(Property::NoOverflow, "the number of words stored", 0, no_overflow),
        lemma(Property::Progress, "tvalid and tready rise", 0, progress),
    ];
    if capacity > 1 {
        let case = "a read of the word being written";
        lemmas.extend(
            (0..pipeline.control.lanes).map(|lane| lemma(Property::Order, case, lane, clash)),
        );
    }
    let signals = pipeline.subject.unit.output.payload().into_iter();
    let bits = signals.flat_map(|(signal, width)| (0..width).map(move |bit| (signal, bit)));
    lemmas.extend(bits.map(|(signal, bit)| {
        let claim = move |g: &_| order(&Queue::new(g, pipeline, 0, capacity)?, signal, bit);
        Lemma::new(role, Property::Order, format!("bit {bit} of {OUTPUT}{signal}"), claim)
    }));
    lemmas
}

/// The queue holds no more than it can, and offers nothing when it is empty.
fn no_overflow(Queue { capacity, watch, output, backlog, .. }: &Queue) -> Result<Claim> {
    let (g, stored, capacity) = (watch.run.g, &backlog.held, *capacity);
    let holds = [!g.less(&number(capacity), stored), !g.and(output.valid, g.is(stored, 0))];
    let claim = Claim::new(&watch.run, !watch.in_reset, holds);
    Ok(claim.covering("a queue that is more than half full", g.less(&number(capacity / 2), stored)))
}

/// A stored word is offered within a clock, and `tready` keeps rising unless an offer is refused.
/// So neither waits for the receiver's `tready` or for more input.
fn progress(Queue { pipeline, watch, output, backlog, .. }: &Queue) -> Result<Claim> {
    let (run, g) = (&watch.run, watch.run.g);
    let withholds = g.all([!watch.in_reset, !g.is(&backlog.held, 0), !output.valid]);
    let limit = LONGEST_PAUSE + pipeline.control.period + pipeline.control.intake.transfers_ahead();
    let waited = g.registers(bits_for(limit + 1));
    let over = g.or(run.bit(names::S_READY, 0)?, g.and(output.valid, !output.ready));
    watch.update(&waited, &g.choose(over, &[], &g.add(&waited, &number(1))));
    run.show("clocks_waited", 0, &waited);
    let moves_on = g.less(&waited, &number(limit));
    Ok(Claim::new(run, !watch.in_reset, [!g.and(withholds, g.past(withholds)), moves_on]))
}

/// Synthesis may read anything from an address that is being written, so that must never go out.
fn clash(Queue { lane, watch, output, .. }: &Queue) -> Result<Claim> {
    let (run, g) = (&watch.run, watch.run.g);
    let [read_at, write_at] = names::QUEUE_POINTERS.map(|name| names::beside_lane(*lane, name));
    let same = g.equal(&run.at(&read_at, 0)?, &run.at(&write_at, 0)?);
    let reads = g.implies(output.valid, output.ready);
    let writes = run.bit(&names::beside_lane(*lane, names::QUEUE_WRITE), 0)?;
    Ok(Claim::new(run, g.past(g.all([!watch.in_reset, writes, reads, same])), [!output.valid]))
}

/// Any word that goes into the queue comes out in its turn, with this bit unchanged.
fn order(queue: &Queue, signal: &str, bit: usize) -> Result<Claim> {
    let Queue { pipeline, watch, push, output, backlog, .. } = queue;
    let sent = watch.run.at(&format!("{OUTPUT}{signal}"), 0)?;
    let pushed = pipeline.handed_over(&watch.run, (signal, sent.len()), 0)?;
    Ok(backlog.keeps_order(watch, (*push, pushed[bit]), (output, sent[bit])))
}
