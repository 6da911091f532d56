//! Writers and readers of sectors, for docs/performance.md.

use anyhow::{Result, bail};
use locogen_hdl::{Core, Module, Options, programmable};
use locogen_model::{Codec, Spec, programmable::Limits};
use locogen_sector::Request;
use locogen_synth::{Measurement, Subject, Target};

use super::{
    cases::{cell_library, ecp5},
    measure,
};
use crate::page::Page;

const PARTS: [&str; 3] = ["fpga", "asic", "monitor"];

/// Measures the named tables, or all.
pub fn run(only: &[String]) -> Result<()> {
    if let Some(unknown) = only.iter().find(|word| !PARTS.contains(&word.as_str())) {
        bail!("the page has no table {unknown:?}; choose from {}", PARTS.join(", "));
    }
    for part in PARTS.into_iter().filter(|part| only.is_empty() || only.iter().any(|it| it == part))
    {
        if part == "monitor" {
            return monitor();
        }
        let (area, core, target) = match part {
            "fpga" => ("LUTs | flip-flops | block RAMs", ot(512, 32, 25, [1, 1])?, ecp5("45k", 3)?),
            _ => ("logic, µm² | buffer bits", ot(4096, 64, 3, [4, 8])?, cell_library()),
        };
        let mut subjects = Subject::units_of(&core).split_off(2);
        if matches!(target, Target::Asic { .. }) {
            leave_out_buffer(&mut subjects[1], &core);
        }
        let report = measure(&subjects, &target)?;
        let rows: Vec<String> = report.units.iter().map(|(role, found)| row(role, found)).collect();
        let mut page = Page::open("performance")?;
        let name = if part == "fpga" { "sectors on an fpga" } else { "sectors in cells" };
        page.table(name, &format!("unit | {area} | MHz | Gb/s"), &rows)?;
        page.save()?;
    }
    Ok(())
}

/// A programmable reader without the monitor, and with it.
fn monitor() -> Result<()> {
    let mut rows = Vec::new();
    for (name, monitor) in [("plain", false), ("`--monitor`", true)] {
        let mut request =
            programmable::Request { monitor, ..programmable::Request::new(Limits::default()) };
        request.options.sector = Some(Request { bytes: 512, parity: 32, symbol_bits: None });
        let reader = Subject::units_of(&request.generate()?).split_off(3);
        rows.push(row(name, &measure(&reader, &ecp5("45k", 3)?)?.units[0].1));
    }
    let mut page = Page::open("performance")?;
    page.table("monitor", "reader | LUTs | flip-flops | block RAMs | MHz | Gb/s", &rows)?;
    page.save()
}

/// `widths` are the bytes and the columns in a beat.
fn ot(bytes: usize, parity: usize, cycles_per_frame: usize, widths: [usize; 2]) -> Result<Core> {
    let spec = Spec::built_in("ot", 23)?.with_precision(7);
    let sector = Some(Request { bytes, parity, symbol_bits: None });
    let [bus_bytes, columns_per_beat] = widths.map(Some);
    let options = Options {
        cycles_per_frame,
        bus_bytes,
        columns_per_beat,
        sector,
        ..Options::default_for(&spec)
    };
    Ok(Core::generate(Codec::new(&spec)?, options)?)
}

/// A cell library has no RAM, and a chip would keep the sectors in a macro.
fn leave_out_buffer(reader: &mut Subject, core: &Core) {
    let circuit = core.sectors.as_ref().and_then(|plan| plan.circuit()).expect("there is parity");
    let (ram, name) = (format!("{}_ram", core.options.name), String::from("buffer_macro"));
    let own = reader.modules.iter().find(|module| module.name == ram).expect("there is a RAM");
    let text = own.text.replace(&format!("module {ram}"), &format!("(* blackbox *) module {name}"));
    for module in reader.modules.iter_mut().filter(|it| it.name.ends_with("_rs_corrector")) {
        module.text = module.text.replacen(&ram, &name, 1);
    }
    reader.modules.push(Module { name, text });
    reader.table_bits = Some(circuit.word_bits() << circuit.buffer_bits);
}

fn row(role: &str, found: &Measurement) -> String {
    let cells = found.area.map(|area| [area as usize, found.table_bits.unwrap_or(0)]);
    let counts = [found.luts, found.flip_flops, found.block_rams].into_iter().flatten();
    let counts: Vec<String> =
        counts.chain(cells.into_iter().flatten()).map(|it| it.to_string()).collect();
    let [mhz, rate] = [found.fmax_mhz, found.payload_gbps].map(Option::unwrap_or_default);
    format!("{role} | {} | {mhz:.0} | {rate:.2}", counts.join(" | "))
}
