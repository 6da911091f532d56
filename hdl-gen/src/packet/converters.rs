//! The four converters. Each function adds one module and returns its name.

use askama::Template;
use locogen_model::{Widths, bits_for};
use num_integer::gcd;

use super::{
    Context,
    compaction::Compaction,
    gearbox::{Gearbox, STEPS_IN_A_STAGE, Step, shifter},
};
use crate::{
    Unit,
    verilog::{Bit, Draft, Number, decimal, join, range, slice, widen, width_for},
};

#[derive(Template)]
#[template(path = "packet/bytes_in.v", escape = "none")]
struct BytesIn<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    compaction: Compaction<'a>,
    bytes: usize,
}

#[derive(Template)]
#[template(path = "packet/bytes_out.v", escape = "none")]
struct BytesOut<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    bytes: usize,
    output_bits: usize,
}

#[derive(Template)]
#[template(path = "packet/columns_out.v", escape = "none")]
struct ColumnsOut<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    columns: usize,
    has_mask: bool,
    output_bits: usize,
}

#[derive(Template)]
#[template(path = "packet/columns_in.v", escape = "none")]
struct ColumnsIn<'a> {
    c: Context<'a>,
    /// Lengths count in this many bits, which divide a beat and every mode's transfer.
    grain: usize,
    beat: usize,
    longest: usize,
    output_bits: usize,
}

pub(super) fn bytes_in(c: Context, bytes: usize) -> String {
    let purpose = "Packs bytes into messages. Null bytes are dropped. A packet's last byte is \
        followed by a single 1, the marker, and then by zeros to the end of the transfer.";
    let g = Gearbox::new(c, 8 * bytes + 1, 8, move |code| c.shape.transfer_bits(code));
    c.converter("bytes_in", purpose, 8 * bytes, c.encoder().input.data)
        .input("s_keep", bytes, "")
        .body(BytesIn { c, g, compaction: Compaction { rtl: c.rtl, bytes }, bytes })
        .finish()
}

pub(super) fn bytes_out(c: Context, bytes: usize) -> String {
    let purpose = "Unpacks messages into bytes. The last 1 in a packet's last transfer is the \
        marker, which ends the data. Only a packet's last beat can be short, and only an empty \
        packet's is empty.";
    let output_bits = 8 * bytes;
    let mut g = c.gearbox_from_lanes(message_bits, output_bits);
    g.inspection = 1;
    c.converter("bytes_out", purpose, c.encoder().input.data, output_bits)
        .input("s_flags", 3, "the decoder's, of all lanes together")
        .input("s_cut", Bit, "the packet ended inside this transfer")
        .output("m_keep", bytes, "")
        .output("m_flags", 5, "{damage in the packet so far, bad end, the decoder's flags}")
        .body(BytesOut { c, g, bytes, output_bits })
        .finish()
}

pub(super) fn columns_out(c: Context, columns: usize) -> String {
    let purpose = format!(
        "Sends frames as a stream of columns, {columns} in a beat, with no gap between frames."
    );
    let g = c.gearbox_from_lanes(Widths::frame_bits, columns * c.column_bits());
    let output = c.shape.writer().output;
    c.converter("columns_out", &purpose, c.encoder().output.data, output.data)
        .output("m_mask", output.user, "the columns in use: all, except in a packet's last beat")
        .body(ColumnsOut { c, g, columns, has_mask: output.user > 0, output_bits: output.data })
        .finish()
}

pub(super) fn columns_in(c: Context, columns: usize) -> String {
    let purpose = "Gathers a stream of columns into frames. Columns that follow the last frame in a \
        packet's last beat are dropped. If that beat completes no transfer, the packet ends with one \
        of zeros.";
    let beat_bits = columns * c.column_bits();
    let grain = gcd(beat_bits, c.grain_of(Widths::frame_bits));
    let (beat, longest) = (beat_bits / grain, c.lanes() * c.shape.code.frame_bits() / grain);
    let output_bits = c.encoder().output.data;
    c.converter("columns_in", purpose, c.shape.reader().input.data, output_bits)
        .output("m_cut", Bit, "the packet ended inside this transfer")
        .body(ColumnsIn { c, grain, beat, longest, output_bits })
        .finish()
}

/// The bits of a message or of a frame.
type Measure = fn(Widths) -> usize;

fn message_bits(widths: Widths) -> usize {
    widths.message_bits
}

impl<'a> Context<'a> {
    /// A module with a stream in and a stream out.
    fn converter(&self, suffix: &'a str, purpose: &str, input: usize, output: usize) -> Draft<'a> {
        let tag = if self.mode_bits() > 0 { "{mode, last}" } else { "last" };
        let mut module = Draft::clocked(self.rtl, suffix, purpose);
        module.reset().input("s_data", input, "").input("s_tag", self.tag_bits(), tag);
        module.input("s_valid", Bit, "").output("s_ready", Bit, "");
        module.output("m_data", output, "").output("m_tag", self.tag_bits(), tag);
        module.output("m_valid", Bit, "").input("m_ready", Bit, "");
        module
    }

    fn encoder(&self) -> Unit {
        Unit::encoder(self.shape.code, self.shape.options)
    }

    /// The most bits that divide a transfer of every mode.
    fn grain_of(&self, measure: Measure) -> usize {
        self.lanes() * self.shape.code.all_widths().map(measure).fold(0, gcd)
    }

    fn gearbox_from_lanes(self, measure: Measure, word_bits: usize) -> Gearbox<'a> {
        let longest = self.lanes() * self.shape.code.widest(measure);
        Gearbox::new(self, longest, self.grain_of(measure), move |_| word_bits)
    }

    /// Declares the piece and the stride that the transfer on `s_data` makes, without its padding.
    fn piece_from_lanes(&self, g: &Gearbox, measure: Measure) -> String {
        let stride = self.shape.code.widest(measure).next_multiple_of(8);
        let piece = self.by_mode("s_tag", |code| {
            let lanes = (0..self.lanes()).map(|lane| slice("s_data", lane * stride, measure(code)));
            widen(join(lanes), self.lanes() * measure(code), g.piece_bits)
        });
        let step = self.by_mode("s_tag", |code| g.stride(code, self.lanes() * measure(code)));
        [
            self.rtl.delay("piece", piece, g.piece_bits, 0),
            self.rtl.delay("stride", step, g.stride_bits(), 0),
            self.rtl.delay("piece_tag", "s_tag", self.tag_bits(), 0),
            "    wire piece_valid = s_valid;\n    wire unused_padding = &s_data;".into(),
        ]
        .join("\n")
    }

    /// The core's `tdata` for the words that lie side by side in `source`. The core ignores what
    /// follows a short word, so lane 0 is the same in every mode.
    fn lanes_from(&self, source: &str, tag: &str, measure: Measure) -> String {
        let widest = self.shape.code.widest(measure);
        self.by_mode(tag, |code| {
            let word = |lane| slice(source, lane * measure(code), widest);
            join(
                (0..self.lanes()).map(|lane| widen(word(lane), widest, widest.next_multiple_of(8))),
            )
        })
    }
}

impl BytesIn<'_> {
    fn stride(&self, nulls: impl Number) -> String {
        self.c.by_mode("counted_tag", |code| self.g.stride(code, 8 * (self.bytes - nulls.get())))
    }

    fn messages(&self) -> String {
        self.c.lanes_from("store", "tag", message_bits)
    }
}

impl BytesOut<'_> {
    fn piece(&self) -> String {
        self.c.piece_from_lanes(&self.g, message_bits)
    }

    fn placed_bytes(&self) -> usize {
        self.g.placed_bits().div_ceil(8)
    }

    fn shifted_byte(&self, byte: impl Number) -> String {
        let low = 8 * byte.get();
        crate::verilog::field("shifted", low, 8.min(self.g.placed_bits() - low), 8)
    }

    /// The condition that the last transfer's `byte` is data: it lies before that transfer, or
    /// below the marker.
    fn is_data(&self, byte: impl Number) -> String {
        let above = byte.get() + 1;
        let offset = (8 * above).div_ceil(self.g.grain);
        let is_earlier = (offset < self.g.offsets())
            .then(|| format!(" || placed_offset >= {}", decimal(self.g.offset_bits(), offset)));
        format!("below_marker[{}]{}", byte.get(), is_earlier.unwrap_or_default())
    }
}

impl ColumnsOut<'_> {
    fn piece(&self) -> String {
        self.c.piece_from_lanes(&self.g, Widths::frame_bits)
    }

    /// The condition that a short last beat holds `column`.
    fn holds(&self, column: impl Number) -> String {
        let grains = column.get() * self.c.column_bits() / self.g.grain;
        format!("{} <= last_grain", decimal(self.g.offset_bits(), grains))
    }
}

impl ColumnsIn<'_> {
    fn transfer(&self, code: Widths) -> usize {
        self.c.lanes() * code.frame_bits() / self.grain
    }

    fn history_bits(&self) -> usize {
        (self.longest + self.beat - 1) * self.grain
    }

    fn gap_bits(&self) -> usize {
        width_for(self.longest + 1)
    }

    /// A beat completes a transfer if the gap before it is less than this.
    fn reach(&self, code: Widths) -> usize {
        self.beat + self.longest - self.transfer(code)
    }

    fn completes(&self) -> String {
        self.c.by_mode("s_tag", |code| {
            format!("gap < {}", decimal(self.gap_bits(), self.reach(code)))
        })
    }

    fn gap_after_transfer(&self) -> String {
        let growth = |code: Widths| decimal(self.gap_bits(), self.transfer(code) - self.beat);
        format!("gap + ({})", self.c.by_mode("s_tag", growth))
    }

    fn shift_bits(&self) -> usize {
        bits_for(self.c.shape.code.widest(|code| self.reach(code)))
    }

    fn stages(&self) -> usize {
        self.shift_bits().div_ceil(STEPS_IN_A_STAGE)
    }

    /// Declares `shifted`. The long steps come first, so that the rest are narrow.
    fn shifter(&self) -> String {
        let width = |bits: usize| (self.longest + (1 << bits) - 1) * self.grain;
        let step = |bit| Step {
            bit,
            distance: self.grain << bit,
            before: width(bit + 1),
            after: width(bit),
        };
        let steps: Vec<Step> = (0..self.shift_bits()).rev().map(step).collect();
        let choices = |step: &Step, source: &str| {
            [step.distance, 0].map(|low| slice(source, low, step.after))
        };
        let all = width(self.shift_bits());
        let window = self.c.rtl.delay("window", widen("history", self.history_bits(), all), all, 0);
        window + "\n" + &shifter(self.c.rtl, "window", "start", &steps, choices, width(0))
    }

    fn frames(&self) -> String {
        self.c.lanes_from("shifted", "m_tag", Widths::frame_bits)
    }
}
