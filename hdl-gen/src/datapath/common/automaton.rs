//! The automaton as a table by state and column.

use locogen_model::Symbol;

use super::threshold::Threshold;
use crate::{
    machine::Machine,
    verilog::{Bit, Draft, Rtl, decimal, join, part, range},
};

/// The threshold of a received column. Past a forbidden one an exact index does not matter, so
/// that takes the first symbol's.
fn threshold_of(machine: &Machine, state: usize, column: usize) -> Threshold {
    let reads_on =
        machine.code_of(state).reads_through_damage() || machine.read(state, column).is_some();
    let symbol: Symbol = if reads_on { machine.symbol_in(state, column) } else { 0 };
    Threshold::of(machine, state, symbol)
}

/// Adds the module. Its output `key` has `key_bits` bits, and `key` gives their value.
pub(crate) fn write(
    rtl: &Rtl,
    machine: &Machine,
    key_bits: usize,
    key: impl Fn(&Threshold) -> String,
) {
    let row = |(state, column): (usize, usize)| {
        let (read, threshold) = (machine.read(state, column), threshold_of(machine, state, column));
        let next = machine.name(read.unwrap_or(machine.choices(state)[0]).next);
        (
            join([decimal(machine.column_bits(), column), machine.name(state).into()]),
            join([key(&threshold), next.into(), format!("1'b{}", u8::from(read.is_none()))]),
            read.map_or("forbidden".into(), |_| threshold.formula(machine, "")),
        )
    };
    let of_state = |state| (0..1 << machine.column_bits()).map(move |column| (state, column));
    let rows: Vec<_> = (0..machine.states().len()).flat_map(of_state).map(row).collect();
    let purpose = format!(
        "The code's automaton: what a symbol means in each state. Each row is {{forbidden, next, key}}, \
         and its remark is the symbol's threshold, as in the datasheet's merging variables. A state \
         is named after the shortest word that leads to it:\n{}\n\n\
         The rows in use do not depend on AS_ROM. As a ROM the table maps better, but synthesis may \
         then move a register from before it to after it.",
        machine.legend()
    );
    Draft::new(rtl, "automaton", purpose)
        .parameter("AS_ROM", 1, "")
        .input("state", machine.state_bits(), "")
        .input("symbol", machine.column_bits(), "")
        .output("forbidden", Bit, "the state does not allow the symbol")
        .output("next", machine.state_bits(), "")
        .output("key", key_bits, "selects the threshold")
        .body(part!("common/automaton.v", machine: Machine<'a>, key_bits: usize, rows: [(String, String, String)]))
        .finish();
}
