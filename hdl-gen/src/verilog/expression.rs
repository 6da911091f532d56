//! Pieces of Verilog. Every expression has an exact width, as `verilator -Wall` asks.

use locogen_model::{BigUint, bit_field};

use super::wrapped;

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

/// In decimal, unless it is long.
pub fn literal(width: usize, value: &BigUint) -> String {
    if value.bits() <= 32 { format!("{width}'d{value}") } else { hex(width, value) }
}

/// What is added to subtract `value`. A subtractor would spend logic on inverting its operand.
pub fn negated(width: usize, value: &BigUint) -> String {
    let low = bit_field(value, 0, width);
    format!("{}{}", if low == BigUint::ZERO { "" } else { "-" }, literal(width, &low))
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
pub fn shifted_down(vector: &str, width: impl Number, distance: impl Number) -> String {
    if distance.get() < width.get() {
        format!("{vector} >> {}", distance.get())
    } else {
        decimal(width, 0)
    }
}

/// The most turns of one generate loop.
pub const MOST_TURNS: usize = 512;

pub fn is_short_loop(turns: impl Number) -> bool {
    turns.get() <= MOST_TURNS
}

/// The width of a signal that numbers `count` things. Verilog has no empty vectors.
pub fn width_for(count: usize) -> usize {
    locogen_model::bits_for(count).max(1)
}

/// The size of even chunks of at most `longest` bits, unless that takes more than `most` of them.
pub fn chunk_bits(width: usize, longest: usize, most: usize) -> usize {
    width.div_ceil(width.div_ceil(longest).min(most))
}

/// Assigns `count` the number of ones in `run`, whose `levels` − 1 bits have all their ones lowest.
pub fn count_ones(count: &str, run: &str, levels: impl Number) -> String {
    let levels = levels.get();
    let bit = |place: usize| {
        let within = |from: usize| match from + (1 << place) {
            until if until < levels => format!("{run}[{}] & ~{run}[{}]", from - 1, until - 1),
            _ => format!("{run}[{}]", from - 1),
        };
        (1 << place..levels).step_by(2 << place).map(within).collect::<Vec<_>>().join(" | ")
    };
    let assign = |place| wrapped(format!("assign {count}[{place}] = {};", bit(place)));
    (0..locogen_model::bits_for(levels)).map(assign).collect::<Vec<_>>().join("\n")
}
