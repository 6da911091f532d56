//! What a user asks for: a constraint, or several built-in ones, and a length.

use serde::{Deserialize, Serialize};

use crate::{BadRequest, BuiltIn, Constraint, refuse};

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
        Ok(Self { source: Source::built_in(names)?, length })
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
}

impl From<Spec> for Stored {
    fn from(spec: Spec) -> Self {
        let (symbols, forbid) = match &spec.source {
            Source::BuiltIn(_) => (None, Vec::new()),
            Source::Custom(constraint) => (Some(constraint.names()), constraint.spelled_patterns()),
        };
        Self { code: spec.source.name(), symbols, forbid, length: spec.length }
    }
}

impl TryFrom<Stored> for Spec {
    type Error = BadRequest;

    fn try_from(stored: Stored) -> Result<Self, BadRequest> {
        if stored.code != "custom" {
            return Self::built_in(&stored.code, stored.length);
        }
        let Some(symbols) = stored.symbols else { refuse!("a custom code needs its `symbols`") };
        let mut constraint = Constraint::over_symbols(&symbols)?;
        for pattern in &stored.forbid {
            constraint.forbid(pattern)?;
        }
        Ok(Self { source: Source::Custom(constraint), length: stored.length })
    }
}
