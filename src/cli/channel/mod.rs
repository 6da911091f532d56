mod codes;
mod columns;
mod disk;
mod npy;
mod numbers;
pub mod readback;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use locogen_channel::{
    Answer, DEFAULT_ERRORS, Effort, Point, Reconfiguration, Schedule, Sector, Stored, Sweep, Swept,
    charts, grain_picture, text,
};
use locogen_host::{OutputFile, cores, note};
use locogen_model::refuse;
use locogen_plot::{Figure, Panel};

use super::{print, print_json};
use codes::CodeListArgs;
use disk::DiskArgs;
use numbers::{SymbolBits, count, symbol_bits};

/// Simulate a TDMR disk, to find which code and density hold the most data
///
/// The disk has Voronoi grains, a Gaussian head over three tracks, and a choice of detectors. It is a
/// reconstruction of the paper's model, which is not public.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    codes: CodeListArgs,
    /// Give every code the same cells, instead of the same energy per message bit
    #[arg(long, help_heading = "Code")]
    same_cells: bool,
    /// Find where to switch from op to ot to keep the bit error rate under this; implies
    /// --same-cells
    #[arg(long, value_name = "BER", help_heading = "Code")]
    ber_limit: Option<f64>,
    #[command(flatten)]
    sector: SectorArgs,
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
    /// Also write a wear sweep's schedule as a C header, for the policy of a core with --monitor
    #[arg(long, value_name = "FILE.h", help_heading = "Output")]
    header: Option<PathBuf>,
    /// Also draw profile.svg, rates.svg, grains.svg, with error correction user-density.svg and for
    /// a wear sweep schedule.svg, and with --ber-limit reconfiguration.svg
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    plots: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Error correction")]
struct SectorArgs {
    /// How errors are corrected, to find what the disk then holds; implies --same-cells [default: rs
    /// with --sector-bytes]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', ignore_case = true)]
    ecc: Vec<Correction>,
    /// Find the Reed–Solomon parity and user density for sectors of this size, such as 4096
    #[arg(long, value_name = "N")]
    sector_bytes: Option<usize>,
    /// The share of sectors that may be lost
    #[arg(long, value_name = "RATE", default_value = "1e-9", requires = "sector_bytes")]
    sector_failure: f64,
    /// The bits of a Reed–Solomon symbol, 3 to 16. auto takes the fewest that leave room for each
    /// point's parity
    #[arg(long, value_name = "B|auto", default_value = "12", value_parser = symbol_bits, requires = "sector_bytes")]
    symbol_bits: SymbolBits,
    /// The parity symbols of the core that the advice builds, at every wear [default: what holds the
    /// most]
    #[arg(long, value_name = "K", requires = "sector_bytes")]
    parity: Option<usize>,
    /// In a wear sweep, find how long the disk keeps these shares of its first capacity [default:
    /// 0.9,0.75,0.5]
    #[arg(long, value_name = "SHARES", value_delimiter = ',')]
    keep: Option<Vec<f64>>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Correction {
    /// A Reed–Solomon code on the detector's bits; it needs --sector-bytes
    Rs,
    /// The bound for soft decisions, which an LDPC code comes near
    Soft,
}

impl SectorArgs {
    /// Any sector under a Reed–Solomon code, and whether the soft bound is asked for.
    fn corrections(&self) -> Result<(Option<Sector>, bool)> {
        let Self { sector_failure: failure, symbol_bits: SymbolBits(symbol_bits), parity, .. } =
            *self;
        let sector = self.sector_bytes.map(|bytes| Sector { bytes, failure, symbol_bits, parity });
        let [rs, soft] = [Correction::Rs, Correction::Soft].map(|it| self.ecc.contains(&it));
        if rs && sector.is_none() {
            refuse!("--ecc rs is about sectors; give their size, as in --sector-bytes 4096");
        }
        if soft && !rs && sector.is_some() {
            note(
                "the soft bound is the same for any sector; for Reed–Solomon too, give --ecc rs,soft",
            );
        }
        Ok((sector.filter(|_| rs || !soft), soft))
    }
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
  locogen channel --ecc rs,soft --sector-bytes 4096 --symbol-bits auto --precision auto
  locogen channel --wear 1:1.6:0.1 --noise 0.05 --sector-bytes 512 --symbol-bits auto --plots plots
  locogen channel --ecc soft --code none,ot --table ot.table
  locogen channel --sector-bytes 512 --symbol-bits 10 --code none,ot --forbid 020,757
  locogen channel --code none --density 0.8,1.1,1.6
  locogen channel --code none,op,ot --density 0.8:1.6:0.1 --csv points.csv --plots plots
  locogen channel --code none,ot -m 14 --energy 78,395,2000 --json
  locogen channel --ber-limit 1e-3";

#[derive(serde::Serialize)]
struct Results {
    points: Vec<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reconfiguration: Option<Reconfiguration>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sector_format: Option<Vec<Stored>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    schedule: Option<Schedule>,
}

pub fn run(args: Args) -> Result<()> {
    let sweep = args.sweep()?;
    sweep.check()?;
    args.ber_limit.map(|limit| Reconfiguration::check(&sweep, limit)).transpose()?;
    let shares = args.shares_to_keep(&sweep)?.to_vec();
    if args.header.is_some() && !(args.disk.sweeps_wear() && sweep.sector.is_some()) {
        refuse!(
            "--header holds a schedule of codes; give a sweep and sectors, as in --wear 1:1.6:0.1 \
             --sector-bytes 512"
        );
    }
    // A bad path should not cost a long run.
    let plots = args.plots.as_deref().map(open_plots).transpose()?;
    let csv = args.csv.as_deref().map(OutputFile::create).transpose()?;
    let header = args.header.as_deref().map(OutputFile::create).transpose()?;

    let points = sweep.run()?;
    let reconfiguration = args.ber_limit.map(|limit| Reconfiguration::find(&sweep, &points, limit));
    let (reconfiguration, answer) = (reconfiguration.transpose()?, Answer::find(&sweep, &points)?);
    let schedule =
        answer.as_ref().and_then(|answer| Schedule::find(answer, &sweep.schemes, &shares));
    let sector_format = answer
        .as_ref()
        .filter(|it| it.sector.is_some())
        .map(|answer| Stored::all(answer, &sweep.schemes));
    let results = Results { points, reconfiguration, answer, sector_format, schedule };

    // Nor should one output that fails take the others with it.
    let printed = if args.json { print_json(&results) } else { print(describe(&sweep, &results)) };
    let saved = csv.map_or(Ok(()), |file| file.finish_with(text::csv(&results.points)));
    let drawn = plots.map_or(Ok(()), |files| draw(files, &sweep, &results));
    let scheduled = header.map_or(Ok(()), |file| write_header(file, &sweep, &results));
    printed.and(saved).and(drawn).and(scheduled)
}

fn write_header(file: OutputFile, sweep: &Sweep, results: &Results) -> Result<()> {
    let core = results.schedule.as_ref().and_then(|schedule| schedule.core.as_ref());
    let Some((sector, core)) = sweep.sector.zip(core) else {
        refuse!(
            "no core serves two wears of this sweep, so there is no header; start at less wear"
        );
    };
    file.finish_with(text::header(sector.bytes, core))
}

impl Args {
    fn shares_to_keep(&self, sweep: &Sweep) -> Result<&[f64]> {
        let Some(shares) = &self.sector.keep else { return Ok(&Schedule::DEFAULT_SHARES) };
        if !matches!(sweep.swept, Swept::Wear { .. }) {
            refuse!("--keep is about a disk that wears; give a sweep, as in --wear 1:2:0.2");
        }
        if !sweep.gives_advice() {
            refuse!("--keep is about capacity; give --sector-bytes 4096 or --ecc soft");
        }
        Schedule::check(shares)?;
        Ok(shares)
    }

    fn sweep(&self) -> Result<Sweep> {
        let (sector, soft) = self.sector.corrections()?;
        let gives_advice = sector.is_some() || soft;
        let default_codes = match self.ber_limit {
            _ if gives_advice => "none,op,checker,ot,ot-all",
            Some(_) => "op,ot",
            None => "none,op,ot",
        };
        let schemes = self.codes.schemes(default_codes, gives_advice && self.disk.sweeps_wear())?;
        let EffortArgs { frames, errors, seed, threads } = self.effort;
        let threads = threads.and_then(|threads| threads.try_into().ok()).unwrap_or_else(cores);
        Ok(Sweep {
            equal_energy: !self.same_cells && self.ber_limit.is_none() && !gives_advice,
            sector,
            effort: Effort { frames, errors, seed, threads, ..Effort::default() },
            ..self.disk.sweep(gives_advice, soft, schemes)?
        })
    }
}

fn describe(sweep: &Sweep, results: &Results) -> String {
    let mut parts = vec![text::table(sweep, &results.points)];
    parts.extend(results.reconfiguration.iter().map(|found| text::advice(sweep.swept, found)));
    if let Some(answer) = &results.answer {
        parts.extend(text::parity_table(answer).into_iter().chain(text::soft_table(answer)));
        if let Some(schedule) = &results.schedule {
            parts.push(text::schedule(answer, schedule));
            parts.extend(answer.sector.map(|_| text::core(schedule.core.as_ref())));
        } else {
            parts.push(text::answer(answer));
            parts.extend(results.sector_format.iter().map(|all| text::stored(answer, all)));
        }
    } else if matches!(sweep.swept, Swept::Wear { .. }) {
        parts.push("For a schedule of codes, add --sector-bytes 512 --symbol-bits auto.\n".into());
    }
    parts.join("\n")
}

/// Each plot's name, and its SVG if the results call for it.
type Plot = (&'static str, fn(&Sweep, &Results) -> Option<Result<String>>);

const PLOTS: [Plot; 6] = [
    ("profile.svg", |sweep, it| svg(charts::error_profile(sweep, &it.points))),
    ("rates.svg", |sweep, it| svg(charts::error_rates(sweep, &it.points))),
    ("reconfiguration.svg", |sweep, it| {
        svg(charts::reconfiguration(sweep.swept, &it.points, it.reconfiguration.as_ref()?))
    }),
    ("user-density.svg", |_, it| svg(charts::user_density(it.answer.as_ref()?))),
    ("schedule.svg", |_, it| svg(charts::schedule(it.answer.as_ref()?, it.schedule.as_ref()?))),
    ("grains.svg", |sweep, _| Some(grain_picture(sweep))),
];

fn svg(panels: Vec<Panel>) -> Option<Result<String>> {
    Some(Ok(Figure::new(panels).to_svg()))
}

fn open_plots(folder: &Path) -> Result<Vec<OutputFile>> {
    fs::create_dir_all(folder).with_context(|| {
        format!("cannot write plots to {}; name a folder that you can write to", folder.display())
    })?;
    PLOTS.iter().map(|(name, _)| OutputFile::create(&folder.join(name))).collect()
}

fn draw(files: Vec<OutputFile>, sweep: &Sweep, results: &Results) -> Result<()> {
    let mut plots = PLOTS.iter().zip(files);
    plots.try_for_each(|((_, plot), file)| {
        plot(sweep, results).map_or(Ok(()), |svg| file.finish_with(svg?))
    })
}
