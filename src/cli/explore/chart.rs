//! The candidates as a figure: what rate costs in adder bits, latency, area and speed.

use locogen_plot::{Axis, Figure, Marker, Panel, Series};

use super::{
    candidates::{Candidate, Exploration},
    cost::{Cost, Flow},
};

/// With more points than this, labels would cover each other, and the range needs a log axis.
const FEW: usize = 16;

pub fn svg(exploration: &Exploration) -> String {
    let mut panels = vec![rate(exploration), latency(exploration)];
    if let Some(flow) = &exploration.flow {
        panels.push(area(exploration, flow));
        panels.extend(speed(exploration, flow));
    }
    Figure::new(panels).to_svg()
}

fn is_crowded(exploration: &Exploration) -> bool {
    exploration.candidates.len() > FEW
}

fn axis(exploration: &Exploration, label: &str) -> Axis {
    if is_crowded(exploration) { Axis::log(label) } else { Axis::linear(label) }
}

/// The exact candidates and the bounded ones, each with a name if there are both.
fn kinds(exploration: &Exploration) -> Vec<(&'static str, Vec<&Candidate>)> {
    let (exact, bounded): (Vec<_>, Vec<_>) =
        exploration.candidates.iter().partition(|one| one.precision.is_none());
    if exact.is_empty() || bounded.is_empty() {
        return vec![("", exploration.candidates.iter().collect())];
    }
    vec![("exact", exact), ("bounded", bounded)]
}

/// Each label is a length, with any precision. Where they crowd, it is left out until the length has doubled.
fn labels<'a>(
    exploration: &Exploration,
    candidates: impl IntoIterator<Item = &'a Candidate>,
) -> Vec<String> {
    let mut labelled = 0;
    let label = |candidate: &Candidate| {
        if is_crowded(exploration) && candidate.length < 2 * labelled {
            return String::new();
        }
        labelled = candidate.length;
        candidate.precision.map_or(labelled.to_string(), |bits| format!("{labelled}/{bits}"))
    };
    candidates.into_iter().map(label).collect()
}

fn rate(exploration: &Exploration) -> Panel {
    let line = |(name, members): (&str, Vec<&Candidate>)| {
        let points = members.iter().map(|one| (one.adder_bits as f64, one.normalized_rate));
        Series::line(name, points).labels(labels(exploration, members.iter().copied()))
    };
    let label = if exploration.has_bounded() { "m/P" } else { "m" };
    let title = format!("Rate of {}, labelled with {label}", exploration.code);
    Panel::new(title, axis(exploration, "adder bits"), Axis::linear("normalized rate"))
        .all_series(kinds(exploration).into_iter().map(line))
        .horizontal_guide(exploration.normalized_capacity, "capacity")
}

fn latency(exploration: &Exploration) -> Panel {
    let lines = |(kind, members): (&str, Vec<&Candidate>)| {
        let line = |unit: &str, clocks: fn(&Candidate) -> usize| {
            let points = members.iter().map(|one| (one.length as f64, clocks(one) as f64));
            Series::line(format!("{kind} {unit}").trim(), points)
        };
        [line("encoder", |one| one.latency.encoder), line("decoder", |one| one.latency.decoder)]
    };
    Panel::new("Latency", axis(exploration, "length m"), axis(exploration, "clocks"))
        .all_series(kinds(exploration).into_iter().flat_map(lines))
}

fn measured(exploration: &Exploration) -> impl Iterator<Item = (&Candidate, &Cost)> {
    exploration.candidates.iter().filter_map(|one| Some((one, one.cost.as_ref()?)))
}

fn area(exploration: &Exploration, flow: &Flow) -> Panel {
    let group = |name: &str, marker: Marker, belongs: fn(&Cost) -> bool| {
        let mut members: Vec<_> = measured(exploration).filter(|(_, cost)| belongs(cost)).collect();
        members.sort_by(|(a, _), (b, _)| a.normalized_rate.total_cmp(&b.normalized_rate));
        let members = || members.iter().copied();
        let (_, first) = members().next()?;
        let points = members().map(|(one, cost)| (cost.area, one.normalized_rate));
        let series = if first.best_value {
            Series::line(name, points)
        } else {
            Series::scatter(name, points)
        };
        Some(series.marker(marker).labels(labels(exploration, members().map(|(one, _)| one))))
    };
    let groups = [
        group("best value", Marker::Dot, |cost| cost.best_value),
        group("unbeaten", Marker::Square, |cost| cost.pareto && !cost.best_value),
        group("beaten", Marker::Ring, |cost| cost.fits && !cost.pareto),
        group("does not fit", Marker::DownTriangle, |cost| !cost.fits),
    ];
    let x = Axis::linear(format!("{}, encoder and decoder", flow.area_unit));
    let title = format!("Rate and area on {} {}", flow.target, flow.device);
    Panel::new(title, x, Axis::linear("normalized rate")).all_series(groups.into_iter().flatten())
}

/// `None` if nothing was timed.
fn speed(exploration: &Exploration, flow: &Flow) -> Option<Panel> {
    let line = |(name, members): (&str, Vec<&Candidate>)| {
        let point = |one: &&Candidate| Some((one.length as f64, one.cost.as_ref()?.payload_gbps?));
        let points: Vec<(f64, f64)> = members.iter().filter_map(point).collect();
        (!points.is_empty()).then(|| Series::line(name, points))
    };
    let lines: Vec<Series> = kinds(exploration).into_iter().filter_map(line).collect();
    let title = format!("Payload on {} {}", flow.target, flow.device);
    let panel = Panel::new(title, Axis::linear("length m"), Axis::linear("Gb/s").including_zero());
    (!lines.is_empty()).then(|| panel.all_series(lines))
}
