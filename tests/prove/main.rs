//! `locogen prove` passes sound cores, and fails one with a fault for each property.

#[path = "../common/mod.rs"]
mod common;

/// A test for each core, which must pass `verify` and have all its properties proved.
macro_rules! sound_cores {
    ($($(#[$attribute:meta])* $test:ident: $flags:expr,)*) => {$(
        #[test]
        $(#[$attribute])*
        fn $test() {
            let folder = core($flags);
            folder.run("verify core --simulator icarus --frames 20").succeeds();
            prove_whole(&folder);
        }
    )*};
}

mod converters;
mod faults;
mod no_bridge;
mod refusals;
mod sectors;
mod sound;
mod tables;

use common::Folder;
use serde_json::Value;

/// Small tables keep the proofs quick.
const BINARY: &str = "--alphabet 2 --forbid 010,101 -m 5";
/// The smallest core with a delay line in RAM.
const WITH_RAM: &str = "--code st -m 5 --reset arst";
const FOLDED: &str = "--alphabet 2 --forbid 010,101 -m 5 --cycles-per-frame 7";
/// It has so many thresholds that it takes a symbol a bit at a time.
const DIVIDING: &str = "--code ot-all -m 3 --precision 5 --pipeline short";
const BALANCED: &str = "--alphabet 2 --forbid 000,111 -m 6 --balance 2";
const PACKETS: &str = "--alphabet 2 --forbid 010,101 -m 5 --bus-bytes 1 --columns-per-beat 1";

// The properties of each unit, in the order of a report.
const STREAM: &str = "reset hold no_overflow progress order control stall slots";
const ENCODER: &str = "entry stages codeword frame";
const BRIDGE: &str = "tails bridge";
const JOINT: &str = "joint";
const BALANCE: &str = "joint balance";
const DECODER: &str = "terms sums message";
const LINE: &str = "reset latency";
const TABLE_ENCODER: &str = "closing memory rows constraint";
const TABLE_DECODER: &str = "closing memory flag";
const CORE: &str = "round_trip";
const WRITER: &str = "reset hold progress";
const READER: &str = "reset hold progress cut";

fn core(flags: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("generate {flags} --name c -o core")).succeeds();
    folder
}

fn rtl(module: &str) -> String {
    format!("core/rtl/c_{module}.v")
}

fn properties(report: &Value) -> &[Value] {
    report["properties"].as_array().unwrap()
}

/// The names of a unit's proved properties.
fn proved(report: &Value, unit: &str) -> String {
    let all = properties(report).iter();
    let proved = all.filter(|found| found["unit"] == unit && found["status"] == "proved");
    Vec::from_iter(proved.map(|found| found["name"].as_str().unwrap())).join(" ")
}

/// Returns the report.
#[track_caller]
fn prove_whole(folder: &Folder) -> Value {
    let outcome = folder.run("prove core --json");
    let report = outcome.json();
    outcome.succeeds();
    let flags = folder.text(&rtl("encoder")).lines().next().unwrap().to_owned();
    let between_frames = match ["--balance", "--bridge none"].map(|flag| flags.contains(flag)) {
        [true, _] => BALANCE,
        [false, true] => JOINT,
        [false, false] => BRIDGE,
    };
    let encoder = format!("{STREAM} {ENCODER} {between_frames}");
    assert_eq!(proved(&report, "encoder"), encoder);
    assert_eq!(proved(&report, "decoder"), format!("{STREAM} {DECODER}"));
    assert_eq!(proved(&report, "core"), CORE);
    for found in properties(&report) {
        assert!(found["covers"].as_u64() >= found["lemmas"].as_u64().max(Some(1)), "{found}");
    }
    assert_eq!(report["passed"], true);
    report
}

/// The first failure of `property`, which must come with a trace.
#[track_caller]
fn refuted(folder: &Folder, property: &str) -> Value {
    let outcome = folder.run(&format!("prove core --only {property} --json"));
    outcome.fails(1, &format!("fails the property `{property}`"));
    let report = outcome.json();
    assert_eq!(report["passed"], false);
    assert!(report["not_covered"][0].as_str().unwrap().contains("--only leaves out"), "{report}");
    let found = properties(&report).iter().find(|found| found["status"] == "failed").unwrap();
    let trace = folder.text(found["trace"].as_str().expect("a failure has a trace"));
    assert!(trace.contains("$var wire") && trace.contains("\n#0\nb"), "{trace}");
    found.clone()
}

/// Makes the decoder's term for position 3 wrong by one, after any symbol 0.
#[track_caller]
fn change_a_term(folder: &Folder) {
    folder.edit(&rtl("dec_stage"), ".rows(rows)", ".rows(rows ^ (POSITION == 3))");
}
