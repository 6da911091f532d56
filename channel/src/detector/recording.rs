//! Known data with its samples, for a detector to learn from.

use locogen_model::{BadRequest, refuse};

use crate::{
    Geometry, Head, Samples, Scheme,
    block::generator,
    disk::{Disk, Track},
};

const COLUMNS: usize = 300_000;
/// Enough to meet each pattern of three columns some sixty times.
const LEAST_COLUMNS: usize = 30_000;
/// Shortens a recording where columns are large, to keep it to a second or so.
const AFFORDABLE_SAMPLES: f64 = 2e8;
/// The shortest recording then takes a few seconds.
const MAX_SAMPLES_PER_COLUMN: f64 = 16_000.0;

/// Each purpose has its own data and grains.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Training,
    RarePatterns,
    Calibration,
}

pub(crate) struct Recording {
    pub columns: Vec<u8>,
    pub samples: Vec<Samples>,
}

impl Purpose {
    /// Counts down from the top. The blocks that are scored count up from 0.
    fn block(self) -> u64 {
        u64::MAX - self as u64
    }
}

impl Recording {
    /// Refuses a disk on which a recording would take too long, however little data is to be read.
    pub fn check(geometry: &Geometry, samples_per_grain: f64) -> Result<(), BadRequest> {
        let samples = Head::samples_per_column(geometry, samples_per_grain);
        if samples > MAX_SAMPLES_PER_COLUMN {
            refuse!(
                "these cells are too large beside the grains or the head to train on: a column \
                 needs {samples:.0} samples, and the limit is {MAX_SAMPLES_PER_COLUMN}; use a higher \
                 --density or --wear, a larger --grain or a lower --energy, or --detector threshold \
                 with no --llr"
            );
        }
        Ok(())
    }

    pub fn new(scheme: &Scheme, disk: &mut Disk, seed: u64, purpose: Purpose) -> Self {
        let affordable = (AFFORDABLE_SAMPLES / disk.samples_per_column()) as usize;
        let length = match purpose {
            Purpose::RarePatterns => LEAST_COLUMNS,
            _ => affordable.clamp(LEAST_COLUMNS, COLUMNS),
        };
        let mut random = generator(seed, purpose.block());
        let written = scheme.random_columns(length, &mut random);
        let mut samples = Vec::with_capacity(written.len());
        Track::new(random).extend(disk, &written, &mut samples);
        Self { columns: written[disk.context_columns()..][..samples.len()].to_vec(), samples }
    }

    /// The mean square of a sample.
    pub fn power(&self) -> f64 {
        let samples = self.samples.as_flattened();
        samples.iter().map(|&it| f64::from(it).powi(2)).sum::<f64>() / samples.len() as f64
    }
}

#[cfg(test)]
pub(super) mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::{DENSITY_SWEEP_HEAD, FITTED_GRAIN, Geometry, SAMPLES_PER_GRAIN};

    pub fn disk(density: f64) -> Disk {
        Disk::new(
            Geometry::at_density(density, DENSITY_SWEEP_HEAD, FITTED_GRAIN),
            SAMPLES_PER_GRAIN,
        )
    }

    #[test]
    fn no_recording_shares_data_or_grains_with_another_or_with_a_block_that_is_scored() {
        let (scheme, disk) = (Scheme::plain(), &mut disk(1.4));
        let mut seen = HashSet::new();
        let mut is_new = |columns: &[u8]| columns.windows(24).all(|it| seen.insert(it.to_vec()));
        let purposes = [Purpose::Training, Purpose::RarePatterns, Purpose::Calibration];
        for purpose in purposes {
            assert!(is_new(&Recording::new(&scheme, disk, 1, purpose).columns), "{purpose:?}");
        }
        let frames = 200 / scheme.frame_columns();
        let data = |block| scheme.random_stream(frames, &mut generator(1, block)).columns;
        assert!((0..500).all(|block| is_new(&data(block))));
        assert!(!is_new(&data(Purpose::Training.block())), "shared data would be found");

        let mut rows = HashSet::new();
        for block in (0..500).chain(purposes.map(Purpose::block)) {
            disk.samples(&[0; 8], &mut generator(1, block));
            assert!(
                disk.grains.iter().all(|grain| rows.insert([grain.x, grain.y].map(f64::to_bits)))
            );
        }
    }
}
