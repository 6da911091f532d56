//! The cores that are changed, and which of their modules.

use anyhow::Result;
use locogen_hdl::{AnyCore, Core, Module, Options, Pipeline, Reset, programmable::Request};
use locogen_model::{Codec, Constraint, Source, Spec, programmable::Limits};

pub struct Subject {
    pub core: AnyCore,
    /// The names of the modules to change, and what to call them if they are not all.
    pub modules: Vec<String>,
    part: &'static str,
}

impl Subject {
    fn new(core: &AnyCore, part: &'static str, is_wanted: impl Fn(&Module) -> bool) -> Self {
        let modules = core.modules().iter().filter(|module| is_wanted(module));
        Self { core: core.clone(), modules: modules.map(|it| it.name.clone()).collect(), part }
    }

    fn whole(core: AnyCore) -> Self {
        Self::new(&core, "", |_| true)
    }

    pub fn title(&self) -> String {
        let command = self.core.command();
        format!("{}`{}`", self.part, command.trim_start_matches("locogen generate "))
    }
}

fn lacks(core: &AnyCore, module: &Module) -> bool {
    core.modules().iter().all(|own| own.name != module.name)
}

pub fn fixed(spec: Spec, change: impl Fn(Options) -> Options) -> Result<AnyCore> {
    let options = change(Options::default_for(&spec));
    Ok(AnyCore::Fixed(Core::generate(Codec::new(&spec)?, options)?.into()))
}

/// Each datapath, folded and not, and the converters. But for the last, they are too long for
/// `verify` to try every message.
pub fn bridged() -> Result<Vec<Subject>> {
    use Pipeline::{Medium, Short};
    let (code, usual) = (Spec::built_in, |usual| usual);
    let whole = [
        fixed(code("st", 6)?, usual)?,
        fixed(code("st,op", 4)?, |usual| Options {
            cycles_per_frame: 4,
            pipeline: Medium,
            reset: Reset::ArstN,
            ..usual
        })?,
        fixed(code("op", 5)?.with_precision(4), |usual| Options { pipeline: Short, ..usual })?,
        fixed(code("ot", 9)?.with_precision(4), usual)?,
        fixed(code("ot-all", 5)?.with_precision(5), usual)?,
        fixed(code("st", 8)?.with_precision(3), |usual| Options { cycles_per_frame: 5, ..usual })?,
    ];
    let lanes = |usual| Options { lanes: 2, pipeline: Short, ..usual };
    let plain = fixed(code("st", 2)?, lanes)?;
    let packets = fixed(code("st", 2)?, |usual| Options {
        bus_bytes: Some(2),
        columns_per_beat: Some(3),
        ..lanes(usual)
    })?;
    let converters = Subject::new(&packets, "the converters of ", |it| lacks(&plain, it));
    Ok(whole.into_iter().map(Subject::whole).chain([converters]).collect())
}

/// One whose decoder finds its states side by side, and a folded one with a running sum.
pub fn no_bridge() -> Result<Vec<Subject>> {
    let mut runs = Constraint::over_digits(2)?;
    ["0000", "1111"].into_iter().try_for_each(|run| runs.forbid(run))?;
    let balanced = Spec::new(Source::Custom(runs), 24).with_balance(2);
    let cores = [
        fixed(Spec::built_in("ot", 7)?.without_bridge().with_precision(5), |usual| usual)?,
        fixed(balanced, |usual| Options { cycles_per_frame: 8, ..usual })?,
    ];
    Ok(cores.map(Subject::whole).into())
}

/// Several modes, and several symbols, bytes and columns in a clock.
pub fn sectors() -> Result<Vec<Subject>> {
    let spec = Spec::built_in("op,st", 4)?.with_precision(4);
    let plain = fixed(spec.clone(), |usual| Options { pipeline: Pipeline::Short, ..usual })?;
    let core = fixed(spec, |_| Options {
        sector: Some(locogen_sector::Request { bytes: 37, parity: 6, symbol_bits: None }),
        bus_bytes: Some(5),
        columns_per_beat: Some(3),
        ..plain.options().clone()
    })?;
    let corrects = |module: &Module| module.name.contains("_rs_");
    Ok(vec![
        Subject::new(&core, "the sectors of ", |it| lacks(&plain, it) && !corrects(it)),
        Subject::new(&core, "Reed–Solomon in ", corrects),
    ])
}

pub fn programmable() -> Result<Vec<Subject>> {
    let core = |change: fn(Options) -> Options| {
        let usual = Request::new(Limits { alphabet: 4, length: 6, precision: 4, states: 4 });
        let options = change(Options { cycles_per_frame: 3, ..usual.options });
        anyhow::Ok(AnyCore::Programmable(Request { options, ..usual }.generate()?.into()))
    };
    let plain = core(|usual| usual)?;
    let packets = core(|usual| Options { bus_bytes: Some(2), columns_per_beat: Some(2), ..usual })?;
    let sectors = core(|usual| Options {
        sector: Some(locogen_sector::Request { bytes: 16, parity: 4, symbol_bits: None }),
        ..usual
    })?;
    let is_own = |module: &Module| {
        let names = ["counts", "divider", "holds", "writer", "reader"];
        let suffix = module.name.strip_prefix(&format!("{}_", sectors.options().name));
        suffix.is_some_and(|suffix| names.contains(&suffix))
    };
    Ok(vec![
        Subject::whole(plain.clone()),
        Subject::new(&packets, "the converters of ", |it| lacks(&plain, it)),
        Subject::new(&sectors, "the counts, holds and wiring of ", is_own),
    ])
}
