//! The memories that hold waiting bits, and the targets and macros that put registers in their place.

use crate::{Folder, assert_lints_cleanly, generated, sources};

/// Its encoder has wide memories of 16 words, and narrow and shallow ones.
const CORE: &str = "--code st -m 9 --precision 3";

/// The words and the width of each memory in the encoder's lane.
fn memories(folder: &Folder) -> Vec<(usize, usize)> {
    let script = format!(
        "read_verilog {}; hierarchy -top x_enc_lane; proc -norom; flatten; dump m:*",
        sources(folder).join(" ")
    );
    let dump = folder.tool("core", "yosys", &["-p", &script]).text();
    let shape = |line: &str| {
        let after = |word| line.split_once(word)?.1.split(' ').next()?.parse().ok();
        Some((after(" size ")?, after("memory width ")?))
    };
    dump.lines().filter_map(shape).collect()
}

fn suits_block_ram(&(words, width): &(usize, usize)) -> bool {
    words >= 16 && width >= 8
}

fn with_macro(name: &str) -> Folder {
    let folder = generated(CORE);
    folder.edit("core/rtl/x_delay_line.v", "\nmodule ", &format!("\n`define {name}\nmodule "));
    assert_lints_cleanly(&folder);
    folder.run("verify core --simulator icarus --frames 0").succeeds();
    folder
}

#[test]
fn each_macro_takes_its_memories_away_and_changes_no_frame() {
    let all = memories(&generated(CORE));
    assert!(all.iter().any(|shape| !suits_block_ram(shape)), "{all:?}");
    let wide = memories(&with_macro("LOCOGEN_NO_LUT_RAM"));
    assert!(!wide.is_empty() && wide.iter().all(suits_block_ram), "{wide:?}");
    assert_eq!(memories(&with_macro("LOCOGEN_NO_DELAY_RAM")), []);
}

#[test]
fn a_target_needs_no_macro_and_changes_no_frame() {
    let timing = |folder: &Folder| {
        folder.text("core/manifest.json").split_once("\"period\"").unwrap().1[..80].to_string()
    };
    let usual = generated(CORE);
    for target in ["ecp5", "ice40", "xilinx", "asic"] {
        let folder = generated(&format!("{CORE} --target {target}"));
        let found = memories(&folder);
        match target {
            "ecp5" => assert_eq!(found, memories(&usual)),
            "ice40" => assert!(!found.is_empty() && found.iter().all(suits_block_ram), "{found:?}"),
            _ => assert_eq!(found, []),
        }
        assert!(
            sources(&folder)
                .iter()
                .all(|path| !folder.text(&format!("core/{path}")).contains("`ifdef"))
        );
        assert_eq!(timing(&folder), timing(&usual));
        assert_lints_cleanly(&folder);
        folder.run("verify core --simulator icarus --frames 0").succeeds();
    }
    generated(&format!("{CORE} --target ice40")).run("prove core --only control").succeeds();
    usual.run("generate --code ot -m 8 --target virtex -o other").fails(2, "ice40, ecp5");
}

/// Small memories would waste block RAMs on an iCE40, and multiplexers in a cell library.
#[test]
#[ignore = "long"]
fn synth_defines_the_macro_that_suits_its_target() {
    let library = format!("asic --liberty {}", crate::synthesis::liberty());
    for (target, key) in [("ice40 --seeds 0", "block_rams"), (&library[..], "area")] {
        let folder = generated(CORE);
        let size = || folder.run(&format!("synth core --json --target {target}")).json();
        let usual = size()["encoder"][key].as_f64().unwrap();
        folder.edit("core/rtl/x_delay_line.v", "`ifdef ", "`ifdef NOT_");
        folder.edit("core/rtl/x_delay_line.v", "`elsif ", "`elsif NOT_");
        assert!(size()["encoder"][key].as_f64().unwrap() > usual, "{target}");
    }
}
