//! Has Verilator turn a testbench into C++, and its makefile turn that into a program.

use std::fs;

use anyhow::{Context, Result};
use locogen_host::{Scratch, Tool, cores, note};
use locogen_testbench::VERILATOR_MAIN;

use crate::Compiler;

pub(crate) const PROGRAM: &str = "obj/Vbench";

/// Words with which Verilator gives up on Verilog that may well be sound.
const LIMITS: [&str; 5] =
    ["unrolling took too long", "Exceeded limit", "bad_alloc", "threw signal", "Internal Error"];

/// So many bytes of Verilog are mostly tables.
const LARGE_VERILOG: u64 = 1 << 20;
/// In one piece, the compiler takes some sixty bytes for each byte of C++.
const LARGE_CPP: u64 = 24 << 20;
/// A file this large is one table in one function, which would take minutes and gigabytes to optimize.
const LARGE_CPP_FILE: u64 = 2 << 20;

/// What a build is for, which decides how much it is optimized.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    ShortRun,
    LongRun,
    Waveform,
}

/// Verilator's pools of constants are mere data, and do not count.
fn file_sizes(folder: &Scratch, within: &str) -> impl Iterator<Item = u64> {
    let files = fs::read_dir(folder.join(within)).into_iter().flatten().flatten();
    let code = files.filter(|file| !file.file_name().to_string_lossy().contains("__ConstPool_"));
    code.filter_map(|file| Some(file.metadata().ok()?.len()))
}

pub(crate) fn translate(folder: &Scratch, list: &str, top: &str, purpose: Purpose) -> Result<()> {
    let is_large = file_sizes(folder, "rtl").sum::<u64>() > LARGE_VERILOG;
    let attempt = |loops: &[&str]| {
        (Tool::VERILATOR.command(folder.path())?)
            .args(["--cc", "--exe", "--Mdir", "obj", "--prefix", "Vbench", "--top-module", top])
            .args(["--default-language", "1364-2005", "-Wno-fatal", "-Wno-lint", "-Wno-style"])
            // Registers start with random values, so that a missing reset shows.
            .args(["--x-assign", "unique", "--x-initial", "unique"])
            .args(["--output-split-cfuncs", "1000", "--no-decoration"])
            // This pass takes time as the square of a table's rows.
            .args(is_large.then_some("-fno-merge-cond"))
            .args(loops)
            .args((purpose == Purpose::Waveform).then_some("--trace"))
            .args(["-f", list])
            .attempt()
    };
    // A loop that stays a loop is far less to compile, but cannot assign to a memory with `<=`,
    // as a user's own `ram` may.
    let mut run = attempt(&["--unroll-stmts", "1"])?;
    if !run.succeeded && run.output.contains("BLKLOOPINIT") {
        run = attempt(&[])?;
    }
    let cause = match LIMITS.iter().any(|words| run.output.contains(words)) {
        true => {
            "the core is past a limit of Verilator, which is no sign of a fault in its Verilog; \
             try --simulator icarus"
        }
        false => "the core does not build in Verilator",
    };
    run.into_output().map(drop).context(cause)
}

pub(crate) fn compile(folder: &Scratch, compiler: &Compiler, purpose: Purpose) -> Result<()> {
    folder.write("obj/main.cpp", VERILATOR_MAIN)?;
    let has_cache = Tool::CCACHE.locate().is_ok();
    // In a short run compiling takes longer than running, and is quickest in one piece.
    let is_split =
        purpose == Purpose::LongRun || file_sizes(folder, "obj").sum::<u64>() > LARGE_CPP;
    let model = [
        match purpose {
            Purpose::LongRun if file_sizes(folder, "obj").all(|size| size <= LARGE_CPP_FILE) => {
                "OPT_FAST=-O2"
            }
            _ => "OPT_FAST=-O0 -fno-asynchronous-unwind-tables",
        },
        if is_split { "VM_PARALLEL_BUILDS=1" } else { "VM_PARALLEL_BUILDS=0" },
    ];
    let make = |is_cached: bool| {
        // With ccache, Verilator's own library is compiled once and not for every core.
        let is_worth_optimizing =
            purpose == Purpose::LongRun || purpose == Purpose::ShortRun && is_cached;
        let library = if is_worth_optimizing { "OPT_GLOBAL=-O1" } else { "OPT_GLOBAL=-O0" };
        let make = Tool::MAKE.command(folder.path())?;
        let make = make.args(["-C", "obj", "-f", "Vbench.mk", &format!("-j{}", cores()), library]);
        // The makefile adds the model's files to these, so the headers are read once for all.
        anyhow::Ok(compiler.given_to(make.args(model).env("VM_FAST", "main")))
    };
    let cached = has_cache.then(|| make(true)?.arg("OBJCACHE=ccache").attempt()).transpose()?;
    if cached.as_ref().is_some_and(|run| run.succeeded) {
        return Ok(());
    }
    // The variable reaches a ccache that stands in for the compiler.
    (make(false)?.args(["-B", "OBJCACHE="]).env("CCACHE_DISABLE", "1").run()).with_context(
        || format!("{} cannot compile the C++ that Verilator wrote", compiler.path().display()),
    )?;
    if let Some(failed) = cached {
        let complaint = failed.output.lines().find(|line| line.starts_with("ccache:"));
        note(format_args!(
            "warning: ccache failed, so this build went without it ({})",
            complaint.unwrap_or("check its settings")
        ));
    }
    Ok(())
}
