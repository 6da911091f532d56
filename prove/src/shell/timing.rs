//! Why time can be counted in enabled clocks, and how transfers move through those clocks.

use anyhow::Result;
use locogen_hdl::outline::{Control, Entry, Memory, Probe};

use super::{Pipeline, pipeline::read_address};
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, number},
    names,
    run::Run,
    stream::Watch,
};

pub fn lemmas(pipeline: &Pipeline) -> Vec<Lemma<'_>> {
    let (role, Control { period, memories, queue_words, .. }) =
        (pipeline.role(), &pipeline.control);
    let lemma = |property, case: &str, claim: fn(&Graph, &Pipeline) -> Result<Claim>| {
        Lemma::new(role, property, case, move |g| claim(g, pipeline))
    };
    let mut lemmas = match queue_words {
        Some(_) => vec![
            lemma(Property::Control, "the enable's copies and the queues", control),
            lemma(Property::Stall, "the pipeline's registers", stall),
            lemma(Property::Slots, "after reset", first_slot),
            lemma(Property::Slots, "each transfer", slot),
        ],
        None => Vec::new(),
    };
    for memory in memories {
        let case = format!("the addresses of {}", memory.scope);
        lemmas.push(Lemma::new(role, Property::Control, case, move |g| {
            addresses(g, pipeline, memory)
        }));
        if *period == 1 {
            let case = format!("the delay of {}", memory.scope);
            let claim = move |g: &_, at| delay(g, pipeline, memory, at);
            lemmas.push(Lemma::in_variants(
                role,
                Property::Control,
                case,
                memory.addresses().len(),
                claim,
            ));
        }
    }
    lemmas
}

/// All copies of the enable agree, nothing enters or leaves the pipeline without it, the lanes'
/// queues are in step, and the phase stays below the period.
fn control(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let (watch, control) = (pipeline.with_each_queue(g)?, &pipeline.control);
    let (run, settling) = (&watch.run, is_settling(&watch, pipeline));
    let (enable, push) =
        (run.bit(names::ENABLE, 0)?, run.bit(&names::beside_lane(0, names::PUSH), 0)?);
    let mut holds = vec![
        g.implies(g.or(run.bit(names::S_READY, 0)?, push), enable),
        phase_is_in_range(run, pipeline)?,
        g.implies(settling, !enable),
    ];
    for copy in &control.enables {
        holds.extend(run.at(copy, 0)?.into_iter().map(|bit| g.or(settling, !g.xor(bit, enable))));
    }
    for [twin, first] in &control.twins {
        holds.push(g.equal(&run.at(twin, 0)?, &run.at(first, 0)?));
    }
    let claim = Claim::new(run, !watch.in_reset, holds);
    Ok(claim.covering("an enabled clock", g.and(!watch.in_reset, enable)))
}

/// Whether a reset is still on its way through the unit's registers.
fn is_settling(watch: &Watch, pipeline: &Pipeline) -> Bit {
    let g = watch.run.g;
    let later = |earlier: Bit, _| g.past(g.or(earlier, watch.in_reset));
    (0..pipeline.reset_lag).fold(Bit::ZERO, later)
}

/// A RAM reads where it wrote a fixed number of steps ago. With a period above 1, all RAMs write at
/// the same address in phase 0.
fn addresses(g: &Graph, pipeline: &Pipeline, memory: &Memory) -> Result<Claim> {
    let watch = pipeline.watched(g)?;
    let (run, [read_at, write_at]) = (&watch.run, memory.pointers());
    let (read_at, write_at) = (run.at(&read_at, 0)?, run.at(&write_at, 0)?);
    let addresses = memory.addresses();
    let mut holds = vec![
        g.equal(&read_at, &read_address(g, &addresses, &write_at)),
        g.less(&write_at, &number(addresses.len())),
    ];
    if pipeline.control.period > 1 {
        let [_, first] = pipeline.control.memories[0].pointers();
        holds.push(
            g.implies(in_phase_0(run, pipeline, 0)?, g.equal(&write_at, &run.at(&first, 0)?)),
        );
    }
    Ok(Claim::new(run, !g.or(watch.in_reset, is_settling(&watch, pipeline)), holds))
}

/// The word that a RAM takes so many steps after reset comes out after its delay.
fn delay(g: &Graph, pipeline: &Pipeline, memory: &Memory, step: usize) -> Result<Claim> {
    let (run, [d, q]) = (pipeline.enabled(g, Some(step))?, memory.words());
    let word = run.cut(&Probe::new(d, 0))?;
    Ok(Claim::new(&run, Bit::ONE, [run.has(&Probe::new(q, memory.depth), &word)?]))
}

/// No register of the pipeline changes while the enable is low.
fn stall(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let (run, netlist) = (pipeline.stalled(g)?, &pipeline.subject.netlist);
    let is_held = |bit: &Bit| pipeline.holds(bit.node());
    for name in netlist.names() {
        if netlist.wire(name)?.iter().all(is_held) {
            run.at(name, 0)?;
            run.at(name, 1)?;
        }
    }
    let registers: Word = (0..netlist.nodes.len()).map(Bit::of_node).filter(is_held).collect();
    Ok(Claim::new(
        &run,
        phase_is_in_range(&run, pipeline)?,
        [g.equal(&run.copy_all(&registers, 0), &run.copy_all(&registers, 1))],
    ))
}

fn phase_is_in_range(run: &Run, pipeline: &Pipeline) -> Result<Bit> {
    Ok(match pipeline.control.period {
        1 => Bit::ONE,
        period => run.g.less(&run.at(names::PHASE, 0)?, &number(period)),
    })
}

pub(super) fn in_phase_0(run: &Run, pipeline: &Pipeline, time: usize) -> Result<Bit> {
    if pipeline.control.period > 1 {
        run.has(&Probe::new(names::PHASE, time), &[])
    } else {
        Ok(Bit::ONE)
    }
}

/// Reset empties the pipeline and starts it in phase 0.
fn first_slot(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let run = pipeline.enabled_from_reset(g)?;
    let mut holds = vec![in_phase_0(&run, pipeline, 0)?];
    for time in 0..pipeline.control.depth {
        holds.push(!run.bit(&names::beside_lane(0, names::PUSH), time)?);
    }
    Ok(Claim::new(&run, Bit::ONE, holds))
}

/// Each period takes one transfer or none, and hands just that to the queue, with its `tlast`.
fn slot(g: &Graph, pipeline: &Pipeline) -> Result<Claim> {
    let (run, period, depth) =
        (pipeline.enabled(g, None)?, pipeline.control.period, pipeline.control.depth);
    let Entry { slot, kept, last, .. } = pipeline.control.entry;
    let slot = slot.expect("a unit with a queue can stall");
    let keeps_last = run.has(&Probe::new(names::PUSHED_LAST, depth), &run.at(last, 0)?)?;
    let mut holds = vec![
        run.bit(slot, 0)?,
        run.has(&Probe::new(names::beside_lane(0, names::PUSH), depth), &run.at(kept, 0)?)?,
        g.implies(run.bit(kept, 0)?, keeps_last),
        in_phase_0(&run, pipeline, period)?,
    ];
    for time in 1..period {
        holds.extend([
            !run.bit(slot, time)?,
            !run.bit(&names::beside_lane(0, names::PUSH), depth + time)?,
        ]);
    }
    Ok(Claim::new(&run, Bit::ONE, holds))
}
