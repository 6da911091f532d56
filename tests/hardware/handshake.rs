//! Cores with `--handshake none`.

use crate::{Folder, cosimulation::cores, faults::assert_edit_caught, generated, manifest_of};

const FOLDED: &str = "--code st -m 4 --cycles-per-frame 4 --handshake none";

cores! { "--simulator icarus --frames 50":
    with_memories: "--code st -m 6 --handshake none --reset arst",
    in_lanes_and_modes: "--code op,st,none -m 3 --precision 3 --lanes 2 --handshake none",
    folded: "--code op,st -m 4 --cycles-per-frame 3 --lanes 2 --handshake none --reset rst_n",
    folded_with_no_bridge: "--rll 1,3 -m 12 --balance 3 --cycles-per-frame 12 --handshake none",
}

#[test]
fn it_has_no_tready_tlast_or_queue() {
    let folder = generated("--code op,ot -m 4 --handshake none");
    let manifest = manifest_of(&folder);
    let ports = manifest["ports"]["decoder"].as_array().unwrap().iter();
    let names = Vec::from_iter(ports.map(|port| port["name"].as_str().unwrap())).join(" ");
    let expected = "clk rst s_axis_tdata s_axis_tvalid s_axis_tid m_axis_tdata m_axis_tvalid m_axis_tid m_axis_tuser";
    assert_eq!((&names[..], &manifest["format_version"]), (expected, &4.into()));
    assert!(
        !folder.text("core/x.f").contains("queue")
            && !folder.text("core/datasheet.md").contains("tready`")
    );
}

/// The right words come out in the right order, but some a clock or more too soon.
#[test]
fn a_latency_that_follows_the_phase_is_caught() {
    assert_edit_caught(
        FOLDED,
        "decoder",
        ("wait_left <= stamp", "wait_left <= stamp & 2'd1"),
        "latency",
    );
}

#[test]
fn what_needs_a_handshake_is_refused() {
    for flags in ["--bus-bytes 2", "--columns-per-beat 2", "--sector-bytes 16 --parity 2"] {
        let words = format!("generate --code st -m 8 --handshake none {flags} -o core");
        Folder::new().run(&words).fails(2, "leave out --handshake none");
    }
    Folder::new()
        .run("generate --programmable --handshake none -o core")
        .fails(2, "leave out --handshake none");
    Folder::new().run("generate --code st -m 8 --handshake half -o core").fails(2, "full or none");
}

/// A frame has 10 columns and 23 bits, so two columns a clock take 5 clocks, and four take 9.2 bits.
#[test]
fn flags_that_cannot_keep_a_line_busy_get_a_note() {
    let note =
        |flags: &str| Folder::new().run(&format!("generate --code ot -m 8 {flags} -o core")).stderr;
    assert!(
        note("--cycles-per-frame 8 --columns-per-beat 2").contains("--cycles-per-frame 5 or less")
    );
    assert!(note("--columns-per-beat 4 --bus-bytes 1").contains("--bus-bytes 2 or more"));
    assert_eq!(note("--cycles-per-frame 5 --columns-per-beat 2 --bus-bytes 1"), "");
}
