//! What differs from mode to mode: constants in a fixed core, and words of each slot's image in a
//! programmable one.

use locogen_model::{BigUint, bits_for};
use locogen_sector::{Format, Scrambler};
use num_integer::gcd;

use super::{Context, Plan, loaded};
use crate::verilog::{decimal, hex, join, slice, widen, width_for};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    MessageBits,
    FrameColumns,
    Key,
    MarkFrames,
    DataFrames,
    BodyColumns,
    /// The zero symbols that make the data end with a word.
    Lead,
    /// The zero bits that fill the data's last symbol.
    Fill,
    /// The bits of the last message that are in use.
    LastDataBits,
    LastParityBits,
    Tolerance,
}

/// A number of bits that a converter is told.
#[derive(Clone)]
pub(super) enum Length {
    Bits(usize),
    /// A field of the mode in a signal, which counts units of so many bits.
    Of(Field, String, usize),
    /// A signal of some width that counts units of so many bits.
    Counted(String, usize, usize),
    /// The first if the condition holds, and else the second.
    Either(String, Box<[Length; 2]>),
    Difference(Box<[Length; 2]>),
}

impl Field {
    pub fn of(self, format: &Format, lanes: usize) -> usize {
        let (geometry, sizes) = (format.geometry, format.sizes());
        let last = |bits: usize| (bits + geometry.message_bits - 1) % geometry.message_bits + 1;
        match self {
            Self::MessageBits => geometry.message_bits,
            Self::FrameColumns => geometry.frame_columns,
            Self::Key => format.mark.key.key() as usize,
            Self::MarkFrames => geometry.mark_frames,
            Self::DataFrames => geometry.data_frames,
            Self::BodyColumns => geometry.body_columns(),
            Self::Lead => geometry.data_symbols().next_multiple_of(lanes) - geometry.data_symbols(),
            Self::Fill => geometry.data_symbols() * sizes.symbol_bits - geometry.coded_bits(),
            Self::LastDataBits => last(sizes.data_bits()),
            Self::LastParityBits => last(sizes.parity_bits()),
            Self::Tolerance => format.mark.tolerance,
        }
    }
}

impl Plan {
    pub(super) fn lanes(&self) -> usize {
        self.circuit.as_ref().map_or(1, |circuit| circuit.lanes)
    }

    /// The bits that the correlator takes, the highest of which have a mark's pattern.
    pub fn pattern_bits(&self) -> usize {
        self.pattern_columns * self.column_bits
    }

    /// A mark's pattern with its last column highest, and a 1 for each bit of it.
    pub(super) fn pattern_and_mask(&self, format: &Format) -> [BigUint; 2] {
        let spare = self.pattern_bits() - format.mark.bits();
        let pattern = BigUint::from_radix_le(&format.mark.pattern, 1 << self.column_bits);
        let mask = (BigUint::from(1u8) << format.mark.bits()) - 1u8;
        [pattern.expect("columns fit their width") << spare, mask << spare]
    }

    pub(super) fn correlator_levels(&self) -> usize {
        bits_for(self.pattern_bits().div_ceil(4))
    }

    pub(super) fn field_bits(&self, field: Field) -> usize {
        let most = match field {
            Field::Key => return Scrambler::BITS,
            Field::Tolerance => return self.correlator_levels() + 3,
            Field::Lead => self.lanes() - 1,
            Field::Fill => self.sizes.symbol_bits - 1,
            Field::MessageBits | Field::LastDataBits | Field::LastParityBits => self.message_bits,
            Field::FrameColumns => self.frame_columns,
            _ if self.is_programmable() => loaded::most(self, field),
            // The composer counts the pieces of the CRC in the same register.
            Field::MarkFrames => self.values(field).max().unwrap_or(0).max(4),
            _ => self.values(field).max().unwrap_or(0),
        };
        width_for(most + 1)
    }

    fn values(&self, field: Field) -> impl Iterator<Item = usize> {
        self.formats.iter().map(move |format| field.of(format, self.lanes()))
    }
}

impl Context<'_> {
    pub fn field_bits(&self, field: Field) -> usize {
        self.plan.field_bits(field)
    }

    pub fn correlator_levels(&self) -> usize {
        self.plan.correlator_levels()
    }

    /// The field of the mode in the signal `mode`.
    pub fn value(&self, field: Field, mode: &str) -> String {
        self.scaled(field, mode, (1, 1), self.field_bits(field))
    }

    /// The field of one mode, in its own width.
    pub fn value_at(&self, field: Field, mode: usize) -> String {
        match self.plan.formats.get(mode) {
            Some(format) => decimal(self.field_bits(field), field.of(format, self.plan.lanes())),
            None => loaded::value(field, mode),
        }
    }

    /// The patterns of all modes, and their masks.
    pub fn patterns_and_masks(&self) -> [String; 2] {
        [0, 1].map(|which| {
            join((0..self.plan.modes).map(|mode| match self.plan.formats.get(mode) {
                Some(format) => {
                    hex(self.plan.pattern_bits(), &self.plan.pattern_and_mask(format)[which])
                }
                None => loaded::pattern_or_mask(which, mode),
            }))
        })
    }

    fn scaled(
        &self,
        field: Field,
        mode: &str,
        (unit, grain): (usize, usize),
        width: usize,
    ) -> String {
        let constant = |value: usize| decimal(width, value * unit / grain);
        let of_mode = |number: usize| match self.plan.formats.get(number) {
            Some(format) => constant(field.of(format, self.plan.lanes())),
            None if field == Field::Lead && self.plan.lanes() == 1 => constant(0),
            None => {
                times(&self.value_at(field, number), self.field_bits(field), unit / grain, width)
            }
        };
        let id_bits = width_for(self.plan.modes);
        let choose = |rest: String, number| match of_mode(number) {
            value if value == rest => rest,
            value => format!(
                "({} == {} ? {value} : {rest})",
                slice(mode, 0, id_bits),
                decimal(id_bits, number)
            ),
        };
        let served = (1..self.plan.modes).fold(of_mode(0), choose);
        match self.mode_bits > id_bits {
            true => format!(
                "({mode}[{id_bits}] ? {} : {served})",
                constant(loaded::unserved(self.plan, field))
            ),
            false => served,
        }
    }

    /// The most bits that divide every value of `length`, or 0 if it is always 0.
    pub fn grain(&self, length: &Length) -> usize {
        match length {
            Length::Bits(bits) => *bits,
            Length::Of(_, _, unit) if self.plan.is_programmable() => *unit,
            Length::Of(field, _, unit) => self.plan.values(*field).fold(0, gcd) * unit,
            Length::Counted(_, _, unit) => *unit,
            Length::Either(_, both) | Length::Difference(both) => {
                gcd(self.grain(&both[0]), self.grain(&both[1]))
            }
        }
    }

    /// `length` in grains, as an expression of `width` bits.
    pub fn grains(&self, length: &Length, grain: usize, width: usize) -> String {
        let each = |both: &[Length; 2]| both.each_ref().map(|part| self.grains(part, grain, width));
        match length {
            Length::Bits(bits) => decimal(width, bits / grain),
            Length::Of(field, mode, unit) => self.scaled(*field, mode, (*unit, grain), width),
            Length::Counted(signal, bits, unit) => times(signal, *bits, unit / grain, width),
            Length::Either(condition, both) => match each(both) {
                [first, second] if first == second => first,
                [first, second] => format!("({condition} ? {first} : {second})"),
            },
            Length::Difference(both) => match each(both) {
                [first, second] if second == decimal(width, 0) => first,
                [first, second] => format!("({first} - {second})"),
            },
        }
    }
}

impl Length {
    pub fn either(condition: impl Into<String>, first: Self, second: Self) -> Self {
        Self::Either(condition.into(), Box::new([first, second]))
    }

    /// Less `other`, if the condition holds.
    pub fn less(self, condition: &str, other: Self) -> Self {
        Self::Difference(Box::new([self, Self::either(condition, other, Self::Bits(0))]))
    }
}

/// A signal times a constant, as shifts and sums, which no tool takes for a multiplier.
pub(super) fn times(signal: &str, bits: usize, factor: usize, width: usize) -> String {
    let wide = widen(signal, bits, width);
    let term = |shift: u32| if shift == 0 { wide.clone() } else { format!("({wide} << {shift})") };
    let terms: Vec<String> =
        (0..usize::BITS).filter(|shift| factor >> shift & 1 == 1).map(term).collect();
    if terms.len() == 1 { terms.concat() } else { format!("({})", terms.join(" + ")) }
}
