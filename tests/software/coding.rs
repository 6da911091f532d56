use std::{
    fs,
    io::{BufRead, BufReader, Write},
};

use crate::{Folder, Outcome};

const OT: &str = "--code ot -m 23";

/// A folder with `data`, and `coded` made from it.
fn with_a_coded_file() -> (Folder, Vec<u8>) {
    let folder = Folder::new();
    let data = Vec::from_iter((0..400_000u64).map(|n| (n * n / 11) as u8));
    folder.write("data", &data);
    folder.run(&format!("encode {OT} data -o coded")).text();
    (folder, data)
}

#[test]
fn files_and_pipes_give_the_same_bytes() {
    let (folder, data) = with_a_coded_file();
    let coded = folder.read("coded");
    assert!(folder.feed(&format!("encode {OT} - -o -"), &data).bytes() == coded);
    assert!(folder.run("encode --code op,ot -m 23 --mode 1 data -o -").bytes() == coded);
    assert!(folder.feed("decode - -o -", &coded).bytes() == data);
    let name = "it's a \"café\" file";
    Outcome::of(folder.command("decode coded -o").arg(name), b"").text();
    assert!(folder.read(name) == data);
}

#[test]
fn a_coded_file_carries_its_constraint() {
    let folder = Folder::new();
    let coded = folder.feed("encode --symbols XYZ --forbid XX,YZY -m 90 - -o -", b"text").bytes();
    assert_eq!(folder.feed("decode - -o -", &coded).text(), "text");
    assert_eq!(
        folder.feed("decode --symbols XYZ --forbid YZY,XX -m 90 - -o -", &coded).text(),
        "text"
    );
    folder.feed(&format!("decode {OT} - -o -"), &coded).fails(2, "another code (--symbols");
}

#[test]
fn a_coded_file_carries_its_precision() {
    let folder = Folder::new();
    let encode = |flags| folder.feed(&format!("encode {flags} - -o -"), b"text").bytes();
    let (coded, exact) = (encode("--code op,ot -m 23 --mode 1 --precision auto"), encode(OT));
    assert_eq!(coded, encode("--code ot -m 23 --precision 7"));
    assert_eq!([coded[8], exact[8]], [2, 1]);
    assert_eq!(folder.feed("decode - -o -", &coded).text(), "text");
    folder.feed(&format!("decode {OT} - -o -"), &coded).fails(2, "(--code ot -m 23 --precision 7)");
    folder.feed(&format!("decode {OT} --precision 7 - -o -"), &exact).fails(2, "(--code ot -m 23)");
}

#[test]
fn damage_leaves_the_old_output_unless_salvaged() {
    let (folder, data) = with_a_coded_file();
    let mut coded = folder.read("coded");
    coded[43 + 2000 * 75 / 8 + 1] = 0x20;
    folder.write("coded", coded);
    folder.write("out", "precious");
    folder.run("decode coded -o out").fails(1, "frame 2000: forbidden").fails(1, "--salvage");
    assert_eq!(folder.read("out"), b"precious");
    assert_eq!(folder.names(), ["coded", "data", "out"]);

    assert!(folder.run("decode coded -o -").fails(1, "frame 2000").stdout == data[..7932]);
    folder.run("decode coded -o out --salvage").fails(1, "frame 1024 to frame 2047");
    let out = folder.read("out");
    assert!(out.len() == data.len() && out.iter().zip(&data).filter(|(a, b)| a != b).count() <= 8);
}

#[test]
fn broken_files_write_nothing() {
    let (folder, data) = with_a_coded_file();
    let coded = folder.read("coded");
    let changed = |at: usize, byte: u8| [&coded[..at], &[byte], &coded[at + 1..]].concat();
    for (file, words) in [
        (coded[..coded.len() - 1].to_vec(), "cut short"),
        (coded[..20].to_vec(), "inside its header"),
        ([&coded[..], b"\n"].concat(), "other bytes follow"),
        ([&coded[..99], &coded[100..]].concat(), "more faults"),
        (changed(8, 2), "header is damaged"),
        (changed(8, 5), "format version 5"),
        (changed(24, b'p'), "header is damaged"),
        (data, "not a coded file"),
    ] {
        folder.feed("decode - -o out", &file).fails(1, words);
        assert_eq!(folder.names(), ["coded", "data"]);
    }
}

#[test]
fn wrong_requests_touch_no_file() {
    let (folder, data) = with_a_coded_file();
    fs::hard_link(folder.path("data"), folder.path("link")).unwrap();
    for (words, problem) in [
        ("data -o ./data", "same file"),
        ("data -o link", "same file"),
        ("missing -o out", "cannot read missing"),
        (". -o out", "is a folder"),
        ("data -o .", "is a folder"),
        ("data", "--output"),
        ("data -o out --mode 1", "no mode 1"),
        ("data -o out --words", "data: line 1"),
    ] {
        folder.run(&format!("encode {OT} {words}")).fails(2, problem);
    }
    let mut redirected = folder.command(&format!("encode {OT} - -o data"));
    redirected.stdin(fs::File::open(folder.path("data")).unwrap());
    Outcome::of(&mut redirected, b"").fails(2, "same file");
    folder.run("decode coded -o coded").fails(2, "same file");
    folder.run("decode coded -o no/folder").fails(1, "cannot write no/folder");
    assert!(folder.read("data") == data);
    assert_eq!(folder.names(), ["coded", "data", "link"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let (folder, _) = with_a_coded_file();
    for words in
        [format!("encode {OT} data"), format!("encode {OT} --words"), "decode coded".into()]
    {
        folder.feed(&format!("{words} -o /dev/full"), b"0\n").fails(1, "cannot write /dev/full");
    }
}

#[test]
fn a_closed_pipe_is_reported() {
    let (folder, _) = with_a_coded_file();
    // Each writes more than a pipe holds, in case a child of another test has its end for a moment.
    for words in [
        format!("encode {OT} data -o -"),
        format!("encode {OT} --words"),
        "decode coded -o -".into(),
        "info --code ot -m 1024 --full".into(),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let outcome = Outcome::of(folder.command(&words).stdout(writer), &b"0\n".repeat(20_000));
        outcome.fails(1, "cannot write to standard output");
    }
}

#[test]
fn flagged_words_come_out_with_status_1() {
    let folder = Folder::new();
    let frames = folder.feed("encode --code ot -m 4 --words", b"1\n2\n").text();
    let damaged = frames.replacen('\n', "\n01003f\n", 1);
    let decoded = folder.feed("decode --code ot -m 4 --words", damaged.as_bytes());
    decoded.fails(1, "frame 1 (line 2): forbidden pattern in the codeword (tuser = 1)");
    assert_eq!(decoded.stdout, b"0001\n0000\n0002\n");
    folder.feed("decode --code ot -m 4 --words -o out", damaged.as_bytes()).fails(1, "1 of 3");
    assert_eq!(folder.read("out"), decoded.stdout);
}

#[test]
fn each_word_is_answered_before_the_next_is_sent() {
    let folder = Folder::new();
    let mut child = folder.command("encode --code op,ot -m 4 --mode 1 --words").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, answer) in [("0\n", "00003f"), ("1 1\r\n", "1 00803f")] {
        stdin.write_all(line.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
