//! Codes with no bridge, and with a balance.

use serde_json::{Value, json};

use crate::Folder;

const LINK: &str = "--alphabet 2 --forbid 000000,111111 --balance 3";
const DNA: &str = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT --balance 15";

fn info(flags: &str) -> Value {
    Folder::new().run(&format!("info --json {flags}")).json()
}

/// Noise, then the data that is hardest on a balance.
fn data() -> Vec<u8> {
    let noise =
        (0..3000u32).map(|at| (at.wrapping_mul(at).wrapping_mul(2_654_435_761) >> 24) as u8);
    noise.chain([0; 200]).chain([255; 200]).collect()
}

#[test]
fn each_code_carries_its_bits_and_its_stream_keeps_its_bounds() {
    let folder = Folder::new();
    for (code, length, least_bits) in [
        ("--code ot --bridge none", 24, 60),
        ("--code op --bridge none", 25, 72),
        ("--code ot-all --bridge none", 27, 59),
        ("--rll 1,7 --bridge none", 63, 42),
        ("--alphabet 4 --forbid 03,30 --bridge none", 8, 14),
        (LINK, 32, 27),
        (&format!("{LINK} --precision auto"), 64, 55),
        (DNA, 150, 293),
    ] {
        let flags = format!("{code} -m {length}");
        let info = info(&flags);
        assert!(info["message_bits"].as_u64().unwrap() >= least_bits, "{flags}");
        assert_eq!([&info["bridge_symbols"], &info["frame_symbols"]], [0, length]);

        let text = folder.feed(&format!("encode {flags} --format text - -o -"), &data()).text();
        let stream = String::from_iter(text.lines().chain(text.lines().rev()));
        let mut patterns = info["patterns"].as_array().unwrap().iter();
        assert!(patterns.all(|pattern| !stream.contains(pattern.as_str().unwrap())), "{flags}");
        for frame in text.lines().filter(|_| !info["balance"].is_null()) {
            let sums = Vec::from_iter(frame.chars().scan(0, |sum: &mut i64, symbol| {
                *sum += if "1GC".contains(symbol) { 1 } else { -1 };
                Some(sum.abs())
            }));
            assert!(sums.last() == Some(&0) && sums.into_iter().max() <= info["balance"].as_i64());
        }
        let decode = format!("decode {flags} --format text - -o -");
        assert!(folder.feed(&decode, text.as_bytes()).bytes() == data(), "{flags}");
    }
}

#[test]
fn a_coded_file_names_its_joint() {
    let folder = Folder::new();
    for flags in [&format!("{LINK} -m 32"), "--code ot --bridge none -m 24 --precision 7"] {
        let coded = folder.feed(&format!("encode {flags} - -o -"), &data()).bytes();
        assert_eq!(coded[8..10], [3, 0]);
        assert!(folder.feed("decode - -o -", &coded).bytes() == data());
        assert!(folder.feed(&format!("decode {flags} - -o -"), &coded).bytes() == data());
        let joint = if flags.contains("balance") { "--balance 3)" } else { "--bridge none)" };
        folder.feed("decode --code ot -m 24 --precision 7 - -o -", &coded).fails(2, joint);
    }
}

/// The balanced words of four bits, in order, are 0011, 0101, 0110, 1001, 1010 and 1100.
#[test]
fn words_are_the_balanced_ones_in_order_and_any_other_is_flagged() {
    let (folder, flags) = (Folder::new(), "--alphabet 2 --balance 2 -m 4 --words");
    assert_eq!(folder.feed(&format!("encode {flags}"), b"0\n1\n2\n3\n").text(), "0c\n0a\n06\n09\n");
    assert_eq!(folder.feed(&format!("decode {flags}"), b"9\nc\n").text(), "03\n00\n");
    let flagged = folder.feed(&format!("decode {flags}"), b"6\n7\n3\n");
    flagged
        .fails(1, "frame 1 (line 2): forbidden")
        .fails(1, "frame 2 (line 3): index out of range");
}

#[test]
fn info_shows_the_balance_the_shares_and_the_trellis() {
    let text = Folder::new().run("info --alphabet 2 --balance 2 -m 4").text();
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    for expected in [
        "frame 4 symbols (4 bits): a codeword, with no bridge",
        "running sum from -2 to 2",
        "symbol level share % 0 -1 50.00 1 1 50.00",
        "position state weight 0 1 0 0 6 0 1 1 0 3",
    ] {
        assert!(text.contains(expected), "no {expected:?} in\n{text}");
    }
    let dna = info(&format!("{DNA} -m 20"));
    assert_eq!([&dna["balance"], &dna["levels"]], [&json!(15), &json!([-1, 1, 1, -1])]);
    Folder::new().run(&format!("info {LINK} -m 33")).fails(2, "-m 32 or -m 34");
}
