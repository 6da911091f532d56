//! A wrong request ends with status 2, a way out, and nothing written.

use crate::{Folder, TINY, generated};

#[test]
fn generate_refuses_what_it_cannot_build() {
    let too_long = format!("--name {}", "n".repeat(65));
    for (flags, advice) in [
        ("--name 9lives", "no digit first"),
        ("--name a-b", "letters, digits and underscores"),
        ("--name a;endmodule", "letters, digits and underscores"),
        ("--name ../up", "letters, digits and underscores"),
        ("--name café", "ASCII"),
        ("--name=", "identifier"),
        ("--name module", "try loco_module"),
        ("--name logic", "try loco_logic"),
        (&too_long, "at most 64"),
        ("--reset async", "rst, rst_n, arst or arst_n"),
        ("--pipeline shallow", "short, medium or deep"),
        ("--timescale 1ns", "as in 1ns/1ps"),
        ("--timescale 2ns/1ps", "1, 10 or 100"),
        ("--timescale 1ns/1ps;module", "as in 1ns/1ps"),
        ("--timescale 1ps/1ns", "try 1ns/1ps"),
        ("--cycles-per-frame 0", "--lanes"),
        ("--lanes 0", "from 1 to 64"),
        ("--lanes 4000000000", "from 1 to 64"),
        ("--bus-bytes 0", "from 1 to 128"),
        ("--bus-bytes 129", "from 1 to 128"),
        ("--columns-per-beat 0", "leave out"),
        ("--columns-per-beat 6", "at most 5"),
    ] {
        let folder = Folder::new();
        folder.run(&format!("generate {TINY} {flags} -o core")).fails(2, advice);
        assert!(folder.names().is_empty(), "{flags}");
    }
}

#[test]
fn only_a_custom_code_without_a_name_is_advised_to_take_one() {
    let (folder, custom) = (Folder::new(), "generate --alphabet 2 --forbid 11 -m 8");
    folder.run(&format!("{custom} -o a")).fails(0, "loco_custom_m8; give --name");
    assert!(folder.path("a/loco_custom_m8.f").is_file());
    folder.run(&format!("{custom} --name mine -o b")).bytes();
    folder.run(&format!("generate {TINY} -o c")).bytes();
}

#[test]
fn a_core_too_large_to_write_names_a_length_that_is_not() {
    let runs = "0123456789abcdef".chars().map(|digit| digit.to_string().repeat(4));
    let patterns = runs.collect::<Vec<_>>().join(",");
    let folder = Folder::new();
    let outcome =
        folder.run(&format!("generate --alphabet 16 --forbid {patterns} -m 1024 -o core"));
    outcome.fails(2, "choose a length of at most");
    assert!(folder.names().is_empty());
}

#[test]
fn synth_refuses_flags_that_do_not_go_together() {
    let folder = generated(TINY);
    folder.write("empty.lib", "");
    folder.write("prose.lib", "no cell here");
    for (flags, advice) in [
        ("--target asic", "--liberty FILE"),
        ("--target asic --liberty absent.lib", "cannot read absent.lib"),
        ("--target asic --liberty empty.lib", "exactly one library"),
        ("--target asic --liberty prose.lib", "not Liberty at line 1"),
        ("--target asic --liberty empty.lib --seeds 2", "for FPGAs"),
        ("--target ice40 --liberty empty.lib", "for --target asic"),
        ("--target ice40 --device 45k", "hx1k, up5k, hx8k, lp8k"),
        ("--target virtex", "ice40, ecp5"),
    ] {
        folder.run(&format!("synth core {flags}")).fails(2, advice);
    }
}

#[test]
fn a_folder_without_a_whole_core_is_refused() {
    let folder = generated(TINY);
    std::fs::remove_file(folder.path("core/rtl/x_queue.v")).unwrap();
    for command in ["verify", "synth --target ice40"] {
        folder.run(&format!("{command} .")).fails(2, "a folder that `locogen generate` wrote");
        folder.run(&format!("{command} core")).fails(2, "x_queue.v").fails(2, "restore it");
    }
}
