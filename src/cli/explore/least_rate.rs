//! `--min-rate`, in either of its units.

use std::str::FromStr;

use locogen_model::{BadRequest, Code, refuse};
use serde::Serialize;

/// Rates that differ by less are the same, but for rounding.
const TOLERANCE: f64 = 1e-9;

/// As it was typed.
#[derive(Debug, Clone, Copy)]
pub enum MinRate {
    Normalized(f64),
    BitsASymbol(f64),
    /// At most 1, so it could be either.
    Fraction(f64, f64),
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct LeastRate {
    /// Bits a symbol.
    #[serde(rename = "min_rate")]
    pub rate: f64,
    #[serde(rename = "min_normalized_rate")]
    pub normalized: f64,
}

impl FromStr for MinRate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORMS: &str = "give a normalized rate from 0 to 1, such as 0.8, or bits a symbol, \
            such as 1.75, 7/4 or 2:3";
        let number = |text: &str| {
            text.trim().parse().ok().filter(|it: &f64| (0.0..1e6).contains(it)).ok_or(FORMS)
        };
        let (above, below) = text.split_once(['/', ':']).unwrap_or((text, "1"));
        let (above, below) = (number(above)?, number(below)?);
        Ok(match above / below {
            rate if !rate.is_finite() => return Err(FORMS),
            rate if rate > 1.0 || text.contains(':') => Self::BitsASymbol(rate),
            _ if text.contains('/') => Self::Fraction(above, below),
            rate => Self::Normalized(rate),
        })
    }
}

impl MinRate {
    pub fn of(self, code: &Code) -> Result<LeastRate, BadRequest> {
        let (alphabet, uncoded) = (code.constraint().alphabet(), code.uncoded_tracks() as f64);
        let column_bits = (alphabet as f64).log2() + uncoded;
        Ok(match self {
            Self::Normalized(normalized) => {
                LeastRate { rate: (normalized * column_bits - uncoded).max(0.0), normalized }
            }
            Self::BitsASymbol(rate) => {
                LeastRate { rate, normalized: (rate + uncoded) / column_bits }
            }
            Self::Fraction(above, below) if alphabet == 2 => {
                LeastRate { rate: above / below, normalized: above / below }
            }
            Self::Fraction(above, below) => refuse!(
                "with {alphabet} symbols, --min-rate {above}/{below} can be read in two ways; give \
                 {} for a normalized rate, or {above}:{below} for bits a symbol",
                (above / below * 1e6).floor() / 1e6
            ),
        })
    }
}

impl LeastRate {
    pub fn is_met_by(self, normalized: f64) -> bool {
        normalized + TOLERANCE >= self.normalized
    }

    /// The fewest bits that a frame of so many symbols must carry.
    pub fn bits_in(self, symbols: usize) -> usize {
        ((self.rate - TOLERANCE) * symbols as f64).ceil().max(1.0) as usize
    }
}

#[cfg(test)]
mod tests {
    use locogen_model::BuiltIn::{self, Ot, St};

    use super::*;

    fn least(kind: BuiltIn, text: &str) -> [f64; 2] {
        let code = Code::built_in(kind, 4).unwrap();
        let least = text.parse::<MinRate>().unwrap().of(&code).unwrap();
        [least.rate, least.normalized]
    }

    #[test]
    fn a_rate_is_normalized_or_in_bits_a_symbol() {
        for text in ["0.75", "2.25", "9/4", "9:4"] {
            assert_eq!(least(Ot, text), [2.25, 0.75], "{text}");
        }
        assert_eq!([least(Ot, "3:4"), least(Ot, "1")], [[0.75, 0.25], [3.0, 1.0]]);
        // Its third track is uncoded.
        assert_eq!([least(St, "5:4"), least(St, "0.75")], [[1.25, 0.75]; 2]);
    }

    #[test]
    fn a_frame_at_the_very_rate_is_enough() {
        let least = LeastRate { rate: 0.1 + 0.2, normalized: 0.1 + 0.2 };
        assert!(least.is_met_by(0.3) && !least.is_met_by(0.2999));
        assert_eq!([10, 11].map(|symbols| least.bits_in(symbols)), [3, 4]);
    }
}
