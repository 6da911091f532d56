//! Which scheme and density hold the most data, and by how much.

mod leads;

use anyhow::Result;
use serde::Serialize;

pub use leads::Lead;

use crate::{Placement, Point, Scheme, Sector, Sweep, Swept, UNCODED, scheme::label};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Answer {
    pub sector: Sector,
    pub outside: Ranking,
    pub inside: Ranking,
    #[serde(skip)]
    pub swept: Swept,
    /// Those of the sweep, and those of plain data if it had none.
    #[serde(skip)]
    pub points: Vec<Point>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Ranking {
    /// Each scheme that is ever enough, with the one that holds the most first.
    pub best: Vec<Peak>,
    /// From the mild end of the sweep to the harsh one.
    pub ranges: Vec<Lead>,
}

/// The point of a sweep where a scheme holds the most.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Peak {
    pub code: &'static str,
    pub precision: Option<usize>,
    pub density: f64,
    pub energy: f64,
    pub parity_symbols: usize,
    pub user_density: f64,
    pub bound: bool,
    /// How much more it holds than plain data at its own peak, as a share, if that has one.
    pub gain: Option<f64>,
    pub gain_low: Option<f64>,
    pub gain_high: Option<f64>,
    pub cut_off_by: Option<Edge>,
    #[serde(skip)]
    pub(crate) held: Held,
}

/// Why a higher peak may have been missed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Edge {
    EndOfSweep,
    /// At the next point no Reed–Solomon code is enough.
    SymbolSize,
}

/// The user's data on a fixed area of disk, with its interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Held {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Held {
    /// The user density, or bits a µm² in an energy sweep, whose head changes from point to point.
    pub fn at(swept: Swept, point: &Point, placement: Placement) -> Option<Self> {
        let scale = match swept {
            Swept::Density { .. } => 1.0,
            Swept::Energy { .. } => 1e6 / point.geometry.head.area(),
        };
        let protection = point.protection(placement)?;
        Some(Self {
            value: scale * protection.user_density?,
            low: scale * protection.user_density_low.unwrap_or(0.0),
            high: scale * protection.user_density_high?,
        })
    }

    pub fn clearly_above(self, other: Self) -> bool {
        self.low > other.high
    }
}

impl Answer {
    /// Takes the `points` that `sweep` gave, and simulates plain data if it was not among them.
    /// A sweep without a sector has no answer.
    pub fn find(sweep: &Sweep, points: &[Point]) -> Result<Option<Self>> {
        let Some(sector) = sweep.sector else { return Ok(None) };
        let mut points = points.to_vec();
        if sweep.schemes.iter().all(|scheme| scheme.codec().is_some()) {
            let schemes = vec![Scheme::new(UNCODED, sweep.schemes[0].length())?];
            points.splice(..0, Sweep { schemes, ..sweep.clone() }.run()?);
        }
        let swept = sweep.swept;
        points.sort_by(|a, b| swept.order(swept.value(a), swept.value(b)));
        let [outside, inside] = Placement::BOTH.map(|it| Ranking::new(swept, &points, it));
        Ok(Some(Self { sector, outside, inside, swept, points }))
    }

    pub fn on(&self, placement: Placement) -> &Ranking {
        match placement {
            Placement::Outside => &self.outside,
            Placement::Inside => &self.inside,
        }
    }
}

/// The labels of the schemes that `points` are of, each once.
pub(crate) fn labels(points: &[Point]) -> Vec<String> {
    let mut labels = Vec::new();
    for label in points.iter().map(Point::label) {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    labels
}

impl Ranking {
    fn new(swept: Swept, points: &[Point], placement: Placement) -> Self {
        let curves: Vec<_> = labels(points).iter().map(|it| swept.curve(points, it)).collect();
        let mut best: Vec<_> =
            curves.iter().filter_map(|curve| Peak::find(swept, curve, placement)).collect();
        best.sort_by(|a, b| b.held.value.total_cmp(&a.held.value));
        if let Some(plain) = best.iter().find(|peak| peak.code == UNCODED).map(|peak| peak.held) {
            for peak in best.iter_mut().filter(|peak| peak.code != UNCODED) {
                peak.gain = Some(peak.held.value / plain.value - 1.0);
                peak.gain_low = Some(peak.held.low / plain.high - 1.0);
                peak.gain_high = (plain.low > 0.0).then(|| peak.held.high / plain.low - 1.0);
            }
        }
        Self { best, ranges: leads::find(swept, &curves, placement) }
    }

    pub fn peak_of(&self, label: &str) -> Option<&Peak> {
        self.best.iter().find(|peak| peak.label() == label)
    }

    /// The constrained codes, with the one that holds the most first.
    pub fn cores(&self) -> impl Iterator<Item = &Peak> {
        self.best.iter().filter(|peak| peak.code != UNCODED)
    }
}

impl Peak {
    fn find(swept: Swept, curve: &[(f64, &Point)], placement: Placement) -> Option<Self> {
        let amounts = curve.iter().enumerate();
        let amounts = amounts.filter_map(|(at, it)| Some((at, Held::at(swept, it.1, placement)?)));
        let (at, held) = amounts.max_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
        let (point, protection) = (curve[at].1, curve[at].1.protection(placement)?);
        let cut_off_by = match curve.get(at + 1).and_then(|next| next.1.protection(placement)) {
            Some(next) if at > 0 => {
                (next.parity_symbols.is_none() && !next.bound).then_some(Edge::SymbolSize)
            }
            _ => Some(Edge::EndOfSweep),
        };
        Some(Self {
            code: point.code,
            precision: point.precision,
            density: point.density,
            energy: point.energy,
            parity_symbols: protection.parity_symbols?,
            user_density: protection.user_density?,
            bound: protection.bound,
            gain: None,
            gain_low: None,
            gain_high: None,
            cut_off_by,
            held,
        })
    }

    pub fn label(&self) -> String {
        label(self.code, self.precision)
    }

    /// Its density or its energy, whichever is swept.
    pub fn place(&self, swept: Swept) -> f64 {
        match swept {
            Swept::Density { .. } => self.density,
            Swept::Energy { .. } => self.energy,
        }
    }
}
