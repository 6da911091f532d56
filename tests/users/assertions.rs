//! The assertions in Verilator: silent on sound cores, and each one firing.

use crate::common::{Folder, Outcome};

/// The cores that `assertions.sv` plays scripts to. The first have frames of 4, 5, 4 and 12 columns.
const SCRIPTED: [(&str, &str); 5] = [
    ("modes", "--code op,st -m 2 --lanes 2 --columns-per-beat 3 --reset arst_n --pipeline short"),
    ("sum", "--alphabet 3 --forbid 111,02020 -m 4 --balance 1"),
    ("wave", "--rll 1,3 -m 12 --balance 3 --columns-per-beat 4 --reset rst_n --pipeline short"),
    ("tabled", "@8b10b --handshake none"),
    ("line", "--alphabet 2 --forbid 11 -m 3 --cycles-per-frame 3 --handshake none"),
];

const OTHERS: [(&str, &str); 9] = [
    ("ahead", "@ot --lanes 2 --columns-per-beat 3"),
    ("further", "--code none,op,ot --forbid 000,07 -m 2 --lanes 2 --bus-bytes 2 --reset arst"),
    ("direct", "--code none,ot -m 3 --bridge none --bus-bytes 1 --columns-per-beat 1"),
    ("tracks", "--code st -m 4 --balance 4 --levels=-3,-1,1,3"),
    ("only_sum", "--alphabet 2 -m 4 --balance 1"),
    ("plain", "--code none -m 2"),
    ("sectors", "--code op,st -m 4 --sector-bytes 16 --parity 2 --columns-per-beat 3"),
    ("narrow", "--code st -m 8 --sector-bytes 16 --parity 0"),
    (
        "flex",
        "--programmable --alphabet 2 -m 4 --precision 2 --states 2 --bus-bytes 1 --columns-per-beat 2",
    ),
];

const MAIN: &str = r#"#include "Vtop.h"
#include <verilated.h>
int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.fatalOnError(false);
    Vtop top{&context};
    for (top.clk = 0; !context.gotFinish(); top.clk = !top.clk) top.eval(), context.timeInc(5);
}
"#;

fn generate(folder: &Folder, name: &str, flags: &str) -> String {
    folder.run(&format!("generate {flags} --name {name} -o {name}")).succeeds();
    format!("-F {name}/{name}.f -F {name}/assertions/{name}_assertions.f")
}

fn verilator(folder: &Folder, words: &str) -> Outcome {
    folder.tool(".", "verilator", &Vec::from_iter(words.split_whitespace()))
}

/// One program holds them all, since a build takes far longer than any run.
fn simulation(others: &[(&str, &str)]) -> Folder {
    let (folder, mut files, mut benches) = (Folder::new(), String::new(), String::new());
    for (name, flags) in SCRIPTED.iter().chain(others) {
        files += &format!(" {} -y {name}/tb", generate(&folder, name, flags));
        benches += &format!("{name}_tb_bench {name}_bench (clk && run == \"{name}_bench\");\n");
    }
    folder.write("top.sv", include_str!("assertions.sv").replace("// BENCHES", &benches));
    folder.write("main.cpp", MAIN);
    let translate = "--cc --exe --assert -Wno-lint --unroll-stmts 1 --top-module top";
    verilator(&folder, &format!("{translate} {files} top.sv main.cpp")).succeeds();
    let quickly = "-f Vtop.mk OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0 OBJCACHE=ccache";
    folder.tool("obj_dir", "make", &Vec::from_iter(quickly.split(' '))).succeeds();
    folder
}

/// What the program prints.
fn run(folder: &Folder, within: &str, what: &str) -> String {
    let program = folder.path("obj_dir/Vtop");
    folder.tool(within, program.to_str().unwrap(), &[&format!("+run={what}")]).succeeds()
}

#[track_caller]
fn assert_passed(said: String) {
    assert!(said.contains("PASS") && !said.contains("Assertion"), "{said}");
}

/// A core's own testbench has stalls, idle clocks, resets in mid-stream and changes of mode.
fn assert_silent(folder: &Folder, cores: &[(&str, &str)]) {
    for (name, _) in cores {
        assert_passed(run(folder, name, &format!("{name}_bench")));
    }
}

/// A line of the script for a transfer. `lanes` has each lane's columns as digits, in time order.
fn sent(id: u8, user: u8, column_bits: usize, lanes: &[&str]) -> String {
    let pack = |lane: &str| {
        lane.bytes().rev().fold(0, |word, digit| word << column_bits | u64::from(digit - b'0'))
    };
    let data = lanes.iter().rev().fold(0, |word, lane| word << 16 | pack(lane));
    format!("0 1 1 {id:x} {user:x} {data:x}")
}

const RESET: &str = "1 0 0 0 0 0";

fn play(folder: &Folder, module: &str, clocks: &[&str]) -> String {
    folder.write("script", format!("{RESET}\n{RESET}\n0 0 0 0 0 0\n{}\n", clocks.join("\n")));
    run(folder, ".", module)
}

#[track_caller]
fn assert_fires(folder: &Folder, assertion: &str, clocks: &[&str]) {
    let module = assertion.split('.').next().unwrap();
    let said = play(folder, module, clocks);
    assert!(said.contains(&format!("top.{assertion}:")), "{said}");
}

#[test]
fn none_fires_on_a_sound_core_and_each_fires_on_its_fault() {
    let folder = &simulation(&[]);
    assert_silent(folder, &SCRIPTED);
    the_stream_rules_fire(folder);
    the_patterns_fire(folder);
    the_balance_fires(folder);
    the_rules_of_a_line_fire(folder);
}

/// The running sum of 8b/10b starts at -1, and may end a frame at 1.
fn the_rules_of_a_line_fire(folder: &Folder) {
    let [heavy, light] = ["1101011010", "0010100101"].map(|columns| sent(0, 0, 1, &[columns]));
    assert_passed(play(folder, "tabled", &[&heavy, &light]));
    assert_fires(folder, "tabled.frames.sum_within_bound", &[&light]);
    assert_fires(folder, "tabled.m_axis.quiet_in_reset", &[RESET, "1 1 0 0 0 0"]);

    let [word, gap] = ["0 1 0 0 0 0", "0 0 0 0 0 0"];
    assert_passed(play(folder, "line", &[word, gap, gap, word]));
    assert_fires(folder, "line.s_axis.keeps_period", &[word, gap, word]);
}

fn the_stream_rules_fire(folder: &Folder) {
    // The stalled module takes words until it is full.
    let until_full = |last| [&["0 1 0 0 0 5"; 60][..], &[last]].concat();
    assert_passed(play(folder, "sender", &until_full(RESET)));
    assert_fires(folder, "sender.checks.s_axis.valid_holds", &until_full("0 0 0 0 0 5"));
    assert_fires(folder, "sender.checks.s_axis.payload_holds", &until_full("0 1 0 0 0 6"));
    assert_fires(folder, "sender.checks.s_axis.payload_holds", &until_full("0 1 0 0 1 5"));
    assert_fires(folder, "sum.s_axis.quiet_in_reset", &[RESET, "1 0 0 0 1 0"]);

    assert_fires(folder, "sum.m_axis.valid_holds", &["0 1 0 0 0 5", "0 0 0 0 0 5"]);
    assert_fires(folder, "sum.m_axis.payload_holds", &["0 1 0 0 0 5", "0 1 0 0 0 6"]);
    assert_fires(folder, "sum.m_axis.quiet_in_reset", &[RESET, "1 1 0 0 0 0"]);
}

/// `op` forbids `020`, and so does `st`, which also forbids `02` and `131`.
fn the_patterns_fire(folder: &Folder) {
    let lanes = |id, first, second| sent(id, 0, 3, &[first, second]);
    let pattern = "lanes.frames.no_forbidden_pattern";
    assert_fires(folder, pattern, &[&lanes(0, "0000", "0020")]);
    assert_fires(folder, pattern, &[&lanes(0, "0002", "0000")]);
    assert_fires(folder, pattern, &[&lanes(0, "0000", "0002"), &lanes(0, "0000", "0000")]);
    assert_passed(play(
        folder,
        "lanes",
        &[&lanes(0, "0000", "0002"), RESET, "0 0 0 0 0 0", &lanes(0, "0000", "0000")],
    ));
    assert_fires(folder, pattern, &[&lanes(0b10, "0000", "00013")]);
    assert_passed(play(folder, "lanes", &[&lanes(0b10, "0003", "00000")]));
    assert_fires(folder, "lanes.frames.safe_change_of_mode", &[&lanes(0b10, "0002", "00000")]);

    let beat = |in_use, columns| sent(0, in_use, 3, &[columns]);
    assert_passed(play(folder, "beats", &[&beat(0b011, "002"), &beat(0b111, "000")]));
    let across_beats = [&beat(0b011, "027")[..], &beat(0b111, "000")];
    assert_fires(folder, "beats.frames.no_forbidden_pattern", &across_beats);
}

/// The levels of `sum` are -1, 0 and 1.
fn the_balance_fires(folder: &Folder) {
    let frame = |columns| sent(0, 0, 2, &[columns]);
    assert_passed(play(folder, "sum", &[&frame("0202"), &frame("2011")]));
    assert_fires(folder, "sum.frames.no_forbidden_pattern", &[&frame("0202"), &frame("0211")]);
    assert_fires(folder, "sum.frames.within_alphabet", &[&frame("0231")]);
    assert_fires(folder, "sum.frames.sum_within_bound", &[&frame("0022")]);
    assert_fires(folder, "sum.frames.sum_ends_at_zero", &[&frame("0221")]);

    let beats = |columns: [&str; 3]| columns.map(|beat| sent(0, 0, 1, &[beat])).join("\n");
    assert_passed(play(folder, "wave", &[&beats(["1001", "0010", "0100"])]));
    assert_fires(folder, "wave.frames.sum_within_bound", &[&beats(["1000", "1000", "1010"])]);
    assert_fires(folder, "wave.frames.sum_ends_at_zero", &[&beats(["1001", "0010", "1010"])]);
}

#[test]
#[ignore = "long"]
fn none_fires_on_any_kind_of_core() {
    assert_silent(&simulation(&OTHERS), &OTHERS);
}

#[test]
fn they_lint_cleanly_and_stay_out_of_the_rtl() {
    let folder = Folder::new();
    for (name, flags) in SCRIPTED.iter().chain(&OTHERS) {
        let files = generate(&folder, name, &format!("{flags} --timescale 1ns/1ps"));
        let harness = format!("--top-module {name}_harness {name}/fusesoc/{name}_harness.v");
        verilator(&folder, &format!("--lint-only -Wall --assert {files} {harness}")).bytes();
        assert!(!folder.text(&format!("{name}/{name}.f")).contains("assertions"));
    }
}
