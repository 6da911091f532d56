//! Builds a core's testbench with a simulator, and runs it on scripts.

use std::path::PathBuf;

use anyhow::{Context, Result};
use locogen_hdl::{Core, Module};
use locogen_host::{Finished, Invocation, Scratch, Sources, Tool, cores};
use locogen_testbench::{Script, VERILATOR_MAIN, bench_modules, top_module};
use serde::Serialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Simulator {
    #[default]
    Verilator,
    /// Four-state, and far slower.
    Icarus,
}

impl Simulator {
    pub(crate) fn tools(self) -> &'static [Tool] {
        match self {
            Self::Verilator => &[Tool::VERILATOR, Tool::MAKE, Tool::CXX],
            Self::Icarus => &[Tool::IVERILOG, Tool::VVP],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    ShortRun,
    LongRun,
    Waveform,
}

pub(crate) struct Build {
    simulator: Simulator,
    folder: Scratch,
}

pub(crate) struct Run {
    pub finished: Finished,
    /// Holds each unit's log of its output, and any waveform.
    pub folder: Scratch,
}

/// Writes modules into `folder`, and returns their paths.
pub fn write_modules(folder: &Scratch, modules: &[Module]) -> Result<Vec<String>> {
    Ok(sources(folder, modules)?.paths().into())
}

fn sources<'a, 'm>(
    folder: &'a Scratch,
    modules: impl IntoIterator<Item = &'m Module>,
) -> Result<Sources<'a>> {
    Sources::write(folder, modules.into_iter().map(|module| (module.path(), &module.text)))
}

/// Replaces a core's modules by the gates that Yosys makes of them.
pub(crate) fn netlist(core: &Core) -> Result<Vec<Module>> {
    let folder = Scratch::new()?;
    let sources = sources(&folder, &core.modules)?;
    locogen_host::in_parallel(&core.units(), |unit| {
        let top = &unit.module;
        let commands = format!(
            "synth -flatten -top {top}\nsplitnets\nopt_clean -purge\nwrite_verilog -noattr {top}.v"
        );
        sources.run_yosys(unit.role, &commands)?;
        Ok(Module { name: top.clone(), text: folder.read(&format!("{top}.v"))? })
    })
}

impl Build {
    pub fn new(
        core: &Core,
        modules: &[Module],
        simulator: Simulator,
        purpose: Purpose,
    ) -> Result<Self> {
        let folder = Scratch::new()?;
        let (bench, top) = (bench_modules(core, "./"), top_module(core));
        let clock = (simulator == Simulator::Icarus).then_some(&top);
        let list = sources(&folder, modules.iter().chain(&bench).chain(clock))?.file_list()?;
        let built = match simulator {
            Simulator::Verilator => build_with_verilator(&folder, list, &bench[1].name, purpose),
            Simulator::Icarus => (Tool::IVERILOG.command(folder.path())?)
                .args(["-g2005", "-o", "bench.vvp", "-c", list, "-s", &top.name])
                .run(),
        };
        built.context("the core's Verilog does not build")?;
        Ok(Self { simulator, folder })
    }

    pub fn run(&self, scripts: &[Script], seed: u64, waves_from: Option<usize>) -> Result<Run> {
        let folder = Scratch::new()?;
        for (name, text) in scripts.iter().flat_map(Script::files) {
            folder.write(name, text)?;
        }
        // Both simulators want a positive 32-bit number.
        let noise = seed % (i32::MAX as u64) + 1;
        let invocation = match self.simulator {
            Simulator::Verilator => Invocation::new(&self.program(), folder.path())
                .args(["+verilator+rand+reset+2".into(), format!("+verilator+seed+{noise}")]),
            Simulator::Icarus => Tool::VVP.command(folder.path())?.arg("-n").arg(self.program()),
        };
        let waves = waves_from.map(|clock| format!("+waves={clock}"));
        let finished =
            invocation.args(["+log".into(), format!("+noise={noise}")]).args(waves).attempt()?;
        Ok(Run { finished, folder })
    }

    fn program(&self) -> PathBuf {
        self.folder.join(match self.simulator {
            Simulator::Verilator => "obj/Vbench",
            Simulator::Icarus => "bench.vvp",
        })
    }
}

fn build_with_verilator(
    folder: &Scratch,
    list: &str,
    top: &str,
    purpose: Purpose,
) -> Result<String> {
    folder.write("main.cpp", VERILATOR_MAIN)?;
    (Tool::VERILATOR.command(folder.path())?)
        .args(["--cc", "--exe", "--Mdir", "obj", "--prefix", "Vbench", "--top-module", top])
        .args(["--default-language", "1364-2005", "-Wno-fatal", "-Wno-lint", "-Wno-style"])
        // Registers start with random values, so that a missing reset shows.
        .args(["--x-assign", "unique", "--x-initial", "unique", "--output-split-cfuncs", "1000"])
        .args((purpose == Purpose::Waveform).then_some("--trace"))
        .args(["-f", list, "main.cpp"])
        .run()?;
    // With ccache, Verilator's own library is compiled once and not for every core.
    let cache = Tool::CCACHE.locate().is_ok().then_some("OBJCACHE=ccache");
    let optimization = match purpose {
        Purpose::LongRun => ["OPT_FAST=-O2", "VM_PARALLEL_BUILDS=1"],
        // Compiling takes longer than running, and is quickest in one piece.
        _ => ["OPT_FAST=-O0", "VM_PARALLEL_BUILDS=0"],
    };
    (Tool::MAKE.command(folder.path())?)
        .args(["-C", "obj", "-f", "Vbench.mk", "OPT_GLOBAL=-O2", &format!("-j{}", cores())])
        .args(optimization)
        .args(cache)
        .run()
}
