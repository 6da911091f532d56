//! The lemmas for a core of LOCO codes.

mod automata;
mod decoder;
mod encoder;
mod frame;
mod joint;
mod lane;
mod round_trip;
mod rule;
mod tails;

use anyhow::Result;
use locogen_hdl::{Core, Timing, outline::Outline};
use locogen_model::Code;

use self::lane::Lane;
use crate::{
    Report,
    lemma::Lemma,
    names,
    session::{Provable, Session},
    shell::Units,
};

impl Provable for Core {
    fn planned_timing(&self) -> Result<Timing> {
        Ok(Timing::planned(&self.codec, &self.options)?)
    }

    fn prove_in(&self, session: Session) -> Result<Report> {
        let outline = &self.outline();
        let units = Units::new(self, &outline.controls, &roots(outline), &session)?;
        let (mut lemmas, mut not_covered, mut all_lanes) = (units.lemmas(), Vec::new(), Vec::new());
        for pipeline in units.pipelines() {
            let lane = |number| Lane { core: self, outline, pipeline, number };
            let lanes = Vec::from_iter((0..self.options.lanes).map(lane));
            if lanes[0].is_encoder() {
                lemmas.extend(tails::lemmas(lanes[0]));
            }
            for &lane in &lanes {
                lemmas.extend(chain(lane)?);
            }
            all_lanes.push(lanes);
        }
        if session.only.is_empty()
            && self.codec.widest(Code::index_bits) > round_trip::MOST_INDEX_BITS
        {
            not_covered.push(format!(
                "the round trip as one lemma, since the index has more than {} bits; it follows from \
                 the other properties",
                round_trip::MOST_INDEX_BITS
            ));
        } else if let [encoder, decoder] = &all_lanes[..] {
            lemmas.extend(
                encoder.iter().zip(decoder).map(|(&out, &back)| round_trip::lemma(out, back)),
            );
        }
        not_covered.extend(units.not_covered());
        session.conclude(lemmas, not_covered)
    }
}

/// The signals within an encoder's lane, and a decoder's, that lemmas speak of.
fn roots(Outline { encoder, decoder, .. }: &Outline) -> [Vec<String>; 2] {
    let probes = encoder.steps.iter().flat_map(|step| step.residual.probes().chain([&step.state]));
    let tails = encoder.bridged.into_iter().flat_map(|_| [names::TAIL, names::TAIL_BEFORE]);
    let pieces = decoder.sums.iter().flat_map(|sum| sum.value.iter().flatten());
    let read = decoder.states.iter().chain(pieces.map(|piece| &piece.probe));
    [
        probes.map(|probe| &probe.signal[..]).chain(tails).map(Into::into).collect(),
        read.map(|probe| probe.signal.clone()).collect(),
    ]
}

/// From a lane's input to its output.
fn chain(lane: Lane) -> Result<Vec<Lemma>> {
    if !lane.is_encoder() {
        return decoder::lemmas(lane);
    }
    let links = [encoder::lemmas(lane)?, frame::lemmas(lane), joint::lemmas(lane)];
    Ok(links.into_iter().flatten().collect())
}
