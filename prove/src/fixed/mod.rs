//! The lemmas for a core whose codes are fixed when it is generated.

mod automata;
mod decoder;
mod encoder;
mod frame;
mod joint;
mod lane;
mod monitors;
mod pipeline;
mod queue;
mod round_trip;
mod rule;
mod timing;

use anyhow::Result;
use locogen_hdl::{Core, Hardware, Role, Timing, Unit, outline::Outline};
use locogen_host::in_parallel;
use locogen_model::Code;

use self::{lane::Lane, pipeline::Pipeline};
use crate::{
    Property, Report, converters,
    lemma::Lemma,
    names::{INPUT, OUTPUT},
    sectors,
    session::{Provable, Session},
    stand_in::StandIn,
    stream,
    subject::Subject,
};

enum Part {
    /// An encoder or a decoder.
    Bare(Pipeline),
    /// A writer or a reader, with the one that lies within it.
    Wrapped(Subject, StandIn),
}

impl Provable for Core {
    fn planned_timing(&self) -> Result<Timing> {
        Ok(Timing::planned(&self.codec, &self.options)?)
    }

    fn prove_in(&self, session: Session) -> Result<Report> {
        prove(self, session)
    }
}

fn prove(core: &Core, session: Session) -> Result<Report> {
    let (only, outline) = (session.only, core.outline());
    let mut units = core.units();
    units.retain(|unit| session.needs(unit.role));
    let parts = in_parallel(&units, |unit| Part::new(core, &outline, unit))?;
    let (mut lemmas, mut not_covered) = (lemmas(core, &outline, &parts)?, Vec::new());
    if only.is_empty() && core.codec.widest(Code::index_bits) > round_trip::MOST_INDEX_BITS {
        lemmas.retain(|lemma| lemma.property != Property::RoundTrip);
        not_covered.push(format!(
            "the round trip as one lemma, since the index has more than {} bits; it follows from \
             the other properties",
            round_trip::MOST_INDEX_BITS
        ));
    }
    not_covered.extend(core.converters().map(|_| converters::NOT_COVERED.into()));
    not_covered.extend(core.options.sector.map(|_| sectors::NOT_COVERED.into()));
    session.conclude(lemmas, not_covered)
}

impl Part {
    fn new(core: &Core, outline: &Outline, unit: &Unit) -> Result<Self> {
        let (codec, options) = (&core.codec, &core.options);
        if !unit.role.has_converters() {
            let subject = Subject::new(&core.modules, unit, options.reset)?;
            return Ok(Self::Bare(Pipeline::new(subject, outline, options.lanes)?));
        }
        let (inner, depth) = match unit.role.core() {
            Role::Encoder => (Unit::encoder(codec, options), outline.encoder.depth),
            _ => (Unit::decoder(codec, options), outline.decoder.depth),
        };
        let capacity = depth.div_ceil(outline.period) + outline.queue_words;
        let inner = StandIn { instance: inner.role.to_string(), unit: inner, capacity };
        Ok(Self::Wrapped(Subject::new(&inner.among(&core.modules), unit, options.reset)?, inner))
    }
}

/// From a lane's input to its output.
fn chain(lane: Lane) -> Result<Vec<Lemma>> {
    if !lane.is_encoder() {
        return decoder::lemmas(lane);
    }
    let links = [encoder::lemmas(lane)?, frame::lemmas(lane), joint::lemmas(lane)];
    Ok(links.into_iter().flatten().collect())
}

fn lemmas<'a>(core: &'a Core, outline: &'a Outline, parts: &'a [Part]) -> Result<Vec<Lemma<'a>>> {
    let (mut lemmas, mut all_lanes) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Bare(pipeline) => {
                let lane = |number| Lane { core, outline, pipeline, number };
                let lanes: Vec<Lane> = (0..core.options.lanes).map(lane).collect();
                let simplify = |watch: &stream::Watch| pipeline.simplify(watch);
                lemmas.extend(stream::lemmas(&pipeline.subject, &[INPUT], &[OUTPUT], simplify));
                lemmas.extend(queue::lemmas(lanes[0]));
                lemmas.extend(timing::lemmas(lanes[0]));
                for &lane in &lanes {
                    lemmas.extend(chain(lane)?);
                }
                all_lanes.push(lanes);
            }
            Part::Wrapped(subject, inner) if core.sectors.is_some() => {
                lemmas.extend(sectors::lemmas(subject, inner));
            }
            Part::Wrapped(subject, inner) => {
                lemmas.extend(converters::lemmas(subject, inner));
                if subject.unit.role == Role::Reader && core.options.columns_per_beat.is_some() {
                    lemmas.push(converters::cut_lemma(subject, inner));
                }
            }
        }
    }
    if let [encoder, decoder] = &all_lanes[..] {
        lemmas
            .extend(encoder.iter().zip(decoder).map(|(&out, &back)| round_trip::lemma(out, back)));
    }
    Ok(lemmas)
}
