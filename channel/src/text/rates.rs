//! Error rates as a table.

use super::{aligned, figure, percent, rate};
use crate::{Detector, Head, Point, Sweep, Swept};

const HEADINGS: [&str; 10] = [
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

const NOTABLE_CUT: f64 = 0.05;

const LEGEND: &str = "\
± reaches the further end of the 95% interval; < is its upper end where no error was seen.
PIS (plus isolation), IPIS (incomplete plus) and other are shares of the middle track's errors.
Message BER is after decoding; an exact code decodes a forbidden pattern as index zero.
The channel is a reconstruction of the paper's, whose own model is not public.
";

const THRESHOLD: &str = "\
The threshold is the paper's detector. A drive's makes far fewer errors, and gains less from a code:
try --detector trellis.
";

pub fn table(sweep: &Sweep, points: &[Point]) -> String {
    // A wear sweep has one density and energy, and any other has one wear.
    let (fixed, places): (_, &[&str]) = match sweep.swept {
        Swept::Wear { density, .. } => (format!("density {density}"), &["wear"]),
        _ => (format!("wear {}", sweep.wear), &["density", "energy"]),
    };
    let has_no_bridge =
        sweep.schemes.iter().filter_map(|it| it.code()?.loco()).any(|it| !it.spec().has_bridge());
    let row = |point| row(sweep.swept, point);
    format!(
        "Detector {}{}, noise {}, {fixed}, grains of {} nm, outer margin {}, m = {}{}, {}, seed {}.\n\n\
         {}\n{LEGEND}{}{}",
        sweep.detector.name(),
        if sweep.one_detector { " for plain data" } else { "" },
        sweep.noise,
        sweep.grain,
        sweep.outer_margin,
        sweep.schemes.first().map_or(0, |scheme| scheme.length()),
        if has_no_bridge { " with no bridge" } else { "" },
        if sweep.equal_energy { "equal energy per message bit" } else { "the same cells for all" },
        sweep.effort.seed,
        aligned(&[places, &HEADINGS].concat(), points.iter().map(row)),
        if sweep.detector == Detector::Threshold { THRESHOLD } else { "" },
        cut_off(points),
    )
}

fn cut_off(points: &[Point]) -> String {
    match points.iter().map(|point| Head::share_cut_off(&point.geometry)).fold(0.0, f64::max) {
        ..NOTABLE_CUT => String::new(),
        share => format!(
            "The head is cut off, which here leaves out up to {} of its response along the tracks.\n\
             A whole head may read very differently: try --head-columns auto.\n",
            percent(share)
        ),
    }
}

fn row(swept: Swept, point: &Point) -> Vec<String> {
    let place = match swept {
        Swept::Wear { .. } => vec![figure(point.wear)],
        _ => vec![figure(point.density), figure(point.energy)],
    };
    let run = [point.label(), point.frames.to_string()];
    let rates = [point.fer, point.ber, point.middle_fer, point.middle_ber, point.message_ber];
    let shares = [point.pis_share, point.ipis_share, point.other_share];
    let share = |share| if point.middle_ber.errors == 0 { "-".into() } else { percent(share) };
    place.into_iter().chain(run).chain(rates.map(rate)).chain(shares.map(share)).collect()
}
