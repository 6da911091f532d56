//! The testbench's Verilog.

use std::fmt::Display;

use askama::Template;
use locogen_hdl::{
    Core, Hardware, Module, Options, Reset, Timing, Unit, register_bits, register_connections,
};
use locogen_model::AnyCode;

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
    has_host: bool,
    stalls: bool,
}

#[derive(Template)]
#[template(path = "bench.v", escape = "none")]
struct Bench<'a> {
    name: &'a str,
    reset: Reset,
    period: usize,
    units: &'a [Driven],
}

/// A top-level module, and what its driver holds it to.
pub(crate) struct Driven {
    pub unit: Unit,
    pub latency: Option<usize>,
    /// The clocks that any word may take.
    pub patience: usize,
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
pub fn bench_modules(core: &Core<impl AnyCode>, folder: &str) -> [Module; 2] {
    let driven = |unit: Unit| Driven {
        latency: core.timing.latency.of(&unit),
        patience: match &core.sectors {
            Some(plan) if unit.role.has_converters() => plan.longest_latency(),
            _ => patience(core.timing) + closing_clocks(core),
        },
        unit,
    };
    let units: Vec<_> = core.units().into_iter().map(driven).collect();
    driver_and_bench(&core.options, core.timing.period, &units, folder)
}

pub(crate) fn driver_and_bench(
    options: &Options,
    period: usize,
    units: &[Driven],
    folder: &str,
) -> [Module; 2] {
    let (name, has_host) = (&options.name, units.iter().any(|driven| driven.unit.has_registers));
    let driver = Driver {
        name,
        folder,
        piece_bits: PIECE_BITS,
        has_host,
        stalls: options.handshake.is_full(),
    };
    let bench = Bench { name, reset: options.reset, period, units };
    [testbench_module(options, "tb_driver", &driver), testbench_module(options, "tb_bench", &bench)]
}

/// For the transfers that close a packet, each of which may take a clock for each of its columns.
fn closing_clocks(core: &Core<impl AnyCode>) -> usize {
    let columns = core.options.lanes * core.code().widest(|widths| widths.frame_symbols);
    core.transfers_ahead() * columns.div_ceil(core.options.columns_per_beat.unwrap_or(columns))
}

pub(crate) fn patience(timing: Timing) -> usize {
    timing.latency.encoder.max(timing.latency.decoder) + 2 * timing.period + 16
}

/// The top of the testbench, which makes the clock for `NAME_tb_bench`.
pub fn top_module(options: &Options) -> Module {
    testbench_module(options, "tb", &Top { name: &options.name })
}

/// A second root beside [`top_module`].
pub fn pulse_module(options: &Options) -> Module {
    testbench_module(options, "tb_pulse", &Pulse { name: &options.name })
}

/// The file of the module `NAME_suffix`, with the core's directives around `body`.
pub fn testbench_module(options: &Options, suffix: &str, body: &impl Display) -> Module {
    let timescale = options.timescale_directive();
    Module {
        name: format!("{}_{suffix}", options.name),
        text: format!("{timescale}`default_nettype none\n\n{body}\n\n`default_nettype wire\n"),
    }
}

impl Bench<'_> {
    fn reset_level(&self, unit: &Unit) -> String {
        self.reset.level(&format!("{}_in_reset", unit.role))
    }

    fn connections(&self, unit: &Unit) -> String {
        unit.connections(&format!("{}_", unit.role))
    }

    fn has_monitor(&self) -> bool {
        self.units.iter().any(|driven| driven.unit.has_monitor)
    }

    /// Whether the datasheet says when it is first ready.
    fn wakes_on_time(&self, Driven { unit, .. }: &Driven) -> bool {
        !(unit.role.has_converters() || unit.has_registers || unit.input.never_stalls)
    }

    fn is_asynchronous(&self) -> u8 {
        self.reset.is_asynchronous().into()
    }
}
