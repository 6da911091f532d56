//! The automaton as a table by state and column.

use locogen_model::Symbol;

use super::amounts::Amount;
use crate::{
    machine::Machine,
    module::Wiring,
    net::{Enable, Net},
    signal::Signal,
    table::{Form, Table},
    verilog::{decimal, join},
    writer::Writer,
};

/// The threshold of a received column. Past a forbidden one an exact index does not matter, so
/// that takes the first symbol's.
pub(crate) fn threshold_of(machine: &Machine, state: usize, column: usize) -> Amount {
    let reads_on =
        machine.codec.spec().precision.is_some() || machine.read(state, column).is_some();
    let symbol: Symbol = if reads_on { machine.symbol_in(state, column) } else { 0 };
    Amount::threshold(machine, state, symbol)
}

/// The thresholds of all columns that can be received in `state`.
pub(crate) fn thresholds_of(machine: &Machine, state: usize) -> Vec<Amount> {
    (0..1 << machine.column_bits()).map(|column| threshold_of(machine, state, column)).collect()
}

/// Adds the module. Its output `code` has `code_bits` bits, and `code` gives their value.
pub(crate) fn write(
    w: &Writer,
    machine: &Machine,
    code_bits: usize,
    code: impl Fn(&Amount) -> String,
) {
    let purpose = "The code's automaton: what a symbol means in each state. A state is named after \
        the shortest word that leads to it. Each remark is the symbol's threshold, which is what it \
        adds to the index.";
    let mut module = Wiring::combinational(Net::new(w), "automaton", purpose);
    module.preamble = machine.declarations();
    let (state_bits, column_bits) = (machine.state_bits(), machine.column_bits());
    let state = module.input("state", state_bits, 0, "");
    let symbol = module.input("symbol", column_bits, 0, "");
    let mut table =
        Table::new("row", 1 + state_bits + code_bits, Form::Combinational, &[&state, &symbol]);
    for state in 0..machine.states().len() {
        let usual = machine.choices(state)[0].next;
        for column in 0..1 << column_bits {
            let (read, threshold) =
                (machine.read(state, column), threshold_of(machine, state, column));
            let next = machine.name(read.map_or(usual, |choice| choice.next));
            table.row_of_literals(
                vec![machine.name(state).into(), decimal(column_bits, column)],
                join([code(&threshold), next.into(), format!("1'b{}", u8::from(read.is_none()))]),
                read.map_or("forbidden".into(), |_| threshold.formula(machine, "")),
            );
        }
    }
    let row: Signal = table.place(&mut module.net, Enable::Port);
    module.output("forbidden", &row.slice(row.width - 1, 1), "the state does not allow the symbol");
    module.output("next", &row.slice(code_bits, state_bits), "");
    module.output("code", &row.slice(0, code_bits), "selects the threshold");
    module.finish();
}
