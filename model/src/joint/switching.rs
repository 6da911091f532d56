//! Bridging after a frame of another mode, whose last columns may break this mode's constraint.

use std::collections::{BTreeSet, HashMap};

use crate::{
    Automaton, BadRequest, Bridge, BuiltIn, Classifier, Code, Constraint, State, Unrolled, refuse,
};

/// The most columns of the frame before that may decide a bridge. Every word of them is classified.
const MAX_TAIL_COLUMNS: usize = 4;

/// For each mode, which has a bridge: the classes of the last columns of a frame of any mode.
pub(crate) fn tail_classifiers(
    modes: &[Code],
    further: Option<&Constraint>,
) -> Result<Vec<Classifier>, BadRequest> {
    const WAY_OUT: &str = "give each code a core of its own, or add --bridge none, which keeps \
        no pattern out across a change of mode";
    let columns = modes.iter().map(|code| code.joint().tail_columns()).max().unwrap_or(0);
    let further = further.map(Automaton::new).transpose()?;
    if columns > MAX_TAIL_COLUMNS {
        refuse!(
            "with several modes, a bridge can keep out further patterns of up to {} columns; \
             shorten them, {WAY_OUT}",
            MAX_TAIL_COLUMNS + 1
        );
    }
    let sees_enough = further.as_ref().is_none_or(|further| further.memory() <= columns);
    let classifier = |code: &Code| {
        let found = sees_enough.then(|| tail_classifier(code, further.as_ref(), columns));
        found.flatten().ok_or_else(|| {
            BadRequest::new(format!(
                "the bridge of {} cannot keep these patterns out after a frame of another mode; \
                 forbid fewer, {WAY_OUT}",
                code.name()
            ))
        })
    };
    modes.iter().map(classifier).collect()
}

/// Classifies every word of so many columns as a tail for `code`'s bridge.
///
/// A tail that `code` allows keeps its class. Any other takes the first class whose patterns add
/// no further pattern, and no isolation that both `code` and a code that could have sent the tail
/// forbid. Without further patterns there always is one.
fn tail_classifier(code: &Code, further: Option<&Automaton>, columns: usize) -> Option<Classifier> {
    let bridge = code.joint().bridge()?;
    let isolations: Vec<Automaton> = isolation_forbidden_by(code)
        .iter()
        .map(|kind| Automaton::new(&kind.constraint()).expect("built-in constraints are sound"))
        .collect();
    let rules = Vec::from_iter(isolations.iter().chain(further));
    let openings = openings(code, bridge, columns);
    let safe_class = |states: &Vec<Option<State>>| {
        let is_safe = |opening: &Vec<u8>| {
            let mut kept = rules.iter().zip(states);
            kept.all(|(rule, state)| state.is_none_or(|from| rule.walk(from, opening).is_some()))
        };
        openings.iter().position(|of_class| of_class.iter().all(is_safe))
    };
    let mut known = HashMap::new();
    let mut class_of = |tail: &[u8]| {
        let symbols = code.symbols_of(tail);
        if code.automaton().accepts(&symbols) {
            return Some(bridge.tail_classifier().class(&symbols[columns - bridge.reach()..]));
        }
        let states = rules.iter().map(|rule| rule.walk(rule.start(), tail));
        *known.entry(states.collect()).or_insert_with_key(safe_class)
    };
    let tails =
        Unrolled::new(0, columns, 8, |earlier, column| Some(earlier << 3 | u32::from(column)));
    let classes = tails.ends.iter().map(|(_, tail)| class_of(tail)).collect::<Option<_>>()?;
    Some(tails.classify(classes))
}

/// The nested kinds of middle-track isolation that `code` keeps out: square, plus and rotated T.
pub fn isolation_forbidden_by(code: &Code) -> &'static [BuiltIn] {
    match code.kind() {
        Some(BuiltIn::None | BuiltIn::Checker) => &[],
        Some(BuiltIn::Os) => &[BuiltIn::Os],
        Some(BuiltIn::Op) => &[BuiltIn::Os, BuiltIn::Op],
        _ => &[BuiltIn::Os, BuiltIn::Op, BuiltIn::Ot],
    }
}

/// For each tail class, the first columns of every frame that may follow it, under every uncoded
/// track.
fn openings(code: &Code, bridge: &Bridge, columns: usize) -> Vec<BTreeSet<Vec<u8>>> {
    let (automaton, tracks) = (code.automaton(), code.uncoded_tracks());
    let longer = |(word, state): &(Vec<u8>, State), symbol| {
        Some(([word, &[symbol][..]].concat(), automaton.step(*state, symbol)?))
    };
    let heads = Unrolled::new((vec![], automaton.start()), columns, automaton.alphabet(), longer);
    let needed = columns.saturating_sub(bridge.symbols());
    let heads = BTreeSet::from_iter(
        heads.ends.iter().map(|(_, head)| (bridge.head_classifier().class(head), &head[..needed])),
    );
    let after = |class: usize| {
        let mut found = BTreeSet::new();
        for &(head_class, head) in &heads {
            for pattern in bridge.menu(class, head_class) {
                for lower in 0..1u8 << (columns * tracks) {
                    let symbols = pattern.iter().chain(head).take(columns).enumerate();
                    let column =
                        |(place, symbol): (usize, &u8)| symbol << tracks | lower >> place & 1;
                    found.insert(symbols.map(column).collect());
                }
            }
        }
        found
    };
    (0..bridge.menu_table().len()).map(after).collect()
}
