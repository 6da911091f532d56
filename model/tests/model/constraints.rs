//! Users' own constraints: the examples, awkward pattern sets, limits and refusals.

use locogen_model::{AnyCode, Codec, Constraint, Spec};

use crate::{
    brute_force::Windows,
    random_constraints::{check_figures, check_order, check_stream},
    support::*,
};

const HEX: &str = "0123456789ABCDEF";

fn check_against_brute_force(codec: &Codec) {
    let code = &codec.modes()[0];
    let windows = Windows::new(code.constraint());
    check_order(code, &windows);
    check_figures(code, &windows);
    check_stream(codec, &windows, &mut seeded(5));
}

fn refusal(symbols: &str, patterns: &str, length: usize) -> String {
    custom(constraint(symbols, patterns), length).unwrap_err().to_string()
}

/// The largest x at which the sum of x^(−length) over the phrases of a stream is 1.
fn growth_of_phrases(lengths: &[i32]) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let x = (low + high) / 2.0;
        if lengths.iter().map(|&n| x.powi(-n)).sum::<f64>() > 1.0 { (x, high) } else { (low, x) }
    };
    (0..60).fold((1.0, 16.0), halve).0
}

#[test]
fn examples_have_their_known_capacities() {
    // A phrase is a run: of zeros with its one, of equal bits, or of one of the three other bases.
    for (name, phrases, capacity) in [
        ("rll-1-7", Vec::from_iter(2..=8), "0.6793"),
        ("rll-2-7", Vec::from_iter(3..=8), "0.5174"),
        ("binary-loco", Vec::from_iter(2..200), "0.6942"),
        ("dna", [1, 2, 3].repeat(3), "1.9824"),
    ] {
        let found = codec(name, 8).modes()[0].info().capacity;
        assert!((found - growth_of_phrases(&phrases).log2()).abs() < 1e-9, "{name}");
        assert_eq!(four_places(found), capacity);
    }
    assert_eq!(four_places(codec("flash", 8).modes()[0].info().capacity), "1.9374");
}

#[test]
fn examples_equal_brute_force() {
    for (name, symbols) in EXAMPLES {
        check_against_brute_force(&codec(name, if symbols.len() == 2 { 11 } else { 4 }));
    }
}

#[test]
fn awkward_pattern_sets_equal_brute_force() {
    for (symbols, patterns, length) in [
        ("012", "00, 11", 5),
        ("0123", "2", 1),
        ("0123", "0", 3),
        ("012", "20, 21, 22, 010", 5),
        ("012", "02, 12, 22, 11", 5),
        ("01", "11, 11, 0110, 111", 6),
        (HEX, "FF, 0F", 2),
    ] {
        println!("{patterns}");
        check_against_brute_force(&custom(constraint(symbols, patterns), length).unwrap());
    }
}

#[test]
fn redundant_patterns_change_no_frame() {
    let codecs = ["010,101", "101,010,010,0100,11011"].map(|p| custom(constraint("01", p), 9));
    let frames = codecs.map(|codec| {
        let codec = codec.unwrap();
        let mut encoder = codec.encoder();
        Vec::from_iter((0..500u32).map(|n| encoder.encode(0, &(n * 37).into())))
    });
    assert_eq!(frames[0], frames[1]);
}

#[test]
fn refusals_give_their_reason() {
    assert_says(refusal("01", "0,1", 8), "capacity is zero");
    assert_says(refusal("01", "00,11", 8), "capacity is zero");
    assert_says(refusal("01", "10", 8), "capacity is zero");
    assert_says(refusal("012", "01,02,10,20", 8), "no bridge");
    assert_says(refusal("012", "00,11,12,21,22", 8), "no bridge");
    assert_says(refusal("01", "11,00000000", 6), "at least 7");
    assert_says(refusal("01", "11", 0), "too short");
    assert_says(refusal("01", "11", 1025), "at most 1024");
    assert_says(refusal("01", "", 8), "no pattern");
    assert_says(Codec::new(&Spec::built_in("ot", 1).unwrap()).unwrap_err(), "at least 2");
    assert_says(Codec::new(&Spec::built_in("ot,OT-LOCO", 9).unwrap()).unwrap_err(), "twice");
    assert_says(Spec::built_in("ox", 9).unwrap_err(), "choose ot, op");
    assert_says(Constraint::over_digits(17).unwrap_err(), "from 2 to 16");
    assert_says(Constraint::over_symbols("ATa").unwrap_err(), "named twice");
    assert_says(Constraint::over_symbols("A,T").unwrap_err(), "nothing between");
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let mut random = seeded(6);
    let mut most = Constraint::over_digits(16).unwrap();
    for _ in 0..4096 {
        most.forbid(&random_pattern(&mut random, 16, 32)).unwrap();
    }
    assert_says(most.forbid("0123").unwrap_err(), "more than 4096 patterns");
    assert_says(most.forbid(&"0".repeat(65)).unwrap_err(), "1 to 64");
    assert_says(custom(most, 1024).unwrap_err(), "more than 1024 states");
}

#[test]
fn long_patterns_and_hundreds_of_states_are_accepted() {
    let mut random = seeded(7);
    for (symbols, count, length) in [("01", 28, 16), ("0123", 10, 32), (HEX, 19, 16)] {
        let patterns = (0..count).map(|_| random_pattern(&mut random, symbols.len(), length));
        let patterns = Vec::from_iter(patterns).join(",");
        let codec = custom(constraint(symbols, &patterns), 40).unwrap();
        let code = &codec.modes()[0];
        assert!(code.automaton().states() >= 256, "{}", code.automaton().states());
        let (mut encoder, mut stream) = (codec.encoder(), Vec::new());
        for _ in 0..200 {
            let message = random_bits(&mut random, code.message_bits());
            let columns = encoder.encode_columns(0, &message);
            assert_eq!(codec.decode_frame(0, &columns).message, message);
            stream.extend(columns);
        }
        assert_eq!(code.constraint().first_violation(&stream), None);

        // Random words miss long patterns, so split each across a bridge in every way.
        let window = code.joint().bridge().unwrap().reach();
        for pattern in code.constraint().patterns() {
            for cut in 1..length.saturating_sub(code.joint().symbols()) {
                let tail = [&stream[..window], &pattern[..cut]].concat();
                let head = [&pattern[cut + code.joint().symbols()..], &stream[..window]].concat();
                if code.automaton().accepts(&tail) && code.automaton().accepts(&head) {
                    for label in 0..1 << code.joint().bits() {
                        let joined = [
                            &tail,
                            code.joint().bridge().unwrap().pattern(&tail, &head, label),
                            &head,
                        ];
                        assert!(code.automaton().accepts(&joined.concat()));
                    }
                }
            }
        }
    }
}

/// Here the search for labels looks at only some of the bridge's patterns.
#[test]
fn long_bridges_between_many_states_are_valid_in_every_context() {
    let mut random = seeded(14);
    let draw = |_| {
        let patterns = Vec::from_iter((0..260).map(|_| random_pattern(&mut random, 4, 5)));
        custom(constraint("0123", &patterns.join(",")), 6).ok()
    };
    let codec = (0..20).filter_map(draw).find(|c| c.modes()[0].joint().symbols() >= 5).unwrap();
    check_stream(&codec, &Windows::new(codec.modes()[0].constraint()), &mut random);
}
