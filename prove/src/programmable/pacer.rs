//! The streams of a programmable encoder or decoder, by induction over its counters.
//!
//! A reset makes the invariants true, and each clock keeps them. So every other lemma may start
//! from any state that has them, and none needs a search through the queue's states.

use anyhow::Result;
use locogen_hdl::{Role, outline::Probe};

use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, number, resized},
    run::{Pace, Run},
    subject::Subject,
};

#[derive(Clone, Copy)]
pub struct Pacer<'a> {
    pub subject: &'a Subject,
    pub period: usize,
    /// From the clock that takes a frame to the one that pushes its result.
    pub clocks: usize,
}

/// The pacer in one clock.
struct Moment<'a> {
    run: &'a Run<'a>,
    time: usize,
}

type Statement<'a> = fn(Pacer<'a>, &Run) -> Result<Claim>;

impl<'a> Pacer<'a> {
    pub fn lemmas(self) -> Vec<Lemma<'a>> {
        let role = self.subject.unit.role.name();
        let lemma = |property, case: &str, claim: Statement<'a>| {
            Lemma::new(role, property, case, move |g| claim(self, &self.running(g)?))
        };
        let width = self.subject.netlist.wire("path.pacer.result").map_or(1, <[Bit]>::len);
        vec![
            Lemma::new(role, Property::NoOverflow, "after reset", move |g| self.starts_empty(g)),
            lemma(Property::NoOverflow, "the counts after a clock", Self::keeps_count),
            lemma(Property::Progress, "tvalid rises", Self::offers),
            lemma(Property::Progress, "tready rises", Self::takes),
            Lemma::in_variants(role, Property::Order, "the queue", width, move |g, bit| {
                self.keeps_order(&self.running(g)?, bit)
            }),
            lemma(Property::Order, "the ports", Self::shows_the_queue),
            lemma(Property::Slots, "the clock of its result", Self::pushes_once),
            lemma(Property::Slots, "tlast and tid", Self::carries_its_tag),
            lemma(Property::Service, "a frame that is not served", Self::gives_zeros),
        ]
    }

    /// Clocks with no reset, from any values in the registers.
    fn running<'r>(self, g: &'r Graph) -> Result<Run<'r>>
    where
        'a: 'r,
    {
        let reset = self.subject.in_reset()?;
        let levels = [(reset.node(), Bit::ZERO.inverted_if(reset.is_inverted()))];
        Ok(Run::unrolled(
            g,
            self.subject,
            Pace { levels: levels.into_iter().collect(), ..Pace::default() },
        ))
    }

    /// The invariant of the turns: a frame is taken only in turn 0.
    fn is_in_step(self, now: &Moment) -> Result<Bit> {
        let (g, turn, starts) = (now.run.g, now.word("turn")?, now.bit("starts")?);
        let is_ready = now.port("s_axis_tready")?;
        Ok(g.all([
            g.less(&turn, &number(self.period)),
            !g.xor(starts, g.is(&turn, 0)),
            g.implies(is_ready, starts),
        ]))
    }

    fn invariants(self, now: &Moment) -> Result<Bit> {
        let (g, owed, depth) = (now.run.g, now.word("owed")?, number(now.depth()?));
        Ok(g.all([
            self.is_in_step(now)?,
            !g.less(&owed, &now.held()?),
            !g.less(&depth, &owed),
            g.equal(&now.word("queue.filled")?, &g.add(&now.stored()?, &number(now.depth()? - 1))),
            g.implies(now.port("s_axis_tready")?, g.less(&owed, &depth)),
            g.or(now.port("m_axis_tvalid")?, g.less(&now.stored()?, &number(2))),
        ]))
    }

    /// The invariants, and what `slots` shows: a result comes only for a frame in the stages.
    fn premise(self, now: &Moment) -> Result<Bit> {
        Ok(now
            .run
            .g
            .and(self.invariants(now)?, now.run.g.implies(now.bit("push")?, now.is_working()?)))
    }

    fn starts_empty(self, g: &Graph) -> Result<Claim> {
        let run = Run::unrolled(g, self.subject, Pace::default());
        for time in 0..=self.clocks + 1 {
            run.bind_bit(self.subject.in_reset()?, time as isize, Bit::ZERO.inverted_if(time == 0));
        }
        let first = Moment { run: &run, time: 1 };
        let mut holds = vec![self.invariants(&first)?, g.is(&first.word("owed")?, 0)];
        for time in 1..=self.clocks {
            holds.push(!Moment { run: &run, time }.bit("push")?);
        }
        Ok(Claim::new(&run, Bit::ONE, holds))
    }

    /// Each count follows the transfers that it stands for, and the stages move while they must.
    fn keeps_count(self, run: &Run) -> Result<Claim> {
        let (g, [now, next]) = (run.g, Moment::pair(run));
        let follows = |before: &Word, after: &Word, enters| -> Result<Bit> {
            Ok(g.equal(&g.add(before, &[enters]), &g.add(after, &[now.delivers()?])))
        };
        let holds = [
            self.invariants(&next)?,
            follows(&now.word("owed")?, &next.word("owed")?, now.takes()?)?,
            follows(&now.held()?, &next.held()?, now.bit("push")?)?,
            g.implies(g.or(now.takes()?, now.is_working()?), now.bit("awake")?),
        ];
        let is_full = g.is(&now.held()?, now.depth()? - 1);
        let premise = self.premise(&now)?;
        Ok(Claim::new(run, premise, holds).covering("a full queue", g.and(premise, is_full)))
    }

    /// A stored word is offered in the next clock, whatever the receiver does.
    fn offers(self, run: &Run) -> Result<Claim> {
        let [now, next] = Moment::pair(run);
        let premise = run.g.and(self.premise(&now)?, !run.g.is(&now.stored()?, 0));
        Ok(Claim::new(run, premise, [next.port("m_axis_tvalid")?]))
    }

    /// A frame can go in once in each period, unless the queue is nearly spoken for.
    fn takes(self, run: &Run) -> Result<Claim> {
        let g = run.g;
        let (mut premise, mut is_ready) = (self.is_in_step(&Moment { run, time: 0 })?, Bit::ZERO);
        for time in 0..self.period {
            let (now, owed) = (Moment { run, time }, Probe::new("path.pacer.owed", time));
            premise = g.and(premise, g.less(&run.cut(&owed)?, &number(now.depth()? - 1)));
            is_ready = g.or(is_ready, Moment { run, time: time + 1 }.port("s_axis_tready")?);
        }
        Ok(Claim::new(run, premise, [is_ready]))
    }

    /// Each word moves up by the one that is delivered, and a new one goes to the end.
    fn keeps_order(self, run: &Run, bit: usize) -> Result<Claim> {
        let (g, [now, next]) = (run.g, Moment::pair(run));
        let result = run.cut(&Probe::new("path.pacer.result", 0))?[bit];
        let held = now.held()?;
        let place: Word = held.iter().map(|_| g.input()).collect();
        let before = g.add(&place, &[now.delivers()?]);
        let expected = g.mux(g.less(&before, &held), now.queued(&before, bit)?, result);
        let premise = g.and(self.premise(&now)?, g.less(&place, &next.held()?));
        Ok(Claim::new(run, premise, [!g.xor(next.queued(&place, bit)?, expected)]))
    }

    fn shows_the_queue(self, run: &Run) -> Result<Claim> {
        let (now, output) = (Moment { run, time: 0 }, self.subject.unit.output);
        let word = Fields::of(self, &now.word("m_word")?);
        let mut user = word.flags;
        user.push(!word.is_served);
        let shown = [
            ("tdata", resized(&word.data, output.data)),
            ("tid", word.slot),
            ("tlast", vec![word.is_last]),
            ("tuser", user),
        ];
        let has = |(signal, value): &(&str, Word)| {
            run.has(&Probe::new(format!("m_axis_{signal}"), 0), value)
        };
        let holds = shown.iter().map(has).collect::<Result<Vec<_>>>()?;
        Ok(Claim::new(run, now.port("m_axis_tvalid")?, holds))
    }

    fn pushes_once(self, run: &Run) -> Result<Claim> {
        // The room in the queue has no part in this.
        for time in 0..self.clocks {
            run.cut(&Probe::new("path.pacer.owed", time))?;
        }
        let (first, last) = (Moment { run, time: 0 }, Moment { run, time: self.clocks });
        let holds = !run.g.xor(first.takes()?, last.bit("push")?);
        let premise = self.is_in_step(&first)?;
        Ok(Claim::new(run, premise, [holds])
            .covering("a frame", run.g.and(premise, first.takes()?)))
    }

    /// The result of a frame that is taken at time 0, as the invariants let it be.
    fn result(self, run: &Run) -> Result<Fields> {
        run.bind("path.pacer.turn", 0, &[])?;
        run.bind("s_axis_tvalid", 0, &[Bit::ONE])?;
        run.bind("s_axis_tready", 0, &[Bit::ONE])?;
        for time in 0..self.clocks {
            run.bind("path.pacer.awake", time, &[Bit::ONE])?;
        }
        let result = self.subject.netlist.wire("path.pacer.result")?;
        Ok(Fields::of(self, result))
    }

    fn carries_its_tag(self, run: &Run) -> Result<Claim> {
        let (g, result, slot) = (run.g, self.result(run)?, run.at("s_axis_tid", 0)?);
        let serving = run.cut(&Probe::new("serving", 0))?.into_iter().enumerate();
        let is_served = g.any(serving.map(|(number, serves)| g.and(g.is(&slot, number), serves)));
        let sent = [slot, vec![is_served, run.bit("s_axis_tlast", 0)?]].concat();
        let tag = run
            .copy_all(&[result.slot, vec![result.is_served, result.is_last]].concat(), self.clocks);
        run.show("tag_of_result", self.clocks, &tag);
        Ok(Claim::new(run, Bit::ONE, [g.equal(&tag, &sent)]))
    }

    fn gives_zeros(self, run: &Run) -> Result<Claim> {
        let result = self.result(run)?;
        run.bind("path.s_served", 0, &[])?;
        let value = run.copy_all(&[result.data, result.flags].concat(), self.clocks);
        run.show("result", self.clocks, &value);
        Ok(Claim::new(run, Bit::ONE, [run.g.is(&value, 0)]))
    }
}

/// The parts of a word in the queue.
struct Fields {
    data: Word,
    slot: Word,
    is_served: Bit,
    is_last: Bit,
    flags: Word,
}

impl Fields {
    fn of(pacer: Pacer, word: &[Bit]) -> Self {
        let unit = &pacer.subject.unit;
        let flags = if unit.role == Role::Decoder { 2 } else { 0 };
        let word = resized(word, word.len().max(unit.input.id + 2 + flags));
        let (rest, flags) = word.split_at(word.len() - flags);
        let (rest, marks) = rest.split_at(rest.len() - 2);
        let (data, slot) = rest.split_at(rest.len() - unit.input.id);
        Self {
            data: data.into(),
            slot: slot.into(),
            is_served: marks[0],
            is_last: marks[1],
            flags: flags.into(),
        }
    }
}

impl<'a> Moment<'a> {
    fn pair(run: &'a Run<'a>) -> [Self; 2] {
        [0, 1].map(|time| Self { run, time })
    }

    fn word(&self, name: &str) -> Result<Word> {
        self.run.at(&format!("path.pacer.{name}"), self.time)
    }

    fn bit(&self, name: &str) -> Result<Bit> {
        Ok(self.word(name)?[0])
    }

    fn port(&self, name: &str) -> Result<Bit> {
        self.run.bit(name, self.time)
    }

    fn takes(&self) -> Result<Bit> {
        Ok(self.run.g.and(self.port("s_axis_tvalid")?, self.port("s_axis_tready")?))
    }

    fn delivers(&self) -> Result<Bit> {
        Ok(self.run.g.and(self.port("m_axis_tvalid")?, self.port("m_axis_tready")?))
    }

    fn depth(&self) -> Result<usize> {
        Ok(1 << self.run.subject.netlist.wire("path.pacer.queue.read_at")?.len())
    }

    /// The words in the queue's RAM.
    fn stored(&self) -> Result<Word> {
        let (g, read_at) = (self.run.g, self.word("queue.read_at")?);
        let negated: Word = read_at.iter().map(|&bit| !bit).collect();
        Ok(resized(
            &g.add(&g.add(&self.word("queue.write_at")?, &negated), &[Bit::ONE]),
            read_at.len(),
        ))
    }

    /// Those and the one on the ports.
    fn held(&self) -> Result<Word> {
        Ok(self.run.g.add(&self.stored()?, &[self.port("m_axis_tvalid")?]))
    }

    /// Whether a frame is in the stages.
    fn is_working(&self) -> Result<Bit> {
        Ok(self.run.g.less(&self.held()?, &self.word("owed")?))
    }

    /// A bit of the word that has `place` others ahead of it.
    fn queued(&self, place: &[Bit], bit: usize) -> Result<Bit> {
        let (run, g, read_at) = (self.run, self.run.g, self.word("queue.read_at")?);
        let of =
            |name: String| anyhow::Ok(run.read_field(&Probe::new(name, self.time), bit, 1)?[0]);
        let is_offered = self.port("m_axis_tvalid")?;
        let address = g.add(&g.add(&read_at, place), &vec![is_offered; read_at.len()]);
        let mut value = Bit::ZERO;
        for at in 0..self.depth()? {
            let is_meant = g.is(&address[..read_at.len()], at);
            value = g.or(
                value,
                g.and(is_meant, of(format!("path.pacer.queue.slice[0].ram.words[{at}]"))?),
            );
        }
        Ok(g.mux(g.and(is_offered, g.is(place, 0)), of("path.pacer.m_word".into())?, value))
    }
}
