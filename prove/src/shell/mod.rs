//! The lemmas that every fixed core has, whatever its code: those of all that lies around its lanes.

mod closing;
mod line;
mod pipeline;
mod queue;
mod timing;

use anyhow::Result;
pub use closing::Priming;
use locogen_hdl::{Core, Hardware, Options, Role, Unit, outline::Control};
use locogen_host::in_parallel;
use locogen_model::AnyCode;
pub use pipeline::Pipeline;

use crate::{
    converters,
    lemma::Lemma,
    names::{INPUT, OUTPUT},
    sectors,
    session::Session,
    stand_in::StandIn,
    stream,
    subject::Subject,
};

/// The netlists of the units that a session looks at.
pub struct Units<'a> {
    options: &'a Options,
    parts: Vec<Part>,
}

enum Part {
    /// An encoder or a decoder.
    Bare(Box<Pipeline>),
    /// A writer or a reader, with the one that lies within it.
    Wrapped(Box<Subject>, StandIn),
}

impl<'a> Units<'a> {
    /// `controls` and `roots` are the encoder's and the decoder's. [`Pipeline::new`] explains them.
    pub fn new(
        core: &'a Core<impl AnyCode>,
        controls: &[Control; 2],
        roots: &[Vec<String>; 2],
        session: &Session,
    ) -> Result<Self> {
        let (all, options) = (core.units(), &core.options);
        let part = |unit: &&Unit| {
            let side = usize::from(unit.role.core() == Role::Decoder);
            let control = &controls[side];
            if !unit.role.has_converters() {
                let subject = Subject::new(&core.modules, unit, options.reset)?;
                return Ok(Part::Bare(Pipeline::new(subject, control, &roots[side])?.into()));
            }
            let inner = StandIn {
                instance: all[side].role.to_string(),
                unit: all[side].clone(),
                capacity: control.depth.div_ceil(control.period) + control.queue_words.unwrap_or(0),
                intake: control.intake,
            };
            let subject = Subject::new(&inner.among(&core.modules), unit, options.reset)?;
            Ok(Part::Wrapped(subject.into(), inner))
        };
        let wanted = Vec::from_iter(all.iter().filter(|unit| session.needs(unit.role)));
        Ok(Self { options, parts: in_parallel(&wanted, part)? })
    }

    /// The encoder's before the decoder's.
    pub fn pipelines(&self) -> impl Iterator<Item = &Pipeline> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Bare(it) = part { Some(&**it) } else { None })
    }

    pub fn lemmas(&self) -> Vec<Lemma<'_>> {
        let mut lemmas = Vec::new();
        for part in &self.parts {
            match part {
                Part::Bare(pipeline) => {
                    if let Some(capacity) = pipeline.control.queue_words {
                        let simplify = |watch: &stream::Watch| pipeline.simplify(watch);
                        lemmas.extend(stream::lemmas(
                            &pipeline.subject,
                            &[INPUT],
                            &[OUTPUT],
                            simplify,
                        ));
                        lemmas.extend(queue::lemmas(pipeline, capacity));
                    } else {
                        lemmas.extend(line::lemmas(pipeline));
                    }
                    lemmas.extend(timing::lemmas(pipeline));
                    lemmas.extend(closing::lemma(pipeline));
                }
                Part::Wrapped(subject, inner) if self.options.sector.is_some() => {
                    lemmas.extend(sectors::lemmas(subject, inner));
                }
                Part::Wrapped(subject, inner) => {
                    lemmas.extend(converters::lemmas(subject, inner));
                    if subject.unit.role == Role::Reader && self.options.columns_per_beat.is_some()
                    {
                        lemmas.push(converters::cut_lemma(subject, inner));
                    }
                }
            }
        }
        lemmas
    }

    pub fn not_covered(&self) -> Option<String> {
        let Options { bus_bytes, columns_per_beat, sector, .. } = self.options;
        let of_packets = bus_bytes.or(*columns_per_beat).map(|_| converters::NOT_COVERED);
        sector.map(|_| sectors::NOT_COVERED).or(of_packets).map(Into::into)
    }
}
