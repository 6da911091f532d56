//! Measures the candidates, and finds the best trade-offs among them.

use std::collections::BTreeMap;

use anyhow::Result;
use locogen_hdl::Core;
use locogen_host::{in_parallel, note};
use locogen_model::{Codec, Source, Spec};
use locogen_synth::{Cache, Measurement, Subject, Target};
use serde::Serialize;

use super::candidates::{Exploration, options};

#[derive(Serialize)]
pub struct Flow {
    pub target: String,
    pub device: String,
    pub tools: BTreeMap<&'static str, String>,
    /// What [`Cost::area`] counts.
    pub area_unit: &'static str,
}

/// Encoder and decoder together: their areas add up, and the slower one sets the clock.
#[derive(Serialize)]
pub struct Cost {
    pub area: f64,
    pub block_rams: usize,
    pub fmax_mhz: Option<f64>,
    pub payload_gbps: Option<f64>,
    /// Each of the two fits the device on its own.
    pub fits: bool,
    /// No other candidate is as good in rate, area and clock rate at once.
    pub pareto: bool,
    /// It gives the most rate at some price of area.
    pub best_value: bool,
    encoder: Measurement,
    decoder: Measurement,
}

/// A candidate that fits, as the comparisons see it.
#[derive(Clone, Copy, PartialEq)]
struct Point {
    rate: f64,
    area: f64,
    fmax_mhz: Option<f64>,
}

pub fn measure(
    exploration: &mut Exploration,
    source: &Source,
    target: &Target,
    use_cache: bool,
) -> Result<()> {
    let tools = target.tool_versions()?;
    let cache = use_cache.then(|| Cache::new(target, &tools));
    let mut subjects = Vec::new();
    for candidate in &exploration.candidates {
        let codec = Codec::new(&Spec {
            source: source.clone(),
            length: candidate.length,
            precision: None,
        })?;
        let options = options(&codec, exploration.cycles_per_frame);
        let named = |subject: Subject| Subject {
            role: format!("{} of m = {}", subject.role, candidate.length),
            ..subject
        };
        subjects.extend(Subject::units_of(&Core::generate(codec, options)?).into_iter().map(named));
    }

    let stored = subjects.iter().filter_map(|subject| cache.as_ref()?.get(subject)).count();
    note(format_args!("modules to measure: {}; from the cache: {stored}", subjects.len() - stored));
    // One by one, so that an interrupted run keeps what it has finished.
    let measurements = in_parallel(&subjects, |subject| {
        locogen_synth::measure_one(subject, target, cache.as_ref())
    })?;

    let area_unit = area(&measurements[0]).1;
    let (target, device) = target.names();
    exploration.flow = Some(Flow { target, device, tools: tools.into_iter().collect(), area_unit });
    let pairs = exploration.candidates.iter().zip(measurements.as_chunks().0);
    let costs: Vec<(f64, Cost)> = pairs
        .map(|(candidate, [encoder, decoder])| {
            let bits_per_clock = candidate.message_bits as f64 / candidate.period as f64;
            (candidate.normalized_rate, Cost::new(encoder, decoder, bits_per_clock))
        })
        .collect();
    let points: Vec<Point> = costs.iter().filter_map(|(rate, cost)| cost.point(*rate)).collect();
    for (candidate, (rate, mut cost)) in exploration.candidates.iter_mut().zip(costs) {
        if let Some(point) = cost.point(rate) {
            cost.pareto = point.is_unbeaten(&points);
            cost.best_value = point.is_on_hull(&points);
        }
        candidate.cost = Some(cost);
    }
    Ok(())
}

/// The area that matters on the measurement's target, and its unit.
fn area(measurement: &Measurement) -> (f64, &'static str) {
    match (measurement.logic_cells, measurement.luts) {
        (Some(cells), _) => (cells as f64, "logic cells"),
        (None, Some(luts)) => (luts as f64, "LUTs"),
        (None, None) => (measurement.area.unwrap_or(0.0), "cell area"),
    }
}

impl Cost {
    fn new(encoder: &Measurement, decoder: &Measurement, bits_per_clock: f64) -> Self {
        let fmax_mhz = encoder.fmax_mhz.zip(decoder.fmax_mhz).map(|(a, b)| a.min(b));
        Self {
            area: area(encoder).0 + area(decoder).0,
            block_rams: encoder.block_rams.unwrap_or(0) + decoder.block_rams.unwrap_or(0),
            fmax_mhz,
            payload_gbps: fmax_mhz.map(|mhz| (mhz * bits_per_clock * 10.0).round() / 1e4),
            fits: encoder.fits && decoder.fits,
            pareto: false,
            best_value: false,
            encoder: encoder.clone(),
            decoder: decoder.clone(),
        }
    }

    fn point(&self, rate: f64) -> Option<Point> {
        self.fits.then_some(Point { rate, area: self.area, fmax_mhz: self.fmax_mhz })
    }
}

// No two candidates have the same rate.
impl Point {
    fn is_unbeaten(self, all: &[Self]) -> bool {
        !all.iter().any(|other| {
            other.rate > self.rate && other.area <= self.area && other.fmax_mhz >= self.fmax_mhz
        })
    }

    /// Whether it has the highest `rate - price * area` for some price.
    fn is_on_hull(self, all: &[Self]) -> bool {
        let slope = |other: &Self| (other.rate - self.rate) / (other.area - self.area);
        let lowest_price = all.iter().filter(|other| other.area > self.area).map(slope);
        let highest_price = all.iter().filter(|other| other.area < self.area).map(slope);
        !all.iter().any(|other| other.area == self.area && other.rate > self.rate)
            && lowest_price.fold(0.0, f64::max) <= highest_price.fold(f64::INFINITY, f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::Point;

    #[test]
    fn marks_follow_the_geometry() {
        let points = [
            (0.50, 100.0, 200.0),
            (0.52, 200.0, 200.0), // below the line from the first to the fourth
            (0.60, 320.0, 150.0), // the fourth is better in every way
            (0.70, 300.0, 180.0),
            (0.71, 500.0, 190.0), // the last is smaller, but slower
            (0.72, 400.0, 100.0),
        ]
        .map(|(rate, area, mhz)| Point { rate, area, fmax_mhz: Some(mhz) });
        let marks = |is_marked: fn(Point, &[Point]) -> bool| {
            points.map(|point| u8::from(is_marked(point, &points)))
        };
        assert_eq!(marks(Point::is_unbeaten), [1, 1, 0, 1, 1, 1]);
        assert_eq!(marks(Point::is_on_hull), [1, 0, 0, 1, 0, 1]);
    }
}
