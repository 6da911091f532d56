//! Sectors in a programmable core: the codes that it has room for, and the words that tell it one.
//!
//! Images are stored, so neither depends on how the circuit is planned.

use locogen_model::{
    BadRequest, Codec,
    programmable::{Extras, Limits},
    refuse,
};
use locogen_sector::{CRC_BYTES, FORMAT_VERSION, Format, Geometry, Mark, Request, Sizes};

use super::{
    Plan,
    fields::Field,
    pace::{Pace, Ports, Words},
    plan::check,
};
use crate::{
    Options, Timing,
    verilog::{range, slice, width_for},
};

/// An image has a word for each of these, and then the mark's pattern and its mask.
pub(super) const WORDS: [(Field, &str); 9] = [
    (Field::Key, "key"),
    (Field::MarkFrames, "mark_frames"),
    (Field::DataFrames, "data_frames"),
    (Field::BodyColumns, "body_columns"),
    (Field::Lead, "lead"),
    (Field::Fill, "fill"),
    (Field::LastDataBits, "last_data_bits"),
    (Field::LastParityBits, "last_parity_bits"),
    (Field::Tolerance, "tolerance"),
];
/// An image's lead is for words of this many symbols. Its low bits serve any smaller power of two.
pub(super) const MOST_LANES: usize = 1 << 16;
/// A code may spend this many bits on each bit of a message.
const MOST_EXPANSION: usize = 2;

/// The sectors of the longest frames with no constraint, and with the lowest rate that fits.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extremes(pub [Geometry; 2]);

impl Extremes {
    pub fn new(limits: Limits, request: Request) -> Result<Self, BadRequest> {
        let (most, least) = (limits.word_bits(), limits.word_bits().div_ceil(MOST_EXPANSION));
        let sized = |message_bits: usize, request: Request| {
            let sizes =
                request.resolve(|bytes| (8 * (bytes + CRC_BYTES)).div_ceil(message_bits) * most)?;
            Ok(Geometry::of_frames(message_bits, limits.length, limits.symbol_bits(), sizes))
        };
        // Symbols that were asked for may leave room only for higher rates.
        let slowest = (least..most).find_map(|bits| sized(bits, request).ok());
        let slowest = slowest.map_or_else(|| sized(most, request), Ok)?;
        Ok(Self([sized(most, slowest.sizes.request())?, slowest]))
    }

    fn sizes(self) -> Sizes {
        self.0[0].sizes
    }

    fn pattern_columns(self) -> usize {
        let bits = MOST_EXPANSION * Mark::compared_message_bits(self.sizes().mark_scale());
        bits.div_ceil(self.0[0].column_bits)
    }

    pub fn extras(self) -> Extras {
        let Sizes { bytes, parity, symbol_bits } = self.sizes();
        let pattern_words = (self.pattern_columns() * self.0[0].column_bits).div_ceil(32);
        // Each of N − 1, K and B − 1 has bits of its own, below the format's version.
        let signature = (bytes - 1) | parity << 16 | (symbol_bits - 1) << 26;
        Extras {
            words: WORDS.len() + 2 * pattern_words,
            signature: signature as u32 | (FORMAT_VERSION as u32) << 30,
        }
    }

    pub fn plan(self, slots: usize, options: &Options, timing: Timing) -> Result<Plan, BadRequest> {
        check(options, self.0[0].frame_columns)?;
        let words = Pace::words(&self.0, Ports::of(options), timing);
        let words = Words { lanes: words.lanes.next_power_of_two(), ..words };
        Ok(Plan::new(&self.0, slots, self.pattern_columns(), words, options, timing))
    }
}

impl Plan {
    /// The sectors that a programmable core writes with this code, or why it has no room for them.
    pub fn format_of(&self, codec: &Codec) -> Result<Format, BadRequest> {
        let (code, slowest) = (&codec.modes()[0], self.paces[1].geometry);
        if code.column_bits() != self.column_bits {
            refuse!(
                "the parity covers whole symbols, which have {} bits in this core and {} in this code; \
                 generate a core with --alphabet {}",
                self.column_bits,
                code.column_bits(),
                code.constraint().alphabet()
            );
        }
        let format = (self.has_room_for(Geometry::new(code, self.sizes)))
            .then(|| Format::of_modes(codec, self.sizes.request()))
            .transpose()?
            .map(|mut formats| formats.remove(0));
        let has_room = |format: &Format| format.mark.pattern.len() <= self.pattern_columns;
        let Some(format) = format.filter(has_room) else {
            refuse!(
                "this code has a normalized rate of {:.3}, and the core's sectors have room for about {:.3} \
                 and more; choose a longer or a weaker code, or generate a fixed core",
                code.message_bits() as f64 / code.frame_bits() as f64,
                slowest.message_bits as f64 / slowest.frame_bits() as f64
            );
        };
        Ok(format)
    }

    /// Whether a programmable core's buffers and counters hold such sectors.
    pub fn has_room_for(&self, geometry: Geometry) -> bool {
        geometry.coded_bits() <= self.paces[1].geometry.coded_bits()
            && geometry.body_columns() <= most(self, Field::BodyColumns)
    }

    /// No code that the core has room for has a mark of more columns.
    pub fn longest_mark(&self) -> usize {
        let in_bits = most(self, Field::MarkFrames) * self.paces[1].geometry.data_columns();
        in_bits.div_ceil(self.sizes.data_bits()) + self.frame_columns
    }

    /// The bits that count the columns of a mark and of the beats around it.
    pub(crate) fn mark_bits(&self) -> usize {
        width_for(self.longest_mark() + 2 * self.beat_columns)
    }

    /// What an image holds for those sectors.
    pub(crate) fn extra_words(&self, format: &Format) -> Vec<u32> {
        let mut words = Vec::from(WORDS.map(|(field, _)| field.of(format, MOST_LANES) as u32));
        for bits in self.pattern_and_mask(format) {
            let end = words.len() + self.pattern_bits().div_ceil(32);
            words.extend(bits.to_u32_digits());
            words.resize(end, 0);
        }
        words
    }

    /// Declares each slot's values, from `extras` and the sizes in these many bits for each slot.
    pub(crate) fn slot_wires(&self, size_bits: usize, length_bits: usize) -> String {
        let pattern_words = self.pattern_bits().div_ceil(32);
        let wires = (0..self.modes).flat_map(|slot| {
            let extra =
                |word: usize| ("extras", 32 * ((WORDS.len() + 2 * pattern_words) * slot + word));
            let sizes = [
                (Field::MessageBits, ("message_bits", size_bits * slot)),
                (Field::FrameColumns, ("lengths", length_bits * slot)),
            ];
            let fields = sizes
                .into_iter()
                .chain((0..).zip(WORDS).map(|(word, (field, _))| (field, extra(word))));
            let fields =
                fields.map(|(field, from)| (value(field, slot), self.field_bits(field), from));
            let mark = [0, 1].map(|it| {
                (
                    pattern_or_mask(it, slot),
                    self.pattern_bits(),
                    extra(WORDS.len() + it * pattern_words),
                )
            });
            fields.chain(mark).collect::<Vec<_>>()
        });
        let (names, lines): (Vec<String>, String) = wires
            .map(|(name, bits, (vector, low))| {
                let line =
                    format!("    wire {} {name} = {};\n", range(bits), slice(vector, low, bits));
                (name, line)
            })
            .unzip();
        lines + &crate::verilog::wrapped(format!("wire unused_values = &{{{}}};", names.join(", ")))
    }
}

/// The greatest value of a count of frames or columns.
pub(super) fn most(plan: &Plan, field: Field) -> usize {
    let slowest = plan.paces[1].geometry;
    match field {
        Field::MarkFrames => Geometry::of_frames(1, 1, 1, plan.sizes).mark_frames,
        _ => MOST_EXPANSION * slowest.body_columns(),
    }
}

/// What the writer takes for a slot that is not in service: frames of the core's own size.
pub(super) fn unserved(plan: &Plan, field: Field) -> usize {
    match field {
        Field::MessageBits => plan.message_bits,
        Field::FrameColumns => plan.frame_columns,
        Field::MarkFrames => plan.paces[0].geometry.mark_frames,
        _ => 0,
    }
}

/// The wire that has a slot's value.
pub(super) fn value(field: Field, slot: usize) -> String {
    let sizes = [(Field::MessageBits, "message_bits"), (Field::FrameColumns, "length")];
    let (_, name) = WORDS.iter().chain(&sizes).find(|it| it.0 == field).expect("all are named");
    format!("slot_{slot}_{name}")
}

pub(super) fn pattern_or_mask(which: usize, slot: usize) -> String {
    format!("slot_{slot}_{}", ["pattern", "mask"][which])
}
