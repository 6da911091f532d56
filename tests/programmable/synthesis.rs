//! `synth` measures a programmable core, with its tables apart from its logic.

use crate::core;

const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const TINY: &str = "--alphabet 2 -m 4 --precision 2";

fn in_cells(states: usize) -> serde_json::Value {
    let liberty = std::env::var("LOCOGEN_TEST_LIBERTY").unwrap_or(LIBERTY.into());
    let folder = core(&format!("{TINY} --states {states}"));
    let outcome = folder.run(&format!("synth core --target asic --liberty {liberty} --json"));
    let report = outcome.json();
    outcome.succeeds();
    report
}

#[test]
#[ignore = "long"]
fn a_cell_library_counts_the_tables_in_bits_and_not_in_area() {
    let report = in_cells(256);
    // 2 slots of 4 positions. A position's word has 7 bits for the encoder and 2 for the decoder.
    // A state has 2 next states of 8 bits, with one threshold of 3 bits, or with two and two flags.
    for (unit, bits) in [("encoder", 8 * (7 + 256 * 19)), ("decoder", 8 * (2 + 256 * 24))] {
        assert_eq!(report[unit]["table_bits"], bits);
        assert!(report[unit]["cells"].as_u64().unwrap() < 8000, "{report}");
        assert!(report[unit]["fmax_mhz"].as_f64().unwrap() > 0.0);
    }
}

#[test]
#[ignore = "long"]
fn the_default_core_keeps_within_its_area_on_an_ecp5() {
    let report = core("").run("synth core --target ecp5 --seeds 0 --json").json();
    let count = |unit: &str, key: &str| report[unit][key].as_u64().unwrap();
    assert!(count("encoder", "luts") <= 2000 && count("decoder", "luts") <= 1500, "{report}");
    assert!(count("encoder", "block_rams") + count("decoder", "block_rams") <= 36, "{report}");
}
