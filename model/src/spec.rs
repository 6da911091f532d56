//! What a user asks for: a constraint, or several built-in ones, a length and any precision.

use serde::{Deserialize, Serialize};

use crate::{BadRequest, BuiltIn, Codec, Constraint, refuse};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Source {
    /// One code for each mode.
    BuiltIn(Vec<BuiltIn>),
    Custom(Constraint),
}

/// Its serialized form is a part of manifests and coded files.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Spec {
    pub source: Source,
    pub length: usize,
    /// The significant bits of a weight, or `None` for exact counts.
    pub precision: Option<usize>,
}

impl Source {
    /// Reads a list such as `op,ot`.
    pub fn built_in(names: &str) -> Result<Self, BadRequest> {
        Ok(Self::BuiltIn(names.split(',').map(str::parse).collect::<Result<_, _>>()?))
    }

    /// `ot`, `op,ot` or `custom`.
    pub fn name(&self) -> String {
        match self {
            Self::BuiltIn(codes) => {
                codes.iter().map(|code| code.name()).collect::<Vec<_>>().join(",")
            }
            Self::Custom(_) => "custom".into(),
        }
    }
}

impl Spec {
    pub fn built_in(names: &str, length: usize) -> Result<Self, BadRequest> {
        Ok(Self { source: Source::built_in(names)?, length, precision: None })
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

    /// The command-line words that choose this code. None of them needs quoting.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = match &self.source {
            Source::BuiltIn(_) => vec!["--code".into(), self.source.name()],
            Source::Custom(constraint) => {
                let mut flags = if constraint.has_digit_names() {
                    vec!["--alphabet".into(), constraint.alphabet().to_string()]
                } else {
                    vec!["--symbols".into(), constraint.names()]
                };
                flags.extend(["--forbid".into(), constraint.spelled_patterns().join(",")]);
                flags
            }
        };
        flags.extend(["-m".into(), self.length.to_string()]);
        if let Some(precision) = self.precision {
            flags.extend(["--precision".into(), precision.to_string()]);
        }
        flags
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    code: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    symbols: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbid: Vec<String>,
    length: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    precision: Option<usize>,
}

impl From<Spec> for Stored {
    fn from(spec: Spec) -> Self {
        let (symbols, forbid) = match &spec.source {
            Source::BuiltIn(_) => (None, Vec::new()),
            Source::Custom(constraint) => (Some(constraint.names()), constraint.spelled_patterns()),
        };
        Self {
            code: spec.source.name(),
            symbols,
            forbid,
            length: spec.length,
            precision: spec.precision,
        }
    }
}

impl TryFrom<Stored> for Spec {
    type Error = BadRequest;

    fn try_from(stored: Stored) -> Result<Self, BadRequest> {
        let Stored { length, precision, .. } = stored;
        if stored.code != "custom" {
            return Ok(Self { source: Source::built_in(&stored.code)?, length, precision });
        }
        let Some(symbols) = stored.symbols else { refuse!("a custom code needs its `symbols`") };
        let mut constraint = Constraint::over_symbols(&symbols)?;
        for pattern in &stored.forbid {
            constraint.forbid(pattern)?;
        }
        Ok(Self { source: Source::Custom(constraint), length, precision })
    }
}
