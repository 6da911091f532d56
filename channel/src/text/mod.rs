//! Results as tables, as CSV and in words.

mod advice;
mod answer;
mod core;
mod csv;
mod parity;
mod rates;
mod schedule;
mod soft;
mod stored;

pub use advice::advice;
pub use answer::{answer, gain};
pub use csv::csv;
pub use parity::parity_table;
pub use rates::table;
pub use schedule::schedule;
pub use soft::soft_table;
pub use stored::stored;

pub use self::core::{core, header};
use crate::{Holding, Rate};

/// Rows under their headings, in columns as wide as they need.
fn aligned(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let headings: Vec<_> = headings.iter().map(|&heading| heading.to_owned()).collect();
    let rows: Vec<_> = [headings].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let lines = rows.iter().map(|row| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    });
    lines.collect()
}

/// `2.1e-3 ±4%`, or an upper bound such as `<3.8e-5`.
pub fn rate(rate: Rate) -> String {
    if rate.errors == 0 {
        return format!("<{:.1e}", rate.high);
    }
    let spread = (rate.high - rate.value).max(rate.value - rate.low) / rate.value;
    format!("{:.2e} ±{}%", rate.value, (100.0 * spread).ceil())
}

/// `1.234`, or `≥1.234` for a bound.
fn user_density(it: Holding) -> String {
    format!("{}{:.3}", if it.bound { "≥" } else { "" }, it.user_density)
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// Four significant digits, without trailing zeros.
pub fn figure(value: f64) -> String {
    format!("{value:.3e}").parse().unwrap_or(value).to_string()
}
