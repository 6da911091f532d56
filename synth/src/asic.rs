//! Yosys and OpenSTA: cell area and clock rate before layout, with an ideal clock and no wires.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use locogen_hdl::verilog::{NO_DELAY_RAM, attribute::UNGROUP};
use locogen_host::{Scratch, Tool, in_parallel, note};
use locogen_model::refuse;

use crate::{
    CriticalPath, Measurement, Subject,
    names::{Names, list_declared},
    recipe::Recipe,
    report::Timed,
    wrapper::{INSTANCE, WRAPPER, Wrapper},
};

/// The period that slack is measured against.
const PERIOD_NS: f64 = 100.0;
/// Maps for speed, then buffers and sizes. `-p` also buffers the outputs of flip-flops.
const ABC_SCRIPT: &str = "strash\ndch\nmap\ntopo\nbuffer -p\nupsize\ndnsize\n";
/// ABC buffers a flip-flop's output only if it is told of a cell that drives about as much.
const DRIVE: &str = "set_driving_cell INVERTER\nset_load 0\n";
const FIND_INVERTER: &str =
    "read_verilog not.v\ntechmap\nabc -liberty cells.lib\nwrite_blif not.blif\n";
const NOT: &str = "module probe (input a, output y); assign y = ~a; endmodule\n";

pub(crate) fn recipe(subject: &Subject) -> Recipe {
    // ABC cannot see the load of a flip-flop's enable, so `dffunmap` makes logic of it. Then each
    // flip-flop gets a name that lasts, for the critical path.
    let map = |top: &str| {
        format!(
            "hierarchy -top {top}\n{UNGROUP}\nsynth -flatten -noabc -top {top}\ndffunmap\nrename -wire t:$_*DFF*\n\
             rename -enumerate -pattern moved_% t:$_*DFF*\ndesign -save gates_{top}\n\
             dfflibmap -liberty cells.lib\n\
             abc -liberty cells.lib -constr drive.txt -script map.abc\nopt_clean -purge\n\
             tee -q -o {top}.area stat -liberty cells.lib"
        )
    };
    // OpenSTA reads only plain structural Verilog.
    let finish = "setattr -set keep 1 c:*\nsetattr -unset keep w:*\nsetundef -zero\nsplitnets\n\
                  opt_clean -purge\nrename -hide w:*\nrename -enumerate\n\
                  write_verilog -noattr -noexpr -nohex -nodec wrapped.v";
    let top = &subject.top;
    let finish = format!(
        "{finish}\ndesign -load gates_{top}\nwrite_json gates.json\n{}",
        list_declared(top)
    );
    let timing = format!(
        "read_liberty cells.lib\nset_cmd_units -time ns\nread_verilog wrapped.v\nlink_design {WRAPPER}\n\
         create_clock -name clk -period {PERIOD_NS} [get_ports clk]\n\
         set_false_path -from [get_ports feed]\nreport_checks -path_delay max -digits 4\n"
    );
    let mut recipe = Recipe::new(&Wrapper::with_ideal_reset(subject), map, &finish);
    recipe.define(NO_DELAY_RAM);
    recipe.files.extend([
        ("map.abc", ABC_SCRIPT.into()),
        ("timing.tcl", timing),
        ("not.v", NOT.into()),
        ("not.ys", FIND_INVERTER.into()),
        ("drive.txt", DRIVE.into()),
    ]);
    recipe.runs.push(["-no_splash", "-exit", "timing.tcl"].map(String::from).into());
    recipe
}

pub(crate) fn measure(subjects: &[Subject], liberty: &Path) -> Result<Vec<Measurement>> {
    let library =
        fs::read(liberty).with_context(|| format!("cannot read {}", liberty.display()))?;
    let drive = DRIVE.replace("INVERTER", &inverter(&library)?);
    in_parallel(subjects, |subject| {
        let (folder, mut recipe) = (Scratch::new()?, recipe(subject));
        folder.write("cells.lib", &library)?;
        let slot = recipe.files.iter_mut().filter(|(_, text)| text == DRIVE);
        slot.for_each(|(_, text)| text.clone_from(&drive));
        let netlist = recipe.synthesize(subject, folder).or_else(name_missing_flip_flop)?;
        let area = number_after(
            &netlist.folder.read(&format!("{}.area", subject.top))?,
            "Chip area for module",
        );
        let area =
            area.context("Yosys reported no area; check that the library's cells have areas")?;
        note(format_args!("timing the {}", subject.role));
        let report = Tool::OPENSTA.command(netlist.folder.path())?.args(&recipe.runs[0]).run()?;
        let names = Names::read(&netlist.folder, ["gates.json", &subject.top, ""], &[])?;
        let timed = slowest_path(&report, &names, &Wrapper::with_ideal_reset(subject))
            .with_context(|| format!("OpenSTA timed no path:\n{}", report.trim()))?;
        let measured = Measurement {
            cells: Some(netlist.count("")),
            area: Some(area),
            table_bits: subject.table_bits,
            fits: true,
            ..Measurement::default()
        };
        Ok(measured.timed(subject, vec![&timed]))
    })
}

fn inverter(library: &[u8]) -> Result<String> {
    let folder = Scratch::new()?;
    folder.write("cells.lib", library)?;
    folder.write("not.v", NOT)?;
    folder.write("not.ys", FIND_INVERTER)?;
    let run = Tool::YOSYS.command(folder.path())?.args(["-q", "-s", "not.ys"]).run();
    run.context("Yosys cannot map to this cell library")?;
    let netlist = folder.read("not.blif")?;
    let cell = netlist.lines().find_map(|line| line.strip_prefix(".subckt ")?.split(' ').next());
    cell.map(String::from).context("Yosys finds no inverter in this cell library")
}

fn name_missing_flip_flop<T>(failure: anyhow::Error) -> Result<T> {
    let said = failure.to_string();
    match said.split_once("cannot be legalized: ") {
        Some((_, why)) if why.contains("async") => refuse!(
            "the cell library has no flip-flop with an asynchronous reset; give --liberty the \
             file that has one, or generate the core with --reset rst"
        ),
        Some((_, why)) => refuse!(
            "the cell library lacks a kind of flip-flop ({}); give --liberty the file that has it",
            why.trim()
        ),
        None => Err(failure),
    }
}

/// OpenSTA reports the slowest path of each group.
fn slowest_path(report: &str, names: &Names, wrapper: &Wrapper) -> Option<Timed> {
    if report.lines().any(|line| line.starts_with("Error")) {
        return None;
    }
    let register = |text: &str| {
        let cell = text.split_whitespace().next()?.replace('\\', "");
        let stem = cell.rsplit_once("$_").map_or(&cell[..], |(register, _)| register);
        let inner = cell.strip_prefix(INSTANCE).and_then(|cell| names.of(cell));
        inner.or_else(|| Some(wrapper.shown_name(stem)))
    };
    let path = |text: &str| {
        let slack = text.lines().find(|line| line.contains("slack ("))?;
        let ns = PERIOD_NS - slack.split_whitespace().next()?.parse::<f64>().ok()?;
        let (from, to) = (register(text)?, register(text.split_once("Endpoint: ")?.1)?);
        Some(Timed { mhz: 1000.0 / ns, path: Some(CriticalPath::new(from, to, ns, 0.0)) })
    };
    report.split("Startpoint: ").skip(1).filter_map(path).min_by(|a, b| a.mhz.total_cmp(&b.mhz))
}

/// The number that ends the line with `label`.
fn number_after(report: &str, label: &str) -> Option<f64> {
    report.lines().find(|line| line.contains(label))?.split_whitespace().last()?.parse().ok()
}
