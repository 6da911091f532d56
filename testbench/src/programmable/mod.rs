//! The checks of a programmable core: streams of frames, and the accesses of firmware beside them.

mod checks;
mod codes;
mod firmware;
mod images;
mod mistakes;
mod monitor;
mod monitor_model;
mod sectors;
mod traffic;

use locogen_hdl::{
    Module, Role, Unit,
    programmable::{Core, Request},
};
use locogen_model::Spec;

use self::{checks::Builder, codes::Loadable, firmware::Access};
use crate::{
    Random, Script,
    bench::{Driven, driver_and_bench, patience},
};

/// What each top-level module's driver and host are to do.
pub struct Plan {
    pub scripts: Vec<Script>,
    /// For each script.
    accesses: Vec<Vec<Access>>,
}

/// A part of the checks, which is one run of a simulator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// Each built-in code that fits, loaded under traffic. Only a light run has them short.
    BuiltIn { is_light: bool },
    /// Bad images, bad accesses and resets. A light run samples the bits that can be wrong.
    Mistakes { is_light: bool },
    /// Seeded random constraints, loaded under traffic, with about this many frames in all.
    Random { batch: u64, frames: usize },
    /// Damaged sectors of a code in each slot, in about this many beats.
    Sectors { beats: usize },
    /// The counts, `irq` and the bound on a command. A light run has fewer sectors.
    Monitor { is_light: bool },
    /// A sample of the others, small enough for a core's folder.
    Shipped,
}

impl Plan {
    pub fn new(core: &Core, part: Part, seed: u64) -> Self {
        let stream = match part {
            Part::Random { batch, .. } => batch + 1,
            _ => 0,
        };
        let mut builder = Builder::new(core, Random::new(seed, stream));
        match part {
            Part::BuiltIn { is_light } => builder.built_in_codes(is_light),
            Part::Mistakes { is_light } => builder.mistakes(is_light),
            Part::Random { frames, .. } => builder.random_codes(frames),
            Part::Sectors { beats } => builder.sectors(beats),
            Part::Monitor { is_light } => builder.monitor(is_light),
            Part::Shipped => builder.sample(),
        }
        builder.finish()
    }

    /// The name and text of each host's file.
    pub fn access_files(&self) -> impl Iterator<Item = (String, String)> {
        self.scripts.iter().zip(&self.accesses).map(|(script, accesses)| {
            let lines = accesses.iter().map(|access| format!("{access}\n"));
            (format!("{}_accesses.hex", script.unit.role), lines.collect())
        })
    }
}

/// The driver, the host, and the bench that takes a clock. They read their vectors from `folder`.
pub fn bench_modules(core: &Core, folder: &str) -> Vec<Module> {
    let (options, timing) = (&core.request.options, core.timing);
    let driven = |unit: Unit| Driven {
        latency: match unit.role {
            Role::Encoder => Some(timing.latency.encoder),
            Role::Decoder => Some(timing.latency.decoder),
            _ => None,
        },
        patience: (core.request.sectors().filter(|_| unit.role.has_converters()))
            .map_or(patience(timing), |plan| plan.longest_latency()),
        unit,
    };
    let units: Vec<_> = core.request.units().into_iter().map(driven).collect();
    let shared = driver_and_bench(options, timing.period, &units, folder);
    shared.into_iter().chain([firmware::host_module(&core.request, folder)]).collect()
}

/// A code that fits the core: a built-in one if any does.
pub fn example_code(request: &Request) -> Option<Spec> {
    let length = request.limits.length;
    let built_in = Loadable::built_in(request, length).into_iter().next();
    let code = built_in.or_else(|| Loadable::random(request, length, &mut Random::new(1, 0)))?;
    Some(code.codec.spec().clone())
}
