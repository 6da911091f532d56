//! The sizes of bit cells, head and grains, and how the paper's two sweeps set them.

use std::str::FromStr;

use locogen_model::{BadRequest, refuse};

use crate::{Head, medium::REACH};

/// The grain size, in nm, that best gives the paper's plus-isolation
/// shares for uncoded data at densities 0.8, 1.1 and 1.6.
pub const FITTED_GRAIN: f64 = 7.0;

/// The outer margin that best gives the paper's gain of OT over uncoded data in bit errors on all
/// tracks at density 0.8, which is 1.23 orders of magnitude.
pub const PAPER_OUTER_MARGIN: f64 = 0.213;

/// The paper's head in its density sweep.
pub const DENSITY_SWEEP_HEAD: Size = Size { cross: 20.0, down: 14.0 };

/// The paper's down-track PW50 in its energy sweep, in nm.
pub const ENERGY_SWEEP_PW50_DOWN: f64 = 7.0;

/// The lengths in nm that are accepted. They keep all arithmetic far from overflow.
const LENGTHS: std::ops::RangeInclusive<f64> = 1e-3..=1e6;

/// A frame is sampled whole, at about 7 bytes a sample on each thread.
const MAX_FRAME_SAMPLES: f64 = 16e6;

/// The paper's head sees 3×3 cells.
const PAPER_REACH: usize = 1;
const MAX_REACH: usize = 49;
/// The share of the response along the tracks that a whole head may leave out.
const NEGLIGIBLE_RESPONSE: f64 = 0.01;

/// How many columns the head sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HeadColumns {
    /// The fewest that take in 99% of its response.
    Auto,
    Exactly(usize),
}

impl HeadColumns {
    pub const PAPER: Self = Self::Exactly(2 * PAPER_REACH + 1);

    pub(crate) fn check(self) -> Result<(), BadRequest> {
        match self {
            Self::Exactly(columns) if columns % 2 == 0 || columns / 2 > MAX_REACH => refuse!(
                "a head sees its own column and as many on each side, so --head-columns is odd and \
                 at most {}; try 3, 7 or auto",
                2 * MAX_REACH + 1
            ),
            _ => Ok(()),
        }
    }
}

impl FromStr for HeadColumns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim() {
            text if text.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            text => text.parse().map(Self::Exactly).map_err(|_| "give an odd number, or auto"),
        }
    }
}

/// Lengths in nm, across the tracks and along them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    pub cross: f64,
    pub down: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Geometry {
    /// Track width and bit period.
    pub cell: Size,
    /// PW50: the width of the head's response at half its height.
    pub head: Size,
    /// The side in nm of a square with a grain's mean area.
    pub grain: f64,
    /// Signal of the right sign that the outer tracks get on top of what the head reads, in units
    /// of a fully magnetized medium's.
    pub outer_margin: f64,
    /// The standard deviation of the white noise on each sample, in the same units.
    pub noise: f64,
    /// The cells that the head sees on each side of a bit.
    pub head_reach: usize,
}

impl Size {
    pub fn area(self) -> f64 {
        self.cross * self.down
    }

    fn scaled(self, factor: f64) -> Self {
        Self { cross: self.cross * factor, down: self.down * factor }
    }
}

impl Geometry {
    /// Cells of the head's shape.
    pub fn at_density(density: f64, head: Size, grain: f64) -> Self {
        let cell = head.scaled(density.sqrt().recip());
        Self { cell, head, grain, outer_margin: 0.0, noise: 0.0, head_reach: PAPER_REACH }
    }

    /// Cells of area `energy`. Track and head widen together, so the density stays as given.
    pub fn at_energy(energy: f64, density: f64, pw50_down: f64, grain: f64) -> Self {
        let head = Size { cross: energy * density / pw50_down, down: pw50_down };
        Self::at_density(density, head, grain)
    }

    /// Shrinks the cells under the same head, so that a message bit of a code of this normalized
    /// rate has the area that an uncoded bit had.
    pub fn at_equal_energy(self, rate: f64) -> Self {
        Self { cell: self.cell.scaled(rate.sqrt()), ..self }
    }

    /// Widens the head both ways, over the same cells.
    pub fn worn(self, wear: f64) -> Self {
        Self { head: self.head.scaled(wear), ..self }
    }

    /// Cuts the head off. Do it last, since `Auto` follows the sizes.
    pub fn seeing(self, columns: HeadColumns) -> Result<Self, BadRequest> {
        columns.check()?;
        let with = |head_reach| Self { head_reach, ..self };
        if let HeadColumns::Exactly(columns) = columns {
            return Ok(with(columns / 2));
        }
        let is_whole = |it: &Self| Head::share_cut_off(it) <= NEGLIGIBLE_RESPONSE;
        // Sizes that make no sense are left for `check` to name.
        let is_senseless =
            !(LENGTHS.contains(&self.head.down) && LENGTHS.contains(&self.cell.down));
        match (PAPER_REACH..=MAX_REACH).map(with).find(|it| is_senseless || is_whole(it)) {
            Some(whole) => Ok(whole),
            None => refuse!(
                "this head is over {} columns wide; use a lower --wear or --density, or cut it off \
                 with --head-columns",
                2 * MAX_REACH + 1
            ),
        }
    }

    pub fn head_columns(&self) -> usize {
        2 * self.head_reach + 1
    }

    /// The columns on each side of a bit that can affect its sample.
    pub(crate) fn context_columns(&self) -> usize {
        // The limit is far beyond any disk that passes the check, which asks for this too.
        self.head_reach + (REACH * self.grain / self.cell.down).ceil().min(1e6) as usize
    }

    pub fn grains_per_cell(&self) -> f64 {
        self.cell.area() / self.grain.powi(2)
    }

    /// Refuses a disk that makes no sense, or on which so many columns cannot be sampled at once.
    pub(crate) fn check(&self, columns: usize, samples_per_grain: f64) -> Result<(), BadRequest> {
        let Self { cell, head, grain, outer_margin, noise, .. } = *self;
        if !(0.0..=100.0).contains(&noise) {
            refuse!("--noise {noise} is not between 0 and 100; try 0.05");
        }
        if !(0.0..=1.0).contains(&outer_margin) {
            refuse!("--outer-margin {outer_margin} is not between 0 and 1; try 0.2 or paper");
        }
        let lengths = [
            ("grain size", grain, "--grain"),
            ("down-track PW50", head.down, "--pw50-down or --wear"),
            ("cross-track PW50", head.cross, "--pw50-cross, --energy or --wear"),
            ("bit period", cell.down, "--density"),
            ("track width", cell.cross, "--density or --energy"),
        ];
        for (name, length, flag) in lengths {
            if !LENGTHS.contains(&length) {
                refuse!(
                    "a {name} of {length:.3e} nm is not between 0.001 nm and 1 mm; change {flag}"
                );
            }
        }
        if self.grains_per_cell() < 0.5 || cell.cross.min(cell.down) < grain / 4.0 {
            refuse!(
                "a cell of {:.2} by {:.2} nm is too small to hold a bit in grains of {grain} nm: it \
                 needs half a grain's area, and sides of a quarter of its size; use a smaller \
                 --grain, a lower --density or a higher --energy",
                cell.cross,
                cell.down
            );
        }
        let with_context = (columns + 2 * self.context_columns()) as f64;
        let samples = with_context * Head::samples_per_column(self, samples_per_grain);
        if samples > MAX_FRAME_SAMPLES {
            refuse!(
                "cells of {:.2} by {:.2} nm are too large beside grains of {grain} nm and a head of \
                 {:.2} by {:.2} nm: a frame needs {samples:.1e} samples, and the limit is \
                 {MAX_FRAME_SAMPLES:.1e}; use a larger --grain, a higher --density or --wear, a \
                 lower --energy or a shorter -m",
                cell.cross,
                cell.down,
                head.cross,
                head.down
            );
        }
        Ok(())
    }
}
