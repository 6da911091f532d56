//! The core of a table code. Its logic is the model's own functions, so the two agree on any input.

mod clocks;
mod decoder;
mod encoder;
mod look_up;
mod maps;
mod signs;

use locogen_model::{BadRequest, refuse, table::TableCode};

use crate::{
    Core, Options, Promises, Shape, Timing, limits,
    outline::{Probe, TableOutline},
    packet,
    shell::{Lane, Shell},
    verilog::Rtl,
};

/// Of one unit, by the estimate. It is more than an ECP5 holds.
const MAX_LUTS: usize = 100_000;

/// A lane that takes all frames of a transfer, and the registers that it keeps between transfers.
type Half = (Lane, Vec<Probe>);

struct Design {
    rtl: Rtl,
    halves: [Half; 2],
}

impl Design {
    fn new(table: &TableCode, options: &Options) -> Self {
        let rtl = Rtl::new(options, &options.command(table), 1);
        let halves = [encoder::write, decoder::write].map(|write| write(&rtl, table, options));
        Self { rtl, halves }
    }

    fn shells(&self, table: &TableCode, options: &Options) -> [Shell<'_>; 2] {
        Shell::pair(&self.rtl, table, options, self.halves.each_ref().map(|half| &half.0))
    }
}

impl Core<TableCode> {
    /// A table takes a transfer in every clock, however many `options` allow.
    pub fn of_table(table: TableCode, options: Options) -> Result<Self, BadRequest> {
        Self::check(&table, &options)?;
        let design = Design::new(&table, &options);
        let shells = design.shells(&table, &options);
        let timing = Shell::timing(&shells);
        shells.iter().for_each(Shell::write);
        if let Some(shape) = Shape::of(&table, &options) {
            packet::write(&design.rtl, shape, timing.latency.decoder);
        }
        let (promises, modules) = (Promises::CURRENT, design.rtl.into_modules());
        Ok(Self { codec: table, options, timing, promises, sectors: None, modules })
    }

    pub fn check(table: &TableCode, options: &Options) -> Result<(), BadRequest> {
        options.check()?;
        if options.sector.is_some() {
            refuse!("sectors need a LOCO code; for a table, use packets with --bus-bytes");
        }
        Shape::of(table, options).map_or(Ok(()), Shape::check)?;
        limits::check_ports(table, options)?;
        look_up::check(table)?;
        let (graph, [_, decoder]) = (table.read_graph(), table.weights());
        let encoder = graph.encoder_weight();
        let luts = |lanes| (lanes * encoder + graph.maps_weight(lanes)).max(lanes * decoder);
        if luts(options.lanes) > MAX_LUTS {
            let fewer = (1..options.lanes).rfind(|&lanes| luts(lanes) <= MAX_LUTS);
            refuse!(
                "this core would have a unit of about {} LUTs, and the limit is {MAX_LUTS}; choose {}a \
                 table with shorter steps or fewer states",
                luts(options.lanes),
                fewer.map(|lanes| format!("at most {lanes} lanes, or ")).unwrap_or_default(),
            );
        }
        Ok(())
    }

    /// The timing and the outline of the Verilog that this version generates for it.
    pub fn planned(&self) -> (Timing, TableOutline) {
        let design = Design::new(&self.codec, &self.options);
        let shells = design.shells(&self.codec, &self.options);
        let outline = TableOutline {
            remembered: design.halves.each_ref().map(|half| half.1.clone()),
            states: encoder::encodings(&self.codec),
            controls: shells.each_ref().map(Shell::control),
        };
        (Shell::timing(&shells), outline)
    }
}
