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

pub(crate) use calibration::{Calibration, LARGEST_RATIO};
pub(crate) use recording::{Purpose, Recording};
pub(crate) use scores::{Scores, signs};

use crate::{Geometry, HeadColumns, Samples, Scheme, disk::Disk, scheme::differing_bits};
use equalizer::{Equalizer, Statistics, Target};
use trellis::Trellis;

/// The columns that a trained detector needs on each side of those that count, to settle.
pub(crate) const SETTLING_COLUMNS: usize = 16;
/// The columns on which a trellis tries each of its equalizers.
const TRIAL_COLUMNS: usize = 30_000;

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
    Trellis(Box<Equalizer>, Trellis),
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

    /// The paper's detector has the paper's head.
    pub fn usual_head(self) -> HeadColumns {
        if self == Self::Threshold { HeadColumns::PAPER } else { HeadColumns::Auto }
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
                let statistics = Statistics::of(&record(scheme, Purpose::Training));
                Model::Equalizer(Box::new(statistics.equalizer(Target::Bits)))
            }
            Self::Trellis => {
                let own = record(scheme, Purpose::Training);
                equalized_trellis(&own, &record(&Scheme::plain(), Purpose::RarePatterns))
            }
        })
    }
}

/// A trellis knows three columns at a time, and a worn head sees more, so an equalizer goes first.
/// Which kind serves better depends on the noise, so both are tried.
fn equalized_trellis(own: &Recording, plain: &Recording) -> Model {
    let statistics = Statistics::of(plain);
    let tried = [Target::Causal, Target::Centred].map(|target| {
        let equalizer = statistics.equalizer(target);
        let [own, plain] = [own, plain].map(|it| Recording {
            columns: it.columns.clone(),
            samples: equalizer.filter(&it.samples),
        });
        let trellis = Trellis::fit(&own, &plain);
        let read = trellis.best_path(&own.samples[..own.samples.len().min(TRIAL_COLUMNS)]);
        (differing_bits(&own.columns, &read), Model::Trellis(Box::new(equalizer), trellis))
    });
    tried.into_iter().min_by_key(|(errors, _)| *errors).expect("there are two").1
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
            Model::Trellis(equalizer, trellis) => trellis.margins(&equalizer.filter(samples)),
        }
    }

    /// The signs of the scores, which the trellis finds in half the time.
    pub(crate) fn decide(&self, samples: &[Samples]) -> Vec<u8> {
        match &self.0 {
            Model::Trellis(equalizer, trellis) => trellis.best_path(&equalizer.filter(samples)),
            _ => self.scores(samples).into_iter().map(signs).collect(),
        }
    }
}
