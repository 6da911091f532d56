//! The writer and the reader.

use crate::*;

#[test]
fn proves_their_handshakes_and_says_what_is_left() {
    let report = prove_whole(&core(PACKETS));
    assert_eq!([proved(&report, "writer"), proved(&report, "reader")], [WRITER, READER]);
    assert!(report["not_covered"][0].as_str().unwrap().contains("converters"), "{report}");
}

/// With one converter only, the core's own ports are the unit's on the other side.
#[test]
fn proves_each_converter_alone() {
    for (flags, reader) in [
        ("--code ot -m 4 --columns-per-beat 1", READER),
        ("--code st -m 3 --columns-per-beat 2 --cycles-per-frame 4 --reset arst_n", READER),
        ("--alphabet 2 --forbid 11 -m 6 --bus-bytes 1 --cycles-per-frame 2 --reset rst_n", WRITER),
    ] {
        let only = reader.replace(" progress", "");
        let outcome =
            core(flags).run(&format!("prove core --only {} --json", only.replace(' ', ",")));
        assert_eq!(proved(&outcome.json(), "reader"), only, "{flags}");
        outcome.succeeds();
    }
}

/// Nine transfers can be in flight in this reader.
#[test]
fn finds_a_counter_that_is_too_narrow() {
    let folder = core(
        "--code st,op -m 4 --precision 3 --lanes 2 --pipeline short --reset arst_n --bus-bytes 2 \
         --columns-per-beat 3",
    );
    folder.run("prove core --only cut").succeeds();
    folder.edit(&rtl("reader"), "[4:0] in_flight", "[2:0] in_flight");
    refuted(&folder, "cut");
}

#[test]
fn finds_a_core_that_misses_the_reset_or_the_clock() {
    let folder = core(PACKETS);
    let sound = folder.text(&rtl("writer"));
    folder.edit(&rtl("writer"), "(rst),\n        .s_axis", "(1'b0),\n        .s_axis");
    assert!(refuted(&folder, "reset")["reason"].as_str().unwrap().contains("the core's reset"));
    folder.write(&rtl("writer"), sound);
    folder.edit(&rtl("writer"), "encoder (\n        .clk(clk)", "encoder (\n        .clk(!clk)");
    folder.run("prove core --only reset").fails(1, "is not clocked by clk");
}

/// Each run has one fault in the writer and one in the reader, with the lemma that must find it.
#[test]
#[ignore = "long"]
fn finds_a_writer_or_a_reader_that_hangs() {
    for faults in [
        [
            ("writer", ".m_ready(packed_ready)", ".m_ready(1'b0)", "tready rises"),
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
        let folder = core(PACKETS);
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
