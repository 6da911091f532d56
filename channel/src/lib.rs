//! A simulated TDMR disk: Voronoi grains, a wide head over three tracks, and a detector.
//!
//! It reconstructs the setup of "Eliminating Media Noise While Preserving Storage Capacity" by
//! Guzel, Özbayrak, Calderbank and Hareedy, whose own model is not public.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod answer;
mod block;
pub mod charts;
mod detector;
mod disk;
mod ecc;
mod geometry;
mod head;
mod medium;
mod picture;
mod point;
mod rate;
mod readback;
mod reconfiguration;
mod scheme;
mod sector;
mod simulation;
mod soft;
mod sweep;
pub mod text;

pub use answer::{Answer, Core, Edge, Holding, Lead, Life, Peak, Plan, Ranking, Schedule, Stored};
pub use detector::Detector;
pub use disk::Samples;
pub use ecc::{ByPlacement, Ecc, Placement};
pub use geometry::{
    DENSITY_SWEEP_HEAD, ENERGY_SWEEP_PW50_DOWN, FITTED_GRAIN, Geometry, HeadColumns,
    PAPER_OUTER_MARGIN, Size,
};
pub use head::{Head, SAMPLES_PER_GRAIN};
pub use medium::{Grain, write};
pub use picture::grain_picture;
pub use point::{Point, Tracks};
pub use rate::Rate;
pub use readback::{Readback, Reading};
pub use reconfiguration::{Outcome, Reach, Reconfiguration, Switch};
pub use scheme::{Scheme, UNCODED};
pub use sector::{ENOUGH_BAD_FRAMES, Protection, Sector};
pub use simulation::{DEFAULT_ERRORS, Effort};
pub use soft::Soft;
pub use sweep::{Sweep, Swept};

/// The tracks under the head. Track 0 is the upper one.
pub const TRACKS: usize = 3;

const MIDDLE: usize = 1;

/// The bit that a column holds on a track.
pub fn bit(column: u8, track: usize) -> bool {
    column >> (TRACKS - 1 - track) & 1 == 1
}
