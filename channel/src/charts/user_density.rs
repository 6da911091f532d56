//! What the disk holds for its user, against density or wear.

use locogen_plot::{Axis, Marker, Panel, Series};

use super::{BLACK, colour, line, x_axis};
use crate::{
    Answer, Placement, Plan, Point, Schedule, Swept, UNCODED,
    answer::{Held, labels},
    text::figure,
};

/// One panel for each placement, on the same scale, with the best point ringed.
pub fn user_density(answer: &Answer) -> Vec<Panel> {
    let marked = curves(answer).into_iter().map(|(placement, mut panel)| {
        let ranking = answer.on(placement);
        if let Some(plain) = ranking.peak_of(UNCODED) {
            panel = panel.horizontal_guide(plain.held.value, "");
        }
        let best = ranking.best.first().map(|peak| (peak.place(answer.swept), peak.held.value));
        panel.series(Series::scatter("the most", best).marker(Marker::Ring).colour(BLACK))
    });
    marked.collect()
}

/// The same with the best at each wear ringed, the steps of the core, and a line at each share that is kept.
pub fn schedule(answer: &Answer, schedule: &Schedule) -> Vec<Panel> {
    let marked = curves(answer).into_iter().zip(schedule.plans.iter());
    let marked = marked.map(|((placement, panel), (_, Plan { steps, lives }))| {
        let rings = steps.iter().map(|step| (step.wear, step.holding.user_density));
        let rings = Series::scatter("the most", rings);
        let built = schedule.core.as_ref().filter(|_| placement == Placement::Inside).map(|core| {
            let ends =
                core.steps.iter().flat_map(|it| [it.from, it.until].map(|x| (x, it.user_density)));
            let name = format!("a core with parity {}", core.parity_symbols);
            Series::line(name, ends).marker(Marker::None).dashed().colour(BLACK)
        });
        let panel = panel.all_series(built);
        lives.iter().fold(panel.series(rings.marker(Marker::Ring).colour(BLACK)), |panel, life| {
            panel.horizontal_guide(life.user_density, format!("{}%", figure(100.0 * life.share)))
        })
    });
    marked.collect()
}

fn curves(answer: &Answer) -> Vec<(Placement, Panel)> {
    let Answer { swept, ref points, .. } = *answer;
    let amounts =
        answer.placements().flat_map(|it| points.iter().map(move |at| Held::at(swept, at, it)));
    let values = amounts.filter(|it| it.is_enough()).map(|it| it.value);
    let y = Axis::linear(match swept {
        Swept::Energy { .. } => "user bits a µm²",
        _ => "user density",
    });
    let y = match values.clone().reduce(f64::min).zip(values.reduce(f64::max)) {
        // The top leaves room for a label.
        Some((least, most)) => y.range(least, most + (most - least) / 20.0),
        None => y,
    };

    let panel = |placement: Placement| {
        let title = format!("Error correction {}", placement.phrase());
        let mut panel = Panel::new(title, x_axis(swept, points), y.clone());
        let is_bound = |point: &Point| point.ecc.protection(placement).is_some_and(|it| it.bound);
        for label in labels(points) {
            let curve = swept.curve(points, &label);
            let held = |&(x, point): &(f64, &Point)| {
                Some((x, Held::at(swept, point, placement))).filter(|it| it.1.is_enough())
            };
            let value = |it: &(f64, &Point)| (it.0, held(it).map_or(f64::NAN, |it| it.1.value));
            let (bounds, measured): (Vec<_>, Vec<_>) = curve.iter().partition(|it| is_bound(it.1));
            // An interval has no low end where the code might not be enough.
            let closed = measured.iter().filter_map(held).filter(|(_, it)| it.low > 0.0);
            let bars = closed.map(|(x, it)| (x, it.low, it.high));
            let own = curve[0].1;
            panel =
                panel.series(line(points, own, curve.iter().map(value)).error_bars(bars)).series(
                    Series::scatter("", bounds.iter().map(value))
                        .marker(Marker::UpTriangle)
                        .colour(colour(own.code)),
                );
        }
        let key = Series::scatter("few errors: bound", []).marker(Marker::UpTriangle).colour(BLACK);
        (placement, panel.all_series(points.iter().any(is_bound).then_some(key)))
    };
    answer.placements().map(panel).collect()
}
