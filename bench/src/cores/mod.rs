//! Area and clock rate, for docs/performance.md.

mod baseline;
mod cases;
pub mod programmable;
pub mod sectors;

use anyhow::{Result, bail};
use cases::Case;
pub use cases::ecp5;
use locogen_host::{in_parallel, note};
use locogen_plot::{Axis, Figure, Panel, Series};
use locogen_synth::{Cache, Measurement, Report, Subject, Target, measure_one};

use crate::page::Page;

type Measured = (Case, Report);
type Cases = fn() -> Result<Vec<Case>>;

/// The page's parts. All but the plot are tables.
const PARTS: [(&str, Cases); 9] = [
    ("headline", cases::headline),
    ("lanes", cases::lanes),
    ("codes", cases::codes),
    ("no-bridge", cases::no_bridge),
    ("folded", cases::folded),
    ("asic", cases::asic),
    (PLOT, cases::rates),
    ("baseline", cases::baseline),
    ("tables", cases::tables),
];
const PLOT: &str = "rates";

/// Measures the named parts, or all, and writes each into the page as soon as it is done.
pub fn run(only: &[String]) -> Result<()> {
    let names = PARTS.map(|(name, _)| name);
    if let Some(unknown) = only.iter().find(|word| !names.contains(&word.as_str())) {
        bail!("the page has no part {unknown:?}; choose from {}", names.join(", "));
    }
    for (name, cases) in PARTS {
        if !only.is_empty() && !only.iter().any(|word| word == name) {
            continue;
        }
        let measured = |case: Case| {
            Ok((measure(&case.subjects, &case.target)?, case)).map(|(report, case)| (case, report))
        };
        let results = cases()?.into_iter().map(measured).collect::<Result<Vec<Measured>>>()?;
        let mut page = Page::open("performance")?;
        match name {
            PLOT => page.picture(PLOT, plot(&results)),
            _ => {
                let rows: Vec<String> = results.iter().flat_map(rows).collect();
                page.table(name, &heading(&results[0].0.target), &rows)?;
            }
        }
        page.save()?;
    }
    Ok(())
}

/// Takes what an earlier run measured on the same Verilog, so that a long run can be resumed.
pub fn measure(subjects: &[Subject], target: &Target) -> Result<Report> {
    let tools = target.tool_versions()?;
    let cache = Cache::new(target, &tools);
    let units = in_parallel(subjects, |subject| {
        Ok((subject.role.clone(), within_pll(measure_one(subject, target, Some(&cache))?, target)))
    })?;
    let (target, device) = target.names();
    let report = Report { target, device, tools, units };
    note(format_args!("{}: {report}", subjects[0].top));
    Ok(report)
}

/// No design gets more Gb/s from a clock that its device cannot make.
fn within_pll(mut measured: Measurement, target: &Target) -> Measurement {
    if let (Target::Fpga { device, .. }, Some(mhz)) = (target, measured.fmax_mhz) {
        let share = (device.family.most_mhz() / mhz).min(1.0);
        measured.payload_gbps = measured.payload_gbps.map(|gbps| gbps * share);
    }
    measured
}

fn heading(target: &Target) -> String {
    let (area, value) = match target {
        Target::Asic { .. } => ("cells | area, µm²", ""),
        _ => ("LUTs | flip-flops | block RAMs", " | Gb/s for 1,000 cells"),
    };
    format!("design | unit | {area} | latency | MHz | Gb/s{value} | measured on")
}

fn rows((case, report): &Measured) -> Vec<String> {
    let row = |((role, m), latency): (&(String, Measurement), Option<usize>)| {
        // An iCE40's logic cell is a LUT with its flip-flop, and it is those that run out.
        let luts = m
            .logic_cells
            .map(|cells| format!("{cells} cells"))
            .or(m.luts.map(|luts| luts.to_string()));
        let counts = [m.flip_flops, m.block_rams, m.cells, m.area.map(|area| area as usize)];
        let area: Vec<String> =
            luts.into_iter().chain(counts.iter().flatten().map(usize::to_string)).collect();
        let shown = |value: Option<f64>, digits: usize| {
            value
                .filter(|&value| value > 0.0)
                .map_or(String::new(), |value| format!("{value:.digits$}"))
        };
        let method = match case.target {
            Target::Fpga { seeds: 0, .. } | Target::Xilinx => "not placed".into(),
            Target::Fpga { device, .. } if !m.fits => format!("too large for {device}"),
            Target::Fpga { device, seeds: 1 } => format!("{device}, 1 seed"),
            Target::Fpga { device, seeds } => format!("{device}, median of {seeds}"),
            Target::Asic { .. } => "before layout".into(),
        };
        let mut timing = vec![
            shown(latency.map(|clocks| clocks as f64), 0),
            shown(m.fmax_mhz, 0),
            shown(m.payload_gbps, 2),
        ];
        if !matches!(case.target, Target::Asic { .. }) {
            timing.push(shown(m.gbps_per_1000_cells(), 2));
        }
        format!(
            "{} | {role} | {} | {} | {method}",
            case.title,
            area.join(" | "),
            timing.join(" | ")
        )
    };
    report
        .units
        .iter()
        .zip(case.latencies.iter().copied().chain(std::iter::repeat(None)))
        .map(row)
        .collect()
}

fn plot(results: &[Measured]) -> String {
    let panel = |title: &str, label: &str, value: fn(&Measurement) -> Option<usize>| {
        let series = [("exact", false), ("bounded", true)].map(|(name, is_bounded)| {
            let point = |(case, report): &Measured| {
                let code = &case.codec.as_ref()?.modes()[0];
                let total: Option<usize> = report.units.iter().map(|(_, m)| value(m)).sum();
                let rate = code.message_bits() as f64 / code.frame_bits() as f64;
                (code.precision().is_some() == is_bounded)
                    .then_some(((rate, total? as f64), format!("m = {}", code.length())))
            };
            let (points, labels): (Vec<_>, Vec<_>) = results.iter().filter_map(point).unzip();
            Series::line(name, points).labels(labels)
        });
        Panel::new(title, Axis::linear("normalized rate"), Axis::linear(label).including_zero())
            .all_series(series)
    };
    Figure::new([
        panel("Logic of ot on ECP5", "LUTs, encoder and decoder", |m| m.luts),
        panel("Registers of ot on ECP5", "flip-flops, encoder and decoder", |m| m.flip_flops),
    ])
    .to_svg()
}
