//! The pipelined trees that sum the decoder's terms and collect its flags.

use locogen_model::BigUint;

use crate::{
    verilog::{join, range, slice, widen},
    writer::Writer,
};

/// How many flags are joined in one clock.
const FLAG_FAN_IN: usize = 8;

/// A number on its way through the tree, with chunk k late by k clocks.
#[derive(Clone)]
pub(super) struct Partial {
    pub signal: String,
    pub bits: usize,
    pub largest: BigUint,
    /// The enable of the registers near it.
    pub enable: String,
    /// The numbers that it sums, a clock earlier.
    pub parts: Vec<Partial>,
}

pub(super) struct Tree<T> {
    pub lines: Vec<String>,
    pub root: T,
    pub levels: usize,
}

/// Adds neighbours, so that each adder is only as wide as its own part of the codeword needs.
/// No sum is wider than `most_bits`: only a flagged frame could overflow that.
pub(super) fn sum(
    w: &Writer,
    terms: Vec<Partial>,
    most_bits: usize,
    chunk_bits: usize,
) -> Tree<Partial> {
    reduce(terms, 2, |lines, level, number, group| {
        let (signal, enable) = (format!("sum_{level}_{number}"), group[0].enable.clone());
        let [a, b] = group else {
            lines.push(w.delay_with(&enable, &signal, &group[0].signal, group[0].bits, 1));
            return Partial { signal, parts: group.to_vec(), ..group[0].clone() };
        };
        let largest = &a.largest + &b.largest;
        let bits = (largest.bits() as usize).clamp(1, most_bits);
        let [a, b] = [a, b].map(|operand| widen(&operand.signal, operand.bits, bits));
        lines.push(format!("    wire {} {signal};", range(bits)));
        lines.push(w.adder(&enable, &signal, [&a, &b], bits, chunk_bits));
        Partial { signal, bits, largest, enable, parts: group.to_vec() }
    })
}

/// Whether any bit of the vector `flags` is set.
pub(super) fn any(w: &Writer, flags: &str, count: usize) -> Tree<String> {
    let bits = (0..count).map(|bit| slice(flags, bit, 1)).collect();
    reduce(bits, FLAG_FAN_IN, |lines, level, number, group| {
        let signal = format!("{flags}_{level}_{number}");
        lines.push(w.delay(&signal, format!("|{}", join(group.iter().cloned())), 1, 1));
        signal
    })
}

fn reduce<T>(
    mut nodes: Vec<T>,
    fan_in: usize,
    combine: impl Fn(&mut Vec<String>, usize, usize, &[T]) -> T,
) -> Tree<T> {
    let (mut lines, mut levels) = (Vec::new(), 0);
    while nodes.len() > 1 {
        levels += 1;
        let groups = nodes.chunks(fan_in).enumerate();
        nodes = groups.map(|(number, group)| combine(&mut lines, levels, number, group)).collect();
    }
    Tree { lines, root: nodes.remove(0), levels }
}
