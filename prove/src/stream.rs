//! The AXI4-Stream rules and the output queue, in every clock from power-up.

use anyhow::Result;
use locogen_hdl::{Reset, outline::Probe};
use locogen_model::bits_for;

use crate::{
    Property,
    graph::{Bit, Graph, Word, number, resized},
    lane::Lane,
    lemma::{Claim, Lemma},
    names::{self, INPUT, OUTPUT, READY, VALID},
    run::Run,
    subject::Subject,
};

/// More clocks than the pipeline needs to start again after a stall.
const LONGEST_PAUSE: usize = 16;

/// Makes the registers with which a lemma watches a unit.
#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    pub g: &'a Graph,
    pub in_reset: Bit,
}

impl Monitor<'_> {
    /// Makes `registers` take `next`, and zero in reset.
    pub fn update(self, registers: &[Bit], next: &[Bit]) {
        self.g.drive(registers, &self.g.choose(self.in_reset, &[], next));
    }
}

/// A unit's handshake, with a sender and a receiver that may do anything.
pub struct Ports<'a> {
    pub run: Run<'a>,
    pub in_reset: Bit,
    pub s_ready: Bit,
    m_valid: Bit,
    m_ready: Bit,
}

impl<'a> Ports<'a> {
    /// The lanes' queues are proved to be in step, so the first one's registers serve for all.
    pub fn new(g: &'a Graph, subject: &'a Subject) -> Result<Self> {
        Self::open(g, subject, &subject.control.twins)
    }

    pub fn with_each_queue(g: &'a Graph, subject: &'a Subject) -> Result<Self> {
        Self::open(g, subject, &[])
    }

    /// The pipelines' valid bits and results are cut, so the pipelines' depth costs nothing.
    fn open(g: &'a Graph, subject: &'a Subject, twins: &[[String; 2]]) -> Result<Self> {
        let (run, in_reset) = Run::endless(g, subject)?;
        let core = names::core_in(subject.unit.role);
        for signal in &subject.control.results {
            run.cut(&Probe::new(format!("{core}{signal}"), 0))?;
        }
        // Only the encoder's and the decoder's own lemmas prove that of their queues.
        for [twin, first] in twins.iter().filter(|_| subject.inner.is_none()) {
            run.bind(twin, 0, &run.at(first, 0)?)?;
        }
        let port = |side, signal| run.bit(&format!("{side}{signal}"), 0);
        Ok(Self {
            in_reset,
            s_ready: port(INPUT, READY)?,
            m_valid: port(OUTPUT, VALID)?,
            m_ready: port(OUTPUT, READY)?,
            run,
        })
    }

    fn payload(&self) -> Result<Word> {
        let signals = self.run.subject.unit.output.payload().into_iter();
        let words = signals.map(|(signal, _)| self.run.at(&format!("{OUTPUT}{signal}"), 0));
        Ok(words.collect::<Result<Vec<_>>>()?.concat())
    }

    fn delivers(&self) -> Bit {
        self.run.g.and(self.m_valid, self.m_ready)
    }

    fn monitor(&self) -> Monitor<'a> {
        Monitor { g: self.run.g, in_reset: self.in_reset }
    }

    /// How many words have gone into the queue and not yet come out, and that without one
    /// that comes out in this clock.
    fn backlog(&self, lane: Lane) -> Result<(Word, Word)> {
        let g = self.run.g;
        let stored = g.registers(bits_for(lane.outline.queue_words + 2));
        let staying = less_one_if(g, &stored, self.delivers());
        self.monitor()
            .update(&stored, &g.add(&staying, &self.run.at(&lane.beside(names::PUSH), 0)?));
        self.run.show("words_stored", 0, &stored);
        Ok((stored, staying))
    }
}

pub fn less_one_if(g: &Graph, word: &[Bit], condition: Bit) -> Word {
    resized(&g.add(word, &vec![condition; word.len()]), word.len())
}

/// The rules that any unit must keep.
pub fn handshake_lemmas(subject: &Subject) -> Vec<Lemma<'_>> {
    let lemma = |property, case: &str, claim: fn(&Ports) -> Result<Claim>| {
        Lemma::new(subject.unit.role.name(), property, case, move |g| {
            claim(&Ports::new(g, subject)?)
        })
    };
    vec![
        lemma(Property::Reset, "valid and ready", reset),
        lemma(Property::Hold, "valid and the payload", hold),
    ]
}

pub fn queue_lemmas(lane: Lane) -> Vec<Lemma> {
    let (subject, role) = (lane.subject, lane.subject.unit.role.name());
    let lemma = |property, case: &str, claim: fn(&Ports, Lane) -> Result<Claim>| {
        Lemma::new(role, property, case, move |g| claim(&Ports::new(g, subject)?, lane))
    };
    let mut lemmas = vec![
        lemma(Property::NoOverflow, "the number of words stored", no_overflow),
        lemma(Property::Progress, "tvalid and tready rise", progress),
    ];
    if lane.outline.queue_words > 1 {
        lemmas.extend((0..lane.core.options.lanes).map(|number| {
            let claim = move |g: &_| clash(&Ports::new(g, subject)?, Lane { number, ..lane });
            Lemma::new(role, Property::Order, "a read of the word being written", claim)
        }));
    }
    let mut place = 0;
    for (signal, width) in subject.unit.output.payload() {
        for bit in 0..width {
            let claim = move |g: &_| order(&Ports::new(g, subject)?, lane, place);
            lemmas.push(Lemma::new(
                role,
                Property::Order,
                format!("bit {bit} of {OUTPUT}{signal}"),
                claim,
            ));
            place += 1;
        }
    }
    lemmas
}

/// Nothing is valid or accepted after a clock edge in reset, or during an asynchronous reset.
fn reset(ports: &Ports) -> Result<Claim> {
    let (run, g) = (&ports.run, ports.run.g);
    let at_once = matches!(run.subject.reset, Reset::Arst | Reset::ArstN);
    let premise = g.or(g.past(ports.in_reset), if at_once { ports.in_reset } else { Bit::ZERO });
    let interrupts = g.and(g.past(g.and(!ports.in_reset, ports.m_valid)), ports.in_reset);
    let claim = Claim::new(run, premise, [!ports.s_ready, !ports.m_valid]);
    Ok(claim.covering("a reset while a transfer is offered", interrupts))
}

/// An offered transfer stays as it is until it is taken.
fn hold(ports: &Ports) -> Result<Claim> {
    let (g, payload) = (ports.run.g, ports.payload()?);
    let was_blocked = g.past(g.all([!ports.in_reset, ports.m_valid, !ports.m_ready]));
    let before: Word = payload.iter().map(|&bit| g.past(bit)).collect();
    let premise = g.and(was_blocked, !ports.in_reset);
    Ok(Claim::new(&ports.run, premise, [ports.m_valid, g.equal(&payload, &before)]))
}

/// The queue holds no more than it can, and offers nothing when it is empty.
fn no_overflow(ports: &Ports, lane: Lane) -> Result<Claim> {
    let (g, (stored, _)) = (ports.run.g, ports.backlog(lane)?);
    let capacity = number(lane.outline.queue_words);
    let holds = [!g.less(&capacity, &stored), !g.and(ports.m_valid, g.is(&stored, 0))];
    let backs_up = g.less(&number(lane.outline.queue_words / 2), &stored);
    let claim = Claim::new(&ports.run, !ports.in_reset, holds);
    Ok(claim.covering("a queue that is more than half full", backs_up))
}

/// A stored word is offered within a clock, and `tready` keeps rising unless an offer is refused.
/// So neither waits for the receiver's `tready` or for more input.
fn progress(ports: &Ports, lane: Lane) -> Result<Claim> {
    let (run, g, (stored, _)) = (&ports.run, ports.run.g, ports.backlog(lane)?);
    let withholds = g.all([!ports.in_reset, !g.is(&stored, 0), !ports.m_valid]);
    let is_refused = g.and(ports.m_valid, !ports.m_ready);
    let limit = LONGEST_PAUSE + lane.outline.period;
    let (waited, over) = (g.registers(bits_for(limit + 1)), g.or(ports.s_ready, is_refused));
    ports.monitor().update(&waited, &g.choose(over, &[], &g.add(&waited, &number(1))));
    run.show("clocks_waited", 0, &waited);
    let moves_on = g.less(&waited, &number(limit));
    Ok(Claim::new(run, !ports.in_reset, [!g.and(withholds, g.past(withholds)), moves_on]))
}

/// Synthesis may read anything from an address that is being written, so that must never go out.
fn clash(ports: &Ports, lane: Lane) -> Result<Claim> {
    let (run, g) = (&ports.run, ports.run.g);
    let [read_at, write_at] = names::QUEUE_POINTERS.map(|name| lane.beside(name));
    let same = g.equal(&run.at(&read_at, 0)?, &run.at(&write_at, 0)?);
    let reads = g.implies(ports.m_valid, ports.m_ready);
    let clashes = g.all([!ports.in_reset, run.bit(&lane.beside(names::PUSH), 0)?, reads, same]);
    Ok(Claim::new(run, g.past(clashes), [!ports.m_valid]))
}

/// What the pipeline hands to the queue, laid out as the output's payload must be.
fn handed_over(run: &Run, first: Lane) -> Result<Word> {
    let (lanes, mut payload) = (first.core.options.lanes, Word::new());
    for (signal, width) in run.subject.unit.output.payload() {
        let port = match signal {
            names::LAST => {
                payload.extend(run.at(names::PUSHED_LAST, 0)?);
                continue;
            }
            names::ID => names::MODE_OUT,
            names::USER => names::FLAGS,
            _ => first.result_port(),
        };
        for number in 0..lanes {
            payload.extend(resized(
                &run.read(&Lane { number, ..first }.port(port, 0))?,
                width / lanes,
            ));
        }
    }
    Ok(payload)
}

/// The solver picks a word that goes into the queue. After just the words that were ahead of it,
/// it comes out with this bit unchanged.
fn order(ports: &Ports, lane: Lane, place: usize) -> Result<Claim> {
    let (run, g, (_, staying)) = (&ports.run, ports.run.g, ports.backlog(lane)?);
    let (bit_in, bit_out) = (handed_over(run, lane)?[place], ports.payload()?[place]);
    let monitor = ports.monitor();
    let (watching, watched, ahead) = (g.register(), g.register(), g.registers(staying.len()));
    let picks = g.all([!watching, run.bit(&lane.beside(names::PUSH), 0)?, g.input()]);
    let is_next = g.and(watching, g.is(&ahead, 0));
    monitor.update(&[watching], &[g.or(picks, g.and(watching, !g.and(is_next, ports.delivers())))]);
    monitor.update(&[watched], &[g.mux(picks, bit_in, watched)]);
    let fewer = less_one_if(g, &ahead, g.all([watching, !is_next, ports.delivers()]));
    monitor.update(&ahead, &g.choose(picks, &staying, &fewer));
    run.show("word_picked", 0, &[picks]);
    run.show("words_ahead", 0, &ahead);
    let premise = g.all([!ports.in_reset, is_next, ports.m_valid]);
    Ok(Claim::new(run, premise, [!g.xor(bit_out, watched)]))
}
