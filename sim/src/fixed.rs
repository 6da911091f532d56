//! The suite of a core whose codes are fixed.

use anyhow::Result;
use locogen_hdl::{Core, Module, sector_clocks};
use locogen_testbench::{Depth, Exercised, bench_modules, directed, random_batch};

use crate::{Check, Settings, Simulation, Suite, Verdict, stream_check::check_stream};

/// The frame bits in one run of the simulator, which bounds the memory that vectors take.
const BITS_IN_A_BATCH: usize = 8_000_000;

pub enum Job {
    Directed(Depth),
    Random { batch: u64, frames: usize },
}

impl<C: Exercised> Suite for Core<C> {
    type Job = Job;

    fn bench(&self) -> Vec<Module> {
        bench_modules(self, "./").into()
    }

    fn jobs(&self, settings: &Settings) -> Vec<Job> {
        let depth = if settings.is_slow() { Depth::LIGHT } else { Depth::FULL };
        let frames = settings.random_frames();
        let batch_frames = (BITS_IN_A_BATCH / self.code().frame_bits().max(64)) as u64;
        let batches = (0..frames.div_ceil(batch_frames)).map(|batch| Job::Random {
            batch,
            frames: batch_frames.min(frames - batch * batch_frames) as usize,
        });
        [Job::Directed(depth)].into_iter().chain(batches).collect()
    }

    fn further_clocks(&self) -> usize {
        self.sectors.as_ref().map_or(0, sector_clocks)
    }

    fn run(&self, job: &Job, seed: u64, simulation: &mut Simulation) -> Result<Verdict> {
        let scripts = match *job {
            Job::Directed(depth) => directed(self, seed, depth),
            Job::Random { batch, frames } => random_batch(self, seed, batch, frames),
        };
        let failure = match simulation.play(&scripts, [])? {
            Ok(logs) => {
                check_stream(&self.codec, self.options.lanes, &scripts[0], &logs[0])?.map(Box::new)
            }
            Err(failure) => Some(failure),
        };
        Ok(failure.map_or_else(|| Ok(Check::all_in(&scripts)), Err))
    }
}
