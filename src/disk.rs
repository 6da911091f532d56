//! The simulated disk, as `locogen readback` has it.

use std::str::FromStr;

use locogen_channel::{
    DENSITY_SWEEP_HEAD, Effort, FITTED_GRAIN, Geometry, HeadColumns, Reading, Scheme, Size,
};
use locogen_model::BadRequest;

use crate::{Code, Error};

/// A simulated TDMR disk, with a head over three tracks. Each option is the flag of the same name
/// of `locogen readback`, with the same default.
///
/// ```
/// use locogen::{Detector, Disk};
///
/// let written = [0, 7, 7, 0, 4, 6, 3, 1].repeat(50);
/// let read = Disk::new(0.6).detector(Detector::Equalizer).read_back(written.clone())?;
/// assert_eq!((read.columns, read.samples.len()), (written, 400));
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use = "nothing is simulated until `read_back` is called"]
pub struct Disk {
    density: f64,
    wear: f64,
    noise: f64,
    grain: f64,
    head: Size,
    pub(crate) head_columns: Option<HeadColumns>,
    detector: Detector,
    expected: Option<Code>,
    with_llr: bool,
    seed: u64,
}

/// How samples become bits. It parses from the names that `--detector` takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detector {
    /// The sign of each sample.
    Threshold,
    /// The sign after a linear equalizer.
    Equalizer,
    /// The likeliest path through all three tracks.
    Trellis,
}

/// What came back for each column. A row is in the order upper, middle, lower, and positive means 1.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Readback {
    /// As the detector read them.
    pub columns: Vec<u8>,
    /// What the head read, where 1 is a fully magnetized medium's signal.
    pub samples: Vec<[f32; 3]>,
    /// Each bit's log-likelihood ratio. It is empty without [`Disk::llr`].
    pub llr: Vec<[f32; 3]>,
}

impl Disk {
    /// A new disk, whose head's area is `density` times a cell's.
    pub fn new(density: f64) -> Self {
        Self {
            density,
            wear: 1.0,
            noise: 0.0,
            grain: FITTED_GRAIN,
            head: DENSITY_SWEEP_HEAD,
            head_columns: None,
            detector: Detector::Threshold,
            expected: None,
            with_llr: false,
            seed: Effort::default().seed,
        }
    }

    /// By default [`Detector::Threshold`].
    pub fn detector(self, detector: Detector) -> Self {
        Self { detector, ..self }
    }

    /// Trains the detector for this code's frames. By default it expects plain data.
    pub fn code(self, code: &Code) -> Self {
        Self { expected: Some(code.clone()), ..self }
    }

    /// The deviation of the white Gaussian noise on each sample. By default 0.
    pub fn noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// The factor on both of the head's widths, over the same cells. By default 1.
    pub fn wear(self, wear: f64) -> Self {
        Self { wear, ..self }
    }

    /// The side in nm of a square with a grain's mean area. By default 7.
    pub fn grain(self, grain: f64) -> Self {
        Self { grain, ..self }
    }

    /// The new head's width in nm at half height, across the tracks. By default 20.
    pub fn pw50_cross(self, cross: f64) -> Self {
        Self { head: Size { cross, ..self.head }, ..self }
    }

    /// The same along the tracks. By default 14.
    pub fn pw50_down(self, down: f64) -> Self {
        Self { head: Size { down, ..self.head }, ..self }
    }

    /// The columns that the head sees, an odd number, or with `None` the fewest that take in 99% of
    /// its response. By default that, or the paper's 3 with [`Detector::Threshold`].
    pub fn head_columns(self, columns: Option<usize>) -> Self {
        Self { head_columns: Some(columns.map_or(HeadColumns::Auto, HeadColumns::Exactly)), ..self }
    }

    /// Chooses the grains and the noise, whatever the detector. By default 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether to find [`Readback::llr`], which takes a further recording. By default not.
    pub fn llr(self, with_llr: bool) -> Self {
        Self { with_llr, ..self }
    }

    /// Writes columns from 0 to 7 as one track, and reads them. 4 is the upper track and 1 the lower.
    ///
    /// # Errors
    /// If a column or an option is out of range, or the code has several modes or is not for three
    /// tracks.
    pub fn read_back(&self, columns: impl IntoIterator<Item = u8>) -> Result<Readback, Error> {
        let (mut track, mut read) = (self.track().map_err(Error::request)?, Readback::default());
        for (at, column) in columns.into_iter().enumerate() {
            if column > 7 {
                return Err(Error::request(format_args!(
                    "column {at} is {column}, but those of three tracks are numbered from 0 to 7; \
                     give numbers, not digits"
                )));
            }
            read.add(track.push(column));
        }
        read.add(track.finish());
        Ok(read)
    }

    /// An empty track, with its detector trained.
    pub(crate) fn track(&self) -> Result<locogen_channel::Readback, BadRequest> {
        let new = Geometry::at_density(self.density, self.head, self.grain);
        let geometry = Geometry { noise: self.noise, ..new.worn(self.wear) };
        let scheme = match &self.expected {
            Some(code) => Scheme::of_code(code.any.clone())?,
            None => Scheme::plain(),
        };
        let detector = self.detector.inner();
        let geometry = geometry.seeing(self.head_columns.unwrap_or(detector.usual_head()))?;
        locogen_channel::Readback::new(geometry, &scheme, detector, self.with_llr, self.seed)
    }
}

impl Readback {
    fn add(&mut self, readings: Vec<Reading>) {
        for Reading { column, samples, ratios } in readings {
            self.columns.push(column);
            self.samples.push(samples);
            self.llr.extend(ratios);
        }
    }
}

impl Detector {
    pub(crate) fn of(inner: locogen_channel::Detector) -> Self {
        match inner {
            locogen_channel::Detector::Threshold => Self::Threshold,
            locogen_channel::Detector::Equalizer => Self::Equalizer,
            locogen_channel::Detector::Trellis => Self::Trellis,
        }
    }

    fn inner(self) -> locogen_channel::Detector {
        match self {
            Self::Threshold => locogen_channel::Detector::Threshold,
            Self::Equalizer => locogen_channel::Detector::Equalizer,
            Self::Trellis => locogen_channel::Detector::Trellis,
        }
    }
}

impl FromStr for Detector {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        name.parse().map(Self::of).map_err(Error::request)
    }
}
