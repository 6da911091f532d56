//! Derived tables: the cores that other benchmarks measure, and the search on random constraints.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use locogen_derive::{Deriver, Effort};
use locogen_hdl::{Core, Handshake, Options};
use locogen_host::note;
use locogen_model::{
    Constraint, Source, Spec,
    table::{Rule, Size, TableCode},
};
use locogen_synth::Subject;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustix::time::{ClockId, clock_gettime};

use crate::{
    cores::{ecp5, measure},
    page::Page,
};

const CONSTRAINTS: usize = 10;
/// In bits a symbol. Below it a constraint leaves hardly a choice.
const LEAST_CAPACITY: f64 = 0.3;
const HEADING: &str = "constraint | capacity | steps | share of capacity | states | frames ahead | \
    LUTs, encoder + decoder | search, CPU s";

/// What `derive` writes for a frame of so many bits and symbols, and the CPU seconds that it takes.
pub fn derive(spec: &Spec, [bits, symbols]: [usize; 2]) -> Result<(TableCode, f64)> {
    let seconds =
        || Duration::try_from(clock_gettime(ClockId::ProcessCPUTime)).map(|it| it.as_secs_f64());
    let (start, size) = (seconds()?, Size { bits, symbols });
    let table = Deriver::new(Rule::new(spec)?)?.derive(&[size], Effort::Full, &());
    let spent = seconds()? - start;
    note(format_args!("derived {size} in {spent:.0} s of CPU time"));
    Ok((table.with_context(|| format!("no table has the rate {size}"))?, spent))
}

/// Its core with no handshake, once that is proved.
pub fn on_a_line(table: &TableCode, lanes: usize) -> Result<Core<TableCode>> {
    let options = Options { lanes, handshake: Handshake::None, ..Options::for_table(table) };
    let core = Core::of_table(table.clone(), options)?;
    ensure!(
        locogen_prove::prove(&core, &[], Duration::from_mins(10))?.passed,
        "a table's core is wrong"
    );
    Ok(core)
}

/// Up to four patterns of up to six bits, over two to four symbols. One in four has a balance.
fn random_spec(random: &mut ChaCha8Rng) -> Result<Spec> {
    let alphabet = random.random_range(2..=4);
    let mut constraint = Constraint::over_digits(alphabet)?;
    for _ in 0..random.random_range(1..=4) {
        let length =
            if alphabet == 2 { random.random_range(3..=6) } else { random.random_range(2..=3) };
        constraint.forbid(&String::from_iter(
            (0..length).map(|_| random.random_range(0..alphabet).to_string()),
        ))?;
    }
    let spec = Spec::new(Source::Custom(constraint), 0);
    Ok(if random.random_ratio(1, 4) { spec.with_balance(random.random_range(3..=5)) } else { spec })
}

/// For each, the highest rate that `derive` lists.
pub fn run() -> Result<()> {
    let (mut random, mut rows) = (ChaCha8Rng::seed_from_u64(1), Vec::new());
    while rows.len() < CONSTRAINTS {
        let spec = random_spec(&mut random)?;
        let Ok(deriver) = Rule::new(&spec).and_then(Deriver::new) else { continue };
        if deriver.capacity < LEAST_CAPACITY {
            continue;
        }
        let (frame, _) = deriver.reachable(None, &()).pop().context("a constraint has no table")?;
        let (table, seconds) = derive(&spec, [frame.bits, frame.symbols])?;
        let units = measure(&Subject::units_of(&on_a_line(&table, 1)?), &ecp5("45k", 0)?)?.units;
        let luts = Vec::from_iter(units.iter().map(|(_, unit)| unit.luts.unwrap_or(0).to_string()));
        let (info, settings) = (table.figures(), table.rule().settings().into_iter());
        rows.push(format!(
            "`{}` | {:.3} | {} | {:.1}% | {} | {} | {} | {seconds:.0}",
            Vec::from_iter(settings.map(|(flag, value)| format!("--{flag} {value}"))).join(" "),
            info.capacity,
            info.steps.join(" + "),
            100.0 * info.rate / info.capacity,
            info.states,
            info.look_ahead,
            luts.join(" + "),
        ));
    }
    let mut page = Page::open("performance")?;
    page.table("random", HEADING, &rows)?;
    page.save()
}
