//! A unit with no handshake: each transfer comes out a fixed number of clocks after it went in.

use anyhow::Result;
use locogen_hdl::outline::{Control, Probe};

use super::{Pipeline, timing::in_phase_0};
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph},
    names::{self, OUTPUT, VALID},
    run::Run,
    stream::Watch,
};

pub fn lemmas(pipeline: &Pipeline) -> Vec<Lemma<'_>> {
    let lemma = |property, case: &str, claim: fn(&Graph, &Pipeline) -> Result<Claim>| {
        Lemma::new(pipeline.role(), property, case, move |g| claim(g, pipeline))
    };
    vec![
        lemma(Property::Reset, "the output", reset),
        lemma(Property::Latency, "after reset", first_period),
        lemma(Property::Latency, "each transfer", period),
    ]
}

fn is_valid(run: &Run, time: usize) -> Result<Bit> {
    run.bit(&format!("{OUTPUT}{VALID}"), time)
}

fn reset(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let watch = Watch::new(g, &pipeline.subject)?;
    Ok(Claim::new(&watch.run, watch.is_cleared(), [!is_valid(&watch.run, 0)?]))
}

/// In a folded unit: whether the output's register is free for the transfer that comes in this clock.
fn is_free(run: &Run, control: &Control, time: usize) -> Result<Bit> {
    if control.period == 1 {
        return Ok(Bit::ONE);
    }
    Ok(run.g.implies(run.bit(names::FULL, time)?, is_valid(run, time)?))
}

/// Nothing comes out before the first transfer can, and the first period is like any other.
fn first_period(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let (run, control) = (pipeline.enabled_from_reset(g)?, &pipeline.control);
    let mut holds =
        vec![in_phase_0(&run, pipeline, 0)?, is_free(&run, control, control.latency - 1)?];
    if control.period > 1 {
        holds.push(!run.bit(control.entry.valid, 0)?);
    }
    for time in 0..control.latency {
        holds.push(!is_valid(&run, time)?);
    }
    Ok(Claim::new(&run, Bit::ONE, holds))
}

/// A transfer in any clock of a period reaches the lanes, and their result the output. A period
/// with none gives none.
fn period(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let (run, control) = (pipeline.enabled(g, None)?, &pipeline.control);
    let Control { period, latency, entry, .. } = *control;
    // A folded unit holds the transfer until the next period starts.
    let taken = if period > 1 { period } else { 0 };
    let (done, unit) = (taken + control.depth, &pipeline.subject.unit);
    let is_result = |signal: &&String| *signal != names::IN_FLIGHT;
    control
        .results
        .iter()
        .filter(is_result)
        .try_for_each(|it| run.cut(&Probe::new(it, done)).map(drop))?;

    let (mut premise, mut any) = (is_free(&run, control, latency - 1)?, Bit::ZERO);
    let mut holds =
        vec![in_phase_0(&run, pipeline, period)?, is_free(&run, control, latency - 1 + period)?];
    for time in 0..period {
        let comes = run.bit(if period > 1 { names::S_VALID } else { entry.kept }, time)?;
        (premise, any) = (g.and(premise, !g.and(any, comes)), g.or(any, comes));
        let mut arrives = Vec::new();
        for (signal, _) in unit.input.payload() {
            let held = if signal == names::ID { entry.mode } else { entry.data };
            arrives.push(run.has(
                &Probe::new(held, taken),
                &run.at(&format!("{}{signal}", names::INPUT), time)?,
            )?);
        }
        for signal in unit.output.payload() {
            let port = Probe::new(format!("{OUTPUT}{}", signal.0), latency + time);
            arrives.push(run.has(&port, &pipeline.handed_over(&run, signal, done)?)?);
        }
        holds.extend([
            !g.xor(is_valid(&run, latency + time)?, comes),
            g.implies(comes, g.all(arrives)),
        ]);
    }
    holds.push(!g.xor(run.bit(entry.kept, taken)?, any));
    Ok(Claim::new(&run, premise, holds).covering("a transfer", g.and(premise, any)))
}
