//! Watches any unit in every clock from power-up, and states the rules of a valid-ready stream.

use anyhow::Result;
use locogen_hdl::Reset;
use locogen_model::bits_for;

use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Word, resized},
    names::{LAST, READY, VALID},
    run::Run,
    subject::Subject,
};

/// A unit with a reset in the first clock and in any later ones, and inputs that may do anything.
pub struct Watch<'a> {
    pub run: Run<'a>,
    pub in_reset: Bit,
}

/// A handshake. Its signals' names start alike: with `m_axis_` and `t`, or as `s_axil_bvalid` does.
pub struct Stream {
    prefix: String,
    pub valid: Bit,
    pub ready: Bit,
    pub moves: Bit,
}

/// How many transfers have gone in at one place and not yet come out at another.
pub struct Backlog {
    pub held: Word,
}

impl<'a> Watch<'a> {
    pub fn new(g: &'a Graph, subject: &'a Subject) -> Result<Self> {
        let started = g.past(Bit::ONE);
        let (run, in_reset) = (Run::endless(g, subject, started), g.or(!started, g.input()));
        run.bind_bit(subject.in_reset()?, 0, in_reset);
        run.at(&subject.reset.to_string(), 0)?;
        Ok(Self { run, in_reset })
    }

    /// Makes registers of the lemma's own take `next`, and zero in reset.
    pub fn update(&self, registers: &[Bit], next: &[Bit]) {
        self.run.g.drive(registers, &self.run.g.choose(self.in_reset, &[], next));
    }

    /// Whether a reset has acted: after a clock edge in it, or at once if it is asynchronous.
    pub fn is_cleared(&self) -> Bit {
        let at_once = matches!(self.run.subject.reset, Reset::Arst | Reset::ArstN);
        self.run
            .g
            .or(self.run.g.past(self.in_reset), if at_once { self.in_reset } else { Bit::ZERO })
    }

    /// `prefix` is `s_axis_` or the like, or a channel of AXI4-Lite such as `s_axil_aw`.
    pub fn stream(&self, prefix: &str) -> Result<Stream> {
        let [valid, ready] = handshake(prefix).map(|name| self.run.bit(&name, 0));
        let (valid, ready) = (valid?, ready?);
        Ok(Stream { prefix: prefix.into(), valid, ready, moves: self.run.g.and(valid, ready) })
    }

    /// A count up to `most`, which a trace shows by `name`. It needs [`Backlog::count`].
    pub fn backlog(&self, name: &str, most: usize) -> Backlog {
        let held = self.run.g.registers(bits_for(most + 1));
        self.run.show(name, 0, &held);
        Backlog { held }
    }
}

/// The names of a stream's valid and ready.
fn handshake(prefix: &str) -> [String; 2] {
    let signals = if prefix.ends_with('_') { [VALID, READY] } else { ["valid", "ready"] };
    signals.map(|signal| format!("{prefix}{signal}"))
}

impl Stream {
    pub fn ends_packet(&self, watch: &Watch) -> Result<Bit> {
        Ok(watch.run.g.and(self.moves, watch.run.bit(&format!("{}{LAST}", self.prefix), 0)?))
    }

    /// Whether an offer was refused in the clock before, with no reset in either.
    pub fn is_waiting(&self, watch: &Watch) -> Bit {
        let g = watch.run.g;
        g.and(g.past(g.all([!watch.in_reset, self.valid, !self.ready])), !watch.in_reset)
    }
}

impl Backlog {
    pub fn count(&self, watch: &Watch, entering: &[Bit], leaves: Bit) {
        let g = watch.run.g;
        watch.update(&self.held, &g.add(&less_one_if(g, &self.held, leaves), entering));
    }

    /// The solver picks a transfer that enters with some bit. The claim is that it is offered with
    /// the same bit, after just the transfers that were ahead of it.
    pub fn keeps_order(
        &self,
        watch: &Watch,
        (enters, bit_in): (Bit, Bit),
        (output, bit_out): (&Stream, Bit),
    ) -> Claim {
        let (run, g) = (&watch.run, watch.run.g);
        let (watching, watched, ahead) = (g.register(), g.register(), g.registers(self.held.len()));
        let picks = g.all([!watching, enters, g.input()]);
        let is_next = g.and(watching, g.is(&ahead, 0));
        watch.update(&[watching], &[g.or(picks, g.and(watching, !g.and(is_next, output.moves)))]);
        watch.update(&[watched], &[g.mux(picks, bit_in, watched)]);
        let fewer = less_one_if(g, &ahead, g.all([watching, !is_next, output.moves]));
        watch.update(&ahead, &g.choose(picks, &less_one_if(g, &self.held, output.moves), &fewer));
        run.show("word_picked", 0, &[picks]);
        run.show("words_ahead", 0, &ahead);
        Claim::new(run, g.all([!watch.in_reset, is_next, output.valid]), [!g.xor(bit_out, watched)])
    }
}

pub fn less_one_if(g: &Graph, word: &[Bit], condition: Bit) -> Word {
    resized(&g.add(word, &vec![condition; word.len()]), word.len())
}

/// `reset` and `hold` for the streams that a unit receives and sends, named as for
/// [`Watch::stream`]. `prepare` may cut signals that do not matter, or put in what is proved elsewhere.
pub fn lemmas<'a>(
    subject: &'a Subject,
    received: &'a [&str],
    sent: &'a [&str],
    prepare: impl Fn(&Watch) -> Result<()> + Copy + Sync + 'a,
) -> Vec<Lemma<'a>> {
    let lemma = |property, prefix: &'a str, claim: fn(&Watch, &[&str], &str) -> Result<Claim>| {
        let case = format!("the stream of {}", handshake(prefix)[0]);
        Lemma::new(subject.unit.role.name(), property, case, move |g| {
            let watch = Watch::new(g, subject)?;
            prepare(&watch)?;
            claim(&watch, received, prefix)
        })
    };
    let both = |prefix: &&'a str| {
        [lemma(Property::Reset, prefix, reset), lemma(Property::Hold, prefix, hold)]
    };
    sent.iter().flat_map(both).collect()
}

/// Nothing is valid or accepted once a reset has acted.
fn reset(watch: &Watch, received: &[&str], sent: &str) -> Result<Claim> {
    let (g, valid) = (watch.run.g, watch.stream(sent)?.valid);
    let mut holds = vec![!valid];
    for prefix in received {
        holds.push(!watch.stream(prefix)?.ready);
    }
    let interrupts = g.and(g.past(g.and(!watch.in_reset, valid)), watch.in_reset);
    let claim = Claim::new(&watch.run, watch.is_cleared(), holds);
    Ok(claim.covering("a reset while a transfer is offered", interrupts))
}

/// An offered transfer stays as it is until it is taken.
fn hold(watch: &Watch, _: &[&str], sent: &str) -> Result<Claim> {
    let (run, g, stream) = (&watch.run, watch.run.g, watch.stream(sent)?);
    let mut holds = vec![stream.valid];
    for port in run.subject.unit.ports() {
        if port.name.starts_with(sent) && !handshake(sent).contains(&port.name) {
            holds.extend(run.at(&port.name, 0)?.into_iter().map(|bit| !g.xor(bit, g.past(bit))));
        }
    }
    Ok(Claim::new(run, stream.is_waiting(watch), holds))
}
