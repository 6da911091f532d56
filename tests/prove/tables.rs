//! Table cores and cores with no handshake: sound ones, and faults that both checks must find.

use crate::*;

const LOCO_LINE: &str = "--code st -m 4 --cycles-per-frame 4 --handshake none";

#[track_caller]
fn report_of(flags: &str) -> Value {
    let outcome = core(flags).run("prove core --json");
    let report = outcome.json();
    outcome.succeeds();
    report
}

#[test]
fn proves_a_table_in_lanes_and_packets() {
    let report = report_of("@ot --lanes 3 --columns-per-beat 2");
    assert_eq!(proved(&report, "encoder"), format!("{STREAM} {TABLE_ENCODER}"));
    assert_eq!(proved(&report, "decoder"), format!("{STREAM} {TABLE_DECODER}"));
    assert_eq!([proved(&report, "core"), proved(&report, "reader")], [CORE, READER]);
}

#[test]
fn proves_a_balance_on_a_line() {
    let report = report_of("@8b10b --handshake none");
    assert_eq!(proved(&report, "encoder"), format!("{LINE} memory rows constraint balance"));
}

#[test]
fn proves_loco_cores_on_a_line() {
    for (flags, control) in
        [(LOCO_LINE, ""), ("--code st -m 5 --lanes 2 --handshake none", " control")]
    {
        let encoder = proved(&report_of(flags), "encoder");
        assert_eq!(encoder, format!("reset{control} latency {ENCODER} {BRIDGE}"));
    }
}

#[test]
#[ignore = "long"]
fn proves_the_most_lanes() {
    assert_eq!(proved(&report_of("@ot --lanes 64"), "core"), CORE);
}

macro_rules! faults {
    ($($test:ident: $flags:expr, $module:expr, $from:expr, $to:expr, $property:expr;)*) => {
        pub const PLANTED: &[&str] = &[$($property),*];
        $(#[test]
        fn $test() {
            let folder = core($flags);
            folder.edit(&rtl($module), $from, $to);
            refuted(&folder, $property);
            folder.run("verify core --simulator icarus --frames 0").fails(1, "does not match the model");
        })*
    };
}

faults! {
    finds_one_wrong_row:
        "@ot", "step0", "WORD_2 = 32'hc888cecc", "WORD_2 = 32'hc888cecd", "rows";
    finds_a_wrong_start:
        "@ot", "enc_lane", "sign <= 1'd0", "sign <= 1'd1", "rows";
    finds_a_map_of_the_wrong_words:
        "@ot --lanes 4", "enc_lane", ".map(map_2_3_at_1)", ".map(map_0_1_at_1)", "rows";
    finds_a_state_that_moves_in_a_gap:
        "@ot --lanes 2", "enc_lane", " && present", "", "memory";
    finds_a_window_that_moves_in_a_gap:
        "@ot", "dec_lane", "(en_take) window_history", "(en_entry) window_history", "memory";
    finds_a_forbidden_pattern_between_lanes:
        "@rll-1-7 --lanes 2", "enc_lane", ".state(state_1)", ".state(state)", "constraint";
    finds_a_running_sum_that_strays:
        "@8b10b", "enc_lane", "state <= next_1", "state <= next_0", "balance";
    finds_a_missing_flag:
        "@rll-1-7", "flag", "assign is_unknown[0] = ", "assign is_unknown[0] = !word[0] && ", "flag";
    finds_a_short_packet_that_is_not_blank:
        "@rll-1-7", "dec_lane", "? 2'd0", "? 2'd1", "flag";
    finds_a_late_sign_that_is_left_out:
        "@ot", "dec_lane", " ^ symbols[1]", "", "round_trip";
    finds_a_packet_that_is_closed_too_soon:
        "@rll-1-7", "encoder", "closing >> 1", "closing >> 2", "closing";
    finds_a_packet_that_runs_into_the_next:
        "@rll-1-7", "decoder", "s_axis_tlast ? 2'd0", "s_axis_tlast ? 2'd1", "closing";
    finds_a_latency_that_follows_the_phase:
        LOCO_LINE, "encoder", "wait_left <= stamp", "wait_left <= stamp & 2'd1", "latency";
    finds_a_transfer_that_is_lost_while_it_waits:
        LOCO_LINE, "decoder", " || held && !slot", "", "latency";
    finds_valid_in_reset_on_a_line:
        "@mfm --handshake none", "encoder", "valid <= 1'd0", "valid <= 1'd1", "reset";
}
