//! Runs the blocks of one point on several threads, with a result that does not depend on them.

use std::{collections::BTreeMap, ops::Range, sync::Mutex};

use anyhow::Result;
use locogen_host::{cores, in_parallel};
use locogen_model::BadRequest;

use crate::{
    Detector, Geometry, Head, SAMPLES_PER_GRAIN, Scheme, Sector, Sweep,
    block::{Tally, Worker, generator},
    detector::{Calibration, Recording, Trained},
    disk::{CACHED_SAMPLES, Disk},
    sector::frames_per_sample,
};

pub const DEFAULT_ERRORS: u64 = 5000;
const DEFAULT_FRAMES: u64 = 100_000;
/// Every bit tells something about the soft bound, and not only the wrong ones.
const DEFAULT_SOFT_FRAMES: u64 = 20_000;
/// Lowers the default frame limit where frames are large, to keep a point to a few seconds.
const DEFAULT_SAMPLES: f64 = 8e8;

/// How long each point runs, and on what.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// The most frames. By default it depends on their size.
    pub frames: Option<u64>,
    /// A point ends with the block that brings its middle-track frame errors to this count.
    pub errors: u64,
    pub seed: u64,
    pub threads: usize,
    pub samples_per_grain: f64,
}

impl Default for Effort {
    fn default() -> Self {
        Self {
            frames: None,
            errors: DEFAULT_ERRORS,
            seed: 1,
            threads: cores(),
            samples_per_grain: SAMPLES_PER_GRAIN,
        }
    }
}

/// One scheme on one disk, known to be possible.
pub(crate) struct Simulation<'a> {
    pub sweep: &'a Sweep,
    pub scheme: &'a Scheme,
    pub geometry: Geometry,
    pub frame_limit: u64,
    block_frames: u64,
}

/// Adds blocks up in the order of their numbers, whichever finishes first.
#[derive(Default)]
struct Ledger {
    handed_out: u64,
    counted: u64,
    waiting: BTreeMap<u64, Tally>,
    total: Tally,
}

impl<'a> Simulation<'a> {
    pub fn new(
        sweep: &'a Sweep,
        scheme: &'a Scheme,
        geometry: Geometry,
    ) -> Result<Self, BadRequest> {
        let Sweep { detector, sector, soft, effort, .. } = *sweep;
        geometry.check(scheme.frame_columns(), effort.samples_per_grain)?;
        if soft || detector != Detector::Threshold {
            Recording::check(&geometry, effort.samples_per_grain)?;
        }
        let per_column = Head::samples_per_column(&geometry, effort.samples_per_grain);
        let per_frame = per_column * scheme.frame_columns() as f64;
        let affordable = (DEFAULT_SAMPLES / per_frame) as u64;
        // Two digits are enough, and read better in a table.
        let unit = 10u64.pow(affordable.ilog10().saturating_sub(1));
        let usual = if soft && sector.is_none() { DEFAULT_SOFT_FRAMES } else { DEFAULT_FRAMES };
        let frame_limit = effort.frames.unwrap_or(usual.min(affordable / unit * unit));
        let together = sector.map_or(1, |_| frames_per_sample(scheme.frame_columns()) as u64);
        let block_frames = ((CACHED_SAMPLES / per_frame).ceil() as u64).max(together);
        Ok(Self { sweep, scheme, geometry, frame_limit, block_frames })
    }

    pub fn disk(&self) -> Disk {
        Disk::new(self.geometry, self.sweep.effort.samples_per_grain)
    }

    /// The data that the detector learns from.
    fn expected(&self) -> Scheme {
        if self.sweep.one_detector { Scheme::plain() } else { self.scheme.clone() }
    }

    pub fn trained_detector(&self) -> Trained {
        self.sweep.detector.train(&self.expected(), &mut self.disk(), self.sweep.effort.seed)
    }

    /// The columns on each side of a frame that can affect how it reads and decodes.
    pub fn context_columns(&self) -> usize {
        let [behind, ahead] = self.scheme.window();
        self.geometry.context_columns() + self.sweep.detector.settling_columns() + behind.max(ahead)
    }

    /// Calls `advance` with steps that add up to the frame limit.
    pub fn run(&self, advance: impl Fn(u64) + Sync) -> Result<Tally> {
        let Sweep { sector, soft, effort, .. } = *self.sweep;
        let ledger = Mutex::new(Ledger::default());
        let lock = || ledger.lock().expect("no thread panics");
        let workers = vec![(); effort.threads.clamp(1, cores())];
        let symbol_widths = Vec::from_iter(sector.into_iter().flat_map(Sector::symbol_widths));
        let detector = self.trained_detector();
        let calibration = soft
            .then(|| Calibration::fit(&detector, &self.expected(), &mut self.disk(), effort.seed));
        let soft_frames = effort.frames.unwrap_or(DEFAULT_SOFT_FRAMES);
        in_parallel(&workers, |()| {
            let mut worker = Worker {
                scheme: self.scheme,
                disk: self.disk(),
                detector: &detector,
                ratios: calibration.as_ref().map(|it| (it, soft_frames)),
                context: self.context_columns(),
                symbol_widths: &symbol_widths,
            };
            loop {
                let Some((block, frames)) = self.next_block(&mut lock()) else { return Ok(()) };
                let tally = worker.run(frames, &mut generator(effort.seed, block));
                let counted_frames = self.enter(&mut lock(), block, tally);
                advance(counted_frames);
            }
        })?;
        let total = std::mem::take(&mut lock().total);
        advance(self.frame_limit - total.frames);
        Ok(total)
    }

    fn has_enough_errors(&self, ledger: &Ledger) -> bool {
        ledger.total.bad_middle_frames.errors >= self.sweep.effort.errors.max(1)
    }

    fn next_block(&self, ledger: &mut Ledger) -> Option<(u64, Range<u64>)> {
        let block = ledger.handed_out;
        let first = block * self.block_frames;
        let frames = first..self.frame_limit.min(first + self.block_frames);
        ledger.handed_out += 1;
        (!frames.is_empty() && !self.has_enough_errors(ledger)).then_some((block, frames))
    }

    /// Returns the number of frames that this adds to the total.
    fn enter(&self, ledger: &mut Ledger, block: u64, tally: Tally) -> u64 {
        let frames_before = ledger.total.frames;
        ledger.waiting.insert(block, tally);
        while !self.has_enough_errors(ledger)
            && let Some(tally) = ledger.waiting.remove(&ledger.counted)
        {
            ledger.total += tally;
            ledger.counted += 1;
        }
        ledger.total.frames - frames_before
    }
}
