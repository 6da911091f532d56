//! Passes a user's own columns through the disk as one track, in bounded memory.

use std::{iter::repeat_n, sync::Arc};

use locogen_model::{AnyCode, BadRequest, Mapping, Recent};

use crate::{
    Detector, Geometry, SAMPLES_PER_GRAIN, Samples, Scheme, TRACKS,
    block::generator,
    detector::{Calibration, Recording, SETTLING_COLUMNS, Trained, signs},
    disk::{Disk, Track},
};

/// The columns that are written and detected at a time.
const BATCH_COLUMNS: usize = 2000;

/// Training takes as long as reading some hundred thousand columns, and its result is small.
static TRAINED: Recent<Training, Arc<(Trained, Option<Calibration>)>> = Recent::new(16);

/// All that a trained detector depends on.
#[derive(PartialEq)]
struct Training {
    geometry: Geometry,
    code: Option<Mapping>,
    frame_columns: usize,
    detector: Detector,
    with_ratios: bool,
    seed: u64,
}

pub struct Readback {
    disk: Disk,
    track: Track,
    trained: Arc<(Trained, Option<Calibration>)>,
    /// Not yet written.
    waiting: Vec<u8>,
    last: Option<u8>,
    /// Those that wait for their columns, after some to let the detector settle.
    samples: Vec<Samples>,
}

/// What came back for one column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub column: u8,
    pub samples: Samples,
    /// The natural logarithm of the odds that each bit is 1, if they were asked for.
    pub ratios: Option<[f32; TRACKS]>,
}

impl Readback {
    /// `scheme` is the data that the detector expects. The samples depend on neither of them.
    pub fn new(
        geometry: Geometry,
        scheme: &Scheme,
        detector: Detector,
        with_ratios: bool,
        seed: u64,
    ) -> Result<Self, BadRequest> {
        geometry.check(2 * geometry.context_columns(), SAMPLES_PER_GRAIN)?;
        detector.check(&geometry)?;
        if with_ratios || detector != Detector::Threshold {
            Recording::check(&geometry, SAMPLES_PER_GRAIN)?;
        }
        let mut disk = Disk::new(geometry, SAMPLES_PER_GRAIN);
        let (code, frame_columns) = (scheme.code().map(AnyCode::mapping), scheme.frame_columns());
        let training = Training { geometry, code, frame_columns, detector, with_ratios, seed };
        let trained = TRAINED.get(&training).unwrap_or_else(|| {
            let detector = detector.train(scheme, &mut disk, seed);
            let ratios = with_ratios.then(|| Calibration::fit(&detector, scheme, &mut disk, seed));
            let trained = Arc::new((detector, ratios));
            TRAINED.put(training, &trained);
            trained
        });
        let track = Track::new(generator(seed, 0));
        Ok(Self { disk, track, trained, waiting: vec![], last: None, samples: vec![] })
    }

    /// Writes a column from 0 to 7. Readings come in order, but late and in batches.
    pub fn push(&mut self, column: u8) -> Vec<Reading> {
        if self.last.replace(column).is_none() {
            self.pad(column);
        }
        self.waiting.push(column);
        if self.waiting.len() < BATCH_COLUMNS { Vec::new() } else { self.read() }
    }

    /// The readings that are still due.
    pub fn finish(mut self) -> Vec<Reading> {
        let Some(last) = self.last else { return Vec::new() };
        self.pad(last);
        self.read()
    }

    /// Copies of the first and last columns lie beyond the ends. They isolate no bit.
    fn pad(&mut self, column: u8) {
        self.waiting.extend(repeat_n(column, self.disk.context_columns() + SETTLING_COLUMNS));
    }

    fn read(&mut self) -> Vec<Reading> {
        self.track.extend(&mut self.disk, &self.waiting, &mut self.samples);
        self.waiting.clear();
        let ready = self.samples.len().saturating_sub(2 * SETTLING_COLUMNS);
        let (detector, calibration) = &*self.trained;
        let scored = detector.scores(&self.samples).into_iter().zip(&self.samples);
        let readings =
            scored.skip(SETTLING_COLUMNS).take(ready).map(|(scores, &samples)| Reading {
                column: signs(scores),
                samples,
                ratios: calibration.as_ref().map(|it| it.ratios(scores)),
            });
        let readings = readings.collect();
        self.samples.drain(..ready);
        readings
    }
}
