//! Which code and density hold the most data, in words.

use super::{aligned, figure, percent, user_density};
use crate::{Answer, Edge, Lead, Peak, Placement, Ranking, UNCODED, answer::labels};

/// What narrows an interval: a point ends at either limit.
pub(super) const MORE_EFFORT: &str = "more --frames and --errors";

/// Each code at its best, what that leaves open, and the answer for each placement and for both.
pub fn answer(answer: &Answer) -> String {
    let placements = answer.placements().map(|it| {
        let lines = [verdict(answer, it), rivals(answer, it), switches(answer, it)].concat();
        let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        format!("{}:\n{lines}", setting(answer, it))
    });
    let kinds = [&Placement::REED_SOLOMON[..], &[Placement::Soft]].into_iter();
    let kinds = kinds.filter(|kind| answer.rankings.on(kind[0]).is_some());
    let parts = [peaks(answer), doubts(answer), placements.collect()].into_iter();
    let parts = parts.chain(kinds.map(|kind| conclusion(answer, kind)));
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join("\n")
}

pub(super) fn setting(answer: &Answer, placement: Placement) -> String {
    let (placement, detector) = (placement.phrase(), answer.detector.name());
    format!("With error correction {placement}, behind the {detector} detector")
}

/// `+5.2% ±0.4`, where ± reaches the further end of the interval, or the interval itself where the
/// gain rests on a bound.
pub fn gain(ranking: &Ranking, peak: &Peak) -> String {
    let (Some(gain), Some(low)) = (peak.gain, peak.gain_low) else { return String::new() };
    let Some(high) = peak.gain_high else { return format!("≥{:+.1}%", 100.0 * low) };
    if rests_on_a_bound(ranking, peak) {
        return format!("{:+.1}% to {:+.1}%", 100.0 * low, 100.0 * high);
    }
    format!("{:+.1}% ±{:.1}", 100.0 * gain, (1000.0 * (gain - low).max(high - gain)).ceil() / 10.0)
}

fn rests_on_a_bound(ranking: &Ranking, core: &Peak) -> bool {
    core.holding.bound || ranking.peak_of(UNCODED).is_some_and(|plain| plain.holding.bound)
}

fn peaks(answer: &Answer) -> String {
    let at = format!("at {}", answer.swept.name());
    let best = Vec::from_iter(answer.placements().map(|it| format!("best {}", it.name())));
    let headings = ["code"].into_iter().chain(best.iter().flat_map(|best| [best, &at[..], "gain"]));
    let row = |label: String| {
        let cells = answer.rankings.iter().flat_map(|(_, ranking)| match ranking.peak_of(&label) {
            Some(it) => {
                [user_density(it.holding), figure(it.place(answer.swept)), gain(ranking, it)]
            }
            None => ["-", "-", ""].map(String::from),
        });
        [label.clone()].into_iter().chain(cells).collect()
    };
    aligned(&Vec::from_iter(headings), labels(&answer.points).into_iter().map(row))
}

/// The peaks that may be higher than they were found to be.
fn doubts(answer: &Answer) -> String {
    let note = |cause: &str, applies: fn(&Peak) -> bool| {
        let named = labels(&answer.points).into_iter().filter_map(|label| {
            let holds = |it: &Placement| answer.on(*it).peak_of(&label).is_some_and(applies);
            match &Vec::from_iter(answer.placements().filter(holds).map(Placement::name))[..] {
                [] => None,
                all if all.len() == answer.placements().count() => Some(label),
                some => Some(format!("{label} {}", some.join(" and "))),
            }
        });
        let named = Vec::from_iter(named).join(", ");
        if named.is_empty() { named } else { format!("May hold more {cause}: {named}.\n") }
    };
    let wider = format!("past the ends of --{}", answer.swept.name());
    note(&wider, |peak| peak.cut_off_by == Some(Edge::EndOfSweep))
        + &note("with more --symbol-bits", |peak| peak.cut_off_by == Some(Edge::SymbolSize))
        + &note("than the bound from so few --frames", |peak| peak.holding.bound)
}

/// `user density 0.921 at density 1.3`.
fn amount(answer: &Answer, peak: &Peak) -> String {
    let place = figure(peak.place(answer.swept));
    format!("user density {} at {} {place}", user_density(peak.holding), answer.swept.name())
}

/// Whether it is shown to hold more than plain data.
fn pays(ranking: &Ranking, core: &Peak) -> bool {
    core.held.low > ranking.plain().high
}

/// `5.2% more`, or no more than the interval shows if the gain rests on a bound.
fn difference(ranking: &Ranking, core: &Peak) -> Option<String> {
    let words =
        |gain: f64| format!("{} {}", percent(gain.abs()), if gain < 0.0 { "less" } else { "more" });
    Some(match (core.gain_low?, core.gain_high) {
        _ if !rests_on_a_bound(ranking, core) => words(core.gain?),
        (low, _) if low > 0.0 => format!("at least {}", words(low)),
        (_, Some(high)) if high < 0.0 => format!("at least {}", words(high)),
        (low, high) => format!("between {} and {}", words(low), words(high?)),
    })
}

fn verdict(answer: &Answer, placement: Placement) -> Vec<String> {
    let ranking = answer.on(placement);
    let mut lines = vec![match ranking.peak_of(UNCODED) {
        Some(plain) => format!("With no constrained code the most is {}.", amount(answer, plain)),
        None => "With no constrained code, no parity is shown to be enough.".into(),
    }];
    let Some(core) = ranking.cores().next() else { return lines };
    let gain = difference(ranking, core).map_or(String::new(), |it| format!(": {it}"));
    lines.push(format!("The best core is {}, with {}{gain}.", core.label(), amount(answer, core)));
    if !ranking.cores().any(|core| pays(ranking, core)) {
        lines.push(
            match Vec::from_iter(ranking.cores_that_may_match(ranking.plain())).join(" or ") {
                none if none.is_empty() => "No core pays in this sweep.".into(),
                open => format!("This run cannot tell whether {open} pays."),
            },
        );
    }
    lines
}

/// Where the best core pays, those that may be as good and those that are not shown to pay.
fn rivals(answer: &Answer, placement: Placement) -> Vec<String> {
    let ranking = answer.on(placement);
    let Some(best) = ranking.cores().next().filter(|it| pays(ranking, it)) else { return vec![] };
    let close = ranking.cores_that_may_match(best.held).filter(|&it| it != best.label());
    let losing = ranking.cores().filter(|core| !pays(ranking, core)).map(Peak::label);
    let lists = [
        ("Within the noise of it", Vec::from_iter(close).join(", ")),
        ("Not shown to pay", Vec::from_iter(losing).join(", ")),
    ];
    let lists = lists.into_iter().filter(|(_, cores)| !cores.is_empty());
    lists.map(|(kind, cores)| format!("{kind}: {cores}.")).collect()
}

pub(super) fn switches(answer: &Answer, placement: Placement) -> Vec<String> {
    let ranges = &answer.on(placement).ranges;
    let line = |lead: &Lead| {
        let (name, [from, to]) = (answer.swept.name(), [lead.from, lead.to].map(three_digits));
        let range = if from == to {
            format!("At {name} {to}")
        } else {
            format!("From {name} {from} to {to}")
        };
        match (lead.label().as_deref(), lead.rivals.join(" or ").as_str()) {
            (None, "") => format!("{range}, no code is enough."),
            (None, open) => format!("{range}, this run cannot tell whether {open} is enough."),
            (Some(UNCODED), "") => format!("{range}, use no constrained code."),
            (Some(label), "") => format!("{range}, use {label}."),
            (Some(label), open) => format!("{range}, this run cannot tell {label} from {open}."),
        }
    };
    let in_doubt = ranges.iter().any(|lead| !lead.rivals.is_empty());
    let remedy = in_doubt.then(|| format!("To settle that, give {MORE_EFFORT}."));
    ranges.iter().map(line).chain(remedy).collect()
}

/// A crossing between two points is known no better.
fn three_digits(value: f64) -> String {
    figure(format!("{value:.2e}").parse().unwrap_or(value))
}

/// For the placements of one kind of error correction.
fn conclusion(answer: &Answer, kind: &[Placement]) -> String {
    let cores = kind.iter().flat_map(|&it| answer.on(it).cores().map(move |core| (it, core)));
    let paying = cores.filter(|&(it, core)| pays(answer.on(it), core));
    if let Some((placement, core)) = paying.max_by(|a, b| a.1.held.value.total_cmp(&b.1.held.value))
    {
        return winner(answer, kind, placement, core);
    }
    let in_doubt = |it: &Ranking| it.cores_that_may_match(it.plain()).next().is_some();
    let with = if kind == [Placement::Soft] { " at the soft bound" } else { "" };
    match answer.on(kind[0]).peak_of(UNCODED) {
        Some(_) if kind.iter().any(|&it| in_doubt(answer.on(it))) => {
            format!("This run cannot tell whether a core pays{with}. Give {MORE_EFFORT}.\n")
        }
        Some(plain) => format!(
            "No core {}{with}. Use no constrained code, for {}.\n",
            if labels(&answer.points).len() > 1 { "pays in this sweep" } else { "was tried" },
            amount(answer, plain)
        ),
        None if kind == [Placement::Soft] => "No code holds anything. Try a milder disk.\n".into(),
        None => {
            "No code is shown to be enough. Try a milder disk, more --symbol-bits or more --frames.\n"
                .into()
        }
    }
}

fn winner(answer: &Answer, kind: &[Placement], placement: Placement, core: &Peak) -> String {
    let ranking = answer.on(placement);
    let gain = difference(ranking, core)
        .map_or("and plain data is not shown to be enough".into(), |gain| {
            format!("{gain} than with no constrained code")
        });
    let mut text = format!(
        "The disk holds the most under {} with error correction {}:\n{}, {gain}.\n",
        core.label(),
        placement.phrase(),
        amount(answer, core),
    );
    let close = kind.iter().flat_map(|&it| {
        let others = answer.on(it).cores_that_may_match(core.held);
        let others = others.filter(move |&label| it != placement || label != core.label());
        others.map(move |label| format!("{label} {}", it.name()))
    });
    let close = Vec::from_iter(close).join(" or ");
    if !close.is_empty() {
        text += &format!("This run cannot tell it from {close}; {MORE_EFFORT} may.\n");
    }
    if ranking.peak_of(UNCODED).is_some_and(|it| it.cut_off_by.is_some()) {
        text +=
            "That gain may be too high, as this sweep may have missed the best for uncoded data.\n";
    }
    text
}
