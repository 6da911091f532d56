//! What the benchmark measures.

use std::path::PathBuf;

use anyhow::Result;
use locogen_constraints::{Device, Family};
use locogen_hdl::{Core, Options};
use locogen_model::{BuiltIn, Code, Codec, Spec};
use locogen_synth::{Subject, Target};

use super::baseline;

const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

pub struct Case {
    /// The table that it goes into.
    pub table: &'static str,
    pub title: String,
    /// Its m, if it is a point of the plot.
    pub plotted: Option<usize>,
    pub subjects: Vec<Subject>,
    pub target: Target,
}

fn core(codes: &str, length: usize, cycles_per_frame: usize, lanes: usize) -> Result<Vec<Subject>> {
    let spec = Spec::built_in(codes, length)?;
    let options = Options { cycles_per_frame, lanes, ..Options::default_for(&spec) };
    Ok(Subject::units_of(&Core::generate(Codec::new(&spec)?, options)?))
}

pub fn all() -> Result<Vec<Case>> {
    let fpga = |family, part, seeds| {
        anyhow::Ok(Target::Fpga { device: Device::named(family, Some(part))?, seeds })
    };
    let mut cases = Vec::new();
    let mut add = |table, title: String, plotted, subjects, target| {
        cases.push(Case { table, title, plotted, subjects, target })
    };

    let ot = Code::built_in(BuiltIn::Ot, 23)?;
    let adder = format!("one {}-bit adder", ot.index_bits());
    add("ecp5", adder, None, vec![baseline::adder(ot.index_bits())], fpga(Family::Ecp5, "45k", 3)?);
    add(
        "ecp5",
        "textbook `ot`, m = 23".into(),
        None,
        baseline::textbook(&ot),
        fpga(Family::Ecp5, "45k", 1)?,
    );
    for (length, part, seeds) in
        [(6, "45k", 1), (14, "45k", 1), (23, "45k", 3), (40, "45k", 1), (81, "85k", 1)]
    {
        add(
            "ecp5",
            format!("`ot`, m = {length}"),
            Some(length),
            core("ot", length, 1, 1)?,
            fpga(Family::Ecp5, part, seeds)?,
        );
    }
    for (codes, seeds) in [("op", 3), ("op,ot", 3), ("st", 1), ("os", 1), ("ot-all", 1)] {
        add(
            "ecp5",
            format!("`{codes}`, m = 23"),
            None,
            core(codes, 23, 1, 1)?,
            fpga(Family::Ecp5, "45k", seeds)?,
        );
    }
    for lanes in [4, 7] {
        let encoder = core("ot", 23, 1, lanes)?.drain(..1).collect();
        add(
            "ecp5",
            format!("`ot`, m = 23, {lanes} lanes"),
            None,
            encoder,
            fpga(Family::Ecp5, "85k", 1)?,
        );
    }

    for (length, cycles, seeds) in [
        (23, 1, 0),
        (23, 2, 0),
        (23, 4, 0),
        (23, 8, 0),
        (23, 12, 0),
        (23, 25, 3),
        (46, 48, 0),
        (92, 94, 0),
    ] {
        let title = format!("`ot`, m = {length}, C = {cycles}");
        add(
            "ice40",
            title,
            None,
            core("ot", length, cycles, 1)?,
            fpga(Family::Ice40, "hx8k", seeds)?,
        );
    }
    let liberty = std::env::var_os("LOCOGEN_TEST_LIBERTY").map_or(LIBERTY.into(), PathBuf::from);
    for cycles in [1, 25] {
        add(
            "asic",
            format!("`ot`, m = 23, C = {cycles}"),
            None,
            core("ot", 23, cycles, 1)?,
            Target::Asic { liberty: liberty.clone() },
        );
    }
    Ok(cases)
}
