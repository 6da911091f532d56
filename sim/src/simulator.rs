//! Builds a core's testbench with a simulator, and runs it on scripts.

use std::{fs, path::PathBuf, time::Duration};

use anyhow::{Context, Result, bail};
use locogen_hdl::{Core, Module};
use locogen_host::{Finished, Invocation, Scratch, Sources, Tool, cores, note};
use locogen_testbench::{
    PULSE_FILE, Script, VERILATOR_MAIN, bench_modules, pulse_module, top_module,
};
use serde::Serialize;

use crate::Settings;

const DOES_NOT_BUILD: &str = "the core's Verilog does not build";
/// A simulator gets a second more to load each this many bytes of its program.
const BYTES_LOADED_A_SECOND: u64 = 500_000;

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
        sources.run_yosys(unit.role.name(), &commands)?;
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
        let bench = bench_modules(core, "./");
        let modules = modules.iter().chain(&bench);
        match simulator {
            Simulator::Verilator => {
                let list = sources(&folder, modules)?.file_list()?;
                translate(&folder, list, &bench[1].name, purpose).context(DOES_NOT_BUILD)?;
                compile(&folder, purpose).context("cannot compile the C++ that Verilator wrote")?;
            }
            Simulator::Icarus => {
                let roots = [top_module(core), pulse_module(core)];
                let list = sources(&folder, modules.chain(&roots))?.file_list()?;
                (Tool::IVERILOG.command(folder.path())?)
                    .args(["-g2005", "-o", "bench.vvp", "-c", list])
                    .args(roots.iter().flat_map(|root| ["-s", &root.name]))
                    .run()
                    .context(DOES_NOT_BUILD)?;
            }
        }
        Ok(Self { simulator, folder })
    }

    pub fn run(
        &self,
        scripts: &[Script],
        settings: &Settings,
        waves_from: Option<usize>,
    ) -> Result<Run> {
        let folder = Scratch::new()?;
        for (name, text) in scripts.iter().flat_map(Script::files) {
            folder.write(name, text)?;
        }
        // Both simulators want a positive 32-bit number.
        let noise = settings.seed % (i32::MAX as u64) + 1;
        let invocation = match self.simulator {
            Simulator::Verilator => Invocation::new(&self.program(), folder.path())
                .args(["+verilator+rand+reset+2".into(), format!("+verilator+seed+{noise}")]),
            Simulator::Icarus => Tool::VVP.command(folder.path())?.arg("-n").arg(self.program()),
        };
        let waves = waves_from.map(|clock| format!("+waves={clock}"));
        let loading = fs::metadata(self.program())?.len() / BYTES_LOADED_A_SECOND;
        let finished = (invocation.args(["+log".into(), format!("+noise={noise}")]).args(waves))
            .pulse(folder.join(PULSE_FILE), settings.clock_timeout, Duration::from_secs(loading))
            .attempt()?;
        if finished.stalled {
            bail!(
                "the simulation made no clock for {} s and was ended; look for a loop \
                 without delay in the core's Verilog, such as a `for` that never ends or logic \
                 that feeds itself, or on a very slow machine raise --clock-timeout",
                settings.clock_timeout.as_secs()
            );
        }
        Ok(Run { finished, folder })
    }

    fn program(&self) -> PathBuf {
        self.folder.join(match self.simulator {
            Simulator::Verilator => "obj/Vbench",
            Simulator::Icarus => "bench.vvp",
        })
    }
}

fn translate(folder: &Scratch, list: &str, top: &str, purpose: Purpose) -> Result<()> {
    folder.write("main.cpp", VERILATOR_MAIN)?;
    (Tool::VERILATOR.command(folder.path())?)
        .args(["--cc", "--exe", "--Mdir", "obj", "--prefix", "Vbench", "--top-module", top])
        .args(["--default-language", "1364-2005", "-Wno-fatal", "-Wno-lint", "-Wno-style"])
        // Registers start with random values, so that a missing reset shows.
        .args(["--x-assign", "unique", "--x-initial", "unique", "--output-split-cfuncs", "1000"])
        .args((purpose == Purpose::Waveform).then_some("--trace"))
        .args(["-f", list, "main.cpp"])
        .run()
        .map(drop)
}

fn compile(folder: &Scratch, purpose: Purpose) -> Result<()> {
    let optimization = match purpose {
        Purpose::LongRun => ["OPT_FAST=-O2", "VM_PARALLEL_BUILDS=1"],
        // Compiling takes longer than running, and is quickest in one piece.
        _ => ["OPT_FAST=-O0", "VM_PARALLEL_BUILDS=0"],
    };
    let make = || {
        let jobs = format!("-j{}", cores());
        let common = ["-C", "obj", "-f", "Vbench.mk", "OPT_GLOBAL=-O2", &jobs];
        anyhow::Ok(Tool::MAKE.command(folder.path())?.args(common).args(optimization))
    };
    // With ccache, Verilator's own library is compiled once and not for every core.
    let cached = Tool::CCACHE.locate().is_ok().then(|| make()?.arg("OBJCACHE=ccache").attempt());
    let cached = cached.transpose()?;
    if cached.as_ref().is_some_and(|run| run.succeeded) {
        return Ok(());
    }
    // The variable reaches a ccache that stands in for the compiler.
    make()?.args(["-B", "OBJCACHE="]).env("CCACHE_DISABLE", "1").run()?;
    if let Some(failed) = cached {
        let complaint = failed.output.lines().find(|line| line.starts_with("ccache:"));
        note(format_args!(
            "warning: ccache failed, so this build went without it ({})",
            complaint.unwrap_or("check its settings")
        ));
    }
    Ok(())
}
