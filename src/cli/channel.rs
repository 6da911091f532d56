use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use locogen_channel::{
    DEFAULT_ERRORS, DENSITY_SWEEP_HEAD, ENERGY_SWEEP_PW50_DOWN, Effort, FITTED_GRAIN, Point,
    Reconfiguration, Scheme, Size, Sweep, Swept, charts, grain_picture, text,
};
use locogen_host::{OutputFile, Scratch, cores, write_file};
use locogen_model::refuse;
use locogen_plot::Figure;

use super::{print, print_json};

/// Simulate a TDMR disk, to choose a code and find when to switch
///
/// The disk has Voronoi grains, a Gaussian head over three tracks, and hard decisions. It is a
/// reconstruction of the paper's model, which is not public; only the grain size is fitted.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// Codes to run side by side: none (uncoded), ot, op, os, st, ot-all [default: none,op,ot, or
    /// op,ot with --ber-limit]
    #[arg(long, value_name = "NAMES", help_heading = "Code")]
    code: Option<String>,
    /// Codeword length in symbols, and the columns of an uncoded frame
    #[arg(short = 'm', long, value_name = "M", default_value_t = 23, help_heading = "Code")]
    length: usize,
    /// Give every code the same cells, instead of the same energy per message bit
    #[arg(long, help_heading = "Code")]
    same_cells: bool,
    /// Find where to switch from op to ot to keep the bit error rate under this; implies
    /// --same-cells
    #[arg(long, value_name = "BER", help_heading = "Code")]
    ber_limit: Option<f64>,
    #[command(flatten)]
    disk: DiskArgs,
    #[command(flatten)]
    effort: EffortArgs,
    /// Print JSON instead of a table
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Also write the points as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    csv: Option<PathBuf>,
    /// Also draw profile.svg, rates.svg, grains.svg and, with --ber-limit, reconfiguration.svg
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    plots: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Disk")]
struct DiskArgs {
    /// Head area over cell area: a list such as 0.8,1.1,1.6, or FIRST:LAST:STEP [default:
    /// 0.8:1.6:0.1, or 1 with --energy]
    #[arg(long, value_name = "VALUES", value_parser = values)]
    density: Option<Values>,
    /// Sweep the cell area in nm² at one density, by widening track and head: a list, or
    /// FIRST:LAST:STEP
    #[arg(long, value_name = "VALUES", value_parser = values)]
    energy: Option<Values>,
    /// The side in nm of a square with a grain's mean area
    #[arg(long, value_name = "NM", default_value_t = FITTED_GRAIN, value_parser = positive)]
    grain: f64,
    /// The head's width at half height across the tracks, in a density sweep [default: 20]
    #[arg(long, value_name = "NM", value_parser = positive, conflicts_with = "energy")]
    pw50_cross: Option<f64>,
    /// The same along the tracks [default: 14, or 7 with --energy]
    #[arg(long, value_name = "NM", value_parser = positive)]
    pw50_down: Option<f64>,
    /// More protection for the outer tracks than having no outer neighbour: signal of the right
    /// sign, 0 to 1. About 0.2 gives the paper's all-track gains
    #[arg(long, value_name = "SIGNAL", default_value_t = 0.0)]
    outer_margin: f64,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Effort")]
struct EffortArgs {
    /// The most frames for a point [default: 100000, or fewer if they are large]
    #[arg(long, value_name = "N", value_parser = count)]
    frames: Option<u64>,
    /// End a point once this many frames have failed on the middle track
    #[arg(long, value_name = "N", default_value_t = DEFAULT_ERRORS, value_parser = count)]
    errors: u64,
    /// The same seed gives the same result on any number of threads
    #[arg(long, value_name = "N", default_value_t = Effort::default().seed)]
    seed: u64,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count)]
    threads: Option<u64>,
}

const EXAMPLES: &str = "\
Examples:
  locogen channel --code none --density 0.8,1.1,1.6
  locogen channel --code none,op,ot --density 0.8:1.6:0.1 --csv points.csv --plots plots
  locogen channel --code none,ot -m 14 --energy 78,395,2000 --json
  locogen channel --ber-limit 1e-3";

const DEFAULT_DENSITIES: &str = "0.8:1.6:0.1";
const MAX_RANGE_VALUES: f64 = 1000.0;

#[derive(Clone)]
struct Values(Vec<f64>);

#[derive(serde::Serialize)]
struct Results {
    points: Vec<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reconfiguration: Option<Reconfiguration>,
}

pub fn run(args: Args) -> Result<()> {
    let sweep = args.sweep()?;
    sweep.check()?;
    args.ber_limit.map(|limit| Reconfiguration::check(&sweep, limit)).transpose()?;
    // A bad path should not cost a long run.
    args.plots.as_deref().map(prepare_folder).transpose()?;
    let csv = args.csv.as_deref().map(OutputFile::create).transpose()?;

    let points = sweep.run()?;
    let reconfiguration = args.ber_limit.map(|limit| Reconfiguration::find(&sweep, &points, limit));
    let results = Results { reconfiguration: reconfiguration.transpose()?, points };

    // Nor should one output that fails take the others with it.
    let printed = if args.json { print_json(&results) } else { print(describe(&sweep, &results)) };
    let saved = csv.map_or(Ok(()), |mut file| {
        let written = file.write_all(text::csv(&results.points).as_bytes());
        written.context("cannot write the CSV file; check that its disk has room")?;
        file.finish()
    });
    let drawn = args.plots.map_or(Ok(()), |folder| draw(&folder, &sweep, &results));
    printed.and(saved).and(drawn)
}

impl Args {
    fn sweep(&self) -> Result<Sweep> {
        let (swept, Values(values)) = self.disk.swept()?;
        let default_codes = if self.ber_limit.is_some() { "op,ot" } else { "none,op,ot" };
        let EffortArgs { frames, errors, seed, threads } = self.effort;
        let threads = threads.and_then(|threads| threads.try_into().ok()).unwrap_or_else(cores);
        Ok(Sweep {
            swept,
            values,
            grain: self.disk.grain,
            outer_margin: self.disk.outer_margin,
            schemes: Scheme::list(self.code.as_deref().unwrap_or(default_codes), self.length)?,
            equal_energy: !self.same_cells && self.ber_limit.is_none(),
            effort: Effort { frames, errors, seed, threads, ..Effort::default() },
        })
    }
}

impl DiskArgs {
    fn swept(&self) -> Result<(Swept, Values)> {
        let Some(energies) = self.energy.clone() else {
            let head = Size {
                cross: self.pw50_cross.unwrap_or(DENSITY_SWEEP_HEAD.cross),
                down: self.pw50_down.unwrap_or(DENSITY_SWEEP_HEAD.down),
            };
            let densities = self.density.clone().map_or_else(|| values(DEFAULT_DENSITIES), Ok);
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

fn describe(sweep: &Sweep, results: &Results) -> String {
    let table = text::table(sweep, &results.points);
    match &results.reconfiguration {
        Some(found) => format!("{table}\n{}", text::advice(sweep.swept, found)),
        None => table,
    }
}

fn prepare_folder(folder: &Path) -> Result<()> {
    let writable = || -> Result<Scratch> {
        fs::create_dir_all(folder)?;
        Scratch::inside(folder)
    };
    writable().map(drop).with_context(|| {
        format!("cannot write plots to {}; name a folder that you can write to", folder.display())
    })
}

fn draw(folder: &Path, sweep: &Sweep, Results { points, reconfiguration }: &Results) -> Result<()> {
    let save = |name: &str, panels| write_file(&folder.join(name), Figure::new(panels).to_svg());
    save("profile.svg", charts::error_profile(sweep, points))?;
    save("rates.svg", charts::error_rates(sweep, points))?;
    if let Some(found) = reconfiguration {
        save("reconfiguration.svg", charts::reconfiguration(sweep.swept, points, found))?;
    }
    write_file(&folder.join("grains.svg"), grain_picture(sweep)?)
}

fn count(text: &str) -> Result<u64, String> {
    match text.parse::<f64>() {
        Ok(count) if (1.0..=1e15).contains(&count) && count.fract() == 0.0 => Ok(count as u64),
        _ => Err("give a whole number from 1 to 1e15".into()),
    }
}

fn positive(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value > 0.0 && value.is_finite() => Ok(value),
        _ => Err(format!("{text:?} is not a number above zero")),
    }
}

fn values(text: &str) -> Result<Values, String> {
    let items = text.split(',').map(|item| {
        match item.split(':').map(positive).collect::<Result<Vec<_>, _>>()?[..] {
            [value] => Ok(vec![value]),
            [first, last, step] => range(first, last, step),
            _ => Err(format!("{item:?} is not a range with a step")),
        }
    });
    let lists: Result<Vec<_>, _> = items.collect();
    lists.map(|lists| Values(lists.concat())).map_err(|cause| {
        format!("{cause}; give a list such as 0.8,1.1 or a range such as {DEFAULT_DENSITIES}")
    })
}

/// Runs downwards if `last` is the smaller.
fn range(first: f64, last: f64, step: f64) -> Result<Vec<f64>, String> {
    let steps = ((last - first).abs() / step + 1e-9).floor();
    if steps >= MAX_RANGE_VALUES {
        return Err(format!("a range may hold at most {MAX_RANGE_VALUES} values"));
    }
    let values = (0..=steps as u32).map(|at| first + f64::from(at) * step.copysign(last - first));
    // Twelve digits drop the noise in sums such as 0.1 + 0.2.
    Ok(values.map(|value| format!("{value:.11e}").parse().unwrap_or(value)).collect())
}
