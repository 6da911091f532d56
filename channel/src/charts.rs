//! Results as chart panels.

use locogen_plot::{Axis, Marker, Panel, Series};

use crate::{Outcome, Point, Rate, Reconfiguration, Sweep, Swept, Tracks, text};

/// Each code keeps its colour from one chart to the next.
const COLOURS: [&str; 6] = ["none", "op", "ot", "st", "os", "ot-all"];

type Measure<'a> = &'a dyn Fn(&Point) -> Rate;

fn x_axis(swept: Swept) -> Axis {
    match swept {
        Swept::Density { .. } => Axis::linear("density"),
        Swept::Energy { .. } => Axis::log("energy (nm²)"),
    }
}

/// One code's points from left to right, each with its place in the sweep.
fn curve<'a>(swept: Swept, points: &'a [Point], code: &str) -> Vec<(f64, &'a Point)> {
    let own = points.iter().filter(|point| point.code == code);
    let mut curve: Vec<_> = own.map(|point| (swept.value(point), point)).collect();
    curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    curve
}

/// The kinds of middle-track error, on one panel for each code.
pub fn error_profile(sweep: &Sweep, points: &[Point]) -> Vec<Panel> {
    let panel = |code: &str| {
        let curve = curve(sweep.swept, points, code);
        let line = |name: &str, share: fn(&Point) -> f64| {
            let percent = |point: &Point| match point.middle_ber.errors {
                0 => f64::NAN,
                _ => 100.0 * share(point),
            };
            Series::line(name, curve.iter().map(|&(x, point)| (x, percent(point))))
        };
        let y = Axis::linear("share of errors (%)").range(0.0, 100.0);
        Panel::new(format!("Middle-track errors, code {code}"), x_axis(sweep.swept), y)
            .series(line("plus isolation", |point| point.pis_share))
            .series(line("incomplete plus", |point| point.ipis_share))
            .series(line("other", |point| point.other_share))
    };
    sweep.schemes.iter().map(|scheme| panel(scheme.name())).collect()
}

/// Frame and bit error rates on all tracks and on the middle one, then the message bit error rate.
pub fn error_rates(sweep: &Sweep, points: &[Point]) -> Vec<Panel> {
    let codes: Vec<_> = sweep.schemes.iter().map(|scheme| scheme.name()).collect();
    let panel = |title: &str, rate: Measure| rates(title, sweep.swept, points, &codes, rate);
    let frames = |on: Tracks| panel(&format!("Frame errors, {}", on.name()), &|at| on.fer(at));
    let bits = |on: Tracks| panel(&format!("Bit errors, {}", on.name()), &|at| on.ber(at));
    let messages = panel("Message bit errors after decoding", &|point| point.message_ber);
    Tracks::BOTH.map(frames).into_iter().chain(Tracks::BOTH.map(bits)).chain([messages]).collect()
}

/// OP and OT against the limit, with the code to use ringed at each point.
pub fn reconfiguration(swept: Swept, points: &[Point], found: &Reconfiguration) -> Vec<Panel> {
    let panel = |tracks: Tracks| {
        let op = found.on(tracks).op;
        let meets = |point: &Point| tracks.ber(point).or_bound() <= found.ber_limit;
        let pairs = curve(swept, points, "op").into_iter().zip(curve(swept, points, "ot"));
        let in_use = pairs.filter_map(|((x, op), (_, ot))| {
            let best = [op, ot].into_iter().find(|point| meets(point))?;
            Some((x, tracks.ber(best).or_bound()))
        });
        let title = format!("Bit errors, {}", tracks.name());
        let panel = rates(&title, swept, points, &["op", "ot"], &|point| tracks.ber(point))
            .series(Series::scatter("in use", in_use).marker(Marker::Ring).colour(BLACK))
            .horizontal_guide(found.ber_limit, "limit");
        match op.outcome {
            Outcome::Crosses => {
                panel.vertical_guide(op.until, format!("op ends at {}", text::figure(op.until)))
            }
            _ => panel,
        }
    };
    Tracks::BOTH.map(panel).into()
}

/// Its place in the palette.
const BLACK: usize = 6;

/// One error rate for each of `codes`, with a bound in place of a point where no error was seen.
pub fn rates(title: &str, swept: Swept, points: &[Point], codes: &[&str], rate: Measure) -> Panel {
    let mut panel = Panel::new(title, x_axis(swept), Axis::log("error rate"));
    let mut any_bound = false;
    for code in codes {
        let colour = COLOURS.iter().position(|name| name == code).unwrap_or(BLACK);
        let curve: Vec<_> =
            curve(swept, points, code).iter().map(|&(x, at)| (x, rate(at))).collect();
        let (unseen, seen): (Vec<_>, Vec<_>) = curve.iter().partition(|(_, rate)| rate.errors == 0);
        any_bound |= !unseen.is_empty();
        let line = Series::line(*code, curve.iter().map(|(x, rate)| (*x, rate.value)))
            .error_bars(seen.iter().map(|(x, rate): &(f64, Rate)| (*x, rate.low, rate.high)));
        let bounds = Series::scatter("", unseen.iter().map(|(x, rate)| (*x, rate.high)));
        panel = panel
            .all_series([line, bounds.marker(Marker::DownTriangle)].map(|it| it.colour(colour)));
    }
    let key = Series::scatter("no errors: bound", []).marker(Marker::DownTriangle).colour(BLACK);
    panel.all_series(any_bound.then_some(key))
}
