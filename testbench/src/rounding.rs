//! Codewords that try the decoder of a code with a precision, which sums whatever it is given.

use std::collections::BTreeMap;

use locogen_model::{BigUint, Code, Symbol};

use crate::{
    random::Random,
    thresholds::{message_limit, reaches},
};

/// The most forbidden patterns in one cluster.
const CLUSTER: usize = 4;

pub(crate) fn codewords(code: &Code, random: &mut Random) -> Vec<Vec<Symbol>> {
    let mut words = never_sent(code);
    words.extend(highest_sums(code));
    words.extend(through_patterns(code, random));
    words
}

/// Valid words at both ends of what rounding, or the end of the messages, cuts off after a prefix.
fn never_sent(code: &Code) -> Vec<Vec<Symbol>> {
    let last_in_use = code.codeword(&(message_limit(code) - 1u8));
    let mut words: Vec<Vec<Symbol>> =
        (0..code.length()).map(|kept| completed(code, &last_in_use[..kept], true)).collect();
    for reach in reaches(code, message_limit(code)).flat_map(BTreeMap::into_values) {
        words.extend(next_valid(code, &code.codeword(&(reach.base + reach.room - 1u8))));
        words.push(completed(code, &reach.prefix, true));
    }
    words
}

/// The lexicographically last or first valid word with a valid prefix.
fn completed(code: &Code, prefix: &[Symbol], is_last: bool) -> Vec<Symbol> {
    let automaton = code.automaton();
    let mut state = automaton.walk(automaton.start(), prefix).expect("the prefix is valid");
    let mut word = prefix.to_vec();
    while word.len() < code.length() {
        let mut choices = automaton.choices(state);
        let choice = if is_last { choices.next_back() } else { choices.next() };
        let (symbol, next) = choice.expect("no state is a dead end");
        word.push(symbol);
        state = next;
    }
    word
}

fn next_valid(code: &Code, word: &[Symbol]) -> Option<Vec<Symbol>> {
    let automaton = code.automaton();
    (0..word.len()).rev().find_map(|place| {
        let state = automaton.walk(automaton.start(), &word[..place])?;
        let (symbol, _) = automaton.choices(state).find(|&(symbol, _)| symbol > word[place])?;
        Some(completed(code, &[&word[..place], &[symbol]].concat(), false))
    })
}

/// Every value that a symbol's bits can have, also those outside the alphabet.
fn symbols(code: &Code) -> impl Iterator<Item = Symbol> + use<> {
    0..1 << (code.column_bits() - code.uncoded_tracks())
}

fn is_allowed(code: &Code, node: usize, symbol: Symbol) -> bool {
    code.automaton().step(code.tracker().state(node), symbol).is_some()
}

/// For each last node, the valid word and the forbidden one with the highest sum.
fn highest_sums(code: &Code) -> impl Iterator<Item = Vec<Symbol>> {
    let tracker = code.tracker();
    let mut best = BTreeMap::from([((tracker.start(), true), (BigUint::ZERO, Vec::new()))]);
    for remaining in (0..code.length()).rev() {
        let mut longer: BTreeMap<(usize, bool), (BigUint, Vec<Symbol>)> = BTreeMap::new();
        for (&(node, is_valid), (sum, word)) in &best {
            for symbol in symbols(code) {
                let sum = sum + code.threshold(tracker.state(node), symbol, remaining);
                let next = (tracker.step(node, symbol), is_valid && is_allowed(code, node, symbol));
                if longer.get(&next).is_none_or(|(known, _)| sum > *known) {
                    longer.insert(next, (sum, [word, &[symbol][..]].concat()));
                }
            }
        }
        best = longer;
    }
    best.into_values().map(|(_, word)| word)
}

/// Every symbol at every position after every node of the tracker, with and without a forbidden
/// pattern before it. A forbidden symbol also starts a cluster of them.
fn through_patterns(code: &Code, random: &mut Random) -> Vec<Vec<Symbol>> {
    let (tracker, distances) = (code.tracker(), distances_to_a_pattern(code));
    let complete = |mut word: Vec<Symbol>, mut node, mut patterns: usize, random: &mut Random| {
        while word.len() < code.length() {
            let is_wanted = |&symbol: &Symbol| match (patterns, distances[node]) {
                (0, _) | (_, usize::MAX) => is_allowed(code, node, symbol),
                (_, 0) => !is_allowed(code, node, symbol),
                (_, distance) => distances[tracker.step(node, symbol)] < distance,
            };
            let symbol = *random.pick(&symbols(code).filter(is_wanted).collect::<Vec<_>>());
            patterns -= usize::from(!is_allowed(code, node, symbol));
            word.push(symbol);
            node = tracker.step(node, symbol);
        }
        word
    };

    let mut words = vec![complete(Vec::new(), tracker.start(), code.length(), random)];
    let mut prefixes = BTreeMap::from([((tracker.start(), true), Vec::new())]);
    for _ in 0..code.length() {
        let mut longer = BTreeMap::new();
        for (&(node, is_valid), prefix) in &prefixes {
            for symbol in symbols(code) {
                let (word, next) = ([prefix, &[symbol][..]].concat(), tracker.step(node, symbol));
                let is_allowed = is_allowed(code, node, symbol);
                words.push(complete(word.clone(), next, 0, random));
                if is_valid && !is_allowed {
                    words.push(complete(word.clone(), next, 1 + random.below(CLUSTER - 1), random));
                }
                longer.entry((next, is_valid && is_allowed)).or_insert(word);
            }
        }
        prefixes = longer;
    }
    words
}

/// For each node, how many allowed symbols it takes until one can be forbidden; the most if never.
fn distances_to_a_pattern(code: &Code) -> Vec<usize> {
    let tracker = code.tracker();
    let mut distances = vec![usize::MAX; tracker.nodes()];
    loop {
        let distance = |node| {
            let by = |symbol| match is_allowed(code, node, symbol) {
                true => distances[tracker.step(node, symbol)].saturating_add(1),
                false => 0,
            };
            symbols(code).map(by).min().expect("there is a symbol")
        };
        let nearer: Vec<usize> = (0..tracker.nodes()).map(distance).collect();
        if nearer == distances {
            return distances;
        }
        distances = nearer;
    }
}
