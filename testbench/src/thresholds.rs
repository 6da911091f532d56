//! Indices at the edges of the encoder's decisions, where random messages almost never land.

use std::collections::{BTreeMap, BTreeSet};

use locogen_model::{BigUint, Code, State, Symbol};

/// A prefix, and the indices whose codewords start with it: `room` of them, from `base` up.
pub(crate) struct Reach {
    pub prefix: Vec<Symbol>,
    pub base: BigUint,
    pub room: BigUint,
}

/// 2^s: one more than the highest index of a message.
pub(crate) fn message_limit(code: &Code) -> BigUint {
    BigUint::from(1u8) << code.index_bits()
}

/// For each position and state, the first of the prefixes with the most room below `limit`.
/// Whatever can follow that state there can follow this prefix. With a precision, rounding takes
/// room from some prefixes, and leaves others none.
pub(crate) fn reaches(code: &Code, limit: BigUint) -> impl Iterator<Item = BTreeMap<State, Reach>> {
    let automaton = code.automaton();
    let extend = move |reaches: &BTreeMap<State, Reach>| {
        let mut longer: BTreeMap<State, Reach> = BTreeMap::new();
        for (&state, Reach { prefix, base, room }) in reaches {
            let remaining = code.length().checked_sub(prefix.len() + 1)?;
            let mut threshold = BigUint::ZERO;
            for (symbol, next) in automaton.choices(state) {
                let weight = code.counts().count(next, remaining);
                if threshold < *room && *weight > BigUint::ZERO {
                    let (base, room) = (base + &threshold, (room - &threshold).min(weight.clone()));
                    let is_better = |known: &Reach| (&room, &known.base) > (&known.room, &base);
                    if longer.get(&next).is_none_or(is_better) {
                        let prefix = [prefix, &[symbol][..]].concat();
                        longer.insert(next, Reach { prefix, base, room });
                    }
                }
                threshold += weight;
            }
        }
        Some(longer)
    };
    let everything = Reach { prefix: Vec::new(), base: BigUint::ZERO, room: limit };
    std::iter::successors(Some(BTreeMap::from([(automaton.start(), everything)])), extend)
        .take(code.length())
}

/// The indices below `limit` at and just below every threshold of every state at every position,
/// and at the top of its room. The last symbol that can follow each threshold has them too, since
/// it bounds how far a guess may be off.
pub(crate) fn edge_indices(code: &Code, limit: &BigUint) -> BTreeSet<BigUint> {
    let automaton = code.automaton();
    let mut edges = BTreeSet::from([message_limit(code)]);
    for (reaches, remaining) in reaches(code, limit.clone()).zip((0..code.length()).rev()) {
        for (&state, Reach { base, room, .. }) in &reaches {
            let mut offsets = vec![room.clone()];
            for (symbol, next) in automaton.choices(state) {
                let threshold = code.threshold(state, symbol, remaining);
                if let (Some(after), Some((last, _))) =
                    (remaining.checked_sub(1), automaton.choices(next).last())
                {
                    offsets.push(&threshold + code.threshold(next, last, after));
                }
                offsets.push(threshold);
            }
            let within = offsets.into_iter().filter(|offset| offset <= room);
            edges.extend(within.map(|offset| base + offset));
        }
    }
    let below: Vec<BigUint> =
        edges.iter().filter(|edge| **edge > BigUint::ZERO).map(|edge| edge - 1u8).collect();
    edges.extend(below);
    edges.retain(|index| index < limit);
    edges
}
