//! `locogen prove` passes sound cores, and fails one with a fault for each property.

mod common;

use std::{env, fs, os::unix::fs::PermissionsExt};

use common::{Folder, Outcome};
use serde_json::Value;

/// Small tables keep Yosys quick.
const BINARY: &str = "--alphabet 2 --forbid 010,101 -m 5";
/// The smallest core with a delay line in RAM.
const WITH_RAM: &str = "--code st -m 5 --reset arst";
const FOLDED: &str = "--alphabet 2 --forbid 010,101 -m 5 --cycles-per-frame 7";
const SECTOR: &str = "--alphabet 2 --forbid 010,101 -m 5 --bus-bytes 1 --columns-per-beat 1";

const STREAM: &str = "reset hold no_overflow progress order control stall slots";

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
    let encoder = format!("{STREAM} entry stages codeword frame tails bridge");
    assert_eq!(proved(&report, "encoder"), encoder);
    assert_eq!(proved(&report, "decoder"), format!("{STREAM} terms sums message"));
    assert_eq!(proved(&report, "core"), "round_trip");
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
    folder.edit(&rtl("dec_term"), ".rows(thresholds)", ".rows(thresholds ^ (POSITION == 3))");
}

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

/// With the deep, exact cores above, each depth meets each datapath, folded and not.
macro_rules! combinations {
    ($($test:ident: $flags:literal,)*) => {$(
        #[test]
        fn $test() {
            let folder = core($flags);
            folder.run("verify core --simulator icarus --frames 20").succeeds();
            prove_whole(&folder);
        }
    )*};
}

combinations! {
    short_in_lanes: "--alphabet 2 --forbid 010,101 -m 5 --pipeline short --lanes 2",
    short_folded: "--alphabet 3 --forbid 00 -m 4 --pipeline short --cycles-per-frame 3",
    medium: "--alphabet 3 --forbid 00 -m 4 --pipeline medium --reset arst",
    medium_folded: "--alphabet 2 --forbid 11 -m 6 --pipeline medium --cycles-per-frame 7",
    bounded_deep: "--alphabet 3 --forbid 00 -m 5 --precision 2",
    bounded_deep_folded_in_lanes: "--alphabet 2 --forbid 11 -m 8 --precision 2 --cycles-per-frame 4 --lanes 2",
    bounded_a_bit_at_a_time: "--code ot-all -m 4 --precision 7",
    bounded_short_with_modes: "--code op,st -m 3 --precision 3 --pipeline short",
    bounded_short_folded: "--alphabet 3 --forbid 00 -m 5 --precision 2 --pipeline short --cycles-per-frame 6",
    bounded_medium_with_a_sector_interface:
        "--alphabet 2 --forbid 11 -m 6 --precision 2 --pipeline medium --bus-bytes 1 --columns-per-beat 2",
    bounded_medium_folded_with_modes: "--code st,op -m 3 --precision 3 --pipeline medium --cycles-per-frame 3",
}

/// `verify` must find each of these too.
#[test]
fn finds_faults_in_the_bounded_datapaths() {
    let unrolled = "--alphabet 3 --forbid 00 -m 6 --precision 3";
    let serial = &format!("{unrolled} --cycles-per-frame 7")[..];
    let halving = "--alphabet 10 -m 3 --precision 7 --pipeline short \
        --forbid 00,12,13,22,25,26,27,31,34,35,36,41,53,54,57,66,70,71,74,89,90,92";
    for (flags, module, from, to, property) in [
        (halving, "enc_bit", "is_short ? kept : reduced", "reduced", "stages"),
        (halving, "dec_term", "~|(closed >> k >> 1)", "closed == 0", "terms"),
        (unrolled, "enc_stage", "reaches = 1'b1", "reaches = 1'b0", "stages"),
        (unrolled, "enc_stage", "augend + addend", "augend - addend", "stages"),
        (unrolled, "adder", "carry[0] = 1'b0", "carry[0] = 1'b1", "sums"),
        (serial, "enc_stage", "slots >> SLOT", "slots", "stages"),
        (serial, "dec_sum", "total >> finished", "total", "sums"),
        (serial, "dec_scanner", " || broken && !first", "", "message"),
    ] {
        let folder = core(flags);
        folder.edit(&rtl(module), from, to);
        refuted(&folder, property);
        folder.run("verify core --simulator icarus --frames 0").fails(1, "wrong data");
    }
}

#[test]
fn proves_the_handshake_of_the_sector_interface_and_says_what_is_left() {
    let folder = core(SECTOR);
    let report = prove_whole(&folder);
    for unit in ["writer", "reader"] {
        assert_eq!(proved(&report, unit), "reset hold progress");
    }
    assert!(report["not_covered"][0].as_str().unwrap().contains("converters"), "{report}");

    folder.edit(&rtl("columns_out"), "word_ready = m_ready", "word_ready = 1'b1");
    assert_eq!(refuted(&folder, "hold")["unit"], "writer");
}

macro_rules! faults {
    ($($test:ident: $flags:expr, $module:expr, $from:expr, $to:expr, $property:expr;)*) => {$(
        #[test]
        fn $test() {
            let folder = core($flags);
            folder.edit(&rtl($module), $from, $to);
            refuted(&folder, $property);
        }
    )*};
}

faults! {
    finds_valid_in_reset:
        BINARY, "queue", "m_valid  <= 1'b0", "m_valid  <= 1'b1", "reset";
    finds_data_that_changes_in_a_stall:
        BINARY, "queue", ".read(!blocked)", ".read(1'b1)", "hold";
    finds_a_queue_that_stops_the_pipeline_too_late:
        BINARY, "queue", "!filled[4]", "!filled[5]", "no_overflow";
    finds_a_queue_that_waits_for_a_second_word:
        BINARY, "queue", "m_valid <= filled[0]", "m_valid <= filled[1]", "progress";
    finds_a_queue_that_waits_for_tready:
        BINARY, "queue", "!filled[4]", "!filled[4] && m_ready", "progress";
    finds_a_register_that_waits_for_tready:
        FOLDED, "queue", "<= !blocked", "<= m_ready", "progress";
    finds_a_tvalid_that_waits_for_tready:
        BINARY, "queue", "m_valid <= filled[0]", "m_valid <= filled[0] && m_ready", "progress";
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
        BINARY, "queue", "read_at + 3'd1", "read_at + 3'd2", "order";
    finds_an_enable_that_comes_early:
        BINARY, "enable", "<= early[", "<= k == 2 ? room : early[", "control";
    finds_ram_addresses_that_clash:
        WITH_RAM, "delay_line", "read_at  <= AHEAD[BITS-1:0]", "read_at <= 0", "control";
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
    finds_a_fault_in_a_ram_delay:
        WITH_RAM, "delay_line", ".read_at(read_at)", ".read_at(write_at)", "control";
    finds_a_tail_taken_from_an_idle_slot:
        BINARY, "encoder", ") tail_sent <= tails", " || en) tail_sent <= tails", "tails";
    finds_a_wrong_sum:
        BINARY, "adder", "carry[0] = 1'b0", "carry[0] = 1'b1", "sums";
    finds_a_missing_flag:
        BINARY, "dec_lane", "out_of_range, forbidden", "1'b0, forbidden", "message";
}

/// Each run has one fault in the writer and one in the reader, with the lemma that must find it.
#[test]
fn finds_a_writer_or_a_reader_that_hangs() {
    for faults in [
        [
            ("writer", "(rst),\n        .s_axis", "(1'b0),\n        .s_axis", "the core's reset"),
            ("reader", "!(leaves && out_cut)", "1'b1", "tready rises"),
        ],
        [
            ("bytes_in", "if (m_ready) running", "if (s_valid) running", "tready rises"),
            ("columns_in", "(completes || s_tag[0])", "completes", "end reaches the core"),
        ],
        [
            ("columns_out", "!send[0] || word_ready", "word_ready", "output is taken"),
            ("bytes_out", "(held_tag[0] || send[0])", "send[0]", "end goes out"),
        ],
    ] {
        let folder = core(SECTOR);
        for (module, from, to, _) in faults {
            folder.edit(&rtl(module), from, to);
        }
        let report = folder.run("prove core --only progress --json").fails(1, "`progress`").json();
        assert_eq!(properties(&report).len(), 4);
        for (found, (.., lemma)) in properties(&report)[2..].iter().zip(faults) {
            assert!(found["status"] == "failed" && found["trace"].is_string(), "{found}");
            assert!(found["reason"].as_str().unwrap().contains(lemma), "{found}");
        }
    }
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

/// Renames a whole word, except where it is the port of another module.
fn renamed(text: &str, from: &str, to: &str) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let rename = |piece: &str| match piece.strip_prefix(from) {
        Some(rest) if !rest.starts_with(is_in_word) => format!("{to}{rest}"),
        _ => piece.into(),
    };
    text.split_inclusive(|c| !is_in_word(c)).map(rename).collect()
}

#[test]
fn refuses_a_core_in_which_a_signal_is_renamed() {
    let (pipelined, folded) = (core(WITH_RAM), core(FOLDED));
    for (folder, module, from, to, property, missing) in [
        (&pipelined, "queue", "read_at", "head", "order", "queue.read_at"),
        (&pipelined, "delay_line", "ram", "store", "control", "segment[0].ram."),
        (&folded, "decoder", "queue", "fifo", "sums", "queue.word"),
        (&folded, "decoder", "valid", "full", "hold", "signal valid"),
        (&folded, "decoder", "phase", "beat", "sums", "needs the signal phase"),
        (&folded, "enc_stage", "sum", "looped", "stall", "stage_0.sum"),
    ] {
        let text = folder.text(&rtl(module));
        folder.write(&rtl(module), renamed(&text, from, to));
        let outcome = folder.run(&format!("prove core --only {property}"));
        outcome.fails(1, "the proof needs the signal").fails(1, missing);
        folder.write(&rtl(module), text);
    }
}

#[test]
fn checks_an_enable_copy_whatever_its_name() {
    let folder = core(BINARY);
    folder.edit(&rtl("enable"), ": leaf", ": early_bird");
    folder.edit(&rtl("enable"), "<= early[", "<= k == 2 ? room : early[");
    refuted(&folder, "control");
}

/// In a folded core, the lemmas take all RAMs to be at one address.
#[test]
fn finds_rams_that_are_out_of_step() {
    let folder = core("--code st -m 13 --cycles-per-frame 2");
    folder.edit(&rtl("delay_line"), "read_at  <= AHEAD[BITS-1:0]", "read_at <= k + AHEAD");
    folder.edit(&rtl("delay_line"), "write_at <= {BITS{1'b0}}", "write_at <= k");
    refuted(&folder, "control");
}

#[test]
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
fn finds_changed_constants() {
    let folder = core(BINARY);
    folder.edit(&rtl("constants"), "2: t0 = 5'd3;", "2: t0 = 5'd2;");
    assert!(refuted(&folder, "stages")["reason"].as_str().unwrap().starts_with("position 2:"));
    folder.edit(&rtl("bridge"), "chosen <= 2'h3;", "chosen <= 2'h2;");
    refuted(&folder, "bridge");

    let folder = core(BINARY);
    change_a_term(&folder);
    assert!(refuted(&folder, "terms")["reason"].as_str().unwrap().starts_with("position 3:"));
    refuted(&folder, "round_trip");
}

#[test]
fn finds_a_fault_that_one_message_in_billions_meets() {
    let folder = core("--alphabet 2 --forbid 010,101 -m 48 --cycles-per-frame 50");
    let fault = "{1'd0, index ^ (index == 33'h123456789)}";
    folder.edit(&rtl("enc_lane"), "{1'd0, index}", fault);
    let trace = folder.text(refuted(&folder, "entry")["trace"].as_str().unwrap());
    assert!(trace.contains(&format!("{:033b} ", 0x123456789u64)), "{trace}");
}

#[test]
fn fails_a_proof_that_is_empty() {
    let folder = core(BINARY);
    folder.edit(&rtl("queue"), "m_valid <= filled[0] || blocked", "m_valid <= 1'b0");
    let outcome = folder.run("prove core --only hold");
    outcome.fails(1, "fails the property `hold`");
    assert!(String::from_utf8_lossy(&outcome.stdout).contains("the proof is empty"));
}

#[test]
fn gives_a_depth_and_no_pass_when_time_runs_out() {
    let folder = core(BINARY);
    let late_fault = "reg [63:0] age;
        always @(posedge clk) age <= rst ? 64'd0 : age + 64'd1;
        assign s_axis_tready = en || &age;";
    folder.edit(&rtl("decoder"), "assign s_axis_tready = en;", late_fault);
    let outcome = folder.run("prove core --only control --time-limit 1 --json");
    let report = outcome.fails(1, "raise --time-limit").json();
    let found = &properties(&report)[1];
    assert!(found["status"] == "bounded" && found["depth"].as_u64() > Some(0), "{found}");
    assert_eq!(report["passed"], false);
}

#[test]
fn refuses_verilog_that_it_cannot_follow() {
    let folder = core(BINARY);
    for (module, from, to, complaint) in [
        ("adder", "posedge clk", "negedge clk", "no rising-edge register"),
        ("adder", "posedge clk", "posedge en", "is not clocked by clk"),
        ("adder", "endmodule", "", "yosys failed"),
        ("decoder", "output wire [2:0] ", "output wire [1:0] ", "port m_axis_tuser, not 3"),
        ("dec_lane", "sum_1_0", "renamed", "needs the signal lane[0].path.sum_1_0"),
    ] {
        let text = folder.text(&rtl(module));
        folder.write(&rtl(module), text.replace(from, to));
        folder.run("prove core --only sums").fails(1, complaint);
        folder.write(&rtl(module), text);
    }
}

#[test]
fn refuses_a_wrong_request() {
    let folder = core("--alphabet 3 --forbid 2 -m 2");
    folder.run("prove nowhere").fails(2, "give a folder that `locogen generate` wrote");
    folder.run("prove core --only speed").fails(2, "round_trip");
    folder.run("prove core --only bridge").fails(2, "this core has no property `bridge`");
}

#[test]
fn names_a_tool_that_is_missing_or_fails() {
    let folder = core(BINARY);
    fs::create_dir(folder.path("bin")).unwrap();
    let prove =
        |path: &str| Outcome::of(folder.command("prove core --only terms").env("PATH", path), b"");
    let install = |name: &str, script: &str| {
        let name = format!("bin/{name}");
        folder.write(&name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(folder.path(&name), fs::Permissions::from_mode(0o755)).unwrap();
    };
    let bin = folder.path("bin").display().to_string();
    let before_the_rest = format!("{bin}:{}", env::var("PATH").unwrap());

    install("yosys-abc", "echo out of memory; exit 3");
    prove(&bin).fails(1, "yosys is not on the PATH; get it with `apt install yosys`");
    prove(&before_the_rest).fails(1, "yosys-abc failed").fails(1, "out of memory");
    install("yosys-abc", "echo unknown command");
    prove(&before_the_rest).fails(1, "cannot read ABC's answer");
    fs::remove_file(folder.path("bin/yosys-abc")).unwrap();
    install("yosys", "echo Yosys 0.23");
    prove(&bin).fails(1, "yosys-abc is not on the PATH");
}

#[test]
fn works_in_a_path_with_spaces_quotes_and_accents() {
    let (folder, name) = (core(BINARY), "l'été \"2\"; $x");
    change_a_term(&folder);
    fs::rename(folder.path("core"), folder.path(name)).unwrap();
    fs::create_dir(folder.path("é'\"")).unwrap();
    let mut command = folder.command("prove --only terms,sums");
    let outcome = Outcome::of(command.arg(name).env("TMPDIR", folder.path("é'\"")), b"");
    let text = String::from_utf8_lossy(&outcome.fails(1, "`terms`").stdout).into_owned();
    let trace = format!("{name}/decoder-terms-1.vcd");
    assert!(text.contains(&trace) && text.ends_with("FAIL: 1 of 2 properties proved\n"), "{text}");
    assert!(
        folder.text(&trace).contains("path.term_3") && folder.text(&trace).contains("sum_expected")
    );
}
