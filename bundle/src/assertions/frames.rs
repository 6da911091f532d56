//! The module that holds a stream of columns to a fixed core's constraint.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;
use locogen_hdl::{Options, Reset};
use locogen_model::{AnyCode, Code, Codec, Constraint, Symbol, isolation_forbidden_by};

const LINE_CHARACTERS: usize = 72;

#[derive(Template)]
#[template(path = "assertions/frame_rules.sv", escape = "none")]
struct Rules<'a> {
    name: &'a str,
    reset: Reset,
    mode_bits: usize,
    column_bits: usize,
    /// By mode.
    frame_columns: Vec<usize>,
    /// The columns in the longest pattern.
    kept: usize,
    sets: Vec<Set>,
    /// Each mode that forbids something, with the name of its set.
    by_mode: Vec<(usize, String)>,
    switches: Vec<Switch>,
    /// If a column can hold values that are no symbol.
    alphabet: Option<usize>,
    balance: Option<Balance<'a>>,
}

/// Patterns that one function looks for.
struct Set {
    name: String,
    purpose: String,
    uncoded_tracks: usize,
    patterns: BTreeSet<Vec<Symbol>>,
}

/// The changes of mode across which a bridge keeps one set out.
struct Switch {
    set: String,
    pairs: Vec<(usize, usize)>,
}

struct Balance<'a> {
    bound: i64,
    start: i64,
    ends_at_zero: bool,
    levels: &'a [i32],
    toggles: bool,
    uncoded_tracks: usize,
}

/// `None` if every stream obeys the constraint.
pub(super) fn rules(options: &Options, code: &dyn AnyCode) -> Option<String> {
    let own = (0..code.mode_count()).map(|mode| (mode, Set::of_mode(code, mode)));
    let own = own.filter(|(_, set)| !set.is_empty());
    let (by_mode, mut sets): (Vec<_>, Vec<_>) =
        own.map(|(mode, set)| ((mode, set.name.clone()), set)).unzip();
    let switches = code.loco().map(|codec| switches(codec, &mut sets)).unwrap_or_default();
    let balance = code.balance(0).map(|balance| Balance {
        // No frame's sum comes near the limit of an `int`.
        bound: balance.bound.min(i32::MAX as usize) as i64,
        start: balance.start,
        ends_at_zero: balance.ends_frames_at_zero,
        levels: balance.levels.values(),
        toggles: balance.levels.toggles(),
        uncoded_tracks: code.widths(0).uncoded_tracks,
    });
    let longest = sets.iter().flat_map(|set| &set.patterns).map(Vec::len).max();
    let rules = Rules {
        name: &options.name,
        reset: options.reset,
        mode_bits: code.mode_bits(),
        column_bits: code.widths(0).column_bits,
        frame_columns: code.all_widths().map(|widths| widths.frame_symbols).collect(),
        kept: longest.or(balance.as_ref().map(|_| 1))?,
        sets,
        by_mode,
        switches,
        alphabet: Some(code.constraint(0).alphabet()).filter(|size| !size.is_power_of_two()),
        balance,
    };
    Some(rules.to_string())
}

/// Adds the sets that they need.
fn switches(codec: &Codec, sets: &mut Vec<Set>) -> Vec<Switch> {
    let modes = if codec.spec().has_bridge() { codec.modes() } else { &[] };
    let mut switches: Vec<Switch> = Vec::new();
    for (from, earlier) in modes.iter().enumerate() {
        for (to, later) in modes.iter().enumerate().filter(|&(to, _)| to != from) {
            let set = Set::across(earlier, later, codec.spec().source.further());
            match switches.iter_mut().find(|known| known.set == set.name) {
                Some(known) => known.pairs.push((from, to)),
                None if set.is_empty() => {}
                None => {
                    switches.push(Switch { set: set.name.clone(), pairs: vec![(from, to)] });
                    sets.push(set);
                }
            }
        }
    }
    switches
}

impl Rules<'_> {
    /// A constant of the width of the recent columns.
    fn digits(&self, digits: &str) -> String {
        constant(self.kept, digits)
    }
}

fn constant(columns: usize, digits: &str) -> String {
    format!("{}'h{digits}", 4 * columns)
}

impl Set {
    fn of_mode(code: &dyn AnyCode, mode: usize) -> Self {
        let name = code.name(mode);
        Self {
            name: name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"),
            purpose: format!("of the code `{name}`"),
            uncoded_tracks: code.widths(mode).uncoded_tracks,
            patterns: code.constraint(mode).patterns().iter().cloned().collect(),
        }
    }

    /// The weaker code's kind of isolation, and any further patterns.
    fn across(earlier: &Code, later: &Code, further: Option<&Constraint>) -> Self {
        let mut shared = isolation_forbidden_by(earlier).iter().zip(isolation_forbidden_by(later));
        let weaker = shared.next_back().map(|(kind, _)| *kind);
        let constraints = weaker.map(|kind| kind.constraint()).into_iter().chain(further.cloned());
        let name = weaker.map_or("none", |kind| kind.name());
        Self {
            name: format!("{name}_at_a_change"),
            purpose: format!("that a change of mode keeps out if the weaker code is `{name}`"),
            uncoded_tracks: 0,
            patterns: constraints.flat_map(|it| it.patterns().to_vec()).collect(),
        }
    }

    fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// The items of a `case` over `kept` columns.
    fn lines_by_length(&self, kept: usize) -> Vec<(usize, Vec<String>)> {
        let mut by_length: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for pattern in &self.patterns {
            let digits: String = pattern.iter().map(|symbol| format!("{symbol:x}")).collect();
            by_length.entry(pattern.len()).or_default().push(constant(kept, &digits));
        }
        let lines = |items: Vec<String>| {
            let in_a_line = (LINE_CHARACTERS / (items[0].len() + 2)).max(1);
            items.chunks(in_a_line).map(|line| line.join(", ")).collect()
        };
        by_length.into_iter().map(|(length, items)| (length, lines(items))).collect()
    }
}

impl Switch {
    fn condition(&self) -> String {
        let pair =
            |(from, to): &(usize, usize)| format!("next.earlier == {from} && next.mode == {to}");
        Vec::from_iter(self.pairs.iter().map(pair)).join("\n                    || ")
    }
}
