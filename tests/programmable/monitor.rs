//! `--monitor`: its cores pass every check, its faults do not, and its firmware works.

use serde_json::{Value, json};

use crate::{
    common::Folder,
    core,
    driver::{CODE, run_on_board},
    proofs::{is_refuted_in, proved},
    simulation::{SECTORS, is_caught_by, passes},
};

const VERIFY: &str = "verify core --frames 0";

fn monitored() -> String {
    format!("{SECTORS} --monitor")
}

#[test]
fn only_the_flag_adds_a_port_and_registers() {
    let manifest = |flags: &str| -> Value {
        serde_json::from_str(&core(flags).text("core/manifest.json")).unwrap()
    };
    let (plain, mut watched) = (manifest(SECTORS), manifest(&monitored()));
    let irq = watched["ports"]["reader"].as_array_mut().unwrap().pop();
    assert_eq!(irq, Some(json!({"name": "irq", "direction": "output", "width": 1})));
    assert_eq!(
        watched["registers"].as_object_mut().unwrap().remove("CHECKSUM"),
        Some(json!(0x418))
    );
    assert_eq!([&watched["ports"], &watched["registers"]], [&plain["ports"], &plain["registers"]]);
    let registers = json!({
        "LATCH": 0x100, "STRAY": 0x104, "IRQ_STATUS": 0x108, "IRQ_ENABLE": 0x10c, "THRESHOLD": 0x110,
        "STRENGTH": 0x114, "SECTORS": 0x800, "FAILED": 0x804, "CORRECTED": 0x808, "MOST": 0x80c,
    });
    assert_eq!([&watched["monitor"]["registers"], &plain["monitor"]], [&registers, &Value::Null]);
    assert_eq!([&plain["format_version"], &watched["format_version"]], [3, 4]);

    let folder = Folder::new();
    folder.run("generate --programmable --monitor -o core").fails(2, "add --sector-bytes");
    folder.run("generate --code ot -m 8 --monitor -o core").fails(2, "--programmable");
}

#[test]
fn a_core_with_the_monitor_passes() {
    let report = passes(&format!("{} --columns-per-beat 2 --slots 3", monitored()), VERIFY);
    for check in ["counts", "irq", "cut sector"] {
        assert!(report.contains(&format!("reader   {check}")), "{report}");
    }
}

#[test]
fn the_driver_reaches_the_monitor_and_the_policy_ignores_one_bad_sector() {
    let folder = core(&format!("{} --symbol-bits 7", monitored()));
    folder.run(&format!("program core {CODE} -o code.h")).succeeds();
    let sizes = "--sector-bytes 16 --parity 4 --symbol-bits 7";
    let encode = format!("encode {CODE} {sizes} --format text --raw - -o track.txt");
    folder.feed(&encode, b"sixteen bytes in").succeeds();
    assert_eq!(run_on_board(&folder, "monitor.cpp", "reader", 10_000), "done\n");
}

#[test]
fn a_sector_that_a_latch_loses_is_refuted() {
    let fault = ("counts", "counter", "{first, count}", "{{BITS{1'b0}}, count}");
    is_refuted_in(&monitored(), fault);
}

#[test]
#[ignore = "long"]
fn monitors_of_other_shapes_pass_and_are_proved() {
    let bare = "-m 8 --slots 1 --sector-bytes 16 --parity 0 --reset arst_n --monitor";
    passes(bare, VERIFY);
    passes("--sector-bytes 128 --parity 70 --columns-per-beat 5 --bus-bytes 4 --monitor", VERIFY);
    passes(&monitored(), "verify core --simulator icarus --frames 0");
    let (found, _) = proved(&monitored(), ["writer", "reader"]);
    assert_eq!(found, ["reset hold answers service", "reset hold answers service counts irq"]);
}

#[test]
#[ignore = "long"]
fn verify_catches_a_fault_in_each_part() {
    for fault in [
        ("counter", "{first, count}", "{{BITS{1'b0}}, count}", "counts"),
        ("monitor", "failed_1 ? STRONGEST + 1'b1 : corrected_1", "corrected_1", "counts"),
        ("strays", "mark + ", "", "counts"),
        ("monitor", "} > threshold", "} >= threshold", "irq"),
        ("monitor", "|(status & enable)", "|status", ""),
        ("reader", "is_cut)}", "1'b0)}", ""),
        ("reader", "starves && !serving[columns_mode]", "starves", "cut sector"),
        ("registers", "if (gives_up) refused <= 1'b1;", "", ""),
        ("registers", "{write_word, mark_columns}", "{~write_word, mark_columns}", ""),
    ] {
        is_caught_by(VERIFY, &format!("{} --columns-per-beat 2", monitored()), fault);
    }
}

#[test]
#[ignore = "long"]
fn prove_refutes_a_fault_for_each_property() {
    for fault in [
        ("counts", "counter", "count[BITS-1] || sum[BITS-1]", "sum[BITS-1]"),
        ("counts", "monitor", " | {32{chosen[32]}}", ""),
        ("counts", "monitor", " && slot_1 == OWN", ""),
        ("counts", "strays", "is_long ? waiting : gap", "gap"),
        ("irq", "monitor", "status & ~cleared | events_2", "(status | events_2) & ~cleared"),
        ("answers", "registers", "if (gives_up) step <= ANSWER; else ", ""),
        ("answers", "registers", "if (gives_up) step <= ANSWER", "if (gives_up) step <= ACT"),
        ("hold", "abort", "is_due && is_stuck && !is_offering", "is_stuck"),
    ] {
        is_refuted_in(&monitored(), fault);
    }
}
