//! How much each code holds behind the trellis detector, with error correction counted.

use std::sync::Arc;

use anyhow::{Context, Result};
use locogen_channel::{
    Answer, Effort, Holding,
    Placement::{self, Inside, Outside, Soft},
    Point, Schedule, Scheme, Sector, Sweep, UNCODED, charts,
    text::{figure, gain},
};
use locogen_derive::Deriver;
use locogen_model::{
    Spec,
    table::{Rule, Size},
};
use locogen_plot::Figure;
use rustix::time::{ClockId, clock_gettime};

use super::{NOISE, auto, density_sweep, exact, loadable, tenths, wear_sweep};
use crate::page::Page;

/// Those that `channel` compares by default.
const CODES: [&str; 5] = [UNCODED, "op", "checker", "ot", "ot-all"];

fn usual_codes(scheme: fn(&str, usize) -> Result<Scheme>) -> Result<Vec<Scheme>> {
    CODES.iter().map(|code| scheme(code, 23)).collect()
}

/// What `derive --code ot --rate 5:2` finds.
fn ot_table() -> Result<Scheme> {
    let deriver = Deriver::new(Rule::new(&Spec::built_in("ot", 0)?)?)?;
    let table = deriver.derive(&[Size { bits: 5, symbols: 2 }], locogen_derive::Effort::Full, &());
    Ok(Scheme::of_code(Arc::new(table.context("there is such a table")?))?.counted_in(23)?)
}

fn answer(sweep: &Sweep) -> Result<Answer> {
    Answer::find(sweep, &sweep.run()?)?.context("the sweep has error correction")
}

fn heading(first: &str) -> String {
    format!("{first} | {}", CODES.map(|code| format!("`{code}`")).join(" | "))
}

/// What the points of one place hold, with the most in bold.
fn holdings(points: &[Point], placement: Placement) -> String {
    let found = points.iter().map(|point| Holding::at(point, placement));
    let most = found.clone().flatten().map(|it| it.user_density).fold(0.0, f64::max);
    let cells = found.map(|it| {
        let Some(Holding { user_density, bound, .. }) = it else { return "-".into() };
        let cell = format!("{}{user_density:.2}", if bound { "≥" } else { "" });
        if user_density == most { format!("**{cell}**") } else { cell }
    });
    Vec::from_iter(cells).join(" | ")
}

fn by_wear<'a>(places: impl Iterator<Item = &'a [Point]>, placement: Placement) -> Vec<String> {
    places.map(|it| format!("{} | {}", it[0].wear, holdings(it, placement))).collect()
}

pub fn new_disk(page: &mut Page) -> Result<()> {
    let mut schemes = usual_codes(auto)?;
    schemes.splice(4..4, [exact("ot")?, ot_table()?]);
    let effort = Effort { frames: Some(40_000), ..Effort::default() };
    let sweep =
        |densities: &[f64]| Sweep { noise: NOISE, ..density_sweep(densities, schemes.clone()) };
    let hard = answer(&Sweep { effort, ..sweep(&tenths(15, 23, 2)) })?;
    let soft = answer(&Sweep { sector: None, soft: true, ..sweep(&tenths(24, 36, 3)) })?;
    let row = |scheme: &Scheme| {
        let cells = [hard.on(Outside), hard.on(Inside), soft.on(Soft)].map(|ranking| {
            let Some(peak) = ranking.peak_of(&scheme.label()) else { return "not enough".into() };
            let held = match peak.code {
                UNCODED => format!("{:.3}", peak.holding.user_density),
                _ => gain(ranking, peak),
            };
            format!("{held} at {}", peak.density)
        });
        format!("`{}` | {:.3} | {}", scheme.label(), scheme.normalized_rate(), cells.join(" | "))
    };
    let heading = "code | rate | Reed–Solomon outside | inside | soft bound";
    page.table("new", heading, &Vec::from_iter(schemes.iter().map(row)))
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The slowest of the usual sweeps, since few of its points end early.
pub fn worn_disk(page: &mut Page) -> Result<()> {
    let start = cpu_seconds();
    let answer = answer(&wear_sweep(&tenths(10, 20, 1), usual_codes(loadable)?))?;
    let seconds = cpu_seconds() - start;
    let places = answer.points.chunks(CODES.len()).step_by(5);
    page.table("worn", &heading("wear"), &by_wear(places, Inside))?;

    let frames: u64 = answer.points.iter().map(|point| point.frames).sum();
    let build = if cfg!(debug_assertions) { "debug" } else { "release" };
    let row = format!("{} | {frames} | {build} | {seconds:.0}", answer.points.len());
    page.table("speed", "points | frames | build | CPU seconds", &[row])
}

pub fn noisy_disk(page: &mut Page) -> Result<()> {
    let schemes = usual_codes(loadable)?;
    let sweep = Sweep { noise: NOISE, soft: true, ..wear_sweep(&tenths(10, 20, 1), schemes) };
    let answer = answer(&sweep)?;
    let schedule = Schedule::find(&answer, &sweep.schemes, &Schedule::DEFAULT_SHARES);
    let schedule = schedule.context("wear is swept")?;
    let panels = charts::schedule(&answer, &schedule).split_off(1);
    page.picture("schedule", Figure::new(panels).to_svg());

    let rows = answer
        .points
        .chunks(CODES.len())
        .map(|it| format!("{} | {} | | {}", it[0].wear, holdings(it, Inside), holdings(it, Soft)));
    page.table("noisy", &heading(&(heading("wear") + " | soft:")), &Vec::from_iter(rows))?;

    steps(page, "schedule", schedule)
}

/// Short sectors take more parity for each byte, so a core lasts longer.
pub fn short_sectors(page: &mut Page) -> Result<()> {
    steps(page, "short schedule", short_schedule(&tenths(10, 17, 1), None)?)
}

/// For sectors of 512 bytes on the noisy disk.
pub fn short_schedule(wears: &[f64], parity: Option<usize>) -> Result<Schedule> {
    let sector = Some(Sector { symbol_bits: None, parity, ..Sector::of(512) });
    let sweep = Sweep { noise: NOISE, sector, ..wear_sweep(wears, usual_codes(loadable)?) };
    Schedule::find(&answer(&sweep)?, &sweep.schemes, &[]).context("wear is swept")
}

fn steps(page: &mut Page, name: &str, schedule: Schedule) -> Result<()> {
    let core = schedule.core.context("no core is enough")?;
    let plain = |wear: f64| {
        let rival = core.wears.iter().find(|it| it.wear == wear).and_then(|it| it.plain);
        rival.map_or("-".into(), |it| format!("{:.2}", it.user_density))
    };
    let rows = core.steps.iter().map(|step| {
        let ends = [step.from, step.until];
        format!(
            "{} | `{}` | {:.0} | {:.2} | {}",
            ends.map(figure).join(" to "),
            step.label(),
            step.corrections,
            step.user_density,
            ends.map(plain).join(" to ")
        )
    });
    let heading = format!(
        "wear | code, under {} parity symbols of {} bits | corrections that end it | user density | \
         plain data, with the best parity",
        core.parity_symbols, core.symbol_bits
    );
    page.table(name, &heading, &Vec::from_iter(rows))
}

pub fn one_detector(page: &mut Page) -> Result<()> {
    let mut rows = Vec::new();
    for (one_detector, name) in [(false, "its own code"), (true, "plain data")] {
        let effort = Effort { frames: Some(40_000), ..Effort::default() };
        let sweep = wear_sweep(&[1.3, 1.5], usual_codes(loadable)?);
        let points = Sweep { noise: NOISE, one_detector, effort, ..sweep }.run()?;
        let own = by_wear(points.chunks(CODES.len()), Inside);
        rows.extend(own.into_iter().map(|row| format!("{name} | {row}")));
    }
    page.table("one detector", &heading("trained for | wear"), &rows)
}
