//! Every kind of core lints without a warning and passes `verify`.

use serde_json::Value;

use crate::{assert_lints_cleanly, generated, project};

#[track_caller]
pub fn verified(flags: &str, verify_flags: &str) -> Value {
    let folder = generated(flags);
    assert_lints_cleanly(&folder);
    let outcome = folder.run(&format!("verify core --json {verify_flags}"));
    let report = outcome.json();
    outcome.succeeds();
    assert_eq!(report["passed"], true);
    report
}

pub fn transfers(report: &Value, unit: &str, check: &str) -> u64 {
    let checks = report["checks"].as_array().unwrap().iter();
    let named = checks.filter(|found| found["unit"] == unit && found["name"] == check);
    named.map(|found| found["transfers"].as_u64().unwrap()).sum()
}

macro_rules! cores {
    ($verify_flags:literal: $($(#[$long:meta])? $test:ident: $flags:literal,)*) => {$(
        #[test]
        $(#[$long])?
        fn $test() {
            crate::cosimulation::verified($flags, $verify_flags);
        }
    )*};
}
pub(crate) use cores;

cores! { "--frames 300":
    #[ignore = "long"] ot_23: "--code ot -m 23",
    checker_beside_other_codes: "--code none,checker,ot -m 3 --precision 4",
    ot_all_with_5_bits: "--code ot-all -m 3 --precision 5 --reset arst",
    modes_folded_in_lanes: "--code os,st -m 4 --cycles-per-frame 3 --lanes 2 --reset rst_n",
    #[ignore = "long"] further_patterns: "--code ot --forbid 000 -m 6 --precision 5",
    #[ignore = "long"] modes_with_further_patterns: "--code none,op,ot --forbid 0000,07 -m 4",
    #[ignore = "long"] an_alphabet_of_three: "--alphabet 3 --forbid 00,121,121,1210 -m 6 --precision 3 --lanes 3",
    #[ignore = "long"] os_2: "--code os -m 2 --reset rst_n",
    #[ignore = "long"] op_2: "--code op -m 2 --reset arst",
    #[ignore = "long"] ot_all_2: "--code ot-all -m 2 --reset arst_n",
    #[ignore = "long"] ot_14: "--code ot -m 14",
    #[ignore = "long"] ot_81: "--code ot -m 81",
    #[ignore = "long"] st_49: "--code st -m 49",
    #[ignore = "long"] a_column_a_clock: "--code ot -m 23 --cycles-per-frame 25",
    #[ignore = "long"] ot_23_with_7_bits: "--code ot -m 23 --precision 7",
    #[ignore = "long"] two_modes: "--code op,ot -m 9",
    #[ignore = "long"] three_modes: "--code op,st,ot-all -m 7 --cycles-per-frame 3 --lanes 2",
    #[ignore = "long"] three_exact_lanes: "--alphabet 3 --forbid 00,121,1210 -m 11 --lanes 3",
    #[ignore = "long"] single_columns: "--code ot -m 6 --cycles-per-frame 8 --bus-bytes 4 --columns-per-beat 1",
    #[ignore = "long"] columns_alone: "--code st -m 5 --lanes 2 --columns-per-beat 7 --reset arst_n",
}

cores! { "--simulator icarus --frames 50":
    an_empty_bridge: "--alphabet 3 --forbid 1 -m 1",
    a_dead_end: "--alphabet 2 --forbid 110,111 -m 12 --cycles-per-frame 2",
    no_unknown_values_in_rings: "--code st -m 4 --cycles-per-frame 4 --reset arst_n",
    no_unknown_values_in_converters: "--code st -m 2 --pipeline short --bus-bytes 2 --columns-per-beat 4",
    #[ignore = "long"] no_unknown_values_in_modes: "--code st,ot -m 4 --cycles-per-frame 4",
    #[ignore = "long"] no_unknown_values_in_halves: "--code op,os,ot -m 4 --precision 5 --pipeline medium",
}

cores! { "--netlist --frames 300":
    the_gates_match_the_model: "--code st -m 3 --cycles-per-frame 2",
    #[ignore = "long"] the_gates_of_ot_match_the_model: "--code ot -m 4 --cycles-per-frame 2",
}

#[test]
fn a_small_code_gets_every_message_and_every_kind_of_check() {
    let report = verified("--code ot -m 2", "--frames 300");
    // N(2) = 50 gives 5 index bits, and the bridge carries 3.
    assert_eq!(transfers(&report, "encoder", "every message"), 1 << 8);
    assert_eq!(transfers(&report, "encoder", "random"), 300);
    let checks = ["latency and rate", "thresholds", "bridge contexts", "idling and stalling"];
    for check in checks.into_iter().chain(["full queues", "reset in mid-stream"]) {
        assert!(transfers(&report, "encoder", check) > 0, "{check}");
        assert_eq!(transfers(&report, "decoder", check), transfers(&report, "encoder", check));
    }
    assert!(transfers(&report, "decoder", "damaged frames") > 0);
}

#[test]
fn a_byte_bus_gets_every_tail_length() {
    let report = verified("--code op,st -m 2 --bus-bytes 3 --columns-per-beat 2", "--frames 300");
    assert!(transfers(&report, "writer", "every tail length") > 0);
    assert!(transfers(&report, "reader", "damaged packets") > 0);
    assert_eq!(transfers(&report, "writer", "sampled tail lengths"), 0);
}

/// Neither a folded core's loops nor its testbench's may grow so long that tools give up on them.
#[test]
#[ignore = "long"]
fn a_long_folded_core_builds_with_the_defaults_of_each_tool() {
    let folder = generated("--alphabet 2 --forbid 11 -m 1024 --cycles-per-frame 1024");
    let bench = "verilator --lint-only --top-module x_tb_bench -f x.f tb/x_tb_[bd]*.v";
    folder.tool("core", "sh", &["-c", bench]).bytes();
    folder.run("verify core --frames 0").succeeds();
}

#[test]
#[ignore = "long"]
fn the_example_constraints_become_cores() {
    for (name, alphabet) in [("rll-2-7", "--alphabet 2"), ("dna", "--symbols ATGC")] {
        let patterns = std::fs::read(project().join(format!("examples/constraints/{name}.txt")));
        let folder = crate::Folder::new();
        folder.write("patterns.txt", patterns.unwrap());
        let generate =
            format!("generate {alphabet} --forbid-file patterns.txt -m 16 --name x -o core");
        folder.run(&generate).succeeds();
        assert_lints_cleanly(&folder);
        folder.run("verify core --frames 300").succeeds();
    }
}
