//! Changes generated Verilog and counts what `verify` catches, for docs/verification.md.

mod changes;
mod equivalence;
mod fate;
mod subjects;

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use changes::{Change, Kind};
use equivalence::Comparison;
use fate::{Fate, judge};
use locogen_hdl::AnyCore;
use locogen_host::{Scratch, Tool, in_parallel, note};
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use subjects::Subject;

use crate::page::Page;

type Subjects = fn() -> Result<Vec<Subject>>;

const TABLES: [(&str, Subjects); 4] = [
    ("bridged", subjects::bridged),
    ("no-bridge", subjects::no_bridge),
    ("sectors", subjects::sectors),
    ("programmable", subjects::programmable),
];

const KINDS: [Kind; 5] =
    [Kind::Constant, Kind::Operator, Kind::Control, Kind::Narrowed, Kind::Dropped];

const FATES: [(Fate, &str); 6] = [
    (Fate::Caught, "caught"),
    (Fate::CaughtInSibling, "caught at another width"),
    (Fate::Survived(Comparison::Equivalent), "proved harmless"),
    (Fate::Argued, "argued harmless"),
    (Fate::Survived(Comparison::Undecided), "undecided"),
    (Fate::Survived(Comparison::Different), "missed"),
];

/// Tries `per_kind` changes of each kind on each core of the tables in `only`, or of all.
pub fn run(per_kind: usize, only: &[String]) -> Result<()> {
    let (names, mut unexplained) = (TABLES.map(|(name, _)| name), 0);
    for word in only {
        ensure!(names.contains(&&word[..]), "there is no table {word:?}; choose from {names:?}");
    }
    for (name, subjects) in TABLES {
        if !only.is_empty() && !only.iter().any(|word| word == name) {
            continue;
        }
        let mut rows = Vec::new();
        for subject in subjects()? {
            let fates = fates(&subject, per_kind)?;
            unexplained += fates.iter().filter(|fate| !fate.is_explained()).count();
            let count = |fate| fates.iter().filter(|&&found| found == fate).count().to_string();
            let counts = FATES.map(|(fate, _)| count(fate)).join(" | ");
            rows.push(format!("{} | {} | {counts}", subject.title(), fates.len()));
        }
        let mut page = Page::open("verification")?;
        let titles = FATES.map(|(_, title)| title).join(" | ");
        page.table(&format!("mutation of {name}"), &format!("core | changes | {titles}"), &rows)?;
        page.save()?;
    }
    ensure!(unexplained == 0, "{unexplained} changes were neither caught nor explained");
    Ok(())
}

/// In a random order in which the modules take turns, so that no long table crowds out the rest.
fn changes_in(subject: &Subject) -> Vec<Change> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut changes =
        changes::all(&subject.core, |module| subject.modules.contains(&module.name), &mut random);
    changes.shuffle(&mut random);
    let mut earlier = HashMap::new();
    changes.sort_by_cached_key(|change| {
        *earlier.entry((change.module.clone(), change.kind)).and_modify(|it| *it += 1).or_insert(0)
    });
    changes
}

fn fates(subject: &Subject, per_kind: usize) -> Result<Vec<Fate>> {
    let (core, changes, mut chosen) = (&subject.core, changes_in(subject), Vec::new());
    note(subject.title());
    fate::check_sound(core)?;
    for kind in KINDS {
        let of_kind = changes.iter().filter(|change| change.kind == kind);
        let built = of_kind.filter_map(|change| if_it_builds(change, core).transpose());
        chosen.extend(built.take(per_kind).collect::<Result<Vec<_>>>()?);
    }
    ensure!(!chosen.is_empty(), "no change builds");
    in_parallel(&chosen, |change| {
        let fate = judge(core, change).context(change.to_string())?;
        note(format_args!("{fate:?}: {change}"));
        Ok(fate)
    })
}

/// A change to a parameter or a width can leave Verilog that a compiler refuses or warns of,
/// which says nothing of `verify`.
fn if_it_builds<'a>(change: &'a Change, core: &AnyCore) -> Result<Option<&'a Change>> {
    let (folder, mutant) = (Scratch::new()?, change.applied_to(core).expect("it is this core's"));
    let sources = locogen_sim::write_modules(&folder, mutant.modules())?;
    let tops = core.units().into_iter().flat_map(|unit| ["-s".into(), unit.module]);
    let icarus = Tool::IVERILOG
        .command(folder.path())?
        .args(["-g2005", "-tnull", "-Wselect-range"])
        .args(tops);
    let finished = icarus.args(&sources).attempt()?;
    Ok((finished.succeeded && finished.output.trim().is_empty()).then_some(change))
}

#[cfg(test)]
mod tests {
    use locogen_model::Spec;

    use super::*;

    fn all(core: &AnyCore) -> Vec<Change> {
        changes::all(core, |_| true, &mut ChaCha8Rng::seed_from_u64(1))
    }

    #[track_caller]
    fn change(core: &AnyCore, words: &str) -> Change {
        all(core).into_iter().find(|change| change.to_string().contains(words)).expect(words)
    }

    #[test]
    #[ignore = "long"]
    fn a_real_change_is_told_from_a_harmless_one() {
        let core = subjects::fixed(Spec::built_in("st", 2).unwrap(), |usual| usual).unwrap();
        let compare = |change: &Change| {
            let sides = [&core, &change.applied_to(&core).unwrap()];
            let whole = sides.map(|side| fate::of_frames(side).unwrap());
            (
                equivalence::compare(whole, &change.module).unwrap(),
                equivalence::is_same_alone(sides, &change.module).unwrap(),
            )
        };
        let real = change(&core, "push «!= → ==» pop");
        assert_eq!(judge(&core, &real).unwrap(), Fate::Caught);
        assert_eq!(compare(&real), (Comparison::Different, false));
        // Every key has its own row, so the default is never taken.
        assert_eq!(compare(&change(&core, "default: chosen <=")), (Comparison::Equivalent, true));
    }

    #[test]
    fn a_fault_that_one_converter_hides_is_caught_without_it() {
        let packets = subjects::bridged().unwrap().pop().unwrap().core;
        let hidden = change(&packets, "«! → »(leaves && out_cut)");
        assert!(fate::is_caught_in_sibling(fate::of_frames(&packets).unwrap(), &hidden).unwrap());
    }

    #[test]
    fn constants_and_parameters_are_changed_but_loops_are_not() {
        let serial = &subjects::bridged().unwrap()[5].core;
        for words in ["row_0 <= {-6'd«", "localparam [2:0] AFTER_0", ".FIRST(", ".load(«"] {
            change(serial, words);
        }
        for change in all(serial).iter().map(Change::to_string) {
            assert!(!change.contains("while (") && !change.contains("for ("), "{change}");
        }
    }

    #[test]
    fn vectors_are_narrowed_and_terms_are_dropped() {
        let core = subjects::programmable().unwrap().pop().unwrap().core;
        for words in [
            "«crc != RESIDUE → (|((crc ^ RESIDUE) << 1))»",
            "«word == ~crc → (~|((word ^ ~crc) << 1))»",
            "gains || «|count → |(count << 1)»",
            "reg [l+2« →  - 1»:0] sum",
            "step == SWITCH« && loads → »",
            "«starts_load &&  → »state == LOADING",
        ] {
            change(&core, words);
        }
    }

    #[test]
    fn each_argument_is_about_some_change() {
        let subjects = TABLES.into_iter().flat_map(|(_, subjects)| subjects().unwrap());
        let changes = Vec::from_iter(subjects.flat_map(|subject| changes_in(&subject)));
        for argued in fate::argued() {
            assert!(changes.iter().any(|change| change.is(argued)), "{argued}");
        }
    }
}
