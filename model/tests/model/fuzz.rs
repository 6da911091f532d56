//! Mutated coded files. The reader may not panic, or take wrong data for right.

use crate::{
    mutation::{mutated, rounds},
    support::*,
};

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
        let (coded, salvage) = (mutated(original, seed), seed % 3 == 0);
        let read = decode_file(&coded, salvage);
        assert_eq!(read.result.is_ok(), coded == *original, "seed {seed}");
        assert!(salvage || data.starts_with(&read.data), "seed {seed}");
    }
}

/// Mutations that the header's checksum would hide from the parser.
#[test]
fn descriptions_of_codes() {
    let exact = br#"{"code":"custom","symbols":"0A1","forbid":["0A0","11"],"length":10}"#;
    let rounded = br#"{"code":"st","length":10,"precision":3}"#;
    for seed in rounds(3000) {
        let (version, original) = if seed % 8 == 0 { (2, &rounded[..]) } else { (1, &exact[..]) };
        let description = mutated(original, seed);
        let mut file = [&b"\x89LOCO\r\n\x1a"[..], &[version, 0]].concat();
        file.extend([&(description.len() as u32).to_le_bytes()[..], &description].concat());
        file.extend(crc32fast::hash(&file).to_le_bytes());
        let problem = decode_file(&file, false).result.unwrap_err().to_string();
        assert!(problem.contains("cannot build") || problem.contains("cut short"), "seed {seed}");
    }
}
