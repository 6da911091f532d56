//! The lemmas for a table's core.
//!
//! A unit keeps only a few registers from one transfer for the next. A lemma runs a transfer with
//! those given and all others free, and takes a stream as a chain of such runs.

mod rows;
mod rules;

use anyhow::Result;
use locogen_hdl::{
    Core, Role, Timing,
    outline::{Probe, TableOutline},
};
use locogen_model::{AnyCode, bits_for, table::TableCode};

use crate::{
    Property, Report,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, Sample, Word, number},
    monitors::{Patterns, RunningSum},
    names,
    run::Run,
    session::{Provable, Session},
    shell::{Pipeline, Units},
};

const NOT_COVERED: &str = "which message a damaged frame gives; `locogen verify` simulates that";

/// An encoder or a decoder.
#[derive(Clone, Copy)]
struct Half<'a> {
    core: &'a Core<TableCode>,
    outline: &'a TableOutline,
    pipeline: &'a Pipeline,
}

/// One transfer through a unit.
struct Pass<'a> {
    run: Run<'a>,
    /// A frame or a message for each lane.
    results: Vec<Word>,
    remembered: Word,
}

impl Provable for Core<TableCode> {
    fn planned_timing(&self) -> Result<Timing> {
        Ok(self.planned().0)
    }

    fn prove_in(&self, session: Session) -> Result<Report> {
        let (outline, table) = (&self.planned().1, &self.codec);
        let roots = outline
            .remembered
            .each_ref()
            .map(|all| all.iter().map(|it| it.signal.clone()).collect());
        let units = Units::new(self, &outline.controls, &roots, &session)?;
        let halves = Vec::from_iter(units.pipelines().map(|pipeline| Half {
            core: self,
            outline,
            pipeline,
        }));
        let mut lemmas = units.lemmas();
        for &half in &halves {
            if half.remembered().next().is_some() {
                lemmas.push(half.lemma(Property::Memory, "a clock with no transfer", gap));
            }
            if half.pipeline.subject.unit.role == Role::Decoder {
                lemmas.push(half.lemma(Property::Flag, "any frames", rows::flags));
                continue;
            }
            lemmas.push(half.lemma(Property::Rows, "after reset", rows::start));
            lemmas.push(half.lemma(Property::Rows, "from any state", rows::transfer));
            let patterns = move |g: &_, half| rules::keeps(g, half, &Patterns(table.constraint(0)));
            lemmas.push(half.lemma(Property::Constraint, "the patterns", patterns));
            lemmas.extend(table.balance(0).map(|balance| {
                let sum = RunningSum { balance, length: table.widths(0).frame_symbols };
                half.lemma(Property::Balance, "the running sum", move |g, half| {
                    rules::keeps(g, half, &sum)
                })
            }));
        }
        if let [encoder, decoder] = halves[..] {
            let starts = [("from any state", false), ("after reset", true)];
            lemmas.extend(starts.map(|(case, is_reset)| {
                Lemma::new("core", Property::RoundTrip, case, move |g| {
                    round_trip(g, encoder, decoder, is_reset)
                })
            }));
        }
        session
            .conclude(lemmas, [NOT_COVERED.into()].into_iter().chain(units.not_covered()).collect())
    }
}

impl<'a> Half<'a> {
    fn lemma(
        self,
        property: Property,
        case: &str,
        claim: impl Fn(&Graph, Self) -> Result<Claim> + Sync + 'a,
    ) -> Lemma<'a> {
        Lemma::new(self.pipeline.role(), property, case, move |g| claim(g, self))
    }

    /// Named from the top of the unit.
    fn remembered(&self) -> impl Iterator<Item = Probe> {
        let own =
            &self.outline.remembered[usize::from(self.pipeline.subject.unit.role == Role::Decoder)];
        own.iter().map(|it| Probe::new(names::in_lane(0, &it.signal), it.time))
    }

    /// What a run's first transfer finds, or with `later` 1, what it leaves.
    fn read_remembered(&self, run: &Run, later: usize) -> Result<Word> {
        let each = self.remembered().map(|it| run.at(&it.signal, it.time + later));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }

    fn after_reset(&self, g: &Graph) -> Result<Word> {
        self.read_remembered(&self.pipeline.enabled_from_reset(g)?, 0)
    }

    /// The encoder in any state of the table: the condition for each, and the encoder's bits.
    fn any_state(&self, g: &Graph) -> (Vec<Bit>, Word) {
        let states = &self.outline.states;
        let chosen = Word::from_iter((0..bits_for(states.len())).map(|_| g.input()));
        let is_state = Vec::from_iter((0..states.len()).map(|state| g.is(&chosen, state)));
        let bits = g.select(is_state.iter().zip(states).map(|(&here, &bits)| (here, number(bits))));
        (is_state, bits)
    }

    /// Any words of so many bits, one for each lane.
    fn any_words(&self, g: &Graph, bits: usize) -> Vec<Word> {
        (0..self.core.options.lanes).map(|_| (0..bits).map(|_| g.input()).collect()).collect()
    }

    /// Takes `words` with any padding. Without `remembered`, that may be anything.
    fn pass<'g>(&self, g: &'g Graph, remembered: Option<&[Bit]>, words: &[Word]) -> Result<Pass<'g>>
    where
        'a: 'g,
    {
        let (run, control) = (self.pipeline.with_transfer(g, None)?, &self.pipeline.control);
        let stride = self.pipeline.subject.unit.input.data / words.len();
        let padded = |word: &Word| {
            Vec::from_iter(
                (0..stride).map(|bit| word.get(bit).copied().unwrap_or_else(|| g.input())),
            )
        };
        run.bind(control.entry.data, 0, &Word::from_iter(words.iter().flat_map(padded)))?;
        run.at(control.entry.data, 0)?;
        let mut low = 0;
        for Probe { signal, time, .. } in self.remembered() {
            let width = self.pipeline.subject.netlist.wire(&signal)?.len();
            let bit = |place| {
                remembered
                    .map_or_else(|| g.input(), |all| all.get(place).copied().unwrap_or(Bit::ZERO))
            };
            run.bind(&signal, time, &Word::from_iter((low..low + width).map(bit)))?;
            low += width;
        }
        self.read_remembered(&run, 0)?;
        let port = if self.pipeline.subject.unit.role == Role::Decoder {
            names::MESSAGE
        } else {
            names::FRAME
        };
        let results = run.at(&names::in_lane(0, port), control.depth)?;
        let results = results.chunks(results.len() / words.len()).map(Into::into).collect();
        Ok(Pass { remembered: self.read_remembered(&run, 1)?, results, run })
    }

    /// Of a decoder's pass: whether it is told to give a blank, and its flags.
    fn flags(&self, run: &Run) -> Result<(Bit, Word)> {
        let control = &self.pipeline.control;
        let has_blanks = control.queue_words.is_some() && control.intake.transfers_ahead() > 0;
        let blank =
            if has_blanks { run.bit(&names::in_lane(0, names::BLANK), 0)? } else { Bit::ZERO };
        Ok((blank, run.at(&names::in_lane(0, names::FLAGS), control.depth)?))
    }
}

impl Pass<'_> {
    /// For a trace, in which the passes of a chain follow each other.
    fn samples(&self, number: usize) -> impl Iterator<Item = Sample> + use<> {
        self.run.samples().into_iter().map(move |it| Sample { time: it.time + number, ..it })
    }
}

fn gap(g: &Graph, half: Half) -> Result<Claim> {
    let run = half.pipeline.enabled(g, None)?;
    run.bind(half.pipeline.control.entry.valid, 0, &[Bit::ZERO])?;
    let same = g.equal(&half.read_remembered(&run, 0)?, &half.read_remembered(&run, 1)?);
    Ok(Claim::new(&run, Bit::ONE, [same]))
}

/// The decoder gives back the messages of each transfer whose window it has seen, whatever it held
/// before. After a reset of both, that is so from the first transfer on.
fn round_trip(g: &Graph, encoder: Half, decoder: Half, is_reset: bool) -> Result<Claim> {
    let (core, (is_state, any_state)) = (encoder.core, encoder.any_state(g));
    let (ahead, behind) =
        (core.transfers_ahead(), core.codec.look_behind().div_ceil(core.options.lanes));
    let (premise, mut state, mut window) = match is_reset {
        true => (Bit::ONE, encoder.after_reset(g)?, Some(decoder.after_reset(g)?)),
        false => (g.any(is_state), any_state, None),
    };
    let (mut sent, mut holds, mut samples) = (Vec::new(), Vec::new(), Vec::new());
    for number in 0..=behind + ahead {
        sent.push(encoder.any_words(g, core.code().message_bits()));
        let out = encoder.pass(g, Some(&state), &sent[number])?;
        let back = decoder.pass(g, window.as_deref(), &out.results)?;
        if number >= ahead + if is_reset { 0 } else { behind } {
            let (blank, flags) = decoder.flags(&back.run)?;
            let is_right = g.equal(&back.results.concat(), &sent[number - ahead].concat());
            holds.push(g.or(blank, g.and(is_right, g.is(&flags, 0))));
        }
        samples.extend(out.samples(number).chain(back.samples(number)));
        (state, window) = (out.remembered, Some(back.remembered));
    }
    Ok(Claim { premise, conclusion: g.all(holds), covers: vec![("its premise", premise)], samples })
}
