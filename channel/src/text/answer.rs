//! Which code and density hold the most data, in words.

use super::{aligned, figure, percent};
use crate::{Answer, Edge, Lead, Peak, Placement, UNCODED, answer::labels};

/// Each code at its best, what that leaves open, and the answer for each placement and for both.
pub fn answer(answer: &Answer) -> String {
    let placements = Placement::BOTH.map(|it| {
        let lines = [verdict(answer, it), rivals(answer, it), switches(answer, it)].concat();
        let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        format!("With error correction {}:\n{lines}", it.name())
    });
    let parts = [peaks(answer), doubts(answer), placements.concat(), conclusion(answer)];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
}

/// `+5.2% ±0.4`, where ± reaches the further end of the interval, or a bound such as `≥+5.2%`.
pub fn gain(peak: &Peak) -> String {
    let (Some(gain), Some(low)) = (peak.gain, peak.gain_low) else { return String::new() };
    if peak.bound {
        return format!("≥{:+.1}%", 100.0 * low);
    }
    let spread = (gain - low).max(peak.gain_high.unwrap_or(gain) - gain);
    format!("{:+.1}% ±{:.1}", 100.0 * gain, (1000.0 * spread).ceil() / 10.0)
}

fn peaks(answer: &Answer) -> String {
    let at = format!("at {}", answer.swept.name());
    let headings = ["code", "best outside", &at, "gain", "best inside", &at, "gain"];
    let row = |label: String| {
        let cells = Placement::BOTH.map(|placement| match answer.on(placement).peak_of(&label) {
            Some(peak) => [user_density(peak), figure(peak.place(answer.swept)), gain(peak)],
            None => ["-", "-", ""].map(String::from),
        });
        [label].into_iter().chain(cells.concat()).collect()
    };
    aligned(&headings, labels(&answer.points).into_iter().map(row))
}

fn user_density(peak: &Peak) -> String {
    format!("{}{:.3}", if peak.bound { "≥" } else { "" }, peak.user_density)
}

/// The peaks that may be higher than they were found to be.
fn doubts(answer: &Answer) -> String {
    let note = |cause: &str, applies: fn(&Peak) -> bool| {
        let named = labels(&answer.points).into_iter().filter_map(|label| {
            match Placement::BOTH.map(|it| answer.on(it).peak_of(&label).is_some_and(applies)) {
                [false, false] => None,
                [true, true] => Some(label),
                [outside, _] => {
                    Some(format!("{label} {}", if outside { "outside" } else { "inside" }))
                }
            }
        });
        let named = Vec::from_iter(named).join(", ");
        if named.is_empty() { named } else { format!("May hold more {cause}: {named}.\n") }
    };
    let wider = format!("past the ends of --{}", answer.swept.name());
    note(&wider, |peak| peak.cut_off_by == Some(Edge::EndOfSweep))
        + &note("with more --symbol-bits", |peak| peak.cut_off_by == Some(Edge::SymbolSize))
        + &note("than the bound from so few --frames", |peak| peak.bound)
}

/// `user density 0.921 at density 1.3`.
fn amount(answer: &Answer, peak: &Peak) -> String {
    let place = figure(peak.place(answer.swept));
    format!("user density {} at {} {place}", user_density(peak), answer.swept.name())
}

/// Whether it is shown to hold more than plain data, or is enough where that never is.
fn pays(core: &Peak) -> bool {
    core.gain_low.is_none_or(|gain| gain > 0.0)
}

fn more_or_less(gain: f64) -> String {
    format!("{} {}", percent(gain.abs()), if gain < 0.0 { "less" } else { "more" })
}

fn verdict(answer: &Answer, placement: Placement) -> Vec<String> {
    let ranking = answer.on(placement);
    let plain = match ranking.peak_of(UNCODED) {
        Some(plain) => format!("With no constrained code the most is {}.", amount(answer, plain)),
        None => "With no constrained code, no parity is shown to be enough.".into(),
    };
    let core = ranking.cores().next().map(|core| {
        let best = format!("The best core is {}, with {}", core.label(), amount(answer, core));
        match core.gain {
            None => format!("{best}."),
            Some(gain) if pays(core) => format!("{best}: {}.", more_or_less(gain)),
            Some(gain) if core.gain_high.is_some_and(|high| high < 0.0) => {
                format!("{best}: {}, so no core pays.", more_or_less(gain))
            }
            Some(gain) => format!("{best}: {}, which is within the noise.", more_or_less(gain)),
        }
    });
    [plain].into_iter().chain(core).collect()
}

/// Where the best core pays, those that may be as good and those that do not pay.
fn rivals(answer: &Answer, placement: Placement) -> Vec<String> {
    let mut cores = answer.on(placement).cores();
    let Some(best) = cores.next().filter(|best| pays(best)) else { return Vec::new() };
    let (paying, losing): (Vec<_>, Vec<_>) = cores.partition(|core| pays(core));
    let close = paying.into_iter().filter(|core| !best.held.clearly_above(core.held)).collect();
    let lists = [("Within the noise of it", close), ("Not shown to pay", losing)];
    let lines = lists.into_iter().filter(|(_, cores)| !cores.is_empty()).map(|(kind, cores)| {
        format!("{kind}: {}.", Vec::from_iter(cores.into_iter().map(Peak::label)).join(", "))
    });
    lines.collect()
}

fn switches(answer: &Answer, placement: Placement) -> Vec<String> {
    let line = |lead: &Lead| {
        let (name, [from, to]) = (answer.swept.name(), [lead.from, lead.to].map(three_digits));
        let range = if from == to {
            format!("At {name} {to}")
        } else {
            format!("From {name} {from} to {to}")
        };
        match lead.label().as_deref() {
            None => format!("{range}, no code is shown to be enough."),
            Some(UNCODED) => format!("{range}, use no constrained code."),
            Some(label) => format!("{range}, use {label}."),
        }
    };
    answer.on(placement).ranges.iter().map(line).collect()
}

/// A crossing between two points is known no better.
fn three_digits(value: f64) -> String {
    figure(format!("{value:.2e}").parse().unwrap_or(value))
}

fn conclusion(answer: &Answer) -> String {
    let cores = Placement::BOTH.map(|it| answer.on(it).cores().map(move |core| (it, core)));
    let paying = cores.into_iter().flatten().filter(|(_, core)| pays(core));
    let best = paying.max_by(|a, b| a.1.held.value.total_cmp(&b.1.held.value));
    match (best, answer.outside.peak_of(UNCODED)) {
        (Some((placement, core)), plain) => format!(
            "The disk holds the most under {} with error correction {}:\n{}, {}.\n{}",
            core.label(),
            placement.name(),
            amount(answer, core),
            core.gain.map_or("and nothing with no constrained code".into(), |gain| {
                format!("{} than with no constrained code", more_or_less(gain))
            }),
            if plain.is_some_and(|it| it.bound || it.cut_off_by == Some(Edge::EndOfSweep)) {
                "That gain may be too high, as this sweep may have missed the best for uncoded data.\n"
            } else {
                ""
            },
        ),
        (None, Some(plain)) => format!(
            "{} Use no constrained code, for {}.\n",
            if labels(&answer.points).len() > 1 {
                "No core is shown to pay on this disk."
            } else {
                "No core was tried."
            },
            amount(answer, plain)
        ),
        (None, None) => {
            "No code is shown to be enough. Try a milder disk, more --symbol-bits or more --frames.\n"
                .into()
        }
    }
}
