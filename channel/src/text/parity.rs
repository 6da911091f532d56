//! The parity and user density of each point, as a table.

use super::{aligned, figure};
use crate::{Answer, ENOUGH_BAD_FRAMES, Placement, Point, Protection, Sector};

/// `None` if the sweep had no sector.
pub fn parity_table(answer: &Answer) -> Option<String> {
    let Sector { bytes, failure, symbol_bits, .. } = answer.sector?;
    let headings = [
        answer.swept.name(),
        "code",
        "rate",
        "parity outside",
        "user density",
        "parity inside",
        "user density",
    ];
    let row = |point: &Point| {
        let rate = format!("{:.4}", point.normalized_rate);
        let place = [figure(answer.swept.value(point)), point.label(), rate];
        let protections =
            Placement::REED_SOLOMON.into_iter().filter_map(|it| point.ecc.protection(it));
        let cells = protections.flat_map(|it| cells(it, symbol_bits.is_none()));
        place.into_iter().chain(cells).collect()
    };
    let symbols = match symbol_bits {
        Some(bits) => format!("{bits}-bit symbols"),
        None => "the narrowest symbols\nthat are enough".into(),
    };
    Some(format!(
        "Sectors of {bytes} bytes, of which {failure:e} may fail, under a Reed–Solomon code of \
         {symbols}.\n\n{}\n\
         Outside: the sector and its parity go through the encoder. Inside: parity is computed over \
         the\ncoded columns, and then encoded. User density is density × the user's share of a \
         sector's frames.\n\
         Parity is in symbols, with its 95% interval. ≤ and ≥ are bounds, where fewer than \
         {ENOUGH_BAD_FRAMES} frames had\nerrors. With - no code of this symbol size is enough; with \
         ? there were too few --frames to tell.\n",
        aligned(&headings, answer.points.iter().map(row)),
    ))
}

fn cells(protection: &Protection, name_width: bool) -> [String; 2] {
    let end = |parity: Option<usize>| parity.map_or("too many".into(), |it| it.to_string());
    let width = if name_width { format!(" × {} bits", protection.symbol_bits) } else { "".into() };
    match (protection.parity_symbols.zip(protection.user_density), protection.bound) {
        (None, _) if protection.parity_symbols_low.is_some() => ["?", "?"].map(String::from),
        (None, _) => ["-", "-"].map(String::from),
        (Some((parity, density)), true) => [format!("≤{parity}{width}"), format!("≥{density:.3}")],
        (Some((parity, density)), false) => {
            let [low, high] =
                [protection.parity_symbols_low, protection.parity_symbols_high].map(end);
            [format!("{parity} ({low} to {high}){width}"), format!("{density:.3}")]
        }
    }
}
