//! Changes generated Verilog and counts what `verify` catches, for docs/verification.md.

mod changes;
mod equivalence;
mod fate;

use anyhow::{Context, Result, ensure};
use changes::{Change, Kind};
use equivalence::Comparison;
use fate::{Fate, judge};
use locogen_hdl::{Core, Hardware, Module, Options, Pipeline, Reset};
use locogen_host::{Scratch, Tool, in_parallel, note};
use locogen_model::{Codec, Spec};
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::page::Page;

const KINDS: [(Kind, &str); 3] =
    [(Kind::Constant, "constants"), (Kind::Operator, "operators"), (Kind::Control, "control")];

const FATES: [(Fate, &str); 6] = [
    (Fate::CaughtInIcarus, "caught in Icarus"),
    (Fate::CaughtInVerilator, "then in Verilator"),
    (Fate::Survived(Comparison::Equivalent), "proved equivalent"),
    (Fate::CaughtInSibling, "caught at another width"),
    (Fate::Survived(Comparison::Undecided), "undecided"),
    (Fate::Survived(Comparison::Different), "missed"),
];

fn core(
    (codes, length, precision): (&str, usize, Option<usize>),
    change: fn(Options) -> Options,
) -> Result<Core> {
    let spec = Spec { precision, ..Spec::built_in(codes, length)? };
    Ok(Core::generate(Codec::new(&spec)?, change(Options::default_for(&spec)))?)
}

/// Each datapath, folded and not, and the sector interface. But for the last, they are too long
/// for `verify` to try every message.
fn cores() -> Result<[Core; 8]> {
    use Pipeline::{Medium, Short};
    let no_bridge = Spec::built_in("ot", 7)?.without_bridge().with_precision(5);
    Ok([
        core(("st", 6, None), |usual| usual)?,
        core(("st,op", 4, None), |usual| Options {
            cycles_per_frame: 4,
            pipeline: Medium,
            reset: Reset::ArstN,
            ..usual
        })?,
        core(("op", 5, Some(4)), |usual| Options { pipeline: Short, ..usual })?,
        core(("ot", 9, Some(4)), |usual| usual)?,
        core(("ot-all", 5, Some(5)), |usual| usual)?,
        Core::generate(Codec::new(&no_bridge)?, Options::default_for(&no_bridge))?,
        core(("st", 8, Some(3)), |usual| Options { cycles_per_frame: 5, ..usual })?,
        core(("st", 2, None), |usual| Options {
            lanes: 2,
            bus_bytes: Some(2),
            columns_per_beat: Some(3),
            pipeline: Short,
            ..usual
        })?,
    ])
}

/// Tries `per_kind` changes of each kind on each core.
pub fn run(per_kind: usize) -> Result<()> {
    let mut page = Page::open("verification")?;
    let (mut rows, mut unexplained) = (Vec::new(), 0);
    for core in cores()? {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut changes = changes::all(&core, is_under_test(&core)?, &mut random);
        changes.shuffle(&mut random);
        let command = core.options.command(core.codec.spec());
        for (kind, name) in KINDS {
            let of_kind = changes.iter().filter(|change| change.kind == kind);
            let built = of_kind.filter_map(|change| if_it_builds(change, &core).transpose());
            let chosen: Vec<&Change> = built.take(per_kind).collect::<Result<_>>()?;
            let fates = in_parallel(&chosen, |change| {
                let fate = judge(&core, change).context(change.to_string())?;
                note(format_args!("{fate:?}: {change}"));
                Ok(fate)
            })?;
            let counts =
                FATES.map(|(fate, _)| fates.iter().filter(|&&found| found == fate).count());
            unexplained += fates.iter().filter(|fate| !fate.is_explained()).count();
            let (flags, counts) = (
                command.trim_start_matches("locogen generate "),
                counts.map(|count| count.to_string()),
            );
            let title = if kind == Kind::Constant { format!("`{flags}`") } else { String::new() };
            rows.push(format!("{title} | {name} | {}", counts.join(" | ")));
        }
    }
    page.table(
        "mutation",
        &format!("core | changed | {}", FATES.map(|(_, title)| title).join(" | ")),
        &rows,
    )?;
    page.save()?;
    ensure!(unexplained == 0, "{unexplained} changes were neither caught nor explained");
    Ok(())
}

/// In a core with a sector interface, only the modules that it adds are changed.
fn is_under_test(core: &Core) -> Result<impl Fn(&Module) -> bool> {
    let options = Options { bus_bytes: None, columns_per_beat: None, ..core.options.clone() };
    let plain = Core::generate(core.codec.clone(), options)?;
    Ok(move |module: &Module| {
        core.converters().is_none() || plain.modules.iter().all(|other| other.name != module.name)
    })
}

/// A change to a parameter can leave Verilog that no tool takes, which says nothing of `verify`.
fn if_it_builds<'a>(change: &'a Change, core: &Core) -> Result<Option<&'a Change>> {
    let (folder, mutant) = (Scratch::new()?, change.applied_to(core).expect("it is this core's"));
    let sources = locogen_sim::write_modules(&folder, &mutant.modules)?;
    let tops = core.units().into_iter().flat_map(|unit| ["-s".into(), unit.module]);
    let icarus = Tool::IVERILOG.command(folder.path())?.args(["-g2005", "-tnull"]).args(tops);
    Ok(icarus.args(&sources).attempt()?.succeeded.then_some(change))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(core: &Core, words: &str) -> Change {
        let changes = changes::all(core, |_| true, &mut ChaCha8Rng::seed_from_u64(1));
        changes.into_iter().find(|change| change.to_string().contains(words)).expect(words)
    }

    #[test]
    fn a_real_change_is_told_from_a_harmless_one() {
        let core = core(("st", 2, None), |usual| usual).unwrap();
        let compare = |change: &Change| {
            equivalence::compare(&core, &change.applied_to(&core).unwrap()).unwrap()
        };
        let real = change(&core, "push «!= → ==» pop");
        assert_eq!(judge(&core, &real).unwrap(), Fate::CaughtInIcarus);
        assert_eq!(compare(&real), Comparison::Different);
        // Every key has its own row, so the default is never taken.
        assert_eq!(compare(&change(&core, "default: chosen <=")), Comparison::Equivalent);
    }

    #[test]
    fn a_fault_that_one_converter_hides_is_caught_without_it() {
        let [.., sector] = cores().unwrap();
        let hidden = change(&sector, "«! → »(leaves && out_cut)");
        assert!(fate::is_caught_in_sibling(&sector, &hidden).unwrap());
    }

    #[test]
    fn constants_and_parameters_are_changed_but_widths_and_loops_are_not() {
        let [.., serial, _] = cores().unwrap();
        for words in ["rom_0 <= {-6'd«", "localparam [2:0] AFTER_0", ".FIRST(", ".load(«"] {
            change(&serial, words);
        }
        let changes = changes::all(&serial, |_| true, &mut ChaCha8Rng::seed_from_u64(1));
        for change in changes.iter().map(Change::to_string) {
            assert!(!change.contains("while (") && !change.contains("for ("), "{change}");
        }
    }
}
