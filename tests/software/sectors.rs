//! `encode`, `decode` and `info` with raw sectors, which are those of a core.

use crate::{Folder, project};

const OT: &str = "--code ot -m 23 --precision 7 --sector-bytes 64 --parity 8 --format text --raw";
/// The mark's columns and all of a sector's, with those flags.
const MARK: usize = 25;
const COLUMNS: usize = 275;

fn data(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at * at / 7 + at) as u8).collect()
}

/// Four sectors on one line.
fn track(folder: &Folder) -> Vec<u8> {
    let lines = folder.feed(&format!("encode {OT} - -o -"), &data(256)).text();
    assert!(lines.lines().map(str::len).eq([COLUMNS; 4]));
    lines.replace('\n', "").into()
}

#[test]
fn another_implementation_of_the_manual_writes_the_same_columns() {
    let folder = Folder::new();
    folder.write("data", data(70));
    let script = project().join("tests/software/sector_format.py");
    for (code, [bytes, parity, bits]) in [
        ("--code ot -m 23 --precision 7", ["40", "8", "10"]),
        ("--code st -m 5", ["16", "0", "8"]),
        ("--alphabet 2 --forbid 000000,111111 --balance 3 -m 32", ["64", "65", "8"]),
    ] {
        let sizes = format!("--sector-bytes {bytes} --parity {parity} --symbol-bits {bits}");
        let ours = folder.run(&format!("encode {code} {sizes} --format text --raw data -o -"));
        assert!(ours.stderr.contains("filled with zeros"), "{}", ours.stderr);
        let fixed =
            [script.to_str().unwrap(), env!("CARGO_BIN_EXE_locogen"), bytes, parity, bits, "data"];
        let theirs =
            folder.tool(".", "python3", &[&fixed[..], &Vec::from_iter(code.split(' '))].concat());
        assert_eq!(
            String::from_utf8(ours.stdout).unwrap().replace('\n', ""),
            theirs.text().trim(),
            "{code}"
        );
    }
}

#[test]
fn version_1_is_pinned() {
    let known = include_str!("known-sectors.txt").lines().filter(|line| !line.starts_with('#'));
    let (folder, lines) = (Folder::new(), Vec::from_iter(known));
    assert_eq!(lines.len(), 14);
    for pair in lines.chunks(2) {
        let flags = format!("{} --sector-bytes 16 --format text --raw - -o -", pair[0]);
        assert_eq!(
            folder.feed(&format!("encode {flags}"), b"A sector of LOCO").text().trim(),
            pair[1]
        );
        assert_eq!(
            folder.feed(&format!("decode {flags}"), pair[1].as_bytes()).text(),
            "A sector of LOCO"
        );
    }
}

#[test]
fn decode_corrects_at_any_offset_in_any_lines_and_says_so() {
    let folder = Folder::new();
    let mut track = track(&folder);
    for at in [10, MARK, MARK + 50, 3 * COLUMNS + 100] {
        track[at] ^= 1;
    }
    let shifted = [b"\xef\xbb\xbf# a track\n7, 3", &track[..]].concat();
    let wrapped =
        [&shifted[..20], &shifted[20..].chunks(61).collect::<Vec<_>>().join(&b"\r\n"[..])].concat();
    let outcome = folder.feed(&format!("decode {OT} - -o -"), &wrapped);
    assert!(
        outcome.stderr.contains("4 sectors found, 3 symbols corrected, 2 columns"),
        "{}",
        outcome.stderr
    );
    assert_eq!((outcome.status, outcome.stdout), (0, data(256)));
}

#[test]
fn decode_names_bad_and_missing_sectors_and_keeps_them_only_if_asked() {
    let folder = Folder::new();
    let mut track = track(&folder);
    track[MARK..MARK + 40].fill(b'0');
    track[2 * COLUMNS..2 * COLUMNS + MARK].fill(b'7');
    folder.write("track", &track[..track.len() - 100]);
    let outcome = folder.run(&format!("decode {OT} track -o out"));
    outcome.fails(1, "sector 0 (from column 0) is bad");
    outcome.fails(1, "a sector seems to be missing before sector 2: columns 550 to 824");
    outcome.fails(1, "sector 2 (from column 825) is bad: the input ends 100 columns early");
    assert_eq!(folder.names(), ["track"]);
    folder
        .run(&format!("decode {OT} track -o out --salvage"))
        .fails(1, "2 bad, 1 seemingly missing");
    let kept = folder.read("out");
    assert_eq!((kept.len(), &kept[64..128]), (3 * 64, &data(128)[64..]));
    folder
        .run(&format!("decode {} track -o out", OT.replace("ot", "op")))
        .fails(1, "no sector was found");
}

#[test]
fn impossible_sectors_are_refused_with_possible_ones() {
    let folder = Folder::new();
    let info = |flags: &str| folder.run(&format!("info --code ot -m 23 --json {flags}"));
    let outcome = info("--sector-bytes 4096 --parity 64 --symbol-bits 10");
    outcome.fails(2, "choose --symbol-bits 12, or --sector-bytes 980 or fewer");
    info("--sector-bytes 980 --parity 64 --symbol-bits 10").succeeds();
    info("--sector-bytes 981 --parity 64 --symbol-bits 10").fails(2, "at most 1023");
    info("--sector-bytes 15 --parity 0").fails(2, "from 16 to 65536");
    info("--sector-bytes 16 --parity 513").fails(2, "from 0 to 512");
    info("--sector-bytes 16 --parity 2 --symbol-bits 17").fails(2, "from 4 to 16");
    info("--sector-bytes 16").fails(2, "--parity");
    folder
        .run("encode --code ot -m 23 --sector-bytes 16 --parity 2 - -o x")
        .fails(2, "--format text");
    folder
        .run("generate --code ot -m 4 --sector-bytes 16 --parity 2 --lanes 2 -o x")
        .fails(2, "one lane");

    // 4128 bits are 67 messages of 62, whose frames are 5025 bits.
    let sector = &info("--sector-bytes 512 --parity 32").json()["sector"];
    assert_eq!(
        (&sector["symbol_bits"], &sector["modes"][0]["data_symbols"]),
        (&10.into(), &503.into())
    );
    assert_eq!(sector["modes"][0]["columns"], (1 + 67 + 6) * 25);
}
