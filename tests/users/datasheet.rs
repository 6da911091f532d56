//! Holds what a datasheet says against the core's Verilog.

use std::{collections::BTreeMap, fs};

use crate::{
    common::{Folder, Outcome, project},
    failure_of,
};

/// Generates a core named `x`, and returns its datasheet.
fn generate(folder: &Folder, flags: &str) -> String {
    folder.run(&format!("generate {flags} --name x -o .")).succeeds();
    folder.text("datasheet.md")
}

fn instantiations(sheet: &str) -> String {
    let blocks = sheet.split("```verilog\n").skip(1);
    blocks.map(|block| block.split_once("```").unwrap().0).collect()
}

/// Fails on a missing or unknown port and on a wrong width. Nothing drives or reads the wires.
fn lint(folder: &Folder, reset: &str, body: &str) -> Outcome {
    let top = format!("module top (input wire clk, input wire {reset});\n{body}endmodule\n");
    folder.write("top.v", top);
    let flags = "--lint-only -Wall -Wno-UNDRIVEN -Wno-UNUSED --top-module top top.v -f x.f";
    folder.tool("", "verilator", &flags.split(' ').collect::<Vec<_>>())
}

const SHAPES: [(&str, usize); 9] = [
    ("--code ot -m 4 --reset rst", 2),
    ("@ot --lanes 2 --bus-bytes 2 --reset rst", 4),
    ("@8b10b --handshake none --reset arst", 2),
    ("--rll 1,7 --balance 4 -m 12 --reset rst", 2),
    ("--code op,ot,os -m 2 --lanes 2 --reset arst_n", 2),
    ("--code ot -m 3 --bus-bytes 4 --columns-per-beat 1 --reset rst_n", 4),
    ("--code op,ot -m 2 --lanes 2 --bus-bytes 1 --columns-per-beat 3 --reset arst", 4),
    ("--code st -m 3 --cycles-per-frame 4 --columns-per-beat 4 --reset rst", 4),
    (
        "--symbols ATGC --forbid AAA -m 4 --precision 3 --pipeline short --bus-bytes 2 --reset rst",
        4,
    ),
];

#[test]
fn the_instantiations_compile() {
    for (flags, modules) in SHAPES {
        let folder = Folder::new();
        let body = instantiations(&generate(&folder, flags));
        assert_eq!(body.matches(".clk ").count(), modules, "{flags}");
        lint(&folder, flags.rsplit_once(' ').unwrap().1, &body).succeeds();
    }

    let folder = Folder::new();
    let body = instantiations(&generate(&folder, SHAPES[0].0));
    assert!(failure_of(lint(&folder, "rst", &body.replace("[2:0]", "[3:0]"))).contains("WIDTH"));
}

#[test]
fn each_port_is_explained() {
    for (flags, _) in SHAPES {
        let folder = Folder::new();
        let sheet = generate(&folder, flags);
        let manifest: serde_json::Value =
            serde_json::from_str(&folder.text("manifest.json")).unwrap();
        for (role, ports) in manifest["ports"].as_object().unwrap() {
            let (_, rest) = sheet.split_once(&format!("### `x_{role}`\n")).unwrap();
            let table = rest.split_once("\n##").unwrap().0;
            assert_eq!(table.matches("[Reset]").count(), 1, "{table}");
            for port in ports.as_array().unwrap() {
                let name = port["name"].as_str().unwrap();
                assert!(table.contains(&format!("`{name}`")), "{name} in {table}");
            }
        }
        let anchor = |heading: &str| heading.to_lowercase().replace('\'', "").replace(' ', "-");
        let headings = sheet.lines().filter_map(|line| Some(anchor(line.split_once("## ")?.1)));
        let headings: Vec<String> = headings.collect();
        for link in sheet.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let is_heading = headings.iter().any(|heading| link == format!("#{heading}"));
            assert!(is_heading || folder.path(link).is_file(), "{link} for {flags}");
        }
    }
}

/// The rule itself is held against the Verilog by the cocotb example.
#[test]
fn the_sector_interface_is_described_with_its_own_figures() {
    let sheet = generate(&Folder::new(), "--code op,ot -m 23 --lanes 2 --bus-bytes 8");
    for words in [
        "| `x_writer` | bytes into frames |",
        "| `x_reader` | frames into bytes |",
        "In mode 0, a packet of n bytes takes 2 × (⌊8n / 142⌋ + 1) frames",
        "In mode 1, a packet of n bytes takes 2 × (⌊8n / 124⌋ + 1) frames",
    ] {
        assert!(sheet.contains(words), "{words}");
    }
}

/// The weights are known answers of the mapping, and the damage is what `info` finds.
#[test]
fn a_bounded_core_is_described_by_its_weights_and_an_exact_one_by_its_counts() {
    let folder = Folder::new();
    let bounded = "--code ot -m 23 --precision 7 --pipeline short --timescale 1ns/1ps";
    let sheets = [bounded, "--code ot -m 23"].map(|flags| generate(&folder, flags));
    let pairs = [
        ["| `--pipeline` | `short`", "| `--pipeline` | `deep`"],
        ["| `--precision` | 7:", "| `--precision` | None"],
        ["after one wrong bit | 5.1 |", "after one wrong bit | 19.3 |"],
        ["### Weights", "### Counts"],
        ["| 4 | 4 | 1360 | 832 |", "| i | N(i) |"],
        ["594475150812905472 indices", "of the N(23) codewords"],
        ["read through the damage |", "| Index 0 |"],
        ["sets `` `timescale 1ns/1ps ``", "No file has a `` `timescale ``"],
    ];
    for pair in pairs {
        for (own, words) in pair.into_iter().enumerate() {
            assert!(sheets[own].contains(words) && !sheets[1 - own].contains(words), "{words}");
        }
    }
}

#[test]
fn the_one_module_to_replace_is_the_only_one_with_a_memory() {
    let folder = Folder::new();
    let sheet = generate(&folder, "--code st -m 12 --bus-bytes 2 --columns-per-beat 3");
    assert!(sheet.contains("an instance of `x_ram`"));
    let script =
        "read_verilog rtl/*.v; select -assert-any x_ram/m:*; select -assert-none m:* x_ram %d";
    folder.tool("", "yosys", &["-q", "-p", script]).succeeds();
}

/// Plays the timing diagram's inputs to the encoder, with the worked messages as A and B, and
/// prints each output that differs from the diagram and the worked frames.
fn replay(folder: &Folder, sheet: &str, diagram: &str, reset: &str) -> String {
    let description = diagram.split_once("<desc>\n").unwrap().1.split_once("\n</desc>").unwrap().0;
    let mut waves: BTreeMap<&str, &str> =
        description.lines().map(|line| line.split_once(' ').unwrap()).collect();
    let clocks: Vec<i32> =
        waves.remove("clock").unwrap().split(' ').map(|clock| clock.parse().unwrap()).collect();
    let literal = |level: char, is_frame: bool| match level {
        'A' | 'B' => {
            let row = sheet.lines().find(|line| line.starts_with(&format!("| {level} | `")));
            row.unwrap().split('`').nth(if is_frame { 3 } else { 1 }).unwrap().to_owned()
        }
        level => format!("'b{level}"),
    };

    let mut steps = String::new();
    for clock in clocks[0]..=clocks[clocks.len() - 1] {
        // Inputs keep their levels through the clocks that the diagram cuts out.
        let column = clocks.partition_point(|&shown| shown <= clock) - 1;
        let mut checks = String::new();
        for (port, wave) in &waves {
            let level = wave.as_bytes()[column] as char;
            let wire = port.replace("s_axis", "encoder_s").replace("m_axis", "encoder_m");
            let value = literal(level, *port == "m_axis_tdata");
            if !["s_axis_tready", "m_axis_tvalid", "m_axis_tdata"].contains(port) {
                steps += &format!("force {wire} = {value};\n");
            } else if level != 'x' && clocks[column] == clock {
                checks += &format!("if ({wire} !== {value}) $display(\"{port} at {clock}\");\n");
            }
        }
        steps += &format!("#1;\n{checks}clk = 1; #1 clk = 0;\n");
    }
    let body = instantiations(sheet);
    let top = format!("module top; reg clk = 0; wire {reset};\n{body}initial begin\n{steps}");
    folder.write("top.v", top + "$display(\"done\");\nend\nendmodule\n");
    folder.tool("", "iverilog", &["-o", "top.vvp", "-s", "top", "-c", "x.f", "top.v"]).succeeds();
    folder.tool("", "vvp", &["top.vvp"]).succeeds()
}

#[test]
fn the_timing_diagram_and_the_worked_frames_are_what_the_encoder_does() {
    for (code, cycles, reset) in [
        ("ot", 1, "rst"),
        ("st --pipeline medium", 3, "arst_n"),
        ("op", 12, "rst_n"),
        ("ot --bridge none", 1, "rst"),
        ("ot --precision 4 --pipeline short", 1, "rst"),
        ("st --precision 3 --pipeline short", 12, "arst"),
    ] {
        let folder = Folder::new();
        let flags = format!("--code {code} -m 8 --cycles-per-frame {cycles} --reset {reset}");
        let (sheet, diagram) = (generate(&folder, &flags), folder.text("img/timing.svg"));
        assert_eq!(replay(&folder, &sheet, &diagram, reset), "done\n", "{flags}");
        let early = diagram.replace("xA", "Ax");
        assert!(replay(&folder, &sheet, &early, reset).contains("m_axis_tdata at"));
    }
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let folder = Folder::new();
    generate(&folder, "--code ot -m 23");
    let kept = fs::read_to_string(project().join("docs/img/coded-track.svg")).unwrap();
    assert!(kept == folder.text("img/frame-ot.svg"), "run `make coded-track`");
}
