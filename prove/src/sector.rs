//! Why a writer or a reader never hangs, at its own ports and those of the core within it.
//!
//! The core is replaced by what is proved of it, so its depth costs nothing.

use anyhow::Result;
use locogen_hdl::outline::Probe;
use locogen_model::bits_for;

use crate::{
    Property,
    graph::{Bit, Graph, Word},
    lemma::{Claim, Lemma},
    names::{self, INPUT, LAST, OUTPUT, READY, VALID},
    run::Run,
    stream::{Monitor, less_one_if},
    subject::{Inner, Subject},
};

/// More clocks than any converter has stages.
const LONGEST_WAIT: usize = 31;
/// With more packet ends than this in one converter, the count is too low. Each further one
/// multiplies the solver's work.
const ENDS_TRACKED: usize = 2;

struct Stream {
    valid: Bit,
    ready: Bit,
    moves: Bit,
    ends_packet: Bit,
}

/// The four streams of a unit, in the order in which data passes them.
struct Path<'a> {
    run: Run<'a>,
    monitor: Monitor<'a>,
    input: Stream,
    into_core: Stream,
    from_core: Stream,
    output: Stream,
    core_is_empty: Bit,
}

pub fn lemmas<'a>(subject: &'a Subject, inner: &'a Inner) -> Vec<Lemma<'a>> {
    let lemma = |case: &str, claim: fn(&Path) -> Result<Claim>| {
        let build = move |g: &_| claim(&Path::new(g, subject, inner)?);
        Lemma::new(subject.unit.role.name(), Property::Progress, case, build)
    };
    vec![
        lemma("the core's reset", core_is_reset),
        lemma("tready rises", takes_input),
        lemma("a packet's end reaches the core", end_reaches_core),
        lemma("the core's output is taken", takes_from_core),
        lemma("a packet's end goes out", end_goes_out),
    ]
}

impl Stream {
    fn new(run: &Run, prefix: &str) -> Result<Self> {
        let bit = |signal| run.bit(&format!("{prefix}{signal}"), 0);
        let (valid, ready) = (bit(VALID)?, bit(READY)?);
        let moves = run.g.and(valid, ready);
        Ok(Self { valid, ready, moves, ends_packet: run.g.and(moves, bit(LAST)?) })
    }
}

impl<'a> Path<'a> {
    /// The core may do anything but hold more than fits, or offer a transfer when it has none.
    fn new(g: &'a Graph, subject: &'a Subject, inner: &Inner) -> Result<Self> {
        let (run, in_reset) = Run::endless(g, subject)?;
        let (monitor, core) = (Monitor { g, in_reset }, names::core_in(subject.unit.role));
        let (core_input, core_output) = (format!("{core}{INPUT}"), format!("{core}{OUTPUT}"));
        let inside = g.registers(bits_for(inner.capacity + 1));
        let (core_is_empty, is_full) = (g.is(&inside, 0), g.is(&inside, inner.capacity));
        run.bind(&format!("{core_input}{READY}"), 0, &[g.and(!is_full, g.input())])?;
        run.bind(&format!("{core_output}{VALID}"), 0, &[g.and(!core_is_empty, g.input())])?;
        for (signal, _) in inner.unit.output.payload() {
            run.cut(&Probe::new(format!("{core_output}{signal}"), 0))?;
        }
        let (into_core, from_core) =
            (Stream::new(&run, &core_input)?, Stream::new(&run, &core_output)?);
        let staying = less_one_if(g, &inside, from_core.moves);
        monitor.update(&inside, &g.add(&staying, &[into_core.moves]));
        run.show("transfers_in_core", 0, &inside);
        let (input, output) = (Stream::new(&run, INPUT)?, Stream::new(&run, OUTPUT)?);
        Ok(Self { run, monitor, input, into_core, from_core, output, core_is_empty })
    }

    /// A clock in which the core is no excuse for the converter before it.
    fn core_waits(&self) -> Bit {
        self.run.g.and(self.into_core.ready, self.core_is_empty)
    }

    /// A count with a bit for each unit, in which the solver finds invariants far sooner. It stops
    /// at both ends.
    fn step(&self, count: &[Bit], up: Bit, down: Bit) -> Word {
        let (g, more) = (self.run.g, [&[Bit::ONE], count].concat());
        let raised = g.choose(up, &more, count);
        g.choose(down, &raised[1..], &raised)
    }

    /// The claim that `over` comes before there have been too many clocks with `waits`.
    fn soon(&self, waits: Bit, over: Bit) -> Claim {
        let (g, waited) = (self.run.g, self.run.g.registers(LONGEST_WAIT));
        self.monitor.update(&waited, &g.choose(over, &[], &self.step(&waited, waits, Bit::ZERO)));
        self.run.show("clocks_waited", 0, &waited);
        Claim::new(&self.run, !self.monitor.in_reset, [!waited[LONGEST_WAIT - 1]])
    }

    /// The claim that a converter with a packet's end in it soon does `acts`, whether or not more
    /// input comes.
    fn flushes(&self, [from, to]: [&Stream; 2], may_act: Bit, acts: Bit) -> Claim {
        let (g, ends) = (self.run.g, self.run.g.registers(ENDS_TRACKED));
        self.monitor.update(&ends, &self.step(&ends, from.ends_packet, to.ends_packet));
        self.run.show("packet_ends_held", 0, &ends);
        let claim = self.soon(may_act, g.or(acts, !ends[0]));
        claim.covering("the end of a packet", g.and(!self.monitor.in_reset, to.ends_packet))
    }
}

/// What is proved of the core holds only if it is reset with the unit.
fn core_is_reset(path: &Path) -> Result<Claim> {
    let (run, subject) = (&path.run, path.run.subject);
    let inner = format!("{}{}", names::core_in(subject.unit.role), subject.reset);
    let same = run.has(&Probe::new(inner, 0), &run.at(&subject.reset.to_string(), 0)?)?;
    Ok(Claim::new(run, Bit::ONE, [same]))
}

fn takes_input(path: &Path) -> Result<Claim> {
    Ok(path.soon(path.core_waits(), path.run.g.or(path.input.ready, path.into_core.moves)))
}

fn end_reaches_core(path: &Path) -> Result<Claim> {
    Ok(path.flushes([&path.input, &path.into_core], path.core_waits(), path.into_core.moves))
}

/// The receiver has no part in this or the next: it may wait for `tvalid`.
fn takes_from_core(path: &Path) -> Result<Claim> {
    Ok(path.soon(path.from_core.valid, path.run.g.or(path.from_core.moves, path.output.valid)))
}

fn end_goes_out(path: &Path) -> Result<Claim> {
    Ok(path.flushes([&path.from_core, &path.output], Bit::ONE, path.output.valid))
}
