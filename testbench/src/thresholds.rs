//! Indices at the edges of the encoder's decisions, where random messages almost never land.

use std::collections::{BTreeMap, BTreeSet};

use locogen_model::{BigUint, Code, State, Symbol};

/// For each position, the lexicographically first prefix that reaches each state. If any prefix
/// to a state belongs to a message, this one does.
pub(crate) fn first_prefixes(code: &Code) -> impl Iterator<Item = BTreeMap<State, Vec<Symbol>>> {
    let automaton = code.automaton();
    let extend = |prefixes: &BTreeMap<State, Vec<Symbol>>| {
        let mut longer: BTreeMap<State, Vec<Symbol>> = BTreeMap::new();
        for (&state, prefix) in prefixes {
            for (symbol, next) in automaton.choices(state) {
                let word = [prefix, &[symbol][..]].concat();
                if longer.get(&next).is_none_or(|known| word < *known) {
                    longer.insert(next, word);
                }
            }
        }
        Some(longer)
    };
    std::iter::successors(Some(BTreeMap::from([(automaton.start(), Vec::new())])), extend)
        .take(code.length())
}

/// The indices at and just below every threshold of every state at every position, and the same
/// for the last symbol that can follow each, which bounds how far a guess may be off.
pub(crate) fn edge_indices(code: &Code) -> BTreeSet<BigUint> {
    let automaton = code.automaton();
    let mut edges = BTreeSet::from([
        BigUint::from(1u8) << code.index_bits(),
        code.cardinality(code.length()).clone(),
    ]);
    for (prefixes, remaining) in first_prefixes(code).zip((0..code.length()).rev()) {
        for (&state, prefix) in &prefixes {
            let base = code.index(prefix).expect("the prefix is valid");
            for (symbol, next) in automaton.choices(state) {
                let threshold = &base + code.threshold(state, symbol, remaining);
                if let (Some(after), Some((last, _))) =
                    (remaining.checked_sub(1), automaton.choices(next).last())
                {
                    edges.insert(&threshold + code.threshold(next, last, after));
                }
                edges.insert(threshold);
            }
        }
    }
    let below: Vec<BigUint> =
        edges.iter().filter(|edge| **edge > BigUint::ZERO).map(|edge| edge - 1u8).collect();
    edges.extend(below);
    edges.retain(|index| index < code.cardinality(code.length()));
    edges
}
