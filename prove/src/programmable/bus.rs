//! The rules of AXI4-Lite, and those that keep a slot safe from its firmware.

use anyhow::Result;
use locogen_hdl::outline::Probe;
use locogen_model::{
    bits_for,
    programmable::{
        map::{self, Access, SlotState},
        monitor,
    },
};

use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, field, number, resized},
    run::{Pace, Run},
    stream::{Stream, Watch},
    subject::Subject,
};

/// More clocks than an access takes, apart from the wait for a slot's frames.
const LONGEST_ACCESS: usize = 12;
const STATE_BITS: usize = 3;
const SLVERR: usize = 2;
/// The step of a write in which a command waits for its slot.
const DRAIN: usize = 4;

#[derive(Clone, Copy)]
pub struct Registers<'a> {
    pub subject: &'a Subject,
    pub slots: usize,
    /// The longest that a frame needs its slot.
    pub clocks: usize,
    /// The longest that the loader works on a sector's counts.
    pub counting: usize,
    /// With the monitor, how long a command waits for its slot, and the bound on any answer.
    pub bounds: Option<(usize, usize)>,
}

/// A unit under a master that keeps each offer up until it is taken, and otherwise does anything.
struct Bus<'a> {
    watch: Watch<'a>,
    address: Stream,
    data: Stream,
    response: Stream,
    /// A write has been taken, and its response has not.
    is_due: Bit,
    held: Word,
}

/// Lets an image be anything: sound, damaged or foreign, and of any length.
pub fn any_image(watch: &Watch) -> Result<()> {
    for signal in ["write_word", "fits", "is_whole", "is_open", "loader.part"] {
        watch.run.cut(&Probe::new(format!("registers.{signal}"), 0))?;
    }
    Ok(())
}

/// Makes each channel's valid stay high until its transfer.
fn patient<const N: usize>(watch: &Watch, prefixes: [&str; N]) -> Result<[Stream; N]> {
    let (g, stays) = (watch.run.g, watch.run.g.registers(N));
    for (prefix, &stays) in prefixes.iter().zip(&stays) {
        watch.run.bind(&format!("{prefix}valid"), 0, &[g.or(stays, g.input())])?;
    }
    let streams = prefixes.iter().map(|prefix| watch.stream(prefix)).collect::<Result<Vec<_>>>()?;
    watch.update(&stays, &Word::from_iter(streams.iter().map(|one| g.and(one.valid, !one.ready))));
    Ok(streams.try_into().unwrap_or_else(|_| unreachable!("there is one for each prefix")))
}

impl<'a> Registers<'a> {
    pub fn lemmas(self) -> Vec<Lemma<'a>> {
        let role = self.subject.unit.role.name();
        let lemma = |property, case: &str, claim: fn(Self, &Bus) -> Result<Claim>| {
            Lemma::new(role, property, case, move |g| claim(self, &self.bus(g)?))
        };
        let each_slot = |case: &str, claim: fn(Self, &Bus, usize) -> Result<Claim>| {
            Lemma::in_variants(role, Property::Service, case, self.slots, move |g, slot| {
                claim(self, &self.bus(g)?, slot)
            })
        };
        let mut lemmas = vec![
            lemma(Property::Answers, "one response for each write", Self::answers_writes),
            lemma(Property::Answers, "a write is answered in time", Self::answers_in_time),
            lemma(Property::Answers, "reads", Self::answers_reads),
            lemma(Property::Service, "a bad write", Self::refuses),
            lemma(Property::Service, "the tables that are written", Self::writes_only_loading),
            each_slot("the way into service", Self::enters_whole),
            each_slot("the way out of service", Self::drains),
        ];
        if let Some((patience, _)) = self.bounds {
            let case = "a command's wait has a bound";
            lemmas.extend([
                lemma(Property::Answers, "the rest of a write has a bound", Self::waits_once),
                Lemma::new(role, Property::Answers, case, move |g| self.gives_up(g, patience)),
            ]);
        }
        lemmas
    }

    fn bus<'g>(self, g: &'g Graph) -> Result<Bus<'g>>
    where
        'a: 'g,
    {
        let watch = Watch::new(g, self.subject)?;
        any_image(&watch)?;
        if self.bounds.is_some() {
            watch.run.cut(&Probe::new("registers.patience", 0))?;
        }
        // A packet can hold a slot only if it began while that served.
        let may_hold = g.registers(self.slots);
        let mut held: Word = may_hold.iter().map(|&may| g.and(may, g.input())).collect();
        if self.subject.unit.role.has_converters() {
            watch.run.bind("held", 0, &held)?;
        }
        let [address, data] = patient(&watch, ["s_axil_aw", "s_axil_w"])?;
        held = watch.run.at("held", 0)?;
        let (response, is_due) = (watch.stream("s_axil_b")?, g.register());
        watch.update(&[is_due], &[g.or(address.moves, g.and(is_due, !response.moves))]);
        let serving = watch.run.at("serving", 0)?;
        let goes_on: Word =
            held.iter().zip(serving).map(|(&held, serves)| g.or(held, serves)).collect();
        watch.update(&may_hold, &resized(&goes_on, self.slots));
        Ok(Bus { watch, address, data, response, is_due, held })
    }

    fn answers_writes(self, bus: &Bus) -> Result<Claim> {
        let g = bus.watch.run.g;
        let holds = [
            !g.xor(bus.address.moves, bus.data.moves),
            g.implies(bus.response.valid, bus.is_due),
            g.implies(bus.is_due, !bus.address.moves),
        ];
        Ok(bus
            .claim(Bit::ONE, holds)
            .covering("a response", g.and(!bus.watch.in_reset, bus.response.moves)))
    }

    /// Only a packet that holds a slot, or the master itself, can delay an answer further.
    fn answers_in_time(self, bus: &Bus) -> Result<Claim> {
        let g = bus.watch.run.g;
        let waits = g.or(bus.is_due, g.and(bus.address.valid, bus.data.valid));
        let is_over = g.any([!waits, bus.response.valid, g.any(bus.held.iter().copied())]);
        Ok(bus.soon(is_over, self.clocks + self.counting + LONGEST_ACCESS))
    }

    /// However long a slot is held, a write waits for it at most once, and takes few clocks besides.
    fn waits_once(self, bus: &Bus) -> Result<Claim> {
        let (run, g) = (&bus.watch.run, bus.watch.run.g);
        let (patience, bound) = self.bounds.expect("it has the monitor");
        let drains = g.is(&run.at("registers.step", 0)?, DRAIN);
        let waits =
            g.and(g.or(bus.is_due, g.and(bus.address.valid, bus.data.valid)), !bus.response.valid);
        let (besides, [has_drained, has_left]) =
            (g.registers(bits_for(bound - patience)), [g.register(), g.register()]);
        let more = resized(&g.add(&besides, &[!drains]), besides.len());
        bus.watch.update(&besides, &g.choose(waits, &more, &[]));
        let stages = [g.or(has_drained, drains), g.or(has_left, g.and(has_drained, !drains))];
        bus.watch.update(&[has_drained, has_left], &stages.map(|stage| g.and(waits, stage)));
        run.show("clocks_besides", 0, &besides);
        let holds = [g.less(&besides, &number(bound - patience - 1)), !g.and(has_left, drains)];
        Ok(bus.claim(Bit::ONE, holds))
    }

    /// A number starts at no more than `patience`, and falls in each clock of the wait.
    fn gives_up(self, g: &Graph, patience: usize) -> Result<Claim> {
        let run = Run::unrolled(g, self.subject, Pace::default());
        let [drained, drains] =
            [0, 1].map(|time| run.at("registers.step", time).map(|step| g.is(&step, DRAIN)));
        let [before, left] = [0, 1].map(|time| run.at("registers.patience", time));
        let most = g.choose(drained?, &before?, &number(patience + 1));
        Ok(Claim::new(&run, drains?, [g.less(&left?, &most)]))
    }

    fn answers_reads(self, bus: &Bus) -> Result<Claim> {
        let (watch, g) = (&bus.watch, bus.watch.run.g);
        let ([address], reply) = (patient(watch, ["s_axil_ar"])?, watch.stream("s_axil_r")?);
        let is_due = g.register();
        watch.update(&[is_due], &[g.or(address.moves, g.and(is_due, !reply.moves))]);
        let in_time = bus.soon(g.or(reply.valid, !g.or(is_due, address.valid)), LONGEST_ACCESS);
        let holds =
            [in_time.conclusion, g.implies(reply.valid, is_due), g.implies(is_due, !address.moves)];
        Ok(bus.claim(Bit::ONE, holds).covering("a reply", g.and(!watch.in_reset, reply.moves)))
    }

    /// A write to no register, with a strobe low, or to a slot that is not loading, changes nothing.
    /// It gets an error, unless it has no strobes at all.
    fn refuses(self, bus: &Bus) -> Result<Claim> {
        let (run, g) = (&bus.watch.run, bus.watch.run.g);
        let (address, mut is_allowed) = (run.at("s_axil_awaddr", 0)?, Bit::ZERO);
        for slot in 0..self.slots {
            let is = |register: map::Register| g.is(&address, register.of_slot(slot) as usize);
            let loads =
                g.and(g.or(is(map::DATA), is(map::COMMIT)), bus.is(slot, SlotState::Loading)?);
            is_allowed = g.any([is_allowed, is(map::COMMAND), loads]);
        }
        let has_monitor = self.subject.unit.has_monitor;
        for register in
            monitor::OWN_REGISTERS.iter().filter(|it| has_monitor && it.access != Access::Read)
        {
            is_allowed = g.or(is_allowed, g.is(&address, register.offset as usize));
        }
        let (is_bad, strobes) = (g.register(), run.at("s_axil_wstrb", 0)?);
        let is_null = g.is(&strobes, 0);
        let was_null = g.register();
        bus.watch.update(&[was_null], &[g.mux(bus.address.moves, is_null, was_null)]);
        bus.watch.update(
            &[is_bad],
            &[g.mux(bus.address.moves, !g.and(is_allowed, g.all(strobes)), is_bad)],
        );
        let response = g.choose(was_null, &[], &number(SLVERR));

        let is_right = g.equal(&run.at("s_axil_bresp", 0)?, &response);
        let mut holds = vec![g.implies(bus.response.valid, is_right)];
        holds
            .extend(run.at("registers.states", 0)?.into_iter().map(|bit| !g.xor(bit, g.past(bit))));
        for strobe in ["take", "restart"] {
            holds.push(!run.bit(&format!("registers.loader.{strobe}"), 0)?);
        }
        Ok(bus.claim(g.and(bus.is_due, is_bad), holds))
    }

    /// In the clock of a table's strobe and in the next, which stores the word.
    fn writes_only_loading(self, bus: &Bus) -> Result<Claim> {
        let (run, g) = (&bus.watch.run, bus.watch.run.g);
        let strobes = ["write_position", "write_entry", "write_sizes"]
            .map(|name| run.bit(&format!("registers.{name}"), 0));
        let (strobe, was_written) =
            (g.any(strobes.into_iter().collect::<Result<Word>>()?), g.register());
        bus.watch.update(&[was_written], &[strobe]);
        let place = run.at("write_place", 0)?;
        let slot = &place[place.len().saturating_sub(bits_for(self.slots))..];
        let is_loading =
            |number| Ok(g.and(g.is(slot, number), bus.is(number, SlotState::Loading)?));
        let holds = g.any((0..self.slots).map(is_loading).collect::<Result<Word>>()?);
        Ok(bus.claim(g.or(strobe, was_written), [holds]))
    }

    /// A slot serves only after a load that the loader finds whole, and never right after reset.
    fn enters_whole(self, bus: &Bus, slot: usize) -> Result<Claim> {
        let (run, g, serves) =
            (&bus.watch.run, bus.watch.run.g, bus.watch.run.at("serving", 0)?[slot]);
        let is_whole = g.and(bus.is(slot, SlotState::Loading)?, run.bit("registers.is_whole", 0)?);
        let may_serve = g.register();
        bus.watch.update(&[may_serve], &[g.or(serves, is_whole)]);
        Ok(bus.claim(serves, [may_serve, bus.is(slot, SlotState::InService)?]))
    }

    /// A slot loads, or reads as empty, only when every frame that it served has its result.
    fn drains(self, bus: &Bus, slot: usize) -> Result<Claim> {
        let g = bus.watch.run.g;
        let is_used = g.or(bus.watch.run.at("serving", 0)?[slot], bus.held[slot]);
        let left = g.registers(bits_for(self.clocks + 1));
        let fewer = g.add(&left, &vec![!g.is(&left, 0); left.len()]);
        bus.watch
            .update(&left, &resized(&g.choose(is_used, &number(self.clocks), &fewer), left.len()));
        bus.watch.run.show("clocks_still_needed", 0, &left);
        let is_loading = bus.is(slot, SlotState::Loading)?;
        let is_free = g.or(is_loading, bus.is(slot, SlotState::Empty)?);
        Ok(bus.claim(is_free, [g.is(&left, 0), !is_used]).covering("a load", is_loading))
    }
}

impl Bus<'_> {
    fn is(&self, slot: usize, state: SlotState) -> Result<Bit> {
        let own = field(&self.watch.run.at("registers.states", 0)?, STATE_BITS * slot, STATE_BITS);
        Ok(self.watch.run.g.is(&own, state.number() as usize))
    }

    fn claim(&self, premise: Bit, holds: impl IntoIterator<Item = Bit>) -> Claim {
        Claim::new(&self.watch.run, self.watch.run.g.and(!self.watch.in_reset, premise), holds)
    }

    /// The claim that `is_over` never stays low for `clocks`.
    fn soon(&self, is_over: Bit, clocks: usize) -> Claim {
        let (g, waited) = (self.watch.run.g, self.watch.run.g.registers(bits_for(clocks + 1)));
        let more = resized(&g.add(&waited, &[Bit::ONE]), waited.len());
        self.watch.update(&waited, &g.choose(is_over, &[], &more));
        self.watch.run.show("clocks_waited", 0, &waited);
        self.claim(Bit::ONE, [g.less(&waited, &number(clocks))])
    }
}
