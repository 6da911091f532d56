//! The figures and tables of the pages on the simulated disk.

mod check;
mod detectors;
mod holdings;
mod ldpc;
mod lives;
mod paper;
mod search;

use anyhow::{Result, ensure};
use locogen_channel::{DENSITY_SWEEP_HEAD, Detector, Scheme, Sector, Sweep, Swept, grain_picture};
use locogen_model::Spec;

use crate::page::Page;

/// The density of the disk that wears.
const WORN_DENSITY: f64 = 1.7;
/// The electronic noise of a noisy disk.
const NOISE: f64 = 0.05;

/// The sweep of `--sector-bytes 4096 --symbol-bits auto`.
fn drive_sweep(swept: Swept, values: &[f64], schemes: Vec<Scheme>) -> Sweep {
    Sweep {
        detector: Detector::Trellis,
        equal_energy: false,
        sector: Some(Sector { symbol_bits: None, ..Sector::of(4096) }),
        ..Sweep::new(swept, values, schemes)
    }
}

fn wear_sweep(wears: &[f64], schemes: Vec<Scheme>) -> Sweep {
    drive_sweep(Swept::Wear { density: WORN_DENSITY, head: DENSITY_SWEEP_HEAD }, wears, schemes)
}

fn density_sweep(densities: &[f64], schemes: Vec<Scheme>) -> Sweep {
    drive_sweep(Swept::Density { head: DENSITY_SWEEP_HEAD }, densities, schemes)
}

fn exact(code: &str) -> Result<Scheme> {
    Ok(Scheme::new(code, 23)?)
}

fn auto(code: &str, length: usize) -> Result<Scheme> {
    Ok(Scheme::of(&Spec::built_in(code, length)?.with_auto_precision()?)?)
}

/// As a wear sweep has it: with no bridge, and `--precision auto`.
fn loadable(code: &str, length: usize) -> Result<Scheme> {
    Ok(Scheme::of(&Spec::built_in(code, length)?.without_bridge().with_auto_precision()?)?)
}

/// The sweep of `--ecc soft --noise 0.05`.
fn soft_sweep(wears: &[f64], schemes: Vec<Scheme>) -> Sweep {
    Sweep { sector: None, soft: true, noise: NOISE, ..wear_sweep(wears, schemes) }
}

fn tenths(first: u32, last: u32, step: usize) -> Vec<f64> {
    (first..=last).step_by(step).map(|tenths| f64::from(tenths) / 10.0).collect()
}

fn grains(page: &mut Page) -> Result<()> {
    let sweep =
        Sweep { detector: Detector::Threshold, ..density_sweep(&[1.6], vec![exact("none")?]) };
    page.picture("grains", grain_picture(&sweep)?);
    Ok(())
}

/// Its name, its page, and what measures it.
type Part = (&'static str, &'static str, fn(&mut Page) -> Result<()>);

const PARTS: [Part; 17] = [
    ("new", "disk", holdings::new_disk),
    ("worn", "disk", holdings::worn_disk),
    ("noisy", "disk", holdings::noisy_disk),
    ("short", "disk", holdings::short_sectors),
    ("one-detector", "disk", holdings::one_detector),
    ("search", "disk", search::best_patterns),
    ("lives", "programmable", lives::compare),
    ("ldpc", "disk", ldpc::gaps),
    ("detectors", "disk", detectors::error_rates),
    ("sampling", "disk", detectors::sampling),
    ("decoded", "disk", check::decoded_sectors),
    ("grains", "disk", grains),
    ("ratios", "disk", detectors::calibration),
    ("rates", "paper", paper::rates::tables),
    ("grain-fit", "paper", paper::fit::grain_size),
    ("margin-fit", "paper", paper::fit::outer_margin),
    ("paper", "paper", paper::predictions::table),
];

pub fn run(only: Option<&str>) -> Result<()> {
    let mut parts = PARTS.to_vec();
    parts.retain(|part| only.is_none_or(|only| only == part.0));
    ensure!(!parts.is_empty(), "there is no such part; choose from {:?}", PARTS.map(|part| part.0));
    for (_, page, redraw) in parts {
        let mut page = Page::open(page)?;
        redraw(&mut page)?;
        page.save()?;
    }
    Ok(())
}
