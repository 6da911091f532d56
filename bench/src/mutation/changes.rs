//! The small changes that can be made to a core's Verilog.

use std::{fmt, iter::successors, ops::Range, sync::LazyLock};

use locogen_hdl::{AnyCore, Module};
use locogen_model::BigUint;
use rand::{Rng, RngExt};
use regex_lite::{Captures, Regex};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Constant,
    Operator,
    Control,
    Narrowed,
    Dropped,
}

#[derive(Clone)]
pub struct Change {
    pub kind: Kind,
    pub module: String,
    /// Counted from 0.
    line_number: usize,
    line: String,
    /// Within the line.
    place: Range<usize>,
    replacement: String,
}

/// A name or a number, in which an index has become underscores.
const OPERAND: &str = r"~?[\w']+";
/// What can stand between two operators.
const TERM: &str = r"[!~]?[|&]?(?:[\w']+|\([^()]*\))(?: (?:==|!=|<|>|>=|<=) ~?[\w']+)?";

/// Each pattern's first group is what changes. `$2` and `$3` stand for the next ones.
const REWRITES: [(Kind, &str, &str); 25] = [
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
    (
        Kind::Control,
        r"\.(?:en|push|room|offered|busy|starting|start|load|read|write)\(([^()]+)\)",
        "1'b1",
    ),
    (Kind::Control, r"[:=] ([a-z]\w*) \? ", "1'b0"),
    (Kind::Control, r"\.(?:CYCLES|POSITION|FIRST)\([^()]+()\)", " + 1"),
    // Each of these loses a top bit.
    (Kind::Narrowed, r"^ *(?:reg|wire) +_+()___ +[a-z]", " - 1"),
    (
        Kind::Narrowed,
        r"(?:[=&|:] |\()((OPERAND) == (OPERAND))(?:[;,)]| [&|?])",
        "(~|(($2 ^ $3) << 1))",
    ),
    (
        Kind::Narrowed,
        r"(?:[=&|:] |\()((OPERAND) != (OPERAND))(?:[;,)]| [&|?])",
        "(|(($2 ^ $3) << 1))",
    ),
    (Kind::Narrowed, r"[ (~](\|([a-z]\w*))", "|($2 << 1)"),
    (Kind::Narrowed, r"[ ({](&([a-z]\w*))", "~|(~$2 << 1)"),
    (Kind::Dropped, r"( (?:&&|\|\|) TERM)(?:[;,)]| &&| \|\|| \?)", ""),
    (Kind::Dropped, r"(?:[=:] |\(|\|\| )(TERM (?:&&|\|\|) )", ""),
    (Kind::Dropped, r"( [-+&|^] TERM)(?:[;,)]| [-+&|^:] )", ""),
];

static PATTERNS: LazyLock<[Regex; REWRITES.len()]> = LazyLock::new(|| {
    REWRITES.map(|(_, it, _)| regex(&it.replace("OPERAND", OPERAND).replace("TERM", TERM)))
});
static LITERAL: LazyLock<Regex> = LazyLock::new(|| regex(r"(\d+)'([bdh])([0-9a-f]+)"));
/// What describes no logic. Each is an alternative of one pattern.
const NOT_LOGIC: [&str; 5] = [
    r"//.*",
    // Widths, and the numbers and loops that shape a module as it is elaborated.
    r"\[[^\]]*\]|\.\w*(WIDTH|BITS)\([^()]*\)",
    r".*\b(parameter|localparam [A-Zi]\w*|for|while|unused_\w+)\b.*|.*\bif \(.*\) begin : .*",
    // The label of a table's row.
    r"^ *(\{[^{}]*\}|\d+'\w+):",
    // Changing the event list's own condition would leave Verilog that cannot be synthesized.
    r"if \(!?arst(_n)?\)",
];
static SKIPPED: LazyLock<Regex> = LazyLock::new(|| regex(&NOT_LOGIC.join("|")));

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// One change for each place and way in the modules that are `wanted`. `random` chooses which bit
/// of a constant flips.
pub fn all(core: &AnyCore, wanted: impl Fn(&Module) -> bool, random: &mut impl Rng) -> Vec<Change> {
    let mut changes = Vec::new();
    for module in core.modules().iter().filter(|module| wanted(module)) {
        for (line_number, line) in module.text.lines().enumerate() {
            let logic = SKIPPED.replace_all(line, |found: &Captures| "_".repeat(found[0].len()));
            for (kind, place, replacement) in in_line(line, &logic, random) {
                let (module, line) = (module.name.clone(), line.into());
                changes.push(Change { kind, module, line_number, line, place, replacement });
            }
        }
    }
    changes
}

/// `logic` is the line with underscores for all else.
fn in_line(line: &str, logic: &str, random: &mut impl Rng) -> Vec<(Kind, Range<usize>, String)> {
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
        // The operator that ends one match may start the next.
        let next = |last: &Captures| {
            pattern.captures_at(logic, last.get(1)?.end().max(last.get(0)?.start() + 1))
        };
        successors(pattern.captures(logic), next).filter_map(move |found| {
            let text = |group| found.get(group).map_or("", |it| &line[it.range()]);
            Some((kind, found.get(1)?.range(), new.replace("$2", text(2)).replace("$3", text(3))))
        })
    });
    // A single bit cannot be narrowed.
    let rewritten = rewritten.filter(|(_, place, _)| !line[..place.start].ends_with("[0"));
    LITERAL.captures_iter(logic).filter_map(flipped).chain(rewritten).collect()
}

impl Change {
    /// Whether it is the one that is named as `MODULE: WORDS`, by the end of its module's name and
    /// a part of how it is shown.
    pub fn is(&self, name: &str) -> bool {
        name.split_once(": ").is_some_and(|(module, words)| {
            self.module.ends_with(&format!("_{module}")) && self.to_string().contains(words)
        })
    }

    /// `None` unless `core` has the line. In another core than the change's own it may have moved.
    pub fn applied_to(&self, core: &AnyCore) -> Option<AnyCore> {
        let mut mutant = core.clone();
        let module = mutant.modules_mut().iter_mut().find(|module| module.name == self.module)?;
        let mut lines: Vec<String> = module.text.split('\n').map(String::from).collect();
        let same = lines.iter_mut().enumerate().filter(|(_, line)| **line == self.line);
        let (_, line) = same.min_by_key(|(number, _)| number.abs_diff(self.line_number))?;
        line.replace_range(self.place.clone(), &self.replacement);
        module.text = lines.join("\n");
        Some(mutant)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { module, line, place, replacement, .. } = self;
        let (before, after) = (line[..place.start].trim_start(), &line[place.end..]);
        let (number, old) = (self.line_number + 1, &line[place.clone()]);
        write!(f, "{module}.v:{number}: {before}«{old} → {replacement}»{after}")
    }
}
