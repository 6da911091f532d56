//! Yosys and OpenSTA: cell area and clock rate before layout, with an ideal clock and no wires.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use locogen_host::{Scratch, Tool, in_parallel, note};
use locogen_model::refuse;

use crate::{
    Measurement, Subject,
    subject::{Synthesized, WRAPPER},
};

/// The period that slack is measured against.
const PERIOD_NS: f64 = 100.0;
/// Maps for speed, then buffers and sizes. `-p` also buffers the outputs of flip-flops.
const ABC_SCRIPT: &str = "strash\ndch\nmap\ntopo\nbuffer -p\nupsize\ndnsize\n";

pub(crate) fn measure(subjects: &[Subject], liberty: &Path) -> Result<Vec<Measurement>> {
    let library = match fs::read(liberty) {
        Ok(library) => library,
        Err(error) => {
            refuse!("cannot read {}: {error}; give --liberty a cell library", liberty.display())
        }
    };
    let Some(inverter) = inverter(&library)? else {
        refuse!(
            "Yosys finds no logic cells in {}; give --liberty an uncompressed .lib file",
            liberty.display()
        );
    };
    in_parallel(subjects, |subject| {
        let folder = Scratch::new()?;
        folder.write("cells.lib", &library)?;
        folder.write("map.abc", ABC_SCRIPT)?;
        folder.write("drive.txt", format!("set_driving_cell {inverter}\nset_load 0\n"))?;
        let map = |top: &str| {
            format!(
                "synth -flatten -noabc -top {top}\ndfflibmap -liberty cells.lib\n\
                 abc -liberty cells.lib -constr drive.txt -script map.abc\nopt_clean -purge\n\
                 tee -q -o {top}.area stat -liberty cells.lib"
            )
        };
        // OpenSTA reads only plain structural Verilog.
        let finish = "setattr -set keep 1 c:*\nsetattr -unset keep w:*\nsetundef -zero\nsplitnets\n\
                      opt_clean -purge\nrename -hide w:*\nrename -enumerate\n\
                      write_verilog -noattr -noexpr -nohex -nodec wrapped.v";
        let netlist = subject.synthesize(folder, map, finish)?;
        let area = number_after(
            &netlist.folder.read(&format!("{}.area", subject.top))?,
            "Chip area for module",
        );
        let area =
            area.context("Yosys reported no area; check that the library's cells have areas")?;
        note(format_args!("timing the {}", subject.role));
        let measured = Measurement {
            cells: Some(netlist.count("")),
            area: Some(area),
            fits: true,
            ..Measurement::default()
        };
        Ok(measured.timed(subject, vec![clock_rate(&netlist)?]))
    })
}

/// ABC buffers a flip-flop's output only if it is told of a cell that drives about as much.
fn inverter(library: &[u8]) -> Result<Option<String>> {
    let folder = Scratch::new()?;
    folder.write("cells.lib", library)?;
    folder.write("not.v", "module probe (input a, output y); assign y = ~a; endmodule")?;
    let script = "read_verilog not.v; techmap; abc -liberty cells.lib; write_blif not.blif";
    Tool::YOSYS.command(folder.path())?.args(["-q", "-p", script]).attempt()?;
    let netlist = folder.read("not.blif").unwrap_or_default();
    let cell = netlist.lines().find_map(|line| line.strip_prefix(".subckt ")?.split(' ').next());
    Ok(cell.map(String::from))
}

fn clock_rate(netlist: &Synthesized) -> Result<f64> {
    let script = format!(
        "read_liberty cells.lib\nset_cmd_units -time ns\nread_verilog wrapped.v\nlink_design {WRAPPER}\n\
         create_clock -name clk -period {PERIOD_NS} [get_ports clk]\nreport_checks -path_delay max -digits 4\n"
    );
    netlist.folder.write("timing.tcl", script)?;
    let output = Tool::OPENSTA
        .command(netlist.folder.path())?
        .args(["-no_splash", "-exit", "timing.tcl"])
        .run()?;
    let slacks = output.lines().filter(|line| line.contains("slack ("));
    let slack = slacks
        .filter_map(|line| line.split_whitespace().next()?.parse::<f64>().ok())
        .reduce(f64::min);
    let slack = slack.filter(|_| !output.contains("Error"));
    Ok(1000.0
        / (PERIOD_NS
            - slack.with_context(|| format!("OpenSTA timed no path:\n{}", output.trim()))?))
}

/// The number that ends the line with `label`.
fn number_after(report: &str, label: &str) -> Option<f64> {
    report.lines().find(|line| line.contains(label))?.split_whitespace().last()?.parse().ok()
}
