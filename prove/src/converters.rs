//! The handshakes of a writer or a reader, at its own ports and those of the core within it.

use anyhow::Result;
use locogen_hdl::outline::Probe;

use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word},
    names::{INPUT, OUTPUT},
    stand_in::{Offers, StandIn},
    stream::{self, Stream, Watch},
    subject::Subject,
};

pub const NOT_COVERED: &str = "the data in the writer's and the reader's converters, that they \
    lose none of it, and more than two packet ends in one at once; `locogen verify` simulates these";

/// More clocks than any converter has stages.
const LONGEST_WAIT: usize = 31;
/// With more packet ends than this in one converter, the count is too low. Each further one
/// multiplies the solver's work.
const ENDS_TRACKED: usize = 2;

/// The reader's mark of a packet that ended inside a transfer, before and after the decoder.
const CUT_MARKS: [&str; 2] = ["in_cut", "out_cut"];

/// The four streams of a unit, in the order in which data passes them.
struct Path<'a> {
    watch: Watch<'a>,
    input: Stream,
    into_core: Stream,
    from_core: Stream,
    output: Stream,
    core_is_empty: Bit,
}

pub fn lemmas<'a>(subject: &'a Subject, core: &'a StandIn) -> Vec<Lemma<'a>> {
    let role = subject.unit.role.name();
    let mut lemmas = stream::lemmas(subject, &[INPUT], &[OUTPUT], |watch| {
        core.enter(watch, Offers::Held).map(drop)
    });
    let is_reset = move |g: &_| core_is_reset(&Watch::new(g, subject)?, core);
    lemmas.push(Lemma::new(role, Property::Reset, "the core's reset", is_reset));
    let progress = |case: &str, claim: fn(&Path) -> Result<Claim>| {
        Lemma::new(role, Property::Progress, case, move |g| claim(&Path::new(g, subject, core)?))
    };
    lemmas.extend([
        progress("tready rises", takes_input),
        progress("a packet's end reaches the core", end_reaches_core),
        progress("the core's output is taken", takes_from_core),
        progress("a packet's end goes out", end_goes_out),
    ]);
    lemmas
}

/// In a reader that takes columns, a transfer leaves the decoder with the mark that it entered with.
/// The decoder does not carry that mark, so this rests on the reader's count of transfers in flight.
pub fn cut_lemma<'a>(subject: &'a Subject, core: &'a StandIn) -> Lemma<'a> {
    Lemma::new(subject.unit.role.name(), Property::Cut, "through the decoder", move |g| {
        let watch = Watch::new(g, subject)?;
        let [before, after] = CUT_MARKS;
        let mark = watch.run.cut(&Probe::new(before, 0))?[0];
        let inside = core.enter(&watch, Offers::Fleeting)?;
        let leaving = (&inside.output, watch.run.bit(after, 0)?);
        let claim = inside.backlog.keeps_order(&watch, (inside.enters, mark), leaving);
        Ok(claim.covering("a cut", g.all([!watch.in_reset, leaving.0.moves, leaving.1])))
    })
}

impl<'a> Path<'a> {
    fn new(g: &'a Graph, subject: &'a Subject, core: &StandIn) -> Result<Self> {
        let watch = Watch::new(g, subject)?;
        let inside = core.enter(&watch, Offers::Fleeting)?;
        Ok(Self {
            input: watch.stream(INPUT)?,
            into_core: inside.input,
            from_core: inside.output,
            output: watch.stream(OUTPUT)?,
            core_is_empty: g.is(&inside.backlog.held, 0),
            watch,
        })
    }

    /// A clock in which the core is no excuse for the converter before it.
    fn core_waits(&self) -> Bit {
        self.watch.run.g.and(self.into_core.ready, self.core_is_empty)
    }

    /// A count with a bit for each unit, in which the solver finds invariants far sooner. It stops
    /// at both ends.
    fn step(&self, count: &[Bit], up: Bit, down: Bit) -> Word {
        let (g, more) = (self.watch.run.g, [&[Bit::ONE], count].concat());
        let raised = g.choose(up, &more, count);
        g.choose(down, &raised[1..], &raised)
    }

    /// The claim that `over` comes before there have been too many clocks with `waits`.
    fn soon(&self, waits: Bit, over: Bit) -> Claim {
        let (g, waited) = (self.watch.run.g, self.watch.run.g.registers(LONGEST_WAIT));
        self.watch.update(&waited, &g.choose(over, &[], &self.step(&waited, waits, Bit::ZERO)));
        self.watch.run.show("clocks_waited", 0, &waited);
        Claim::new(&self.watch.run, !self.watch.in_reset, [!waited[LONGEST_WAIT - 1]])
    }

    /// The claim that a converter with a packet's end in it soon does `acts`, whether or not more
    /// input comes.
    fn flushes(&self, [from, to]: [&Stream; 2], may_act: Bit, acts: Bit) -> Result<Claim> {
        let (enters, leaves) = (from.ends_packet(&self.watch)?, to.ends_packet(&self.watch)?);
        let (g, ends) = (self.watch.run.g, self.watch.run.g.registers(ENDS_TRACKED));
        self.watch.update(&ends, &self.step(&ends, enters, leaves));
        self.watch.run.show("packet_ends_held", 0, &ends);
        let claim = self.soon(may_act, g.or(acts, !ends[0]));
        Ok(claim.covering("the end of a packet", g.and(!self.watch.in_reset, leaves)))
    }
}

/// What is proved of the core holds only if it is reset with the unit.
pub fn core_is_reset(Watch { run, .. }: &Watch, core: &StandIn) -> Result<Claim> {
    let reset = run.subject.reset.to_string();
    let same = run.has(&Probe::new(core.signal(&reset), 0), &run.at(&reset, 0)?)?;
    Ok(Claim::new(run, Bit::ONE, [same]))
}

fn takes_input(path: &Path) -> Result<Claim> {
    Ok(path.soon(path.core_waits(), path.watch.run.g.or(path.input.ready, path.into_core.moves)))
}

fn end_reaches_core(path: &Path) -> Result<Claim> {
    path.flushes([&path.input, &path.into_core], path.core_waits(), path.into_core.moves)
}

/// The receiver has no part in this or the next: it may wait for `tvalid`.
fn takes_from_core(path: &Path) -> Result<Claim> {
    Ok(path
        .soon(path.from_core.valid, path.watch.run.g.or(path.from_core.moves, path.output.valid)))
}

fn end_goes_out(path: &Path) -> Result<Claim> {
    path.flushes([&path.from_core, &path.output], Bit::ONE, path.output.valid)
}
