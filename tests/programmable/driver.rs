//! The C driver loads the Verilog in Verilator.

use crate::{
    SMALL,
    common::{Folder, project},
    core,
};

pub const CODE: &str = "--alphabet 4 --forbid 03,30 -m 5 --bridge none --precision 4";
const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror";

fn words(text: &str) -> Vec<&str> {
    text.split(' ').collect()
}

/// Builds a program of this folder with the driver and a top-level module, and gives its output.
pub fn run_on_board(folder: &Folder, program: &str, unit: &str, polls: usize) -> String {
    let sources =
        std::fs::read_dir(folder.path("core/driver")).unwrap().map(|it| it.unwrap().path());
    let sources = sources.filter(|path| path.extension().is_some_and(|ending| ending == "c"));
    folder.write("c.c", String::from_iter(sources.map(|path| format!("#include {path:?}\n"))));
    folder.tool("", "cc", &words(&format!("{STRICT} -DC_MAX_POLLS={polls} -c c.c"))).succeeds();
    for name in [program, "board.h"] {
        folder.write(name, std::fs::read(project().join("tests/programmable").join(name)).unwrap());
    }
    let build = format!(
        "--cc --exe --build -Wall --prefix Vunit --top-module c_{unit} -F core/c.f {program} ../c.o \
        -CFLAGS -I.. -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 -MAKEFLAGS VM_PARALLEL_BUILDS=0"
    );
    folder.tool("", "verilator", &words(&build)).succeeds();
    folder.tool("", folder.path("obj_dir/Vunit").to_str().unwrap(), &[]).succeeds()
}

#[test]
fn the_driver_loads_a_core_behind_any_bus_and_names_each_mistake() {
    let folder = core(SMALL);
    folder.run(&format!("program core {CODE} -o pam-4.h")).succeeds();
    folder
        .run("generate --programmable --alphabet 4 -m 5 --precision 5 --name c -o other")
        .succeeds();
    let foreign = folder.run(&format!("program other {CODE} -o foreign.h"));
    foreign.succeeds();
    let said = folder.run(&format!("program core {CODE} -o unused.hex")).stderr;
    let promised: usize = said.split_whitespace().rev().nth(1).unwrap().parse().unwrap();
    let frame = folder.feed(&format!("encode {CODE} --words"), b"5a\n").succeeds();

    let report = run_on_board(&folder, "driver.cpp", "encoder", 1000);
    let frame = u32::from_str_radix(frame.trim(), 16).unwrap();
    let clocks = report.strip_prefix(&format!("frame {frame:x}\nclocks ")).expect(&report);
    assert!((promised - 3..=promised).contains(&clocks.trim().parse().unwrap()), "{report}");
}

#[test]
fn two_images_of_one_name_do_not_compile_together() {
    let folder = core(SMALL);
    for name in ["same", "code", "slot"] {
        std::fs::create_dir(folder.path(name)).unwrap();
    }
    folder.run(&format!("program core {CODE} -o a-b.h")).succeeds();
    let beside = |flags: &str, header: &str| {
        folder.run(&format!("program core {flags} -o {header}")).succeeds();
        let text = "uint32_t first(void) { return c_image_a_b[0][0]; }";
        folder.write("both.c", format!("#include \"a-b.h\"\n#include \"{header}\"\n{text}\n"));
        folder.tool("", "cc", &words(&format!("{STRICT} -c both.c core/driver/c.c")))
    };
    let other = CODE.replace("03,30", "12,21");
    beside(CODE, "same/a-b.h").succeeds();
    beside(&other, "other.h").succeeds();
    let slot = format!("{CODE} --slot 1");
    for (flags, header) in [(&other, "code/a-b.h"), (&other, "A_B.h"), (&slot, "slot/a-b.h")] {
        beside(flags, header).fails(1, "a different file name");
    }
}

#[test]
#[ignore = "long"]
fn no_image_stops_a_sector_reader() {
    let sectors = "--sector-bytes 16 --parity 4 --symbol-bits 7";
    let folder = core(&format!(
        "--alphabet 4 -m 6 --precision 4 --states 4 --columns-per-beat 2 --cycles-per-frame 1 --bus-bytes 1 {sectors}"
    ));
    folder.run(&format!("program core {CODE} -o code.h")).succeeds();
    let encode = format!("encode {CODE} {sectors} --format text --raw - -o track.txt");
    folder.feed(&encode, b"sixteen bytes in").succeeds();

    // The core has room for 27 frames of 6 columns, which a code of 6 bits needs.
    let sizes = (1..=12usize).flat_map(|bits| (2..=6).map(move |length| (bits, length)));
    let with_room = sizes.filter(|(bits, length)| 160usize.div_ceil(*bits) * length <= 27 * 6);
    assert_eq!(
        run_on_board(&folder, "counts.cpp", "reader", 10_000),
        format!("wrong counts 0\nother sizes {}\n", with_room.count())
    );
}
