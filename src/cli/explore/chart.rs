//! The candidates as a figure: what rate costs in adder bits, latency, area and speed.

use locogen_plot::{Axis, Figure, Marker, Panel, Series};

use super::{
    candidates::{Candidate, Exploration},
    synthesis::{Cost, Flow},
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

/// Each label is a length. Where they crowd, it is left out until the length has doubled.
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
        labelled.to_string()
    };
    candidates.into_iter().map(label).collect()
}

fn rate(exploration: &Exploration) -> Panel {
    let candidates = &exploration.candidates;
    let points = candidates.iter().map(|one| (one.adder_bits as f64, one.normalized_rate));
    let title = format!("Rate of {}, labelled with m", exploration.code);
    Panel::new(title, axis(exploration, "adder bits"), Axis::linear("normalized rate"))
        .series(Series::line("", points).labels(labels(exploration, candidates)))
        .horizontal_guide(exploration.normalized_capacity, "capacity")
}

fn latency(exploration: &Exploration) -> Panel {
    let line = |name: &str, clocks: fn(&Candidate) -> usize| {
        let candidates = exploration.candidates.iter();
        Series::line(name, candidates.map(|one| (one.length as f64, clocks(one) as f64)))
    };
    Panel::new("Latency", axis(exploration, "length m"), axis(exploration, "clocks"))
        .series(line("encoder", |one| one.latency.encoder))
        .series(line("decoder", |one| one.latency.decoder))
}

fn measured(exploration: &Exploration) -> impl Iterator<Item = (&Candidate, &Cost)> {
    exploration.candidates.iter().filter_map(|one| Some((one, one.cost.as_ref()?)))
}

fn area(exploration: &Exploration, flow: &Flow) -> Panel {
    let group = |name: &str, marker: Marker, belongs: fn(&Cost) -> bool| {
        let members = || measured(exploration).filter(|(_, cost)| belongs(cost));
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
    let points: Vec<(f64, f64)> = measured(exploration)
        .filter_map(|(one, cost)| Some((one.length as f64, cost.payload_gbps?)))
        .collect();
    let title = format!("Payload on {} {}", flow.target, flow.device);
    let panel = Panel::new(title, Axis::linear("length m"), Axis::linear("Gb/s").including_zero());
    (!points.is_empty()).then(|| panel.series(Series::line("", points)))
}
