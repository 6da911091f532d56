//! Results as chart panels.

mod errors;
mod user_density;

use locogen_plot::{Axis, Marker, Series};

pub use errors::{error_profile, error_rates, reconfiguration};
pub use user_density::{schedule, user_density};

use crate::{Point, Swept};

/// Each code keeps its place in the palette from one chart to the next.
const COLOURS: [&str; 6] = ["none", "op", "ot", "checker", "os", "ot-all"];
const BLACK: usize = 6;
const GREY: usize = 7;

/// It also names the detector behind the points.
fn x_axis(swept: Swept, points: &[Point]) -> Axis {
    let detector = points.first().map_or("", |point| point.detector.name());
    let label = |quantity: &str| format!("{quantity}, with the {detector} detector");
    match swept {
        Swept::Energy { .. } => Axis::log(label("energy (nm²)")),
        _ => Axis::linear(label(swept.name())),
    }
}

fn colour(code: &str) -> usize {
    COLOURS.iter().position(|&name| name == code).unwrap_or(GREY)
}

/// The line of the scheme that `own` is a point of. A code's precisions share its colour: the
/// first is solid, and the others are dashed and have their own markers.
fn line(points: &[Point], own: &Point, values: impl Iterator<Item = (f64, f64)>) -> Series {
    let precisions = points.iter().filter(|it| it.code == own.code).map(|it| it.precision);
    let series = Series::line(own.label(), values).colour(colour(own.code));
    match precisions.take_while(|&precision| precision != own.precision).count() {
        0 => series,
        later => series.dashed().marker([Marker::Dot, Marker::Square, Marker::None][later % 3]),
    }
}
