//! Pieces of Verilog. Every expression has an exact width, as `verilator -Wall` asks.

use std::fmt::{self, Display};

use locogen_model::{BigUint, bit_field};

/// Lines are broken to stay within this many characters.
const LINE_WIDTH: usize = 100;

/// A `usize` behind any number of references, which is how templates pass their arguments.
pub trait Number {
    fn get(&self) -> usize;
}

impl Number for usize {
    fn get(&self) -> usize {
        *self
    }
}

impl<T: Number> Number for &T {
    fn get(&self) -> usize {
        T::get(self)
    }
}

/// `[width-1:0]`.
pub fn range(width: impl Number) -> String {
    format!("[{}:0]", width.get() - 1)
}

/// The same for a declaration, in which a single bit has none.
pub(crate) fn range_if_wide(width: usize) -> String {
    if width > 1 { range(width) } else { String::new() }
}

pub fn slice(vector: impl AsRef<str>, low: impl Number, width: impl Number) -> String {
    let (vector, low) = (vector.as_ref(), low.get());
    match width.get() {
        1 => format!("{vector}[{low}]"),
        width => format!("{vector}[{}:{low}]", low + width - 1),
    }
}

pub fn decimal(width: impl Number, value: impl Number) -> String {
    format!("{}'d{}", width.get(), value.get())
}

/// The low `width` bits of `value`.
pub fn hex(width: usize, value: &BigUint) -> String {
    format!("{width}'h{:01$x}", bit_field(value, 0, width), width.div_ceil(4))
}

/// Joins parts, given from the lowest up.
pub fn join(parts: impl IntoIterator<Item = String>) -> String {
    let mut parts: Vec<String> = parts.into_iter().collect();
    parts.reverse();
    if parts.len() == 1 {
        return parts.remove(0);
    }
    format!("{{{}}}", parts.iter().map(|part| unbraced(part)).collect::<Vec<_>>().join(", "))
}

/// The inside of a plain concatenation, which needs no braces within another.
fn unbraced(part: &str) -> &str {
    let inside = part.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    inside.filter(|inside| !inside.contains(['{', '}'])).unwrap_or(part)
}

/// Puts zeros above an expression of `width` bits, up to `total`.
pub fn widen(expression: impl Into<String>, width: impl Number, total: impl Number) -> String {
    let zeros = total.get() - width.get();
    join([expression.into()].into_iter().chain((zeros > 0).then(|| decimal(zeros, 0))))
}

/// `width` bits of `vector` from `low` up, which may be none, widened to `total`.
pub fn field(vector: &str, low: usize, width: usize, total: usize) -> String {
    if width == 0 { decimal(total, 0) } else { widen(slice(vector, low, width), width, total) }
}

/// `vector >> distance`. Some linters object to a shift by the whole width.
pub(crate) fn shifted_down(vector: &str, width: impl Number, distance: impl Number) -> String {
    if distance.get() < width.get() {
        format!("{vector} >> {}", distance.get())
    } else {
        decimal(width, 0)
    }
}

/// The width of a signal that numbers `count` things. Verilog has no empty vectors.
pub fn width_for(count: usize) -> usize {
    locogen_model::bits_for(count).max(1)
}

/// The size of even chunks of at most `longest` bits, unless that takes more than `most` of them.
pub(crate) fn chunk_bits(width: usize, longest: usize, most: usize) -> usize {
    width.div_ceil(width.div_ceil(longest).min(most))
}

/// Assigns `count` the number of ones in `code`, a thermometer code with bits from 1 to `levels` − 1.
pub(crate) fn count_ones(count: &str, code: &str, levels: impl Number) -> String {
    let levels = levels.get();
    let bit = |place: usize| {
        let run = |from: usize| match from + (1 << place) {
            until if until < levels => format!("{code}[{from}] & ~{code}[{until}]"),
            _ => format!("{code}[{from}]"),
        };
        (1 << place..levels).step_by(2 << place).map(run).collect::<Vec<_>>().join(" | ")
    };
    let assign = |place| wrapped(format!("assign {count}[{place}] = {};", bit(place)));
    (0..locogen_model::bits_for(levels)).map(assign).collect::<Vec<_>>().join("\n")
}

/// Lays `words` out in lines. The first starts with `first`, and the others with `rest`.
fn fill<'a>(words: impl IntoIterator<Item = &'a str>, first: &str, rest: &str) -> String {
    let (mut text, mut used, mut is_first) = (first.to_string(), first.len(), true);
    for word in words {
        if !is_first && used + 1 + word.len() > LINE_WIDTH {
            text += "\n";
            text += rest;
            used = rest.len();
        } else if !is_first {
            text += " ";
            used += 1;
        }
        text += word;
        (used, is_first) = (used + word.len(), false);
    }
    text
}

/// A statement of a module's body. A long one is broken at its spaces.
pub(crate) fn wrapped(statement: impl AsRef<str>) -> String {
    wrapped_at(statement, 4)
}

pub(crate) fn wrapped_at(statement: impl AsRef<str>, indent: usize) -> String {
    fill(breakable(statement.as_ref()), &" ".repeat(indent), &" ".repeat(indent + 4))
}

/// Cuts at the spaces that lie outside square brackets.
fn breakable(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == ' ' && depth == 0
    })
}

pub(crate) fn comment(text: impl AsRef<str>, indent: &str) -> String {
    let start = format!("{indent}// ");
    fill(text.as_ref().split(' '), &start, &start)
}

/// An instance of a module. It takes one line if it fits.
pub(crate) struct Instance {
    module: String,
    name: String,
    parameters: Vec<String>,
    ports: Vec<String>,
}

impl Instance {
    pub fn new(module: String, name: impl Into<String>) -> Self {
        Self { module, name: name.into(), parameters: Vec::new(), ports: Vec::new() }
    }

    pub fn parameter(self, name: impl Display, value: impl Display) -> Self {
        self.parameter_if(true, name, value)
    }

    pub fn parameter_if(mut self, is_set: bool, name: impl Display, value: impl Display) -> Self {
        self.parameters.extend(is_set.then(|| format!(".{name}({value})")));
        self
    }

    pub fn port(self, name: impl Display, value: impl Display) -> Self {
        self.port_if(true, name, value)
    }

    pub fn port_if(mut self, exists: bool, name: impl Display, value: impl Display) -> Self {
        self.ports.extend(exists.then(|| format!(".{name}({value})")));
        self
    }
}

impl Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { module, name, parameters, ports } = self;
        // A connection is broken only if it is too long for a line of its own.
        let list = |items: &[String]| {
            let text = items.join(",\n");
            let pieces = text.lines().flat_map(|item| {
                if item.len() + 8 > LINE_WIDTH { breakable(item).collect() } else { vec![item] }
            });
            fill(pieces, "        ", "        ")
        };
        let head = match parameters.join(", ") {
            _ if parameters.is_empty() => format!("    {module} {name}"),
            line if module.len() + line.len() + name.len() + 11 <= LINE_WIDTH => {
                format!("    {module} #({line}) {name}")
            }
            _ => format!("    {module} #(\n{}\n    ) {name}", list(parameters)),
        };
        match ports.join(", ") {
            line if head.len() + line.len() + 4 <= LINE_WIDTH => write!(f, "{head} ({line});"),
            line if line.len() + 11 <= LINE_WIDTH => write!(f, "{head}\n        ({line});"),
            _ => write!(f, "{head} (\n{}\n    );", list(ports)),
        }
    }
}
