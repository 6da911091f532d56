//! What the sample grid costs in accuracy, and what a sweep costs in time.

use anyhow::Result;
use locogen_channel::{Effort, PAPER_OUTER_MARGIN, SAMPLES_PER_GRAIN, Sweep, charts, text};
use locogen_plot::Figure;
use rustix::time::{ClockId, clock_gettime};

use super::{auto, exact, holdings::answer, sector_sweep, tenths};
use crate::page::Page;

const FINE_SAMPLES: f64 = 9.0;

pub fn sampling(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for (code, density) in [("none", 1.0), ("ot", 1.3)] {
        let mut row = format!("`{code}` at density {density}");
        for samples_per_grain in [SAMPLES_PER_GRAIN, FINE_SAMPLES] {
            let effort = Effort { samples_per_grain, frames: Some(100_000), ..Effort::default() };
            let sweep = sector_sweep(vec![exact(code, 23)?], &[density], PAPER_OUTER_MARGIN);
            row += &format!(" | {}", text::rate(Sweep { effort, ..sweep }.run()?[0].ber));
        }
        rows.push(row);
    }
    let heading =
        format!("BER of the paper's disk | {SAMPLES_PER_GRAIN} samples a grain | {FINE_SAMPLES}");
    page.table("sampling", &heading, &rows)
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// Times and draws a sweep of three codes over ten densities, as `--sector-bytes 4096` runs them.
pub fn speed(page: &mut Page) -> Result<()> {
    let schemes = vec![auto("op", 23)?, auto("ot", 23)?, auto("ot-all", 23)?];
    let sweep = sector_sweep(schemes, &tenths([8, 17]), PAPER_OUTER_MARGIN);
    let start = cpu_seconds();
    let answer = answer(&sweep)?;
    let seconds = cpu_seconds() - start;
    page.picture("user-density", Figure::new(charts::user_density(&answer)).to_svg());
    let frames: u64 = answer.points.iter().map(|point| point.frames).sum();
    let build = if cfg!(debug_assertions) { "debug" } else { "release" };
    let row = format!(
        "`op`, `ot` and `ot-all` at `auto`, and `none`; ten densities from 0.8 | {frames} | {build} \
         | {seconds:.0}"
    );
    page.table("speed", "sweep of the paper's disk | frames | build | CPU seconds", &[row])
}
