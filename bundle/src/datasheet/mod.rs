//! `datasheet.md` and its pictures: all that it takes to integrate one core.

mod bridged;
mod direct;
mod example;
mod interface;
pub(crate) mod loco;
mod markdown;
mod mode;
mod pictures;
pub(crate) mod programmable;
pub(crate) mod sectors;
pub(crate) mod table;
mod title;

use std::fmt::Display;

use locogen_hdl::{Core, Hardware, Options, Reset, Shape, Timing, Unit, verilog::attribute::KEEP};
use locogen_model::AnyCode;

use crate::Files;
use markdown::{counted, table};

/// A longer list of flags, which only a large constraint has, is left to the manifest.
const MAX_FLAG_CHARACTERS: usize = 400;

/// What every fixed core's datasheet has. Each kind's template extends `datasheet.md`.
struct Sheet<'a> {
    core: &'a dyn Hardware,
    code: &'a dyn AnyCode,
    options: &'a Options,
    name: &'a str,
    reset: Reset,
    lanes: usize,
    stalls: bool,
    timing: Timing,
    /// The transfers of the look-ahead.
    ahead: usize,
    converters: Option<Shape<'a>>,
    units: Vec<Unit>,
}

impl<'a> Sheet<'a> {
    fn new(core: &'a Core<impl AnyCode>) -> Self {
        let options = &core.options;
        Self {
            core,
            code: core.code(),
            options,
            name: &options.name,
            reset: options.reset,
            lanes: options.lanes,
            stalls: options.handshake.is_full(),
            timing: core.timing,
            ahead: core.transfers_ahead(),
            converters: core.converters(),
            units: core.units(),
        }
    }

    fn files(&self, page: &impl Display) -> Files {
        let picture = self.stalls.then(|| ("img/timing.svg".into(), pictures::timing(self.core)));
        picture.into_iter().chain([("datasheet.md".into(), format!("{page}\n"))]).collect()
    }

    /// The flags that choose the code, if they are few enough to show.
    fn code_flags(&self) -> Option<String> {
        Some(self.options.code_flags(self.code).join(" "))
            .filter(|f| f.len() <= MAX_FLAG_CHARACTERS)
    }

    /// The bits that one lane's message takes in `tdata`.
    fn message_stride(&self) -> usize {
        self.code.message_bits().next_multiple_of(8)
    }

    fn frame_stride(&self) -> usize {
        self.code.frame_bits().next_multiple_of(8)
    }

    /// The module that holds all writable memory, if the core has one.
    fn ram_module(&self) -> Option<&str> {
        let mut names = self.core.modules().iter().map(|module| &module.name[..]);
        names.find(|name| name.strip_prefix(self.name) == Some("_ram"))
    }

    /// The registers that are copies of one another on purpose, by module.
    fn copies(&self) -> Option<String> {
        let declaration = format!("{KEEP} reg ");
        let of = |module: &locogen_hdl::Module| {
            let names = module.text.split(&declaration).skip(1);
            let names = names.filter_map(|rest| rest.split(';').next()?.split(' ').next_back());
            let names = Vec::from_iter(names.map(|name| format!("`{name}`"))).join(" and ");
            (!names.is_empty()).then(|| format!("{names} in `{}`", module.name))
        };
        self.core.modules().iter().filter_map(of).reduce(|all, more| format!("{all}, and {more}"))
    }

    fn module_figures(&self) -> String {
        let row = |unit: &Unit| {
            vec![
                format!("`{}`", unit.module),
                interface::purpose(unit, self.options),
                self.timing
                    .latency
                    .of(unit)
                    .map_or("varies".into(), |clocks| counted(clocks, "clock")),
                format!("{:.2}", self.core.payload_bits_per_clock(unit)),
            ]
        };
        table(
            ["Module", "Turns", "Latency", "Peak payload bits a clock"],
            self.units.iter().map(row),
        )
    }
}
