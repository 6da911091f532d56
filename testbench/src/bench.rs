//! The testbench's Verilog.

use askama::Template;
use locogen_hdl::{Core, Module, Reset, Unit};

use crate::script::PIECE_BITS;

/// Clocks the module `NAME_tb_bench` when it is built with the prefix `Vbench`.
pub const VERILATOR_MAIN: &str = include_str!("../templates/main.cpp");
/// Grows while a simulation makes clocks. [`VERILATOR_MAIN`] and [`pulse_module`] write it.
pub const PULSE_FILE: &str = "pulse";

#[derive(Template)]
#[template(path = "driver.v", escape = "none")]
struct Driver<'a> {
    name: &'a str,
    folder: &'a str,
    piece_bits: usize,
}

#[derive(Template)]
#[template(path = "bench.v", escape = "none")]
struct Bench<'a> {
    name: &'a str,
    core: &'a Core,
    units: Vec<Unit>,
}

#[derive(Template)]
#[template(path = "top.v", escape = "none")]
struct Top<'a> {
    name: &'a str,
}

#[derive(Template)]
#[template(path = "pulse.v", escape = "none")]
struct Pulse<'a> {
    name: &'a str,
}

/// The driver, and the bench that takes a clock. They read their vectors from `folder`.
pub fn bench_modules(core: &Core, folder: &str) -> [Module; 2] {
    let name = &core.options.name;
    [
        module(core, "tb_driver", &Driver { name, folder, piece_bits: PIECE_BITS }),
        module(core, "tb_bench", &Bench { name, core, units: core.units() }),
    ]
}

/// The top of the testbench, which makes the clock.
pub fn top_module(core: &Core) -> Module {
    module(core, "tb", &Top { name: &core.options.name })
}

/// A second root beside [`top_module`].
pub fn pulse_module(core: &Core) -> Module {
    module(core, "tb_pulse", &Pulse { name: &core.options.name })
}

fn module(core: &Core, suffix: &str, body: &impl std::fmt::Display) -> Module {
    let timescale = core.options.timescale_directive();
    Module {
        name: format!("{}_{suffix}", core.options.name),
        text: format!("{timescale}`default_nettype none\n\n{body}\n\n`default_nettype wire\n"),
    }
}

impl Bench<'_> {
    fn reset_level(&self, unit: &Unit) -> String {
        self.core.options.reset.level(&format!("{}_in_reset", unit.role))
    }

    fn connections(&self, unit: &Unit) -> String {
        unit.connections(&format!("{}_", unit.role))
    }

    fn is_asynchronous(&self) -> u8 {
        matches!(self.core.options.reset, Reset::Arst | Reset::ArstN).into()
    }

    /// The low bits of an output word that may have any value without a transfer. Verilog that
    /// names no release is the first one's, which promised nothing of any bit then.
    fn free_bits(&self, unit: &Unit) -> usize {
        let names_release = |module: &Module| module.text.contains("// Release: locogen ");
        match self.core.modules.iter().any(names_release) {
            true => unit.output.data,
            false => unit.output.bits(),
        }
    }

    fn patience(&self) -> usize {
        let timing = self.core.timing;
        timing.latency.encoder.max(timing.latency.decoder) + 2 * timing.period + 16
    }
}
