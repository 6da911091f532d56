//! What the benchmark measures: one list of cases for each table.

use std::path::PathBuf;

use anyhow::Result;
use locogen_constraints::{Device, Family};
use locogen_hdl::{Core, Handshake, Hardware, Options, Pipeline};
use locogen_model::{BuiltIn, Code, Codec, Joining, Spec, table::TableCode};
use locogen_synth::{Subject, Target};

use super::baseline;
use crate::tables;

const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

pub struct Case {
    pub title: String,
    pub codec: Option<Codec>,
    /// By subject. A bare datapath has none.
    pub latencies: Vec<Option<usize>>,
    pub subjects: Vec<Subject>,
    pub target: Target,
}

/// A core to generate.
#[derive(Clone, Copy)]
struct Design {
    codes: &'static str,
    length: usize,
    precision: Option<usize>,
    joining: Joining,
    pipeline: Pipeline,
    cycles_per_frame: usize,
    lanes: usize,
    handshake: Handshake,
}

const OT: Design = Design {
    codes: "ot",
    length: 23,
    precision: None,
    joining: Joining::Bridge,
    pipeline: Pipeline::Deep,
    cycles_per_frame: 1,
    lanes: 1,
    handshake: Handshake::Full,
};
const OT_P7: Design = Design { precision: Some(7), ..OT };
const OT_81: Design = Design { length: 81, precision: Some(8), ..OT };

impl Case {
    fn of(title: String, core: &dyn Hardware, target: Target) -> Self {
        let latencies = core.units().iter().map(|unit| core.timing().latency.of(unit)).collect();
        Self { title, codec: None, latencies, subjects: Subject::units_of(core), target }
    }
}

impl Design {
    fn folded(self, cycles_per_frame: usize) -> Self {
        Self { cycles_per_frame, ..self }
    }

    fn title(self) -> String {
        let parts = [
            Some(format!("`{}`, m = {}", self.codes, self.length)),
            (self.joining != Joining::Bridge).then(|| "no bridge".into()),
            self.precision.map(|bits| format!("P = {bits}")),
            (self.cycles_per_frame > 1).then(|| format!("C = {}", self.cycles_per_frame)),
            (self.lanes > 1).then(|| format!("{} lanes", self.lanes)),
            (self.pipeline != Pipeline::Deep).then(|| format!("`{}`", self.pipeline)),
            (!self.handshake.is_full()).then(|| "no handshake".into()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn on(self, target: Target) -> Result<Case> {
        let Self { precision, joining, pipeline, cycles_per_frame, lanes, handshake, .. } = self;
        let spec = Spec { precision, joining, ..Spec::built_in(self.codes, self.length)? };
        let options =
            Options { pipeline, cycles_per_frame, lanes, handshake, ..Options::default_for(&spec) };
        let core = Core::generate(Codec::new(&spec)?, options)?;
        Ok(Case { codec: Some(core.codec.clone()), ..Case::of(self.title(), &core, target) })
    }

    fn encoder_on(self, target: Target) -> Result<Case> {
        let mut case = self.on(target)?;
        case.subjects.truncate(1);
        Ok(case)
    }
}

/// Yosys lets all logic grow as deep as the deepest in a design, which a user's own will be.
fn beside_deep_logic(mut case: Case) -> Case {
    let subject = &mut case.subjects[0];
    for top in subject.modules.iter_mut().filter(|module| module.name == subject.top) {
        top.text = top.text.replace("endmodule", "(* keep *) wire deep = ^s_axis_tdata; endmodule");
    }
    Case { title: format!("{}, beside logic three LUTs deep", case.title), ..case }
}

pub fn ecp5(part: &str, seeds: usize) -> Result<Target> {
    Ok(Target::Fpga { device: Device::named(Family::Ecp5, Some(part))?, seeds })
}

pub fn cell_library() -> Target {
    let liberty = std::env::var_os("LOCOGEN_TEST_LIBERTY").map_or(LIBERTY.into(), PathBuf::from);
    Target::Asic { liberty }
}

fn hx8k(seeds: usize) -> Result<Target> {
    Ok(Target::Fpga { device: Device::named(Family::Ice40, Some("hx8k"))?, seeds })
}

pub fn headline() -> Result<Vec<Case>> {
    Ok(vec![
        OT.on(ecp5("45k", 3)?)?,
        Design { pipeline: Pipeline::Short, ..OT }.on(ecp5("45k", 3)?)?,
        OT_P7.on(ecp5("45k", 3)?)?,
        Design { handshake: Handshake::None, ..OT_P7 }.on(ecp5("45k", 3)?)?,
        OT.folded(25).on(hx8k(3)?)?,
        OT_P7.folded(25).on(hx8k(3)?)?,
    ])
}

pub fn lanes() -> Result<Vec<Case>> {
    let wide = |handshake| Design { lanes: 24, handshake, ..OT_P7 }.encoder_on(ecp5("85k", 1)?);
    [Handshake::Full, Handshake::None].into_iter().map(wide).collect()
}

pub fn codes() -> Result<Vec<Case>> {
    Ok(vec![
        beside_deep_logic(OT_P7.encoder_on(ecp5("45k", 3)?)?),
        Design { pipeline: Pipeline::Medium, ..OT }.on(ecp5("45k", 1)?)?,
        OT_81.on(ecp5("85k", 3)?)?,
        Design { codes: "op", ..OT_P7 }.on(ecp5("45k", 3)?)?,
        Design { codes: "op,ot", ..OT_P7 }.on(ecp5("45k", 3)?)?,
        Design { codes: "ot-all", precision: Some(10), ..OT }.on(ecp5("45k", 3)?)?,
    ])
}

pub fn no_bridge() -> Result<Vec<Case>> {
    let ot = Design { length: 24, joining: Joining::Direct { balance: None }, ..OT_P7 };
    Ok(vec![ot.on(ecp5("45k", 3)?)?, ot.folded(24).on(hx8k(1)?)?])
}

pub fn folded() -> Result<Vec<Case>> {
    Ok(vec![
        OT_P7.encoder_on(hx8k(1)?)?,
        OT.folded(8).on(hx8k(0)?)?,
        OT_P7.folded(8).on(hx8k(0)?)?,
        Design { length: 256, ..OT_81 }.folded(258).on(hx8k(0)?)?,
    ])
}

/// The foldings around a read channel's 3 Gb/s.
pub fn asic() -> Result<Vec<Case>> {
    let designs = [
        OT.folded(8),
        Design { pipeline: Pipeline::Short, ..OT_P7 },
        OT_P7.folded(6),
        OT_P7.folded(8),
        Design { pipeline: Pipeline::Short, ..OT_P7 }.folded(8),
        Design { pipeline: Pipeline::Short, precision: Some(5), ..OT }.folded(8),
    ];
    let cores = designs.into_iter().map(|design| design.on(cell_library()));
    cores.chain([on_a_line("`ot`", &ot_table("")?, 1, cell_library())]).collect()
}

/// The plot's points. Those that a table has too are measured as there, and so only once.
pub fn rates() -> Result<Vec<Case>> {
    let unplaced = |design: Design, length| Design { length, ..design }.on(ecp5("45k", 0)?);
    Ok(vec![
        unplaced(OT, 6)?,
        unplaced(OT, 14)?,
        OT.on(ecp5("45k", 3)?)?,
        unplaced(OT, 30)?,
        unplaced(OT_P7, 6)?,
        unplaced(OT_P7, 14)?,
        OT_P7.on(ecp5("45k", 3)?)?,
        OT_81.on(ecp5("85k", 3)?)?,
    ])
}

pub fn baseline() -> Result<Vec<Case>> {
    let ot = Code::built_in(BuiltIn::Ot, 23)?;
    let bare = |title, subjects| {
        anyhow::Ok(Case {
            title,
            codec: None,
            latencies: Vec::new(),
            subjects,
            target: ecp5("45k", 1)?,
        })
    };
    Ok(vec![
        bare(format!("one {}-bit adder", ot.index_bits()), vec![baseline::adder(ot.index_bits())])?,
        bare("textbook `ot`, m = 23".into(), baseline::textbook(&ot))?,
    ])
}

/// `ot` at 5:2, with these further patterns.
fn ot_table(further: &str) -> Result<TableCode> {
    let mut spec = Spec::built_in("ot", 0)?;
    if !further.is_empty() {
        spec.source =
            spec.source.forbidding(|all| further.split(',').try_for_each(|it| all.forbid(it)))?;
    }
    Ok(tables::derive(&spec, [5, 2])?.0)
}

fn on_a_line(name: &str, table: &TableCode, lanes: usize, target: Target) -> Result<Case> {
    let lanes_shown = if lanes > 1 { format!(", {lanes} lanes") } else { String::new() };
    let title = format!("{name}, a table{lanes_shown}, no handshake");
    Ok(Case::of(title, &tables::on_a_line(table, lanes)?, target))
}

pub fn tables() -> Result<Vec<Case>> {
    let (ot, short_runs) = (ot_table("")?, ot_table("0000,1111,2222,3333,4444,5555,6666,7777")?);
    let wide = Core::of_table(ot.clone(), Options { lanes: 12, ..Options::for_table(&ot) })?;
    Ok(vec![
        on_a_line("`ot`", &ot, 1, ecp5("45k", 3)?)?,
        on_a_line("`ot`", &ot, 12, ecp5("45k", 3)?)?,
        Case::of("`ot`, a table, 12 lanes".into(), &wide, ecp5("45k", 3)?),
        on_a_line("`ot` with runs of at most 3", &short_runs, 1, ecp5("45k", 3)?)?,
    ])
}
