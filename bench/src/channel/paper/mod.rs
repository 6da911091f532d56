//! Our disk beside the paper's, with the paper's detector.

pub mod fit;
pub mod predictions;
pub mod rates;

use anyhow::Result;
use locogen_channel::{DENSITY_SWEEP_HEAD, ENERGY_SWEEP_PW50_DOWN, Scheme, Sweep, Swept};

const DENSITY: Swept = Swept::Density { head: DENSITY_SWEEP_HEAD };
const ENERGY: Swept = Swept::Energy { density: 1.0, pw50_down: ENERGY_SWEEP_PW50_DOWN };

/// One of the paper's two setups, with the command's defaults for all else.
fn sweep(swept: Swept, codes: &str, values: &[f64]) -> Result<Sweep> {
    let schemes = Scheme::list(codes.split(','), if swept == DENSITY { 23 } else { 14 })?;
    Ok(Sweep::new(swept, values, schemes))
}
