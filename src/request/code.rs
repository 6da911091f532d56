//! A code: a constraint, a joint, a length and a precision, or else a table.

use std::{path::PathBuf, str::FromStr, sync::Arc};

use locogen_model::{AnyCode, BadRequest, Codec, Spec, refuse};

use super::{ConstraintRequest, JointRequest};
use crate::{Code, Error};

#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct CodeRequest {
    #[cfg_attr(feature = "cli", command(flatten))]
    pub constraint: ConstraintRequest,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub joint: JointRequest,
    /// Codeword length in symbols, up to 1024
    #[cfg_attr(feature = "cli", arg(short = 'm', long, value_name = "M"))]
    pub length: Option<usize>,
    /// Round the counts to P bits, for small cores and errors that spread little. auto takes the
    /// least P that loses no message bit [default: exact counts]
    #[cfg_attr(feature = "cli", arg(long, value_name = "P|auto"))]
    pub precision: Option<Precision>,
    /// A finite-state code from `locogen derive`, or one that you typed, in place of all of these
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub table: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Precision {
    Bits(usize),
    Auto,
}

impl CodeRequest {
    pub fn build(&self) -> Result<Code, Error> {
        self.build_noting(|_| ())
    }

    /// `tell` hears each note at once, since one may explain a refusal that follows.
    pub(crate) fn build_noting(&self, mut tell: impl FnMut(&str)) -> Result<Code, Error> {
        let mut notes = Vec::new();
        let any = self.any(|note| {
            tell(&note);
            notes.push(note);
        });
        Ok(Code { any: any.map_err(Error::request)?, notes: notes.into() })
    }

    fn any(&self, note: impl FnMut(String)) -> Result<Arc<dyn AnyCode>, BadRequest> {
        match &self.table {
            None => Ok(Arc::new(Codec::new(&self.spec(note)?)?)),
            Some(_) if (Self { table: None, ..self.clone() }).is_given() => {
                refuse!(
                    "--table cannot be used with other flags of a code, since the file has them all; leave those out"
                )
            }
            Some(path) => Ok(Arc::new(super::table::read(path, note)?)),
        }
    }

    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    fn spec(&self, note: impl FnMut(String)) -> Result<Spec, BadRequest> {
        let spec = self.joint.apply(self.constraint.spec(self.length.unwrap_or(0), note)?)?;
        match (self.length, self.precision) {
            (None, _) => refuse!("give the codeword length, as in -m 23"),
            (_, Some(precision)) => precision.apply(spec),
            (_, None) => Ok(spec),
        }
    }
}

impl Precision {
    pub(crate) fn apply(self, spec: Spec) -> Result<Spec, BadRequest> {
        match self {
            Self::Bits(bits) => Ok(spec.with_precision(bits)),
            Self::Auto => spec.with_auto_precision(),
        }
    }
}

impl FromStr for Precision {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        match text.parse() {
            Ok(bits) => Ok(Self::Bits(bits)),
            Err(_) if text.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            Err(_) => {
                refuse!("{text:?} is not a precision; give a number of bits, such as 7, or auto")
            }
        }
    }
}
