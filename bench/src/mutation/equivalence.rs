//! Asks ABC whether any input can tell a changed core from the original at its ports.

use std::time::Duration;

use anyhow::Result;
use askama::Template;
use locogen_hdl::{Core, Hardware, Unit};
use locogen_host::{Scratch, Tool};

const TIME_LIMIT: Duration = Duration::from_secs(240);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Comparison {
    Equivalent,
    Undecided,
    Different,
}

#[derive(Template)]
#[template(path = "miter.v", escape = "none")]
struct Miter<'a> {
    core: &'a Core,
    unit: &'a Unit,
}

/// Both start with all registers at zero and one clock of reset. After that every input is free.
pub fn compare(original: &Core, mutant: &Core) -> Result<Comparison> {
    let mut worst = Comparison::Equivalent;
    for unit in original.units() {
        worst = worst.max(compare_unit([original, mutant], &unit)?);
    }
    Ok(worst)
}

fn compare_unit(cores: [&Core; 2], unit: &Unit) -> Result<Comparison> {
    let folder = Scratch::new()?;
    let mut script = String::new();
    for (side, core) in ["original", "mutant"].into_iter().zip(cores) {
        folder.write(
            format!("{side}.v"),
            String::from_iter(core.modules.iter().map(|module| &module.text[..])),
        )?;
        script += &format!(
            "read_verilog -defer {side}.v; hierarchy -top {top}; proc -norom; flatten; \
             rename {top} {side}; design -stash {side}\n",
            top = unit.module
        );
    }
    folder.write("miter.v", Miter { core: cores[0], unit }.to_string())?;
    script += "design -copy-from original original; design -copy-from mutant mutant\n\
               read_verilog miter.v; hierarchy -top miter; proc; flatten; setattr -unset keep\n\
               memory_collect; memory_map; async2sync; setundef -zero -undriven -init; opt_clean\n\
               techmap; dffunmap; aigmap; opt_clean; write_aiger -zinit miter.aig\n";
    folder.write("miter.ys", script)?;
    Tool::YOSYS.command(folder.path())?.args(["-q", "-s", "miter.ys"]).run()?;

    let abc = Tool::ABC.command(folder.path())?.args(["-c", "read miter.aig; scorr; dc2; dprove"]);
    let finished = abc.time_limit(TIME_LIMIT).attempt()?;
    if finished.timed_out {
        return Ok(Comparison::Undecided);
    }
    let output = finished.into_output()?;
    // The second of each pair comes if no register is left in the miter.
    let says = |verdicts: [&str; 2]| {
        output.lines().any(|line| verdicts.iter().any(|verdict| line.starts_with(verdict)))
    };
    Ok(if says(["Networks are not equivalent", "SATISFIABLE"]) {
        Comparison::Different
    } else if says(["Networks are equivalent", "UNSATISFIABLE"]) {
        Comparison::Equivalent
    } else {
        Comparison::Undecided
    })
}
