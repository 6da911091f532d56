//! Pattern lists and hex words, as people and their editors write them.

use std::io::{self, Read};

use locogen_model::{Constraint, StreamError};

use crate::support::{assert_says, codec, constraint};

/// `text` with each kind of line end, in each encoding, with and without a byte-order mark.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        let marked = format!("\u{FEFF}{text}");
        files.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
        for text in [text, marked] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

fn read_patterns(file: impl Read) -> Result<Vec<String>, String> {
    let mut constraint = constraint("ATGC", "");
    constraint.forbid_list(file).map_err(|problem| problem.to_string())?;
    Ok(constraint.spelled_patterns())
}

#[test]
fn a_pattern_file_reads_the_same_in_every_form() {
    for text in [
        "AAA\nTG\nC\n",
        "AAA,TG,C",
        "\n\n  aaa ,  Tg\n\n c ,\n",
        "AAA;TG\tC;;\n",
        "AAA TG\u{A0}C",
        "\"AAA\",\"TG\",\"C\"\n",
        "# é, 😀 and GGG\nAAA # not TT\nTG#\nC\nAAA",
    ] {
        for file in as_saved(text) {
            assert_eq!(read_patterns(&file[..]).unwrap(), ["AAA", "TG", "C"], "{file:?}");
        }
    }
    assert_eq!(read_patterns(&b"# caf\xE9\nTG"[..]).unwrap(), ["TG"]);
}

#[test]
fn a_wrong_symbol_comes_with_its_line_and_column() {
    for file in as_saved("AAA\n\nTG,\u{A0}\tGUC\n") {
        let problem = read_patterns(&file[..]).unwrap_err();
        assert_eq!(problem, "line 3, column 7: 'U' is not a symbol; the symbols are ATGC");
    }
    let too_long = format!("A, {}", "T".repeat(65));
    assert_says(
        read_patterns(too_long.as_bytes()).unwrap_err(),
        "line 1, column 4: a pattern has 65",
    );
}

#[test]
fn a_pattern_spelled_with_spaces_is_not_guessed_at() {
    assert_says(read_patterns(&b"TG, A T A"[..]).unwrap_err(), "column 5: single symbols");
}

#[test]
fn endless_input_is_refused() {
    for byte in [0, b'A', b'\n', b'#', b','] {
        let problem = Constraint::over_symbols("AT").unwrap().forbid_list(io::repeat(byte));
        assert_says(problem.unwrap_err(), "holds more than");
    }
    for byte in [0, b'0', b' '] {
        let problem = codec("ot", 2).encode_words(0, io::repeat(byte), io::sink());
        assert_says(problem.unwrap_err(), "too long");
    }
}

fn encode_words(names: &str, mode: usize, input: &[u8]) -> Result<String, StreamError> {
    let mut output = Vec::new();
    codec(names, 4).encode_words(mode, input, &mut output)?;
    Ok(String::from_utf8(output).unwrap())
}

#[test]
fn words_read_the_same_in_every_form() {
    // At m = 4 a message has 13 bits in two bytes, and a frame 18 in three.
    let plain = encode_words("ot", 0, b"0000\n1abc\n002a\n").unwrap();
    assert!(plain.starts_with("00003f\n") && plain.len() == 21, "{plain}");
    for text in ["0\n1ABC\n2a", " 0x0 // first\n\n1a_bc # second\n0000002A,\n", "e000\nfabc\n202a"]
    {
        for file in as_saved(text) {
            assert_eq!(encode_words("ot", 0, &file).unwrap(), plain, "{file:?}");
        }
    }
}

#[test]
fn a_wrong_word_comes_with_its_line_and_column() {
    for (names, input, expected) in [
        ("ot", "1\n 0x1g\n", "line 2, column 5: 'g' is not a hex digit"),
        ("ot", "-1", "'-' is not a hex digit"),
        ("ot", "0x", "no digits"),
        ("ot", "10000", "17 bits, but tdata has 16"),
        ("ot", "0 1", "column 3: the line holds too many words"),
        ("op,ot", "2 1", "no mode 2; choose 0 for op or 1 for ot"),
        ("op,ot", "ot 1", "start with the mode's number"),
    ] {
        let problem = encode_words(names, 0, input.as_bytes()).unwrap_err();
        assert!(matches!(problem, StreamError::Refused(_)));
        assert_says(problem, expected);
    }
}

#[test]
fn a_line_gives_its_mode_or_takes_the_default() {
    let explicit = encode_words("op,ot", 0, b"1 5\n0 6\n1 7\n").unwrap();
    assert_eq!(encode_words("op,ot", 1, b"5\n0 6\n7\n").unwrap(), explicit.replace("1 ", ""));
    let mut messages = Vec::new();
    let unflagged = |_, _, _| panic!("no frame is damaged");
    codec("op,ot", 4).decode_words(0, explicit.as_bytes(), &mut messages, unflagged).unwrap();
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
        codec("ot", 4).decode_words(0, input.as_bytes(), &mut output, |frame, line, flags| {
            flagged.push((frame, line, flags.bits()));
        });
    assert_says(result.unwrap_err(), "flagged 3 of 5 frames");
    assert_eq!(flagged, [(1, 3, 1), (2, 4, 2), (3, 5, 4)]);
    assert_eq!(output, format!("0001\n0000\n{:04x}\n0001\n0001\n", 1699 - 1024).as_bytes());
}
