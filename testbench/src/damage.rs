//! Frames that no encoder sends.

use locogen_model::{BigUint, Code, Symbol};

use crate::{
    random::Random,
    rounding,
    thresholds::{edge_indices, message_limit, reaches},
};

/// Up to this many bits, every bridge pattern is tried.
const MOST_PATTERN_BITS: usize = 12;

pub(crate) fn damaged_frames(code: &Code, extra: usize, random: &mut Random) -> Vec<BigUint> {
    let automaton = code.automaton();
    let symbol_bits = code.column_bits() - code.uncoded_tracks();
    let in_use: Vec<&Vec<Symbol>> = code.bridge().labels().keys().collect();
    let any_codeword = |random: &mut Random| {
        let mut word = Vec::new();
        random.complete(automaton, automaton.start(), &mut word, code.length());
        word
    };

    // Valid codewords past the last message.
    let past_the_end = edge_indices(code, code.total()).split_off(&message_limit(code));
    let mut codewords: Vec<Vec<Symbol>> =
        past_the_end.iter().map(|index| code.codeword(index)).collect();
    // Every symbol, allowed or not, after every state at every position.
    for (state, reach) in reaches(code, code.total().clone()).flatten() {
        for symbol in 0..1 << symbol_bits {
            let restart = || automaton.step(automaton.start(), symbol).unwrap_or(automaton.start());
            let mut word = [&reach.prefix, &[symbol][..]].concat();
            random.complete(
                automaton,
                automaton.step(state, symbol).unwrap_or_else(restart),
                &mut word,
                code.length(),
            );
            codewords.push(word);
        }
    }
    if code.precision().is_some() {
        codewords.extend(rounding::codewords(code, random));
    }
    let mut frames: Vec<Vec<Symbol>> =
        codewords.iter().map(|word| [&random.pick(&in_use)[..], word].concat()).collect();

    let mut patterns: Vec<Vec<Symbol>> = in_use.iter().map(|&pattern| pattern.clone()).collect();
    let symbols = code.bridge().symbols();
    if symbols * symbol_bits <= MOST_PATTERN_BITS {
        let digit = |number: usize, place| {
            (number >> (place * symbol_bits) & ((1 << symbol_bits) - 1)) as Symbol
        };
        patterns = (0..1 << (symbols * symbol_bits))
            .map(|number| (0..symbols).map(|place| digit(number, place)).collect())
            .collect();
    }
    frames.extend(patterns.into_iter().map(|pattern| [pattern, any_codeword(random)].concat()));
    let intact = frames.len();
    frames
        .extend((0..extra).map(|_| [random.pick(&in_use).to_vec(), any_codeword(random)].concat()));

    let tracks = code.uncoded_tracks();
    let mut packed: Vec<BigUint> = (frames.iter())
        .map(|symbols| {
            code.pack(
                &symbols
                    .iter()
                    .map(|symbol| symbol << tracks | random.below(1 << tracks) as u8)
                    .collect::<Vec<_>>(),
            )
        })
        .collect();
    for frame in &mut packed[intact..] {
        for _ in 0..=random.below(3) {
            *frame ^= BigUint::from(1u8) << random.below(code.frame_bits());
        }
    }
    packed.extend((0..extra / 8).map(|_| random.bits(code.frame_bits())));
    packed
}
