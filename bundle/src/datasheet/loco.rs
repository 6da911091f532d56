//! What a datasheet says only of LOCO codes.

use askama::Template;
use locogen_hdl::Core;
use locogen_model::{Code, Info};

use super::{
    Sheet, interface,
    markdown::{counted, table},
    mode::Mode,
    sectors, title,
};
use crate::Files;

#[derive(Template)]
#[template(path = "datasheet_loco.md", escape = "none")]
struct LocoSheet<'a> {
    sheet: Sheet<'a>,
    core: &'a Core,
    modes: Vec<Mode<'a>>,
}

pub(crate) fn files(core: &Core) -> Files {
    let modes =
        Vec::from_iter((0..core.codec.modes().len()).map(|mode| Mode::new(&core.codec, mode)));
    let page = LocoSheet { sheet: Sheet::new(core), core, modes };
    page.sheet.files(&page).into_iter().chain(page.modes.iter().flat_map(Mode::pictures)).collect()
}

impl LocoSheet<'_> {
    fn has_tracks(&self) -> bool {
        self.modes[0].code.kind().is_some()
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

    fn layout(&self, code: &Code) -> String {
        let (bridge, column) = (code.joint(), code.column_bits());
        let order = code.precision().map_or("in lexicographic order", |_| "by the code's weights");
        let message = [
            (code.index_bits(), format!("Index of the codeword, {order}")),
            (bridge.bits(), "Label of the bridge".into()),
            (code.uncoded_bits(), "Lower track, a bit for each column, the earliest lowest".into()),
            (self.sheet.message_stride() - code.message_bits(), "Padding".into()),
        ];
        let frame = [
            (bridge.symbols() * column, format!("Bridge, {}", counted(bridge.symbols(), "column"))),
            (code.length() * column, format!("Codeword, {}", counted(code.length(), "column"))),
            (self.sheet.frame_stride() - code.frame_bits(), "Padding".into()),
        ];
        interface::layout(&message, &frame)
    }
}
