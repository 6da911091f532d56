//! The padding of packets, which recorded data depends on.

use locogen_model::{BigUint, BuiltIn, Code, Padding};

/// A message of `st` at m = 2 has 10 bits.
fn padding(lanes: usize) -> Padding {
    Padding::new(Code::built_in(BuiltIn::St, 2).unwrap().message_bits(), lanes)
}

fn messages(values: &[u16]) -> Vec<BigUint> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn packets_become_the_messages_worked_out_from_the_rule() {
    let known: [(usize, &[u8], &[u16]); 6] = [
        (1, &[], &[0x001]),
        (1, &[0xa5], &[0x1a5]),
        (1, &[0xa5, 0xc3], &[0x3a5, 0x070]),
        (1, &[0xff; 5], &[0x3ff, 0x3ff, 0x3ff, 0x3ff, 0x001]),
        (2, &[0xa5], &[0x1a5, 0x000]),
        (2, &[0, 0, 0x80], &[0x000, 0x000, 0x018, 0x000]),
    ];
    for (lanes, bytes, values) in known {
        assert_eq!(padding(lanes).pad(bytes), messages(values));
    }
}

#[test]
fn every_length_comes_back_even_if_it_looks_like_padding() {
    for (lanes, length, byte) in
        (0..3 * 40 * 3).map(|n| (1 + n % 3, n / 3 % 40, [0, 1, 0xff][n / 120]))
    {
        let bytes = vec![byte; length];
        let back = padding(lanes).unpad(&padding(lanes).pad(&bytes));
        assert_eq!((back.bytes, back.bad_padding), (bytes, false));
    }
}

#[test]
fn a_missing_or_misplaced_marker_is_reported() {
    for values in [&[0x3a5, 0x000][..], &[0x3a5, 0x020]] {
        let back = padding(1).unpad(&messages(values));
        assert_eq!((back.bytes, back.bad_padding), (vec![0xa5], true));
    }
}
