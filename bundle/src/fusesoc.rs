//! `NAME.core`, which describes a core to FuseSoC, and the top module that its targets build.

use askama::Template;
use locogen_hdl::{Core, Reset, Unit};

use crate::Files;

#[derive(Template)]
#[template(path = "fusesoc.core", escape = "none")]
struct Description<'a> {
    name: &'a str,
    core: &'a Core,
    testbench: Vec<&'a String>,
    vectors: Vec<&'a String>,
}

#[derive(Template)]
#[template(path = "harness.v", escape = "none")]
struct Harness<'a> {
    name: &'a str,
    reset: Reset,
    units: Vec<Unit>,
}

/// `written` has the core's testbench.
pub(crate) fn files(core: &Core, written: &Files) -> Files {
    let name = &core.options.name;
    let in_testbench = written.keys().filter(|path| path.starts_with("tb/"));
    let (testbench, vectors) = in_testbench.partition(|path| path.ends_with(".v"));
    let description = Description { name, core, testbench, vectors };
    let harness = Harness { name, reset: core.options.reset, units: core.units() };
    let timescale = core.options.timescale_directive();
    Files::from([
        (format!("{name}.core"), format!("{description}\n")),
        (format!("fusesoc/{name}_harness.v"), format!("{timescale}{harness}\n")),
    ])
}
