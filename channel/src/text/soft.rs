//! The soft bound of each point, as a table.

use super::{aligned, figure};
use crate::{Answer, Point};

const LEGEND: &str = "\
Parity is the least that a written bit needs, given the detector's ratios. User density is
density × (rate − parity). A real LDPC code holds less, and locogen builds none.
";

/// `None` if the sweep had no soft bound.
pub fn soft_table(answer: &Answer) -> Option<String> {
    let row = |point: &Point| {
        let soft = point.ecc.soft.as_ref()?;
        let spread = point.density * (soft.equivocation_high - soft.equivocation);
        let spread = (1000.0 * spread).ceil() / 1000.0;
        Some(vec![
            figure(answer.swept.value(point)),
            point.label(),
            format!("{:.4}", point.normalized_rate),
            format!("{:.4}", soft.equivocation),
            soft.user_density.map_or("-".into(), |it| format!("{it:.3} ±{spread:.3}")),
        ])
    };
    let rows: Vec<_> = answer.points.iter().map(row).collect::<Option<_>>()?;
    let headings = [answer.swept.name(), "code", "rate", "parity", "user density"];
    Some(format!(
        "The bound for soft decisions.\n\n{}\n{LEGEND}",
        aligned(&headings, rows.into_iter())
    ))
}
