//! The writer and the reader: converters for bytes and for columns around the core.
//!
//! Inside them a stream is `data`, `valid`, `ready` and a `tag` of {mode, last}. Each converter is
//! a short pipeline that moves when its `en` is high.

mod compaction;
mod converters;
mod gearbox;
mod shape;

use askama::Template;
pub use shape::Shape;

use crate::{
    Unit,
    machine::Machine,
    ports::FLAG_BITS,
    shell::queue_words,
    verilog::{decimal, range, slice, width_for},
    writer::Writer,
};

/// What every template of the sector interface needs.
#[derive(Clone, Copy)]
struct Context<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    shape: Shape<'a>,
}

#[derive(Template)]
#[template(path = "sector/writer.v", escape = "none")]
struct WriterTop<'a> {
    c: Context<'a>,
    unit: Unit,
    core: Unit,
    bytes_in: Option<String>,
    columns_out: Option<String>,
}

#[derive(Template)]
#[template(path = "sector/reader.v", escape = "none")]
struct ReaderTop<'a> {
    c: Context<'a>,
    unit: Unit,
    core: Unit,
    columns_in: Option<String>,
    bytes_out: Option<String>,
    in_flight_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/holder.v", escape = "none")]
struct Holder<'a> {
    w: &'a Writer,
}

/// Adds the writer and the reader.
pub(crate) fn write(w: &Writer, machine: &Machine, shape: Shape, decoder_latency: usize) {
    let c = Context { w, machine, shape };
    let Shape { codec, options } = shape;
    let (bytes, columns) = (options.bus_bytes, options.columns_per_beat);
    let writer = WriterTop {
        c,
        unit: shape.writer(),
        core: Unit::encoder(codec, options),
        bytes_in: bytes.map(|bytes| converters::bytes_in(c, bytes)),
        columns_out: columns.map(|columns| converters::columns_out(c, columns)),
    };
    w.module("writer", &writer);
    // The counter goes one past the pipeline's transfers and the queue's.
    let most_in_flight = decoder_latency.div_ceil(w.period) + queue_words(w.period) + 1;
    let reader = ReaderTop {
        c,
        unit: shape.reader(),
        core: Unit::decoder(codec, options),
        columns_in: columns.map(|columns| converters::columns_in(c, columns)),
        bytes_out: bytes.map(|bytes| converters::bytes_out(c, bytes)),
        in_flight_bits: width_for(most_in_flight + 1),
    };
    w.module("reader", &reader);
}

impl Context<'_> {
    fn lanes(&self) -> usize {
        self.shape.options.lanes
    }

    fn mode_bits(&self) -> usize {
        self.machine.mode_bits()
    }

    fn tag_bits(&self) -> usize {
        self.mode_bits() + 1
    }

    /// An expression that takes its value by the mode in `tag`.
    fn by_mode(&self, tag: &str, value: impl Fn(&locogen_model::Code) -> String) -> String {
        let values = self.shape.codec.modes().iter().map(value).collect();
        self.machine.select(&slice(tag, 1, self.mode_bits()), values)
    }

    fn has_unknown_modes(&self) -> bool {
        !self.machine.modes().is_power_of_two()
    }

    fn holder(&self) -> String {
        self.w.module("holder", &Holder { w: self.w })
    }

    /// Declares `name` as the valid bit `source`, `cycles` enabled clocks later.
    fn delay_valid(&self, name: &str, source: &str, cycles: impl crate::verilog::Number) -> String {
        #[derive(Template)]
        #[template(path = "sector/valid.v", escape = "none")]
        struct Valid<'a> {
            w: &'a Writer,
            name: &'a str,
            source: &'a str,
            cycles: usize,
        }
        Valid { w: self.w, name, source, cycles: cycles.get() }.to_string()
    }
}

impl ReaderTop<'_> {
    /// The flags of all lanes together.
    fn any_lane(&self) -> String {
        let lane = |lane| slice("flags", lane * FLAG_BITS, FLAG_BITS);
        (0..self.c.lanes()).map(lane).collect::<Vec<_>>().join(" | ")
    }
}
