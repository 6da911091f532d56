//! The VHDL package, in GHDL.

use serde_json::Value;

use crate::{
    common::{Folder, Outcome},
    failure_of,
};

const SMALL: &str = "--code op,st -m 2 --bus-bytes 1 --columns-per-beat 2 --reset arst_n";

/// A design that instantiates every top-level module, with signals typed after its Verilog ports.
fn design(folder: &Folder, spell: impl Fn(&str) -> String) -> String {
    let manifest: Value = serde_json::from_str(&folder.text("core/manifest.json")).unwrap();
    let (mut ports, mut instances) = (Vec::new(), String::new());
    for (role, module) in manifest["modules"].as_object().unwrap() {
        let module = module.as_str().unwrap();
        let verilog = folder.text(&format!("core/rtl/{module}.v"));
        let header = verilog.split_once("\nmodule ").unwrap().1.split_once(");").unwrap().0;
        let mut map = Vec::new();
        for line in header.lines().skip(1) {
            let words = Vec::from_iter(line.trim_end_matches(',').split_whitespace());
            let (mode, port) = (words[0].trim_end_matches("put"), words[words.len() - 1]);
            let range = line.split(['[', ':']).nth(1).map(|top| format!("_vector({top} downto 0)"));
            ports.push(format!("{role}_{port} : {mode} std_logic{}", range.unwrap_or_default()));
            map.push(format!("{port} => {role}_{port}"));
        }
        assert_eq!(map.len(), manifest["ports"][role].as_array().unwrap().len());
        instances += &format!("{role} : {} port map ({});\n", spell(module), map.join(", "));
    }
    let package = spell(&format!("{}_pkg", manifest["name"].as_str().unwrap()));
    format!(
        "library ieee; use ieee.std_logic_1164.all; use work.{package}.all;
        entity top is port ({}); end entity;
        architecture wiring of top is begin {instances} end architecture;",
        ports.join(";\n")
    )
}

fn core(flags: &str, name: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("generate {flags} --name {name} -o core")).succeeds();
    folder
}

fn analyse(folder: &Folder, name: &str, design: &str, standard: &str) -> Outcome {
    folder.write("top.vhd", design);
    let (package, standard) = (format!("core/vhdl/{name}_pkg.vhd"), format!("--std={standard}"));
    folder.tool(
        ".",
        "ghdl",
        &["-a", &standard, "--warn-error", "-Wno-binding", &package, "top.vhd"],
    )
}

#[test]
fn every_kind_of_core_can_be_instantiated() {
    let programmable = "--programmable --alphabet 2 -m 4 --precision 2 --states 2";
    for flags in [
        "--code st -m 2 --lanes 2",
        "@mfm --handshake none",
        SMALL,
        "--code st -m 8 --sector-bytes 16 --parity 0",
        &format!("{programmable} --bus-bytes 1 --columns-per-beat 1"),
    ] {
        let folder = core(flags, "x");
        for standard in ["93", "08"] {
            analyse(&folder, "x", &design(&folder, str::to_string), standard).bytes();
        }
    }
}

#[test]
fn any_verilog_name_will_do() {
    for (name, is_basic) in
        [("entity", true), ("Disk", true), ("_x", false), ("x_", false), ("A__b", false)]
    {
        let folder = core("--code st -m 2", name);
        let spell = |name: &str| if is_basic { name.to_lowercase() } else { format!("\\{name}\\") };
        analyse(&folder, name, &design(&folder, spell), "93").bytes();
        assert!(
            folder.text(&format!("core/vhdl/{name}_pkg.vhd")).contains(&format!("{name}_encoder"))
        );
    }
}

#[test]
fn a_wrong_instantiation_fails() {
    let folder = core(SMALL, "x");
    let sound = design(&folder, str::to_string);
    for (from, to, complaint) in [
        (
            "writer_s_axis_tkeep : in std_logic_vector(0 downto 0)",
            "writer_s_axis_tkeep : in std_logic",
            "s_axis_tkeep",
        ),
        ("s_axis_tlast => encoder", "s_axis_tfirst => encoder", "s_axis_tfirst"),
        ("arst_n => reader_arst_n, ", "", "arst_n"),
        ("decoder_m_axis_tvalid : out", "decoder_m_axis_tvalid : in", "m_axis_tvalid"),
    ] {
        assert!(sound.contains(from), "{from}");
        let said = failure_of(analyse(&folder, "x", &sound.replace(from, to), "93"));
        assert!(said.contains(complaint), "{said}");
    }
}
