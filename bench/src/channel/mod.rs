//! The figures and tables of docs/channel.md.

mod accuracy;
mod coded;
mod uncoded;

use anyhow::{Result, ensure};
use locogen_channel::{
    DENSITY_SWEEP_HEAD, ENERGY_SWEEP_PW50_DOWN, Effort, FITTED_GRAIN, Scheme, Sweep, Swept,
};

use crate::page::Page;

const DENSITY: Swept = Swept::Density { head: DENSITY_SWEEP_HEAD };
const ENERGY: Swept = Swept::Energy { density: 1.0, pw50_down: ENERGY_SWEEP_PW50_DOWN };

/// One of the paper's two setups, with the command's defaults for all else.
fn sweep(swept: Swept, codes: &str, values: &[f64]) -> Result<Sweep> {
    Ok(Sweep {
        swept,
        values: values.to_vec(),
        grain: FITTED_GRAIN,
        outer_margin: 0.0,
        schemes: Scheme::list(codes, if swept == DENSITY { 23 } else { 14 })?,
        equal_energy: true,
        effort: Effort::default(),
    })
}

type Part = (&'static str, fn(&mut Page) -> Result<()>);

const PARTS: [Part; 8] = [
    ("grains", uncoded::grains),
    ("fit", uncoded::fit),
    ("profile", uncoded::profile),
    ("gains", coded::gains),
    ("clean", coded::clean_frames),
    ("switching", coded::switching),
    ("sampling", accuracy::sampling),
    ("speed", accuracy::speed),
];

pub fn run(only: Option<&str>) -> Result<()> {
    let mut page = Page::open("channel")?;
    let mut parts = PARTS.to_vec();
    parts.retain(|(name, _)| only.is_none_or(|only| only == *name));
    ensure!(!parts.is_empty(), "there is no such part; choose from {:?}", PARTS.map(|part| part.0));
    for (_, redraw) in parts {
        redraw(&mut page)?;
    }
    page.save()
}
