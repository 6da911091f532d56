//! `datasheet.md` and its pictures: all that it takes to integrate one core.

mod bridged;
mod direct;
mod example;
mod interface;
mod markdown;
mod mode;
mod pictures;
pub(crate) mod programmable;
pub(crate) mod sectors;
mod title;

use askama::Template;
use locogen_hdl::{Core, Hardware, Reset, Unit, verilog::attribute::KEEP};
use locogen_model::{Code, Info, bits_for};

use crate::Files;
use markdown::{counted, table};
use mode::Mode;

/// A longer list of flags, which only a large constraint has, is left to the manifest.
const MAX_FLAG_CHARACTERS: usize = 400;

#[derive(Template)]
#[template(path = "datasheet.md", escape = "none")]
struct Sheet<'a> {
    core: &'a Core,
    name: &'a str,
    reset: Reset,
    lanes: usize,
    period: usize,
    units: Vec<Unit>,
    modes: Vec<Mode<'a>>,
}

pub(crate) fn files(core: &Core) -> Files {
    let sheet = Sheet {
        core,
        name: &core.options.name,
        reset: core.options.reset,
        lanes: core.options.lanes,
        period: core.timing.period,
        units: core.units(),
        modes: (0..core.codec.modes().len()).map(|mode| Mode::new(&core.codec, mode)).collect(),
    };
    let mut files: Files = sheet.modes.iter().flat_map(Mode::pictures).collect();
    files.insert("img/timing.svg".into(), pictures::timing(core));
    files.insert("datasheet.md".into(), format!("{sheet}\n"));
    files
}

impl Sheet<'_> {
    /// The flags that choose the code, if they are few enough to show.
    fn code_flags(&self) -> Option<String> {
        Some(self.core.codec.spec().flags().join(" ")).filter(|f| f.len() <= MAX_FLAG_CHARACTERS)
    }

    /// The module that holds all writable memory, if the core has one.
    fn ram_module(&self) -> Option<&str> {
        let mut names = self.core.modules.iter().map(|module| &module.name[..]);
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
        self.core.modules.iter().filter_map(of).reduce(|all, more| format!("{all}, and {more}"))
    }

    fn has_bridge(&self) -> bool {
        self.core.codec.spec().has_bridge()
    }

    fn balance(&self) -> Option<usize> {
        self.core.codec.spec().balance()
    }

    fn reads_through_damage(&self) -> bool {
        self.modes[0].code.reads_through_damage()
    }

    fn precision(&self) -> Option<usize> {
        self.core.codec.spec().precision
    }

    fn column_bits(&self) -> usize {
        self.core.codec.widest(Code::column_bits)
    }

    fn mode_bits(&self) -> usize {
        bits_for(self.modes.len())
    }

    fn code_figures(&self) -> String {
        let row = |label: &str, figure: fn(&Info) -> String| {
            let figures = self.modes.iter().map(|mode| figure(&mode.info));
            [label.into()].into_iter().chain(figures).collect()
        };
        let damage = self.modes.iter().map(|mode| format!("{:.1}", mode.code.mean_wrong_bits()));
        let mut rows = vec![
            row("Message", |info| counted(info.message_bits, "bit")),
            row("Frame", |info| {
                format!(
                    "{}, {}",
                    counted(info.frame_symbols, "column"),
                    counted(info.frame_bits, "bit")
                )
            }),
            row("Index size s", |info| counted(info.index_bits, "bit")),
            row("Normalized rate", |info| format!("{:.4}", info.normalized_rate)),
            row("Normalized capacity", |info| format!("{:.4}", info.normalized_capacity)),
            row("Longest run of one symbol", |info| {
                info.max_run.map_or("unbounded".into(), |run| run.to_string())
            }),
            ["Mean wrong message bits after one wrong bit".into()]
                .into_iter()
                .chain(damage)
                .collect(),
        ];
        if let Some(bound) = self.balance() {
            let bounds = self.modes.iter().map(|_| format!("within ±{bound}"));
            rows.push(["Running sum of the levels".into()].into_iter().chain(bounds).collect());
        }
        table([String::new()].into_iter().chain(self.modes.iter().map(Mode::heading)), rows)
    }

    fn module_figures(&self) -> String {
        let row = |unit: &Unit| {
            vec![
                format!("`{}`", unit.module),
                interface::purpose(unit, &self.core.options),
                self.core.latency(unit).map_or("varies".into(), |clocks| counted(clocks, "clock")),
                format!("{:.2}", self.core.payload_bits_per_clock(unit)),
            ]
        };
        table(
            ["Module", "Turns", "Latency", "Peak payload bits a clock"],
            self.units.iter().map(row),
        )
    }
}
