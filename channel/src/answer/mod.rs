//! Which scheme and density hold the most data, and by how much.

mod core;
mod format;
mod held;
mod leads;
mod schedule;
mod stored;

use anyhow::Result;
use serde::Serialize;

pub(crate) use held::Held;
pub use held::Holding;
pub use leads::Lead;
pub use schedule::{Life, Plan, Schedule};
pub use stored::Stored;

pub use self::core::{Core, Step};

use crate::{
    ByPlacement, Detector, Placement, Point, Scheme, Sector, Sweep, Swept, UNCODED, scheme::label,
};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Answer {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sector: Option<Sector>,
    pub detector: Detector,
    #[serde(flatten)]
    pub rankings: ByPlacement<Ranking>,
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
    /// The most that each scheme holds anywhere, by label. It covers those with no peak too.
    #[serde(skip)]
    pub(crate) most: Vec<(String, Held)>,
}

/// The point of a sweep where a scheme holds the most.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Peak {
    pub code: &'static str,
    pub precision: Option<usize>,
    pub density: f64,
    pub energy: f64,
    #[serde(flatten)]
    pub holding: Holding,
    /// How much more it holds than plain data at its own peak, as a share, if that has one.
    pub gain: Option<f64>,
    pub gain_low: Option<f64>,
    pub gain_high: Option<f64>,
    pub cut_off_by: Option<Edge>,
    pub wear: f64,
    /// Its interval is that of the scheme's best anywhere, which may truly be at another point.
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

impl Answer {
    /// Takes the `points` that `sweep` gave, and simulates plain data if it was not among them.
    /// A sweep without error correction has no answer.
    pub fn find(sweep: &Sweep, points: &[Point]) -> Result<Option<Self>> {
        if !sweep.gives_advice() {
            return Ok(None);
        }
        let mut points = points.to_vec();
        if sweep.schemes.iter().all(|scheme| scheme.code().is_some()) {
            let schemes = vec![Scheme::new(UNCODED, sweep.schemes[0].length())?];
            points.splice(..0, Sweep { schemes, ..sweep.clone() }.run()?);
        }
        let Sweep { swept, sector, detector, .. } = *sweep;
        points.sort_by(|a, b| swept.order(swept.value(a), swept.value(b)));
        let rankings = ByPlacement::from_fn(|it| {
            points[0].ecc.user_densities(it).map(|_| Ranking::new(swept, &points, it))
        });
        Ok(Some(Self { sector, detector, rankings, swept, points }))
    }

    /// The placement must be one that was asked for.
    pub fn on(&self, placement: Placement) -> &Ranking {
        self.rankings.on(placement).expect("it was asked for")
    }

    pub fn placements(&self) -> impl Iterator<Item = Placement> + Clone {
        self.rankings.iter().map(|(placement, _)| placement)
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
        let most = curves.iter().map(|it| (it[0].1.label(), most(swept, it, placement))).collect();
        Self { best, ranges: leads::find(swept, &curves, placement), most }
    }

    /// The most that plain data holds anywhere.
    pub(crate) fn plain(&self) -> Held {
        self.most.iter().find(|it| it.0 == UNCODED).map_or(Held::default(), |it| it.1)
    }

    /// The cores that the intervals do not show to hold less than `other`.
    pub(crate) fn cores_that_may_match(&self, other: Held) -> impl Iterator<Item = &str> {
        let cores = self.most.iter().filter(move |it| it.0 != UNCODED && it.1.may_match(other));
        cores.map(|(label, _)| label.as_str())
    }

    pub fn peak_of(&self, label: &str) -> Option<&Peak> {
        self.best.iter().find(|peak| peak.label() == label)
    }

    /// The constrained codes, with the one that holds the most first.
    pub fn cores(&self) -> impl Iterator<Item = &Peak> {
        self.best.iter().filter(|peak| peak.code != UNCODED)
    }
}

fn most(swept: Swept, curve: &[(f64, &Point)], placement: Placement) -> Held {
    curve.iter().map(|it| Held::at(swept, it.1, placement)).fold(Held::default(), Held::max)
}

impl Peak {
    fn find(swept: Swept, curve: &[(f64, &Point)], placement: Placement) -> Option<Self> {
        let held = most(swept, curve, placement);
        let at =
            curve.iter().position(|it| Held::at(swept, it.1, placement).value == held.value)?;
        let point = curve[at].1;
        let cut_off_by = match curve.get(at + 1).map(|next| next.1.ecc.protection(placement)) {
            Some(next) if at > 0 => {
                next.filter(|it| it.parity_symbols.is_none() && !it.bound).map(|_| Edge::SymbolSize)
            }
            _ => Some(Edge::EndOfSweep),
        };
        Some(Self {
            code: point.code,
            precision: point.precision,
            density: point.density,
            energy: point.energy,
            wear: point.wear,
            holding: Holding::at(point, placement)?,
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

    /// Its density, energy or wear, whichever is swept.
    pub fn place(&self, swept: Swept) -> f64 {
        match swept {
            Swept::Density { .. } => self.density,
            Swept::Energy { .. } => self.energy,
            Swept::Wear { .. } => self.wear,
        }
    }
}
