//! What locogen's own sectors hold, and how to generate the best of them.

use super::{aligned, figure};
use crate::{Answer, Stored, Swept, scheme::label};

pub fn stored(answer: &Answer, all: &[Stored]) -> String {
    let Some(best) = all.first() else {
        return "locogen's own sectors are not enough here: they have 16 to 65536 bytes, and the \
                --parity given or up to 512 symbols.\n"
            .into();
    };
    let place = |it: &Stored| match answer.swept {
        Swept::Density { .. } => it.density,
        Swept::Energy { .. } => it.energy,
        Swept::Wear { .. } => it.wear,
    };
    let row = |it: &Stored| {
        vec![
            label(it.code, it.precision),
            format!("{}{:.3}", if it.bound { "≥" } else { "" }, it.user_density),
            figure(place(it)),
            format!("{} × {} bits", it.parity_symbols, it.symbol_bits),
            format!("{:.0e}", it.missed_marks),
        ]
    };
    let at = format!("at {}", answer.swept.name());
    format!(
        "locogen's own sectors have error correction inside, a mark, a CRC and at most 512 parity \
         symbols,\nso their best may be another. With the parity at the top of its interval they \
         hold:\n\n{}\n\
         Missed marks count wrong bits as if they came one by one. For {} at {} {}:\n  {}\n",
        aligned(&["code", "user density", &at, "parity", "missed marks"], all.iter().map(row)),
        label(best.code, best.precision),
        answer.swept.name(),
        figure(place(best)),
        best.command
    )
}
