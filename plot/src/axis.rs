//! Axes: their range, their ticks and how the ticks are written.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// An axis fits its data unless it is given a range.
#[derive(Debug, Clone)]
pub struct Axis {
    pub(crate) label: String,
    log: bool,
    range: Option<(f64, f64)>,
    from_zero: bool,
}

/// An axis whose range is settled.
#[derive(Debug, Clone)]
pub(crate) struct Scale {
    log: bool,
    low: f64,
    high: f64,
}

/// The room left at each end, as a share of the data's span.
const PADDING: f64 = 0.05;

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, range: None, from_zero: false }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    /// Shows this range, whatever the data.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// Makes a linear axis reach zero.
    pub fn including_zero(self) -> Self {
        Self { from_zero: true, ..self }
    }

    pub(crate) fn fit(&self, data: impl Iterator<Item = f64>) -> Scale {
        let log = self.log;
        let values: Vec<f64> = match self.range {
            Some((low, high)) => vec![low, high],
            None => data.chain(self.from_zero.then_some(0.0)).collect(),
        };
        let places = values.iter().map(|&value| place(log, value)).filter(|at| at.is_finite());
        let low = places.clone().reduce(f64::min).unwrap_or(0.0);
        let high = places.reduce(f64::max).unwrap_or(1.0);
        let padding = match high - low {
            span if span > 1e-9 * high.abs() => span * PADDING,
            _ if log || high == 0.0 => 0.5,
            _ => high.abs() * 0.1,
        };
        let below = if self.from_zero && low == 0.0 && !log { 0.0 } else { padding };
        let value = |place: f64| if log { 10f64.powf(place) } else { place };
        Scale { log, low: value(low - below), high: value(high + padding) }
    }
}

fn place(log: bool, value: f64) -> f64 {
    if log { value.log10() } else { value }
}

impl Scale {
    pub fn shows(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn clamp(&self, value: f64) -> f64 {
        value.clamp(self.low, self.high)
    }

    fn ticks(&self) -> Vec<f64> {
        let decades = (self.high / self.low).log10();
        let ticks = if self.log && decades >= 1.0 { self.log_ticks(decades) } else { self.steps() };
        ticks.into_iter().filter(|&tick| self.shows(tick)).collect()
    }

    fn log_ticks(&self, decades: f64) -> Vec<f64> {
        let leading: &[f64] = if decades < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let powers = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let powers = powers.step_by((decades / 9.0).ceil() as usize);
        powers.flat_map(|power| leading.iter().map(move |lead| lead * 10f64.powi(power))).collect()
    }

    fn steps(&self) -> Vec<f64> {
        let least = (self.high - self.low) / 8.0;
        let power = 10f64.powf(least.log10().floor());
        let mut round_steps = [1.0, 2.0, 5.0].into_iter().map(|lead| lead * power);
        let step = round_steps.find(|&step| step >= least).unwrap_or(10.0 * power);
        let first = (self.low / step).ceil();
        (0..=8).map(|count| (first + f64::from(count)) * step).collect()
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let [low, at, high] = [self.low, *value, self.high].map(|value| place(self.log, value));
        start + (f64::from(end - start) * (at - low) / (high - low)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        // Twelve digits drop the noise in sums such as 0.1 + 0.2.
        let rounded = format!("{value:.11e}").parse().unwrap_or(*value) + 0.0;
        let tiny = if self.log { self.low < 1e-3 } else { self.high.max(-self.low) < 1e-3 };
        if rounded != 0.0 && (tiny || self.high.max(-self.low) >= 1e6) {
            format!("{rounded:e}")
        } else {
            rounded.to_string()
        }
    }
}
