//! Error rates as a table.

use super::{aligned, figure, percent, rate};
use crate::{Point, Sweep};

const HEADINGS: [&str; 12] = [
    "density",
    "energy",
    "code",
    "frames",
    "FER",
    "BER",
    "middle FER",
    "middle BER",
    "message BER",
    "PIS",
    "IPIS",
    "other",
];

const LEGEND: &str = "\
± reaches the further end of the 95% interval; < is its upper end where no error was seen.
PIS (plus isolation), IPIS (incomplete plus) and other are shares of the middle track's errors.
Message BER is after decoding; an exact code decodes a forbidden pattern as index zero.
The channel is a reconstruction of the paper's, whose own model is not public. The paper gives
no figure for the outer tracks' protection: FER, BER and message BER depend on --outer-margin.
";

pub fn table(sweep: &Sweep, points: &[Point]) -> String {
    format!(
        "Grains of {} nm, outer margin {}, m = {}, {}, seed {}.\n\n{}\n{LEGEND}",
        sweep.grain,
        sweep.outer_margin,
        sweep.schemes.first().map_or(0, |scheme| scheme.length()),
        if sweep.equal_energy { "equal energy per message bit" } else { "the same cells for all" },
        sweep.effort.seed,
        aligned(&HEADINGS, points.iter().map(row)),
    )
}

fn row(point: &Point) -> Vec<String> {
    let place = [figure(point.density), figure(point.energy)];
    let run = [point.label(), point.frames.to_string()];
    let rates = [point.fer, point.ber, point.middle_fer, point.middle_ber, point.message_ber];
    let shares = [point.pis_share, point.ipis_share, point.other_share];
    let share = |share| if point.middle_ber.errors == 0 { "-".into() } else { percent(share) };
    place.into_iter().chain(run).chain(rates.map(rate)).chain(shares.map(share)).collect()
}
