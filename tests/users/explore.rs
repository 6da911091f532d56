use std::fs;

use locogen::{Code, Core};
use serde_json::Value;

use crate::common::{Folder, Outcome, project};

fn candidates(report: &Value) -> &[Value] {
    report["candidates"].as_array().unwrap()
}

fn lengths(flags: &str) -> Vec<u64> {
    let report = Folder::new().run(&format!("explore {flags} --json")).json();
    candidates(&report).iter().map(|one| one["length"].as_u64().unwrap()).collect()
}

/// With no bound that matters, the frames are the words with as many ones as zeros.
#[test]
fn lengths_with_no_balanced_frames_are_passed_over() {
    let (mut words, mut best, mut expected) = (1u64, 0.0, Vec::new());
    for half in 1..=10 {
        words = words * (4 * half - 2) / half;
        let rate = f64::from(words.ilog2()) / (2 * half) as f64;
        if rate > best {
            best = rate;
            expected.push(2 * half);
        }
    }
    assert_eq!(lengths("--alphabet 2 --balance 10 --max-length 21"), expected);
    Folder::new().run("explore --alphabet 2 --balance 1 --max-length 1").fails(2, "-m 2");
}

#[test]
#[ignore = "long"]
fn a_list_with_no_bridge_stops_where_its_trellises_grow_large() {
    let flags = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT --balance 15";
    let report = Folder::new().run(&format!("explore {flags} --json")).json();
    let last = candidates(&report).last().unwrap()["length"].as_u64().unwrap();
    let longest = report["max_length"].as_u64().unwrap();
    assert!(150 <= last && last <= longest && longest < 1024, "{last} of {longest}");
}

/// Words without 11 are counted by the Fibonacci numbers, and are joined by a single 0.
#[test]
fn the_lengths_are_those_that_beat_every_shorter_one() {
    let (mut counts, mut best, mut expected) = ((1u128, 2u128), 0.0, Vec::new());
    for length in 1..=150 {
        let rate = f64::from(counts.1.ilog2()) / (length + 1) as f64;
        if rate > best {
            best = rate;
            expected.push(length);
        }
        counts = (counts.1, counts.0 + counts.1);
    }
    assert!(expected.len() > 5);
    assert_eq!(lengths("--alphabet 2 --forbid 11 --max-length 150"), expected);
}

/// The paper's OT code at m = 23 has an adder of 59 bits and a normalized rate of 62 / 75.
#[test]
fn the_limits_include_their_ends() {
    assert_eq!(lengths("--code ot --min-rate 0.8266 --max-adder-bits 59"), [23]);
    assert_eq!(lengths("--code op,ot --min-rate 0.8266 --max-length 23"), [23]);
    assert_eq!(lengths("--alphabet 2 --forbid 11 --min-rate 0.5 --max-length 3"), [1]);

    let folder = Folder::new();
    for (flags, advice) in [
        ("--min-rate 0.8266 --max-adder-bits 58", "m = 23; allow it with --max-adder-bits 59"),
        ("--min-rate 0.8266 --max-length 22", "allow it with --max-length 23"),
        ("--min-rate 0.9", "capacity is 0.8498"),
        ("--min-rate 2.6", "or 2.5494 bits a symbol"),
        ("--min-rate 5/6", "give 0.833333 for a normalized rate, or 5:6 for bits a symbol"),
        ("--min-rate 1/0", "from 0 to 1"),
        ("--min-rate -0.5", "from 0 to 1"),
        ("--min-rate NaN", "from 0 to 1"),
        ("--max-length 1", "at least 2"),
        ("--cycles-per-frame 0", "at least one clock"),
        ("--csv same --plot same", "same file"),
    ] {
        folder.run(&format!("explore --code ot {flags}")).fails(2, advice);
    }
    folder
        .run("explore --code ot --max-length 9 --csv a.csv --plot no/b.svg")
        .fails(1, "cannot write no/b.svg");
    assert!(folder.names().is_empty());
}

#[test]
fn the_timing_is_that_of_the_generated_core() {
    for (names, cycles) in [("ot", 1), ("st", 3), ("op,ot", 9), ("os", 40)] {
        let flags = format!("--code {names} --cycles-per-frame {cycles} --max-length 20");
        for one in candidates(&Folder::new().run(&format!("explore {flags} --json")).json()) {
            let code = Code::built_in(names, one["length"].as_u64().unwrap() as usize).unwrap();
            let core = Core::builder(&code).cycles_per_frame(cycles).generate().unwrap();
            assert_eq!(
                [&one["period"], &one["latency"]["encoder"], &one["latency"]["decoder"]],
                [core.period(), core.encoder_latency(), core.decoder_latency()].each_ref(),
                "{core:?}"
            );
        }
    }
}

#[test]
fn table_csv_and_plot_show_the_same_code() {
    let folder = Folder::new();
    let table = folder.run("explore --code ot --max-length 23 --csv a.csv --plot a.svg").text();
    let row: Vec<&str> = table.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(row[..4], ["23", "62", "2.48000", "0.82667"]);
    assert!(row[4].starts_with("2.7") && row[5] == "59", "{row:?}");
    let csv = folder.text("a.csv");
    assert!(
        csv.starts_with("length,message_bits,frame_symbols,rate,normalized_rate,gap,adder_bits")
    );
    assert!(csv.lines().last().unwrap().starts_with("23,62,25,2.480000,0.826667,0.027"));
    assert!(csv.lines().all(|line| line.split(',').count() == 10));
    assert!(folder.text("a.svg").contains("Rate of ot"));
}

#[test]
fn the_table_in_the_docs_is_current() {
    let page = fs::read_to_string(project().join("docs/tables.md")).unwrap();
    let (command, rest) = page.split_once("$ locogen ").unwrap().1.split_once('\n').unwrap();
    assert_eq!(rest.split_once("```").unwrap().0, Folder::new().run(command).succeeds());
}

#[test]
#[ignore = "long"]
fn synthesis_is_cached_and_survives_damage() {
    let folder = Folder::new();
    let explore = |flags: &str, counts: &str| {
        let flags = format!("--target ice40 --device hx1k --json {flags}");
        let words = format!("explore --alphabet 2 --forbid 11 {flags}");
        let run = Outcome::of(folder.command(&words).env("XDG_CACHE_HOME", folder.path("")), b"");
        run.fails(0, counts).json()
    };
    let first = explore("--max-length 4", "to measure: 4; from the cache: 0");
    for one in candidates(&first) {
        let of_both =
            |key: &str| ["encoder", "decoder"].map(|unit| one[unit][key].as_f64().unwrap());
        assert_eq!(one["area"], of_both("logic_cells").iter().sum::<f64>());
        assert_eq!(one["fmax_mhz"], of_both("fmax_mhz").into_iter().reduce(f64::min).unwrap());
        assert!(one["area"].as_f64() > Some(20.0) && one["best_value"] == true, "{one}");
    }
    let flags = "--max-length 4 --csv a.csv --plot a.svg";
    assert_eq!(explore(flags, "to measure: 0; from the cache: 4"), first);
    assert!(folder.text("a.csv").lines().all(|line| line.split(',').count() == 17));
    assert!(folder.text("a.svg").contains("Rate and area on ice40 hx1k"));

    // Still valid JSON, so only the checksum can tell.
    let entry = fs::read_dir(folder.path("locogen/synth-2")).unwrap().next().unwrap().unwrap();
    folder.edit(entry.path().to_str().unwrap(), "\"luts\":", "\"luts\":9");
    assert_eq!(explore("--max-length 4", "to measure: 1; from the cache: 3"), first);
    explore("--max-length 1 --seeds 0", "to measure: 2; from the cache: 0");
}

#[test]
fn auto_gives_each_length_the_least_precision_that_keeps_its_message() {
    let folder = Folder::new();
    let explore =
        |flags| folder.run(&format!("explore --code ot --max-length 23 --json{flags}")).json();
    let (exact, bounded) = (explore(""), explore(" --precision auto --csv a.csv"));
    assert_eq!(candidates(&exact).len(), candidates(&bounded).len());
    for (exact, bounded) in candidates(&exact).iter().zip(candidates(&bounded)) {
        assert_eq!(exact["message_bits"], bounded["message_bits"]);
        let (length, less) = (&bounded["length"], bounded["precision"].as_u64().unwrap() - 1);
        let coarser = folder.run(&format!("info --code ot -m {length} --precision {less} --json"));
        let bits = (coarser.status == 0).then(|| coarser.json()["message_bits"].as_u64().unwrap());
        assert!(bits < exact["message_bits"].as_u64(), "{bounded}");
    }
    let last = candidates(&bounded).last().unwrap();
    assert_eq!([&last["length"], &last["precision"], &last["adder_bits"]], [23, 7, 11]);
    let csv = folder.text("a.csv");
    assert!(csv.lines().next().unwrap().ends_with(",precision") && csv.ends_with(",7\n"), "{csv}");

    let coarse = explore(" --precision 3");
    assert!(candidates(&coarse).iter().all(|one| one["precision"] == 3));
    assert!(candidates(&coarse).last().unwrap()["rate"].as_f64() < last["rate"].as_f64());
    folder.run("explore --code ot --precision 0").fails(2, "too small");
}

#[test]
#[ignore = "long"]
fn a_target_sets_exact_and_bounded_cores_side_by_side() {
    let folder = Folder::new();
    let flags = "--max-length 4 --min-rate 0.55 --target ice40 --seeds 0 --no-cache --plot a.svg";
    let words = format!("explore --alphabet 2 --forbid 11 --precision auto {flags}");
    let text = folder.run(&words).succeeds();
    let rows = text.lines().map(|line| Vec::from_iter(line.split_whitespace()));
    // The 8 words of length 4 need every weight whole: 1, 2, 3 and 5.
    let rows = Vec::from_iter(rows.filter(|row| row.first() == Some(&"4")));
    assert_eq!([&rows[0][1..3], &rows[1][1..3]], [["exact", "3"], ["3", "3"]], "{text}");
    assert!(rows.iter().all(|row| row[9].parse::<u32>().unwrap() > 20), "{text}");
    assert!(folder.text("a.svg").contains("bounded encoder"));
}

fn choices(report: &Value) -> &[Value] {
    report["choices"].as_array().unwrap()
}

/// Runs a choice's commands, and gives what `info` says of the code that they build.
fn build(folder: &Folder, choice: &Value) -> Value {
    let commands = choice["commands"].as_array().unwrap().iter();
    let commands = Vec::from_iter(commands.map(|it| &it.as_str().unwrap()["locogen ".len()..]));
    commands.iter().for_each(|command| drop(folder.run(command).succeeds()));
    let manifest: Value = serde_json::from_slice(&folder.read("core/manifest.json")).unwrap();
    assert_eq!(
        [&manifest["period"], &manifest["latency"]],
        [&choice["period"], &choice["latency"]]
    );
    let flags = commands.last().unwrap().strip_prefix("generate ").unwrap();
    let code = flags.split(" --cycles").next().unwrap().trim_end_matches(" -o core");
    folder.run(&format!("info {code} --json")).json()
}

#[test]
#[ignore = "long"]
fn the_commands_of_every_kind_build_a_core_of_the_rate_asked_for() {
    let flags = "explore --rll 1,3 --min-rate 1/2";
    let report = Folder::new().run(&format!("{flags} --json")).json();
    assert_eq!([&report["min_rate"], &report["min_normalized_rate"]], [0.5, 0.5]);
    let mut kinds = Vec::new();
    for choice in choices(&report) {
        if !kinds.contains(&choice["kind"]) {
            let info = build(&Folder::new(), choice);
            assert!(
                info["rate"] == choice["rate"] && info["rate"].as_f64() >= Some(0.5),
                "{choice}"
            );
            kinds.push(choice["kind"].clone());
        }
    }
    // MFM is a table of two states at this rate.
    assert!(kinds.len() == 3 && kinds[0] == "table", "{kinds:?}");
    assert!(choices(&report).is_sorted_by_key(|it| it["estimated_luts"].as_u64()));

    let commands = choices(&report)[0]["commands"].as_array().unwrap().iter();
    let ending = String::from_iter(commands.map(|it| format!("  {}\n", it.as_str().unwrap())));
    assert!(Folder::new().run(flags).succeeds().ends_with(&ending));
}

#[test]
fn the_kinds_follow_the_flags_and_one_that_is_missing_is_explained() {
    let kinds = |flags: &str, reason: &str| {
        let report = Folder::new().run(&format!("explore {flags} --json")).fails(0, reason).json();
        let mut kinds = Vec::from_iter(choices(&report).iter().map(|it| it["kind"].to_string()));
        kinds.sort();
        kinds.dedup();
        kinds.join(" ").replace('"', "")
    };
    let binary = "--alphabet 2 --forbid 111 --min-rate 0.5 --max-length 12";
    assert_eq!(kinds(&format!("{binary} --bridge auto"), ""), "bridge table");
    assert_eq!(kinds(&format!("{binary} --balance 2 --levels=-1,1"), ""), "no_bridge table");
    assert_eq!(
        kinds("--code op,ot --min-rate 0.7 --max-length 8", "\"table\": "),
        "bridge no_bridge"
    );
}

#[test]
#[ignore = "long"]
fn a_target_orders_the_choices_by_area_and_the_estimates_come_near() {
    let folder = Folder::new();
    let flags =
        "--min-rate 1.75 --target ecp5 --seeds 0 --no-cache --json --csv a.csv --plot a.svg";
    let report = folder.run(&format!("explore --alphabet 4 --forbid 03,30 {flags}")).json();
    assert!(choices(&report).is_sorted_by_key(|it| it["area"].as_f64()));
    for choice in choices(&report) {
        let ratio = choice["estimated_luts"].as_f64().unwrap() / choice["area"].as_f64().unwrap();
        assert!((0.5..2.0).contains(&ratio), "{choice}");
    }
    let smallest = &choices(&report)[0];
    build(&folder, smallest);
    let built = folder.run("synth core --target ecp5 --seeds 0 --json").json();
    assert_eq!(
        ["encoder", "decoder"].map(|it| &built[it]["luts"]),
        ["encoder", "decoder"].map(|it| &smallest[it]["luts"])
    );
}
