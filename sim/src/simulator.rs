//! Builds a testbench with a simulator, and runs it.

use std::{fmt, fs, path::PathBuf, time::Duration};

use anyhow::{Context, Result, bail};
use locogen_hdl::verilog::attribute::UNGROUP;
use locogen_hdl::{Module, Options, Unit};
use locogen_host::{Finished, Invocation, Scratch, Sources, Tool};
use locogen_testbench::{PULSE_FILE, Script, pulse_module, top_module};

use crate::{
    Compiler, Failure, Settings, Simulator,
    verilator::{self, Purpose},
};

/// A simulator gets a second more to load each this many bytes of its program.
const BYTES_LOADED_A_SECOND: u64 = 500_000;

/// A simulator's tools, found and new enough.
pub(crate) enum Toolchain {
    Verilator { version: String, compiler: Compiler },
    Icarus { version: String },
}

pub(crate) struct Build {
    simulator: Simulator,
    folder: Scratch,
}

/// A testbench that is built and ready to run.
pub struct Simulation<'a> {
    build: &'a Build,
    settings: &'a Settings,
    waves_from: Option<usize>,
    waveform: Option<String>,
}

pub struct Run {
    pub finished: Finished,
    /// Holds whatever the testbench wrote.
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

/// The gates that Yosys makes of each unit.
pub(crate) fn netlist(modules: &[Module], units: &[Unit]) -> Result<Vec<Module>> {
    let folder = Scratch::new()?;
    let sources = sources(&folder, modules)?;
    locogen_host::in_parallel(units, |unit| {
        let top = &unit.module;
        let commands = format!(
            "hierarchy -top {top}\n{UNGROUP}\nsynth -flatten -top {top}\nsplitnets\nopt_clean -purge\nwrite_verilog -noattr {top}.v"
        );
        sources.run_yosys(unit.role.name(), &commands)?;
        Ok(Module { name: top.clone(), text: folder.read(&format!("{top}.v"))? })
    })
}

impl Toolchain {
    pub fn find(simulator: Simulator) -> Result<Self> {
        Ok(match simulator {
            Simulator::Verilator => {
                let version = Tool::VERILATOR.version()?;
                Tool::MAKE.version()?;
                Self::Verilator { version, compiler: Compiler::find()? }
            }
            Simulator::Icarus => {
                let version = Tool::IVERILOG.version()?;
                Tool::VVP.version()?;
                Self::Icarus { version }
            }
        })
    }

    pub fn simulator_version(&self) -> &str {
        let (Self::Verilator { version, .. } | Self::Icarus { version }) = self;
        version
    }
}

impl fmt::Display for Toolchain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Verilator { version, compiler } => write!(f, "{version} and {}", compiler.name()),
            Self::Icarus { version } => f.write_str(version),
        }
    }
}

impl Build {
    /// `modules` are the core's and its testbench's.
    pub fn new(
        tools: &Toolchain,
        options: &Options,
        modules: &[Module],
        purpose: Purpose,
    ) -> Result<Self> {
        let folder = Scratch::new()?;
        let simulator = match tools {
            Toolchain::Verilator { compiler, .. } => {
                let list = sources(&folder, modules)?.file_list()?;
                let top = format!("{}_tb_bench", options.name);
                verilator::translate(&folder, list, &top, purpose)?;
                verilator::compile(&folder, compiler, purpose)?;
                Simulator::Verilator
            }
            Toolchain::Icarus { .. } => {
                let roots = [top_module(options), pulse_module(options)];
                let list = sources(&folder, modules.iter().chain(&roots))?.file_list()?;
                (Tool::IVERILOG.command(folder.path())?)
                    .args(["-g2005", "-o", "bench.vvp", "-c", list])
                    .args(roots.iter().flat_map(|root| ["-s", &root.name]))
                    .run()
                    .context("the core does not build in Icarus")?;
                Simulator::Icarus
            }
        };
        Ok(Self { simulator, folder })
    }

    fn program(&self) -> PathBuf {
        self.folder.join(match self.simulator {
            Simulator::Verilator => verilator::PROGRAM,
            Simulator::Icarus => "bench.vvp",
        })
    }
}

impl<'a> Simulation<'a> {
    pub(crate) fn new(build: &'a Build, settings: &'a Settings, waves_from: Option<usize>) -> Self {
        Self { build, settings, waves_from, waveform: None }
    }

    /// That of the last run, if one was asked for.
    pub(crate) fn into_waveform(self) -> Option<String> {
        self.waveform
    }

    /// Runs the testbench in a folder with these files, each a name and a text. It is given `+log`,
    /// and `+noise=N` to seed its own random choices.
    pub fn run(&mut self, files: impl IntoIterator<Item = (String, String)>) -> Result<Run> {
        let (folder, program) = (Scratch::new()?, self.build.program());
        files.into_iter().try_for_each(|(name, text)| folder.write(name, text))?;
        // Both simulators want a positive 32-bit number.
        let noise = self.settings.seed % (i32::MAX as u64) + 1;
        let invocation = match self.build.simulator {
            Simulator::Verilator => Invocation::new(&program, folder.path())
                .args(["+verilator+rand+reset+2".into(), format!("+verilator+seed+{noise}")]),
            Simulator::Icarus => Tool::VVP.command(folder.path())?.arg("-n").arg(&program),
        };
        let waves = self.waves_from.map(|clock| format!("+waves={clock}"));
        let loading = Duration::from_secs(fs::metadata(program)?.len() / BYTES_LOADED_A_SECOND);
        let finished = (invocation.args(["+log".into(), format!("+noise={noise}")]).args(waves))
            .pulse(folder.join(PULSE_FILE), self.settings.clock_timeout, loading)
            .attempt()?;
        if finished.stalled {
            bail!(
                "the simulation made no clock for {} s and was ended; look for a loop \
                 without delay in the core's Verilog, such as a `for` that never ends or logic \
                 that feeds itself, or on a very slow machine raise --clock-timeout",
                self.settings.clock_timeout.as_secs()
            );
        }
        self.waveform = self.waves_from.and_then(|_| folder.read("waves.vcd").ok());
        Ok(Run { finished, folder })
    }

    /// Runs a testbench that has a driver for each script, and needs `other_files` besides. Returns
    /// each driver's log of its unit's output, or the first failure.
    pub fn play(
        &mut self,
        scripts: &[Script],
        other_files: impl IntoIterator<Item = (String, String)>,
    ) -> Result<Result<Vec<String>, Box<Failure>>> {
        let run = self.run(scripts.iter().flat_map(Script::files).chain(other_files))?;
        if let Some(failure) = Failure::parse(&run.finished.output, scripts) {
            return Ok(Err(Box::new(failure)));
        }
        let output = run.finished.into_output()?;
        // A $finish or a PASS in the core's own Verilog must not count as a finished run.
        let log = |script: &Script| run.folder.read(&format!("{}.log", script.unit.role));
        let logs: Vec<String> = scripts.iter().map(log).collect::<Result<_>>()?;
        let is_complete = |(script, log): (&Script, &String)| {
            log.matches("segment").count() > script.segments.len()
        };
        if !output.lines().any(|line| line == "PASS") || !scripts.iter().zip(&logs).all(is_complete)
        {
            bail!(
                "the simulation ended before its last check; look for a $finish in the core's \
                 Verilog, or a full disk"
            );
        }
        Ok(Ok(logs))
    }
}
