//! The flags that describe the disk.

use anyhow::Result;
use locogen_channel::{
    DENSITY_SWEEP_HEAD, ENERGY_SWEEP_PW50_DOWN, FITTED_GRAIN, PAPER_OUTER_MARGIN, Size, Swept,
};
use locogen_model::refuse;

use super::numbers::{Values, positive, values};

#[derive(clap::Args)]
#[command(next_help_heading = "Disk")]
pub struct DiskArgs {
    /// Head area over cell area: a list such as 0.8,1.1,1.6, or FIRST:LAST:STEP [default:
    /// 0.8:1.6:0.1; up to 1.8 with --sector-bytes; 1 with --energy]
    #[arg(long, value_name = "VALUES", value_parser = values)]
    density: Option<Values>,
    /// Sweep the cell area in nm² at one density, by widening track and head: a list, or
    /// FIRST:LAST:STEP
    #[arg(long, value_name = "VALUES", value_parser = values)]
    energy: Option<Values>,
    /// The side in nm of a square with a grain's mean area
    #[arg(long, value_name = "NM", default_value_t = FITTED_GRAIN, value_parser = positive)]
    pub grain: f64,
    /// The head's width at half height across the tracks, in a density sweep [default: 20]
    #[arg(long, value_name = "NM", value_parser = positive, conflicts_with = "energy")]
    pw50_cross: Option<f64>,
    /// The same along the tracks [default: 14, or 7 with --energy]
    #[arg(long, value_name = "NM", value_parser = positive)]
    pw50_down: Option<f64>,
    /// More protection for the outer tracks than having no outer neighbour: signal of the right
    /// sign, 0 to 1. `paper` is the margin fitted to the paper's disk
    #[arg(long, value_name = "SIGNAL|paper", default_value_t = 0.0, value_parser = outer_margin)]
    pub outer_margin: f64,
}

impl DiskArgs {
    pub fn swept(&self, default_densities: &str) -> Result<(Swept, Values)> {
        let Some(energies) = self.energy.clone() else {
            let head = Size {
                cross: self.pw50_cross.unwrap_or(DENSITY_SWEEP_HEAD.cross),
                down: self.pw50_down.unwrap_or(DENSITY_SWEEP_HEAD.down),
            };
            let densities = self.density.clone().map_or_else(|| values(default_densities), Ok);
            return Ok((Swept::Density { head }, densities.map_err(anyhow::Error::msg)?));
        };
        let density = match self.density.as_ref().map(|Values(densities)| &densities[..]) {
            None => 1.0,
            Some(&[density]) => density,
            Some(_) => refuse!("an energy sweep runs at one density; give --density one value"),
        };
        let pw50_down = self.pw50_down.unwrap_or(ENERGY_SWEEP_PW50_DOWN);
        Ok((Swept::Energy { density, pw50_down }, energies))
    }
}

fn outer_margin(text: &str) -> Result<f64, &'static str> {
    if text.eq_ignore_ascii_case("paper") {
        return Ok(PAPER_OUTER_MARGIN);
    }
    text.parse().map_err(|_| "give a number from 0 to 1, or paper")
}
