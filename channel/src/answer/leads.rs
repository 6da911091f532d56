//! The stretches of a sweep over which each scheme holds the most.

use serde::Serialize;

use super::Held;
use crate::{Placement, Point, Swept, scheme::label};

/// From one density or energy to another. Where two meet is the place to switch.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Lead {
    /// `None` where no scheme is enough.
    pub code: Option<&'static str>,
    pub precision: Option<usize>,
    pub from: f64,
    pub to: f64,
}

impl Lead {
    pub fn label(&self) -> Option<String> {
        Some(label(self.code?, self.precision))
    }
}

/// What one scheme holds at each place in the sweep.
type Amounts = Vec<Option<Held>>;

/// Takes a curve for each scheme. All have the same places, mildest first.
pub(super) fn find(swept: Swept, curves: &[Vec<(f64, &Point)>], placement: Placement) -> Vec<Lead> {
    let places: Vec<f64> = curves[0].iter().map(|&(place, _)| place).collect();
    let amounts = |curve: &Vec<(f64, &Point)>| {
        curve.iter().map(|(_, point)| Held::at(swept, point, placement)).collect()
    };
    let schemes: Vec<Amounts> = curves.iter().map(amounts).collect();
    let lead = |(scheme, from, to): (Option<usize>, f64, f64)| {
        let point = scheme.map(|scheme| curves[scheme][0].1);
        Lead {
            code: point.map(|it| it.code),
            precision: point.and_then(|it| it.precision),
            from,
            to,
        }
    };
    stretches(&places, &schemes).into_iter().map(lead).collect()
}

fn stretches(places: &[f64], schemes: &[Amounts]) -> Vec<(Option<usize>, f64, f64)> {
    let mut stretches: Vec<(Option<usize>, f64, f64)> = Vec::new();
    for (at, leader) in leaders(schemes).into_iter().enumerate() {
        let mut from = places[at];
        match stretches.last_mut() {
            Some((last, _, to)) if *last == leader => {
                *to = places[at];
                continue;
            }
            Some((Some(last), _, to)) => {
                let crossing =
                    leader.and_then(|next| crossing(&schemes[*last], &schemes[next], at));
                if let Some(share) = crossing {
                    *to += share * (places[at] - *to);
                    from = *to;
                }
            }
            _ => {}
        }
        stretches.push((leader, from, places[at]));
    }
    stretches
}

/// How far from the place before `at` the next scheme takes over, with straight lines between.
fn crossing(last: &Amounts, next: &Amounts, at: usize) -> Option<f64> {
    let before = last[at - 1]?.value - next[at - 1]?.value;
    // The last scheme is not known to be enough any further.
    let Some(last_after) = last[at] else { return Some(0.0) };
    let after = next[at]?.value - last_after.value;
    Some(if before > 0.0 { before / (before + after) } else { 0.0 })
}

/// The scheme to use at each place. A gain within the noise is not worth a switch, but the
/// highest point of all always goes to the scheme that has it.
fn leaders(schemes: &[Amounts]) -> Vec<Option<usize>> {
    let places = 0..schemes[0].len();
    let value = |scheme: usize, at: usize| schemes[scheme][at].map_or(0.0, |held| held.value);
    let ahead = |at: usize| {
        let enough = (0..schemes.len()).rev().filter(|&scheme| schemes[scheme][at].is_some());
        enough.max_by(|&a, &b| value(a, at).total_cmp(&value(b, at)))
    };
    let most = |at: usize| ahead(at).map_or(0.0, |scheme| value(scheme, at));
    let peak = places.clone().max_by(|&a, &b| most(a).total_cmp(&most(b)));
    let wins = |one: usize, other: usize, at: usize| match (schemes[one][at], schemes[other][at]) {
        (Some(one), Some(other)) if Some(at) == peak => one.value > other.value,
        (Some(one), Some(other)) => one.clearly_above(other),
        (one, _) => one.is_some(),
    };

    let mut leaders: Vec<Option<usize>> = Vec::new();
    for at in places {
        let (Some(&Some(last)), Some(next)) = (leaders.last(), ahead(at)) else {
            leaders.push(ahead(at));
            continue;
        };
        if !wins(next, last, at) {
            leaders.push(Some(last));
            continue;
        }
        // The next scheme takes over from where it drew ahead, or the whole of an unproven lead.
        let run = (0..at).rev().take_while(|&before| leaders[before] == Some(last));
        let proven = run.clone().any(|before| wins(last, next, before));
        let taken = run.take_while(|&it| !proven || value(next, it) > value(last, it)).count();
        leaders[at - taken..].fill(Some(next));
        leaders.push(Some(next));
    }
    leaders
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At places 0, 1, 2 and so on. Amounts are known to within 1, and 0 is never enough.
    fn leads(schemes: &[&[f64]]) -> Vec<(Option<usize>, f64, f64)> {
        let held = |&value: &f64| {
            (value > 0.0).then_some(Held { value, low: value - 1.0, high: value + 1.0 })
        };
        let schemes: Vec<Amounts> =
            schemes.iter().map(|it| it.iter().map(held).collect()).collect();
        stretches(&Vec::from_iter((0..schemes[0].len()).map(|at| at as f64)), &schemes)
    }

    #[test]
    fn a_switch_is_where_the_lines_cross() {
        let found = leads(&[&[20.0, 30.0, 30.0, 20.0], &[10.0, 27.0, 31.0, 40.0]]);
        assert_eq!(found, [(Some(0), 0.0, 1.75), (Some(1), 1.75, 3.0)]);
    }

    #[test]
    fn schemes_within_the_noise_do_not_take_turns() {
        let found = leads(&[&[11.0, 20.0, 31.0, 40.0, 31.0], &[10.0, 21.0, 30.0, 41.0, 30.0]]);
        assert_eq!(found, [(Some(1), 0.0, 4.0)]);
    }

    #[test]
    fn a_lead_ends_at_the_last_place_where_its_scheme_is_enough() {
        let found = leads(&[&[20.0, 30.0, 0.0, 0.0], &[10.0, 20.0, 25.0, 0.0]]);
        assert_eq!(found, [(Some(0), 0.0, 1.0), (Some(1), 1.0, 2.0), (None, 3.0, 3.0)]);
    }
}
