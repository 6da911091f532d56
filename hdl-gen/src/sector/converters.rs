//! The four converters. Each function adds one module and returns its name.

use askama::Template;
use locogen_model::{Code, bits_for};

use super::{
    Context,
    compaction::Compaction,
    gearbox::{Gearbox, STEPS_IN_A_STAGE, Step, gcd, shifter},
};
use crate::{
    Unit,
    verilog::{Number, decimal, join, range, slice, widen, width_for},
};

#[derive(Template)]
#[template(path = "sector/bytes_in.v", escape = "none")]
struct BytesIn<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    compaction: Compaction<'a>,
    bytes: usize,
    input_bits: usize,
    output_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/bytes_out.v", escape = "none")]
struct BytesOut<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    bytes: usize,
    input_bits: usize,
    output_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/columns_out.v", escape = "none")]
struct ColumnsOut<'a> {
    c: Context<'a>,
    g: Gearbox<'a>,
    columns: usize,
    has_mask: bool,
    input_bits: usize,
    output_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/columns_in.v", escape = "none")]
struct ColumnsIn<'a> {
    c: Context<'a>,
    /// Lengths count in this many bits, which divide a beat and every mode's transfer.
    grain: usize,
    beat: usize,
    longest: usize,
    input_bits: usize,
    output_bits: usize,
}

pub(super) fn bytes_in(c: Context, bytes: usize) -> String {
    let g = Gearbox::new(c, 8 * bytes + 1, 8, move |code| c.shape.transfer_bits(code));
    let compaction = Compaction { w: c.w, bytes };
    let (input_bits, output_bits) = (8 * bytes, c.encoder().input.data);
    c.w.module("bytes_in", &BytesIn { c, g, compaction, bytes, input_bits, output_bits })
}

pub(super) fn bytes_out(c: Context, bytes: usize) -> String {
    let (input_bits, output_bits) = (c.encoder().input.data, 8 * bytes);
    let mut g = c.gearbox_from_lanes(Code::message_bits, output_bits);
    g.inspection = 1;
    c.w.module("bytes_out", &BytesOut { c, g, bytes, input_bits, output_bits })
}

pub(super) fn columns_out(c: Context, columns: usize) -> String {
    let g = c.gearbox_from_lanes(Code::frame_bits, columns * c.machine.column_bits());
    let (input_bits, output) = (c.encoder().output.data, c.shape.writer().output);
    let (has_mask, output_bits) = (output.user > 0, output.data);
    c.w.module("columns_out", &ColumnsOut { c, g, columns, has_mask, input_bits, output_bits })
}

pub(super) fn columns_in(c: Context, columns: usize) -> String {
    let beat_bits = columns * c.machine.column_bits();
    let grain = gcd(beat_bits, c.grain_of(Code::frame_bits));
    let (beat, longest) = (beat_bits / grain, c.lanes() * c.shape.codec.frame_bits() / grain);
    let (input_bits, output_bits) = (c.shape.reader().input.data, c.encoder().output.data);
    c.w.module("columns_in", &ColumnsIn { c, grain, beat, longest, input_bits, output_bits })
}

/// The bits of a message or of a frame.
type Measure = fn(&Code) -> usize;

impl<'a> Context<'a> {
    fn encoder(&self) -> Unit {
        Unit::encoder(self.shape.codec, self.shape.options)
    }

    /// The most bits that divide a transfer of every mode.
    fn grain_of(&self, measure: Measure) -> usize {
        self.lanes() * self.shape.codec.modes().iter().map(measure).fold(0, gcd)
    }

    fn gearbox_from_lanes(self, measure: Measure, word_bits: usize) -> Gearbox<'a> {
        let longest = self.lanes() * self.shape.codec.widest(measure);
        Gearbox::new(self, longest, self.grain_of(measure), move |_| word_bits)
    }

    /// Declares the piece and the stride that the transfer on `s_data` makes, without its padding.
    fn piece_from_lanes(&self, g: &Gearbox, measure: Measure) -> String {
        let stride = self.shape.codec.widest(measure).next_multiple_of(8);
        let piece = self.by_mode("s_tag", |code| {
            let lanes = (0..self.lanes()).map(|lane| slice("s_data", lane * stride, measure(code)));
            widen(join(lanes), self.lanes() * measure(code), g.piece_bits)
        });
        let step = self.by_mode("s_tag", |code| g.stride(code, self.lanes() * measure(code)));
        [
            self.w.delay("piece", piece, g.piece_bits, 0),
            self.w.delay("stride", step, g.stride_bits(), 0),
            self.w.delay("piece_tag", "s_tag", self.tag_bits(), 0),
            "    wire piece_valid = s_valid;\n    wire unused_padding = &s_data;".into(),
        ]
        .join("\n")
    }

    /// The core's `tdata` for the words that lie side by side in `source`. The core ignores what
    /// follows a short word, so lane 0 is the same in every mode.
    fn lanes_from(&self, source: &str, tag: &str, measure: Measure) -> String {
        let widest = self.shape.codec.widest(measure);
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
        self.c.lanes_from("store", "tag", Code::message_bits)
    }
}

impl BytesOut<'_> {
    fn piece(&self) -> String {
        self.c.piece_from_lanes(&self.g, Code::message_bits)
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
        self.c.piece_from_lanes(&self.g, Code::frame_bits)
    }

    /// The condition that a short last beat holds `column`.
    fn holds(&self, column: impl Number) -> String {
        let grains = column.get() * self.c.machine.column_bits() / self.g.grain;
        format!("{} <= last_grain", decimal(self.g.offset_bits(), grains))
    }
}

impl ColumnsIn<'_> {
    fn transfer(&self, code: &Code) -> usize {
        self.c.lanes() * code.frame_bits() / self.grain
    }

    fn history_bits(&self) -> usize {
        (self.longest + self.beat - 1) * self.grain
    }

    fn gap_bits(&self) -> usize {
        width_for(self.longest + 1)
    }

    /// A beat completes a transfer if the gap before it is less than this.
    fn reach(&self, code: &Code) -> usize {
        self.beat + self.longest - self.transfer(code)
    }

    fn completes(&self) -> String {
        self.c.by_mode("s_tag", |code| {
            format!("gap < {}", decimal(self.gap_bits(), self.reach(code)))
        })
    }

    fn gap_after_transfer(&self) -> String {
        let growth = |code: &Code| decimal(self.gap_bits(), self.transfer(code) - self.beat);
        format!("gap + ({})", self.c.by_mode("s_tag", growth))
    }

    fn shift_bits(&self) -> usize {
        bits_for(self.c.shape.codec.widest(|code| self.reach(code)))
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
        let window = self.c.w.delay("window", widen("history", self.history_bits(), all), all, 0);
        window + "\n" + &shifter(self.c.w, "window", "start", &steps, choices, width(0))
    }

    fn frames(&self) -> String {
        self.c.lanes_from("shifted", "m_tag", Code::frame_bits)
    }
}
