//! A table to be searched for.

use std::{fmt, str::FromStr};

pub use locogen_derive::Watcher;
use locogen_derive::{Deriver, Effort, frame_of};
use locogen_model::{
    BadRequest, Codec, Spec, refuse,
    table::{Rule, Size, TableCode},
};

use super::{BalanceRequest, ConstraintRequest};
use crate::{Code, Error};

/// Where a LOCO code of the same rate is looked for. They are even, as a balance may need.
const LOCO_LENGTHS: [usize; 14] = [8, 12, 16, 20, 24, 32, 40, 48, 64, 96, 128, 192, 256, 512];

#[derive(Debug, Clone, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct DeriveRequest {
    /// Chooses among the search's random tries; the same seed gives the same table [default: 1]
    #[cfg_attr(feature = "cli", arg(long))]
    pub seed: Option<u64>,
    /// The most later frames that the decoder may need for a message
    #[cfg_attr(feature = "cli", arg(long, value_name = "FRAMES"))]
    pub look_ahead: Option<usize>,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub constraint: ConstraintRequest,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub sums: BalanceRequest,
}

/// A frame's bits and symbols, or those of each of its steps.
#[derive(Debug, Clone)]
pub struct Rate(Vec<Size>);

/// A request whose constraint has been read.
pub(crate) struct Search {
    pub deriver: Deriver,
    spec: Spec,
}

impl DeriveRequest {
    pub fn derive(&self, rate: &Rate, watcher: &dyn Watcher) -> Result<Code, Error> {
        let mut notes = Vec::new();
        let search = self.search(|note| notes.push(note));
        let table = search.and_then(|it| it.derive(rate, watcher)).map_err(Error::request)?;
        Ok(Code { any: std::sync::Arc::new(table), notes: notes.into() })
    }

    pub(crate) fn search(&self, note: impl FnMut(String)) -> Result<Search, BadRequest> {
        let spec = self.sums.apply(self.constraint.spec(0, note)?);
        let mut deriver = Deriver::new(Rule::new(&spec)?)?;
        (deriver.seed, deriver.look_ahead) = (self.seed.unwrap_or(deriver.seed), self.look_ahead);
        Ok(Search { deriver, spec })
    }
}

impl Search {
    pub fn derive(&self, rate: &Rate, watcher: &dyn Watcher) -> Result<TableCode, BadRequest> {
        self.deriver.check(&rate.0)?;
        if let Some(table) = self.deriver.derive(&rate.0, Effort::Full, watcher) {
            return Ok(table);
        }
        let frame = frame_of(&rate.0);
        let lower = self.deriver.reachable(Some(frame), watcher).pop();
        let lower = lower.map(|(size, _)| format!("--rate {size} works"));
        let loco = self.loco_at(frame, watcher).map(|spec| {
            format!("the LOCO code `{} --precision auto` has this rate", spec.flags().join(" "))
        });
        let ways = Vec::from_iter(lower.into_iter().chain(loco));
        let ways = if ways.is_empty() {
            "see `locogen explore` for a LOCO code".into()
        } else {
            ways.join(", and ")
        };
        refuse!("the search found no table for the rate {rate}; {ways}")
    }

    /// A short LOCO code of at least a frame's rate.
    fn loco_at(&self, frame: Size, watcher: &dyn Watcher) -> Option<Spec> {
        let lengths = LOCO_LENGTHS.into_iter().take_while(|_| !watcher.has_stopped());
        let specs = lengths.map(|length| Spec { length, ..self.spec.clone() });
        specs.flat_map(|spec| [spec.clone().without_bridge(), spec]).find(|spec| {
            Codec::new(spec).is_ok_and(|it| {
                it.modes()[0].rate() * frame.symbols as f64 + 1e-9 >= frame.bits as f64
            })
        })
    }
}

impl FromStr for Rate {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        match text.split('+').map(str::parse).collect() {
            Ok(sizes) => Ok(Self(sizes)),
            Err(()) => refuse!(
                "{text:?} is not a rate; give a frame's bits and symbols, as in 8:10, or those of \
                 each step, as in 5:6+3:4"
            ),
        }
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(Size::to_string)).join("+"))
    }
}
