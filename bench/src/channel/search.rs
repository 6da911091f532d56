//! Searches the symmetric sets of 3×3 patterns for the one that holds the most under the soft bound.

use std::{collections::BTreeSet, path::Path};

use anyhow::{Context, Result};
use locogen_channel::{Effort, Scheme, Sweep, UNCODED, text::percent};
use locogen_host::{note, write_file};
use locogen_model::{BuiltIn, Codec, Constraint, Source, Spec};

use super::{NOISE, WORN_DENSITY, loadable, soft_sweep};
use crate::page::Page;

const FILE: &str = "examples/constraints/worn-disk.txt";
/// Where plain data and the paper's codes hold about the same, so another code has the most to gain.
const WEAR: f64 = 1.6;
/// Long enough to come within half a percent of capacity.
const LENGTH: usize = 128;
const PRECISION: usize = 12;
const TRIAL_FRAMES: u64 = 1500;
const FINAL_FRAMES: u64 = 4000;
/// A smaller gain in user density is lost in a trial's noise.
const LEAST_GAIN: f64 = 0.001;
const STARTS: [BuiltIn; 2] = [BuiltIn::None, BuiltIn::Checker];
const PASSES: usize = 2;
const OTHER_SEEDS: [u64; 3] = [2, 3, 4];
const RIVALS: [&str; 5] = [UNCODED, "os", "op", "st", "ot"];
const OURS: [&str; 2] = ["ot-all", "checker"];

/// Three columns.
type Pattern = [u8; 3];
type Set = BTreeSet<Pattern>;

/// The patterns that are the same to the disk: inverted, upside down or backwards. Those with the
/// most edges between unlike bits come first.
fn classes() -> Vec<Set> {
    let images = |pattern: Pattern| {
        let inverted = [pattern, pattern.map(|it| it ^ 7)];
        let turned = inverted.into_iter().flat_map(|it| [it, it.map(|it| it.reverse_bits() >> 5)]);
        Set::from_iter(turned.flat_map(|[a, b, c]| [[a, b, c], [c, b, a]]))
    };
    let edges = |[a, b, c]: Pattern| {
        let across = [a, b, c].map(|it| (it ^ it >> 1) & 3);
        across.into_iter().chain([a ^ b, b ^ c]).map(u8::count_ones).sum::<u32>()
    };
    let all = (0..512u16).map(|bits| images([6, 3, 0].map(|shift| (bits >> shift & 7) as u8)));
    let mut classes = Vec::from_iter(BTreeSet::from_iter(all));
    classes.sort_by_key(|class| std::cmp::Reverse(class.first().copied().map(edges)));
    classes
}

fn spelled(pattern: &Pattern) -> String {
    pattern.iter().map(u8::to_string).collect()
}

fn spec(set: &Set) -> Result<Spec> {
    let mut constraint = Constraint::over_digits(8)?;
    set.iter().try_for_each(|pattern| constraint.forbid(&spelled(pattern)))?;
    let source = match set.is_empty() {
        true => Source::BuiltIn(vec![BuiltIn::None]),
        false => Source::Custom(constraint),
    };
    Ok(Spec::new(source, LENGTH).without_bridge())
}

fn sweep(schemes: Vec<Scheme>, frames: u64, seed: u64) -> Sweep {
    let effort = Effort { frames: Some(frames), errors: u64::MAX, seed, ..Effort::default() };
    Sweep { effort, ..soft_sweep(&[WEAR], schemes) }
}

/// A set, and what it would hold at its capacity: one length's rounding is not to choose among sets.
#[derive(Clone)]
struct Tried {
    set: Set,
    capacity: f64,
    held: f64,
}

impl Tried {
    /// `None` if the set has no code, or only the words of `known`.
    fn new(set: Set, known: Option<&Self>) -> Result<Option<Self>> {
        let spec = spec(&set)?.with_precision(PRECISION);
        let Ok(codec) = Codec::new(&spec) else { return Ok(None) };
        let capacity = codec.modes()[0].capacities().1;
        if known.is_some_and(|it| (it.capacity - capacity).abs() < 1e-9) {
            return Ok(None);
        }
        let point = sweep(vec![Scheme::of(&spec)?], TRIAL_FRAMES, 1).run()?.remove(0);
        let parity = point.ecc.soft.context("it was asked for")?.equivocation;
        Ok(Some(Self { set, capacity, held: WORN_DENSITY * (capacity - parity) }))
    }
}

/// Adds or drops each class in turn, and keeps the changes that gain. It also counts its trials.
fn climb(start: BuiltIn, trials: &mut usize) -> Result<Tried> {
    let (classes, first) = (classes(), start.constraint());
    let set = classes.iter().flatten().filter(|it| first.first_violation(*it).is_some());
    let mut best = Tried::new(set.copied().collect(), None)?.context("the start has a code")?;
    for class in classes.iter().cycle().take(PASSES * classes.len()) {
        let Some(next) = Tried::new(&best.set ^ class, Some(&best))? else { continue };
        *trials += 1;
        if next.held > best.held + LEAST_GAIN {
            note(format_args!("from {start}: {} patterns hold {:.4}", next.set.len(), next.held));
            best = next;
        }
    }
    Ok(best)
}

fn pattern_file(set: &Set) -> String {
    let classes = classes().into_iter().filter(|class| class.is_subset(set));
    let lines = classes.map(|class| Vec::from_iter(class.iter().map(spelled)).join(",") + "\n");
    format!(
        "# Three tracks: the best set of 3×3 patterns that a search found for soft\n\
         # decisions at density {WORN_DENSITY}, wear {WEAR} and noise {NOISE}. A line has a pattern \
         and its mirror images.\n\
         # locogen info --alphabet 8 --forbid-file {FILE} -m 32\n{}",
        String::from_iter(lines)
    )
}

pub fn best_patterns(page: &mut Page) -> Result<()> {
    let mut trials = 0;
    let ends = STARTS.map(|start| climb(start, &mut trials)).into_iter();
    let ends = ends.collect::<Result<Vec<_>>>()?.into_iter();
    let best = ends.max_by(|a, b| a.held.total_cmp(&b.held)).context("there is a start")?;
    write_file(Path::new(FILE), pattern_file(&best.set))?;

    let names = RIVALS.into_iter().chain(OURS);
    let mut schemes = names.clone().map(|it| loadable(it, LENGTH)).collect::<Result<Vec<_>>>()?;
    schemes.push(Scheme::of(&spec(&best.set)?.with_auto_precision()?)?);
    let mut rows = Vec::new();
    for seed in OTHER_SEEDS {
        let points = sweep(schemes.clone(), FINAL_FRAMES, seed).run()?;
        let held = points.iter().map(|it| it.ecc.soft.as_ref()?.user_density);
        let held = Vec::from_iter(held.map(|it| it.unwrap_or(0.0)));
        let rival = held[..RIVALS.len()].iter().copied().fold(0.0, f64::max);
        let cells = Vec::from_iter(held.iter().map(|it| format!("{it:.3}"))).join(" | ");
        rows.push(format!("{seed} | {cells} | {}", percent(held[held.len() - 1] / rival - 1.0)));
    }
    let names = Vec::from_iter(names.map(|name| format!("`{name}`"))).join(" | ");
    let heading = format!("seed | {names} | the best of {trials} sets | its gain");
    page.table("search", &heading, &rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Burnside's count. Reversal and the flip each fix 64 patterns, and both together 32. With the
    /// bits inverted too, none is fixed, as the centre stays in place.
    #[test]
    fn the_classes_part_all_patterns() {
        let classes = classes();
        assert_eq!(classes.len(), (512 + 64 + 64 + 32) / 8);
        assert_eq!(classes.iter().map(Set::len).sum::<usize>(), 512);
        assert_eq!(classes[0], Set::from([[2, 5, 2], [5, 2, 5]]));
    }
}
