//! What a datasheet says only of a table code.

use askama::Template;
use locogen_hdl::Core;
use locogen_model::table::{Size, TableCode, TableInfo};

use super::{
    Sheet, interface,
    markdown::{ROW_CHARACTERS, counted, table, words},
};
use crate::Files;

#[derive(Template)]
#[template(path = "datasheet_table.md", escape = "none")]
struct TableSheet<'a> {
    sheet: Sheet<'a>,
    code: &'a TableCode,
    info: TableInfo,
}

pub(crate) fn files(core: &Core<TableCode>) -> Files {
    let page =
        TableSheet { sheet: Sheet::new(core), code: &core.codec, info: core.codec.figures() };
    page.sheet.files(&page)
}

impl TableSheet<'_> {
    fn has_tracks(&self) -> bool {
        !self.code.rule().source().built_in_codes().is_empty()
    }

    fn start(&self) -> &str {
        let rows = self.code.rows();
        &rows.names[0][rows.start]
    }

    fn figures(&self) -> String {
        let info = &self.info;
        let states = Vec::from_iter(info.states_by_step.iter().map(usize::to_string));
        let sum = |(bound, start)| format!("within ±{bound}, from {start} after reset");
        let rows = [
            (
                "Forbidden patterns",
                (!info.patterns.is_empty()).then(|| words(&info.patterns, ROW_CHARACTERS)),
            ),
            ("Message", Some(counted(info.message_bits, "bit"))),
            (
                "Frame",
                Some(format!(
                    "{}, {}",
                    counted(info.frame_symbols, "column"),
                    counted(info.frame_bits, "bit")
                )),
            ),
            ("Steps, as bits:columns", Some(info.steps.join(" + "))),
            ("States at each step", Some(states.join(", "))),
            ("Normalized rate", Some(format!("{:.4}", info.normalized_rate))),
            ("Normalized capacity", Some(format!("{:.4}", info.normalized_capacity))),
            (
                "Longest run of one symbol",
                Some(info.max_run.map_or("unbounded".into(), |run| run.to_string())),
            ),
            (
                "Mean wrong message bits after one wrong bit",
                Some(format!("{:.1}", info.mean_wrong_bits)),
            ),
            ("Running sum of the levels", info.balance.zip(info.start_sum).map(sum)),
        ];
        table(
            ["", "The code"],
            rows.into_iter().filter_map(|(label, figure)| Some(vec![label.into(), figure?])),
        )
    }

    fn layout(&self) -> String {
        let (info, code) = (&self.info, self.sheet.code);
        let sizes = || self.code.rows().graph.steps.iter().map(|step| step.size).enumerate();
        let mut message = Vec::from_iter(
            sizes().map(|(step, size)| (size.bits, format!("Message of step {step}"))),
        );
        message.extend([
            (info.uncoded_bits, "Lower track, a bit for each column, the earliest lowest".into()),
            (self.sheet.message_stride() - info.message_bits, "Padding".into()),
        ]);
        let column_bits = code.widths(0).column_bits;
        let word = |(step, size): (usize, Size)| {
            (
                size.symbols * column_bits,
                format!("Word of step {step}, {}", counted(size.symbols, "column")),
            )
        };
        let padding = (self.sheet.frame_stride() - info.frame_bits, "Padding".into());
        interface::layout(&message, &Vec::from_iter(sizes().map(word).chain([padding])))
    }
}
