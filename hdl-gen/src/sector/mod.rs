//! A writer and a reader of sectors, around a core's encoder and decoder.
//!
//! `pace` and `plan` choose their sizes, `fields` has what differs between modes, and `writer` and
//! `reader` join up the stages of `stream` and their own. Reed–Solomon comes from its own crate.

/// Renders a template that needs only the context.
macro_rules! body {
    ($path:literal, $c:ident) => {{
        #[derive(askama::Template)]
        #[template(path = $path, escape = "none")]
        #[allow(dead_code)]
        struct Body<'a> {
            c: Context<'a>,
        }
        Body { c: $c }
    }};
}

mod counts;
mod fields;
mod fixed;
mod loaded;
mod pace;
mod plan;
mod reader;
mod stream;
mod writer;

use fields::{Field, Length};
pub(crate) use fixed::write;
pub(crate) use loaded::Extremes;
use locogen_reed_solomon::verilog::Surroundings;
use locogen_sector::Scrambler;
pub use plan::{Plan, Summary};
pub(crate) use plan::{core_options, geometries};
pub(crate) use stream::Stream;
use stream::{Resize, Top};

use crate::{
    Role, Unit,
    verilog::{Block, Rtl, decimal, join, slice, widen, width_for},
};

/// What every template needs.
#[derive(Clone, Copy)]
struct Context<'a> {
    rtl: &'a Rtl,
    plan: &'a Plan,
    /// In a programmable writer, a bit above the slot tells that it is not in service.
    mode_bits: usize,
}

/// The core within a writer or a reader. Each method gives lines of the top-level module.
pub(crate) trait Inside {
    /// What must come before the stages.
    fn surroundings(&self, role: Role) -> String;

    /// The encoder or the decoder, between two streams whose tag is the mode.
    fn core(&self, role: Role, from: &Stream, to: &Stream) -> String;

    /// What follows the stages, of which `beats` is the last.
    fn ending(&self, role: Role, beats: &Stream) -> String;
}

/// Adds the writer, the reader and all their parts.
pub(crate) fn write_around(
    rtl: &Rtl,
    plan: &Plan,
    [writer, reader]: [Unit; 2],
    inside: &dyn Inside,
) {
    let c = Context { rtl, plan, mode_bits: width_for(plan.modes) };
    let mode_bits = c.mode_bits + usize::from(plan.is_programmable());
    writer::write(Context { mode_bits, ..c }, &writer, inside);
    reader::write(c, &reader, inside);
    let around = Surroundings {
        name: rtl.name.clone(),
        reset: rtl.reset.to_string(),
        events: rtl.reset.events().into(),
        in_reset: rtl.reset.active(),
        ram: rtl.block(Block::Ram),
    };
    for (suffix, text) in plan.circuit.iter().flat_map(|circuit| circuit.modules(&around)) {
        rtl.adopt(suffix, &text);
    }
}

fn key(scrambler: Scrambler) -> String {
    format!("{}'h{:08x}", Scrambler::BITS, scrambler.key())
}

/// Cuts the data's frames into the words of Reed–Solomon symbols.
fn symbols(top: &mut Top, frames: &Stream) -> Stream {
    let plan = top.c.plan;
    let bits = plan.lanes() * plan.sizes.symbol_bits;
    let of = |field, unit| Length::Of(field, frames.wire("mode"), unit);
    let resize = Resize {
        lead: of(Field::Lead, plan.sizes.symbol_bits),
        is_never_short: !plan.is_programmable()
            && plan.paces.iter().all(|it| it.geometry.frame_bits() >= bits),
        ..Resize::new(of(Field::FrameColumns, plan.column_bits), Length::Bits(bits), bits)
    };
    top.resize(frames, "symbols", resize).0
}

/// Puts `beats` on the output ports, and adds the module to the core.
fn finish(
    mut top: Top,
    unit: &Unit,
    beats: &Stream,
    keep: Option<String>,
    user: Vec<String>,
    inside: &dyn Inside,
) {
    let (output, valid, mode) = (unit.output, beats.wire("valid"), beats.wire("mode"));
    top.comment("The signals beside tdata are low without a transfer, and so never unknown.");
    top.statement(format!(
        "assign m_axis_tdata = {};",
        widen(beats.wire("data"), beats.bits, output.data)
    ));
    top.statement(format!("assign m_axis_tvalid = {valid};"));
    top.statement(format!("assign {} = m_axis_tready;", beats.wire("ready")));
    let id = (output.id > 0).then(|| slice(&mode, 0, output.id));
    let user = (output.user > 0).then(|| join(user));
    let values = [keep, Some(beats.wire("last")), id, user].into_iter().flatten();
    for ((port, bits), value) in output.payload().into_iter().skip(1).zip(values) {
        top.statement(format!("assign m_axis_{port} = {valid} ? {value} : {};", decimal(bits, 0)));
    }
    if output.id == 0 {
        top.statement(format!("wire unused_mode = &{mode};"));
    }
    let ending = inside.ending(unit.role, beats);
    top.module.body(ending).finish();
}
