//! `verify` passes sound cores, and fails one with a fault in each part.

use crate::{SMALL, common::Folder, core, faulty};

const QUICK: &str = "verify core --simulator icarus --frames 40";
/// The least that has every module.
const PACKETS: &str =
    "--alphabet 3 -m 4 --precision 3 --states 3 --bus-bytes 2 --columns-per-beat 3";
pub const SECTORS: &str = "--alphabet 4 -m 6 --precision 4 --states 4 --sector-bytes 16 --parity 4";

fn lint(folder: &Folder) {
    let flags =
        ["--lint-only", "-Wall", "-f", "c.f", "fusesoc/c_harness.v", "--top-module", "c_harness"];
    folder.tool("core", "verilator", &flags).succeeds();
}

pub fn passes(flags: &str, verify: &str) -> String {
    let folder = core(flags);
    lint(&folder);
    folder.run(verify).succeeds()
}

#[test]
fn a_core_with_stages_and_converters_passes_every_check() {
    let flags = "-m 7 --precision 5 --states 10 --slots 3 --cycles-per-frame 3 --bus-bytes 3 \
        --columns-per-beat 2 --reset arst_n";
    let report = passes(flags, "verify core --frames 600");
    let checks =
        ["built-in codes", "random codes", "reload under traffic", "bad images", "bad accesses"];
    for unit in ["encoder", "decoder", "writer", "reader"] {
        let has = |check| report.contains(&format!("{unit:8} {check}"));
        assert!(checks.into_iter().all(has), "{report}");
    }
}

#[test]
fn the_smallest_core_passes_in_four_states() {
    passes("--alphabet 2 -m 2 --precision 1 --states 1 --slots 1 --cycles-per-frame 1", QUICK);
}

#[test]
#[ignore = "long"]
fn a_core_with_sectors_passes() {
    passes(SECTORS, "verify core --frames 0");
}

#[test]
fn a_core_that_lacks_a_promise_takes_images_but_is_not_judged() {
    for promise in ["any_bus_width", "checked_counts"] {
        let folder = core(SMALL);
        let program = "program core --alphabet 2 --forbid 11 -m 4 --bridge none --precision 3 -o -";
        let image = folder.run(program).succeeds();
        folder.edit("core/manifest.json", &format!("\"{promise}\""), "\"another\"");
        assert_eq!(folder.run(program).succeeds(), image);
        let advice = format!("promise {promise}; renew it with: locogen generate --programmable");
        folder.run("verify core").fails(2, &advice);
        folder.run("prove core").fails(2, &advice);
    }
}

#[test]
fn the_shipped_testbench_passes() {
    let folder = core(SMALL);
    let benches = ["tb", "tb_bench", "tb_driver", "tb_host"].map(|name| format!("tb/c_{name}.v"));
    let mut flags = vec!["-g2005", "-o", "tb.vvp", "-s", "c_tb", "-c", "c.f"];
    flags.extend(benches.iter().map(String::as_str));
    folder.tool("core", "iverilog", &flags).succeeds();
    assert_eq!(
        folder.tool("core", "vvp", &["-N", "tb.vvp"]).succeeds().lines().next(),
        Some("PASS")
    );
}

#[test]
#[ignore = "long"]
fn cores_of_many_shapes_pass() {
    let shapes = [
        "",
        "--cycles-per-frame 4",
        "-m 12 --cycles-per-frame 1 --bus-bytes 16 --reset rst_n",
        "--alphabet 16 -m 30 --precision 16 --states 5 --slots 1 --columns-per-beat 30",
        "--alphabet 5 -m 13 --precision 6 --states 7 --slots 5 --cycles-per-frame 6 --bus-bytes 1 --columns-per-beat 1",
        "--alphabet 2 -m 64 --precision 8 --states 16 --reset arst --timescale 1ns/1ps",
    ];
    for flags in shapes {
        passes(flags, "verify core --frames 5000");
    }
    passes(PACKETS, QUICK);
    passes(SMALL, &format!("{QUICK} --netlist"));
}

/// A module, a change to its text, and the check that must find it, if that matters.
type Fault<'a> = (&'a str, &'a str, &'a str, &'a str);

#[track_caller]
fn is_caught(flags: &str, fault: Fault) {
    is_caught_by(QUICK, flags, fault);
}

#[track_caller]
pub fn is_caught_by(verify: &str, flags: &str, (module, from, to, check): Fault) {
    let outcome = faulty(flags, module, from, to).run(&format!("{verify} --json"));
    assert_eq!(outcome.status, 1, "{module}: {from}: {}", outcome.stderr);
    let found = outcome.json()["failure"]["check"].clone();
    assert!(check.is_empty() || found == check, "{module}: {from}: {found}");
}

#[test]
fn a_wrong_frame_and_an_unchecked_image_are_caught() {
    let tiny = "--alphabet 2 -m 4 --precision 2 --states 2";
    is_caught(tiny, ("enc_stage", "!fits_7[n+1]", "1'b1", ""));
    is_caught(tiny, ("loader", " && word == ~crc", "", "bad images"));
}

#[test]
#[ignore = "long"]
fn an_ignored_bit_a_lost_load_and_an_early_stop_are_caught() {
    let plain = "-m 6 --states 12 --precision 6";
    let faults = [
        (plain, ("loader", "word == ~crc", "word[30:0] == ~crc[30:0]", "bad images")),
        (
            plain,
            ("registers", "starts_load && state", "step == SWITCH && state", "unfinished load"),
        ),
        (SECTORS, ("holds", "|count;", "|count[1:0];", "stop")),
        (SECTORS, ("writer", "held_by_packets | ", "", "stop")),
        (SECTORS, ("counts", "word == lead", "word[31:1] == lead[31:1]", "bad images")),
        (SECTORS, ("counts", " && has_room", "", "bad images")),
    ];
    faults.into_iter().for_each(|(flags, fault)| is_caught_by("verify core", flags, fault));
}

/// Only a code of a low rate fills the buffer, and so makes a sector's last symbol wait.
#[test]
#[ignore = "long"]
fn a_parity_that_blocks_the_decoder_is_caught() {
    let flags = "--alphabet 4 -m 6 --precision 4 --states 4 --cycles-per-frame 3 \
        --sector-bytes 16 --parity 12";
    let fault = ("reader", "symbols_ready && symbols_last) is", "symbols_last) is", "");
    is_caught_by("verify core --frames 0", flags, fault);
}

#[test]
#[ignore = "long"]
fn a_fault_in_each_part_is_caught() {
    let faults = [
        ("enc_stage", " & {SYMBOL_BITS{served_8}}", "", "after reset"),
        ("enc_stage", " & wanted_5", "", ""),
        ("dec_stage", " & {SYMBOL_BITS{in_use_2}}", "", ""),
        ("dec_stage", "forbidden_5 || is_forbidden_5", "is_forbidden_5", ""),
        ("dec_path", "|exceeds && !forbidden", "1'b0", ""),
        ("pacer", " && owed < LIMIT[QUEUE_BITS:0]", "", "full queues"),
        ("loader", "!is_open && word", "word", "bad images"),
        ("loader", "message_bits >= 16'd1 && ", "", "bad images"),
        ("loader", "WEIGHTS: fits <= word ==", "WEIGHTS: fits <= 1'b1 || word ==", "bad images"),
        (
            "registers",
            "to_data && is_loading && is_open",
            "to_data && is_loading",
            "unfinished load",
        ),
        ("registers", "to_commit && is_loading", "to_commit", "bad accesses"),
        ("registers", " && &s_axil_wstrb", "", "bad accesses"),
        ("registers", "~|s_axil_wstrb", "1'b0", "bad accesses"),
        ("registers", "araddr[11:2], 2'd0", "araddr[11:1], 1'd0", "bad accesses"),
        ("registers", "write_word == LOAD", "write_word[30:0] == LOAD[30:0]", "bad accesses"),
        ("registers", "awaddr[4:0] == DATA", "awaddr[3:0] == DATA[3:0]", "unfinished load"),
        ("registers", "DRAINING   = 3'd2", "DRAINING   = 3'd6", "reload under traffic"),
        ("registers", "step != DRAIN || held", "step != DRAIN && held", "reload under traffic"),
        ("packets", "|count;", "|count[1:0];", "stop"),
        ("packets", "assign held[k] = |count", "assign held[k] = 1'b1", ""),
        ("packets", "in_packet ? packet_tag : ", "", ""),
        ("gearbox", " || SLACK == 0 && ~|left", "", ""),
        ("bytes_out", " || |bits[2:0]", "", ""),
    ];
    faults.into_iter().for_each(|fault| is_caught(PACKETS, fault));
}
