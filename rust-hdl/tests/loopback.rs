//! The example design, in rust-hdl's simulator and in Verilator.

#[expect(dead_code, reason = "its main is not run")]
#[path = "../examples/loopback.rs"]
mod example;

use std::{
    collections::{BTreeSet, VecDeque},
    convert::identity,
};

use example::Loopback;
use locogen_host::{Invocation, Scratch, Tool};
use locogen_rust_hdl::{Code, CodeBuilder, Decoder, Encoder, Pipeline};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rust_hdl::prelude::*;

const CLOCKS: usize = 8000;
/// From here on, frames are damaged on their way.
const FIRST_NOISY_CLOCK: usize = 6000;

fn loopback<const M: usize, const F: usize>(code: &Code, cycles: [usize; 2]) -> Loopback<M, F> {
    let encoder = Encoder::folded(code, cycles[0]).unwrap();
    Loopback::new(encoder, Decoder::folded(code, cycles[1]).unwrap())
}

/// Runs idle and stalled stretches, resets and noise. Returns each clock's inputs and outputs, as
/// `loopback.cpp` reads and prints them.
fn run_in_rust_hdl<const M: usize, const F: usize>(mut x: Loopback<M, F>) -> (String, String) {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut stimulus, mut outputs) = (String::new(), String::new());
    let (mut on_their_way, mut returned, mut flagged) = (VecDeque::new(), 0, 0);
    for clock in 0..CLOCKS {
        let [offers, takes] = [[1.0, 1.0], [1.0, 0.1], [0.3, 1.0], [0.9, 0.6]][clock / 400 % 4];
        let reset = clock % 2300 == 2299;
        let (sent, last) = (random.random_range(0..1u64 << M), random.random_bool(0.3));
        let (valid, ready) = (random.random_bool(offers), random.random_bool(takes));
        let (is_noisy, noisy_bit) = (clock >= FIRST_NOISY_CLOCK, random.random_range(0..F));
        let inputs = [
            reset.into(),
            sent,
            last.into(),
            valid.into(),
            ready.into(),
            is_noisy.into(),
            noisy_bit as u64,
        ];
        stimulus += &(inputs.map(|value| value.to_string()).join(" ") + "\n");
        x.clock.next = Clock { clk: false };
        (x.reset.next, x.sent_last.next) = (reset, last);
        (x.sent_valid.next, x.received_ready.next) = (valid, ready);
        x.sent.next = sent.into();
        x.noise.next = Bits::default().replace_bit(noisy_bit, is_noisy);
        assert!(simulate(&mut x, 20));

        outputs += &u8::from(x.sent_ready.val()).to_string();
        if x.received_valid.val() {
            let word = (x.received.val().to_u64(), x.received_last.val());
            let flags = x.received_flags.val().to_u8();
            outputs += &format!(" {} {} {flags}", word.0, u8::from(word.1));
            if ready && clock < FIRST_NOISY_CLOCK {
                assert_eq!((Some(word), flags), (on_their_way.pop_front(), 0), "clock {clock}");
                returned += 1;
            }
            flagged += usize::from(flags != 0);
        }
        outputs += "\n";
        on_their_way.extend((valid && x.sent_ready.val()).then_some((sent, last)));
        if reset {
            on_their_way.clear();
        }
        x.clock.next = Clock { clk: true };
        assert!(simulate(&mut x, 20));
    }
    assert!(returned > 200 && flagged > 10, "{returned} returned, {flagged} flagged");
    (stimulus, outputs)
}

fn verilator(verilog: &str) -> (Scratch, Invocation) {
    let folder = Scratch::new().unwrap();
    folder.write("top.v", verilog).unwrap();
    let command = Tool::VERILATOR.command(folder.path()).unwrap();
    (folder, command.args(["--top-module", "top", "top.v"]))
}

fn run_in_verilator(verilog: &str, stimulus: &str) -> String {
    let (folder, command) = verilator(verilog);
    folder.write("stimulus.txt", stimulus).unwrap();
    folder.write("main.cpp", include_str!("loopback.cpp")).unwrap();
    let cache = if Tool::CCACHE.locate().is_ok() { "ccache" } else { "" };
    let make = format!("OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0 OBJCACHE={cache}");
    command.args(["--cc", "--exe", "--build", "main.cpp", "-MAKEFLAGS", &make]).run().unwrap();
    Invocation::new(&folder.join("obj_dir/Vtop"), folder.path()).run().unwrap()
}

/// The first clock in which the two simulators differ. `edit` changes what Verilator gets.
fn first_difference<const M: usize, const F: usize>(
    design: Loopback<M, F>,
    edit: fn(String) -> String,
) -> Option<String> {
    let verilog = edit(generate_verilog(&design));
    let (stimulus, expected) = run_in_rust_hdl(design);
    let found = run_in_verilator(&verilog, &stimulus);
    assert_eq!(found.lines().count(), CLOCKS);
    let (clock, (found, expected)) =
        found.lines().zip(expected.lines()).enumerate().find(|(_, (a, b))| a != b)?;
    Some(format!("clock {clock}: Verilator has `{found}`, and rust-hdl `{expected}`"))
}

/// The two periods give the two kinds of output queue.
#[test]
fn both_simulators_give_the_same_words_on_the_same_clocks() {
    let folded = || loopback::<12, 18>(&Code::built_in("st", 3).unwrap(), [4, 1]);
    assert_eq!(first_difference(folded(), identity), None);

    let balanced = CodeBuilder::custom("01", ["0000", "1111"], 12).balance(3).build().unwrap();
    assert_eq!(first_difference(loopback::<8, 12>(&balanced, [1, 4]), identity), None);

    let lose_last = |verilog: String| verilog.replace("tlast(s_axis_tlast)", "tlast(1'b0)");
    assert!(first_difference(folded(), lose_last).is_some());
}

#[test]
#[ignore = "long"]
fn so_they_do_for_larger_blocks_and_other_depths() {
    let example = loopback::<62, 75>(&Code::built_in("ot", 23).unwrap(), [1, 1]);
    assert_eq!(first_difference(example, identity), None);

    let folded = loopback::<21, 30>(&Code::built_in("st", 7).unwrap(), [8, 3]);
    assert_eq!(first_difference(folded, identity), None);

    let bounded = Code::built_in("ot", 6).unwrap().with_precision(5).unwrap();
    let encoder = Encoder::<18, 24>::with_pipeline(&bounded, 1, Pipeline::Short).unwrap();
    assert!(encoder.latency() < Encoder::<18, 24>::new(&bounded).unwrap().latency());
    let decoder = Decoder::with_pipeline(&bounded, 4, Pipeline::Medium).unwrap();
    assert_eq!(first_difference(Loopback::new(encoder, decoder), identity), None);
}

#[test]
fn the_example_runs_and_defines_each_module_once() {
    let verilog = example::simulate_and_generate().unwrap();
    let defined = verilog.lines().filter_map(|line| line.trim().strip_prefix("module "));
    let names: Vec<_> = defined.filter_map(|rest| rest.split([' ', '(']).next()).collect();
    assert!(["_encoder", "_decoder"].iter().all(|top| names.iter().any(|n| n.ends_with(top))));
    assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), names.len());
}

#[derive(LogicBlock)]
struct Several {
    encoders: Vec<Encoder<4, 6>>,
}

impl Logic for Several {
    fn update(&mut self) {}
}

#[test]
fn equal_blocks_share_modules_and_different_codes_do_not() {
    let encoder = |pattern| Encoder::new(&Code::custom("01", [pattern], 5).unwrap()).unwrap();
    let design = Several { encoders: ["000", "000", "111"].map(encoder).into() };
    let verilog = generate_verilog_unchecked(&design);
    let guards: BTreeSet<_> = verilog.lines().filter(|line| line.starts_with("`define")).collect();
    assert_eq!(guards.len(), 2);
    let code = Code::custom("01", ["000"], 5).unwrap();
    let others = [(code.with_auto_precision(), Pipeline::Deep), (code, Pipeline::Short)];
    for (code, depth) in others {
        let other = Encoder::<4, 6>::with_pipeline(&code, 1, depth).unwrap();
        let verilog = generate_verilog_unchecked(&other);
        assert!(verilog.contains("`define") && !guards.iter().any(|&line| verilog.contains(line)));
    }

    let lint = |verilog: &str| {
        let (_folder, command) = verilator(verilog);
        command.arg("--lint-only").attempt().unwrap()
    };
    lint(&verilog).into_output().unwrap();
    assert!(lint(&verilog.replace("`define", "//")).output.contains("MODDUP"));
}

#[test]
fn a_block_that_does_not_suit_its_code_is_refused() {
    let code = Code::built_in("ot", 23).unwrap();
    assert_eq!(
        Decoder::<64, 80>::new(&code).unwrap_err().to_string(),
        "`--code ot -m 23` has messages of 62 bits and frames of 75, but the block is \
         Decoder<64, 80>; declare it as Decoder<62, 75>"
    );
    assert!(Encoder::<75, 62>::new(&code).unwrap_err().to_string().ends_with("Encoder<62, 75>"));
    assert!(Encoder::<62, 75>::folded(&code, 0).unwrap_err().to_string().contains("one clock"));
    let two_modes = Code::built_in("op,ot", 23).unwrap();
    assert!(Encoder::<71, 75>::new(&two_modes).unwrap_err().to_string().contains("Code::mode"));
    let table = Code::from_table_text(include_str!("../../examples/tables/mfm.table")).unwrap();
    assert!(Encoder::<1, 2>::new(&table).unwrap_err().to_string().contains("takes a LOCO code"));
}
