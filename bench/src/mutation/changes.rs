//! The small changes that can be made to a core's Verilog.

use std::{fmt, ops::Range, sync::LazyLock};

use locogen_hdl::{Core, Module};
use locogen_model::BigUint;
use rand::{Rng, RngExt};
use regex_lite::{Captures, Regex};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Constant,
    Operator,
    Control,
}

#[derive(Clone)]
pub struct Change {
    pub kind: Kind,
    module: usize,
    place: Range<usize>,
    replacement: String,
    description: String,
}

/// Each pattern's first group is what changes.
const REWRITES: [(Kind, &str, &str); 17] = [
    (Kind::Operator, r" (\+) ", "-"),
    (Kind::Operator, r" (-) ", "+"),
    (Kind::Operator, r" (==) ", "!="),
    (Kind::Operator, r" (!=) ", "=="),
    (Kind::Operator, r" (&&) ", "||"),
    (Kind::Operator, r" (\|\|) ", "&&"),
    (Kind::Operator, r" (&) ", "|"),
    (Kind::Operator, r" ([|^]) ", "&"),
    (Kind::Operator, r" (>) ", ">="),
    (Kind::Operator, r" (>=) ", ">"),
    (Kind::Operator, r" (<) ", "<="),
    (Kind::Operator, r"([!~])[a-z(]", ""),
    (Kind::Control, r"\bif \(([^()]+)\)", "1'b1"),
    (Kind::Control, r"\bif \(([^()]+)\)", "1'b0"),
    (Kind::Control, r"\.(?:en|push|room|starting|loading)\(([^()]+)\)", "1'b1"),
    (Kind::Control, r"[:=] (\w+) \? ", "1'b0"),
    (Kind::Control, r"\.CYCLES\(\d+()\)", " + 1"),
];

static PATTERNS: LazyLock<[Regex; REWRITES.len()]> =
    LazyLock::new(|| REWRITES.map(|(_, pattern, _)| regex(pattern)));
static LITERAL: LazyLock<Regex> = LazyLock::new(|| regex(r"(\d+)'([bdh])([0-9a-f]+)"));
/// Comments, widths and the labels of a table's rows describe no logic. Changing the event list's
/// own condition would leave Verilog that cannot be synthesized.
static NOT_LOGIC: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r"//.*|\[[^\]]*\]|.*\b(localparam|for|unused_\w+)\b.*|^ *(\{[^{}]*\}|\d+'\w+):|if \(!?arst(_n)?\)",
    )
});

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// One change for each place and way in the modules that are `wanted`. `random` chooses which bit
/// of a constant flips.
pub fn all(core: &Core, wanted: impl Fn(&Module) -> bool, random: &mut impl Rng) -> Vec<Change> {
    let mut changes = Vec::new();
    for (module, source) in core.modules.iter().enumerate().filter(|(_, source)| wanted(source)) {
        let mut start = 0;
        for (number, line) in source.text.split('\n').enumerate() {
            let logic = NOT_LOGIC.replace_all(line, |found: &Captures| "_".repeat(found[0].len()));
            for (kind, place, replacement) in in_line(&logic, random) {
                let (before, after) = (line[..place.start].trim_start(), &line[place.end..]);
                let (name, old) = (&source.name, &line[place.clone()]);
                let description =
                    format!("{name}.v:{}: {before}«{old} → {replacement}»{after}", number + 1);
                let place = start + place.start..start + place.end;
                changes.push(Change { kind, module, place, replacement, description });
            }
            start += line.len() + 1;
        }
    }
    changes
}

fn in_line(line: &str, random: &mut impl Rng) -> Vec<(Kind, Range<usize>, String)> {
    let flipped = |found: Captures| {
        let width: u64 = found[1].parse().ok()?;
        let radix = match &found[2] {
            "b" => 2,
            "d" => 10,
            _ => 16,
        };
        let value = BigUint::parse_bytes(found[3].as_bytes(), radix)?;
        let changed = value ^ BigUint::from(1u8) << random.random_range(0..width);
        Some((Kind::Constant, found.get(3)?.range(), changed.to_str_radix(radix)))
    };
    let rewritten = PATTERNS.iter().zip(REWRITES).flat_map(|(pattern, (kind, _, new))| {
        pattern
            .captures_iter(line)
            .filter_map(move |found| Some((kind, found.get(1)?.range(), new.into())))
    });
    LITERAL.captures_iter(line).filter_map(flipped).chain(rewritten).collect()
}

impl Change {
    pub fn applied_to(&self, core: &Core) -> Core {
        let mut mutant = core.clone();
        mutant.modules[self.module].text.replace_range(self.place.clone(), &self.replacement);
        mutant
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
