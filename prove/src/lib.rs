//! Proves that a core's Verilog is right for every message, as a chain of small lemmas.
//!
//! Yosys turns each unit into gates. A lemma copies the gates that it is about, adds the model's
//! side as logic, and asks ABC for a counterexample. `docs/proofs.md` has the argument that joins
//! the lemmas.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod aiger;
mod arrays;
mod decoder;
mod encoder;
mod graph;
mod lane;
mod lemma;
mod netlist;
mod pipeline;
mod property;
mod report;
mod round_trip;
mod rule;
mod run;
mod sector;
mod solver;
mod stream;
mod subject;
mod trace;

use std::time::Duration;

use anyhow::Result;
use locogen_hdl::{
    Core, Timing,
    outline::{Outline, names},
};
use locogen_host::{Progress, Tool, in_parallel};
use locogen_model::{Code, refuse};

use crate::{lane::Lane, lemma::Lemma, solver::Solver, subject::Subject};
pub use lemma::Status;
pub use property::Property;
pub use report::{Finding, Report};

/// Proves the properties in `only`, or all if it is empty. The solver has `time_limit` for each
/// question.
pub fn prove(core: &Core, only: &[Property], time_limit: Duration) -> Result<Report> {
    if Timing::planned(&core.codec, &core.options)? != core.timing {
        refuse!(
            "this version of locogen gives the core another timing than its manifest does; \
             prove it with the version that generated it, or generate it again"
        );
    }
    let yosys_version = Tool::YOSYS.version()?;
    Tool::ABC.locate()?;
    let outline = core.outline();
    let mut units = core.units();
    units.retain(|unit| only.is_empty() || only.iter().any(|wanted| wanted.needs(unit.role)));
    let subjects = in_parallel(&units, |unit| Subject::new(core, &outline, unit))?;
    let mut lemmas = lemmas(core, &outline, &subjects)?;
    let left_out = select(core, &mut lemmas, only)?;
    let converters = core.sector().map(|_| {
        "the data in the writer's and the reader's converters, that they lose none of it, and \
         more than two packet ends in one at once; `locogen verify` simulates these"
            .into()
    });

    let solver = Solver::new(time_limit);
    let progress = Progress::new("proving", lemmas.len() as u64);
    let judge = |lemma: &Lemma| lemma.judge(&solver).inspect(|_| progress.advance(1));
    let properties = report::summarize(&lemmas, in_parallel(&lemmas, judge)?);
    Ok(Report {
        passed: properties.iter().all(|finding| finding.status == Status::Proved),
        yosys_version,
        properties,
        not_covered: left_out.into_iter().chain(converters).collect(),
    })
}

fn lemmas<'a>(
    core: &'a Core,
    outline: &'a Outline,
    subjects: &'a [Subject],
) -> Result<Vec<Lemma<'a>>> {
    let (mut lemmas, mut all_lanes) = (Vec::new(), Vec::new());
    for subject in subjects {
        lemmas.extend(stream::handshake_lemmas(subject));
        if let Some(inner) = &subject.inner {
            lemmas.extend(sector::lemmas(subject, inner));
            continue;
        }
        let lane = |number| Lane { core, outline, subject, number };
        let lanes: Vec<Lane> = (0..core.options.lanes).map(lane).collect();
        lemmas.extend(stream::queue_lemmas(lanes[0]));
        lemmas.extend(pipeline::lemmas(lanes[0]));
        for &lane in &lanes {
            let chain = if lane.is_encoder() { encoder::lemmas } else { decoder::lemmas };
            lemmas.extend(chain(lane)?);
        }
        all_lanes.push(lanes);
    }
    if let [encoder, decoder] = &all_lanes[..] {
        lemmas
            .extend(encoder.iter().zip(decoder).map(|(&out, &back)| round_trip::lemma(out, back)));
    }
    Ok(lemmas)
}

/// Keeps the lemmas that are to be proved, and says what that leaves out.
fn select(core: &Core, lemmas: &mut Vec<Lemma>, only: &[Property]) -> Result<Option<String>> {
    if only.is_empty() {
        if core.codec.widest(Code::index_bits) <= round_trip::MOST_INDEX_BITS {
            return Ok(None);
        }
        lemmas.retain(|lemma| lemma.property != Property::RoundTrip);
        return Ok(Some(format!(
            "the round trip as one lemma, since the index has more than {} bits; it follows from \
             the other properties",
            round_trip::MOST_INDEX_BITS
        )));
    }
    let is_absent = |&&wanted: &&Property| lemmas.iter().all(|lemma| lemma.property != wanted);
    if let Some(absent) = only.iter().find(is_absent) {
        refuse!("this core has no property `{}`; leave it out of --only", absent.name());
    }
    lemmas.retain(|lemma| only.contains(&lemma.property));
    Ok(Some("the properties that --only leaves out, on which the listed ones may rest".into()))
}
