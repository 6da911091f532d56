//! A request as manifests and coded files hold it. A key is left out where it has its default.

use serde::{Deserialize, Serialize};

use crate::{BadRequest, Constraint, Joining, Source, Spec, refuse};

const NO_BRIDGE: &str = "none";

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    #[serde(flatten)]
    patterns: Patterns,
    length: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    precision: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bridge: Option<String>,
    #[serde(flatten)]
    sums: Sums,
}

/// The constraint of a table.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredRule {
    #[serde(flatten)]
    patterns: Patterns,
    #[serde(flatten)]
    sums: Sums,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Patterns {
    /// With further patterns it is `ot+`. A reader that knows none would pass over `forbid` beside
    /// `ot`, and decode with the plain code.
    code: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    symbols: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbid: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Sums {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    balance: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    levels: Option<Vec<i32>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rll: Option<String>,
}

impl From<Spec> for Stored {
    fn from(spec: Spec) -> Self {
        let StoredRule { patterns, sums } = StoredRule::of(&spec);
        let bridge = (!spec.has_bridge()).then(|| NO_BRIDGE.into());
        Self { patterns, length: spec.length, precision: spec.precision, bridge, sums }
    }
}

impl TryFrom<Stored> for Spec {
    type Error = BadRequest;

    fn try_from(stored: Stored) -> Result<Self, BadRequest> {
        let Stored { patterns, length, precision, bridge, sums } = stored;
        let joining = match (bridge.as_deref(), sums.balance) {
            (None, None) => Joining::Bridge,
            (Some(NO_BRIDGE), balance) => Joining::Direct { balance },
            _ => refuse!("`bridge` may only be \"{NO_BRIDGE}\", and `balance` needs that"),
        };
        Ok(Self { length, precision, joining, ..StoredRule { patterns, sums }.spec()? })
    }
}

impl StoredRule {
    pub fn of(spec: &Spec) -> Self {
        let (symbols, forbid) = match &spec.source {
            Source::BuiltIn(_) => (None, Vec::new()),
            Source::Extended(_, further) => (None, further.spelled_patterns()),
            Source::Custom(constraint) => (Some(constraint.names()), constraint.spelled_patterns()),
        };
        let rll = spec.rll.map(|rll| rll.to_string());
        Self {
            patterns: Patterns { code: spec.source.full_name(), symbols, forbid },
            sums: Sums { balance: spec.balance(), levels: spec.levels.clone(), rll },
        }
    }

    /// With no bridge, and no length yet.
    pub fn spec(&self) -> Result<Spec, BadRequest> {
        let Sums { balance, levels, rll } = self.sums.clone();
        let (joining, rll) =
            (Joining::Direct { balance }, rll.as_deref().map(str::parse).transpose()?);
        Ok(Spec { joining, levels, rll, ..Spec::new(self.patterns.source()?, 0) })
    }
}

impl Patterns {
    fn source(&self) -> Result<Source, BadRequest> {
        let source = match (&self.code[..], &self.symbols) {
            ("custom", Some(symbols)) => Source::Custom(Constraint::over_symbols(symbols)?),
            ("custom", None) => refuse!("a custom code needs its `symbols`"),
            (names, _) if !names.contains('+') => return Source::built_in(names),
            (names, _) => Source::built_in(&names.replace('+', ""))?,
        };
        source.forbidding(|all| self.forbid.iter().try_for_each(|pattern| all.forbid(pattern)))
    }
}
