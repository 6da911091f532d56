//! The writer and the reader: converters for bytes and for columns around the core.
//!
//! Inside them a stream is `data`, `valid`, `ready` and a `tag` of {mode, last}. Each converter is
//! a short pipeline that moves when its `en` is high.

mod compaction;
mod converters;
mod gearbox;
mod shape;

use askama::Template;
pub(crate) use compaction::Compaction;
pub(crate) use shape::BYTE_FLAG_BITS;
pub use shape::Shape;

use crate::{
    Unit,
    machine::select_by_mode,
    request::FLAG_BITS,
    verilog::{Bit, Draft, Rtl, decimal, queue_words, range, slice, width_for},
};

/// What every template of the converters needs.
#[derive(Clone, Copy)]
struct Context<'a> {
    rtl: &'a Rtl,
    shape: Shape<'a>,
}

#[derive(Template)]
#[template(path = "packet/writer.v", escape = "none")]
struct WriterTop<'a> {
    c: Context<'a>,
    unit: Unit,
    core: Unit,
    bytes_in: Option<String>,
    columns_out: Option<String>,
}

#[derive(Template)]
#[template(path = "packet/reader.v", escape = "none")]
struct ReaderTop<'a> {
    c: Context<'a>,
    unit: Unit,
    core: Unit,
    columns_in: Option<String>,
    bytes_out: Option<String>,
    in_flight_bits: usize,
    transfers_ahead: usize,
}

#[derive(Template)]
#[template(path = "packet/holder.v", escape = "none")]
struct Holder<'a> {
    rtl: &'a Rtl,
}

/// Adds the writer and the reader.
pub(crate) fn write(rtl: &Rtl, shape: Shape, decoder_latency: usize) {
    let c = Context { rtl, shape };
    let Shape { code, options } = shape;
    let (bytes, columns) = (options.bus_bytes, options.columns_per_beat);
    let writer = WriterTop {
        c,
        unit: shape.writer(),
        core: Unit::encoder(code, options),
        bytes_in: bytes.map(|bytes| converters::bytes_in(c, bytes)),
        columns_out: columns.map(|columns| converters::columns_out(c, columns)),
    };
    let (of_bytes, of_columns) =
        (bytes.map_or("messages", |_| "bytes"), columns.map_or("frames", |_| "columns"));
    let mut purpose =
        format!("Writer: packets of {of_bytes} in, {of_columns} out, on AXI4-Stream.");
    if writer.unit.output.user > 0 {
        purpose +=
            "\nm_axis_tuser has a 1 for each column in use: all, except in a packet's last beat.";
    }
    Draft::top(rtl, "writer", purpose, &writer.unit.ports()).body(&writer).finish();

    // The counter goes one past the pipeline's transfers and the queue's.
    let most_in_flight = decoder_latency.div_ceil(rtl.period) + queue_words(rtl.period) + 1;
    let reader = ReaderTop {
        c,
        unit: shape.reader(),
        core: Unit::decoder(code, options),
        columns_in: columns.map(|columns| converters::columns_in(c, columns)),
        bytes_out: bytes.map(|bytes| converters::bytes_out(c, bytes)),
        transfers_ahead: code.transfers_ahead(options.lanes),
        in_flight_bits: width_for(most_in_flight + 1),
    };
    let user = match bytes {
        Some(_) => {
            "is {damage in the packet so far, bad end, unknown bridge, index out of range, \
            forbidden pattern}"
        }
        None => "has the decoder's flags, and above them a bit for a packet that was cut short",
    };
    let purpose = format!(
        "Reader: {of_columns} in, packets of {of_bytes} out, on AXI4-Stream.\nm_axis_tuser {user}."
    );
    Draft::top(rtl, "reader", purpose, &reader.unit.ports()).body(&reader).finish();
}

pub(crate) fn holder(rtl: &Rtl) -> String {
    let purpose = "Keeps a word until the folded core is ready for it, so that the next can be \
        gathered meanwhile.";
    Draft::clocked(rtl, "holder", purpose)
        .parameter("WIDTH", 1, "bits in a word")
        .reset()
        .input("s_word", "WIDTH", "")
        .input("s_valid", Bit, "")
        .output("s_ready", Bit, "")
        .register("m_word", "WIDTH", "")
        .register("m_valid", Bit, "")
        .input("m_ready", Bit, "")
        .body(Holder { rtl })
        .finish()
}

impl Context<'_> {
    fn lanes(&self) -> usize {
        self.shape.options.lanes
    }

    fn mode_bits(&self) -> usize {
        self.shape.code.mode_bits()
    }

    fn column_bits(&self) -> usize {
        self.shape.code.widest(|widths| widths.column_bits)
    }

    fn tag_bits(&self) -> usize {
        self.mode_bits() + 1
    }

    /// An expression that takes its value by the mode in `tag`.
    fn by_mode(&self, tag: &str, value: impl Fn(locogen_model::Widths) -> String) -> String {
        let values = self.shape.code.all_widths().map(value).collect();
        select_by_mode(&slice(tag, 1, self.mode_bits()), values)
    }

    fn has_unknown_modes(&self) -> bool {
        !self.shape.code.mode_count().is_power_of_two()
    }

    fn holder(&self) -> String {
        holder(self.rtl)
    }

    /// Declares `name` as the valid bit `source`, `cycles` enabled clocks later.
    fn delay_valid(&self, name: &str, source: &str, cycles: impl crate::verilog::Number) -> String {
        #[derive(Template)]
        #[template(path = "packet/valid.v", escape = "none")]
        struct Valid<'a> {
            rtl: &'a Rtl,
            name: &'a str,
            source: &'a str,
            cycles: usize,
        }
        Valid { rtl: self.rtl, name, source, cycles: cycles.get() }.to_string()
    }
}

impl ReaderTop<'_> {
    /// The flags of all lanes together.
    fn any_lane(&self) -> String {
        let lane = |lane| slice("flags", lane * FLAG_BITS, FLAG_BITS);
        (0..self.c.lanes()).map(lane).collect::<Vec<_>>().join(" | ")
    }
}
