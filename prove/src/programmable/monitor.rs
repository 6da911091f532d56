//! The monitor loses no event. Each lemma starts from any state, and follows a few clocks from the
//! ports to the registers. So by induction the counts are those of all sectors since the last latch.

use anyhow::Result;
use locogen_hdl::sector::Plan;
use locogen_model::programmable::{
    map::Register,
    monitor::{self, IRQ_ENABLE, IRQ_STATUS, LATCH, SLOT_COUNTS, STRAY, THRESHOLD},
};

use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, field, number, resized},
    run::{Pace, Run},
    subject::Subject,
};

pub const NOT_COVERED: &str = "which columns the reader searches for a mark, and the end of a sector \
    that was cut off; `locogen verify` simulates these";

/// The instance of each of [`SLOT_COUNTS`].
const COUNTERS: [&str; 4] = ["sectors", "failures", "corrections", "most"];
const STRAY_COUNTER: &str = "monitor.stray_counter";
/// A write at time 0, or a sector at time 1, shows in the counts after this clock.
const COUNTED: usize = 3;

#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    pub subject: &'a Subject,
    pub slots: usize,
    pub plan: &'a Plan,
}

/// A sector on the output's ports. All is 0 unless one ends.
struct Event {
    ends: Bit,
    failed: Bit,
    wrong: Word,
}

impl<'a> Monitor<'a> {
    pub fn lemmas(self) -> Vec<Lemma<'a>> {
        let lemma = |property, case, variants, claim: fn(Self, &Run, usize) -> Result<Claim>| {
            Lemma::in_variants("reader", property, case, variants, move |g, variant| {
                claim(self, &Run::unrolled(g, self.subject, Pace::default()), variant)
            })
        };
        vec![
            lemma(Property::Counts, "a slot's counts", self.slots, Self::counts_sectors),
            lemma(Property::Counts, "the strays", 1, Self::counts_strays),
            lemma(Property::Counts, "reads of the counts", 1, Self::shows_counts),
            lemma(Property::Counts, "the counts after reset", 1, Self::starts_empty),
            lemma(Property::Irq, "events, clears and enables", 1, Self::interrupts),
        ]
    }

    fn counts_sectors(self, run: &Run, slot: usize) -> Result<Claim> {
        self.reset_at(run, None)?;
        let g = run.g;
        let Event { ends, failed, wrong } = self.event(run, 1)?;
        let is_own = g.is(&run.at("m_axis_tid", 1)?, slot);
        let amounts = [vec![ends], vec![failed], wrong.clone(), wrong];
        let holds = COUNTERS.into_iter().zip(amounts).map(|(name, amount)| {
            takes(run, &counter(slot, name), &g.choose(is_own, &amount, &[]), name == "most")
        });
        let holds = holds.collect::<Result<Word>>()?;
        let is_race = g.all([ends, is_own, writes(run, LATCH)?]);
        Ok(Claim::new(run, Bit::ONE, holds).covering("a sector in the clock of a latch", is_race))
    }

    /// A column that was searched waits, is counted, or belongs to a mark that was found.
    fn counts_strays(self, run: &Run, _: usize) -> Result<Claim> {
        self.reset_at(run, None)?;
        let (g, at) = (run.g, |name: &str, time| run.at(&format!("stray_finder.{name}"), time));
        let (longest, beat) = (self.plan.longest_mark(), self.plan.beat_columns);
        let (passed, mark, beyond) = (at("passed", 0)?, at("mark", 1)?, at("beyond", 1)?);
        let (before, after) = (at("waiting", 2)?, at("waiting", 3)?);
        let at_most = |word: &[Bit], most: usize| g.less(word, &number(most + 1));
        let found = at("found", 0)?[0];
        let is_possible = [
            at_most(&passed, beat),
            at_most(&before, longest + beat - 1),
            g.implies(found, g.and(at_most(&beyond, beat), at_most(&mark, longest))),
        ];
        let (gap, own) = (g.add(&before, &passed), g.add(&mark, &beyond));
        let spent = g.choose(found, &g.choose(g.less(&gap, &own), &gap, &own), &[]);
        let holds = [
            g.equal(&gap, &g.add(&g.add(&after, &at("strays", 4)?), &spent)),
            at_most(&after, longest + beat - 1),
            takes(run, STRAY_COUNTER, &at("strays", COUNTED)?, false)?,
        ];
        Ok(Claim::new(run, g.all(is_possible), holds))
    }

    fn shows_counts(self, run: &Run, _: usize) -> Result<Claim> {
        self.reset_at(run, None)?;
        let (g, address) = (run.g, field(&run.at("s_axil_araddr", 0)?, 2, 10));
        let (answer, is_sound) = (run.at("s_axil_rdata", 1)?, g.is(&run.at("s_axil_rresp", 1)?, 0));
        let holds = self.counters().map(|(at, counter)| {
            let is_right = g.equal(&answer, &value(run, &counter, "kept", 0)?);
            Ok(g.implies(g.is(&address, at as usize / 4), g.and(is_sound, is_right)))
        });
        let holds = holds.collect::<Result<Word>>()?;
        Ok(Claim::new(run, run.bit("s_axil_arready", 0)?, holds))
    }

    /// Up to the first time that the other lemmas speak of.
    fn starts_empty(self, run: &Run, _: usize) -> Result<Claim> {
        self.reset_at(run, Some(0))?;
        let mut zeros = vec![run.at("irq", 1)?, run.at("monitor.enable", 1)?];
        for time in 1..=COUNTED {
            zeros.extend([run.at("monitor.status", time)?, run.at("stray_finder.waiting", time)?]);
            for (_, counter) in self.counters() {
                zeros.extend([
                    value(run, &counter, "count", time)?,
                    value(run, &counter, "kept", time)?,
                ]);
            }
        }
        Ok(Claim::new(run, Bit::ONE, zeros.iter().map(|word| run.g.is(word, 0))))
    }

    /// An event wins over a clear in the same clock.
    fn interrupts(self, run: &Run, _: usize) -> Result<Claim> {
        self.reset_at(run, None)?;
        let (g, at) = (run.g, |name: &str, time| run.at(&format!("monitor.{name}"), time));
        let (Event { failed, wrong, .. }, word) = (self.event(run, 0)?, run.at("s_axil_wdata", 0)?);
        let events = [failed, g.less(&at("threshold", 1)?, &wrong)];
        let (status, enable, clears) =
            (at("status", 2)?, at("enable", 2)?, writes(run, IRQ_STATUS)?);
        let next = |bit: usize| g.or(events[bit], g.and(status[bit], !g.and(clears, word[bit])));
        let is_raised = g.any([0, 1].map(|bit| g.and(status[bit], enable[bit])));
        let mut holds = vec![
            g.equal(&at("status", 3)?, &[0, 1].map(next)),
            !g.xor(run.bit("irq", 3)?, is_raised),
        ];
        for (register, name) in [(IRQ_ENABLE, "enable"), (THRESHOLD, "threshold")] {
            let before = at(name, 2)?;
            let after = g.choose(writes(run, register)?, &word[..before.len()], &before);
            holds.push(g.equal(&at(name, 3)?, &after));
        }
        Ok(Claim::new(run, Bit::ONE, holds)
            .covering("an event in the clock of a clear", g.and(failed, clears)))
    }

    fn reset_at(self, run: &Run, only: Option<isize>) -> Result<()> {
        for time in 0..=COUNTED as isize + 1 {
            run.bind_bit(self.subject.in_reset()?, time, Bit::ZERO.inverted_if(only == Some(time)));
        }
        Ok(())
    }

    fn event(self, run: &Run, time: usize) -> Result<Event> {
        let (g, user) = (run.g, run.at("m_axis_tuser", time)?);
        let ends =
            ["tvalid", "tready", "tlast"].map(|name| run.bit(&format!("m_axis_{name}"), time));
        let ends = g.all(ends.into_iter().collect::<Result<Word>>()?);
        let wrong = g.choose(user[0], &number(self.plan.sizes.strength() + 1), &user[1..]);
        Ok(Event { ends, failed: g.and(ends, user[0]), wrong: g.choose(ends, &wrong, &[]) })
    }

    /// The address and the instance of each.
    fn counters(self) -> impl Iterator<Item = (u32, String)> {
        let of_slot = |slot| {
            let named = SLOT_COUNTS.into_iter().zip(COUNTERS);
            named.map(move |(count, name)| (monitor::count_of(count, slot), counter(slot, name)))
        };
        (0..self.slots).flat_map(of_slot).chain([(STRAY.offset, STRAY_COUNTER.into())])
    }
}

fn counter(slot: usize, name: &str) -> String {
    format!("monitor.each[{slot}].{name}")
}

/// Whether the bus gives a whole word to this register at time 0.
fn writes(run: &Run, register: Register) -> Result<Bit> {
    let is_meant = run.g.is(&run.at("s_axil_awaddr", 0)?, register.offset as usize);
    Ok(run.g.all([is_meant, run.bit("s_axil_awready", 0)?, run.g.all(run.at("s_axil_wstrb", 0)?)]))
}

fn saturated(g: &Graph, word: &[Bit]) -> Word {
    let is_full = g.any(word.iter().skip(32).copied());
    resized(word, 32).into_iter().map(|bit| g.or(bit, is_full)).collect()
}

fn value(run: &Run, counter: &str, register: &str, time: usize) -> Result<Word> {
    Ok(saturated(run.g, &run.at(&format!("{counter}.{register}"), time)?))
}

/// The amount joins the count, or after a latch starts the next. Only a latch changes what is read.
fn takes(run: &Run, counter: &str, amount: &[Bit], keeps_most: bool) -> Result<Bit> {
    let (g, latches) = (run.g, writes(run, LATCH)?);
    let [count, kept] = ["count", "kept"].map(|register| value(run, counter, register, COUNTED));
    let (count, kept) = (count?, kept?);
    let joined = match keeps_most {
        true => g.choose(g.less(&count, amount), amount, &count),
        false => saturated(g, &g.add(&count, amount)),
    };
    Ok(g.and(
        g.equal(&value(run, counter, "count", COUNTED + 1)?, &g.choose(latches, amount, &joined)),
        g.equal(&value(run, counter, "kept", COUNTED + 1)?, &g.choose(latches, &count, &kept)),
    ))
}
