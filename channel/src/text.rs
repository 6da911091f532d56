//! Results as a table, as CSV and as advice.

use serde_json::Value;

use crate::{Outcome, Point, Rate, Reach, Reconfiguration, Sweep, Swept, Tracks};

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
Message BER is after decoding; a codeword that breaks the constraint decodes as index zero.
The channel is a reconstruction of the paper's, whose own model is not public. The paper gives
no figure for the outer tracks' protection: FER, BER and message BER depend on --outer-margin.
";

pub fn table(sweep: &Sweep, points: &[Point]) -> String {
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    rows.extend(points.iter().map(row));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..HEADINGS.len()).filter_map(width).collect();
    let lines = rows.iter().map(|row| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    });
    format!(
        "Grains of {} nm, outer margin {}, m = {}, {}, seed {}.\n\n{}\n{LEGEND}",
        sweep.grain,
        sweep.outer_margin,
        sweep.schemes.first().map_or(0, |scheme| scheme.length()),
        if sweep.equal_energy { "equal energy per message bit" } else { "the same cells for all" },
        sweep.effort.seed,
        lines.collect::<String>(),
    )
}

fn row(point: &Point) -> Vec<String> {
    let place = [figure(point.density), figure(point.energy)];
    let run = [point.code.to_owned(), point.frames.to_string()];
    let rates = [point.fer, point.ber, point.middle_fer, point.middle_ber, point.message_ber];
    let shares = [point.pis_share, point.ipis_share, point.other_share];
    let share = |share| if point.middle_ber.errors == 0 { "-".into() } else { percent(share) };
    place.into_iter().chain(run).chain(rates.map(rate)).chain(shares.map(share)).collect()
}

/// `2.1e-3 ±4%`, or an upper bound such as `<3.8e-5`.
pub fn rate(rate: Rate) -> String {
    if rate.errors == 0 {
        return format!("<{:.1e}", rate.high);
    }
    let spread = (rate.high - rate.value).max(rate.value - rate.low) / rate.value;
    format!("{:.2e} ±{}%", rate.value, (100.0 * spread).ceil())
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// Four significant digits, without trailing zeros.
pub fn figure(value: f64) -> String {
    format!("{value:.3e}").parse().unwrap_or(value).to_string()
}

/// No field needs quotes: all are numbers, but for the code's built-in name.
pub fn csv(points: &[Point]) -> String {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let header = points.first().map(|point| point.fields().keys().cloned().collect());
    let rows = points.iter().map(|point| point.fields().values().map(plain).collect());
    header.into_iter().chain(rows).map(|row: Vec<String>| row.join(",") + "\n").collect()
}

pub fn advice(swept: Swept, found: &Reconfiguration) -> String {
    let mut text = format!(
        "The disk holds {} more under op than under ot.\n",
        percent(found.op_capacity_gain)
    );
    for tracks in Tracks::BOTH {
        let switch = found.on(tracks);
        let action = match (switch.op.outcome, switch.ot.outcome) {
            (Outcome::TooFewFrames, _) | (_, Outcome::TooFewFrames) => {
                "Raise --frames to decide.".into()
            }
            (Outcome::NeverMet, Outcome::NeverMet) => "Neither code will do.".into(),
            (Outcome::NeverMet, _) => "Use ot throughout.".into(),
            (Outcome::AlwaysMet, _) => "Use op throughout.".into(),
            _ if !outlasts(swept, switch.ot, switch.op) => {
                "Keep op: ot is not shown to last longer.".into()
            }
            _ => format!(
                "Switch from op to ot at {} {}. Averaged over the range that meets the limit,\n  \
                 that stores {} more than ot throughout.",
                swept.name(),
                figure(switch.op.until),
                percent(switch.capacity_saved)
            ),
        };
        text += &format!(
            "For a BER of at most {:e}, {}:\n  op {}.\n  ot {}.\n  {action}\n",
            found.ber_limit,
            tracks.name(),
            reach(swept, switch.op),
            reach(swept, switch.ot),
        );
    }
    text
}

fn reach(swept: Swept, reach: Reach) -> String {
    let [until, low, high] = [reach.until, reach.until_low, reach.until_high].map(figure);
    let name = swept.name();
    match reach.outcome {
        Outcome::Crosses => format!("meets it until {name} {until} ({low} to {high})"),
        Outcome::AlwaysMet => "meets it over the whole sweep".into(),
        Outcome::NeverMet => format!("misses it already at {name} {until}"),
        Outcome::TooFewFrames => "had no errors at some point, but too few frames to tell".into(),
    }
}

/// Whether one reach ends beyond the other, with no overlap of their intervals.
fn outlasts(swept: Swept, one: Reach, other: Reach) -> bool {
    let [one, other] =
        [one, other].map(|it| [it.until_low, it.until_high].map(|end| swept.harshness(end)));
    one[0].min(one[1]) > other[0].max(other[1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Switch;

    #[test]
    fn no_switch_is_advised_for_a_gain_within_the_noise() {
        let reach = |until: f64| Reach {
            outcome: Outcome::Crosses,
            until,
            until_low: until - 10.0,
            until_high: until + 10.0,
        };
        let switch = |ot| Switch { op: reach(500.0), ot: reach(ot), capacity_saved: 0.1 };
        let (all_tracks, middle_track) = (switch(490.0), switch(470.0));
        let found =
            Reconfiguration { ber_limit: 1e-3, op_capacity_gain: 0.1, all_tracks, middle_track };
        let text = advice(Swept::Energy { density: 1.0, pw50_down: 7.0 }, &found);
        let (all, middle) = text.split_once("middle track").unwrap();
        assert!(all.contains("Keep op") && middle.contains("to ot at energy 500."), "{text}");
    }
}
