//! Asks ABC whether any input can tell changed Verilog from the original at its ports.

use std::{collections::BTreeSet, time::Duration};

use anyhow::{Result, ensure};
use askama::Template;
use locogen_hdl::verilog::attribute::UNGROUP;
use locogen_hdl::{AnyCore, Core, Hardware, Module, Unit};
use locogen_host::{Scratch, Tool};

const TIME_FOR_A_UNIT: Duration = Duration::from_secs(240);
const TIME_FOR_A_MODULE: Duration = Duration::from_secs(30);
const SIDES: [&str; 2] = ["original", "mutant"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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

/// Whole top-level modules. Both start with all registers at zero and one clock of reset. After
/// that every input is free.
pub fn compare(cores: [&Core; 2], changed: &str) -> Result<Comparison> {
    for unit in cores[0].units().iter().filter(|it| uses(&cores[0].modules, &it.module, changed)) {
        let folder = elaborated(cores.map(|core| &core.modules[..]), unit)?;
        folder.write("miter.v", Miter { core: cores[0], unit }.to_string())?;
        match ask(&folder, &unit.module, "read_verilog miter.v", TIME_FOR_A_UNIT)? {
            Comparison::Equivalent => {}
            other => return Ok(other),
        }
    }
    Ok(Comparison::Equivalent)
}

/// Whether the changed module alone is the same for any inputs, with each of the parameters that
/// it is given. That asks for more than the core needs, but is far quicker.
pub fn is_same_alone(cores: [&AnyCore; 2], changed: &str) -> Result<bool> {
    let (modules, mut seen) = (cores.map(|core| core.modules()), BTreeSet::new());
    for unit in cores[0].units().iter().filter(|it| uses(modules[0], &it.module, changed)) {
        if unit.module == changed {
            return Ok(false);
        }
        let folder = elaborated(modules, unit)?;
        // Yosys puts the parameters around the name, with a backslash between.
        for line in folder.read("original.il")?.lines() {
            let Some(name) = line.strip_prefix("module ") else { continue };
            if name.split('\\').any(|part| part == changed) && seen.insert(name.to_string()) {
                let miter = "miter -equiv original mutant miter";
                if ask(&folder, name, miter, TIME_FOR_A_MODULE)? != Comparison::Equivalent {
                    return Ok(false);
                }
            }
        }
    }
    ensure!(!seen.is_empty(), "Yosys finds no instance of {changed}");
    Ok(true)
}

/// Whether the module `outer` is `inner` or has it within.
fn uses(modules: &[Module], outer: &str, inner: &str) -> bool {
    let text = modules.iter().find(|module| module.name == outer).map_or("", |it| &it.text);
    let is_within = |name: &str| name != outer && text.contains(&format!(" {name} "));
    outer == inner || modules.iter().any(|it| is_within(&it.name) && uses(modules, &it.name, inner))
}

/// A folder with each side of a unit in `SIDE.il`.
fn elaborated(sides: [&[Module]; 2], unit: &Unit) -> Result<Scratch> {
    let (folder, top, mut script) = (Scratch::new()?, &unit.module, String::new());
    for (side, modules) in SIDES.into_iter().zip(sides) {
        let text = String::from_iter(modules.iter().map(|module| &module.text[..]));
        folder.write(format!("{side}.v"), text)?;
        script += &format!(
            "read_verilog -defer {side}.v; hierarchy -top {top}; write_rtlil {side}.il; design -reset\n"
        );
    }
    run_yosys(&folder, script).map(|()| folder)
}

fn run_yosys(folder: &Scratch, script: String) -> Result<()> {
    folder.write("script.ys", script)?;
    Tool::YOSYS.command(folder.path())?.args(["-q", "-s", "script.ys"]).run().map(drop)
}

/// Compares the module `top` of both sides. The command `miter` makes the module that does so.
fn ask(folder: &Scratch, top: &str, miter: &str, time_limit: Duration) -> Result<Comparison> {
    let flat = SIDES.map(|side| {
        format!(
            "read_rtlil {side}.il; hierarchy -top {top}; proc -norom; {UNGROUP}; flatten; rename -top {side}; \
             design -stash {side}\n"
        )
    });
    let rest = format!(
        "design -copy-from original original; design -copy-from mutant mutant\n\
         {miter}; hierarchy -top miter; proc; flatten; setattr -unset keep\n\
         memory_collect; memory_map; async2sync; setundef -zero -undriven -init; opt_clean\n\
         techmap; dffunmap; aigmap; opt_clean; write_aiger -zinit miter.aig\n"
    );
    run_yosys(folder, flat.concat() + &rest)?;

    let abc = Tool::ABC.command(folder.path())?.args(["-c", "read miter.aig; scorr; dc2; dprove"]);
    let finished = abc.time_limit(time_limit).attempt()?;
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
