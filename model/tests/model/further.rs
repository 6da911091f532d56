//! Built-in codes with further patterns, against enumeration.

use locogen_model::{AnyCode, BadRequest, BigUint, BuiltIn, Codec, Source, Spec};

use crate::{
    brute_force::{Windows, holds_a_pattern},
    support::{assert_says, constraint, decode_file, encode_file, random_bits, seeded},
};

fn extended(names: &str, patterns: &str, length: usize) -> Result<Spec, BadRequest> {
    let source = Source::built_in(names)?
        .forbidding(|all| patterns.split(',').try_for_each(|pattern| all.forbid(pattern)))?;
    Ok(Spec::new(source, length))
}

fn codec(names: &str, patterns: &str, length: usize) -> Codec {
    Codec::new(&extended(names, patterns, length).unwrap()).unwrap()
}

#[test]
fn the_codewords_are_the_words_that_avoid_both_sets() {
    let cases = [("ot", "000"), ("op", "07,70,1111"), ("st", "000,333"), ("none", "000,777")];
    for (name, further) in cases {
        let own = name.parse::<BuiltIn>().unwrap().constraint();
        let all = [own.spelled_patterns(), vec![further.into()]].concat().join(",");
        let words = Windows::new(&constraint(&own.names(), &all)).codewords(4);
        let codec = codec(name, further, 4);
        let code = &codec.modes()[0];
        assert_eq!(*code.total(), words.len().into(), "{name}");
        for (index, word) in words.iter().enumerate() {
            assert_eq!(code.codeword(&index.into()), *word, "{name}");
        }
        assert_eq!(code.uncoded_tracks(), usize::from(name == "st"));
    }
}

#[test]
fn no_joint_lets_a_pattern_through() {
    let mut random = seeded(1);
    for (name, further) in [("ot", "000,7777"), ("os", "00"), ("st", "000"), ("ot-all", "000")] {
        let exact = extended(name, further, 5).unwrap();
        let own = name.parse::<BuiltIn>().unwrap().constraint();
        for spec in [exact.clone(), exact.clone().with_precision(4), exact.without_bridge()] {
            let codec = Codec::new(&spec).unwrap();
            let (code, mut encoder, mut stream) = (&codec.modes()[0], codec.encoder(), Vec::new());
            for _ in 0..3000 {
                let message = random_bits(&mut random, code.message_bits());
                let columns = encoder.encode_columns(0, &message);
                assert_eq!(codec.decode_frame(0, &columns).message, message);
                stream.extend(code.symbols_of(&columns));
            }
            assert!(!holds_a_pattern(&own, &stream), "{spec:?}");
            assert!(!holds_a_pattern(&constraint(&own.names(), further), &stream), "{spec:?}");
        }
    }
}

/// Every end of a frame of one mode, before every frame of the other.
#[test]
fn no_change_of_mode_lets_a_pattern_through() {
    for (names, further, length) in
        [("op,ot", "000,777", 2), ("none,ot", "000,07", 2), ("ot,ot-all", "0000", 3)]
    {
        let codec = codec(names, further, length);
        let weaker = names.split(',').next().unwrap().parse::<BuiltIn>().unwrap().constraint();
        let further = constraint("01234567", further);
        for (from, to) in [(0, 1), (1, 0)] {
            for tail in Windows::new(codec.modes()[from].constraint()).codewords(length) {
                for message in 0..1u32 << codec.modes()[to].message_bits() {
                    let frame = codec.encode_frame(&mut tail.clone(), to, &message.into());
                    let stream = [&tail[..], &frame].concat();
                    assert!(!holds_a_pattern(&further, &stream), "{names}: {stream:?}");
                    assert!(!holds_a_pattern(&weaker, &stream), "{names}: {stream:?}");
                }
            }
        }
    }
}

#[test]
fn a_pattern_that_a_code_keeps_out_already_changes_none_of_its_frames() {
    let plain = Spec::built_in("ot", 9).unwrap();
    assert_eq!(extended("ot", "20,10301", 9).unwrap(), plain);
    assert_eq!(*codec("op,ot", "030", 9).only_mode(1).unwrap().spec(), plain);
}

#[test]
fn what_cannot_work_is_refused_with_a_way_out() {
    assert_says(extended("st,ot", "000", 9).unwrap_err(), "give st a core of its own");
    assert_says(extended("st", "777", 9).unwrap_err(), "the symbols are 0123");
    let long = extended("op,ot", "000000", 9).unwrap();
    assert_says(Codec::new(&long).unwrap_err(), "up to 5 columns");
    assert!(Codec::new(&long.without_bridge()).is_ok());
}

#[test]
fn the_stored_form_and_the_frames_stay_as_they_are() {
    let codec = codec("ot", "777,000", 23);
    let coded = encode_file(&codec, b"Further patterns stay out of every frame.");
    let description = br#"{"code":"ot+","forbid":["000","777"],"length":23}"#;
    assert_eq!((&coded[8..10], &coded[14..][..description.len()]), (&[3, 0][..], &description[..]));
    let known = include_bytes!("known/ot-23-further.loco");
    assert_eq!(coded, known);
    assert_eq!(decode_file(known, false).data, b"Further patterns stay out of every frame.");

    let both = extended("op,ot", "000", 9).unwrap();
    let stored = r#"{"code":"op+,ot+","forbid":["000"],"length":9}"#;
    assert_eq!(serde_json::to_string(&both).unwrap(), stored);
    assert_eq!(serde_json::from_str::<Spec>(stored).unwrap(), both);
    let codec = Codec::new(&both).unwrap();
    let mut encoder = codec.encoder();
    let frames =
        [0, 1, 0, 1].map(|mode| format!("{:x}", encoder.encode(mode, &BigUint::from(77u8))));
    assert_eq!(frames.join(" "), "191201030 1b9201009 191201030 1b9201009");
}
