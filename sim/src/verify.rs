//! Co-simulation: the core's Verilog against the software model.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use locogen_hdl::Module;
use locogen_host::{Progress, Tool, in_parallel};
use serde::Serialize;

use crate::{
    Check, Failure, Settings, Simulation, Simulator, Suite,
    simulator::{Build, Toolchain, netlist},
    verilator::Purpose,
};

/// Past either of these, optimizing the C++ takes less time than it saves.
const JOBS_IN_A_SHORT_RUN: usize = 10;
const CLOCKS_IN_A_SHORT_RUN: u64 = 2_000_000;
/// About as many as the directed checks send.
const DIRECTED_FRAMES: u64 = 20_000;
/// How far a waveform reaches back before the failing transfer went in.
const WAVEFORM_MARGIN: usize = 100;

#[derive(Debug, Clone, Serialize)]
pub struct Report {
    pub passed: bool,
    pub simulator: Simulator,
    pub simulator_version: String,
    pub netlist: bool,
    pub seed: u64,
    /// The checks that passed.
    pub checks: Vec<Check>,
    pub failure: Option<Failure>,
}

/// A core that differs from the model gives a report with a failure; an error means that the
/// simulation could not be done. `progress` shows the steps on stderr.
pub fn verify<S: Suite>(suite: &S, settings: &Settings, progress: bool) -> Result<Report> {
    let tools = Toolchain::find(settings.simulator)?;
    let say = |step: &str| progress.then(|| locogen_host::note(step));

    let gates = settings.netlist.then(|| {
        Tool::YOSYS.version()?;
        say("synthesizing");
        netlist(suite.modules(), &suite.units())
    });
    let design = gates.transpose()?.unwrap_or_else(|| suite.modules().into());
    let modules: Vec<Module> = design.into_iter().chain(suite.bench()).collect();
    let build = |purpose| Build::new(&tools, suite.options(), &modules, purpose);

    say(&format!("building with {tools}"));
    let jobs: Vec<(usize, S::Job)> = suite.jobs(settings).into_iter().enumerate().collect();
    let clocks = (DIRECTED_FRAMES + settings.random_frames()) * suite.timing().period as u64
        + suite.further_clocks() as u64;
    let is_long = jobs.len() > JOBS_IN_A_SHORT_RUN || clocks > CLOCKS_IN_A_SHORT_RUN;
    let program = build(if is_long { Purpose::LongRun } else { Purpose::ShortRun })?;

    say("simulating");
    let bar = progress.then(|| Progress::new("simulating", jobs.len() as u64));
    let first_failed = AtomicUsize::new(usize::MAX);
    let verdicts = in_parallel(&jobs, |(number, job)| {
        if *number > first_failed.load(Ordering::Relaxed) {
            return Ok(Ok(Vec::new()));
        }
        let mut simulation = Simulation::new(&program, settings, None);
        let verdict = suite.run(job, settings.seed, &mut simulation)?;
        if verdict.is_err() {
            first_failed.fetch_min(*number, Ordering::Relaxed);
        }
        bar.iter().for_each(|bar| bar.advance(1));
        Ok(verdict)
    })?;
    drop(bar);

    let mut report = Report {
        passed: true,
        simulator: settings.simulator,
        simulator_version: tools.simulator_version().into(),
        netlist: settings.netlist,
        seed: settings.seed,
        checks: Vec::new(),
        failure: None,
    };
    for ((_, job), verdict) in jobs.iter().zip(verdicts) {
        let mut failure = match verdict {
            Ok(checks) => {
                checks.into_iter().for_each(|check| report.add(check));
                continue;
            }
            Err(failure) => *failure,
        };
        if let Some(clock) = failure.clock.filter(|_| settings.waveform) {
            say("recording a waveform of the failure");
            let latency = suite.timing().latency;
            let from = clock.saturating_sub(latency.encoder.max(latency.decoder) + WAVEFORM_MARGIN);
            let program = build(Purpose::Waveform)?;
            let mut simulation = Simulation::new(&program, settings, Some(from));
            drop(suite.run(job, settings.seed, &mut simulation)?);
            failure.waveform = simulation.into_waveform();
        }
        return Ok(Report { passed: false, failure: Some(failure), ..report });
    }
    Ok(report)
}

impl Report {
    fn add(&mut self, check: Check) {
        let is_same = |known: &&mut Check| (known.unit, known.name) == (check.unit, check.name);
        match self.checks.iter_mut().find(is_same) {
            Some(known) => known.transfers += check.transfers,
            None => self.checks.push(check),
        }
    }
}
