//! Error rates, the switch under a limit, files and refusals.

use std::fs;

use locogen_host::Scratch;
use serde_json::Value;

use crate::{channel_in, column, json, printed};

#[test]
fn points_come_in_sweep_order() {
    let results = json("--code OT-LOCO,none --density 1.4,0.7 --frames 1");
    assert_eq!(column(&results, "code"), r#""ot" "none" "ot" "none""#);
    assert_eq!(column(&results, "density"), "1.4 1.4 0.7 0.7");
    assert_eq!(column(&results, "energy"), "200.0 200.0 400.0 400.0");

    let results = json("--code none --density 0.8:1.1:0.1,2:1.5:0.3 --frames 1");
    assert_eq!(column(&results, "density"), "0.8 0.9 1.0 1.1 2.0 1.7");
    let results = json("--code none --energy 78,3000 --frames 1");
    assert_eq!(column(&results, "energy"), "78.0 3000.0");
    assert_eq!(column(&results, "density"), "1.0 1.0");
}

#[test]
fn the_disk_flags_set_the_geometry() {
    let results = json(
        "--code ot --same-cells --density 4 --pw50-cross 30 --pw50-down 10 --grain 2 --frames 1",
    );
    let sizes = ["track_width", "bit_period", "grain"].map(|key| column(&results, key));
    assert_eq!(sizes, ["15.0", "5.0", "2.0"]);
    let results = json("--code none --energy 200 --density 4 --pw50-down 10 --frames 1");
    let sizes = ["track_width", "bit_period", "pw50_cross"].map(|key| column(&results, key));
    assert_eq!(sizes, ["40.0", "5.0", "80.0"]);
}

#[test]
fn the_seed_alone_decides_the_result() {
    let run = |flags| json(&format!("--density 0.9,1.5 --frames 1500 --errors 200 {flags}"));
    let one_thread = run("--seed 5 --threads 1");
    assert_eq!(one_thread, run("--seed 5 --threads 2"));
    assert_eq!(one_thread, run("--seed 5 --threads 64"));
    assert_ne!(one_thread, run("--seed 6"));
    let alone = json("--code ot --density 1.5 --frames 1500 --errors 200 --seed 5");
    assert_eq!(alone["points"][0], one_thread["points"][5]);
}

#[test]
fn frames_with_no_bridge_come_back_at_their_own_rate() {
    let results = json("--code none,ot -m 24 --bridge none --density 0.4 --grain 3 --frames 50");
    assert_eq!(column(&results, "bridge_symbols"), "0 0");
    assert_eq!(column(&results, "normalized_rate"), format!("1.0 {}", 60.0 / 72.0));
    assert_eq!(column(&results, "fer_errors"), "0 0");
}

#[test]
fn no_errors_are_shown_as_an_upper_bound() {
    // Wilson's bound for none in n trials is 3.84 / (n + 3.84).
    let table = printed("--code ot --density 0.4 --frames 1000");
    let row: Vec<_> = table.lines().nth(3).unwrap().split_whitespace().collect();
    assert_eq!(row.join(" "), "0.4 700 ot 1000 <3.8e-3 <5.1e-5 <3.8e-3 <1.5e-4 <3.8e-3 - - -");
}

#[test]
fn op_is_at_the_limit_where_the_switch_is_said_to_be() {
    let flags = "--density 1,2 --frames 3000 --ber-limit 1e-2";
    let found = &json(flags)["reconfiguration"]["middle_track"];
    let [op, ot] = ["op", "ot"].map(|code| found[code]["until"].as_f64().unwrap());
    let there = json(&format!("--code op --same-cells --density {op} --frames 10000 --seed 2"));
    let ber = there["points"][0]["middle_ber"].as_f64().unwrap();
    assert!((ber / 1e-2 - 1.0).abs() < 0.15, "{ber} at {op}");

    // A frame of 25 columns holds 71 bits under OP, and 62 under OT.
    let saved = (op - 1.0) / (ot - 1.0) * 9.0 / 62.0;
    assert!(op < ot && (found["capacity_saved"].as_f64().unwrap() - saved).abs() < 1e-9);
    assert!(printed(flags).contains("Switch from op to ot at density 1."));
}

#[test]
fn advice_says_so_when_there_is_no_switch_to_make() {
    for (flags, advice) in [
        ("--density 0.5,0.6 --ber-limit 0.1", "Use op throughout."),
        ("--density 1.3,1.4 --ber-limit 5e-3", "Use ot throughout."),
        ("--density 2.5,3 --ber-limit 1e-3", "Neither code will do."),
        ("--density 0.4,0.5 --ber-limit 1e-9", "Raise --frames to decide."),
    ] {
        let text = printed(&format!("{flags} --frames 300"));
        assert_eq!(text.lines().last().unwrap().trim(), advice);
        let switch = &json(&format!("{flags} --frames 300"))["reconfiguration"]["middle_track"];
        assert!(switch["switch_advised"] == false && switch["capacity_saved"] == 0.0, "{flags}");
        assert_eq!(text.contains("more than under ot"), text.contains("Switch from"), "{text}");
    }
}

#[test]
fn files_hold_what_was_measured() {
    let folder = Scratch::new().unwrap();
    let flags =
        "--density 1,1.6 --frames 200 --ber-limit 0.02 --json --csv a.csv --plots new/plots";
    let output = channel_in(folder.path(), flags);
    let results: Value = serde_json::from_slice(&output.stdout).unwrap();

    let csv = fs::read_to_string(folder.join("a.csv")).unwrap();
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let mut header =
        "code,length,normalized_rate,density,energy,track_width,bit_period,pw50_cross,\
                      pw50_down,grain,outer_margin,frames,pis_share,ipis_share,other_share"
            .to_owned();
    for rate in ["fer", "ber", "middle_fer", "middle_ber", "message_ber"] {
        header += &format!(",{rate},{rate}_low,{rate}_high,{rate}_errors");
    }
    assert_eq!(rows[0].join(","), header + ",detector,noise,wear,bridge_symbols,head_columns");
    assert_eq!(rows.len(), 5);
    for (key, cell) in
        rows[0].iter().zip(&rows[4]).filter(|it| !["code", "detector"].contains(it.0))
    {
        let (in_json, in_csv) =
            (results["points"][3][key].as_f64().unwrap(), cell.parse::<f64>().unwrap());
        assert!((in_json - in_csv).abs() <= 1e-12 * in_csv, "{key}");
    }

    for (name, text) in [
        ("profile", "incomplete plus"),
        ("rates", "Message bit errors"),
        ("reconfiguration", "op ends at"),
        ("grains", "<polygon"),
    ] {
        let svg = fs::read_to_string(folder.join(format!("new/plots/{name}.svg"))).unwrap();
        assert!(svg.contains(text) && svg.trim_end().ends_with("</svg>"), "{name}");
    }
}

#[test]
fn impossible_requests_are_refused_with_a_reason_and_write_nothing() {
    let folder = Scratch::new().unwrap();
    for (flags, reason) in [
        ("--density 0", "above zero"),
        ("--density -1", "above zero"),
        ("--density 1,nan", "above zero"),
        ("--density 1:2", "range with a step"),
        ("--density 1:2:1e-9", "at most 1000"),
        ("--density 1,50", "too small to hold a bit"),
        ("--density 1e-300", "not between"),
        ("--density 1e-6", "too large"),
        ("--density 1,0.001 --detector trellis", "to train on"),
        ("--energy 5", "too small to hold a bit"),
        ("--energy 5e6", "too large"),
        ("--energy 100 --density 1,2", "one density"),
        ("--energy 100 --pw50-cross 9", "cannot be used with"),
        ("--grain 100", "smaller --grain"),
        ("--grain 0.01", "larger --grain"),
        ("--outer-margin nan", "between 0 and 1"),
        ("--outer-margin book", "or paper"),
        ("--sector-bytes 0", "try 4096"),
        (
            "--sector-bytes 4096 --symbol-bits 8",
            "at most 253 bytes, not 4096; give --symbol-bits 12",
        ),
        ("--sector-bytes 18446744073709551615", "give a smaller --sector-bytes"),
        ("--sector-bytes 4096 --symbol-bits 64", "from 3 to 16"),
        ("--sector-bytes 4096 --sector-failure 0", "from 1e-30 to 0.5"),
        ("--sector-bytes 4096 --sector-failure nan", "from 1e-30 to 0.5"),
        ("--sector-failure 1e-6", "--sector-bytes"),
        ("--precision fine", "exact, auto or a number"),
        ("--precision 0", "op: precision 0 is too small"),
        ("--alphabet 4 --forbid 010", "one of 8 symbols"),
        ("--forbid 080", "--forbid"),
        ("--forbid-file missing", "cannot read"),
        ("--code custom", "no pattern is forbidden"),
        ("--code ot,xx", "choose ot"),
        ("--code ot,OT", "twice"),
        ("--code none -m 0", "from 1 to 1024"),
        ("--detector viterbi", "threshold, equalizer or trellis"),
        ("--detector trellis --outer-margin paper", "would tell the trellis detector"),
        ("--detector equalizer --outer-margin 0.01", "would tell the equalizer"),
        ("--noise -0.1", "between 0 and 100"),
        ("--noise nan", "between 0 and 100"),
        ("--wear 0", "above zero"),
        ("--wear 1e-3", "higher --density or --wear"),
        ("--wear 1,2 --density 1,2", "one density"),
        ("--wear 1,2 --energy 100", "one wear"),
        ("--sector-bytes 512 --keep 0.9", "--wear 1:2:0.2"),
        ("--sector-bytes 512 --keep 90 --wear 1,2", "between 0 and 1"),
        ("--sector-bytes 512 --symbol-bits wide", "or auto"),
        ("--sector-bytes 200000 --symbol-bits auto", "give a smaller --sector-bytes"),
        ("--frames 0", "whole number"),
        ("--ber-limit 2", "below 0.5"),
        ("--ber-limit 1e-3 --code ot", "list both"),
        ("--ber-limit 1e-3 --density 1", "needs a range"),
    ] {
        let output = channel_in(folder.path(), &format!("{flags} --csv a.csv --plots plots"));
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && error.contains(reason), "{flags}: {error}");
    }
    assert!(!folder.join("a.csv").exists() && !folder.join("plots").exists());
}

#[test]
fn a_path_that_cannot_be_written_is_reported_before_the_run() {
    let folder = Scratch::new().unwrap();
    fs::write(folder.join("file"), "mine").unwrap();
    for flags in ["--csv missing/a.csv", "--plots file"] {
        let output = channel_in(folder.path(), &format!("{flags} --frames 1"));
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{flags}");
    }
    assert_eq!(fs::read_to_string(folder.join("file")).unwrap(), "mine");
}
