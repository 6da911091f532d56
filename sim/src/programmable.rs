//! The suite of a core whose codes are loaded.

use anyhow::Result;
use locogen_hdl::{Module, programmable::Core, programmable_clocks};
use locogen_testbench::programmable::{Part, Plan, bench_modules};

use crate::{Check, Settings, Simulation, Suite, Verdict};

const FRAMES_IN_A_BATCH: u64 = 5_000;

impl Suite for Core {
    type Job = Part;

    fn bench(&self) -> Vec<Module> {
        bench_modules(self, "./")
    }

    fn jobs(&self, settings: &Settings) -> Vec<Part> {
        let frames = settings.random_frames();
        let batches = (0..frames.div_ceil(FRAMES_IN_A_BATCH)).map(|batch| Part::Random {
            batch,
            frames: FRAMES_IN_A_BATCH.min(frames - batch * FRAMES_IN_A_BATCH) as usize,
        });
        let is_light = settings.is_slow();
        let directed = [Part::BuiltIn { is_light }, Part::Mistakes { is_light }];
        let beats = if is_light { 3_000 } else { 300_000 };
        let sectors = self.request.options.sector.map(|_| Part::Sectors { beats });
        let monitor = self.request.monitor.then_some(Part::Monitor { is_light });
        directed.into_iter().chain(sectors).chain(monitor).chain(batches).collect()
    }

    fn further_clocks(&self) -> usize {
        programmable_clocks(&self.request)
    }

    fn run(&self, part: &Part, seed: u64, simulation: &mut Simulation) -> Result<Verdict> {
        let plan = Plan::new(self, *part, seed);
        let logs = simulation.play(&plan.scripts, plan.access_files())?;
        Ok(logs.map(|_| Check::all_in(&plan.scripts)))
    }
}
