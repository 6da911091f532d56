//! The TDMR codes, as pattern sets. A symbol's bits are its column: upper, middle, lower.

use std::{fmt, str::FromStr};

use crate::{BadRequest, Constraint, Symbol, joint::Labelling, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    /// Three tracks with no constraint.
    None,
    /// No square isolation.
    Os,
    /// No plus isolation.
    Op,
    /// No rotated-T isolation on the middle track.
    Ot,
    /// The same as `Ot`, with the lower track uncoded.
    St,
    /// `Ot`, and no outer-track bit whose three neighbours all differ from it.
    OtAll,
    /// No 2×2 checkerboard on two neighbouring tracks.
    Checker,
}

/// The paper's β₁ and β₂: the columns whose middle bit is 0, and 1.
const MIDDLE_LOW: &[Symbol] = &[0, 1, 4, 5];
const MIDDLE_HIGH: &[Symbol] = &[2, 3, 6, 7];

impl BuiltIn {
    /// All but `None`.
    pub const CONSTRAINED: [Self; 6] =
        [Self::Os, Self::Op, Self::Ot, Self::St, Self::OtAll, Self::Checker];
    /// For a message that offers a choice.
    pub const NAMES: &str = "ot, op, os, st, ot-all, checker or none";

    pub fn name(self) -> &'static str {
        self.extended_name().trim_end_matches('+')
    }

    /// Its name where it has further patterns.
    pub fn extended_name(self) -> &'static str {
        match self {
            Self::None => "none+",
            Self::Os => "os+",
            Self::Op => "op+",
            Self::Ot => "ot+",
            Self::St => "st+",
            Self::OtAll => "ot-all+",
            Self::Checker => "checker+",
        }
    }

    pub fn alphabet(self) -> usize {
        8 >> self.uncoded_tracks()
    }

    /// Tracks that carry user bits as they are. They lie below the coded ones.
    pub fn uncoded_tracks(self) -> usize {
        usize::from(self == Self::St)
    }

    /// Whether its runs of equal symbols are bounded, although no pattern forbids them.
    pub fn is_self_clocking(self) -> bool {
        self != Self::None
    }

    pub fn constraint(self) -> Constraint {
        let mut constraint =
            Constraint::over_digits(self.alphabet()).expect("4 and 8 are in range");
        for pattern in self.shapes().iter().flat_map(|shape| expand(shape)) {
            constraint.forbid_symbols(pattern).expect("built-in sets are within the limits");
        }
        constraint
    }

    /// Each shape lists the symbols that may stand at each of its places.
    fn shapes(self) -> Vec<Vec<&'static [Symbol]>> {
        match self {
            Self::None => Vec::new(),
            Self::Os => vec![vec![&[0], &[2], &[0]], vec![&[7], &[5], &[7]]],
            Self::Op => {
                vec![vec![MIDDLE_LOW, &[2], MIDDLE_LOW], vec![MIDDLE_HIGH, &[5], MIDDLE_HIGH]]
            }
            Self::Ot => vec![
                vec![&[2], MIDDLE_LOW],
                vec![MIDDLE_LOW, &[2]],
                vec![&[5], MIDDLE_HIGH],
                vec![MIDDLE_HIGH, &[5]],
                vec![&[0, 1, 4], &[3, 6], &[0, 1, 4]],
                vec![&[3, 6, 7], &[1, 4], &[3, 6, 7]],
            ],
            Self::St => vec![
                vec![&[0, 2], &[1]],
                vec![&[1], &[0, 2]],
                vec![&[2], &[3]],
                vec![&[3], &[2]],
                vec![&[0], &[3], &[0]],
                vec![&[3], &[0], &[3]],
            ],
            Self::OtAll => {
                let mut shapes = Self::Ot.shapes();
                shapes.extend::<[Vec<&[Symbol]>; 4]>([
                    vec![&[0, 1, 2, 3], &[4, 5], &[0, 1, 2, 3]],
                    vec![&[4, 5, 6, 7], &[2, 3], &[4, 5, 6, 7]],
                    vec![&[0, 2, 4, 6], &[1, 5], &[0, 2, 4, 6]],
                    vec![&[1, 3, 5, 7], &[2, 6], &[1, 3, 5, 7]],
                ]);
                shapes
            }
            Self::Checker => vec![
                vec![&[2, 3], &[4, 5]],
                vec![&[4, 5], &[2, 3]],
                vec![&[1, 5], &[2, 6]],
                vec![&[2, 6], &[1, 5]],
            ],
        }
    }

    pub(crate) fn labelling(self) -> Labelling {
        match self {
            Self::Ot => Labelling::OtScenarios,
            // Two symbols would do, but the paper takes three, which carry two bits.
            Self::St => Labelling::Search { min_symbols: 3 },
            _ => Labelling::Search { min_symbols: 0 },
        }
    }
}

fn expand(shape: &[&[Symbol]]) -> Vec<Vec<Symbol>> {
    shape.iter().fold(vec![Vec::new()], |words, choices| {
        let longer = |word: &Vec<Symbol>| -> Vec<_> {
            choices.iter().map(|&symbol| [word, &[symbol][..]].concat()).collect()
        };
        words.iter().flat_map(longer).collect()
    })
}

impl fmt::Display for BuiltIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for BuiltIn {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        let name = text.trim().to_ascii_lowercase().replace('_', "-").replacen("-loco", "", 1);
        match Self::CONSTRAINED.into_iter().chain([Self::None]).find(|code| code.name() == name) {
            Some(code) => Ok(code),
            None => {
                refuse!("{text:?} is not a built-in code; choose {}", Self::NAMES)
            }
        }
    }
}
