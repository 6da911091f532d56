//! One run of `prove`, for any kind of core: from the request to the report.

use std::time::Duration;

use anyhow::Result;
use locogen_hdl::{Hardware, Role, Timing};
use locogen_host::{Progress, Tool, in_parallel};
use locogen_model::refuse;

use crate::{Property, Report, Status, lemma::Lemma, logic::Solver, report};

/// A core with its lemmas.
pub trait Provable: Hardware {
    /// The timing that this version would give it. The lemmas look for each value by that.
    fn planned_timing(&self) -> Result<Timing>;

    /// States the lemmas, and lets `session` conclude them.
    fn prove_in(&self, session: Session) -> Result<Report>;
}

/// Proves the properties in `only`, or all if it is empty. The solver has `time_limit` for each
/// question.
pub fn prove(core: &impl Provable, only: &[Property], time_limit: Duration) -> Result<Report> {
    if core.planned_timing()? != core.timing() {
        refuse!(
            "this version of locogen gives the core another timing than its manifest does; \
             prove it with the version that generated it, or generate it again"
        );
    }
    core.prove_in(Session::new(only, time_limit)?)
}

pub struct Session<'a> {
    pub(crate) only: &'a [Property],
    solver: Solver,
    yosys_version: String,
}

impl<'a> Session<'a> {
    fn new(only: &'a [Property], time_limit: Duration) -> Result<Self> {
        let yosys_version = Tool::YOSYS.version()?;
        Tool::ABC.locate()?;
        Ok(Self { only, solver: Solver::new(time_limit), yosys_version })
    }

    /// Whether a wanted property looks at the unit with this role.
    pub(crate) fn needs(&self, role: Role) -> bool {
        self.only.is_empty() || self.only.iter().any(|wanted| wanted.needs(role))
    }

    /// Proves the lemmas of the wanted properties. A report lists units in the order of their lemmas.
    pub(crate) fn conclude(
        self,
        mut lemmas: Vec<Lemma>,
        mut not_covered: Vec<String>,
    ) -> Result<Report> {
        if !self.only.is_empty() {
            let has = |wanted: Property| lemmas.iter().any(|lemma| lemma.property == wanted);
            if let Some(absent) = self.only.iter().find(|&&wanted| !has(wanted)) {
                refuse!("this core has no property `{}`; leave it out of --only", absent.name());
            }
            lemmas.retain(|lemma| self.only.contains(&lemma.property));
            let others = "the properties that --only leaves out, on which the listed ones may rest";
            not_covered.insert(0, others.into());
        }
        let progress = Progress::new("proving", lemmas.len() as u64);
        let judge = |lemma: &Lemma| lemma.judge(&self.solver).inspect(|_| progress.advance(1));
        let properties = report::summarize(&lemmas, in_parallel(&lemmas, judge)?);
        Ok(Report {
            passed: properties.iter().all(|finding| finding.status == Status::Proved),
            yosys_version: self.yosys_version,
            properties,
            not_covered,
        })
    }
}
