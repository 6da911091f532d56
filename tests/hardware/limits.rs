//! Large cores stay within what every tool takes, and tiny ones take no block RAM.

use std::array;

use locogen_model::BigUint;

use crate::{Folder, TINY, assert_lints_cleanly, generated, project};

/// IEEE 1364-2005, 4.3.1.
const MOST_VECTOR_BITS: usize = 65_536;

/// The longest vector in a module and all below it, as Icarus elaborates them.
fn longest_vector(folder: &Folder, top: &str) -> usize {
    folder.tool("core", "iverilog", &["-s", top, "-o", "top.vvp", "-c", "x.f"]).succeeds();
    longest_compiled_vector(folder)
}

fn longest_compiled_vector(folder: &Folder) -> usize {
    let width = |line: &str| {
        let (_, bounds) =
            line.split_once(" .net ").or(line.split_once(" .var "))?.1.split_once("\", ")?;
        Some(bounds.split(' ').next()?.parse::<usize>().ok()? + 1)
    };
    folder.text("core/top.vvp").lines().filter_map(width).max().unwrap()
}

#[track_caller]
fn assert_fits(flags: &str) -> Folder {
    let folder = generated(flags);
    for top in ["x_encoder", "x_decoder"] {
        let bits = longest_vector(&folder, top);
        assert!(bits <= MOST_VECTOR_BITS, "{top} has a vector of {bits} bits with {flags}");
    }
    assert_lints_cleanly(&folder);
    folder
}

fn dna_sites() -> String {
    let path = project().join("examples/constraints/dna-sites.fasta");
    let sizes = "-m 100 --precision auto --cycles-per-frame 106";
    format!("--symbols ACGT --forbid-file {} --both-strands {sizes}", path.display())
}

#[test]
fn a_long_vector_is_found() {
    let folder = generated(TINY);
    folder.edit(
        "core/rtl/x_queue.v",
        "endmodule",
        "wire [65536:0] long = {65537{push}}; endmodule",
    );
    assert_eq!(longest_vector(&folder, "x_encoder"), MOST_VECTOR_BITS + 1);
}

#[test]
fn a_large_table_is_a_rom() {
    let folder = generated(&dna_sites());
    for top in ["x_encoder", "x_decoder"] {
        assert!(longest_vector(&folder, top) <= MOST_VECTOR_BITS, "{top}");
    }
}

#[test]
#[ignore = "long"]
fn a_large_table_lints_cleanly() {
    assert_fits(&dna_sites());
}

#[test]
fn a_stage_of_600_steps_builds_with_verilators_defaults() {
    assert_fits("--alphabet 2 --forbid 11,000 -m 600 --cycles-per-frame 600 --pipeline short");
}

#[test]
#[ignore = "long"]
fn the_longest_cores_of_each_kind_fit() {
    for flags in [
        "--alphabet 16 --forbid ff -m 256 --cycles-per-frame 256",
        "--alphabet 2 --forbid 11 -m 1024 --precision 3",
        "--code ot -m 640 --precision 8 --cycles-per-frame 640",
        "--code op,ot -m 128 --cycles-per-frame 128",
    ] {
        assert_fits(flags);
    }
}

/// So many irregular patterns give over 128 thresholds. At m = 72 those have over 256 bits.
fn irregular_patterns() -> Vec<[usize; 2]> {
    (1..16).flat_map(|a| [[a, a % 5], [a, (7 * a + 3) % 16]]).collect()
}

/// How many words of 72 symbols start with each symbol.
fn words_by_first_symbol(patterns: &[[usize; 2]]) -> [BigUint; 16] {
    (1..72).fold(array::from_fn(|_| 1u8.into()), |after, _| {
        let count = |a| (0..16).filter(|&b| !patterns.contains(&[a, b])).map(|b| &after[b]).sum();
        array::from_fn(count)
    })
}

#[test]
#[ignore = "long"]
fn a_table_too_wide_for_one_vector_is_cut_into_parts() {
    let patterns = irregular_patterns();
    let spelled = Vec::from_iter(patterns.iter().map(|[a, b]| format!("{a:x}{b:x}")));
    let folder = generated(&format!("--alphabet 16 --forbid {} -m 72", spelled.join(",")));
    assert!(folder.text("core/rtl/x_dec_stage.v").contains("begin : part"));
    folder.write(
        "core/first.v",
        "module first;
            reg clk = 0;
            wire [274:0] threshold;
            x_dec_stage #(.POSITION(0), .BITS(275)) stage
                (.clk(clk), .en(1'b1), .columns(8'hf0), .threshold(threshold), .broken());
            initial begin repeat (40) #1 clk = !clk; $display(\"%0d\", threshold); end
        endmodule",
    );
    let simulate = "iverilog -s first -o top.vvp -c x.f first.v && vvp top.vvp";
    let below_the_last: BigUint = words_by_first_symbol(&patterns)[..15].iter().sum();
    let printed = folder.tool("core", "sh", &["-c", simulate]).text();
    assert_eq!(printed.trim(), below_the_last.to_string());
    assert!(longest_compiled_vector(&folder) <= MOST_VECTOR_BITS);
}

#[test]
fn what_cannot_fit_is_refused_with_what_does() {
    let flags = "--alphabet 16 --forbid ff -m 300 --precision 4 --cycles-per-frame 300";
    let outcome = Folder::new().run(&format!("generate {flags} --lanes 64 -o core"));
    outcome.fails(2, "choose at most 54 lanes");
    generated(&format!("{flags} --lanes 54"));
}

#[test]
fn a_core_too_large_to_verify_is_refused_with_a_size_that_is_not() {
    for (flags, size, advice) in [
        ("--code st -m", 1024, "a length of at most "),
        ("--code ot -m 46 --lanes", 64, "choose at most "),
    ] {
        let outcome = Folder::new().run(&format!("generate {flags} {size} -o core"));
        let problem = &outcome.fails(2, "too large to verify").stderr;
        let smaller = problem.split_once(advice).unwrap().1.split([' ', ',']).next().unwrap();
        generated(&format!("{flags} {smaller}"));
    }
    for (flags, advice) in [
        (
            "--alphabet 16 --forbid ff -m 800 --cycles-per-frame 800",
            "at most 256, or --precision auto",
        ),
        ("--alphabet 16 --balance 200 -m 128", "a smaller --balance"),
        ("--rll 2,7 -m 24 --sector-bytes 60000 --parity 32", "fewer --sector-bytes"),
        ("--programmable -m 1024 --cycles-per-frame 1", "more --cycles-per-frame"),
    ] {
        Folder::new().run(&format!("generate {flags} -o core")).fails(2, advice);
    }
}

#[track_caller]
fn assert_verifies_in_4_gb(folder: &Folder) {
    let script = "ulimit -v 4194304; exec \"$0\" verify core";
    folder.tool("", "sh", &["-c", script, env!("CARGO_BIN_EXE_locogen")]).succeeds();
}

#[test]
#[ignore = "long"]
fn a_folded_trellis_of_many_states_verifies() {
    let code = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT --balance 15 -m 66 --precision 6";
    let folder = assert_fits(&format!("{code} --cycles-per-frame 66"));
    assert_verifies_in_4_gb(&folder);
}

#[test]
#[ignore = "long"]
fn the_largest_roms_verify() {
    assert_verifies_in_4_gb(&generated("--alphabet 16 --forbid ff -m 256 --cycles-per-frame 256"));
}

#[test]
fn modes_whose_terms_lie_alike_lint_cleanly() {
    assert_lints_cleanly(&generated("--code st,ot-all -m 2 --bridge none --cycles-per-frame 2"));
}

#[test]
fn a_precision_past_the_index_does_not_make_a_core_too_large() {
    assert_lints_cleanly(&generated("--code ot -m 8 --precision 4294967295"));
}

#[test]
fn only_a_tiny_core_keeps_its_queue_out_of_block_ram() {
    for (length, is_tiny) in [(7, true), (8, false)] {
        let folder = generated(&format!("--code st -m {length} --pipeline short"));
        // The queue as the encoder sets it up, without the time that the rest would take.
        let script = "read_verilog -defer rtl/*.v; hierarchy -top x_encoder; blackbox *enc_lane; \
            synth_ice40 -top x_encoder; select -assert-none t:SB_RAM40_4K";
        let outcome = folder.tool("core", "yosys", &["-q", "-p", script]);
        if is_tiny {
            outcome.succeeds();
        } else {
            outcome.fails(1, "selection is not empty");
        }
    }
}
