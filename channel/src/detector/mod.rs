//! How samples become bits. A detector learns from a recording, and is then given samples alone.

mod calibration;
mod equalizer;
mod moments;
mod recording;
mod scores;
mod trellis;

use std::str::FromStr;

use locogen_model::{BadRequest, refuse};
use serde::Serialize;

pub(crate) use calibration::Calibration;
pub(crate) use recording::{Purpose, Recording};
pub(crate) use scores::{Scores, signs};

use crate::{Geometry, Samples, Scheme, disk::Disk};
use equalizer::Equalizer;
use trellis::Trellis;

/// The columns that a trained detector needs on each side of those that count, to settle.
pub(crate) const SETTLING_COLUMNS: usize = 16;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Detector {
    /// The sign of each sample, as in the paper.
    #[default]
    Threshold,
    Equalizer,
    Trellis,
}

/// A detector that is ready for one scheme on one disk.
pub(crate) struct Trained(Model);

enum Model {
    Threshold,
    Equalizer(Box<Equalizer>),
    Trellis(Trellis),
}

impl Detector {
    pub const ALL: [Self; 3] = [Self::Threshold, Self::Equalizer, Self::Trellis];

    pub fn name(self) -> &'static str {
        match self {
            Self::Threshold => "threshold",
            Self::Equalizer => "equalizer",
            Self::Trellis => "trellis",
        }
    }

    pub(crate) fn settling_columns(self) -> usize {
        if self == Self::Threshold { 0 } else { SETTLING_COLUMNS }
    }

    pub(crate) fn check(self, geometry: &Geometry) -> Result<(), BadRequest> {
        if self != Self::Threshold && geometry.outer_margin > 0.0 {
            refuse!(
                "--outer-margin adds signal of the right sign, which would tell the {} detector \
                 what was written; leave it out, or give --detector threshold",
                self.name()
            );
        }
        Ok(())
    }

    /// Learns from data and grains that nothing else with this seed meets.
    pub(crate) fn train(self, scheme: &Scheme, disk: &mut Disk, seed: u64) -> Trained {
        let mut record = |scheme: &Scheme, purpose| Recording::new(scheme, disk, seed, purpose);
        Trained(match self {
            Self::Threshold => Model::Threshold,
            Self::Equalizer => {
                Model::Equalizer(Box::new(Equalizer::fit(&record(scheme, Purpose::Training))))
            }
            Self::Trellis => {
                let own = record(scheme, Purpose::Training);
                Model::Trellis(Trellis::fit(&own, &record(&Scheme::plain(), Purpose::RarePatterns)))
            }
        })
    }
}

impl FromStr for Detector {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(text.trim()));
        named.ok_or("choose threshold, equalizer or trellis")
    }
}

impl Trained {
    pub(crate) fn scores(&self, samples: &[Samples]) -> Vec<Scores> {
        match &self.0 {
            Model::Threshold => samples.to_vec(),
            Model::Equalizer(equalizer) => equalizer.filter(samples),
            Model::Trellis(trellis) => trellis.margins(samples),
        }
    }

    /// The signs of the scores, which the trellis finds in half the time.
    pub(crate) fn decide(&self, samples: &[Samples]) -> Vec<u8> {
        match &self.0 {
            Model::Trellis(trellis) => trellis.best_path(samples),
            _ => self.scores(samples).into_iter().map(signs).collect(),
        }
    }
}
