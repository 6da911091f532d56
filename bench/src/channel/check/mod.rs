//! Checks the predicted sector failures where they can be counted, by decoding simulated sectors.

mod drive;
mod reed_solomon;

use anyhow::{Context, Result};
use locogen_channel::{
    Effort,
    Placement::{self, Inside, Outside},
    Point, Protection, Scheme, Sector, Sweep,
};

use super::{NOISE, auto, exact, wear_sweep};
use crate::page::Page;
use drive::Drive;
use reed_solomon::ReedSolomon;

/// One scheme at one wear, with what `channel` predicts for it.
struct Trial {
    scheme: Scheme,
    sector: Sector,
    point: Point,
}

impl Trial {
    fn new(scheme: Scheme, wear: f64, sector: Sector, frames: u64) -> Result<Self> {
        let sweep = wear_sweep(&[wear], vec![scheme.clone()]);
        let effort = Effort { frames: Some(frames), errors: u64::MAX, ..Effort::default() };
        let point = Sweep { sector: Some(sector), noise: NOISE, effort, ..sweep }.run()?.remove(0);
        Ok(Self { scheme, sector, point })
    }

    fn protection(&self, placement: Placement) -> Result<&Protection> {
        self.point.ecc.protection(placement).context("the sweep has a sector")
    }

    /// How many sectors should be lost: the estimate and its interval.
    fn predicted(&self, placement: Placement, sectors: u32) -> Result<[f64; 3]> {
        let found = self.protection(placement)?;
        let shares = [found.failure, found.failure_low, found.failure_high];
        Ok(shares.map(|share| share.unwrap_or(1.0) * f64::from(sectors)))
    }

    fn lost(&self, placement: Placement, protection: &Protection, sectors: u32) -> Result<u32> {
        let parity = protection.parity_symbols.context("no code is enough")?;
        let corrector = ReedSolomon::start(protection.symbol_bits, parity)?;
        Drive::new(&self.scheme, placement, corrector).lost(&self.point, self.sector.bytes, sectors)
    }
}

pub fn decoded_sectors(page: &mut Page) -> Result<()> {
    let small = Sector { bytes: 512, failure: 0.06, symbol_bits: None, parity: None };
    let usual = Sector { bytes: 4096, failure: 0.25, ..small };
    let mut rows = Vec::new();
    for (scheme, placement, wear, sector, sectors) in [
        (exact("none")?, Outside, 1.0, small, 700),
        (exact("none")?, Outside, 1.2, small, 500),
        (auto("ot", 23)?, Outside, 1.3, small, 500),
        (auto("ot", 23)?, Inside, 1.3, small, 500),
        (auto("op", 23)?, Inside, 1.1, usual, 100),
    ] {
        let trial = Trial::new(scheme, wear, sector, 100_000)?;
        let found = trial.protection(placement)?;
        let [expected, low, high] = trial.predicted(placement, sectors)?;
        rows.push(format!(
            "`{}`, {} | {wear} | {sectors} of {} | {} × {} bits | {expected:.0} ({low:.0} to \
             {high:.0}) | {}",
            trial.scheme.label(),
            placement.name(),
            sector.bytes,
            found.parity_symbols.unwrap_or_default(),
            found.symbol_bits,
            trial.lost(placement, found, sectors)?
        ));
    }
    page.table("decoded", "code | wear | sectors, bytes | parity | predicted lost | lost", &rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECTORS: u32 = 200;

    /// Whether a count is within three of its standard deviations of the prediction.
    fn agrees(lost: u32, expected: f64) -> bool {
        (f64::from(lost) - expected).abs() < 3.0 * expected.sqrt()
    }

    #[test]
    fn reedsolo_loses_as_many_sectors_as_predicted_in_both_placements() -> Result<()> {
        // Seven bits are enough outside, and too few inside.
        let sector = Sector { bytes: 90, failure: 0.25, symbol_bits: None, parity: None };
        let trial = Trial::new(auto("ot", 23)?, 1.2, sector, 15_000)?;
        for (placement, symbol_bits) in [(Outside, 7), (Inside, 8)] {
            let (found, [expected, ..]) =
                (trial.protection(placement)?, trial.predicted(placement, SECTORS)?);
            let lost = trial.lost(placement, found, SECTORS)?;
            assert!(agrees(lost, expected), "{placement:?}: {lost} lost, not {expected}");
            assert_eq!(found.symbol_bits, symbol_bits);
        }

        let [expected, ..] = trial.predicted(Inside, SECTORS)?;
        let lost = trial.lost(Outside, trial.protection(Inside)?, SECTORS)?;
        assert!(!agrees(lost, expected), "the other placement's parity must not pass");
        Ok(())
    }
}
