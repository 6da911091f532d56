//! Cores with one fault each, and the property that must find it.

use crate::*;

macro_rules! faults {
    ($($test:ident: $flags:expr, $module:expr, $from:expr, $to:expr, $property:expr;)*) => {
        const PLANTED: &[&str] = &[$($property),*];
        $(#[test]
        fn $test() {
            let folder = core($flags);
            folder.edit(&rtl($module), $from, $to);
            refuted(&folder, $property);
        })*
    };
}

faults! {
    finds_valid_in_reset:
        BINARY, "queue", "m_valid  <= 1'b0", "m_valid  <= 1'b1", "reset";
    finds_data_that_changes_in_a_stall:
        BINARY, "queue", ".read(!blocked)", ".read(1'b1)", "hold";
    finds_a_queue_that_stops_the_pipeline_too_late:
        BINARY, "queue", "ON_THEIR_WAY - 1", "ON_THEIR_WAY", "no_overflow";
    finds_a_queue_that_waits_for_a_second_word:
        BINARY, "queue", "m_valid <= has_word", "m_valid <= has_word && |behind", "progress";
    finds_a_queue_that_waits_for_tready:
        BINARY, "queue", "room    <= ", "room    <= !m_ready ? 1'b0 : ", "progress";
    finds_a_register_that_waits_for_tready:
        FOLDED, "queue_register", "<= !blocked", "<= m_ready", "progress";
    finds_a_tvalid_that_waits_for_tready:
        BINARY, "queue", "m_valid <= has_word", "m_valid <= has_word && m_ready", "progress";
    finds_a_pipeline_that_waits_for_more_input:
        BINARY, "decoder", ".room(room)", ".room(room && s_axis_tvalid)", "progress";
    finds_a_tready_that_never_rises:
        FOLDED, "decoder", "assign s_axis_tready = en", "assign s_axis_tready = 1'b0", "progress";
    finds_a_bit_select_out_of_range:
        BINARY, "enc_lane", "{1'd0, index}",
        "{start_state[{index[1], 1'b0, index[0]}], index}", "entry";
    finds_a_read_past_the_end_of_a_memory:
        BINARY, "ram", "words[read_at]", "words[{1'b1, read_at}]", "order";
    finds_a_queue_that_skips_a_word:
        BINARY, "queue", "read_at + ONE", "read_at + ONE + ONE", "order";
    finds_an_enable_that_comes_early:
        BINARY, "enable", "copy <= early", "copy <= k == 2 ? room : early", "control";
    finds_ram_addresses_that_clash:
        WITH_RAM, "delay_line", "read_at  <= FIRST_READ", "read_at <= 0", "control";
    finds_a_register_that_ignores_a_stall:
        BINARY, "adder", "if (en)", "", "stall";
    finds_a_transfer_that_nobody_sent:
        BINARY, "decoder", ", s_axis_tvalid};", ", 1'b1};", "slots";
    finds_a_wrong_index:
        BINARY, "enc_lane", "{1'd0, index}", "{1'd0, ~index}", "entry";
    finds_a_wrong_wire_between_stages:
        BINARY, "enc_lane", ".state_in(state_3)", ".state_in(state_4)", "stages";
    finds_a_symbol_out_of_place:
        BINARY, "enc_lane", ".d(symbols_1)", ".d(symbols_2)", "codeword";
    finds_an_uncoded_track_out_of_place:
        WITH_RAM, "enc_lane", ".d(lower)", ".d(lower >> 1)", "frame";
    finds_a_frame_with_another_mode:
        "--code op,st -m 2", "enc_lane", "assign mode_out = ", "assign mode_out = ~", "frame";
    finds_a_fault_in_a_ram_delay:
        WITH_RAM, "delay_line", ".read_at(read_at)", ".read_at(write_at)", "control";
    finds_a_tail_taken_from_an_idle_slot:
        BINARY, "encoder", ") tail_sent <= tails", " || en) tail_sent <= tails", "tails";
    finds_a_wrong_bridge:
        BINARY, "bridge", "chosen <= 2'h3;", "chosen <= 2'h2;", "bridge";
    finds_a_forbidden_run:
        BALANCED, "enc_lane", " symbol_1, symbol_0}", " 1'b1, symbol_0}", "joint";
    finds_a_frame_out_of_balance:
        BALANCED, "enc_stage", "<= chosen;", "<= !chosen;", "balance";
    finds_a_wrong_term:
        BINARY, "constants", "2: t0 = 5'd3;", "2: t0 = 5'd2;", "terms";
    finds_a_wrong_sum:
        BINARY, "adder", "carry[0] = 1'b0", "carry[0] = 1'b1", "sums";
    finds_a_missing_flag:
        BINARY, "dec_lane", "out_of_range, forbidden", "1'b0, forbidden", "message";
    finds_a_message_that_does_not_come_back:
        BINARY, "adder", "carry[0] = 1'b0", "carry[0] = 1'b1", "round_trip";
    finds_a_converter_that_ignores_a_stall:
        PACKETS, "columns_out", "word_ready = m_ready", "word_ready = 1'b1", "hold";
    finds_a_mark_on_the_wrong_transfer:
        PACKETS, "reader", "wire out_cut = draining &&", "wire out_cut = draining ||", "cut";
}

#[test]
fn each_property_has_a_planted_fault() {
    let of_loco = [STREAM, ENCODER, BRIDGE, BALANCE, DECODER, CORE, WRITER, READER].join(" ");
    for property in format!("{of_loco} {LINE} {TABLE_ENCODER} {TABLE_DECODER}").split(' ') {
        let is_planted = PLANTED.contains(&property) || tables::PLANTED.contains(&property);
        assert!(is_planted, "no test plants a fault for `{property}`");
    }
}

#[test]
fn names_the_position_of_a_changed_constant() {
    let folder = core(BINARY);
    folder.edit(&rtl("constants"), "2: t0 = 5'd3;", "2: t0 = 5'd2;");
    assert!(refuted(&folder, "stages")["reason"].as_str().unwrap().starts_with("position 2:"));

    let folder = core(BINARY);
    change_a_term(&folder);
    assert!(refuted(&folder, "terms")["reason"].as_str().unwrap().starts_with("position 3:"));
}

/// `verify` must find each of these too.
#[test]
#[ignore = "long"]
fn finds_faults_in_the_bounded_datapaths() {
    let unrolled = "--alphabet 3 --forbid 00 -m 6 --precision 3";
    let comparing = &format!("{unrolled} --pipeline short")[..];
    let serial = &format!("{unrolled} --cycles-per-frame 7")[..];
    let forward = &format!("{serial} --bridge none")[..];
    for (flags, module, from, to, property) in [
        (DIVIDING, "enc_stage", "difference_1[REST_BITS + 1] ?", "1'b0 ?", "stages"),
        (DIVIDING, "dec_stage", "<= 1'd1;", "<= 1'd0;", "message"),
        (comparing, "enc_stage", "reaches = 1'b1", "reaches = 1'b0", "stages"),
        (comparing, "enc_stage", "[2:0] + addend", "[2:0] - addend", "stages"),
        (unrolled, "enc_stage", " + OWED_T0", "", "stages"),
        (unrolled, "enc_stage", "(addend_0 ^ SIGN_0)", "addend_0", "stages"),
        (unrolled, "enc_stage", "{group_0, bit_0}", "{group_0, !bit_0}", "stages"),
        (unrolled, "adder", "carry[0] = 1'b0", "carry[0] = 1'b1", "sums"),
        (serial, "enc_run", "slots >> SLOT", "slots", "stages"),
        (serial, "dec_sum", "total >> finished", "total", "sums"),
        (serial, "dec_scanner", " || broken && !first", "", "message"),
        (forward, "dec_lane", "? 1'd0 : broken_0", "? 1'd0 : 1'd0", "message"),
        (forward, "dec_lane", "moved_0 + ", "moved_0 | ", "sums"),
    ] {
        let folder = core(flags);
        folder.edit(&rtl(module), from, to);
        refuted(&folder, property);
        folder.run("verify core --simulator icarus --frames 0").fails(1, "wrong data");
    }
}

#[test]
fn checks_an_enable_copy_whatever_its_name() {
    let folder = core(BINARY);
    folder.edit(&rtl("enable"), ": leaf", ": early_bird");
    folder.edit(&rtl("enable"), "copy <= early", "copy <= k == 2 ? room : early");
    refuted(&folder, "control");
}

/// In a folded core, the lemmas take all RAMs to be at one address.
#[test]
fn finds_rams_that_are_out_of_step() {
    let folder = core("--code st -m 13 --cycles-per-frame 2");
    // The addresses start 0, 1, 2, so each RAM keeps its own delay.
    folder.edit(&rtl("delay_line"), "<= FIRST_READ", "<= k + 1");
    folder.edit(&rtl("delay_line"), "<= {BITS{1'b0}}", "<= k");
    refuted(&folder, "control");
}

#[test]
#[ignore = "long"]
fn follows_the_reset_that_reaches_lanes_a_clock_late() {
    let folder = core("--code st -m 5 --lanes 2");
    folder.run("verify core --simulator icarus --frames 20").succeeds();
    folder.run("prove core --only control,stall,slots,tails").succeeds();
    let sound = folder.text(&rtl("encoder"));
    for (from, to, property) in [
        ("late_rst <= rst;", "late_rst <= rst || !room;", "control"),
        ("late_rst <= rst;", "late_rst <= rst && k == 0;", "control"),
        ("else if (near)", "else if (late_rst) due <= 1'b1; else if (near)", "slots"),
    ] {
        folder.edit(&rtl("encoder"), from, to);
        refuted(&folder, property);
        folder.write(&rtl("encoder"), &sound);
    }
}

#[test]
fn finds_a_fault_that_one_message_in_billions_meets() {
    let folder = core("--alphabet 2 --forbid 010,101 -m 48 --cycles-per-frame 50");
    let fault = "{1'd0, index ^ (index == 33'h123456789)}";
    folder.edit(&rtl("enc_lane"), "{1'd0, index}", fault);
    let trace = folder.text(refuted(&folder, "entry")["trace"].as_str().unwrap());
    assert!(trace.contains(&format!("{:033b} ", 0x123456789u64)), "{trace}");
}
