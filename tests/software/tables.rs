//! Table files, typed and derived.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::common::{Folder, project};

/// Each 1 turns the line over in mid-bit, so a word means nothing without the one before it.
const DIFFERENTIAL: &str = "locogen-table 1\nalphabet 2\nforbid 000,111\nstart low\nstep 1:2\n\
    low 0 10 low\nlow 1 01 high\nhigh 0 01 high\nhigh 1 10 low\n";
/// A 1 is sent a frame late.
const LATE: &str = "locogen-table 1\nrll 1,inf\nstart idle\nstep 1:2\n\
    idle 0 00 idle\nidle 1 00 owing\nowing 0 10 idle\nowing 1 10 owing\n";

fn example(name: &str) -> String {
    std::fs::read_to_string(project().join(format!("examples/tables/{name}.table"))).unwrap()
}

fn with(table: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t", table);
    folder
}

fn data(length: usize) -> Vec<u8> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(length as u64);
    (0..length).map(|_| random.random()).collect()
}

fn words(folder: &Folder, command: &str, words: &str) -> String {
    let lines = words.replace(' ', "\n");
    folder
        .feed(&format!("{command} --table t --words"), lines.as_bytes())
        .text()
        .trim()
        .replace('\n', " ")
}

#[test]
fn mfm_and_4b5b_give_the_words_of_their_standards() {
    // The earliest symbol is the lowest bit, so 10 is 1.
    assert_eq!(words(&with(&example("mfm")), "encode", "0 0 1 0 0 1 1"), "01 01 02 00 01 02 02");
    let folder = with(&example("4b5b"));
    assert_eq!(words(&folder, "encode", "0 1 f"), "0f 12 17");
    // These are the control symbols for idle and halt.
    folder.feed("decode --table t --words", b"1f\n04\n").fails(1, "flagged 2 of 2");
}

#[test]
fn the_8b10b_table_agrees_with_another_coder() {
    let folder = with(&example("8b10b"));
    let script = project().join("tests/software/eight_ten.py");
    let rows = folder.tool(".", "python3", &[script.to_str().unwrap()]).text();
    let (bytes, frames): (Vec<_>, Vec<_>) =
        rows.lines().filter_map(|row| row.split_once(' ')).unzip();
    assert_eq!(words(&folder, "encode", &bytes.join(" ")), frames.join(" "));
    assert_eq!(words(&folder, "decode", &frames.join(" ")), bytes.join(" "));

    let all = String::from_iter((0..1024).map(|frame| format!("{frame:x}\n")));
    let sent = std::collections::BTreeSet::from_iter(&frames).len();
    let flagged = format!("flagged {} of 1024", 1024 - sent);
    folder.feed("decode --table t --words", all.as_bytes()).fails(1, &flagged);

    let info = folder.run("info --table t --json").json();
    let figures = ["look_ahead", "states", "max_run", "start_sum", "max_wrong_bits"];
    assert_eq!(figures.map(|key| info[key].as_i64().unwrap()), [0, 4, 5, -1, 5]);
}

#[test]
fn words_end_with_the_frames_of_the_look_ahead() {
    let folder = with(LATE);
    assert_eq!(words(&folder, "encode", "1 1 0 1"), "00 01 01 00 01");
    assert_eq!(words(&folder, "decode", "0 1 1 0 1"), "01 01 00 01");
    folder.feed("decode --table t --words", b"0\n1\n3\n").fails(1, "frame 2 (line 3)");
    assert_eq!(words(&with(DIFFERENTIAL), "decode", "2 2 1 1"), "01 00 01 00");
}

#[test]
fn data_comes_back_at_every_length_near_a_blocks_end() {
    for table in [LATE, DIFFERENTIAL] {
        let folder = with(table);
        for length in [0, 1, 113, 114, 115, 116, 117, 123, 124, 125, 127, 128, 129, 248, 700] {
            for format in ["", " --format text", " --format fasta", " --format text --raw"] {
                let coded = folder.feed(&format!("encode --table t{format} - -o -"), &data(length));
                let decoded =
                    folder.feed(&format!("decode --table t{format} - -o -"), &coded.bytes());
                assert!(decoded.bytes() == data(length), "{length} {format}");
            }
        }
    }
}

#[test]
fn a_lost_or_wrong_last_frame_is_damage() {
    let folder = with(LATE);
    for format in ["text", "text --raw"] {
        let text =
            folder.feed(&format!("encode --table t --format {format} - -o -"), b"data").text();
        let decode = |text: &str| {
            folder.feed(&format!("decode --table t --format {format} - -o o"), text.as_bytes())
        };
        let cut = if format == "text" { 9 } else { 3 };
        decode(&text[..text.len() - cut]).fails(1, "nothing was kept");
        if format != "text" {
            decode(&format!("{}11\n", &text[..text.len() - 3])).fails(1, "nothing was kept");
        }
    }
}

#[test]
fn a_coded_file_holds_its_table_and_never_changes() {
    let folder = with(LATE);
    let stored = include_bytes!("stored/table-v4.loco");
    assert!(folder.feed("encode --table t - -o -", b"A table is kept.").bytes() == stored);
    assert_eq!(folder.feed("decode - -o -", stored).text(), "A table is kept.");
    folder.feed("decode --rll 1,inf -m 8 - -o -", stored).fails(2, "a table, which it holds");
}

#[test]
fn each_fault_of_a_table_is_named() {
    let mfm = example("mfm");
    let faults = [
        ("locogen-table 1", "", "line 3: a table starts with"),
        ("table 1", "table 2", "upgrade locogen"),
        ("rll 1,3", "", "no constraint"),
        ("rll 1,3", "rll 1,3\nrll 1,4", "line 4: rll: an earlier line"),
        ("rll 1,3", "length 8", "line 3: before its first step"),
        ("start zero", "", "no start"),
        ("start zero", "start none", "line 4: none is no state of the first step"),
        ("step 1:2", "step 13:16", "line 6: a step has at most 12 bits"),
        ("one   0  00  zero\n", "", "line 6: in this step, state one has no row for message 0"),
        ("one   0  00", "one   1  00", "line 10: line 9 has state one and message 1 too"),
        ("one   0  00", "one   0  0", "line 9: the word must be 2 of the symbols 01"),
        ("one   0  00  zero", "one   0  00  nil", "line 9: nil is no state of the next step"),
        ("one   0  00  zero", "one   0  00", "line 9: a row has a state"),
        (
            "one   0  00",
            "one   0  10",
            "lines 8, 9 send 01 10, which holds the forbidden pattern 11",
        ),
        (
            "zero  1  01  one",
            "zero  1  01  zero",
            "line 9: no path from the start leads to state one",
        ),
        ("one   0  00  zero", "one   0  01  one", "line 10: line 9 sends the same word"),
        ("rll 1,3", "alphabet 2\nbalance 2", "so it cannot stay within ±2"),
    ];
    for (right, wrong, message) in faults {
        assert!(mfm.contains(right), "{right}");
        with(&mfm.replacen(right, wrong, 1)).run("info --table t").fails(2, message);
    }
    with(&mfm).run("info --table t -m 4").fails(2, "cannot be used with");
    with(&mfm).run("info --table t --sector-bytes 64 --parity 2").fails(2, "only a LOCO code");
    with(&mfm).run("encode --table t t -o t").fails(2, "t");
    with(&example("8b10b").replace("balance 3", "balance 2")).run("info --table t").fails(2, "±2");
}

/// The two states send the same words with their messages swapped, and no word tells which it is.
#[test]
fn a_decoder_that_would_follow_the_state_is_refused() {
    let table = "locogen-table 1\nrll 0,2\nstart a\nstep 1:2\n\
        a 0 01 a\na 1 10 b\nb 0 10 a\nb 1 01 b\n";
    with(table).run("info --table t").fails(2, "one error could spoil all that follows");
}

#[test]
fn a_table_from_a_spreadsheet_or_another_system_is_the_same() {
    let mfm = example("mfm");
    let rows = mfm.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(";") + ";;\r\n");
    let utf_16 = format!("\u{feff}{}", String::from_iter(rows))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    let (clean, saved) = (with(&mfm), Folder::new());
    saved.write("t", utf_16);
    assert_eq!(
        saved.run("info --table t --json").json(),
        clean.run("info --table t --json").json()
    );
}

#[test]
fn derive_gives_one_table_on_any_number_of_threads() {
    let folder = Folder::new();
    let tables = ["1", "3"].map(|threads| {
        let mut command = folder.command("derive --rll 1,3 --rate 1:2");
        crate::common::Outcome::of(command.env("RAYON_NUM_THREADS", threads), b"").succeeds()
    });
    assert_eq!(tables[0], tables[1]);
    folder.write("t", &tables[0]);
    let text = folder.feed("encode --table t --format text - -o -", &data(300)).text();
    let stream = text.replace('\n', "");
    assert!(stream.len() > 4800 && !stream.contains("11") && !stream.contains("0000"));
}

#[test]
#[ignore = "long"]
fn derive_keeps_a_table_that_was_edited_since() {
    let (folder, derive) = (Folder::new(), "derive --alphabet 2 --forbid 11 --rate 1:2 -o t");
    folder.run(derive).succeeds();
    folder.run(derive).succeeds();
    let edited = folder.text("t") + "# as taped out\n";
    folder.write("t", &edited);
    folder.run(derive).fails(2, "--force");
    assert_eq!(folder.text("t"), edited);
    folder.run(&format!("{derive} --force")).succeeds();
}

#[test]
fn derive_says_what_works_in_place_of_what_does_not() {
    let folder = with(&example("mfm"));
    folder.run("derive --rll 1,3 --rate 2:3").fails(2, "above the capacity of 0.5515");
    folder.run("derive --rll 1,3 --rate 1/2").fails(2, "as in 8:10");
    folder.run("derive --alphabet 2 --balance 0").fails(2, "leaves no stream");
    folder.run("derive --code op,ot --rate 5:2").fails(2, "one mode");
    folder.run("derive --rll 1,3 --rate 1:2 -o t").fails(2, "--force");
    let none = folder.run("derive --rll 1,7 --rate 2:3 --look-ahead 0 -o new");
    none.fails(2, "found no table").fails(2, "works, and the LOCO code `--");
    assert_eq!(folder.names(), ["t"]);
}
