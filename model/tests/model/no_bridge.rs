//! Frames with no bridge, against lists of words and against known counts.

use locogen_model::{AnyCode, BigUint, BuiltIn, Codec, Source, Spec};
use rand::{Rng, RngExt};

use crate::{
    brute_force::holds_a_pattern,
    fast::assert_fast_path_agrees,
    frame_lists::{Lists, Reader, max_run, rounded},
    mutation::rounds,
    support::{Word, all_words, assert_says, constraint, random_bits, random_pattern, seeded},
};

fn check(codec: &Codec, random: &mut impl Rng) {
    let (code, spec) = (&codec.modes()[0], codec.spec());
    let lists = Lists::new(code);
    let (ends, frames) = lists.frames();
    let ends: Vec<String> = ends.iter().map(|word| code.constraint().spell(word)).collect();
    assert_eq!(code.end_states(), Some(ends), "{spec:?}");
    assert_eq!(*code.cardinality(code.length()), frames.len().into(), "{spec:?}");

    let list = rounded(&frames, code.precision());
    assert_eq!(*code.total(), list.len().into(), "{spec:?}");
    let sent = &list[..1 << list.len().ilog2()];
    for (index, frame) in sent.iter().enumerate() {
        assert_eq!(codec.encoder().encode_columns(0, &index.into()), *frame, "{spec:?}");
        let decoded = codec.decode_frame(0, frame);
        assert_eq!((decoded.message, decoded.flags.bits()), (index.into(), 0), "{spec:?}");
    }
    for word in all_words(1 << code.symbol_bits(), code.length()).step_by(7) {
        let flagged = codec.decode_frame(0, &word).flags.forbidden_pattern;
        assert_eq!(flagged, frames.binary_search(&word).is_err(), "{spec:?} {word:?}");
    }
    if code.precision().is_none() && !code.levels().unwrap().toggles() {
        let reader = Reader::new(&lists, &frames);
        for _ in 0..3 {
            let symbol = |_| random.random_range(0..code.constraint().alphabet() as u8);
            let word: Word = (0..code.length()).map(symbol).collect();
            assert_eq!(code.read(&word).0, reader.index(&word).into(), "{spec:?} {word:?}");
        }
    }

    let stream: Word =
        (0..200).flat_map(|_| frames[random.random_range(0..frames.len())].clone()).collect();
    assert!(!holds_a_pattern(code.constraint(), &stream) && lists.is_balanced(&stream), "{spec:?}");
    assert_eq!(code.max_run(), max_run(sent), "{spec:?}");
    for (symbol, share) in (0..).zip(code.symbol_shares()) {
        let times = sent.iter().flatten().filter(|&&sent| sent == symbol).count();
        assert!((share - times as f64 / (sent.len() * code.length()) as f64).abs() < 1e-9);
    }
    assert_fast_path_agrees(codec, 40, random);
}

pub fn direct(symbols: &str, patterns: &str, length: usize) -> Spec {
    Spec::new(Source::Custom(constraint(symbols, patterns)), length).without_bridge()
}

fn rll(limits: &str, length: usize) -> Spec {
    let (rll, mut constraint): (locogen_model::Rll, _) =
        (limits.parse().unwrap(), constraint("01", ""));
    rll.forbid_in(&mut constraint).unwrap();
    Spec::new(Source::Custom(constraint), length).with_rll(rll).without_bridge()
}

const LINK: &str = "000000,111111";
const DNA: &str = "AAAA,CCCC,GGGG,TTTT";

#[test]
fn random_constraints_levels_and_bounds() {
    let (mut random, mut checked, mut balanced) = (seeded(19), 0, 0);
    while checked < rounds(120).count() {
        let alphabet = random.random_range(2..=4);
        let pattern = |_| {
            let length = random.random_range(2..=6 - alphabet / 2 * 2 + alphabet / 4);
            random_pattern(&mut random, alphabet, length)
        };
        let patterns = [0; 3].map(pattern)[..1 + checked % 3].join(",");
        let length = random.random_range(1..=[11, 7, 5][alphabet - 2]);
        let mut spec = direct(&"0123"[..alphabet], &patterns, length);
        if random.random_ratio(2, 3) {
            spec = spec.with_balance(random.random_range(0..=6));
            let levels = (0..alphabet).map(|_| random.random_range(-3..=3)).collect();
            spec.levels = random.random_ratio(1, 2).then_some(levels);
        }
        spec.precision = random.random_ratio(1, 2).then(|| random.random_range(1..=5));
        if let Ok(codec) = Codec::new(&spec) {
            check(&codec, &mut random);
            checked += 1;
            balanced += usize::from(spec.balance().is_some());
        }
    }
    assert!(balanced > checked / 4);
}

#[test]
fn toggled_waveforms_and_more_than_ten_states() {
    for spec in [
        rll("1,7", 12).with_balance(3),
        rll("0,3", 10).with_balance(4).with_levels(vec![2, -2]).with_precision(3),
        rll("2,11", 13),
        direct("ACGT", DNA, 6).with_balance(2),
    ] {
        check(&Codec::new(&spec).unwrap(), &mut seeded(1));
    }
}

/// The counts are those of an independent prototype.
#[test]
fn the_published_lengths_keep_their_bits() {
    let built_in = |name, length| Spec::built_in(name, length).unwrap().without_bridge();
    for (spec, log2, most_precision) in [
        (built_in("ot", 24), 60.27, 7),
        (built_in("op", 25), 72.60, 6),
        (built_in("ot-all", 27), 59.33, 7),
        (built_in("none", 24), 72.0, 1),
        (rll("1,7", 63), 42.02, 10),
        (rll("0,4", 17), 16.35, 5),
        (direct("0123", "03,30", 8), 14.09, 5),
        (direct("0123", "03,30", 32).with_balance(9), 52.67, 6),
        (direct("01", LINK, 32).with_balance(3), 27.11, 7),
        (direct("01", LINK, 64).with_balance(3), 55.37, 7),
        (direct("01", LINK, 64).with_balance(5), 58.18, 8),
        (direct("ACGT", DNA, 150).with_balance(5), 288.62, 8),
        (direct("ACGT", DNA, 150).with_balance(15), 293.04, 14),
    ] {
        let codec = Codec::new(&spec).unwrap();
        let code = &codec.modes()[0];
        let found = code.total().to_string().parse::<f64>().unwrap().log2();
        assert!(found > log2 - 0.005 && found < log2 + 0.1, "{spec:?}: {found}");
        assert!(codec.lossless_precision() <= most_precision, "{spec:?}");
        assert_fast_path_agrees(&Codec::new(&spec.with_precision(9)).unwrap(), 30, &mut seeded(2));
    }
}

#[test]
fn the_capacity_counts_the_balance() {
    let capacity = |spec| Codec::new(&spec).unwrap().modes()[0].capacities().0;
    // Chien (1970): a binary stream with N sums has the capacity log2(2 cos(π / (N + 1))).
    let chien = (2.0 * (std::f64::consts::PI / 8.0).cos()).log2();
    assert!((capacity(direct("01", "", 32).with_balance(3)) - chien).abs() < 1e-9);
    assert!((capacity(direct("01", LINK, 32).with_balance(3)) - 0.8832).abs() < 5e-5);
}

#[test]
fn built_in_codes_stay_self_clocking() {
    for kind in BuiltIn::CONSTRAINED {
        for length in [2, 3, 5] {
            let codec = Codec::new(&Spec::built_in(kind.name(), length).unwrap().without_bridge());
            let code = &codec.as_ref().unwrap().modes()[0];
            let frames: Vec<Word> =
                (0..1u32 << code.index_bits()).map(|index| code.codeword(&index.into())).collect();
            assert!(max_run(&frames).is_some(), "{kind} {length}");
            assert_eq!(code.max_run(), max_run(&frames), "{kind} {length}");
        }
    }
}

#[test]
fn none_sends_its_message_as_it_is() {
    for spec in
        [Spec::built_in("none", 5).unwrap(), Spec::built_in("none", 5).unwrap().without_bridge()]
    {
        let codec = Codec::new(&spec).unwrap();
        assert_eq!(codec.encoder().encode_columns(0, &0o70135u32.into()), [7, 0, 1, 3, 5]);
        assert_eq!((codec.message_bits(), codec.modes()[0].max_run()), (15, None));
    }
}

#[test]
fn one_wrong_symbol_puts_a_binary_frame_out_of_balance() {
    let codec = Codec::new(&direct("01", LINK, 64).with_balance(3).with_precision(7)).unwrap();
    let frame = codec.encoder().encode(0, &random_bits(&mut seeded(3), 55));
    for bit in 0..64 {
        assert!(codec.decode(0, &(&frame ^ BigUint::from(1u8) << bit)).flags.forbidden_pattern);
    }
}

#[test]
fn a_request_with_no_solution_names_the_nearest() {
    let refusal = |spec: Spec| Codec::new(&spec).unwrap_err();
    assert_says(refusal(direct("01", LINK, 33).with_balance(3)), "has -m 32 or -m 34");
    assert_says(refusal(direct("01", LINK, 32).with_balance(0)), "has --balance 1");
    assert_says(refusal(direct("01", LINK, 1023).with_balance(3)), "has -m 1022 or -m 1024");
    assert_says(refusal(direct("01", LINK, 0)), "has -m 2");
    assert_says(refusal(direct("01", "", 10).with_balance(4).with_levels(vec![-1, 2])), "has -m 9");
    assert_says(refusal(Spec::built_in("ot", 1).unwrap().without_bridge()), "has -m 2");
    assert_says(refusal(direct("01", "", 8).with_balance(4).with_levels(vec![0, 1])), "both signs");
    assert_says(refusal(direct("01", "", 8).with_levels(vec![1]).with_balance(1)), "one for each");
    assert_says(refusal(rll("1,7", 8).with_balance(3).with_levels(vec![-1, 2])), "opposite");
    assert_says(refusal(Spec::built_in("ot", 8).unwrap().with_balance(3)), "give --levels");
    assert_says(refusal(direct("ACGT", DNA, 1024).with_balance(usize::MAX)), "limit is 1048576");
}

#[test]
fn the_usual_levels() {
    let levels = |symbols| {
        let codec = Codec::new(&direct(symbols, "", 6).with_balance(9)).unwrap();
        codec.modes()[0].levels().unwrap().values().to_vec()
    };
    assert_eq!(levels("01"), [-1, 1]);
    assert_eq!(levels("012"), [-1, 0, 1]);
    assert_eq!(levels("0123"), [-3, -1, 1, 3]);
    assert_eq!(levels("ATGC"), [-1, -1, 1, 1]);
    assert_eq!(levels("ACGU"), [-1, 1, 1, -1]);
}
