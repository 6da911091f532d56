//! `prove` passes sound cores, and fails one with a fault for each property.

use serde_json::Value;

use crate::{SMALL, core, faulty};

const TINY: &str = "--alphabet 2 -m 5 --precision 2 --states 2";
const STREAMS: &str = "reset hold no_overflow progress order slots answers service";

/// The proved properties of each unit that is named.
pub fn proved<const N: usize>(flags: &str, units: [&str; N]) -> ([String; N], Value) {
    let outcome = core(flags).run("prove core --json");
    let report = outcome.json();
    outcome.succeeds();
    let of = |unit| {
        let found = report["properties"].as_array().unwrap().iter();
        let own = found.filter(|found| found["unit"] == unit && found["status"] == "proved");
        Vec::from_iter(own.map(|found| found["name"].as_str().unwrap())).join(" ")
    };
    (units.map(of), report["not_covered"].clone())
}

#[test]
fn a_small_core_is_proved_whole() {
    let (found, _) = proved(TINY, ["encoder", "decoder", "core"]);
    assert_eq!(found, [STREAMS, STREAMS, "round_trip"]);
}

#[test]
#[ignore = "long"]
fn larger_cores_are_proved_for_any_tables() {
    let (found, not_covered) = proved("", ["encoder", "decoder", "core"]);
    assert_eq!(found, [STREAMS, STREAMS, ""]);
    assert!(not_covered.to_string().contains("the round trip, since"), "{not_covered}");

    let flags = format!(
        "{SMALL} --slots 3 --cycles-per-frame 2 --reset arst_n --bus-bytes 1 --columns-per-beat 2"
    );
    let (found, _) = proved(&flags, ["decoder", "writer", "reader", "core"]);
    assert_eq!(
        found,
        [STREAMS, "reset hold answers service", "reset hold answers service", "round_trip"]
    );
}

#[track_caller]
fn is_refuted(fault: (&str, &str, &str, &str)) {
    is_refuted_in(TINY, fault);
}

#[track_caller]
pub fn is_refuted_in(flags: &str, (property, module, from, to): (&str, &str, &str, &str)) {
    let folder = faulty(flags, module, from, to);
    let outcome = folder.run(&format!("prove core --only {property} --json"));
    let report = outcome.fails(1, &format!("fails the property `{property}`")).json();
    let mut found = report["properties"].as_array().unwrap().iter();
    let trace = found.find_map(|found| found["trace"].as_str()).expect("a failure has a trace");
    assert!(folder.text(trace).contains("$var wire"));
}

#[test]
fn faults_in_the_queue_the_registers_and_a_stage_are_refuted() {
    [
        ("no_overflow", "pacer", " && owed < LIMIT[QUEUE_BITS:0]", ""),
        ("service", "registers", "to_data && is_loading", "to_data"),
        ("round_trip", "enc_stage", " & wanted_5", ""),
    ]
    .into_iter()
    .for_each(is_refuted);
}

#[test]
#[ignore = "long"]
fn a_fault_for_each_property_is_refuted() {
    [
        ("reset", "pacer", "s_ready <= 1'b0", "s_ready <= 1'b1"),
        ("hold", "queue", ".read(!blocked)", ".read(1'b1)"),
        ("hold", "registers", "if (s_axil_bready) step", "step"),
        ("progress", "queue", "m_valid <= has_word", "m_valid <= has_word && m_ready"),
        ("order", "queue", ".read_at(read_at)", ".read_at(write_at)"),
        ("slots", "pacer", "finishes && later[PLACES]", "later[PLACES]"),
        ("slots", "enc_stage", "first[ENTER] ? tag_in : tag_out", "tag_in"),
        ("answers", "registers", "step <= JUDGE", "step <= IDLE"),
        ("answers", "registers", "SWITCH:  step <= ANSWER", "SWITCH:  step <= IDLE"),
        ("answers", "registers", " && !reading && !replying", " && !reading"),
        ("service", "registers", "is_whole ? IN_SERVICE : DAMAGED", "IN_SERVICE"),
        ("service", "registers", "timer <= DRAIN_CLOCKS[TIMER_BITS-1:0]", "timer <= 1"),
        ("service", "registers", ") state <= EMPTY", ") state <= IN_SERVICE"),
        ("service", "enc_stage", " & {SYMBOL_BITS{served_8}}", ""),
        ("round_trip", "dec_stage", " + {1'b0, threshold_5}", ""),
        ("round_trip", "loader", "32'hedb88320", "32'hedb88321"),
    ]
    .into_iter()
    .for_each(is_refuted);
}
