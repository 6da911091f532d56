//! What a candidate costs on a target, and which trade-offs are the best.

use std::collections::BTreeMap;

use locogen_synth::Measurement;
use serde::Serialize;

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

/// Sets the marks of each cost, which comes with its normalized rate.
pub fn mark_the_best(costs: &mut [(f64, Cost)]) {
    let points: Vec<Point> = costs.iter().filter_map(|(rate, cost)| cost.point(*rate)).collect();
    for (rate, cost) in costs {
        if let Some(point) = cost.point(*rate) {
            cost.pareto = point.is_unbeaten(&points);
            cost.best_value = cost.pareto && point.is_on_hull(&points);
        }
    }
}

/// The area that matters on the measurement's target, and its unit.
pub fn area(measurement: &Measurement) -> (f64, &'static str) {
    match (measurement.logic_cells, measurement.luts) {
        (Some(cells), _) => (cells as f64, "logic cells"),
        (None, Some(luts)) => (luts as f64, "LUTs"),
        (None, None) => (measurement.area.unwrap_or(0.0), "cell area"),
    }
}

impl Cost {
    pub fn new(encoder: &Measurement, decoder: &Measurement, bits_per_clock: f64) -> Self {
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

impl Point {
    /// Whether it is at least as good in rate and in area.
    fn covers(self, other: Self) -> bool {
        self.rate >= other.rate && self.area <= other.area
    }

    fn is_unbeaten(self, all: &[Self]) -> bool {
        !all.iter()
            .any(|other| *other != self && other.covers(self) && other.fmax_mhz >= self.fmax_mhz)
    }

    /// Whether it has the highest `rate - price * area` for some price.
    fn is_on_hull(self, all: &[Self]) -> bool {
        let slope = |other: &Self| (other.rate - self.rate) / (other.area - self.area);
        let lowest_price = all.iter().filter(|other| other.area > self.area).map(slope);
        let highest_price = all.iter().filter(|other| other.area < self.area).map(slope);
        !all.iter().any(|other| other.covers(self) && !self.covers(*other))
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
            (0.71, 500.0, 190.0), // the next is smaller, but slower
            (0.72, 400.0, 100.0),
            (0.72, 450.0, 100.0), // the same rate from a larger core
            (0.72, 450.0, 120.0), // which is worth it only if it is faster
        ]
        .map(|(rate, area, mhz)| Point { rate, area, fmax_mhz: Some(mhz) });
        let marks = |is_marked: fn(Point, &[Point]) -> bool| {
            points.map(|point| u8::from(is_marked(point, &points)))
        };
        assert_eq!(marks(Point::is_unbeaten), [1, 1, 0, 1, 1, 1, 0, 1]);
        assert_eq!(marks(Point::is_on_hull), [1, 0, 0, 1, 0, 1, 0, 0]);
    }
}
