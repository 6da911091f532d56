//! Area and clock rate, for docs/performance.md.

mod baseline;
mod cases;

use std::collections::BTreeSet;

use anyhow::Result;
use cases::Case;
use locogen_host::{in_parallel, note};
use locogen_plot::{Axis, Figure, Panel, Series};
use locogen_synth::{Cache, Measurement, Report, Target, measure_one};

use crate::page::Page;

type Measured = (Case, Vec<(String, Measurement)>);
type AreaColumns = fn(&Measurement) -> [Option<usize>; 3];

/// With `only`, just the cases whose titles hold one of those words are measured and shown.
pub fn run(only: &[String]) -> Result<()> {
    let mut page = Page::open("performance")?;
    let mut tools = BTreeSet::new();
    let mut results: Vec<Measured> = Vec::new();
    let is_wanted =
        |case: &Case| only.is_empty() || only.iter().any(|word| case.title.contains(word));
    for case in cases::all()?.into_iter().filter(is_wanted) {
        let report = measure(&case)?;
        note(format_args!("{}: {report}", case.title));
        tools.extend(report.tools);
        results.push((case, report.units));
    }
    if !only.is_empty() {
        return Ok(());
    }

    let tables: [(_, _, AreaColumns); 3] = [
        ("ecp5", "LUTs | flip-flops | block RAMs", |m| [m.luts, m.flip_flops, m.block_rams]),
        ("ice40", "logic cells | block RAMs", |m| [m.logic_cells, m.block_rams, None]),
        ("asic", "cells | area, µm²", |m| [m.cells, m.area.map(|area| area as usize), None]),
    ];
    for (table, area_titles, area) in tables {
        let own = results.iter().filter(|(case, _)| case.table == table);
        let rows: Vec<String> = own.flat_map(|measured| rows(measured, area)).collect();
        page.table(
            table,
            &format!("design | unit | {area_titles} | MHz | Gb/s | measured on"),
            &rows,
        )?;
    }
    page.table(
        "tools",
        "tool | version",
        &Vec::from_iter(tools.iter().map(|(tool, version)| format!("{tool} | {version}"))),
    )?;
    page.picture("length", plot(&results));
    page.save()
}

/// Takes what an earlier run measured on the same Verilog, so that a long run can be resumed.
fn measure(case: &Case) -> Result<Report> {
    let tools = case.target.tool_versions()?;
    let cache = Cache::new(&case.target, &tools);
    let units = in_parallel(&case.subjects, |subject| {
        Ok((subject.role.clone(), measure_one(subject, &case.target, Some(&cache))?))
    })?;
    let (target, device) = case.target.names();
    Ok(Report { target, device, tools, units })
}

fn rows((case, units): &Measured, area: AreaColumns) -> Vec<String> {
    let row = |(role, measurement): &(String, Measurement)| {
        let area: Vec<String> = area(measurement).iter().flatten().map(usize::to_string).collect();
        let shown = |value: Option<f64>, digits: usize| {
            value
                .filter(|&value| value > 0.0)
                .map_or(String::new(), |value| format!("{value:.digits$}"))
        };
        let method = match case.target {
            Target::Fpga { seeds: 0, .. } => "not placed".into(),
            Target::Fpga { device, .. } if !measurement.fits => format!("too large for {device}"),
            Target::Fpga { device, seeds: 1 } => format!("{device}, 1 seed"),
            Target::Fpga { device, seeds } => format!("{device}, median of {seeds}"),
            Target::Asic { .. } => "before layout".into(),
        };
        let (rate, payload) = (shown(measurement.fmax_mhz, 0), shown(measurement.payload_gbps, 2));
        format!("{} | {role} | {} | {rate} | {payload} | {method}", case.title, area.join(" | "))
    };
    units.iter().map(row).collect()
}

fn plot(results: &[Measured]) -> String {
    let panel = |title: &str, label: &str, value: fn(&Measurement) -> Option<f64>| {
        let series = ["encoder", "decoder"].into_iter().enumerate().map(|(unit, role)| {
            let points = results
                .iter()
                .filter_map(|(case, units)| Some((case.plotted? as f64, value(&units[unit].1)?)));
            Series::line(role, points)
        });
        Panel::new(
            title,
            Axis::linear("codeword length m").including_zero(),
            Axis::linear(label).including_zero(),
        )
        .all_series(series)
    };
    let area = panel("Area of ot on ECP5", "LUTs", |m| Some(m.luts? as f64));
    Figure::new([area, panel("Payload of ot on ECP5", "Gb/s", |m| m.payload_gbps)]).to_svg()
}
