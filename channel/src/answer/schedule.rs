//! Which code and parity to use as a disk wears, and how long it then keeps its capacity.

use locogen_model::{BadRequest, refuse};
use serde::Serialize;

use super::{Answer, Core, Held, Holding, labels, leads::standing};
use crate::{ByPlacement, Placement, Point, Scheme, Swept, scheme::label};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Schedule {
    /// The most that there is to have, if the parity could follow the wear.
    #[serde(flatten)]
    pub plans: ByPlacement<Plan>,
    /// What can be built. `None` with no sector, or if no core is enough.
    pub core: Option<Core>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Plan {
    /// One for each wear at which some scheme is enough.
    pub steps: Vec<Step>,
    /// One for each share that was asked for, unless nothing is enough at first.
    pub lives: Vec<Life>,
}

/// The scheme that holds the most at one wear. Its parity serves up to that wear.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Step {
    pub wear: f64,
    pub code: &'static str,
    pub precision: Option<usize>,
    #[serde(flatten)]
    pub holding: Holding,
    /// The schemes that the intervals cannot tell from it.
    pub rivals: Vec<String>,
}

/// How long the disk keeps a share of what it held at the first wear.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Life {
    pub share: f64,
    pub user_density: f64,
    /// Under the schedule, which at the last moment uses the code that lasts longest.
    #[serde(flatten)]
    pub end: End,
    /// Under each code alone, with the parity that each wear needs. The longest is first, and one
    /// that does not hold so much at first is left out.
    pub codes: Vec<OneCode>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct End {
    pub until: f64,
    pub until_low: f64,
    pub until_high: f64,
    /// The share is still kept at the end of the sweep.
    pub outlasts_sweep: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct OneCode {
    pub code: &'static str,
    pub precision: Option<usize>,
    #[serde(flatten)]
    pub end: End,
    /// How much more wear the schedule bears.
    pub longer: f64,
    /// How much more the schedule holds, as a share, on average while this code lasts.
    pub mean_gain: f64,
}

/// What is held at each wear, mildest first.
struct Curve(Vec<(f64, Held)>);

impl Schedule {
    pub const DEFAULT_SHARES: [f64; 3] = [0.9, 0.75, 0.5];

    pub fn check(shares: &[f64]) -> Result<(), BadRequest> {
        match shares.iter().find(|&&share| !(share > 0.0 && share < 1.0)) {
            Some(share) => refuse!("--keep {share} is not a share between 0 and 1; try 0.75"),
            None => Ok(()),
        }
    }

    /// Only a wear sweep has one.
    pub fn find(answer: &Answer, schemes: &[Scheme], shares: &[f64]) -> Option<Self> {
        let plan = |it| answer.rankings.on(it).map(|_| Plan::new(answer, it, shares));
        matches!(answer.swept, Swept::Wear { .. })
            .then(|| Self { plans: ByPlacement::from_fn(plan), core: Core::find(answer, schemes) })
    }
}

impl Plan {
    fn new(Answer { swept, points, .. }: &Answer, placement: Placement, shares: &[f64]) -> Self {
        let schemes = Vec::from_iter(labels(points).iter().map(|it| swept.curve(points, it)));
        let held = |point: &Point| Held::at(*swept, point, placement);
        let step = |at: usize| {
            let (leader, rivals) =
                standing(&Vec::from_iter(schemes.iter().map(|it| held(it[at].1))));
            let rivals = rivals.into_iter().map(|it| schemes[it][at].1.label()).collect();
            Step::new(schemes[leader?][at].1, placement, rivals)
        };
        let curves = Vec::from_iter(schemes.iter().map(|points| {
            (points[0].1, Curve(points.iter().map(|&(wear, point)| (wear, held(point))).collect()))
        }));
        Self {
            steps: (0..schemes[0].len()).filter_map(step).collect(),
            lives: shares.iter().filter_map(|&share| Life::new(&curves, share)).collect(),
        }
    }
}

impl Step {
    fn new(point: &Point, placement: Placement, rivals: Vec<String>) -> Option<Self> {
        Some(Self {
            wear: point.wear,
            code: point.code,
            precision: point.precision,
            holding: Holding::at(point, placement)?,
            rivals,
        })
    }

    pub fn label(&self) -> String {
        label(self.code, self.precision)
    }
}

impl Life {
    /// Takes each scheme's curve, with one of its points.
    fn new(curves: &[(&Point, Curve)], share: f64) -> Option<Self> {
        let best = Curve::highest(curves.iter().map(|it| &it.1));
        let first = best.0[0].1;
        let floor =
            Held { value: share * first.value, low: share * first.low, high: share * first.high };
        let ends =
            curves.iter().filter_map(|(point, curve)| Some((point, curve, curve.end(floor)?)));
        let mut ends = Vec::from_iter(ends);
        ends.sort_by(|a, b| b.2.until.total_cmp(&a.2.until));
        let end = ends.iter().map(|it| it.2).reduce(End::later)?;
        let codes = ends.into_iter().map(|(point, curve, own)| OneCode {
            code: point.code,
            precision: point.precision,
            end: own,
            longer: end.until - own.until,
            mean_gain: best.mean(own.until) / curve.mean(own.until) - 1.0,
        });
        Some(Self { share, user_density: floor.value, end, codes: codes.collect() })
    }
}

impl OneCode {
    pub fn label(&self) -> String {
        label(self.code, self.precision)
    }
}

impl End {
    fn later(self, other: Self) -> Self {
        Self {
            until: self.until.max(other.until),
            until_low: self.until_low.max(other.until_low),
            until_high: self.until_high.max(other.until_high),
            outlasts_sweep: self.outlasts_sweep || other.outlasts_sweep,
        }
    }
}

impl Curve {
    fn highest<'a>(curves: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let wears = curves.clone().take(1).flat_map(|it| it.0.iter().map(|it| it.0));
        let most = |at: usize| curves.clone().map(|it| it.0[at].1).fold(Held::default(), Held::max);
        Self(wears.enumerate().map(|(at, wear)| (wear, most(at))).collect())
    }

    /// `None` if it starts below `floor`.
    fn end(&self, floor: Held) -> Option<End> {
        let first = self.0[0].1;
        (first.is_enough() && first.value >= floor.value).then(|| End {
            until: self.until(floor.value, |it| it.value),
            until_low: self.until(floor.high, |it| it.low),
            until_high: self.until(floor.low, |it| it.high),
            outlasts_sweep: self.0.iter().all(|it| it.1.value >= floor.value),
        })
    }

    /// Where it first falls below `floor`, with straight lines between points. Nothing is known of
    /// the way to a point where no parity is enough, so that line is not drawn.
    fn until(&self, floor: f64, level: fn(Held) -> f64) -> f64 {
        match self.0.iter().position(|it| level(it.1) < floor) {
            None => self.0[self.0.len() - 1].0,
            Some(0) => self.0[0].0,
            Some(below) => {
                let [(from, high), (to, low)] =
                    [below - 1, below].map(|at| (self.0[at].0, level(self.0[at].1)));
                if low > 0.0 { from + (to - from) * (high - floor) / (high - low) } else { from }
            }
        }
    }

    /// The mean from the first wear to `until`.
    fn mean(&self, until: f64) -> f64 {
        let (first, held) = self.0[0];
        let area = self.0.windows(2).filter(|pair| pair[0].0 < until).map(|pair| {
            let [(from, start), (to, end)] = [pair[0], pair[1]];
            let width = to.min(until) - from;
            width * (start.value + (end.value - start.value) * width / (to - from) / 2.0)
        });
        if until > first { area.sum::<f64>() / (until - first) } else { held.value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exactly(value: f64) -> Held {
        Held { value, low: value, high: value }
    }

    /// At wears 1, 2, 3 and so on.
    fn curve(values: &[f64]) -> Curve {
        Curve((1..).map(f64::from).zip(values.iter().copied().map(exactly)).collect())
    }

    #[test]
    fn a_life_ends_where_the_line_meets_the_floor_or_where_parity_gives_out() {
        let curve = curve(&[10.0, 8.0, 4.0, 0.0]);
        let until = |floor| curve.end(exactly(floor)).map(|it| it.until);
        assert_eq!([11.0, 9.0, 5.0, 2.0].map(until), [None, Some(1.5), Some(2.75), Some(3.0)]);
    }

    #[test]
    fn the_mean_is_the_area_under_the_lines() {
        let both = [curve(&[10.0, 8.0, 2.0]), curve(&[7.0, 6.0, 4.0])];
        let best = Curve::highest(both.iter());
        assert_eq!([1.0, 2.0, 2.5].map(|until| best.mean(until)), [10.0, 9.0, 12.5 / 1.5]);
    }
}
