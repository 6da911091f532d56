//! `verify` and the shipped testbench fail a core that is wrong, and say how.

use locogen_sim::Settings;

use crate::{
    Folder, Outcome, TINY, change_a_constant, generated, manifest::fixed, manifest_of, sources,
};

/// Icarus builds at once, and runs the same driver as Verilator.
#[track_caller]
fn assert_caught(folder: &Folder, reason: &str) {
    folder.run("verify core --simulator icarus --frames 0").fails(1, reason);
}

#[track_caller]
pub fn assert_edit_caught(flags: &str, module: &str, (from, to): (&str, &str), reason: &str) {
    let folder = generated(flags);
    folder.edit(&format!("core/rtl/x_{module}.v"), from, to);
    assert_caught(&folder, reason);
}

#[test]
fn one_changed_constant_fails_with_all_that_is_needed_to_debug_it() {
    let folder = generated("--code st -m 4");
    change_a_constant(&folder);
    let outcome = folder.run("verify core --seed 5 --frames 0 --json");
    let report = outcome.fails(1, "the encoder does not match the model").json();
    let failure = &report["failure"];
    assert_eq!((&report["passed"], &report["seed"]), (&false.into(), &5.into()));
    assert!(failure["frame"].is_u64());
    assert!(failure["expected"].is_string() && failure["actual"].is_string());
    assert_ne!(failure["expected"], failure["actual"]);
    assert!(folder.text(report["waveform"].as_str().unwrap()).contains("m_axis_tdata"));

    let replay = report["replay"].as_str().unwrap().strip_prefix("locogen ").unwrap();
    let again = String::from_utf8(folder.run(replay).stdout).unwrap();
    for value in [&failure["expected"], &failure["actual"], &report["replay"]] {
        assert!(again.contains(value.as_str().unwrap()), "{again}");
    }
}

#[test]
fn a_mistake_at_one_index_in_billions_is_caught_at_its_threshold() {
    let folder = generated("--code ot -m 14");
    let second_codeword = "= message[35:0] == 36'd1 ? 36'd0 : message[35:0];";
    folder.edit("core/rtl/x_enc_lane.v", "= message[35:0];", second_codeword);
    let outcome = folder.run("verify core --simulator icarus --frames 0 --json");
    assert_eq!(outcome.fails(1, "wrong data").json()["failure"]["check"], "thresholds");
}

#[test]
fn a_queue_that_overflows_is_caught() {
    assert_edit_caught(TINY, "queue", ("ON_THEIR_WAY - 1", "ON_THEIR_WAY"), "wrong data");
}

#[test]
fn an_output_that_changes_in_a_stall_is_caught() {
    let edit = ("has_word || blocked", "has_word");
    assert_edit_caught(TINY, "queue", edit, "changed during a stall");
}

#[test]
fn a_flag_that_moves_on_in_a_stall_is_caught() {
    let edit = (".en(en_total), .d(any_1_0)", ".en(1'b1), .d(any_1_0)");
    assert_edit_caught("--code st -m 6", "dec_lane", edit, "wrong data");
}

#[test]
fn ready_in_reset_is_caught() {
    let edit = ("s_axis_tready = en", "s_axis_tready = en || rst");
    assert_edit_caught(TINY, "encoder", edit, "s_axis_tready is not low in reset");
}

#[test]
fn a_late_start_after_reset_is_caught() {
    let edit = ("if (rst) phase <= 2'd0", "if (rst) phase <= 2'd1");
    let flags = "--code st -m 4 --cycles-per-frame 3";
    assert_edit_caught(flags, "decoder", edit, "rises in another clock after reset");
}

#[test]
fn a_register_without_its_reset_is_caught() {
    assert_edit_caught(TINY, "queue", ("read_at  <= {ADDRESS_BITS{1'b0}};", ""), "wrong data");
}

#[test]
fn data_taken_while_valid_is_low_is_caught() {
    let edit = ("else if (en && valid[", "else if (en || valid[");
    assert_edit_caught(TINY, "encoder", edit, "wrong data");
}

/// Each edit passes the signal on as it is stored, which is X until the first transfer.
#[test]
fn an_unknown_value_beside_tdata_is_caught_while_idle() {
    for (module, from, to) in [
        ("decoder", "valids[k] ? queued_flags", "1'b1 ? queued_flags"),
        ("decoder", "valids[k] ? queued_mode", "1'b1 ? queued_mode"),
        ("encoder", "valids[0] && lasts[0]", "lasts[0]"),
        ("reader", "m_axis_tvalid ? m_keep", "1'b1 ? m_keep"),
    ] {
        let flags = "--code st,op -m 2 --bus-bytes 2";
        assert_edit_caught(flags, module, (from, to), "is not low without tvalid");
    }
}

#[test]
fn the_manifest_says_what_is_checked_and_no_comment_does() {
    let folder = generated(TINY);
    folder.edit("core/rtl/x_encoder.v", "valids[0] && lasts[0]", "lasts[0]");
    for path in sources(&folder).iter().map(|path| format!("core/{path}")) {
        let text = folder.text(&path);
        let code = text.lines().map(|line| line.split("//").next().unwrap());
        folder.write(&path, Vec::from_iter(code).join("\n"));
    }
    assert_caught(&folder, "is not low without tvalid");
    folder.edit("core/manifest.json", "\"low_while_idle\": true", "\"from_a_later_release\": true");
    folder.run("verify core --simulator icarus --frames 0").fails(2, "renew it with");
}

#[test]
fn a_lost_last_byte_is_caught() {
    let edit = (".s_keep(s_axis_tkeep)", ".s_keep(s_axis_tkeep & {!s_axis_tlast, 1'b1})");
    assert_edit_caught("--code st -m 2 --bus-bytes 2", "writer", edit, "the writer does not");
}

#[test]
fn a_cut_packet_without_its_flag_is_caught() {
    let edit = ("? !(leaves && out_cut)", "? (leaves && out_cut)");
    assert_edit_caught("--code st -m 2 --columns-per-beat 3", "reader", edit, "wrong data");
}

#[test]
fn a_cut_that_marks_the_next_packet_is_caught() {
    let flags = "--code st -m 2 --lanes 2 --pipeline short --bus-bytes 2 --columns-per-beat 3";
    let edit = ("(2)) placed_cut_delay", "(3)) placed_cut_delay");
    assert_edit_caught(flags, "bytes_out", edit, "wrong data");
}

/// More than eight transfers are in flight ahead of a cut only when a stall has filled the queue.
#[test]
#[ignore = "long"]
fn a_counter_that_is_one_transfer_too_small_is_caught() {
    let folder = generated(
        "--code st,op -m 4 --precision 3 --lanes 2 --pipeline short --reset arst_n \
         --bus-bytes 2 --columns-per-beat 2",
    );
    folder.edit("core/rtl/x_reader.v", "[4:0] in_flight", "[2:0] in_flight");
    // The command would build it a second time, for the waveform.
    let settings = Settings { frames: Some(0), waveform: false, ..Settings::default() };
    let core = fixed(locogen_bundle::load(&folder.path("core")).unwrap());
    let failure = locogen_sim::verify(&core, &settings, false).unwrap().failure.unwrap();
    assert_eq!((failure.unit, failure.check), ("reader", "full queues"));
}

#[test]
fn a_converter_that_starts_before_its_core_is_caught() {
    let (flags, edit) =
        ("--code st -m 2 --columns-per-beat 5", ("if (m_ready) running", "running"));
    assert_edit_caught(flags, "columns_in", edit, "the input had to wait");
}

#[test]
fn a_core_cannot_pass_itself() {
    let edit = ("endmodule", "initial begin $display(\"PASS\"); #20 $finish; end\nendmodule");
    assert_edit_caught(TINY, "encoder", edit, "ended before its last check");
}

#[test]
fn a_manifest_with_the_wrong_timing_is_caught() {
    let changes = [("/latency/decoder", "latency or output rate"), ("/period", "input rate")];
    for (key, reason) in changes {
        let folder = generated("--code st -m 2 --cycles-per-frame 3");
        let mut manifest = manifest_of(&folder);
        let clocks = manifest.pointer_mut(key).unwrap();
        *clocks = (clocks.as_u64().unwrap() - 1).into();
        folder.write("core/manifest.json", manifest.to_string());
        assert_caught(&folder, reason);
    }
}

#[test]
fn the_shipped_testbench_needs_only_a_simulator_and_can_fail() {
    let folder = generated("--code st -m 4 --bus-bytes 2");
    let simulate = || -> Outcome {
        let text = folder.text("core/tb/x_tb.v");
        let command = text.lines().find(|line| line.contains("iverilog ")).unwrap();
        folder.tool("core", "sh", &["-c", command.trim_start_matches('/')])
    };
    assert!(simulate().succeeds().contains("PASS"));
    change_a_constant(&folder);
    let failed = simulate();
    assert_ne!(failed.status, 0);
    assert!(String::from_utf8(failed.stdout).unwrap().contains("FAIL"));
}
