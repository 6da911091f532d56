//! What the driver is to do with one module, and the files that tell it.

use std::fmt::Write;

use locogen_hdl::Unit;
use locogen_model::BigUint;

/// Simulators limit the width of one number that they read, so words come in pieces.
pub(crate) const PIECE_BITS: usize = 96;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Plain = 0,
    /// Latency and rate must be the manifest's.
    Timed = 1,
    /// The receiver raises ready only once it has seen valid.
    Lazy = 2,
    /// The segment ends with words in flight. A reset must follow.
    Cut = 3,
    /// From the first word on, one must come out in every clock.
    GaplessOutput = 4,
    /// From the first word on, one must go in in every clock.
    GaplessInput = 5,
    /// The receiver stalls until no input has been taken for long, and then takes a burst.
    Filling = 6,
    /// The same stall, but only once.
    HeldUp = 7,
}

#[derive(Debug, Clone, Copy)]
pub struct Pace {
    /// How often the sender idles and the receiver stalls, in 256ths.
    pub idle: u16,
    pub stall: u16,
    /// The most clocks for which one such choice holds.
    pub burst: u8,
    /// Clocks of reset before the segment.
    pub reset: u8,
    pub manner: Manner,
}

#[derive(Debug, Clone)]
pub struct Segment {
    /// What it tests, for reports.
    pub check: &'static str,
    pub pace: Pace,
    pub inputs: Vec<BigUint>,
    pub expected: Vec<BigUint>,
}

#[derive(Debug, Clone)]
pub struct Script {
    pub unit: Unit,
    pub segments: Vec<Segment>,
}

impl Pace {
    pub const STEADY: Self = Self { idle: 0, stall: 0, burst: 1, reset: 0, manner: Manner::Plain };
    pub const FILLING: Self = Self { burst: 255, manner: Manner::Filling, ..Self::STEADY };
    pub const HELD_UP: Self = Self { manner: Manner::HeldUp, ..Self::STEADY };
}

impl Script {
    /// The name and text of each of its vector files.
    pub fn files(&self) -> [(String, String); 2] {
        let (mut stimulus, mut expected) = (String::new(), String::new());
        for segment in &self.segments {
            let Pace { idle, stall, burst, reset, manner } = segment.pace;
            let (inputs, outputs) = (segment.inputs.len(), segment.expected.len());
            let manner = manner as u8;
            let _ = writeln!(
                stimulus,
                "{inputs:x} {outputs:x} {idle:x} {stall:x} {burst:x} {reset:x} {manner:x}"
            );
            write_words(&mut stimulus, &segment.inputs, self.unit.input.bits());
            write_words(&mut expected, &segment.expected, self.unit.output.bits());
        }
        let role = self.unit.role;
        [(format!("{role}_stimulus.hex"), stimulus), (format!("{role}_expected.hex"), expected)]
    }
}

fn write_words(text: &mut String, words: &[BigUint], bits: usize) {
    const DIGITS_IN_PIECE: usize = PIECE_BITS / 32;
    let pieces = bits / PIECE_BITS + 1;
    for word in words {
        let mut digits = word.to_u32_digits();
        digits.resize(pieces * DIGITS_IN_PIECE, 0);
        for (number, piece) in digits.chunks(DIGITS_IN_PIECE).enumerate().rev() {
            let value =
                piece.iter().rev().fold(0u128, |value, &digit| value << 32 | u128::from(digit));
            let _ = write!(text, "{value:x}{}", if number == 0 { '\n' } else { ' ' });
        }
    }
}
