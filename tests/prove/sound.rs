//! Cores as they are generated.

use crate::*;

#[test]
fn proves_a_pipelined_core() {
    assert_eq!(prove_whole(&core(WITH_RAM))["not_covered"], Value::Array(vec![]));
}

#[test]
fn proves_a_folded_core_for_a_custom_constraint() {
    prove_whole(&core("--alphabet 3 --forbid 00,121 -m 6 --cycles-per-frame 5 --reset arst_n"));
}

#[test]
fn proves_a_core_with_modes_and_lanes() {
    prove_whole(&core("--code op,st -m 2 --lanes 2 --reset rst_n"));
}

// With the deep, exact cores above, the default tests meet each datapath and each depth. In the long
// ones each depth meets each datapath.
sound_cores! {
    short_in_lanes: "--alphabet 2 --forbid 010,101 -m 5 --pipeline short --lanes 2",
    medium_folded: "--alphabet 2 --forbid 11 -m 6 --pipeline medium --cycles-per-frame 7",
    bounded_deep: "--alphabet 3 --forbid 00 -m 5 --precision 2",
    bounded_deep_folded_in_lanes:
        "--alphabet 2 --forbid 11 -m 8 --precision 2 --cycles-per-frame 4 --lanes 2",
    bounded_short_a_bit_at_a_time: DIVIDING,
    bounded_short_with_modes: "--code op,st -m 3 --precision 3 --pipeline short",
    #[ignore = "long"]
    bounded_deep_with_modes: "--code op,st -m 4 --precision 3",
    with_further_patterns: "--code ot --forbid 000 -m 2 --pipeline short",
    #[ignore = "long"]
    modes_with_further_patterns: "--code op,ot --forbid 0000 -m 3 --pipeline short",
    #[ignore = "long"]
    short_folded: "--alphabet 3 --forbid 00 -m 4 --pipeline short --cycles-per-frame 3",
    #[ignore = "long"]
    medium: "--alphabet 3 --forbid 00 -m 4 --pipeline medium --reset arst",
    #[ignore = "long"]
    bounded_deep_a_bit_at_a_time: "--code ot-all -m 4 --precision 7",
    #[ignore = "long"]
    bounded_short_folded:
        "--alphabet 3 --forbid 00 -m 5 --precision 2 --pipeline short --cycles-per-frame 6",
    #[ignore = "long"]
    bounded_medium_with_converters: "--alphabet 2 --forbid 11 -m 6 --precision 2 --pipeline medium \
        --bus-bytes 1 --columns-per-beat 2",
    #[ignore = "long"]
    bounded_medium_folded_with_modes:
        "--code st,op -m 3 --precision 3 --pipeline medium --cycles-per-frame 3",
}

#[test]
fn proves_selects_by_a_register_that_stays_in_range() {
    let folder = core(FOLDED);
    let selects = "wire [6:0] is_first = 7'd1;
        wire enable_in [0:6];
        genvar k;
        generate for (k = 0; k < 7; k = k + 1) begin : fill assign enable_in[k] = en; end endgenerate
        assign s_axis_tready = is_first[phase] && enable_in[phase];";
    folder.edit(&rtl("decoder"), "assign s_axis_tready = en && phase == 3'd0;", selects);
    folder.run("prove core --only reset,progress,control,stall,slots,message").succeeds();
}

/// One has a staircase of memories, and the other too many groups for a bit in each clock. Their
/// indices are too long for the round trip as one lemma.
#[test]
#[ignore = "long"]
fn proves_longer_bounded_cores() {
    for flags in [
        "--code ot -m 14 --precision 5 --lanes 2",
        "--symbols ACGT -m 10 --precision 5 --forbid AAAAAAAAAA,CCCCCCCCCC,GGGGGGGGGG,TTTTTTTTTT",
    ] {
        let folder = core(flags);
        folder.run("verify core --simulator icarus --frames 20").succeeds();
        folder.run("prove core").succeeds();
    }
}
