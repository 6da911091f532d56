//! Lints, co-simulates and proves cores with random codes and options, for docs/verification.md.

use std::time::Duration;

use anyhow::{Context, Result, bail};
use locogen_hdl::{Core, Handshake, Hardware, Options, Pipeline, Reset};
use locogen_host::{Progress, Scratch, Tool, in_parallel};
use locogen_model::{BadRequest, Codec, Constraint, Source, Spec};
use locogen_prove::{Finding, Status};
use locogen_sim::{Settings, verify};
use rand::{Rng, RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::page::Page;

const TIME_FOR_A_LEMMA: Duration = Duration::from_mins(10);

type Feature = (&'static str, fn(&Core) -> bool);

const FEATURES: [Feature; 17] = [
    ("all", |_| true),
    ("a random constraint", |core| matches!(core.codec.spec().source, Source::Custom(_))),
    ("several modes", |core| core.codec.modes().len() > 1),
    ("the code `none`", |core| core.codec.modes().iter().any(|code| code.name() == "none")),
    ("no bridge", |core| !core.codec.spec().has_bridge()),
    ("a balance", |core| core.codec.spec().balance().is_some()),
    ("folding", |core| core.timing.period > 1),
    ("a precision", |core| core.codec.spec().precision.is_some()),
    ("a precision and folding", |core| {
        core.codec.spec().precision.is_some() && core.timing.period > 1
    }),
    ("many thresholds", |core| {
        // With a bridge, only they make a stage divide and restore.
        core.codec.spec().has_bridge()
            && core.modules.iter().any(|module| module.text.contains("is_short_"))
    }),
    ("a short pipeline", |core| core.options.pipeline == Pipeline::Short),
    ("a medium pipeline", |core| core.options.pipeline == Pipeline::Medium),
    ("lanes", |core| core.options.lanes > 1),
    ("an asynchronous reset", |core| matches!(core.options.reset, Reset::Arst | Reset::ArstN)),
    ("no handshake", |core| !core.options.handshake.is_full()),
    ("a byte bus", |core| core.options.bus_bytes.is_some()),
    ("narrow beats", |core| core.options.columns_per_beat.is_some()),
];

pub fn run(count: u64) -> Result<()> {
    let mut page = Page::open("verification")?;
    let bar = Progress::new("checking", count);
    let results = in_parallel(&Vec::from_iter(0..count), |&seed| {
        let core = random_core(seed);
        let transfers = check(&core, seed)?;
        prove(&core)?;
        bar.advance(1);
        Ok((FEATURES.map(|(_, has)| has(&core)), transfers))
    })?;
    drop(bar);
    let row = |(number, (name, _)): (usize, &Feature)| {
        let own = || results.iter().filter(|(features, _)| features[number]);
        format!("{name} | {} | {}", own().count(), own().map(|(_, sent)| sent).sum::<u64>())
    };
    let rows = Vec::from_iter(FEATURES.iter().enumerate().map(row));
    page.table("sweep", "cores with | passed | transfers checked", &rows)?;
    page.save()
}

fn random_core(seed: u64) -> Core {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut drawn = std::iter::repeat_with(|| draw(&mut random, Kind::of(seed)));
    drawn.find_map(Result::ok).expect("it never ends")
}

/// The seed sets it, as chance would seldom reach the rare kinds and those that are often refused.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bridged,
    NoBridge,
    Balanced,
    ManyThresholds,
}

impl Kind {
    fn of(seed: u64) -> Self {
        match seed % 16 {
            1 | 5 | 9 | 13 => Self::NoBridge,
            3 | 7 | 11 => Self::Balanced,
            15 => Self::ManyThresholds,
            _ => Self::Bridged,
        }
    }
}

fn draw_spec(random: &mut impl Rng, kind: Kind) -> Result<Spec, BadRequest> {
    let longest = if random.random_ratio(1, 6) { 30 } else { 10 };
    let mut spec = Spec::new(draw_source(random)?, random.random_range(1..=longest));
    spec.precision = random.random_ratio(1, 2).then(|| random.random_range(1..=9));
    Ok(match kind {
        Kind::Bridged => spec,
        Kind::NoBridge => spec.without_bridge(),
        Kind::Balanced => spec.with_balance(random.random_range(1..=9)),
        Kind::ManyThresholds => {
            let codes = ["ot-all", "os,op,ot", "op,ot-all"][random.random_range(0..3)];
            Spec::built_in(codes, spec.length.max(4))?.with_precision(random.random_range(6..=11))
        }
    })
}

fn draw(random: &mut impl Rng, kind: Kind) -> Result<Core, BadRequest> {
    let spec = draw_spec(random, kind)?;
    let mut sometimes = |most| random.random_ratio(2, 5).then(|| random.random_range(1..=most));
    let options = Options {
        cycles_per_frame: (sometimes(spec.length + 4).filter(|_| kind != Kind::ManyThresholds))
            .map_or(1, |more| 1 + more),
        lanes: sometimes(3).unwrap_or(1),
        bus_bytes: sometimes(9),
        columns_per_beat: sometimes(spec.length + 4),
        sector: None,
        reset: Reset::ALL[random.random_range(0..Reset::ALL.len())],
        pipeline: Pipeline::ALL[random.random_range(0..Pipeline::ALL.len())],
        ..Options::default_for(&spec)
    };
    let is_bare = options.bus_bytes.or(options.columns_per_beat).is_none() && random.random();
    let handshake = if is_bare { Handshake::None } else { Handshake::Full };
    Core::generate(Codec::new(&spec)?, Options { handshake, ..options })
}

fn draw_source(random: &mut impl Rng) -> Result<Source, BadRequest> {
    if random.random_ratio(1, 2) {
        let mut codes = ["ot", "op", "os", "st", "ot-all", "checker", "none"];
        codes.shuffle(random);
        let modes = [1, 1, 1, 2, 2, 3][random.random_range(0..6)];
        return Source::built_in(&codes[..modes].join(","));
    }
    let (alphabet, longest) = [(2, 6), (3, 4), (4, 3), (5, 3), (11, 2)][random.random_range(0..5)];
    let mut constraint = Constraint::over_digits(alphabet)?;
    for _ in 0..random.random_range(1..=2 * alphabet) {
        let length = random.random_range(1..=longest).max(random.random_range(1..=longest));
        let digits = (0..length).map(|_| format!("{:x}", random.random_range(0..alphabet)));
        constraint.forbid(&digits.collect::<String>())?;
    }
    Ok(Source::Custom(constraint))
}

/// Returns the number of transfers that were checked.
fn check(core: &Core, seed: u64) -> Result<u64> {
    let settings = Settings { seed, frames: Some(500), waveform: false, ..Settings::default() };
    let checked = lint(core).and_then(|()| verify(core, &settings, false)).and_then(|report| {
        match report.failure {
            Some(failure) => bail!("{failure}"),
            None => Ok(report.checks.iter().map(|check| check.transfers).sum()),
        }
    });
    checked.with_context(|| {
        let generate = core.options.command(&core.codec);
        format!("{generate} -o core && locogen verify core --seed {seed} --frames 500")
    })
}

fn prove(core: &Core) -> Result<()> {
    let proved =
        locogen_prove::prove(core, &[], TIME_FOR_A_LEMMA).and_then(|report| {
            match report.properties.iter().find(|finding| finding.status != Status::Proved) {
                Some(Finding { unit, name, reason, .. }) => {
                    bail!(
                        "the {unit}'s `{}` is not proved: {}",
                        name.name(),
                        reason.as_deref().unwrap_or_default()
                    )
                }
                None => Ok(()),
            }
        });
    proved.with_context(|| {
        format!("{} -o core && locogen prove core", core.options.command(&core.codec))
    })
}

fn lint(core: &Core) -> Result<()> {
    let folder = Scratch::new()?;
    let sources = locogen_sim::write_modules(&folder, &core.modules)?;
    for unit in core.units() {
        let verilator = Tool::VERILATOR.command(folder.path())?;
        verilator
            .args(["--lint-only", "-Wall", "--top-module", &unit.module])
            .args(&sources)
            .run()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_small_random_core_passes_unless_it_is_changed() {
        let is_small = |core: &Core| core.codec.frame_bits() <= 16 && core.converters().is_none();
        let mut core = (0..).map(random_core).find(is_small).unwrap();
        assert!(check(&core, 0).unwrap() > 1000);
        prove(&core).unwrap();
        for module in &mut core.modules {
            module.text = module.text.replace("m_valid && !m_ready", "1'b0");
        }
        let complaint = format!("{:#}", prove(&core).unwrap_err());
        assert!(complaint.contains("locogen prove core: the encoder's `hold`"), "{complaint}");
    }

    #[test]
    #[ignore = "long"]
    fn the_first_random_core_with_each_feature_passes() {
        let first = |(_, has): Feature| (0..100).find(|&seed| has(&random_core(seed))).unwrap();
        let seeds = Vec::from_iter(std::collections::BTreeSet::from(FEATURES.map(first)));
        let passes = |&seed: &u64| {
            let core = random_core(seed);
            prove(&core).and_then(|()| check(&core, seed))
        };
        let transfers = in_parallel(&seeds, passes).unwrap();
        assert!(transfers.iter().all(|&count| count > 1000), "{transfers:?}");
    }
}
