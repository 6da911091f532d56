//! What a user asks for: a constraint, or several built-in ones, a length and the code's options.

use serde::{Deserialize, Serialize};

use super::stored::Stored;
use crate::{BadRequest, Codec, Constraint, Levels, Rll, Source, refuse};

/// Which joint the frames have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    Bridge,
    /// No bridge, and perhaps a bound on the running sum.
    Direct {
        balance: Option<usize>,
    },
}

/// Its serialized form is a part of manifests and coded files.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Spec {
    pub source: Source,
    pub length: usize,
    /// The significant bits of a weight, or `None` for exact counts.
    pub precision: Option<usize>,
    pub joining: Joining,
    /// By symbol, or `None` for the usual ones.
    pub levels: Option<Vec<i32>>,
    /// The limits that the constraint came from. A balance then bounds the waveform that each 1
    /// toggles.
    pub rll: Option<Rll>,
}

impl Spec {
    /// The newest version that [`Self::format_version`] gives.
    pub const NEWEST_FORMAT_VERSION: u16 = 3;

    /// With a bridge and exact counts, as in the paper.
    pub fn new(source: Source, length: usize) -> Self {
        Self { source, length, precision: None, joining: Joining::Bridge, levels: None, rll: None }
    }

    pub fn built_in(names: &str, length: usize) -> Result<Self, BadRequest> {
        Ok(Self::new(Source::built_in(names)?, length))
    }

    pub fn with_precision(self, precision: usize) -> Self {
        Self { precision: Some(precision), ..self }
    }

    /// Resolves `auto`: the least precision that loses no message bit in any mode.
    pub fn with_auto_precision(self) -> Result<Self, BadRequest> {
        let exact = Self { precision: None, ..self };
        let precision = Codec::new(&exact)?.lossless_precision();
        Ok(exact.with_precision(precision))
    }

    pub fn without_bridge(self) -> Self {
        Self { joining: Joining::Direct { balance: self.balance() }, ..self }
    }

    /// It implies that there is no bridge.
    pub fn with_balance(self, balance: usize) -> Self {
        Self { joining: Joining::Direct { balance: Some(balance) }, ..self }
    }

    pub fn with_levels(self, levels: Vec<i32>) -> Self {
        Self { levels: Some(levels), ..self }
    }

    /// The constraint must hold the patterns of `rll` already.
    pub fn with_rll(self, rll: Rll) -> Self {
        Self { rll: Some(rll), ..self }
    }

    pub fn has_bridge(&self) -> bool {
        self.joining == Joining::Bridge
    }

    pub fn balance(&self) -> Option<usize> {
        match self.joining {
            Joining::Bridge => None,
            Joining::Direct { balance } => balance,
        }
    }

    /// The first version of coded files and manifests that can hold this mapping. An older reader
    /// would pass over the keys that it does not know, and decode with another one.
    pub fn format_version(&self) -> u16 {
        match (self.joining, self.precision) {
            _ if self.source.further().is_some() => 3,
            (Joining::Direct { .. }, _) => 3,
            (Joining::Bridge, Some(_)) => 2,
            (Joining::Bridge, None) => 1,
        }
    }

    /// The same request without what goes without saying, so that equal codes compare equal.
    pub(crate) fn plain(&self) -> Self {
        let is_unusual = |levels: &Vec<i32>| Some(levels) != self.source.usual_levels().as_ref();
        Self {
            levels: self.levels.clone().filter(is_unusual),
            rll: self.balance().and(self.rll),
            ..self.clone()
        }
    }

    /// Only what decides the frames. Levels do so only with a balance.
    pub fn mapping(&self) -> Self {
        let plain = self.plain();
        Self { levels: self.balance().and(plain.levels), ..plain }
    }

    /// The levels of one mode's symbols.
    pub(crate) fn levels_of(&self, constraint: &Constraint) -> Result<Option<Levels>, BadRequest> {
        let Some(values) = self.levels.clone().or_else(|| self.source.usual_levels()) else {
            if self.balance().is_some() {
                refuse!(
                    "a built-in code has no levels of its own; with --balance, give --levels for \
                     its {} symbols, such as --levels=-3,-1,-1,1,-1,1,1,3 for the sum of three tracks",
                    constraint.alphabet()
                );
            }
            return Ok(None);
        };
        Levels::new(constraint, values, self.balance().and(self.rll).is_some()).map(Some)
    }

    /// The command-line words that choose this code. None of them needs quoting.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::from_iter(self.constraint_settings().into_iter().flat_map(flag));
        flags.extend(["-m".into(), self.length.to_string()]);
        let precision = self.precision.map(|bits| ("precision", bits.to_string()));
        let is_bare = self.joining == Joining::Direct { balance: None };
        let settings = precision.into_iter().chain(is_bare.then(|| ("bridge", "none".into())));
        flags.extend(settings.chain(self.balance_settings()).flat_map(flag));
        flags
    }

    /// Those of them that `derive` takes.
    pub fn constraint_flags(&self) -> Vec<String> {
        self.constraint_settings()
            .into_iter()
            .chain(self.balance_settings())
            .flat_map(flag)
            .collect()
    }

    /// The flags for its symbols and patterns, without their dashes, and their values.
    pub(crate) fn constraint_settings(&self) -> Vec<(&'static str, String)> {
        let (symbols, patterns) = match (&self.source, self.rll) {
            (Source::Custom(constraint), Some(rll)) => {
                let mut patterns = constraint.spelled_patterns();
                patterns.retain(|pattern| !rll.patterns().any(|own| own == *pattern));
                (("rll", rll.to_string()), patterns)
            }
            (Source::Custom(own), None) if own.has_digit_names() => {
                (("alphabet", own.alphabet().to_string()), own.spelled_patterns())
            }
            (Source::Custom(own), None) => (("symbols", own.names()), own.spelled_patterns()),
            (source, _) => {
                let further = source.further().map(Constraint::spelled_patterns);
                (("code", source.name()), further.unwrap_or_default())
            }
        };
        let forbid = (!patterns.is_empty()).then(|| ("forbid", patterns.join(",")));
        [symbols].into_iter().chain(forbid).collect()
    }

    pub(crate) fn balance_settings(&self) -> impl Iterator<Item = (&'static str, String)> {
        let listed =
            |levels: &Vec<i32>| Vec::from_iter(levels.iter().map(i32::to_string)).join(",");
        let balance = self.balance().map(|bound| ("balance", bound.to_string()));
        balance.into_iter().chain(self.levels.as_ref().map(|levels| ("levels", listed(levels))))
    }
}

/// Levels may start with a minus sign, so they are joined to their flag.
fn flag((name, value): (&str, String)) -> Vec<String> {
    match name {
        "levels" => vec![format!("--{name}={value}")],
        _ => vec![format!("--{name}"), value],
    }
}
