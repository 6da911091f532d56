//! Co-simulation: the core's Verilog against the software model.

use std::{sync::Mutex, time::Duration};

use anyhow::{Result, bail};
use locogen_hdl::{Core, Module};
use locogen_host::{Progress, Tool, in_parallel};
use locogen_testbench::{Depth, Script, directed, random_batch};
use serde::Serialize;

use crate::{
    Failure, Simulator,
    simulator::{Build, Purpose, netlist},
    stream_check::check_stream,
};

/// The frame bits in one run of the simulator, which bounds the memory that vectors take.
const BITS_IN_A_BATCH: usize = 8_000_000;
const BATCHES_IN_A_SHORT_RUN: usize = 10;
/// How far a waveform reaches back before the failing transfer went in.
const WAVEFORM_MARGIN: usize = 100;

#[derive(Debug, Clone)]
pub struct Settings {
    pub simulator: Simulator,
    /// Simulate the gates that Yosys makes of the Verilog.
    pub netlist: bool,
    pub seed: u64,
    /// Random frames, on top of the directed checks.
    pub frames: Option<u64>,
    /// Run a failure again to record its waveform.
    pub waveform: bool,
    /// A simulator that makes no clock for this long is ended.
    pub clock_timeout: Duration,
}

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

#[derive(Debug, Clone, Serialize)]
pub struct Check {
    pub unit: &'static str,
    pub name: &'static str,
    pub transfers: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            simulator: Simulator::Verilator,
            netlist: false,
            seed: 1,
            frames: None,
            waveform: true,
            clock_timeout: Duration::from_secs(30),
        }
    }
}

/// One run of the simulator.
#[derive(Clone, Copy)]
enum Job {
    Directed(Depth),
    Random { batch: u64, frames: usize },
}

impl Job {
    fn scripts(self, core: &Core, seed: u64) -> Vec<Script> {
        match self {
            Self::Directed(depth) => directed(core, seed, depth),
            Self::Random { batch, frames } => random_batch(core, seed, batch, frames),
        }
    }
}

fn jobs(core: &Core, settings: &Settings) -> Vec<Job> {
    let is_slow = settings.netlist || settings.simulator == Simulator::Icarus;
    let (depth, usual_frames) = if is_slow { (Depth::LIGHT, 500) } else { (Depth::FULL, 20_000) };
    let frames = settings.frames.unwrap_or(usual_frames);
    let batch_frames = (BITS_IN_A_BATCH / core.codec.frame_bits().max(64)) as u64;
    let batches = (0..frames.div_ceil(batch_frames)).map(|batch| Job::Random {
        batch,
        frames: batch_frames.min(frames - batch * batch_frames) as usize,
    });
    [Job::Directed(depth)].into_iter().chain(batches).collect()
}

/// A core that differs from the model gives a report with a failure; an error means that the
/// simulation could not be done. `progress` shows the steps on stderr.
pub fn verify(core: &Core, settings: &Settings, progress: bool) -> Result<Report> {
    let needed = settings.simulator.tools().iter().chain(settings.netlist.then_some(&Tool::YOSYS));
    let simulator_version = needed.map(Tool::version).collect::<Result<Vec<_>>>()?.swap_remove(0);
    let say = |step: &str| progress.then(|| locogen_host::note(step));

    let gates = settings.netlist.then(|| {
        say("synthesizing");
        netlist(core)
    });
    let gates = gates.transpose()?;
    let modules = gates.as_deref().unwrap_or(&core.modules);
    say(&format!("building with {simulator_version}"));
    let jobs = jobs(core, settings);
    let purpose =
        if jobs.len() > BATCHES_IN_A_SHORT_RUN { Purpose::LongRun } else { Purpose::ShortRun };
    let build = Build::new(core, modules, settings.simulator, purpose)?;

    say("simulating");
    let bar = progress.then(|| Progress::new("simulating", jobs.len() as u64));
    let first_failed = Mutex::new(usize::MAX);
    let numbered: Vec<(usize, Job)> = jobs.into_iter().enumerate().collect();
    let results = in_parallel(&numbered, |&(number, job)| {
        if number > *first_failed.lock().expect("no job panics") {
            return Ok((job, Vec::new(), None));
        }
        let scripts = job.scripts(core, settings.seed);
        let failure = simulate(core, &build, &scripts, settings)?;
        if failure.is_some() {
            let mut first = first_failed.lock().expect("no job panics");
            *first = number.min(*first);
        }
        bar.iter().for_each(|bar| bar.advance(1));
        Ok((job, checks_in(&scripts), failure))
    })?;
    drop(bar);

    let (simulator, netlist, seed) = (settings.simulator, settings.netlist, settings.seed);
    let mut report = Report {
        passed: true,
        simulator,
        simulator_version,
        netlist,
        seed,
        checks: Vec::new(),
        failure: None,
    };
    for (job, checks, failure) in results {
        if let Some(mut failure) = failure {
            if settings.waveform {
                say("recording a waveform of the failure");
                failure.waveform = record_waveform(core, modules, settings, job, &failure)?;
            }
            return Ok(Report { passed: false, failure: Some(failure), ..report });
        }
        for check in checks {
            match report
                .checks
                .iter_mut()
                .find(|known| (known.unit, known.name) == (check.unit, check.name))
            {
                Some(known) => known.transfers += check.transfers,
                None => report.checks.push(check),
            }
        }
    }
    Ok(report)
}

fn checks_in(scripts: &[Script]) -> Vec<Check> {
    let checks = scripts.iter().flat_map(|script| {
        (script.segments.iter()).map(|segment| Check {
            unit: script.unit.role.name(),
            name: segment.check,
            transfers: segment.inputs.len() as u64,
        })
    });
    checks.collect()
}

fn simulate(
    core: &Core,
    build: &Build,
    scripts: &[Script],
    settings: &Settings,
) -> Result<Option<Failure>> {
    let run = build.run(scripts, settings, None)?;
    if let Some(failure) = Failure::parse(&run.finished.output, scripts) {
        return Ok(Some(failure));
    }
    let output = run.finished.into_output()?;
    // A $finish or a PASS in the core's own Verilog must not count as a finished run.
    let logs = scripts.iter().map(|script| run.folder.read(&format!("{}.log", script.unit.role)));
    let logs: Vec<String> = logs.collect::<Result<_>>()?;
    let is_complete =
        |(script, log): (&Script, &String)| log.matches("segment").count() > script.segments.len();
    if !output.lines().any(|line| line == "PASS") || !scripts.iter().zip(&logs).all(is_complete) {
        bail!(
            "the simulation ended before its last check; look for a $finish in the core's Verilog, or a full disk"
        );
    }
    check_stream(core, &scripts[0], &logs[0])
}

fn record_waveform(
    core: &Core,
    modules: &[Module],
    settings: &Settings,
    job: Job,
    failure: &Failure,
) -> Result<Option<String>> {
    let Some(clock) = failure.clock else { return Ok(None) };
    let latency = core.timing.latency;
    let from = clock.saturating_sub(latency.encoder.max(latency.decoder) + WAVEFORM_MARGIN);
    let build = Build::new(core, modules, settings.simulator, Purpose::Waveform)?;
    let run = build.run(&job.scripts(core, settings.seed), settings, Some(from))?;
    run.folder.read("waves.vcd").map(Some)
}
