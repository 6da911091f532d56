//! The module that holds the weights of an unfolded core, and works every threshold out from them.

use askama::Template;

use super::{keys::Keys, threshold::Threshold};
use crate::{
    machine::Machine,
    verilog::{Draft, Number, Rtl, join, wrapped},
};

/// Wide enough for any merging variable, which linters hold against the width of its product.
const LEAST_BITS: usize = 5;

#[derive(Template)]
#[template(path = "common/constants.v", escape = "none")]
struct Constants<'a> {
    machine: &'a Machine<'a>,
    /// For each key, what it stands for along a codeword.
    meanings: Vec<Vec<(usize, &'a Threshold)>>,
    bits: usize,
    tables: Vec<WeightTable>,
}

struct WeightTable {
    name: String,
    /// How an entry follows from those for one symbol fewer.
    recurrence: String,
    /// A table may count only towards other tables.
    is_used: bool,
    rows: Vec<String>,
}

/// What a header says of the weights' names.
pub(crate) const LEGEND: &str = "Tk(n) is the datasheet's weight of a state with table k, when n \
    symbols are to come. It is the number of ways to write them.";

/// Adds the module. Its users may ask for the low `bits` bits of a threshold.
pub(crate) fn write(rtl: &Rtl, machine: &Machine, keys: &Keys, bits: usize) {
    let bits = bits.max(LEAST_BITS);
    let tables = (0..machine.modes()).flat_map(|mode| tables(machine, keys, mode, bits));
    let meanings: Vec<_> = (0..1 << keys.bits()).map(|key| keys.meanings(key)).collect();
    let purpose = format!(
        "Every threshold of the code, for one position of the codeword. The outputs never change, so \
         synthesis folds them into the logic that reads them.\n\n{LEGEND}\n\n\
         A threshold is a sum of weights, with n the number of symbols after this position. Its key \
         is a short number that stands for it in the other modules."
    );
    Draft::new(rtl, "constants", purpose)
        .parameter("POSITION", 0, "0 is the codeword's first symbol")
        .parameter("LOW", 0, "the lowest bit that is kept of each threshold")
        .parameter("BITS", 1, &format!("how many are kept; LOW + BITS is at most {bits}"))
        .parameter("NEGATED", 0, "1 for numbers that an adder is to subtract")
        .output("thresholds", format!("{}*BITS", meanings.len()), "by their keys, key 0 lowest")
        .body(Constants { machine, meanings, bits, tables: tables.collect() })
        .finish();
}

fn tables(machine: &Machine, keys: &Keys, mode: usize, bits: usize) -> Vec<WeightTable> {
    let table = |(table, counts): (usize, &Vec<_>)| WeightTable {
        name: format!("{}T{table}", machine.prefix(mode)),
        recurrence: recurrence(machine, mode, table),
        is_used: keys.all().any(|it| it.mode == mode && it.variables[table] > 0),
        rows: counts[..machine.length()].iter().map(|count| format!("{bits}'d{count}")).collect(),
    };
    machine.counts(mode).tables().iter().enumerate().map(table).collect()
}

/// A weight is the threshold of a symbol past the last.
fn recurrence(machine: &Machine, mode: usize, table: usize) -> String {
    let counts = machine.counts(mode);
    let has_table = |&state: &usize| {
        machine.mode_of(state) == mode && counts.table_of(machine.local(state)) == table
    };
    let state = (0..machine.states().len()).find(has_table).expect("each table has a state");
    Threshold::of(machine, state, u8::MAX).formula(machine, "(n-1)")
}

impl Constants<'_> {
    /// Declares the threshold with this key.
    fn threshold(&self, key: impl Number) -> String {
        let (key, mut meanings) = (key.get(), self.meanings[key.get()].clone());
        let last = meanings.pop().map_or("0".into(), |(_, last)| last.formula(self.machine, ""));
        let early = meanings.into_iter().map(|(until, threshold)| {
            format!("POSITION <= {until} ? {} : ", threshold.formula(self.machine, ""))
        });
        wrapped(format!("localparam [FULL-1:0] KEY_{key} = {}{last};", early.collect::<String>()))
    }

    fn side_by_side(&self) -> String {
        let cut = (0..self.meanings.len()).map(|key| format!("KEY_{key}[LOW +: BITS]"));
        wrapped(format!("assign thresholds = {};", join(cut)))
    }
}
