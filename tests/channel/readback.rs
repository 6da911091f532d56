//! `locogen readback`, with NumPy as the reader of its arrays.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::Value;

use crate::{common::Folder, json, number};

const CLEAN: &str = "--density 0.4 --grain 4";

pub fn random_bytes(count: usize, below: u16) -> Vec<u8> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    (0..count).map(|_| random.random_range(0..below) as u8).collect()
}

pub fn random_columns(count: usize) -> Vec<u8> {
    random_bytes(count, 8).into_iter().map(|column| b'0' + column).collect()
}

fn wrong_bits(folder: &Folder, read: &str) -> f64 {
    let pairs = folder.read("in").into_iter().zip(folder.read(read));
    pairs.map(|(written, read)| f64::from((written ^ read).count_ones())).sum()
}

/// The value of a Python expression, in which `bits` reads a file of columns as truth values.
pub fn numpy(folder: &Folder, expression: &str) -> Value {
    let program = format!(
        "import json, numpy as np\n\
         bits = lambda name: np.fromfile(name, np.uint8)[:, None] & [4, 2, 1] > 0\n\
         print(json.dumps(np.array({expression}).tolist()))"
    );
    serde_json::from_str(&folder.tool(".", "python3", &["-c", &program]).succeeds()).unwrap()
}

#[test]
fn a_file_goes_through_the_pipe_with_the_trellis_and_not_with_the_threshold() {
    let (folder, data) = (Folder::new(), random_bytes(1500, 256));
    let code = "--code ot -m 23 --precision 7";
    let columns = folder.feed(&format!("encode {code} --format text - -o -"), &data).succeeds();
    let through = |detector| {
        let command = format!("readback - -o - --density 1.1 --detector {detector} {code}");
        let read = folder.feed(&command, columns.as_bytes()).succeeds();
        folder.feed(&format!("decode {code} --format text - -o -"), read.as_bytes()).stdout
    };
    assert!(through("trellis") == data && through("threshold") != data);
}

#[test]
fn a_clean_disk_gives_any_text_back_as_it_was() {
    let folder = Folder::new();
    let long = random_columns(4003);
    let read_back = |text: &[u8]| folder.feed(&format!("readback - -o - {CLEAN}"), text);
    for text in [&b""[..], b"5", b"\n\n", b"012\r\n\r\n34 5\r67\n", &long] {
        let read = read_back(text);
        assert!(read.stdout == text && read.stderr.contains("threshold detector read 0 of"));
    }
    for marked in [&b"\xFF\xFE1\x002\x00\r\x00\n\x00"[..], b"\xEF\xBB\xBF12\r\n"] {
        assert_eq!(read_back(marked).stdout, b"12\r\n");
    }
    folder.feed(&format!("readback - -o out {CLEAN} --samples s.npy"), b"").succeeds();
    assert_eq!(numpy(&folder, "np.load('s.npy').shape"), serde_json::json!([0, 3]));
}

#[test]
fn the_lines_and_the_detector_do_not_change_the_samples_and_the_seed_does() {
    let (folder, columns) = (Folder::new(), random_columns(5000));
    let samples = |text: &[u8], flags: &str| {
        folder
            .feed(&format!("readback - -o - --density 1.5 --samples s.npy {flags}"), text)
            .succeeds();
        folder.read("s.npy")
    };
    let first = samples(&columns, "--seed 1");
    assert!(
        first
            == samples(
                &Vec::from_iter(columns.chunks(7)).join(&b'\n'),
                "--detector equalizer --head-columns 3"
            )
    );
    assert!(first != samples(&columns, "--seed 2"));
}

#[test]
fn noise_is_white_and_gaussian_with_the_deviation_asked_for() {
    let folder = Folder::new();
    let command = "readback - -o out --density 1.7 --noise 0.3 --samples s.npy";
    folder.feed(command, &[b'7'; 20_000]).succeeds();
    let found = numpy(
        &folder,
        "[(s := np.load('s.npy'), n := (s - s.mean(0)).ravel())[1].std(), \
         (n ** 4).mean() / n.var() ** 2, *(np.corrcoef(n[k:], n[:-k])[0, 1] for k in (1, 3))]",
    );
    for (at, (expected, within)) in
        [(0.3, 0.005), (3.0, 0.1), (0.0, 0.02), (0.0, 0.02)].iter().enumerate()
    {
        assert!((number(&found[at]) - expected).abs() < *within, "{found}");
    }
}

/// Calibrated means that of the bits with a ratio of L, one in 1 + e^|L| is wrong.
#[test]
fn the_ratios_are_calibrated_and_the_errors_are_those_of_channel() {
    let folder = Folder::new();
    folder.write("in", random_columns(100_000));
    for detector in ["threshold", "equalizer", "trellis"] {
        let disk = format!("--density 1.7 --wear 1.3 --noise 0.03 --detector {detector}");
        folder.run(&format!("readback in -o out {disk} --llr l.npy --samples s.npy")).succeeds();
        let facts = "[((np.load('l.npy') > 0) == bits('out')).all(), \
                     ((np.load('s.npy') > 0) == bits('out')).all()]";
        assert_eq!(numpy(&folder, facts), serde_json::json!([true, detector == "threshold"]));

        let agrees = |scale: f64| {
            let counts = numpy(
                &folder,
                &format!(
                    "[np.histogram(size, [0, 1, 2, 3, 5, 99], weights=weights)[0] \
                     for size in [abs(np.load('l.npy')) * {scale}] \
                     for weights in [1 / (1 + np.exp(size)), 1.0 * (bits('in') != bits('out'))]]"
                ),
            );
            (0..5).all(|bin| {
                let [expected, wrong] = [0, 1].map(|it| number(&counts[it][bin]));
                (wrong - expected).abs() < 0.05 * expected + 4.0 * expected.sqrt() + 2.0
            })
        };
        assert!(agrees(1.0) && !agrees(1.3), "{detector}");

        let point = &json(&format!("--code none {disk} --frames 4000"))["points"][0];
        let ratio = wrong_bits(&folder, "out") / 300_000.0 / number(&point["ber"]);
        assert!((ratio - 1.0).abs() < 0.12, "{detector}: {ratio}");
    }
}

#[test]
fn the_trellis_gains_from_knowing_the_code() {
    let folder = Folder::new();
    let code = "--code ot-all -m 27 --bridge none";
    folder
        .feed(&format!("encode {code} --format text - -o in"), &random_bytes(6000, 256))
        .succeeds();
    let command = "readback in --density 1.7 --wear 1.6 --noise 0.03 --detector trellis -o";
    folder.run(&format!("{command} unaware --code none -m 23")).succeeds();
    folder.run(&format!("{command} aware {code}")).succeeds();
    assert!(2.0 * wrong_bits(&folder, "aware") < wrong_bits(&folder, "unaware"));
}

#[test]
fn bad_requests_are_refused_and_leave_nothing() {
    let folder = Folder::new();
    folder.write("in", "0123\n");
    folder.write("bad", [&random_columns(5000)[..], b"\r\n\r\n018\n"].concat());
    for (words, reason) in [
        ("bad -o out --density 1 --samples s.npy", "bad: line 3 holds '8'"),
        ("missing -o out --density 1", "cannot read missing"),
        ("in -o out", "--density"),
        ("in -o out --density 99", "too small to hold a bit"),
        ("in -o out --density 0.0001 --detector trellis", "the limit is 16000"),
        ("in -o out --density 0.0001 --llr l.npy", "the limit is 16000"),
        ("in -o out --density 1 --wear 0.01 --detector equalizer", "the limit is 16000"),
        ("in -o out --density 1 --head-columns 2", "is odd"),
        ("in -o out --density 1 --wear 1,2", "not a number"),
        ("in -o out --density 1 --code op,ot -m 23", "expects one code"),
        ("in -o out --density 1 --rll 1,7 -m 23", "one of 8 symbols"),
        ("in -o out --density 1 --samples -", "ordinary file"),
        ("in -o ./in --density 1", "input"),
        ("in -o out --density 1 --samples in", "input"),
        ("in -o out --density 1 --samples out", "out"),
    ] {
        let outcome = folder.run(&format!("readback {words}"));
        assert!(
            outcome.status == 2 && outcome.stderr.contains(reason),
            "{words}: {}",
            outcome.stderr
        );
    }
    assert_eq!(
        (folder.names(), folder.text("in")),
        (vec!["bad".into(), "in".into()], "0123\n".into())
    );
}

/// Under a limit on its memory that is well below what the samples of this track would take.
#[test]
#[ignore = "long"]
fn a_long_track_takes_little_memory() {
    let folder = Folder::new();
    folder.write("in", random_columns(20_000_000));
    let program = env!("CARGO_BIN_EXE_locogen");
    let script = r#"ulimit -d 50000 && "$0" readback in -o out --density 1.7 --detector equalizer"#;
    folder.tool(".", "sh", &["-c", script, program]).succeeds();
    assert_eq!(folder.read("out").len(), 20_000_000);
}
