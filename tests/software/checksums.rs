//! The length and checksums in text, FASTA and sectors: the right bytes, or status 1.

use std::io::Cursor;

use locogen::{CodeBuilder, ErrorKind, Sectors, SymbolFormat};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

use crate::{
    Folder,
    mutation::{mutated, rounds},
    project,
    symbols::{data, decode, encode},
};

const SECTORS: &str = "--code st -m 10 --precision 5 --sector-bytes 128 --parity 8 --format text";
/// 29 message bits.
const TEXT: &str = "--code ot -m 10 --format text";
const FASTA: &str = "--symbols ACGT --forbid AAA,CCC,GGG,TTT --balance 3 -m 12 --format fasta";

fn lines(flags: &str, sent: &[u8]) -> Vec<String> {
    encode(flags, sent).split_inclusive('\n').map(String::from).collect()
}

fn salvaged(flags: &str, text: impl AsRef<[u8]>, fault: &str) -> Vec<u8> {
    decode(&format!("{flags} --salvage"), text).fails(1, fault).stdout.clone()
}

fn edited(lines: &[String], edit: impl FnOnce(&mut Vec<String>)) -> String {
    let mut lines = lines.to_vec();
    edit(&mut lines);
    lines.concat()
}

/// The raw files are as release 0.1.2 wrote them, and the others as version 1 of the checksums does.
#[test]
fn stored_text_opens_and_is_written_the_same() {
    let counted = Vec::from_iter((1..).flat_map(|n| format!("{n}\n").into_bytes()).take(256));
    for (name, flags) in [("sectors.txt", SECTORS), ("frames.txt", TEXT), ("oligos.fa", FASTA)] {
        for (kind, flags) in [("raw", format!("{flags} --raw")), ("checked-v1", flags.into())] {
            let path = project().join(format!("tests/software/stored/{kind}-{name}"));
            let stored = std::fs::read_to_string(path).unwrap();
            assert!(decode(&flags, &stored).bytes() == counted, "{kind}-{name}");
            assert!(encode(&flags, &counted) == stored, "{kind}-{name}");
        }
        let raw = encode(&format!("{flags} --raw"), &counted);
        decode(flags, raw).fails(1, "the flags may differ from the encoder's").fails(1, "--raw");
    }
}

#[test]
fn another_implementation_of_the_manual_makes_the_same_payload() {
    let (folder, script) = (Folder::new(), project().join("tests/software/payload_format.py"));
    let long = "--code ot -m 60 --format text";
    for (flags, block, bits) in [(SECTORS, 128, 0), (TEXT, 128 * 29, 29), (long, 128 * 156, 156)] {
        for length in [0, 77, block - 12, block - 11, 2 * block] {
            folder.write("data", data(length));
            let python = format!("python3 \"$0\" {block} {bits} < data");
            let payload = folder.tool("", "sh", &["-c", &python, script.to_str().unwrap()]).bytes();
            let theirs = folder.feed(&format!("encode {flags} --raw - -o -"), &payload).succeeds();
            assert!(encode(flags, &data(length)) == theirs, "{flags}: {length}");
            assert!(decode(flags, theirs).bytes() == data(length), "{flags}: {length}");
        }
    }
}

#[test]
fn zeros_give_no_frame_twice() {
    let mut frames = lines("--code ot -m 23 --format text", &[0; 20_000]);
    let count = frames.len();
    frames.sort();
    frames.dedup();
    assert_eq!(frames.len(), count);
}

#[test]
fn a_sector_out_of_place_is_named_and_shifts_no_other() {
    let sent = data(1024);
    let whole = lines(SECTORS, &sent);
    let without_3 = [&sent[..360], &[0; 120], &sent[480..]].concat();
    let lost = "no sector holds bytes 360 to 479";
    assert_eq!(salvaged(SECTORS, edited(&whole, |it| it[3].clear()), lost), without_3);
    let headless = edited(&whole, |it| it[3].replace_range(..150, ""));
    assert_eq!(salvaged(SECTORS, &headless, lost), without_3);
    assert!(sent[..360].starts_with(&decode(SECTORS, headless).fails(1, lost).stdout));

    let doubled = edited(&whole, |it| it.insert(3, whole[3].clone()));
    assert_eq!(salvaged(SECTORS, doubled, "sector 4 (from column 2236) is repeated"), sent);
    assert_eq!(salvaged(SECTORS, edited(&whole, |it| it.swap(2, 6)), "out of order"), sent);
    assert_eq!(salvaged(SECTORS, whole.concat().repeat(2), "follows the end"), sent);
    assert_eq!(salvaged(SECTORS, whole[..5].concat(), "missing after byte 600"), sent[..600]);
    let raw = encode(&format!("{SECTORS} --raw"), &sent);
    assert_eq!(salvaged(SECTORS, whole.concat() + &raw, "holds other data"), sent);
    decode(SECTORS, "").fails(1, "no sector was found");

    let older = lines(SECTORS, &[1; 1024]);
    salvaged(SECTORS, edited(&whole, |it| it[3].clone_from(&older[3])), "of different files");
}

#[test]
fn sectors_whose_checksums_hold_pass_whatever_lies_between_them() {
    let sent = data(1024);
    let whole = lines(SECTORS, &sent);
    let gaps = decode(SECTORS, whole.join(&"0".repeat(2000)));
    assert_eq!(gaps.fails(0, "16000 columns in no sector").stdout, sent);
    let ruined = whole[3][..100].to_string() + &"0".repeat(500);
    let rewritten = decode(SECTORS, edited(&whole, |it| it.insert(3, ruined)));
    assert_eq!(rewritten.fails(0, "1 bad").stdout, sent);
}

#[test]
fn valid_frames_in_the_wrong_places_fail() {
    let sent = data(200);
    let whole = lines(TEXT, &sent);
    assert_eq!(salvaged(TEXT, whole[..10].concat(), "wrong checksum"), sent[..28]);
    assert_eq!(salvaged(TEXT, whole.concat().repeat(2), "frames follow the end"), sent);
    salvaged(TEXT, edited(&whole, |it| it.swap(13, 14)), "wrong checksum for bytes 0 to 199");
    for (written, read) in
        [(format!("{TEXT} --precision 7"), TEXT.into()), (FASTA.into(), FASTA.replace(",TTT", ""))]
    {
        decode(&read, encode(&written, &sent)).fails(1, "the flags may differ");
    }

    let records = lines(FASTA, &sent);
    let complement = |base| char::from(b"TGCA"["ACGT".find(base).unwrap()]);
    for at in (1..80).step_by(2) {
        let other_strand = String::from_iter(records[at].trim().chars().rev().map(complement));
        let changed = other_strand != records[at].trim();
        let read = decode(FASTA, edited(&records, |it| it[at] = other_strand + "\n"));
        assert_eq!(read.status, i32::from(changed), "{}", read.stderr);
    }
}

/// The payload settles what an empty line means, even in a block that is damaged besides.
#[test]
fn an_empty_line_is_a_lost_frame_only_where_one_is_lost() {
    for length in [200, 9000] {
        let sent = data(length);
        let whole = lines(TEXT, &sent);
        let strays =
            |it: &mut Vec<String>| [0, 20].into_iter().for_each(|at| it[at].insert(0, '\n'));
        assert!(decode(TEXT, edited(&whole, strays)).bytes() == sent);
        let differences = |text: String, fault| {
            let found = salvaged(TEXT, text, fault);
            assert_eq!(found.len(), sent.len());
            Vec::from_iter((0..length).filter(|&at| found[at] != sent[at]))
        };
        // Frame 13 holds bits 377 to 405 of the payload, whose first 8 bytes are not data.
        let emptied = edited(&whole, |it| it[13] = "\n".into());
        assert_eq!(differences(emptied.replace('\n', "\n\n"), "frame 13 "), [39, 40, 41, 42]);
        assert_eq!(differences(emptied, "frame 13 (line 14): missing"), [39, 40, 41, 42]);
        let damaged = edited(&whole, |it| {
            it[13].clone_from(&whole[14]);
            strays(it);
        });
        assert!(differences(damaged, "wrong checksum").iter().all(|at| (39..43).contains(at)));
    }
}

#[test]
fn copies_of_a_record_vote_on_each_base() {
    let (sent, mut random) = (data(1350), Xoshiro256PlusPlus::seed_from_u64(1));
    let whole = lines(FASTA, &sent);
    // Each copy gets wrong bases at the positions in one of `errors`.
    let mut pool = |errors: &dyn Fn(usize) -> Vec<Vec<usize>>| {
        let mut records = Vec::new();
        for (number, record) in whole.chunks(2).enumerate() {
            for positions in errors(number) {
                let mut bases = record[1].clone().into_bytes();
                for at in positions {
                    let right = b"ACGT".iter().position(|&base| base == bases[at]).unwrap();
                    bases[at] = b"ACGT"[(right + random.random_range(1..4)) % 4];
                }
                records.push([record[0].as_bytes(), &bases].concat());
            }
        }
        records.shuffle(&mut random);
        records.concat()
    };
    let none_is_right = pool(&|number| (0..5).map(|copy| vec![(number + copy) % 12]).collect());
    assert!(decode(FASTA, &none_is_right).fails(0, "5 copies that differ").stdout == sent);
    let two_are = pool(&|_| vec![vec![], vec![], vec![0], vec![0, 1], vec![2]]);
    assert!(decode(FASTA, two_are).fails(0, "5 copies that differ").stdout == sent);
    let raw = decode(&format!("{FASTA} --raw"), &none_is_right);
    raw.fails(1, "frame 0 (line").fails(1, "5 copies that differ");

    let others = lines(FASTA, &[0; 1350]);
    let strangers = [0, 2, 4].map(|at| [whole[40].clone(), others[at + 41].clone()].concat());
    let outnumbered = [strangers.concat(), whole.concat(), whole[40..42].concat()].concat();
    assert!(decode(FASTA, outnumbered).fails(0, "frame 20 ").stdout == sent);
}

#[test]
fn a_gzip_that_is_cut_short_gives_up_what_it_holds() {
    let (folder, sent) = (Folder::new(), data(20_000));
    for flags in [TEXT, FASTA, SECTORS, &format!("{TEXT} --raw")] {
        folder.write("text", encode(flags, &sent));
        let packed = folder.tool("", "gzip", &["-c", "text"]).bytes();
        let found = salvaged(flags, &packed[..packed.len() / 2], "the gzip file is cut short");
        assert!(found[..9000] == sent[..9000], "{flags}");
    }
}

#[test]
fn fuzz() {
    let dna = CodeBuilder::custom("ACGT", ["AAA", "CCC"], 6).balance(3).build().unwrap();
    let binary = |length| CodeBuilder::custom("01", ["11"], length).build().unwrap();
    let (few_bits, sectors) = (binary(2), Sectors::new(&binary(9), 24, 2).unwrap());
    for seed in rounds(1500) {
        let (sent, mut text, mut found) = (data(seed as usize % 400), Vec::new(), Vec::new());
        let format = [SymbolFormat::Text, SymbolFormat::Fasta][seed as usize % 2];
        let (code, salvage) = ([&dna, &few_bits][seed as usize / 2 % 2], seed % 3 == 0);
        let read = if seed % 5 == 0 {
            sectors.encode(0, SymbolFormat::Text, &sent[..], &mut text).unwrap();
            let read = if salvage { Sectors::salvage } else { Sectors::decode };
            read(&sectors, SymbolFormat::Text, Cursor::new(mutated(&text, seed)), &mut found)
        } else {
            locogen::encode_symbols(code, format, &sent[..], &mut text).unwrap();
            let read = if salvage { locogen::salvage_symbols } else { locogen::decode_symbols };
            read(code, format, Cursor::new(mutated(&text, seed)), &mut found)
        };
        match read {
            Ok(length) => assert!(found == sent && length == sent.len() as u64, "seed {seed}"),
            Err(error) => {
                assert!(salvage || sent.starts_with(&found), "seed {seed}");
                assert_ne!(error.kind(), ErrorKind::Io, "seed {seed}");
            }
        }
    }
}

/// Each would take gigabytes or minutes if it were held or read to its end.
#[test]
fn endless_input_is_refused_or_streams() {
    let limited = |source: &str, flags: &str| {
        let script = format!("ulimit -v 200000 -f 2000; {source} | \"$0\" decode {flags} - -o out");
        Folder::new().tool("", "bash", &["-c", &script, env!("CARGO_BIN_EXE_locogen")])
    };
    for flags in [TEXT, SECTORS] {
        limited("cat /dev/zero", flags).fails(2, "zero bytes");
        limited("yes x | gzip -1", flags).fails(1, "hold no frame");
    }
    limited("yes '>1'", FASTA).fails(1, "hold no frame");
    limited("yes ' ' | tr -d '\\n'", TEXT).fails(1, "line 1 has more than");
    let one_line = "{ echo -n '0 # a comment'; head -c 300M /dev/zero; }";
    limited(one_line, SECTORS).fails(1, "no sector was found");
}
