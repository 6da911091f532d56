//! Whole lives of disks that wear at different rates, under the generated policy and its rivals.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use locogen_channel::{
    Core, DENSITY_SWEEP_HEAD, Detector, FITTED_GRAIN, Geometry, Readback, Scheme, text,
};
use locogen_hdl::programmable::Request;
use locogen_host::{Scratch, Tool, in_parallel};
use locogen_model::{Codec, Spec, programmable::Limits};
use locogen_sector::{Format, Reader, Verdict, Writer};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{NOISE, WORN_DENSITY, holdings::short_schedule};
use crate::page::Page;

const DISKS: usize = 20;
const BYTES: usize = 512;
const SECTORS: usize = 32;
/// What the slowest and the fastest disk gain in wear from one reading to the next.
const RATES: [f64; 2] = [0.01, 0.08];

/// What one reading of a disk finds, if its data has a certain code.
#[derive(Clone, Default)]
struct Reading {
    /// The corrections of each sector that was found, as the monitor counts them.
    wrong: Vec<usize>,
    /// A bit for each sector that came back right.
    whole: u32,
}

struct Disk {
    rate: f64,
    /// By age and by code, for as long as the strongest code loses nothing.
    readings: Vec<Vec<Reading>>,
}

/// A code that a disk may hold.
struct Code {
    spec: Spec,
    format: Format,
}

/// The code that a disk's data has at each age.
type Strategy<'a> = (&'a str, &'a dyn Fn(&Disk) -> Result<Vec<usize>>);

pub fn compare(page: &mut Page) -> Result<()> {
    let grid = |step: usize| Vec::from_iter((100..=170).step_by(step).map(|it| it as f64 / 100.0));
    let core_of =
        |step, parity| short_schedule(&grid(step), parity)?.core.context("no core is enough");
    let core = core_of(5, None)?;
    let finer = core_of(1, Some(core.parity_symbols))?;
    let sectors = locogen_sector::Request {
        bytes: BYTES,
        parity: core.parity_symbols,
        symbol_bits: Some(core.symbol_bits),
    };
    // The policy's codes come first, in the order of its steps.
    let mut codes = Vec::<Code>::new();
    for step in core.steps.iter().chain(&finer.steps) {
        if codes.iter().all(|code| code.spec != step.spec) {
            let format = Format::of_modes(&Codec::new(&step.spec)?, sectors)?.remove(0);
            codes.push(Code { spec: step.spec.clone(), format });
        }
    }
    let strongest = core.steps.len() - 1;
    ensure!(core.steps[0].code == "none", "the schedule does not start with plain data");
    let disks =
        in_parallel(&Vec::from_iter(0..DISKS), |&number| Disk::live(number, &codes, strongest))?;

    let by_wear = |core: &Core, wear: f64| {
        let step = core.steps.iter().find(|step| wear <= step.until);
        step.and_then(|step| codes.iter().position(|code| code.spec == step.spec))
            .unwrap_or(strongest)
    };
    let each_age = |disk: &Disk, code: &dyn Fn(usize) -> usize| {
        Ok((0..disk.readings.len()).map(code).collect())
    };
    let density = |code: usize| WORN_DENSITY * codes[code].format.geometry.rate();
    let densest_whole = |readings: &[Reading]| {
        let whole = (0..codes.len()).filter(|&code| readings[code].whole == u32::MAX);
        whole.max_by(|&a, &b| density(a).total_cmp(&density(b))).unwrap_or(strongest)
    };
    let (policy, usual_rate) = (Policy::build(&core, sectors)?, (RATES[0] * RATES[1]).sqrt());
    let strategies: [Strategy; 6] = [
        ("the policy", &|disk| policy.steps(disk, core.steps.len())),
        ("a switch at fixed ages", &|disk| {
            each_age(disk, &|age| by_wear(&core, wear(usual_rate, age)))
        }),
        ("the strongest code from the start", &|disk| each_age(disk, &|_| strongest)),
        ("no code", &|disk| each_age(disk, &|_| 0)),
        ("knowing the wear", &|disk| each_age(disk, &|age| by_wear(&finer, wear(disk.rate, age)))),
        ("knowing every error to come", &|disk| {
            each_age(disk, &|age| densest_whole(&disk.readings[age]))
        }),
    ];
    let mut rows = Vec::new();
    for (name, strategy) in strategies {
        let (mut lost, mut spoilt, mut life, mut capacity) = (0, 0, 0.0, 0.0);
        for disk in &disks {
            let held = strategy(disk)?;
            let wholes = || held.iter().zip(&disk.readings).map(|(&code, all)| all[code].whole);
            let ages = wholes().take_while(|&whole| whole == u32::MAX).count();
            lost += wholes().fold(u32::MAX, |all, whole| all & whole).count_zeros();
            spoilt += usize::from(ages < held.len());
            life += wear(disk.rate, ages.saturating_sub(1)) / DISKS as f64;
            capacity += held[..ages].iter().map(|&code| density(code)).sum::<f64>()
                / (held.len() * DISKS) as f64;
        }
        rows.push(format!("{name} | {lost} | {spoilt} | {life:.2} | {capacity:.3}"));
    }
    let steps = Vec::from_iter(core.steps.iter().map(|step| format!("`{}`", step.label())));
    let heading = format!(
        "with {} under {} parity symbols | sectors lost, of {} | disks with a loss | life, as wear | mean user density",
        steps.join(", "),
        core.parity_symbols,
        DISKS * SECTORS
    );
    page.table("lives", &heading, &rows)
}

fn wear(rate: f64, age: usize) -> f64 {
    1.0 + rate * age as f64
}

impl Disk {
    fn live(number: usize, codes: &[Code], strongest: usize) -> Result<Self> {
        let rate = RATES[0] * (RATES[1] / RATES[0]).powf(number as f64 / (DISKS - 1) as f64);
        let mut data = vec![0; SECTORS * BYTES];
        ChaCha8Rng::seed_from_u64(number as u64).fill_bytes(&mut data);
        let mut readings = Vec::<Vec<Reading>>::new();
        loop {
            let (age, mut now) = (readings.len(), Vec::new());
            for (at, code) in codes.iter().enumerate() {
                // Wear brings no sector back.
                let is_dead = readings.last().is_some_and(|last| last[at].whole == 0);
                let seed = (number << 16 | age) as u64;
                now.push(if is_dead {
                    Reading::default()
                } else {
                    code.read(&data, wear(rate, age), seed)?
                });
            }
            if now[strongest].whole != u32::MAX {
                return Ok(Self { rate, readings });
            }
            readings.push(now);
        }
    }
}

impl Code {
    fn read(&self, data: &[u8], wear: f64, seed: u64) -> Result<Reading> {
        let new = Geometry::at_density(WORN_DENSITY, DENSITY_SWEEP_HEAD, FITTED_GRAIN);
        let geometry =
            Geometry { noise: NOISE, ..new.worn(wear) }.seeing(Detector::Trellis.usual_head())?;
        let mut track =
            Readback::new(geometry, &Scheme::of(&self.spec)?, Detector::Trellis, false, seed)?;
        let formats = std::slice::from_ref(&self.format);
        let (mut writer, mut read) = (Writer::new(formats, None), Vec::new());
        for column in data.chunks(BYTES).flat_map(|bytes| writer.write(0, bytes)) {
            read.extend(track.push(column));
        }
        let columns = Vec::from_iter(read.into_iter().chain(track.finish()).map(|it| it.column));
        let mut reading = Reading::default();
        for sector in Reader::new(formats).read(&columns) {
            let (number, is_good) = (
                sector.body_at as usize / self.format.geometry.columns(),
                sector.verdict == Verdict::Good,
            );
            reading.wrong.push(if is_good {
                sector.corrected
            } else {
                self.format.sizes().strength() + 1
            });
            reading.whole |=
                u32::from(is_good && sector.bytes == data[number * BYTES..][..BYTES]) << number;
        }
        Ok(reading)
    }
}

/// The C that a core comes with, built with the header that `channel` writes.
struct Policy(Scratch);

impl Policy {
    fn build(core: &Core, sectors: locogen_sector::Request) -> Result<Self> {
        let (folder, mut request) = (Scratch::new()?, Request::new(Limits::default()));
        (request.monitor, request.options.sector) = (true, Some(sectors));
        request.check()?;
        for (name, text) in locogen_bundle::firmware::driver(&request) {
            folder.write(&name, text)?;
        }
        folder.write("schedule.h", text::header(BYTES, core))?;
        folder.write("main.cpp", include_str!("policy.cpp"))?;
        Tool::CXX
            .command(folder.path())?
            .args(["-Wall", "-Wextra", "-Werror", "main.cpp", "-o", "policy"])
            .run()?;
        Ok(Self(folder))
    }

    fn steps(&self, disk: &Disk, steps: usize) -> Result<Vec<usize>> {
        let row = |Reading { wrong, whole }: &Reading| {
            let (sum, most) = (wrong.iter().sum::<usize>(), wrong.iter().max().unwrap_or(&0));
            let failed = wrong.len() - whole.count_ones() as usize;
            format!(
                "{} {failed} {sum} {most} {}\n",
                wrong.len(),
                SECTORS.saturating_sub(wrong.len())
            )
        };
        self.0.write(
            "counts",
            String::from_iter(disk.readings.iter().flat_map(|all| &all[..steps]).map(row)),
        )?;
        let output =
            Command::new(self.0.path().join("policy")).current_dir(self.0.path()).output()?;
        let held: Vec<usize> =
            String::from_utf8(output.stdout)?.lines().map(str::parse).collect::<Result<_, _>>()?;
        ensure!(held.len() == disk.readings.len(), "the policy's program stopped early");
        Ok(held)
    }
}
