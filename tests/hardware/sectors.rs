//! The writer and the reader of sectors: sound ones pass `verify`, and planted faults do not.

use crate::{Folder, assert_lints_cleanly, generated, manifest_of, project, slang};

/// Few clocks for a sector, so that Icarus is quick.
const SMALL: &str = "--code st -m 3 --precision 3 --pipeline short --sector-bytes 16 --parity 4";

#[track_caller]
fn assert_verifies(flags: &str) {
    let folder = generated(flags);
    assert_lints_cleanly(&folder);
    folder.run("verify core --frames 2000").succeeds();
}

#[test]
fn modes_with_wide_beats_and_odd_parity_match_the_model() {
    assert_verifies(
        "--code op,st -m 4 --precision 4 --sector-bytes 37 --parity 7 --bus-bytes 5 \
         --columns-per-beat 3 --reset arst_n",
    );
}

#[test]
#[ignore = "long"]
fn a_programmable_core_takes_its_sectors_from_each_image() {
    let flags = "--programmable -m 4 --states 8 --precision 6 --sector-bytes 16 --parity 4";
    let folder = generated(flags);
    assert_lints_cleanly(&folder);
    folder.run("verify core --frames 0").succeeds();
    let program = |code: &str| {
        folder.run(&format!("program core {code} -m 4 --bridge none --precision 6 -o a"))
    };
    program("--alphabet 2 --forbid 111").fails(2, "generate a core with --alphabet 2");
    program("--alphabet 8 --forbid 0,1,2,3,4,5").fails(2, "normalized rate of 0.333");
}

#[test]
#[ignore = "long"]
fn the_demo_keeps_a_file_for_a_disks_whole_life() {
    let (folder, project) = (Folder::new(), project());
    let [demo, file] = ["examples/disk/demo", "README.md"].map(|path| project.join(path));
    let arguments = [env!("CARGO_BIN_EXE_locogen"), file.to_str().unwrap(), "demo"];
    let story =
        String::from_utf8(folder.tool(".", demo.to_str().unwrap(), &arguments).stdout).unwrap();
    assert_eq!(story.matches("written again in the code").count(), 2, "{story}");
    assert!(story.ends_with("is identical.\n"), "{story}");
}

#[test]
#[ignore = "long"]
fn a_drives_sector_with_the_most_parity_matches_the_model() {
    assert_verifies(
        "--code ot -m 23 --precision 7 --sector-bytes 4096 --parity 512 --bus-bytes 2 --columns-per-beat 4",
    );
}

#[test]
#[ignore = "long"]
fn every_kind_of_programmable_core_matches_the_model() {
    for flags in [
        "--programmable --sector-bytes 512 --parity 32",
        "--programmable -m 8 --slots 3 --sector-bytes 50 --parity 5 --bus-bytes 3 --columns-per-beat 2",
        "--programmable --alphabet 2 -m 12 --states 8 --slots 1 --sector-bytes 16 --parity 0",
    ] {
        assert_verifies(flags);
    }
}

#[test]
#[ignore = "long"]
fn every_kind_of_fixed_core_matches_the_model() {
    for flags in [
        "--code ot -m 23 --precision 7 --cycles-per-frame 25 --sector-bytes 512 --parity 32",
        "--code ot -m 23 --cycles-per-frame 25 --sector-bytes 100 --parity 10 --reset rst_n",
        "--code ot -m 4 --sector-bytes 16 --parity 0 --bus-bytes 32",
        "--code ot -m 8 --sector-bytes 200 --parity 6 --bus-bytes 8 --columns-per-beat 10",
        "--code op -m 81 --precision 8 --cycles-per-frame 90 --sector-bytes 16 --parity 2 --symbol-bits 16",
        "--code ot -m 24 --bridge none --precision 7 --cycles-per-frame 24 --sector-bytes 128 --parity 8",
        "--alphabet 2 --forbid 000000,111111 --balance 3 -m 16 --sector-bytes 20 --parity 4",
        "--rll 2,7 -m 12 --sector-bytes 17 --parity 1 --columns-per-beat 2 --bus-bytes 2",
        "--alphabet 3 --forbid 00,121 -m 9 --sector-bytes 40 --parity 66 --reset arst",
    ] {
        assert_verifies(flags);
    }
}

#[test]
fn the_core_is_made_fast_enough_to_leave_no_gap() {
    let flags =
        "--code ot -m 23 --precision 7 --cycles-per-frame 25 --sector-bytes 512 --parity 32";
    let folder = generated(flags);
    let manifest = manifest_of(&folder);
    assert!(manifest["period"].as_u64() < Some(25) && manifest["format_version"] == 3);
    assert!(
        manifest["sector"]["writes_without_gaps"] == true
            && manifest["sector"]["reads_without_gaps"] == true
    );
    let ports = manifest["ports"]["reader"].to_string();
    assert!(
        !ports.contains("s_axis_tlast")
            && ports.contains(r#""m_axis_tuser","direction":"output","width":6"#)
    );
    slang(&folder, "-F core/x.f --top x_writer --top x_reader").succeeds();
    let slow = folder.run(&format!("generate {flags} --columns-per-beat 2 -o slow"));
    assert!(slow.stderr.contains("cannot move columns in every clock"), "{}", slow.stderr);
}

/// The module, a change to it, and the check that must find it.
fn assert_caught(flags: &str, faults: &[(&str, &str, &str, &str)]) {
    let folder = generated(flags);
    for (module, from, to, check) in faults {
        let file = format!("core/rtl/x_{module}.v");
        let sound = folder.text(&file);
        folder.edit(&file, from, to);
        let outcome = folder.run("verify core --simulator icarus --frames 0 --json");
        assert_eq!(
            (outcome.status, &outcome.json()["failure"]["check"]),
            (1, &(*check).into()),
            "{to}"
        );
        folder.write(&file, sound);
    }
}

#[test]
fn wrong_parity_and_a_wrong_correction_are_caught() {
    assert_caught(
        SMALL,
        &[
            ("rs_encoder", "s_data ^ m_data", "s_data", "full rate"),
            ("rs_corrector", "received ^ error", "received", "full rate"),
        ],
    );
}

#[test]
#[ignore = "long"]
fn a_short_crc_and_a_short_sum_of_wrong_bits_are_caught() {
    assert_caught(
        "--code ot -m 6 --precision 5 --sector-bytes 24 --parity 6",
        &[
            ("checker", "crc != RESIDUE", "crc[15:0] != RESIDUE[15:0]", "wrong CRC"),
            ("correlator", "node[0].sum <=", "node[0].sum[5:0] <=", "near marks"),
        ],
    );
}

#[test]
#[ignore = "long"]
fn a_correlator_that_ignores_a_stall_is_caught() {
    let folder = generated(
        "--code op,st -m 4 --precision 4 --pipeline short --bus-bytes 5 --columns-per-beat 3 \
         --sector-bytes 25 --parity 6",
    );
    folder.edit("core/rtl/x_correlator.v", "if (en) sum <= ones", "sum <= ones");
    let outcome = folder.run("verify core --frames 0 --json");
    assert_eq!(outcome.json()["failure"]["check"], "slips under stalls");
}

#[test]
#[ignore = "long"]
fn faults_that_only_damage_shows_are_caught() {
    assert_caught(
        SMALL,
        &[
            ("rs_search", "hopeless || m_found != expected", "hopeless", "wrong symbols"),
            ("rs_search", "hopeless || m_found", "m_found", "wrong symbols"),
            ("checker", "crc != RESIDUE", "crc[31:1] != RESIDUE[31:1]", "wrong CRC"),
            ("checker", "crc != RESIDUE", "crc[30:0] != RESIDUE[30:0]", "wrong CRC"),
            ("correlator", "{&group, ", "{1'b0, ", "near marks"),
            ("correlator", "<= tolerance", "< tolerance", "marks, gaps and slips"),
            ("correlator", "<= tolerance", "<= tolerance + 1", "marks, gaps and slips"),
            ("rs_corrector", "room <= !(", "room <= 1'b1 || !(", "full queues"),
        ],
    );
}

/// It takes one clock of reset, in one clock of a sector.
#[test]
#[ignore = "long"]
fn a_result_that_outlives_a_reset_is_caught() {
    let folder = generated(SMALL);
    folder.edit("core/rtl/x_rs_solver.v", "iteration = turning && ", "iteration = ");
    let outcome = folder.run("verify core --frames 0 --json");
    assert_eq!((outcome.status, &outcome.json()["failure"]["check"]), (1, &"reset".into()));
}
