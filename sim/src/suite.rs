//! What `verify` needs to know of a kind of core.

use anyhow::Result;
use locogen_hdl::{Hardware, Module};
use locogen_testbench::Script;
use serde::Serialize;

use crate::{Failure, Settings, Simulation};

/// A core with its testbench and its checks.
pub trait Suite: Hardware {
    /// One run of the simulator. It must give the same stimulus each time, for the waveform.
    type Job: Sync;

    /// The testbench, which reads its vectors from the current folder. Its top is `NAME_tb_bench`,
    /// whose only port is `clk`. It prints `PASS` or `FAIL` and ends the run, and with `+waves=N` it
    /// records `waves.vcd` from clock N on.
    fn bench(&self) -> Vec<Module>;

    /// These run side by side, and the first of them that fails is reported.
    fn jobs(&self, settings: &Settings) -> Vec<Self::Job>;

    /// About how many clocks go to sectors and to loading codes, besides those of frames.
    fn further_clocks(&self) -> usize;

    fn run(&self, job: &Self::Job, seed: u64, simulation: &mut Simulation) -> Result<Verdict>;
}

/// The checks that a job passed, or its first failure.
pub type Verdict = Result<Vec<Check>, Box<Failure>>;

#[derive(Debug, Clone, Serialize)]
pub struct Check {
    pub unit: &'static str,
    pub name: &'static str,
    pub transfers: u64,
}

impl Check {
    /// One for each segment.
    pub fn all_in(scripts: &[Script]) -> Vec<Self> {
        let checks = scripts.iter().flat_map(|script| {
            script.segments.iter().map(|segment| Self {
                unit: script.unit.role.name(),
                name: segment.check,
                transfers: segment.inputs.len() as u64,
            })
        });
        checks.collect()
    }
}
