//! What Yosys can tell about a core without simulating it.

use crate::{Folder, Outcome, TINY, generated, sources, tops};

/// Each rule selects what must not be there.
const NO_PATH_FROM_INPUT_TO_OUTPUT: &str = "i:* %coe* o:* %i";
const NO_MULTIPLIER: &str = "t:$mul t:$div t:$mod t:$pow t:$macc";
const NO_INITIAL_VALUE: &str = "a:init";
const NO_LATCH: &str = "t:$dlatch t:$adlatch t:$sr";
/// An unreset register in a block with an asynchronous reset takes that reset as an enable.
const NO_RESET_AS_DATA: &str = "i:arst* %co1 c:* %i t:$adff %d";
const RULES: [&str; 5] =
    [NO_PATH_FROM_INPUT_TO_OUTPUT, NO_MULTIPLIER, NO_INITIAL_VALUE, NO_LATCH, NO_RESET_AS_DATA];

/// `hierarchy -check` also fails on any vendor primitive, and `check` on loops and loose wires.
fn check(folder: &Folder, top: &str, rules: &[&str]) -> Outcome {
    let mut script = format!(
        "read_verilog -defer {}; hierarchy -check -top {top}; proc -norom; \
         setattr -mod -unset keep_hierarchy; flatten; \
         opt_expr; opt_clean -purge; check -assert; memory_collect; memory_map",
        sources(folder).join(" ")
    );
    script.extend(rules.iter().map(|rule| format!("; select -assert-none {rule}")));
    folder.tool("core", "yosys", &["-q", "-p", &script])
}

#[test]
fn cores_keep_the_rules() {
    for flags in [
        "--code st -m 6 --reset arst",
        "--code st,op -m 2 --cycles-per-frame 2 --lanes 2 --bus-bytes 3 --columns-per-beat 5 --reset arst_n",
        "--code st -m 4 --precision 2 --pipeline short --bus-bytes 1 --reset arst",
        "--code st -m 4 --precision 2 --cycles-per-frame 4 --columns-per-beat 1 --reset rst_n",
        "--alphabet 2 --forbid 000,111 -m 6 --balance 2 --reset arst",
        "--code st -m 4 --bridge none --cycles-per-frame 4 --reset arst_n",
    ] {
        let folder = generated(flags);
        for top in tops(&folder) {
            check(&folder, &top, &RULES).bytes();
        }
    }
}

#[test]
fn each_rule_can_fail() {
    let pointer = "reg  [ADDRESS_BITS-1:0] read_at;";
    let faults = [
        ("encoder", "s_axis_tready = en", "s_axis_tready = en && m_axis_tready"),
        ("ram", "q <= words[read_at];", "q <= words[read_at] * d;"),
        ("queue", pointer, "reg  [ADDRESS_BITS-1:0] read_at = 3'd0;"),
        (
            "queue",
            "wire pop = has_word && !blocked;",
            "reg pop; always @* if (push) pop = m_valid;",
        ),
        ("queue", "read_at  <= {ADDRESS_BITS{1'b0}};", ""),
    ];
    for (rule, (module, from, to)) in RULES.into_iter().zip(faults) {
        let folder = generated(&format!("{TINY} --reset arst"));
        folder.edit(&format!("core/rtl/x_{module}.v"), from, to);
        check(&folder, "x_encoder", &[rule]).fails(1, "selection is not empty");
    }
}

/// Fails on any arithmetic or comparison in the encoder with an operand of more than `bits` bits.
/// Comparisons that are written as gates read a stage's `window`, so that counts too.
fn check_widths(flags: &str, bits: usize) -> Outcome {
    let folder = generated(flags);
    let cells = "t:$add t:$sub t:$neg t:$lt t:$le t:$gt t:$ge %%";
    let script = format!(
        "read_verilog -defer {}; hierarchy -top x_encoder; proc -norom; \
         setattr -mod -unset keep_hierarchy; flatten; \
         select -assert-none w:*.window s:{}:9999 %i; opt_expr; opt_clean; wreduce; \
         select -set sums {cells}; select -assert-any @sums; \
         select -assert-none r:A_WIDTH>{bits} r:B_WIDTH>{bits} %u @sums %i",
        sources(&folder).join(" "),
        bits + 1,
    );
    folder.tool("core", "yosys", &["-q", "-p", &script])
}

/// That is P + ⌈log2 Q⌉ + 1 bits, where the index has 17 and more.
#[test]
fn a_bounded_encoder_adds_and_compares_only_a_few_bits() {
    for (flags, bits) in [
        ("--code ot -m 8 --precision 4", 8),
        ("--code ot-all -m 8 --precision 5", 9),
        ("--code st -m 16 --precision 3 --pipeline short", 6),
        ("--code op,ot -m 12 --precision 4 --cycles-per-frame 7", 8),
    ] {
        check_widths(flags, bits).bytes();
    }
    check_widths("--code st -m 8", 6).fails(1, "selection is not empty");
    check_widths("--code st -m 8 --precision 7", 6).fails(1, "selection is not empty");
}
