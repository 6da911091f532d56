//! The figures of "Eliminating Media Noise While Preserving Storage Capacity" (Guzel, Özbayrak,
//! Calderbank and Hareedy), and those that docs/codes.md gives for the built-in codes.

use locogen_model::{
    BigUint,
    BuiltIn::{self, Checker, Op, Os, Ot, OtAll, St},
    Recurrence,
};

use crate::{
    brute_force,
    support::{code, codec, four_places, random_bits, seeded},
};

#[test]
fn ot_rate_table() {
    for (m, rate, normalized, adder) in [
        (10, "2.4167", "0.8056", 26),
        (14, "2.4375", "0.8125", 36),
        (21, "2.4783", "0.8261", 54),
        (30, "2.5000", "0.8333", 77),
        (50, "2.5192", "0.8397", 128),
        (81, "2.5301", "0.8434", 207),
    ] {
        let info = code(Ot, m).info();
        assert_eq!([info.rate, info.normalized_rate].map(four_places), [rate, normalized]);
        assert_eq!(info.index_bits, adder);
    }
}

#[test]
fn st_rate_table() {
    for (m, normalized, adder) in [
        (5, "0.7083", 7),
        (9, "0.7222", 12),
        (12, "0.7333", 16),
        (23, "0.7436", 30),
        (34, "0.7477", 44),
        (49, "0.7500", 63),
    ] {
        let info = code(St, m).info();
        assert_eq!((&four_places(info.normalized_rate)[..], info.index_bits), (normalized, adder));
    }
}

#[test]
fn op_adder_sizes() {
    assert_eq!([14, 23].map(|m| code(Op, m).index_bits()), [40, 67]);
}

#[test]
fn capacities_are_the_roots_of_the_characteristic_polynomials() {
    for (kind, root) in [(Ot, (5.0 + 45f64.sqrt()) / 2.0), (St, 1.0 + 2f64.sqrt())] {
        assert!((code(kind, 2).info().capacity - root.log2()).abs() < 1e-11, "{kind}");
    }
    assert_eq!(four_places(code(Ot, 2).info().capacity), "2.5494");
}

#[test]
fn recurrences_hold_up_to_the_greatest_length() {
    for (kind, [first, second], n1, text) in [
        (Ot, [5u8, 5], 8u8, "N(m) = 5 N(m-1) + 5 N(m-2) for m >= 3"),
        (St, [2, 1], 4, "N(m) = 2 N(m-1) + N(m-2) for m >= 3"),
    ] {
        let code = code(kind, 1024);
        assert_eq!(Recurrence::new(code.automaton()).to_string(), text);
        // The paper defines N(0) as 2, which makes its recurrence hold from m = 2.
        let (mut earlier, mut latest) = (BigUint::from(2u8), BigUint::from(n1));
        for m in 1..=1024 {
            assert_eq!(*code.cardinality(m), latest, "{kind} at m = {m}");
            (earlier, latest) = (latest.clone(), latest * first + earlier * second);
        }
    }
}

#[test]
fn worked_example() {
    let code = code(St, 5);
    assert_eq!(code.info().cardinalities, ["4", "10", "24", "58", "140"]);
    let contributions = (0..5).map(|place| {
        let state = code.automaton().walk(code.automaton().start(), &vec![3; place]).unwrap();
        code.trellis().threshold(place, state, 3)
    });
    assert_eq!(Vec::from_iter(contributions), [87u8 + 12, 24, 10, 4, 2].map(BigUint::from));
    assert_eq!(code.index(&[3; 5]), Some(139u8.into()));
    assert_eq!(code.codeword(&139u8.into()), [3; 5]);
}

#[test]
fn st_forbids_the_listed_patterns() {
    let listed = ["01", "030", "10", "12", "21", "23", "303", "32"];
    assert_eq!(St.constraint().spelled_patterns(), listed);
}

#[test]
fn table_of_built_in_codes() {
    for (kind, cardinalities, capacity, bridge, index_bits, rate) in [
        (Os, "8 64 510 4064 32386", "0.9981", (1, 2), 68, "0.9722"),
        (Op, "8 64 480 3616 27232", "0.9710", (2, 4), 67, "0.9467"),
        (Ot, "8 50 290 1700 9950", "0.8498", (2, 3), 59, "0.8267"),
        (St, "4 10 24 58 140", "0.7572", (3, 2), 30, "0.7436"),
        (OtAll, "8 50 244 1156 5506", "0.7518", (4, 3), 53, "0.6914"),
    ] {
        let info = code(kind, 23).info();
        assert_eq!(info.cardinalities[..5].join(" "), cardinalities);
        let normalized = [info.normalized_capacity, info.normalized_rate].map(four_places);
        assert_eq!(normalized, [capacity, rate]);
        assert_eq!(
            ((info.bridge_symbols, info.bridge_bits), info.index_bits),
            (bridge, index_bits)
        );
    }
}

#[test]
fn runs_are_at_most_m_plus_4() {
    for kind in [Os, Op, Ot, St] {
        for m in (2..=24).chain([49, 81, 1024]) {
            assert!(code(kind, m).max_run().unwrap() <= m + 4, "{kind} at m = {m}");
        }
    }
    assert_eq!([Ot, St].map(|kind| code(kind, 23).max_run()), [Some(27); 2]);
}

#[test]
fn longest_runs_equal_brute_force() {
    for (kind, longest) in [(Os, 3), (Op, 3), (Ot, 3), (St, 6), (OtAll, 3), (Checker, 3)] {
        for code in (2..=longest).map(|m| code(kind, m)) {
            assert_eq!(code.max_run(), brute_force::max_run(&code), "{kind} {}", code.length());
        }
    }
}

#[test]
fn every_code_works_from_the_least_length_to_the_greatest() {
    let mut random = seeded(1);
    for kind in BuiltIn::CONSTRAINED {
        for m in (2..=26).chain([49, 50, 51, 81, 128, 255, 511, 1023, 1024]) {
            let codec = codec(kind.name(), m);
            let (code, bits) = (&codec.modes()[0], codec.message_bits());
            let extremes = [BigUint::ZERO, (BigUint::from(1u8) << bits) - 1u8];
            let (mut encoder, mut stream) = (codec.encoder(), Vec::new());
            for message in (0..6).map(|_| random_bits(&mut random, bits)).chain(extremes) {
                let frame = encoder.encode(0, &message);
                let decoded = codec.decode(0, &frame);
                assert_eq!((decoded.message, decoded.flags.bits()), (message, 0), "{kind} {m}");
                stream.extend(code.unpack(&frame));
            }
            assert_eq!(crate::geometry::first_isolation(kind, &stream), None, "{kind} {m}");
        }
    }
}
