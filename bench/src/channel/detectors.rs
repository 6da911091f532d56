//! How well each detector reads, and whether its log-likelihood ratios mean what they say.

use anyhow::{Context, Result};
use locogen_channel::{
    DENSITY_SWEEP_HEAD, Detector, Effort, FITTED_GRAIN, Geometry, Readback, SAMPLES_PER_GRAIN,
    Scheme, Sweep, bit, text,
};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{NOISE, WORN_DENSITY, density_sweep, exact};
use crate::page::Page;

/// Density, wear and noise.
const DISKS: [(f64, f64, f64); 5] =
    [(1.4, 1.0, 0.0), (1.7, 1.0, 0.0), (1.7, 2.0, 0.0), (1.7, 1.0, NOISE), (1.7, 1.4, NOISE)];
const FINE_SAMPLES: f64 = 9.0;
const CALIBRATION_COLUMNS: usize = 1_000_000;
/// Where the rows of the calibration table meet.
const SIZES: [f32; 7] = [0.0, 1.0, 2.0, 4.0, 6.0, 9.0, f32::INFINITY];

fn uncoded(density: f64) -> Result<Sweep> {
    Ok(Sweep { sector: None, ..density_sweep(&[density], vec![exact("none")?]) })
}

fn ber(sweep: Sweep) -> Result<String> {
    Ok(text::rate(sweep.run()?[0].ber))
}

fn heading(first: &str) -> String {
    format!("{first} | {}", Detector::ALL.map(Detector::name).join(" | "))
}

pub fn error_rates(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for (density, wear, noise) in DISKS {
        let mut row = format!("{density} | {wear} | {noise}");
        for detector in Detector::ALL {
            row += &format!(" | {}", ber(Sweep { detector, wear, noise, ..uncoded(density)? })?);
        }
        rows.push(row);
    }
    page.table("detectors", &heading("density | wear | noise"), &rows)
}

pub fn sampling(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for detector in [Detector::Threshold, Detector::Trellis] {
        let mut row = String::from(detector.name());
        for samples_per_grain in [SAMPLES_PER_GRAIN, FINE_SAMPLES] {
            let effort = Effort { samples_per_grain, frames: Some(50_000), ..Effort::default() };
            row += &format!(" | {}", ber(Sweep { effort, detector, ..uncoded(WORN_DENSITY)? })?);
        }
        rows.push(row);
    }
    let heading = format!(
        "uncoded BER at density {WORN_DENSITY} | {SAMPLES_PER_GRAIN} points a grain | {FINE_SAMPLES}"
    );
    page.table("sampling", &heading, &rows)
}

pub fn calibration(page: &mut Page) -> Result<()> {
    let new = Geometry::at_density(WORN_DENSITY, DENSITY_SWEEP_HEAD, FITTED_GRAIN);
    let geometry = Geometry { noise: 0.02, ..new.worn(1.2) };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let columns: Vec<u8> = (0..CALIBRATION_COLUMNS).map(|_| random.random_range(0..8)).collect();
    let mut rows = Vec::from_iter(SIZES.windows(2).map(|ends| match ends[1].is_finite() {
        true => format!("{} to {}", ends[0], ends[1]),
        false => format!("over {}", ends[0]),
    }));
    for detector in Detector::ALL {
        let geometry = geometry.seeing(detector.usual_head())?;
        let mut disk = Readback::new(geometry, &Scheme::plain(), detector, true, 1)?;
        let mut readings = Vec::from_iter(columns.iter().flat_map(|&it| disk.push(it)));
        readings.extend(disk.finish());
        let mut counts = vec![(0.0, 0); rows.len()];
        for (reading, &written) in readings.iter().zip(&columns) {
            for (track, ratio) in
                reading.ratios.context("they were asked for")?.into_iter().enumerate()
            {
                let (expected, wrong) =
                    &mut counts[SIZES.partition_point(|&it| it <= ratio.abs()) - 1];
                *expected += 1.0 / (1.0 + f64::from(ratio.abs()).exp());
                *wrong += u32::from((ratio > 0.0) != bit(written, track));
            }
        }
        for (row, (expected, wrong)) in rows.iter_mut().zip(counts) {
            *row += &format!(" | {expected:.0}, {wrong}");
        }
    }
    page.table("ratios", &heading("size of the ratio"), &rows)
}
