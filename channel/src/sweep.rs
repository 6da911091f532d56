//! Several codes side by side, over a range of densities, energies or wears.

use std::cmp::Ordering;

use anyhow::Result;
use locogen_host::Progress;
use locogen_model::{BadRequest, refuse};

use crate::{
    Detector, Effort, FITTED_GRAIN, Geometry, HeadColumns, Point, Scheme, Sector, Size,
    simulation::Simulation,
};

/// The quantity that varies, with what stays fixed meanwhile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Swept {
    Density {
        head: Size,
    },
    Energy {
        density: f64,
        pw50_down: f64,
    },
    /// The density is that under the `head` of a new disk.
    Wear {
        density: f64,
        head: Size,
    },
}

/// A place in a sweep. Density and energy are those of a new head, and of cells before any scaling.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub density: f64,
    pub energy: f64,
    pub wear: f64,
}

#[derive(Debug, Clone)]
pub struct Sweep {
    pub swept: Swept,
    pub values: Vec<f64>,
    pub grain: f64,
    pub outer_margin: f64,
    pub noise: f64,
    /// The factor on the head's widths, unless that is swept.
    pub wear: f64,
    pub detector: Detector,
    /// By default that of the detector.
    pub head_columns: Option<HeadColumns>,
    /// Whether the detector is trained for plain data, whatever it reads.
    pub one_detector: bool,
    pub schemes: Vec<Scheme>,
    /// Whether a code's cells shrink until its message bits have an uncoded bit's area.
    pub equal_energy: bool,
    /// With this, each point also gets the error correction that it needs.
    pub sector: Option<Sector>,
    /// With this, it gets the bound for soft decisions.
    pub soft: bool,
    pub effort: Effort,
}

impl Swept {
    pub fn name(self) -> &'static str {
        match self {
            Self::Density { .. } => "density",
            Self::Energy { .. } => "energy",
            Self::Wear { .. } => "wear",
        }
    }

    pub fn value(self, point: &Point) -> f64 {
        match self {
            Self::Density { .. } => point.density,
            Self::Energy { .. } => point.energy,
            Self::Wear { .. } => point.wear,
        }
    }

    /// The points of the scheme with this label, mildest first, each with its place in the sweep.
    pub(crate) fn curve<'a>(self, points: &'a [Point], label: &str) -> Vec<(f64, &'a Point)> {
        let own = points.iter().filter(|point| point.label() == label);
        let mut curve: Vec<_> = own.map(|point| (self.value(point), point)).collect();
        curve.sort_by(|a, b| self.order(a.0, b.0));
        curve.dedup_by_key(|(value, _)| *value);
        curve
    }

    /// The milder value comes first.
    pub(crate) fn order(self, one: f64, other: f64) -> Ordering {
        self.harshness(one).total_cmp(&self.harshness(other))
    }

    /// Grows as the disk gets harder to read.
    pub(crate) fn harshness(self, value: f64) -> f64 {
        match self {
            Self::Density { .. } | Self::Wear { .. } => value,
            Self::Energy { .. } => -value,
        }
    }
}

impl Sweep {
    /// With the command's defaults for all else.
    pub fn new(swept: Swept, values: &[f64], schemes: Vec<Scheme>) -> Self {
        Self {
            swept,
            values: values.to_vec(),
            grain: FITTED_GRAIN,
            outer_margin: 0.0,
            noise: 0.0,
            wear: 1.0,
            detector: Detector::default(),
            head_columns: None,
            one_detector: false,
            schemes,
            equal_energy: true,
            sector: None,
            soft: false,
            effort: Effort::default(),
        }
    }

    pub fn gives_advice(&self) -> bool {
        self.sector.is_some() || self.soft
    }

    /// Refuses the sweep if any of its points is impossible.
    pub fn check(&self) -> Result<(), BadRequest> {
        self.simulations().map(drop)
    }

    /// The points for each value in turn, with the codes in their order.
    pub fn run(&self) -> Result<Vec<Point>> {
        let simulations = self.simulations()?;
        let frames = simulations.iter().map(|(_, simulation)| simulation.frame_limit);
        let progress = Progress::new("simulating frames", frames.fold(0, u64::saturating_add));
        let points = simulations.iter().map(|(value, simulation)| {
            self.measure(simulation, *value, |frames| progress.advance(frames))
        });
        points.collect()
    }

    fn simulations(&self) -> Result<Vec<(f64, Simulation<'_>)>, BadRequest> {
        if self.values.is_empty() || self.schemes.is_empty() || self.effort.frames == Some(0) {
            refuse!("there is nothing to simulate; give at least one value, code and frame");
        }
        self.detector.check(&self.geometry(self.values[0]))?;
        self.head().check()?;
        self.sector.map(Sector::check).transpose()?;
        if self.equal_energy && self.gives_advice() {
            refuse!("user densities are compared on the same cells; give --same-cells");
        }
        let pairs = self.values.iter().flat_map(|&at| self.schemes.iter().map(move |it| (at, it)));
        pairs.map(|(value, scheme)| Ok((value, self.simulation(scheme, value)?))).collect()
    }

    pub(crate) fn simulation<'a>(
        &'a self,
        scheme: &'a Scheme,
        value: f64,
    ) -> Result<Simulation<'a>, BadRequest> {
        let rate = if self.equal_energy { scheme.normalized_rate() } else { 1.0 };
        let geometry = self.geometry(value).at_equal_energy(rate).seeing(self.head());
        let simulation = geometry.and_then(|it| Simulation::new(self, scheme, it));
        simulation.map_err(|reason| {
            let (code, swept) = (scheme.label(), self.swept.name());
            BadRequest::new(format!("for code {code} at {swept} {value:?}, {reason}"))
        })
    }

    pub(crate) fn measure(
        &self,
        simulation: &Simulation,
        value: f64,
        advance: impl Fn(u64) + Sync,
    ) -> Result<Point> {
        Ok(Point::new(simulation, self.place(value), simulation.run(advance)?))
    }

    fn place(&self, value: f64) -> Place {
        let (density, energy, wear) = match self.swept {
            Swept::Density { head } => (value, head.area() / value, self.wear),
            Swept::Energy { density, .. } => (density, value, self.wear),
            Swept::Wear { density, head } => (density, head.area() / density, value),
        };
        Place { density, energy, wear }
    }

    fn geometry(&self, value: f64) -> Geometry {
        let Place { density, energy, wear } = self.place(value);
        let new = match self.swept {
            Swept::Density { head } | Swept::Wear { head, .. } => {
                Geometry::at_density(density, head, self.grain)
            }
            Swept::Energy { pw50_down, .. } => {
                Geometry::at_energy(energy, density, pw50_down, self.grain)
            }
        };
        Geometry { outer_margin: self.outer_margin, noise: self.noise, ..new.worn(wear) }
    }

    fn head(&self) -> HeadColumns {
        self.head_columns.unwrap_or(self.detector.usual_head())
    }

    /// The mildest value and the harshest.
    pub(crate) fn ends(&self) -> (f64, f64) {
        let order = |a: &f64, b: &f64| self.swept.order(*a, *b);
        let values = || self.values.iter().copied();
        (values().min_by(order).unwrap_or(f64::NAN), values().max_by(order).unwrap_or(f64::NAN))
    }
}
