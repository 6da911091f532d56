//! What the sample grid costs in accuracy, and what a column costs in time.

use anyhow::Result;
use locogen_channel::{Effort, SAMPLES_PER_GRAIN, Sweep, text};
use rustix::time::{ClockId, clock_gettime};

use super::{DENSITY, ENERGY, sweep};
use crate::page::Page;

const FINE_SAMPLES: f64 = 9.0;

pub fn sampling(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for (swept, code, value) in [
        (DENSITY, "none", 0.8),
        (DENSITY, "none", 1.6),
        (DENSITY, "ot", 1.1),
        (ENERGY, "none", 888.6),
        (ENERGY, "ot", 888.6),
    ] {
        let mut row = format!("`{code}` at {} {value}", swept.name());
        for samples_per_grain in [SAMPLES_PER_GRAIN, FINE_SAMPLES] {
            let effort = Effort { samples_per_grain, frames: Some(100_000), ..Effort::default() };
            let points = Sweep { effort, ..sweep(swept, code, &[value])? }.run()?;
            row += &format!(" | {}", text::rate(points[0].middle_ber));
        }
        rows.push(row);
    }
    let heading =
        format!("middle-track BER | {SAMPLES_PER_GRAIN} samples a grain | {FINE_SAMPLES}");
    page.table("sampling", &heading, &rows)
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

pub fn speed(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for (swept, code, value) in [
        (DENSITY, "none", 0.8),
        (DENSITY, "ot", 0.8),
        (DENSITY, "ot", 1.1),
        (DENSITY, "ot", 1.6),
        (ENERGY, "ot", 395.0),
        (ENERGY, "ot", 888.6),
        (ENERGY, "ot", 3000.0),
    ] {
        let sweep = sweep(swept, code, &[value])?;
        let (mut times, mut frames) = ([0.0; 3], 0);
        for time in &mut times {
            let start = cpu_seconds();
            frames = sweep.run()?[0].frames;
            *time = cpu_seconds() - start;
        }
        times.sort_by(f64::total_cmp);
        let millions = frames as f64 * sweep.schemes[0].frame_columns() as f64 / 1e6;
        let (place, seconds) = (swept.name(), times[1]);
        rows.push(format!(
            "`{code}` at {place} {value} | {frames} | {seconds:.1} | {:.2}",
            millions / seconds
        ));
    }
    page.table(
        "speed",
        "default point | frames | CPU seconds | million columns a CPU second",
        &rows,
    )
}
