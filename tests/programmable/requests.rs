//! What `generate --programmable` and `program` take, write and refuse.

use locogen::{CodeBuilder, ProgrammableCore};
use serde_json::{Value, json};

use crate::{SMALL, common::Folder, core};

#[test]
fn the_manifest_has_the_limits_and_every_port() {
    let folder = core("");
    let manifest: Value = serde_json::from_str(&folder.text("core/manifest.json")).unwrap();
    let limits = json!({"alphabet": 8, "length": 32, "precision": 10, "states": 32, "slots": 2, "image_version": 1});
    assert_eq!(manifest["programmable"], limits);
    assert_eq!((&manifest["format_version"], &manifest["period"]), (&json!(3), &json!(32)));
    assert_eq!(manifest["command"], "locogen generate --programmable --name c");
    for (role, user) in [("encoder", 1), ("decoder", 3)] {
        let ports = manifest["ports"][role].as_array().unwrap();
        let width =
            |name: &str| ports.iter().find(|port| port["name"] == name).unwrap()["width"].clone();
        let names = ["s_axis_tdata", "m_axis_tid", "m_axis_tuser", "s_axil_awprot", "s_axil_rdata"];
        assert_eq!(names.map(width), [96, 1, user, 3, 32]);
        let is_on_bus = |port: &&Value| port["name"].as_str().unwrap().starts_with("s_axil_");
        assert_eq!(ports.iter().filter(is_on_bus).count(), 19);
    }
    for code in ["none", "os", "op", "ot", "ot-all", "checker"] {
        let flags = format!("--code {code} -m 32 --bridge none --precision 10");
        folder.run(&format!("program core {flags} --slot 1 -o code.hex")).succeeds();
    }
}

#[test]
fn the_command_in_the_manifest_and_that_in_the_datasheet_work() {
    let folder = core("--alphabet 3 -m 9 --states 5 --slots 3 --cycles-per-frame 4 --reset rst_n");
    let sheet = folder.text("core/datasheet.md");
    for command in sheet.lines().filter_map(|line| line.strip_prefix("locogen ")) {
        folder.run(command).succeeds();
    }
    assert_eq!(folder.text("c/manifest.json"), folder.text("core/manifest.json"));
    assert!(folder.text("code.hex").starts_with("408 00000001\n"));
    assert!(sheet.contains("| `0x40c` + `0x20` K | `DATA` | write |"), "{sheet}");
}

#[test]
fn a_code_that_does_not_fit_names_the_limit_and_a_core_that_takes_it() {
    let folder = core(SMALL);
    let cases = [
        (
            "--alphabet 5 --forbid 00 -m 4 --precision 4",
            "5 symbols in its alphabet (the limit is 4)",
        ),
        ("--rll 0,2 -m 6 --precision 4", "6 symbols in a frame (the limit is 5)"),
        ("--rll 0,2 -m 5 --precision 5", "5 bits of precision (the limit is 4)"),
        ("--code ot-all -m 8 --precision 4", "states at a position (the limit is 4)"),
    ];
    for (code, limit) in cases {
        let program =
            |core| folder.run(&format!("program {core} {code} --bridge none -o code.hex"));
        let refusal = program("core");
        let advice = refusal.fails(2, limit).stderr.split('`').nth(1).unwrap();
        folder.run(&format!("{} -o wider", advice.strip_prefix("locogen ").unwrap())).succeeds();
        program("wider").succeeds();
    }
}

#[test]
fn wrong_requests_are_refused_and_write_nothing() {
    let folder = core(&format!("{SMALL} --columns-per-beat 4"));
    folder.run("generate --code ot -m 3 -o fixed").succeeds();
    let (before, code) = (folder.names(), "--rll 0,2 -m 5 --bridge none --precision 4");
    let programs = [
        ("core --rll 0,2 -m 5 --precision 4".into(), "add --bridge none"),
        ("core --rll 0,2 -m 5 --bridge none".into(), "add --precision 4"),
        ("core --code st -m 5 --bridge none --precision 4".into(), "uncoded track"),
        ("core --code op,ot -m 5 --bridge none --precision 4".into(), "a slot holds one code"),
        ("core --rll 0,2 -m 3 --bridge none --precision 4".into(), "choose -m 4 or more"),
        (format!("core {code} --slot 2"), "no slot 2; choose from 0 to 1"),
        (format!("fixed {code}"), "has fixed codes"),
        (format!("nowhere {code}"), "cannot read"),
    ];
    for (flags, words) in programs {
        folder.run(&format!("program {flags} -o out")).fails(2, words);
    }
    let generates = [
        ("--programmable --code ot", "give the code to `locogen program`"),
        ("--programmable --bridge none", "give the code to `locogen program`"),
        ("--programmable --precision auto", "give --precision a number"),
        ("--programmable --precision 17", "choose from 1 to 16"),
        ("--programmable --alphabet 1", "choose from 2 to 16"),
        ("--programmable -m 0", "choose from 2 to 1024"),
        ("--programmable --states 0", "choose from 1 to 1024"),
        ("--programmable --slots 33", "choose from 1 to 32"),
        ("--programmable -m 1024 --states 1024", "lower --slots"),
        ("--programmable --lanes 2", "has one lane"),
        ("--programmable --pipeline short", "leave out --pipeline"),
        ("--programmable --columns-per-beat 33", "choose at most 32"),
        ("--code ot -m 3 --slots 2", "--programmable"),
    ];
    for (flags, words) in generates {
        folder.run(&format!("generate {flags} -o out")).fails(2, words);
    }
    let manifest = folder.text("core/manifest.json");
    folder.run(&format!("program core {code} -o core/manifest.json")).fails(2, "manifest.json");
    assert_eq!((folder.names(), folder.text("core/manifest.json")), (before, manifest));

    folder.edit("core/manifest.json", "\"image_version\": 1", "\"image_version\": 2");
    folder.run(&format!("program core {code} -o out")).fails(2, "images of version 2");
}

#[test]
fn one_kind_of_core_replaces_the_other_in_a_folder() {
    let folder = core(SMALL);
    folder.run("generate --code ot -m 3 --name c -o core").succeeds();
    assert!(!folder.path("core/driver/c.c").exists());
    folder.run(&format!("generate --programmable {SMALL} --name c -o core")).succeeds();
    assert!(!folder.path("core/rtl/c_bridge.v").exists());
}

#[test]
fn the_library_writes_what_the_commands_do() {
    let folder: Folder = core(&format!("{SMALL} --slots 3 --bus-bytes 2"));
    let builder = ProgrammableCore::builder().alphabet(4).length(5).precision(4).states(4);
    let made = builder.slots(3).bus_bytes(2).name("c").generate().unwrap();
    made.write(folder.path("made")).unwrap();
    assert_eq!(folder.text("made/manifest.json"), folder.text("core/manifest.json"));

    let code = CodeBuilder::custom("01", ["111"], 5).without_bridge().build().unwrap();
    let code = code.with_precision(3).unwrap();
    folder.run(&format!("program core {code} --slot 2 -o code.hex")).succeeds();
    let writes = made.program(&code, 2).unwrap().into_iter();
    let lines: String = writes.map(|(address, data)| format!("{address:x} {data:08x}\n")).collect();
    assert_eq!(folder.text("code.hex"), lines);
}
