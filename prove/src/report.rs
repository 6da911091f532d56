//! What the proofs came to.

use serde::Serialize;

use crate::{
    Property,
    lemma::{Lemma, Status, Verdict},
};

#[derive(Debug, Serialize)]
pub struct Report {
    /// Whether every listed property is proved.
    pub passed: bool,
    pub yosys_version: String,
    pub properties: Vec<Finding>,
    pub not_covered: Vec<String>,
}

/// The result for one property of one unit.
#[derive(Debug, Serialize)]
pub struct Finding {
    pub unit: &'static str,
    pub name: Property,
    pub status: Status,
    /// The clocks from power-up for which a bounded property holds.
    pub depth: Option<usize>,
    pub lemmas: usize,
    /// How many situations were shown to be possible.
    pub covers: usize,
    /// The lemma that stands in the way of a proof, and why.
    pub reason: Option<String>,
    /// A counterexample in VCD format.
    #[serde(skip)]
    pub waveform: Option<String>,
    /// The file that the counterexample was saved in.
    pub trace: Option<String>,
}

/// Gives each property the verdict of its worst lemma, and of the first among equals.
pub(crate) fn summarize(lemmas: &[Lemma], verdicts: Vec<Verdict>) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for (lemma, verdict) in lemmas.iter().zip(verdicts) {
        let Verdict { status, depth, covers, reason, waveform } = verdict;
        let (unit, name) = (lemma.unit, lemma.property);
        let new =
            Finding { unit, name, status, depth, lemmas: 1, covers, reason, waveform, trace: None };
        match findings.iter_mut().find(|known| (known.unit, known.name) == (unit, name)) {
            None => findings.push(new),
            Some(known) => {
                let (lemmas, covers) = (known.lemmas + 1, known.covers + covers);
                if status > known.status || status == known.status && depth < known.depth {
                    *known = new;
                }
                (known.lemmas, known.covers) = (lemmas, covers);
            }
        }
    }
    let place = |unit| lemmas.iter().position(|lemma| lemma.unit == unit);
    findings.sort_by_key(|finding| (place(finding.unit), finding.name));
    findings
}
