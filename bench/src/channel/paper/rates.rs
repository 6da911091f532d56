//! The paper's two tables of rates, beside ours.

use anyhow::Result;
use locogen_model::{BuiltIn, Code};

use crate::page::Page;

/// m, with the paper's normalized rate and adder size.
type Row = (usize, &'static str, usize);

const OT: [Row; 6] = [
    (10, "0.8056", 26),
    (14, "0.8125", 36),
    (21, "0.8261", 54),
    (30, "0.8333", 77),
    (50, "0.8397", 128),
    (81, "0.8434", 207),
];
const ST: [Row; 6] = [
    (5, "0.7083", 7),
    (9, "0.7222", 12),
    (12, "0.7333", 16),
    (23, "0.7436", 30),
    (34, "0.7477", 44),
    (49, "0.7500", 63),
];

pub fn tables(page: &mut Page) -> Result<()> {
    let cells = |kind, (length, rate, adder): Row| -> Result<String> {
        let code = Code::built_in(kind, length)?;
        Ok(format!(
            "{length} | {rate}, {adder} | {:.4}, {}",
            code.normalized_rate(),
            code.index_bits()
        ))
    };
    let row = |(ot, st)| Ok(format!("{} | {}", cells(BuiltIn::Ot, ot)?, cells(BuiltIn::St, st)?));
    let rows: Vec<_> = OT.into_iter().zip(ST).map(row).collect::<Result<_>>()?;
    page.table("rates", "OT-LOCO: m | the paper | ours | ST-LOCO: m | the paper | ours", &rows)
}
