//! Seeded mutations of valid input. No reader may panic, or take wrong data for right.
//!
//! `make fuzz` runs more rounds, through `LOCOGEN_FUZZ`.

use std::{env, io, ops::Range};

use locogen_model::{Constraint, StreamError};
use rand::{Rng, RngExt};

use crate::support::*;

/// The seeds of a test that takes `usual` rounds in an ordinary run.
pub fn rounds(usual: u64) -> Range<u64> {
    let factor = env::var("LOCOGEN_FUZZ").map_or(1, |n| n.parse().expect("a whole number"));
    0..usual * factor
}

fn mutated(original: &[u8], random: &mut impl Rng) -> Vec<u8> {
    const TELLING: &[u8] = b"\0\n\r\t ,;#\"/_x019AFfT\xFF\xFE\xEF\xBB\xBF\xC3\xA9\x1A";
    let mut bytes = original.to_vec();
    for _ in 0..random.random_range(1..=3) {
        // Headers and trailers lie at the ends.
        let near = random.random_range(0..=bytes.len().min(50));
        let anywhere = random.random_range(0..=bytes.len());
        let at = [near, bytes.len() - near, anywhere][random.random_range(0..3)];
        let end = bytes.len().min(at + (1 << random.random_range(0..12)));
        match random.random_range(0..7) {
            0 if at < end => bytes[at] ^= 1 << random.random_range(0..8),
            1 => bytes.truncate(at),
            2 => drop(bytes.drain(at..end)),
            3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            4 => random.fill_bytes(&mut bytes[at..end]),
            _ => bytes.insert(at, TELLING[random.random_range(0..TELLING.len())]),
        }
    }
    bytes
}

#[test]
fn coded_files() {
    let files = [("ot", 3, 3000), ("os", 45, 300), ("dna", 5, 1148), ("rll-2-7", 9, 0)].map(
        |(name, m, length)| {
            let data = random_bytes(&mut seeded(13), length);
            (encode_file(&codec(name, m), &data), data)
        },
    );
    for seed in rounds(500) {
        let (original, data) = &files[seed as usize % files.len()];
        let (coded, salvage) = (mutated(original, &mut seeded(seed)), seed % 3 == 0);
        let read = decode_file(&coded, salvage);
        assert_eq!(read.result.is_ok(), coded == *original, "seed {seed}");
        assert!(salvage || data.starts_with(&read.data), "seed {seed}");
    }
}

/// Mutations that the header's checksum would hide from the parser.
#[test]
fn descriptions_of_codes() {
    let original = br#"{"code":"custom","symbols":"0A1","forbid":["0A0","11"],"length":10}"#;
    for seed in rounds(3000) {
        let description = mutated(original, &mut seeded(seed));
        let mut file = b"\x89LOCO\r\n\x1a\x01\0".to_vec();
        file.extend([&(description.len() as u32).to_le_bytes()[..], &description].concat());
        file.extend(crc32fast::hash(&file).to_le_bytes());
        let problem = decode_file(&file, false).result.unwrap_err().to_string();
        assert!(problem.contains("cannot build") || problem.contains("cut short"), "seed {seed}");
    }
}

#[test]
fn pattern_files() {
    let text = "# DNA\r\nAAAA, tttt;GGGG\tCCCC\n\n ATA TAT # two\n";
    let wide = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    for seed in rounds(10_000) {
        let file = mutated([text.as_bytes(), &wide][seed as usize % 2], &mut seeded(seed));
        let mut read = Constraint::over_symbols("ATGC").unwrap();
        match read.forbid_list(&file[..]) {
            Ok(_) => assert_eq!(constraint("ATGC", &read.spelled_patterns().join(",")), read),
            Err(problem) => assert_says(problem, ", column "),
        }
    }
}

#[test]
fn word_lists() {
    let codec = codec("st,ot", 5);
    let text = b"0 1f_2a\n1 0x7fff // last\r\n\n3\n# end\n";
    for seed in rounds(10_000) {
        let (input, mut frames) = (mutated(text, &mut seeded(seed)), Vec::new());
        if let Err(problem) = codec.encode_words(0, &input[..], &mut frames) {
            assert_says(problem, ", column ");
        }
        codec.decode_words(0, &frames[..], io::sink(), |_, _, _| ()).unwrap();
        let decoded = codec.decode_words(1, &input[..], io::sink(), |_, _, _| ());
        assert!(!matches!(decoded, Err(StreamError::Read(_) | StreamError::Write(_))));
    }
}
