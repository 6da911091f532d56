//! Isolation as the bits on three tracks show it, with no use of the codes' pattern lists.

use std::collections::BTreeSet;

use locogen_model::{
    AnyCode,
    BuiltIn::{self, Checker, Op, Os, Ot, OtAll, St},
    Code, Codec, Spec,
};
use rand::RngExt;

use crate::support::{Word, all_words, bounded, code, codec, random_bits, seeded};

/// Whether the middle one of three columns is part of a pattern that `kind` must keep out.
fn isolated(kind: BuiltIn, columns: &[u8]) -> bool {
    let bit = |(column, track): (usize, u8)| columns[column] >> track & 1;
    let differing = |centre, others: &[(usize, u8)]| {
        others.iter().filter(|&&other| bit(other) != bit(centre)).count()
    };
    let sides = differing((1, 1), &[(0, 1), (2, 1), (1, 0), (1, 2)]);
    let corners = differing((1, 1), &[(0, 0), (0, 2), (2, 0), (2, 2)]);
    let outer = |track| differing((1, track), &[(0, track), (2, track), (1, 1)]) == 3;
    let checkered = |column: usize, track: u8| {
        differing((column, track), &[(column + 1, track), (column, track + 1)]) == 2
            && bit((column, track)) == bit((column + 1, track + 1))
    };
    match kind {
        BuiltIn::None => false,
        Os => sides + corners == 8,
        Op => sides == 4,
        Ot | St => sides >= 3,
        OtAll => sides >= 3 || outer(0) || outer(2),
        Checker => (0..2).any(|column| checkered(column, 0) || checkered(column, 1)),
    }
}

pub fn first_isolation(kind: BuiltIn, columns: &[u8]) -> Option<usize> {
    columns.windows(3).position(|grid| isolated(kind, grid))
}

/// What must hold where a frame of `next` follows one of `last`.
fn guarantee(last: BuiltIn, next: BuiltIn) -> BuiltIn {
    let weakest = [Checker, Os, Op].into_iter().find(|kind| [last, next].contains(kind));
    match weakest {
        _ if last == next => last,
        Some(Checker) => BuiltIn::None,
        _ => weakest.unwrap_or(Ot),
    }
}

/// `symbols` as columns, with every content of an uncoded track.
fn with_any_lower_track(code: &Code, symbols: &[u8]) -> Vec<Word> {
    let tracks = code.uncoded_tracks();
    let columns =
        |lower: Word| symbols.iter().zip(lower).map(|(s, bit)| s << tracks | bit).collect();
    all_words(1 << tracks, symbols.len()).map(columns).collect()
}

fn valid_words(code: &Code, length: usize) -> impl Iterator<Item = Word> {
    all_words(code.constraint().alphabet(), length).filter(|word| code.automaton().accepts(word))
}

/// Every ending of `last`'s frames, followed by every bridge and beginning of `next`'s.
fn for_every_junction(codec: &Codec, last: usize, next: usize, mut check: impl FnMut(&[u8])) {
    let (before, code) = (&codec.modes()[last], &codec.modes()[next]);
    let bridge = code.joint().bridge().unwrap();
    assert!(bridge.reach() <= 2);
    for tail in valid_words(before, 2).flat_map(|tail| with_any_lower_track(before, &tail)) {
        let tail_class = codec.tail_classifier(next).class(&tail[2 - codec.tail_columns()..]);
        for head in valid_words(code, 2) {
            let menu =
                bridge.menu(tail_class, bridge.head_classifier().class(&head[..bridge.reach()]));
            assert_eq!(menu.len(), 1 << bridge.bits());
            for (label, pattern) in menu.iter().enumerate() {
                assert_eq!(bridge.labels()[pattern], label);
                for columns in with_any_lower_track(code, &[&pattern[..], &head].concat()) {
                    check(&[&tail[..], &columns].concat());
                }
            }
        }
    }
}

#[test]
fn the_checker_counts_the_papers_grids() {
    let grids = |kind| all_words(8, 3).filter(|grid| isolated(kind, grid)).count();
    assert_eq!([Os, Op, Ot].map(grids), [2, 32, 160]);
    assert_eq!(first_isolation(OtAll, &[0, 0, 4, 0]), Some(1));
    assert_eq!(first_isolation(Ot, &[0, 0, 4, 0]), None);
}

#[test]
fn checker_has_as_many_words_as_there_are_grids_with_no_checkerboard() {
    let free = |word: &Word| first_isolation(Checker, &[&word[..], &[0, 0]].concat()).is_none();
    let counts =
        [1, 2, 3, 4, 5].map(|length| all_words(8, length).filter(free).count().to_string());
    assert_eq!(code(Checker, 23).info().cardinalities[..5], counts);
}

#[test]
fn codewords_are_exactly_the_words_that_cannot_hold_an_isolation() {
    for kind in BuiltIn::CONSTRAINED {
        let code = code(kind, 3);
        let alphabet = code.constraint().alphabet();
        let safe = |word: &[u8]| {
            with_any_lower_track(&code, word).iter().all(|c| first_isolation(kind, c).is_none())
        };
        for word in all_words(alphabet, 3) {
            // Some pairs of columns are isolated whatever stands beside them.
            let extends = all_words(alphabet, 2).any(|x| safe(&[&x[..1], &word, &x[1..]].concat()));
            assert_eq!(code.automaton().accepts(&word), extends, "{kind} {word:?}");
        }
    }
}

#[test]
fn no_bridge_makes_an_isolation() {
    for kind in BuiltIn::CONSTRAINED {
        for_every_junction(&codec(kind.name(), 2), 0, 0, |columns| {
            assert_eq!(first_isolation(kind, columns), None, "{kind} {columns:?}");
        });
    }
}

#[test]
fn no_mode_switch_makes_an_isolation_that_both_codes_forbid() {
    for (last, next) in
        BuiltIn::CONSTRAINED.into_iter().flat_map(|a| BuiltIn::CONSTRAINED.map(|b| (a, b)))
    {
        // A code that follows itself is checked as one mode of several, too.
        let (names, modes) = match (last == next, last) {
            (false, _) => (format!("{last},{next}"), (0, 1)),
            (true, Os) => ("os,ot".into(), (0, 0)),
            (true, _) => (format!("{last},os"), (0, 0)),
        };
        for_every_junction(&codec(&names, 2), modes.0, modes.1, |columns| {
            let found = first_isolation(guarantee(last, next), columns);
            assert_eq!(found, None, "{last} then {next}: {columns:?}");
        });
    }
}

#[test]
fn a_stream_that_switches_at_random_keeps_each_guarantee() {
    let mut random = seeded(3);
    const ALL: &str = "os,op,ot,st,ot-all,checker";
    let rounded = [(3, 2), (9, 4), (23, 7)].map(|(m, precision)| bounded(ALL, m, precision));
    for codec in [2, 3, 7].map(|m| codec(ALL, m)).into_iter().chain(rounded) {
        let (mut encoder, mut last, mut tail) = (codec.encoder(), Os, codec.reset_tail());
        for _ in 0..10_000 {
            let mode = random.random_range(0..6);
            let kind = BuiltIn::CONSTRAINED[mode];
            let message = random_bits(&mut random, codec.modes()[mode].message_bits());
            let columns = encoder.encode_columns(mode, &message);
            assert_eq!(first_isolation(kind, &columns), None);
            assert_eq!(
                first_isolation(guarantee(last, kind), &[&tail[..], &columns].concat()),
                None
            );
            let decoded = codec.decode_frame(mode, &columns);
            assert_eq!((decoded.message, decoded.flags.bits()), (message, 0));
            (last, tail) = (kind, columns[columns.len() - 2..].to_vec());
        }
    }
}

#[test]
fn a_mode_that_stays_sends_the_frames_of_its_own_code() {
    let mut random = seeded(4);
    let all = codec("os,op,ot,st,ot-all,checker", 5);
    for mode in 0..6 {
        let alone = all.only_mode(mode).unwrap();
        let (mut shared, mut own) = (all.encoder(), alone.encoder());
        shared.encode(mode, &0u8.into());
        for _ in 0..2000 {
            let message = random_bits(&mut random, alone.message_bits());
            assert_eq!(shared.encode(mode, &message), own.encode(0, &message));
        }
    }
}

/// The first two columns of all frames with no bridge, and the last two, with any lower track.
fn ends_of_frames(code: &Code) -> [BTreeSet<Word>; 2] {
    let frames =
        (0..code.total().try_into().unwrap()).map(|index: u32| code.codeword(&index.into()));
    let (heads, tails): (BTreeSet<Word>, BTreeSet<Word>) =
        frames.map(|frame| (frame[..2].to_vec(), frame[frame.len() - 2..].to_vec())).unzip();
    [heads, tails].map(|ends| ends.iter().flat_map(|end| with_any_lower_track(code, end)).collect())
}

#[test]
fn frames_with_no_bridge_make_no_isolation_where_they_meet() {
    for kind in BuiltIn::CONSTRAINED {
        let codec = Codec::new(&Spec::built_in(kind.name(), 5).unwrap().without_bridge()).unwrap();
        let [heads, tails] = ends_of_frames(&codec.modes()[0]);
        for (tail, head) in tails.iter().flat_map(|tail| heads.iter().map(move |head| (tail, head)))
        {
            let columns = [&tail[..], head].concat();
            assert_eq!(first_isolation(kind, &columns), None, "{kind} {columns:?}");
        }
    }
}

#[test]
fn with_no_bridge_only_the_two_columns_at_a_switch_lose_their_guarantee() {
    const LENGTH: usize = 6;
    let spec = Spec::built_in("none,os,op,ot,st,ot-all", LENGTH).unwrap().without_bridge();
    let (codec, mut random) = (Codec::new(&spec.with_precision(5)).unwrap(), seeded(4));
    let (mut encoder, mut stream, mut kinds) = (codec.encoder(), Word::new(), Vec::new());
    let alone = [0, 1, 2, 3, 4, 5].map(|mode| codec.only_mode(mode).unwrap());
    for _ in 0..3000 {
        let (mode, message) = (random.random_range(0..6), random_bits(&mut random, 18));
        let frame = encoder.encode_columns(mode, &message);
        assert_eq!(frame, alone[mode].encoder().encode_columns(0, &message));
        stream.extend(frame);
        kinds.extend([codec.modes()[mode].kind().unwrap(); LENGTH]);
    }
    let mut at_switches = 0;
    for (grid, kinds) in stream.windows(3).zip(kinds.windows(3)) {
        if kinds[0] == kinds[2] {
            assert!(!isolated(kinds[1], grid), "{kinds:?} {grid:?}");
        }
        at_switches += usize::from(isolated(kinds[1], grid));
    }
    assert!(at_switches > 0);
}

#[test]
fn the_bound_on_the_sum_holds_across_switches() {
    let spec = Spec::built_in("none,op,ot", 8).unwrap().with_balance(5);
    let codec = Codec::new(&spec.with_levels(vec![-3, -1, -1, 1, -1, 1, 1, 3])).unwrap();
    let (mut encoder, mut random, mut sum) = (codec.encoder(), seeded(5), 0);
    for _ in 0..1000 {
        let message = random_bits(&mut random, 24);
        for column in encoder.encode_columns(random.random_range(0..3), &message) {
            sum += 2 * column.count_ones() as i32 - 3;
            assert!(sum.abs() <= 5);
        }
        assert_eq!(sum, 0);
    }
}

#[test]
fn a_bridge_after_uncoded_data_keeps_its_own_codeword_safe() {
    for kind in BuiltIn::CONSTRAINED {
        for_every_junction(&codec(&format!("none,{kind}"), 2), 0, 1, |columns| {
            assert_eq!(first_isolation(kind, &columns[2..]), None, "{kind} {columns:?}");
        });
    }
}
