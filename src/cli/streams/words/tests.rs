use std::io;

use locogen_model::{Codec, Spec, StreamError};

use super::{decode_words, encode_words};
use crate::samples::*;

fn codec(names: &str, length: usize) -> Codec {
    Codec::new(&Spec::built_in(names, length).unwrap()).unwrap()
}

fn encoded(names: &str, mode: usize, input: &[u8]) -> Result<String, StreamError> {
    let mut output = Vec::new();
    encode_words(&codec(names, 4), mode, input, &mut output)?;
    Ok(String::from_utf8(output).unwrap())
}

#[test]
fn words_read_the_same_in_every_form() {
    // At m = 4 a message has 13 bits in two bytes, and a frame 18 in three.
    let plain = encoded("ot", 0, b"0000\n1abc\n002a\n").unwrap();
    assert!(plain.starts_with("00003f\n") && plain.len() == 21, "{plain}");
    for text in ["0\n1ABC\n2a", " 0x0 // first\n\n1a_bc # second\n0000002A,\n", "e000\nfabc\n202a"]
    {
        for file in as_saved(text) {
            assert_eq!(encoded("ot", 0, &file).unwrap(), plain, "{file:?}");
        }
    }
}

#[test]
fn a_wrong_word_comes_with_its_line_and_column() {
    for (names, input, expected) in [
        ("ot", "1\n 0x1g\n", "line 2, column 5: 'g' is not a hex digit"),
        ("ot", "-1", "'-' is not a hex digit"),
        ("ot", "1\n#NUM!\n", "line 2, column 1: #NUM! is a spreadsheet's error"),
        ("ot", "0x", "no digits"),
        ("ot", "10000", "17 bits, but tdata has 16"),
        ("ot", "0 1", "column 3: the line holds too many words"),
        ("op,ot", "2 1", "no mode 2; choose 0 for op or 1 for ot"),
        ("op,ot", "00001 00002", "column 1: a line of two words must start with the mode's"),
        ("op,ot", "00,01", "one hex word a line"),
        ("op,ot", "0000 0x2", "one hex word a line"),
        ("op,ot", "ot 1", "start with the mode's number"),
    ] {
        let problem = encoded(names, 0, input.as_bytes()).unwrap_err();
        assert!(matches!(problem, StreamError::Refused(_)));
        assert_says(problem, expected);
    }
}

#[test]
fn a_line_gives_its_mode_or_takes_the_default() {
    let explicit = encoded("op,ot", 0, b"1 5\n0 6\n1 7\n").unwrap();
    assert_eq!(encoded("op,ot", 1, b"5\n0 6\n7\n").unwrap(), explicit.replace("1 ", ""));
    assert_eq!(encoded("op,ot", 0, b"01 0005\n00 0006\n01 0007\n").unwrap(), explicit);
    let mut messages = Vec::new();
    let unflagged = |_, _, _| panic!("no frame is damaged");
    decode_words(&codec("op,ot", 4), 0, explicit.as_bytes(), &mut messages, unflagged).unwrap();
    assert_eq!(messages, b"1 0005\n0 0006\n1 0007\n");
}

#[test]
fn flagged_frames_come_out_in_order() {
    // In octal, from the last column to the first: good, 02 in the codeword, the last codeword,
    // a bridge of 22, and the first again with its padding set.
    let frames =
        [0o100077, 0o200077, 0o777777, 0o100022, 0o77100077].map(|f: u32| format!("{f:x}"));
    let (mut output, mut flagged) = (Vec::new(), Vec::new());
    let input = format!("# frames\n{}", frames.join("\n"));
    let result =
        decode_words(&codec("ot", 4), 0, input.as_bytes(), &mut output, |frame, line, flags| {
            flagged.push((frame, line, flags.bits()));
        });
    assert_says(result.unwrap_err(), "flagged 3 of 5 frames");
    assert_eq!(flagged, [(1, 3, 1), (2, 4, 2), (3, 5, 4)]);
    assert_eq!(output, format!("0001\n0000\n{:04x}\n0001\n0001\n", 1699 - 1024).as_bytes());
}

#[test]
fn endless_input_is_refused() {
    for (byte, cause) in [(0, "zero bytes"), (b'0', "too long"), (b' ', "too long")] {
        let problem = encode_words(&codec("ot", 2), 0, io::repeat(byte), io::sink());
        assert_says(problem.unwrap_err(), cause);
    }
}

#[test]
fn other_encodings_are_named_and_not_guessed_at() {
    let unmarked = Vec::from_iter("1\n2\n".encode_utf16().flat_map(u16::to_le_bytes));
    let wide = Vec::from_iter("\u{FEFF}1\n".chars().flat_map(|c| u32::from(c).to_le_bytes()));
    for file in [unmarked, wide] {
        assert_says(encoded("ot", 0, &file).unwrap_err(), "save it as UTF-8");
    }
}

#[test]
fn fuzz() {
    let codec = codec("st,ot", 5);
    let text = b"0 1f_2a\n1 0x7fff // last\r\n\n3\n# end\n";
    let is_text = |problem: &StreamError| !problem.to_string().contains("zero bytes");
    for seed in rounds(10_000) {
        let (input, mut frames) = (mutated(text, seed), Vec::new());
        if let Err(problem) = encode_words(&codec, 0, &input[..], &mut frames) {
            assert_says(&problem, if is_text(&problem) { ", column " } else { "UTF-8" });
        }
        decode_words(&codec, 0, &frames[..], io::sink(), |_, _, _| ()).unwrap();
        let decoded = decode_words(&codec, 1, &input[..], io::sink(), |_, _, _| ());
        assert!(!matches!(decoded, Err(StreamError::Read(_) | StreamError::Write(_))));
    }
}
