//! The flags that describe the disk.

use anyhow::Result;
use locogen_channel::{
    DENSITY_SWEEP_HEAD, Detector, ENERGY_SWEEP_PW50_DOWN, FITTED_GRAIN, HeadColumns,
    PAPER_OUTER_MARGIN, Scheme, Size, Sweep, Swept,
};
use locogen_model::refuse;

use super::numbers::{Values, positive, values};

#[derive(clap::Args)]
#[command(next_help_heading = "Disk")]
pub struct DiskArgs {
    /// Head area over cell area: a list such as 0.8,1.1,1.6, or FIRST:LAST:STEP [default:
    /// 0.8:1.6:0.1, or 1 in a sweep of energy or wear. Advice behind a trained detector takes
    /// 1.5:2.5:0.2, with --ecc soft also 3:6:1, and 1.7 in a sweep of wear]
    #[arg(long, value_name = "VALUES", value_parser = values)]
    density: Option<Values>,
    /// Sweep the cell area in nm² at one density, by widening track and head: a list, or
    /// FIRST:LAST:STEP
    #[arg(long, value_name = "VALUES", value_parser = values, conflicts_with = "pw50_cross")]
    energy: Option<Values>,
    /// The factor on both of the head's widths, over the same cells. Several values are swept at
    /// one density, and with --sector-bytes give a schedule of codes
    #[arg(long, value_name = "VALUES", default_value = "1", value_parser = values)]
    wear: Values,
    #[command(flatten)]
    drive: DriveArgs,
    /// Read every code with the detector that was trained for plain data
    #[arg(long)]
    one_detector: bool,
    /// More protection for the outer tracks than having no outer neighbour: signal of the right
    /// sign, 0 to 1. `paper` is the margin fitted to the paper's disk. Only for the threshold
    #[arg(long, value_name = "SIGNAL|paper", value_parser = outer_margin)]
    outer_margin: Option<f64>,
}

/// The flags that `channel` and `readback` share.
#[derive(clap::Args)]
#[command(next_help_heading = "Disk")]
pub struct DriveArgs {
    /// How samples become bits: threshold is the paper's, and equalizer or trellis is a drive's
    /// [default: threshold; in `channel` with error correction and no --outer-margin, trellis]
    #[arg(long, value_name = "threshold|equalizer|trellis")]
    pub detector: Option<Detector>,
    /// The columns that the head sees. auto takes in 99% of its response [default: auto, or the
    /// paper's 3 with the threshold]
    #[arg(long, value_name = "N|auto")]
    pub head_columns: Option<HeadColumns>,
    /// White Gaussian noise on each sample, where 1 is a fully magnetized medium's signal
    #[arg(long, value_name = "SIGMA", default_value_t = 0.0)]
    pub noise: f64,
    /// The side in nm of a square with a grain's mean area
    #[arg(long, value_name = "NM", default_value_t = FITTED_GRAIN, value_parser = positive)]
    pub grain: f64,
    /// The new head's width at half height across the tracks [default: 20]
    #[arg(long, value_name = "NM", value_parser = positive)]
    pw50_cross: Option<f64>,
    /// The same along the tracks [default: 14, or 7 in an energy sweep]
    #[arg(long, value_name = "NM", value_parser = positive)]
    pw50_down: Option<f64>,
}

impl DriveArgs {
    pub fn head(&self) -> Size {
        Size {
            cross: self.pw50_cross.unwrap_or(DENSITY_SWEEP_HEAD.cross),
            down: self.pw50_down.unwrap_or(DENSITY_SWEEP_HEAD.down),
        }
    }
}

/// The densities of a sweep, and that of a disk that wears.
type Densities = (&'static str, f64);

const PAPERS: Densities = ("0.8:1.6:0.1", 1.0);
/// The strongest codes hold the most at densities beyond the paper's.
const FOR_THE_THRESHOLD: Densities = ("0.8:1.8:0.1", 1.0);
const FOR_A_DRIVE: Densities = ("1.5:2.5:0.2", 1.7);
/// Soft decisions bear far more errors.
const FOR_SOFT_DECISIONS: Densities = ("1.5:2.5:0.2,3:6:1", 1.7);

impl DiskArgs {
    pub fn sweeps_wear(&self) -> bool {
        self.wear.0.len() > 1
    }

    /// Advice is for a drive, unless the paper's reader is asked for.
    pub fn sweep(&self, gives_advice: bool, soft: bool, schemes: Vec<Scheme>) -> Result<Sweep> {
        let DriveArgs { detector, head_columns, noise, grain, .. } = self.drive;
        let is_a_drive = gives_advice && self.outer_margin.is_none_or(|margin| margin == 0.0);
        let detector =
            detector.unwrap_or(if is_a_drive { Detector::Trellis } else { Detector::Threshold });
        if self.one_detector && detector == Detector::Threshold {
            refuse!("--one-detector is about training; give --detector trellis");
        }
        let (swept, Values(values)) = self.swept(match detector {
            _ if !gives_advice => PAPERS,
            Detector::Threshold => FOR_THE_THRESHOLD,
            _ if soft => FOR_SOFT_DECISIONS,
            _ => FOR_A_DRIVE,
        })?;
        Ok(Sweep {
            detector,
            head_columns,
            one_detector: self.one_detector,
            soft,
            noise,
            grain,
            outer_margin: self.outer_margin.unwrap_or(0.0),
            wear: self.wear.0[0],
            ..Sweep::new(swept, &values, schemes)
        })
    }

    fn swept(&self, (usual, worn): Densities) -> Result<(Swept, Values)> {
        let head = self.drive.head();
        Ok(match (self.energy.clone(), self.sweeps_wear()) {
            (None, false) => {
                let densities = self.density.clone().map_or_else(|| values(usual), Ok);
                (Swept::Density { head }, densities.map_err(anyhow::Error::msg)?)
            }
            (None, true) => {
                let density = self.one_density("a wear")?.unwrap_or(worn);
                (Swept::Wear { density, head }, self.wear.clone())
            }
            (Some(energies), false) => {
                let pw50_down = self.drive.pw50_down.unwrap_or(ENERGY_SWEEP_PW50_DOWN);
                let density = self.one_density("an energy")?.unwrap_or(1.0);
                (Swept::Energy { density, pw50_down }, energies)
            }
            (Some(_), true) => refuse!("an energy sweep runs at one wear; give --wear one value"),
        })
    }

    fn one_density(&self, kind: &str) -> Result<Option<f64>> {
        match self.density.as_ref().map(|Values(densities)| &densities[..]) {
            None => Ok(None),
            Some(&[density]) => Ok(Some(density)),
            Some(_) => refuse!("{kind} sweep runs at one density; give --density one value"),
        }
    }
}

fn outer_margin(text: &str) -> Result<f64, &'static str> {
    if text.eq_ignore_ascii_case("paper") {
        return Ok(PAPER_OUTER_MARGIN);
    }
    text.parse().map_err(|_| "give a number from 0 to 1, or paper")
}
