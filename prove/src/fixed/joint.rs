//! Proves what frames with no bridge promise of the whole stream, a stage at a time.
//!
//! Each state gets a list of the notes that a monitor can hold there. A lemma shows that the
//! stage's symbol breaks the promise for none of them, and that the next state's list has all that
//! they become. The last stage hands on to the first. The lists are not trusted, so a fault in the
//! model's trellis fails these lemmas too.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
    sync::{Arc, OnceLock},
};

use anyhow::Result;
use locogen_model::{AnyCode, Code, State};

use super::{
    automata::{States, only},
    encoder::Stage,
    lane::Lane,
    rule::any_symbol,
};
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph},
    monitors::{MixedOpening, Monitor, Patterns, RunningSum},
    run::Run,
};

/// For each position and state, the notes that a monitor can hold there.
type Lists<N> = Vec<BTreeMap<State, BTreeSet<N>>>;

pub fn lemmas<'a>(lane: Lane<'a>) -> Vec<Lemma<'a>> {
    let (codec, length) = (&lane.core.codec, lane.core.codec.spec().length);
    if codec.spec().has_bridge() {
        return Vec::new();
    }
    let patterns = |code: &'a Code| Some(Patterns(code.constraint()));
    let opening = |code: &Code| code.joint().mixed_opening();
    let sum = |_| Some(RunningSum { balance: codec.balance(0)?, length });
    let first_few = 0..codec.widest(|code| opening(code).unwrap_or(0));
    let mixed = |code: &Code| opening(code).map(MixedOpening);
    let mut lemmas = promise(lane, (Property::Joint, "the patterns"), 0..length, patterns);
    lemmas.extend(promise(lane, (Property::Joint, "a change of symbol"), first_few, mixed));
    if codec.spec().balance().is_some() {
        lemmas.extend(promise(lane, (Property::Balance, "the running sum"), 0..length, sum));
    }
    lemmas
}

/// A lemma for each position, about the modes that have a monitor.
fn promise<'a, M: Monitor + 'a>(
    lane: Lane<'a>,
    (property, name): (Property, &str),
    positions: Range<usize>,
    monitor: impl Fn(&'a Code) -> Option<M>,
) -> Vec<Lemma<'a>> {
    let with_lists = |code| Some((monitor(code)?, OnceLock::new()));
    let monitors: Arc<[_]> = lane.core.codec.modes().iter().map(with_lists).collect();
    let lemma = |position| {
        let monitors = Arc::clone(&monitors);
        let claim = move |lane: Lane, run: &Run| -> Result<Claim> {
            let stages = Stage::in_each_mode(lane, run, position)?;
            let case = |(stage, watched): (&Stage, &Option<(M, OnceLock<_>)>)| {
                let (monitor, lists) = watched.as_ref()?;
                let lists = lists.get_or_init(|| gather(stage.rule.code, monitor));
                Some((stage.premise, keeps(stage, monitor, lists)))
            };
            let cases = stages.iter().zip(&*monitors).filter_map(case);
            Ok(Claim::by_mode(run, &Vec::from_iter(cases)))
        };
        lane.lemma(property, &format!("position {position}, {name}"), claim)
    };
    positions.map(lemma).collect()
}

/// Follows a monitor along every path of the trellis, frame after frame, until nothing is new.
fn gather<M: Monitor>(code: &Code, monitor: &M) -> Lists<M::Note> {
    let trellis = code.trellis();
    let mut first = BTreeSet::from_iter(monitor.start());
    loop {
        let mut lists: Lists<M::Note> = vec![[(trellis.start(), first.clone())].into()];
        for position in 0..code.length() {
            let mut later = BTreeMap::<State, BTreeSet<_>>::new();
            for (&state, notes) in &lists[position] {
                for (symbol, next) in trellis.choices(position, state) {
                    let kept = notes.iter().filter_map(|note| monitor.read(position, note, symbol));
                    later.entry(next).or_default().extend(kept.flatten());
                }
            }
            lists.push(later);
        }
        let known = first.len();
        first.extend(lists.pop().unwrap_or_default().into_values().flatten());
        if first.len() == known {
            return lists;
        }
    }
}

fn keeps<M: Monitor>(stage: &Stage, monitor: &M, lists: &Lists<M::Note>) -> Bit {
    let (g, code, position) = (stage.rule.g, stage.rule.code, stage.position);
    let later = match &stage.after {
        Some(after) => held(g, &lists[position + 1], &after.states),
        None => held(g, &lists[0], &only(code.trellis().start())),
    };
    let is_held_later = |note: &M::Note| later.get(note).copied().unwrap_or(Bit::ZERO);
    let mut holds = Vec::new();
    for (note, is_held) in held(g, &lists[position], &stage.before.states) {
        for symbol in any_symbol(code) {
            let notes = monitor.read(position, note, symbol);
            let is_kept = notes.map_or(Bit::ZERO, |notes| g.all(notes.iter().map(is_held_later)));
            holds.push(g.implies(g.and(is_held, g.is(&stage.symbol, symbol.into())), is_kept));
        }
    }
    g.all(holds)
}

/// For each note, the condition that the state's list has it.
fn held<'n, N: Ord>(
    g: &Graph,
    lists: &'n BTreeMap<State, BTreeSet<N>>,
    states: &States,
) -> BTreeMap<&'n N, Bit> {
    let mut conditions = BTreeMap::new();
    for (state, &here) in states {
        for note in lists.get(state).into_iter().flatten() {
            let known = conditions.entry(note).or_insert(Bit::ZERO);
            *known = g.or(*known, here);
        }
    }
    conditions
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use locogen_hdl::{Core, Hardware, Options};
    use locogen_model::{Balance, Codec, Constraint, Source, Spec};

    use super::*;
    use crate::{Status, logic::Solver, shell::Pipeline, subject::Subject};

    /// Core and trellis agree here, but they keep less than the monitors ask for.
    #[test]
    fn a_trellis_that_breaks_a_promise_is_found() {
        let forbidding = |pattern| {
            let mut constraint = Constraint::over_digits(2).unwrap();
            constraint.forbid(pattern).map(|()| constraint).unwrap()
        };
        let spec = Spec::new(Source::Custom(forbidding("0000000")), 4).with_balance(2);
        let core =
            &Core::generate(Codec::new(&spec).unwrap(), Options::default_for(&spec)).unwrap();
        let outline = &core.outline();
        let subject = Subject::new(&core.modules, &core.units()[0], core.options.reset).unwrap();
        let pipeline =
            &Pipeline::new(subject, &outline.controls[0], &super::super::roots(outline)[0])
                .unwrap();
        let lane = Lane { core, outline, pipeline, number: 0 };
        let solver = Solver::new(Duration::from_mins(10));
        let holds = |lemmas: Vec<Lemma>| {
            lemmas.iter().all(|lemma| lemma.judge(&solver).unwrap().status == Status::Proved)
        };
        let name = (Property::Joint, "");

        // The frames are 0011, 0101, 0110 and 1001, so 000 needs two of them, and 0001100 three.
        for (pattern, is_avoided) in
            [("00000", true), ("11111", true), ("011", false), ("000", false), ("0001100", false)]
        {
            let constraint = forbidding(pattern);
            let lemmas = promise(lane, name, 0..4, |_| Some(Patterns(&constraint)));
            assert_eq!(holds(lemmas), is_avoided, "{pattern}");
        }
        for (bound, length, is_kept) in [(2, 4, true), (1, 4, false), (2, 2, false)] {
            let sum = |_| {
                Some(RunningSum { balance: Balance { bound, ..core.codec.balance(0)? }, length })
            };
            assert_eq!(holds(promise(lane, name, 0..4, sum)), is_kept, "{bound} {length}");
        }
        for (count, is_mixed) in [(3, true), (2, false)] {
            assert_eq!(holds(promise(lane, name, 0..4, |_| Some(MixedOpening(count)))), is_mixed);
        }
    }
}
