//! What is no proof: a missing signal, an empty premise, no time, no tool or a wrong request.

use std::{env, fs, os::unix::fs::PermissionsExt};

use crate::{common::Outcome, *};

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
fn fails_a_proof_that_is_empty() {
    let folder = core(BINARY);
    folder.edit(&rtl("queue"), "m_valid <= has_word || blocked", "m_valid <= 1'b0");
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
