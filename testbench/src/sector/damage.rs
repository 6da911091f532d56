//! What can happen to a sector between the writer and the reader.

use locogen_model::{AnyCode, BigUint, Codec};
use locogen_reed_solomon::{Element, ReedSolomon};
use locogen_sector::Format;

use crate::Random;

const CRC_POLYNOMIAL: u32 = 0xedb8_8320;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Damage {
    Nothing,
    /// Wrong symbols in the data: fewer than can be corrected, just as many, and one more.
    Light,
    AtLimit,
    PastLimit,
    /// As many as can be corrected, side by side at the data's start or at its end.
    BurstFirst,
    BurstLast,
    /// A wrong bit in the parity's frames.
    Parity,
    /// Noise for parity behind sound data, so that only the parity can raise the flag.
    LostParity,
    /// Errors that pass for one just before the data's start and one within it.
    Outside,
    /// Errors in the parity that pass for one just after its end.
    Beyond,
    /// Errors in the parity that leave some of the first syndromes zero, and all but the last.
    ZeroSyndromes,
    OneSyndrome,
    /// Parity that fits, over a CRC that leaves only this bit of the residue wrong.
    Crc(u8),
    Noise,
    /// As many wrong bits as the mark forgives, and one more.
    MarkAtLimit,
    MarkPastLimit,
    /// Columns before the sector.
    Gap,
    SilentGap,
    /// A few columns fewer or more, or the sector's end lost.
    Slip,
    Insertion,
    Cut,
    /// All but the last column of the next mark goes missing in this sector.
    LongestSlip,
    /// Most of it does.
    LongSlip,
}

impl Damage {
    /// The bits that the writer must get wrong in the CRC.
    pub fn crc_error(self) -> Option<u32> {
        let Self::Crc(bit) = self else { return None };
        // The register takes 32 steps after the error has entered, so undo them.
        let back =
            |crc: u32, _| if crc >> 31 == 1 { (crc ^ CRC_POLYNOMIAL) << 1 | 1 } else { crc << 1 };
        Some((0..32).fold(1 << bit, back))
    }

    /// What is added to symbols of the data and then of the parity, to get certain syndromes.
    fn chosen_errors(self, format: &Format, random: &mut Random) -> Vec<(usize, Element)> {
        // The generator of a code with some roots adds nothing to their syndromes.
        let (symbols, parity) = (format.geometry.data_symbols(), format.sizes().parity);
        let generator = |roots| {
            let lower_terms = ReedSolomon::new(format.sizes().symbol_bits, roots).parity(&[1]);
            [1].into_iter().chain(lower_terms)
        };
        match self {
            Self::Outside if (1..symbols).contains(&parity) => {
                (0..).zip(generator(parity).skip(1)).collect()
            }
            Self::Beyond if parity > 0 => (symbols..).zip(generator(parity).take(parity)).collect(),
            Self::ZeroSyndromes if parity > 1 => {
                (symbols..).zip(generator(1 + random.below(parity - 1))).collect()
            }
            Self::OneSyndrome if parity > 1 => (symbols..).zip(generator(parity - 1)).collect(),
            _ => Vec::new(),
        }
    }

    /// Makes the columns what the reader gets.
    pub fn apply(
        self,
        (format, codec): (&Format, &Codec),
        columns: &mut Vec<u8>,
        random: &mut Random,
    ) {
        let (geometry, strength) = (format.geometry, format.sizes().strength());
        let (body, symbols) = (geometry.mark_columns(), geometry.data_symbols());
        let within = body + random.below(geometry.body_columns());
        let flip = |columns: &mut [u8], bit: usize| {
            columns[bit / geometry.column_bits] ^= 1 << (bit % geometry.column_bits);
        };
        let noise = |random: &mut Random, count: usize| -> Vec<u8> {
            (0..count).map(|_| random.below(1 << geometry.column_bits) as u8).collect()
        };
        let count = 1 + random.below(2 * geometry.frame_columns);
        let wrong_symbols = match self {
            Self::Light => {
                let count = random.below(strength + 1);
                some_of(symbols, count, random)
            }
            Self::Outside => some_of(symbols, 1.min(strength.saturating_sub(1)), random),
            Self::AtLimit => some_of(symbols, strength, random),
            Self::PastLimit => some_of(symbols, strength + 1, random),
            Self::BurstFirst => (0..strength.min(symbols)).collect(),
            Self::BurstLast => (symbols.saturating_sub(strength)..symbols).collect(),
            _ => Vec::new(),
        };
        for symbol in wrong_symbols {
            let low = symbol * format.sizes().symbol_bits;
            let bits = format.sizes().symbol_bits.min(geometry.coded_bits() - low);
            for bit in some_of(bits, 1 + random.below(bits), random) {
                flip(&mut columns[body..], low + bit);
            }
        }
        for (symbol, error) in self.chosen_errors(format, random) {
            let bits = format.sizes().symbol_bits;
            let (data, parity) = columns[body..].split_at_mut(geometry.data_columns());
            for bit in (0..bits).filter(|bit| error >> bit & 1 == 1) {
                match symbol.checked_sub(symbols) {
                    None => flip(data, symbol * bits + bit),
                    Some(symbol) => flip_message_bit(codec, parity, symbol * bits + bit),
                }
            }
        }
        match self {
            Self::LostParity => {
                let from = body + geometry.data_columns();
                drop(columns.splice(from.., noise(random, geometry.columns() - from)));
            }
            Self::Parity if geometry.parity_frames > 0 => {
                let parity = &mut columns[body + geometry.data_columns()..];
                flip(parity, random.below(parity.len() * geometry.column_bits));
            }
            Self::Noise => drop(columns.splice(body.., noise(random, geometry.body_columns()))),
            Self::MarkAtLimit | Self::MarkPastLimit => {
                let wrong = format.mark.tolerance + usize::from(self == Self::MarkPastLimit);
                for bit in some_of(format.mark.bits(), wrong, random) {
                    flip(&mut columns[body - format.mark.pattern.len()..], bit);
                }
            }
            Self::Gap => drop(columns.splice(..0, noise(random, count))),
            Self::SilentGap => drop(columns.splice(..0, vec![0; count])),
            Self::Slip => drop(columns.remove(within)),
            Self::Insertion => drop(columns.splice(within..within, noise(random, 1 + count % 3))),
            Self::Cut => columns.truncate(within),
            Self::LongestSlip => columns.truncate(body.max(columns.len() + 1 - body)),
            Self::LongSlip => {
                let lost = body - 1 - random.below(body.div_ceil(2));
                columns.truncate(body.max(columns.len() - lost));
            }
            _ => {}
        }
    }
}

/// Makes `frames` decode with one bit of their messages wrong.
fn flip_message_bit(codec: &Codec, frames: &mut [u8], bit: usize) {
    let (columns, bits) = (codec.modes()[0].frame_symbols(), codec.modes()[0].message_bits());
    let frame = &mut frames[bit / bits * columns..][..columns];
    let message = codec.decode_frame(0, frame).message ^ BigUint::from(1u8) << (bit % bits);
    frame.copy_from_slice(&codec.encoder().encode_columns(0, &message));
}

/// Copies of the mark's pattern that must not pass for it, one after another. Each has just too many
/// wrong bits in a run, or fills one of the sums of a correlator of `correlated` bits, so that a
/// bit or a carry that is lost there makes it pass.
pub(super) fn near_marks(format: &Format, correlated: usize) -> Vec<u8> {
    let (mark, column_bits) = (&format.mark, format.geometry.column_bits);
    let (bits, too_many, mut columns) = (mark.bits(), mark.tolerance + 1, Vec::new());
    for size in (too_many.min(4).ilog2()..=correlated.next_power_of_two().ilog2()).map(|it| 1 << it)
    {
        for low in (0..correlated).step_by(size).filter(|low| low + size > correlated - bits) {
            let (first, mut pattern) =
                (low.saturating_sub(correlated - bits), mark.pattern.clone());
            for bit in (first..).take(size.max(too_many).min(bits)).map(|bit| bit % bits) {
                pattern[bit / column_bits] ^= 1 << (bit % column_bits);
            }
            columns.extend(pattern);
        }
    }
    columns
}

/// `count` different numbers below `bound`, or all of them.
fn some_of(bound: usize, count: usize, random: &mut Random) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..bound).collect();
    for place in 0..count.min(bound) {
        numbers.swap(place, place + random.below(bound - place));
    }
    numbers.truncate(count);
    numbers
}
