//! `synth` on each target, and the constraints that come with a core.

use std::{env, fs, os::unix::fs::symlink};

use serde_json::Value;

use crate::{Folder, Outcome, TINY, generated, project, sources, tops};

pub fn liberty() -> String {
    env::var("LOCOGEN_TEST_LIBERTY")
        .unwrap_or("/usr/share/qflow/tech/osu018/osu018_stdcells.lib".into())
}

#[track_caller]
fn synthesized(folder: &Folder, flags: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("synth core --json {flags}")).succeeds()).unwrap()
}

/// Runs locogen with the Yosys from PyPI, which is years newer than Debian's.
pub fn with_new_yosys(folder: &Folder, words: &str) -> Outcome {
    fs::create_dir(folder.path("bin")).unwrap();
    symlink(project().join(".tools/bin/yowasp-yosys"), folder.path("bin/yosys")).unwrap();
    let path = format!("{}:{}", folder.path("bin").display(), env::var("PATH").unwrap());
    let outcome = Outcome::of(folder.command(words).env("PATH", path), b"");
    assert!(outcome.json()["tools"]["yosys"].as_str().unwrap().starts_with("Yosys 0.71"));
    outcome
}

pub fn number(unit: &Value, key: &str) -> f64 {
    unit[key].as_f64().unwrap_or_else(|| panic!("no {key} in {unit}"))
}

/// A frame of `st` at m = 2 carries 3 index bits, 2 bridge bits and 5 bits of the lower track.
/// `pinned.rs` holds the cell counts themselves.
#[track_caller]
fn assert_is_tiny(report: &Value, area: &str) {
    for unit in [&report["encoder"], &report["decoder"]] {
        assert!(number(unit, area) > 0.0, "{unit}");
        assert!((50.0..3000.0).contains(&number(unit, "fmax_mhz")), "{unit}");
        assert!((number(unit, "payload_gbps") - number(unit, "fmax_mhz") * 10e-3).abs() < 1e-3);
        let path = &unit["critical_path"];
        let ns = number(path, "logic_ns") + number(path, "routing_ns");
        assert!((ns - 1000.0 / number(unit, "fmax_mhz")).abs() < 0.01, "{unit}");
    }
    assert!(report["tools"]["yosys"].as_str().unwrap().starts_with("Yosys "));
}

#[test]
fn ice40_reports_the_median_of_its_seeds() {
    let report = synthesized(&generated(TINY), "--target ice40 --device hx1k --seeds 3");
    assert_is_tiny(&report, "logic_cells");
    let [value, cells, gbps] = ["gbps_per_1000_cells", "logic_cells", "payload_gbps"]
        .map(|key| number(&report["encoder"], key));
    assert!((value * cells / 1000.0 - gbps).abs() < 1e-3);
    let seeds = report["encoder"]["fmax_mhz_by_seed"].as_array().unwrap().iter();
    let mut rates = Vec::from_iter(seeds.map(|rate| rate.as_f64().unwrap()));
    rates.sort_by(f64::total_cmp);
    assert_eq!((rates.len(), rates[1]), (3, number(&report["encoder"], "fmax_mhz")));
}

#[test]
#[ignore = "long"]
fn ecp5_reports_area_and_speed() {
    let report = synthesized(&generated(TINY), "--target ecp5 --device 25k");
    assert_is_tiny(&report, "luts");
    assert!(report["tools"]["nextpnr-ecp5"].as_str().unwrap().contains("Version"));
    assert_eq!((&report["device"], &report["encoder"]["block_rams"]), (&"25k-8".into(), &0.into()));
}

#[test]
fn a_clock_past_the_devices_pll_gets_a_note() {
    let outcome = generated("@mfm --handshake none").run("synth core --target ice40");
    assert!(outcome.stderr.contains("past the 275 MHz"), "{}", outcome.stderr);
}

#[test]
fn xilinx_reports_each_kind_of_cell_and_no_timing() {
    let folder = generated(TINY);
    let body = "reg [7:0] count; reg [15:0] late; reg words [0:63];
        always @(posedge clk) begin
            {count, late} <= {count + s_axis_tdata[7:0], late[14:0], s_axis_tlast};
            words[s_axis_tdata[5:0]] <= s_axis_tvalid;
        end
        assign {m_axis_tdata[7:0], m_axis_tlast} = {count, late[15]};
        assign m_axis_tvalid = words[s_axis_tdata[5:0]];";
    replace_body(&folder, "x_encoder", body);
    replace_body(&folder, "x_decoder", "assign m_axis_tlast = !s_axis_tlast;");
    let unit = &synthesized(&folder, "--target xilinx")["encoder"];
    let kinds = ["luts", "flip_flops", "carry_cells", "shift_registers", "lut_rams", "block_rams"];
    assert_eq!(kinds.map(|kind| number(unit, kind)), [8.0, 8.0, 2.0, 1.0, 1.0, 0.0]);
    assert!(unit["fmax_mhz"].is_null());
    folder.run("synth core --target xilinx --seeds 3").fails(2, "places nothing");
}

#[test]
#[ignore = "long"]
fn asic_reports_area_and_speed() {
    let report = synthesized(&generated(TINY), &format!("--target asic --liberty {}", liberty()));
    assert_is_tiny(&report, "cells");
    assert!(number(&report["encoder"], "area") > number(&report["encoder"], "cells"));
}

pub fn replace_body(folder: &Folder, module: &str, body: &str) {
    let path = format!("core/rtl/{module}.v");
    let text = folder.text(&path);
    folder.write(&path, format!("{}\n);\n{body}\nendmodule\n", text.split("\n);").next().unwrap()));
}

#[test]
fn the_wrapper_adds_no_area_and_times_paths_from_the_ports() {
    let folder = generated(TINY);
    let registers =
        "reg [9:0] r; always @(posedge clk) r <= s_axis_tdata; assign m_axis_tdata = r;";
    replace_body(&folder, "x_encoder", registers);
    replace_body(
        &folder,
        "x_decoder",
        "assign m_axis_tdata = s_axis_tdata[5:0] / s_axis_tdata[11:6];",
    );
    let report = synthesized(&folder, "--target ice40 --device hx1k");
    let (bare, pin_to_pin) = (&report["encoder"], &report["decoder"]);
    assert_eq!((number(bare, "flip_flops"), number(bare, "luts")), (10.0, 0.0));
    assert!(number(pin_to_pin, "fmax_mhz") < number(bare, "fmax_mhz") / 3.0, "{report}");
    let end = |key: &str| pin_to_pin["critical_path"][key].as_str().unwrap();
    assert!(end("from").starts_with("s_axis_tdata[") && end("to").starts_with("m_axis_tdata["));
}

/// Its longest path by far is in a submodule, from `sent` to `quotient`.
fn with_a_divider() -> Folder {
    let folder = generated(TINY);
    let body = "divider slow (clk, s_axis_tdata[9:0], m_axis_tdata[4:0]);
        endmodule
        module divider (input wire clk, input wire [9:0] in, output reg [4:0] out);
        reg [9:0] sent; reg [4:0] quotient;
        always @(posedge clk) {sent, quotient, out} <= {in, sent[4:0] / sent[9:5], quotient};";
    replace_body(&folder, "x_encoder", body);
    replace_body(&folder, "x_decoder", "assign m_axis_tlast = !s_axis_tlast;");
    folder
}

#[test]
#[ignore = "long"]
fn the_critical_path_names_its_registers_on_every_target() {
    let folder = with_a_divider();
    let asic = format!("asic --liberty {}", liberty());
    for target in ["ice40 --device hx1k", "ecp5 --device 25k", &asic] {
        let text = folder.run(&format!("synth core --target {target}")).succeeds();
        let line = text.lines().find(|line| line.contains("encoder's critical path: slow.sent["));
        assert!(line.is_some_and(|line| line.contains("] to slow.quotient[")), "{text}");
    }
}

/// Yosys makes a ROM of the table. With 32 rows that is logic behind a register of Yosys's own.
#[test]
#[ignore = "long"]
fn the_critical_path_names_a_table_by_its_register() {
    let asic = format!("asic --liberty {}", liberty());
    for (bits, old, new) in
        [(8, "ice40 --device hx1k", "ice40 --device hx1k"), (5, &asic[..], "ecp5 --device 25k")]
    {
        let folder = generated(TINY);
        let row =
            |at: u32| format!("{at}: looked_up <= {};\n", at.wrapping_mul(2_654_435_761) >> 22);
        let body = format!(
            "table_of rom (clk, s_axis_tdata[{0}:0], m_axis_tdata[4:0]);
            endmodule
            module table_of (input wire clk, input wire [{0}:0] at, output wire [4:0] out);
            reg [9:0] looked_up; reg [4:0] words [0:1]; reg turn;
            always @(posedge clk) case (at) {1} endcase
            always @(posedge clk) {{turn, words[turn]}} <= {{!turn, looked_up[4:0] / looked_up[9:5]}};
            assign out = words[turn];",
            bits - 1,
            String::from_iter((0..1 << bits).map(row))
        );
        replace_body(&folder, "x_encoder", &body);
        replace_body(&folder, "x_decoder", "assign m_axis_tlast = !s_axis_tlast;");
        let new = with_new_yosys(&folder, &format!("synth core --json --target {new}")).json();
        for report in [synthesized(&folder, &format!("--target {old}")), new] {
            let end = |key: &str| report["encoder"]["critical_path"][key].as_str().unwrap();
            assert!(end("from").starts_with("rom.looked_up"), "{report}");
            assert!(end("to").starts_with("rom.words"), "{report}");
        }
    }
}

#[test]
#[ignore = "long"]
fn area_falls_with_folding_and_a_core_too_large_says_what_would_fit() {
    let encoder = |cycles: usize| {
        let folder = generated(&format!("--code ot -m 5 --lanes 2 --cycles-per-frame {cycles}"));
        replace_body(&folder, "x_decoder", "assign m_axis_tvalid = s_axis_tvalid;");
        synthesized(&folder, "--target ice40 --device hx1k --seeds 0")["encoder"].take()
    };
    let [whole, folded] = [1, 7].map(encoder);
    assert!(number(&folded, "logic_cells") < number(&whole, "logic_cells"), "{whole} {folded}");
    assert_eq!(
        (&whole["fits"], &folded["fits"]),
        (&false.into(), &true.into()),
        "{whole} {folded}"
    );
    let advice = whole["advice"].as_str().unwrap();
    assert!(advice.contains("--device up5k") && advice.contains("--cycles-per-frame"), "{advice}");
}

#[test]
fn folding_is_not_advised_for_a_lack_of_block_ram() {
    let folder = generated(TINY);
    let memory = "reg [15:0] words [0:8191]; reg [15:0] r; assign m_axis_tdata = r;
        always @(posedge clk) if (s_axis_tvalid) words[s_axis_tdata[12:0]] <= s_axis_tdata;
        else r <= words[s_axis_tdata[12:0]];";
    replace_body(&folder, "x_encoder", memory);
    let report = synthesized(&folder, "--target ice40 --device hx1k --seeds 0");
    let advice = report["encoder"]["advice"].as_str().unwrap();
    // 128 kbit, on a device with 64.
    assert!(advice.contains("200% of the block RAM") && !advice.contains("--cycles"), "{advice}");
}

#[test]
fn the_constraints_cover_every_port_of_every_unit() {
    let folder = generated("--code st,op -m 2 --bus-bytes 2 --columns-per-beat 3");
    for top in tops(&folder) {
        // Only the ports matter here.
        let script = format!(
            "read_verilog -defer {}; hierarchy -top {top}; proc; delete {top}/c:*; opt_clean -purge; \
             select {top}; write_verilog -noattr -selected ports.v",
            sources(&folder).join(" ")
        );
        folder.tool("core", "yosys", &["-q", "-p", &script]).succeeds();
        let ports = folder.text("core/ports.v");
        let is_port = |line: &&str| {
            ["module", "  input", "  output"].iter().any(|start| line.starts_with(start))
        };
        folder.write(
            "core/ports.v",
            Vec::from_iter(ports.lines().filter(is_port)).join("\n") + "\nendmodule\n",
        );
        let check = |sdc: &str| {
            let script = format!(
                "read_liberty {}\nread_verilog ports.v\nlink_design {top}\n{sdc}\ncheck_setup -no_input_delay -no_output_delay",
                liberty()
            );
            folder.write("core/check.tcl", script);
            folder.tool("core", "sta", &["-no_splash", "-exit", "check.tcl"]).text()
        };
        for kind in ["sdc", "xdc"] {
            assert_eq!(check(&format!("read_sdc constraints/{top}.{kind}")), "");
            assert!(!check(&format!("read_sdc constraints/x.{kind}")).contains("missing"));
            let text = folder.text(&format!("core/constraints/{top}.{kind}"));
            assert!(!text.contains("-quiet") && !text.contains("\nif "), "{text}");
        }
        assert!(check("create_clock -period 5 clk").contains("missing set_input_delay"));
    }
}
