//! Seeded random constraints against brute force.

use std::collections::BTreeMap;

use locogen_model::{AnyCode, BigUint, Code, Codec, Constraint, Recurrence};
use num_bigint::BigInt;
use rand::{Rng, RngExt};

use crate::{
    brute_force::{self, Windows, holds_a_pattern},
    fast::assert_fast_path_agrees,
    mutation::rounds,
    support::{assert_says, custom, longest_run, random_bits, random_pattern, seeded},
};

pub fn draw(random: &mut impl Rng) -> (Constraint, usize) {
    let (alphabet, longest, m) =
        [(2, 6, 8), (3, 4, 5), (4, 3, 4), (5, 2, 4), (7, 2, 3)][random.random_range(0..5)];
    let mut constraint = Constraint::over_digits(alphabet).unwrap();
    for _ in 0..random.random_range(1..=3 * alphabet) {
        let shortest = if random.random_ratio(1, 8) { 1 } else { 2 };
        let length = random.random_range(shortest..=longest);
        constraint.forbid(&random_pattern(random, alphabet, length)).unwrap();
    }
    (constraint, random.random_range(1..=m))
}

#[test]
fn the_model_equals_brute_force() {
    let mut outcomes = BTreeMap::<&str, u32>::new();
    for seed in rounds(300) {
        let mut random = seeded(seed);
        let (constraint, m) = draw(&mut random);
        println!("seed {seed}: {:?} at m = {m}", constraint.spelled_patterns());
        let windows = Windows::new(&constraint);
        let longest_pattern = constraint.patterns().iter().map(Vec::len).max().unwrap();
        let outcome = match custom(constraint, m) {
            Ok(codec) => {
                check_order(&codec.modes()[0], &windows);
                check_figures(&codec.modes()[0], &windows);
                check_stream(&codec, &windows, &mut random);
                assert_fast_path_agrees(&codec, 100, &mut random);
                "accepted"
            }
            Err(problem) if windows.capacity() < 0.02 => {
                assert_says(problem, "the capacity is zero");
                "zero capacity"
            }
            Err(problem) if problem.to_string().contains("too short") => {
                assert!(m < longest_pattern - 1, "{problem}");
                "too short"
            }
            Err(problem) => {
                assert_says(problem, "no bridge");
                assert_eq!(windows.shortest_bridge(), None);
                "no bridge"
            }
        };
        *outcomes.entry(outcome).or_default() += 1;
    }
    assert!(outcomes.len() == 4 && outcomes["accepted"] > 100, "{outcomes:?}");
}

pub fn check_order(code: &Code, windows: &Windows) {
    for m in 1..=code.length() {
        assert_eq!(*code.cardinality(m), windows.codewords(m).len().into());
    }
    for (index, word) in windows.codewords(code.length()).iter().enumerate() {
        assert_eq!(code.codeword(&index.into()), *word);
        assert_eq!(code.index(word), Some(index.into()));
    }
}

pub fn check_figures(code: &Code, windows: &Windows) {
    assert!((code.info().capacity - windows.capacity()).abs() < 1e-6);
    assert_eq!(Some(code.joint().symbols()), windows.shortest_bridge());
    if 2 * code.index_bits() + code.joint().bits() <= 17 {
        assert_eq!(code.max_run(), brute_force::max_run(code));
    }

    let Recurrence { coefficients, from_length } = Recurrence::new(code.automaton());
    let counts = locogen_model::Counts::new(code.automaton(), 150);
    let n = |m| BigInt::from(counts.count(code.automaton().start(), m).clone());
    for m in from_length..=150 {
        assert_eq!(coefficients.iter().zip(1..).map(|(c, k)| c * n(m - k)).sum::<BigInt>(), n(m));
    }

    // The printed tables alone must give a codeword's index.
    let tables = code.tables().unwrap();
    let index: BigUint = code.cardinality(code.length()) * 2u8 / 3u8;
    let mut state = tables.states.iter().position(|row| row.example.is_empty()).unwrap();
    let mut sum = BigUint::ZERO;
    for (symbol, i) in code.codeword(&index).into_iter().zip((0..code.length()).rev()) {
        let name = code.constraint().names().chars().nth(symbol.into()).unwrap();
        let row = tables.merging_variables.iter().find(|r| (r.state, r.symbol) == (state, name));
        for term in &row.unwrap().terms {
            sum += &code.trellis().counts().unwrap().tables()[term.count_table][i] * term.times;
        }
        state = tables.states[state].next[usize::from(symbol)].unwrap();
    }
    assert_eq!(sum, index);
    assert!(tables.bridge.tails.iter().chain(&tables.bridge.heads).all(|class| !class.is_empty()));
}

pub fn check_stream(codec: &Codec, windows: &Windows, random: &mut impl Rng) {
    let code = &codec.modes()[0];
    let ends = windows.codewords(code.joint().bridge().unwrap().reach());
    for (tail, head) in ends.iter().flat_map(|tail| ends.iter().map(move |head| (tail, head))) {
        for label in 0..1 << code.joint().bits() {
            let pattern = code.joint().bridge().unwrap().pattern(tail, head, label);
            assert!(windows.allows(&[tail, pattern, head].concat()));
            assert_eq!(code.joint().bridge().unwrap().labels()[pattern], label);
        }
    }

    let (mut encoder, mut stream) = (codec.encoder(), code.codeword(&BigUint::ZERO));
    for _ in 0..200 {
        let message = random_bits(random, code.message_bits());
        let columns = encoder.encode_columns(0, &message);
        let decoded = codec.decode_frame(0, &columns);
        assert_eq!((decoded.message, decoded.flags.bits()), (message, 0));
        stream.extend(columns);
    }
    assert!(!holds_a_pattern(code.constraint(), &stream));
    let sent = longest_run(&stream[code.length()..]);
    assert!(code.max_run().is_none_or(|run| sent <= run));
}
