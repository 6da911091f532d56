//! One stage of the decoder: what each of its symbols adds to the index.

use std::ops::Range;

use askama::Template;
use locogen_model::{BigUint, Classifier, Unrolled};

use crate::{
    classifier,
    constants::{Amount, Constants},
    machine::{Choice, Machine},
    table::{Form, Table},
    verilog::{self, decimal, join, range, slice},
    writer::Writer,
};

#[derive(Template)]
#[template(path = "dec_term.v", escape = "none")]
pub(super) struct Term<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    pub number: usize,
    pub positions: Range<usize>,
    /// The largest value that it gives in one clock.
    pub largest: BigUint,
    constants: Constants<'a>,
    state_finder: String,
    column_bits: usize,
    step_bits: usize,
    chunk_bits: usize,
}

impl<'a> Term<'a> {
    pub fn new(
        w: &'a Writer,
        machine: &'a Machine,
        number: usize,
        positions: Range<usize>,
        chunk_bits: usize,
    ) -> Self {
        let thresholds = |state| {
            machine
                .choices(state)
                .into_iter()
                .map(|choice| Amount::threshold(machine, state, choice))
                .collect()
        };
        let constants = Constants::new(machine, positions.clone(), thresholds);
        Self {
            w,
            machine,
            number,
            largest: constants.largest(),
            constants,
            state_finder: state_finder(w, machine, positions.start.min(machine.window())),
            positions,
            column_bits: machine.column_bits(),
            step_bits: if w.period > 1 { w.phase_bits() } else { 0 },
            chunk_bits,
        }
    }

    pub fn bits(&self) -> usize {
        (self.largest.bits() as usize).max(1)
    }

    fn state_bits(&self) -> usize {
        self.machine.state_bits(self.positions.start)
    }

    fn is_folded(&self) -> bool {
        self.step_bits > 0
    }

    fn symbol_bits(&self) -> usize {
        self.positions.len() * self.column_bits
    }

    /// The columns before the first position, with zeros for those before the codeword.
    pub fn window(&self) -> String {
        let known = self.positions.start.min(self.machine.window());
        let missing = (self.machine.window() - known) * self.column_bits;
        let low = (self.positions.start - known) * self.column_bits;
        let zeros = (missing > 0).then(|| decimal(missing, 0));
        join(
            zeros
                .into_iter()
                .chain((known > 0).then(|| slice("codeword", low, known * self.column_bits))),
        )
    }

    pub fn symbols(&self) -> String {
        slice("codeword", self.positions.start * self.column_bits, self.symbol_bits())
    }

    /// A table by state and column. `value` gets the state's choice for the column, and whether
    /// the column is allowed; if not, the choice is just the first.
    fn by_column(
        &self,
        name: &str,
        width: usize,
        value: impl Fn(usize, Choice, bool) -> usize,
    ) -> Table {
        let keys = [("state", self.state_bits()), ("symbol", self.column_bits)];
        let mut table = Table::new(name, width, Form::Registered, &keys);
        for state in self.machine.states_within(&self.positions) {
            let first = self.machine.choices(state)[0];
            for column in 0..1 << self.column_bits {
                let read = self.machine.read(state, column);
                table.number(&[state, column], value(state, read.unwrap_or(first), read.is_some()));
            }
        }
        table
    }

    fn code_table(&self) -> Table {
        let code =
            |state, choice, _| self.constants.code(&Amount::threshold(self.machine, state, choice));
        self.by_column("code", self.constants.code_bits(), code)
    }

    fn forbidden_table(&self) -> Table {
        self.by_column("forbidden", 1, |_, _, is_allowed| usize::from(!is_allowed))
    }

    fn next_table(&self) -> Table {
        self.by_column("next", self.state_bits(), |_, choice, _| choice.next)
    }

    fn constant_tables(&self) -> String {
        let form = if self.is_folded() { Form::Rom } else { Form::Registered };
        let chunks = verilog::chunks(self.bits(), self.chunk_bits);
        self.constants.tables(self.w, "threshold", ("step", self.step_bits), &chunks, form)
    }

    fn shifted_queue(&self) -> String {
        let rest = self.symbol_bits() - self.column_bits;
        verilog::field("queue", self.column_bits, rest, self.symbol_bits())
    }
}

/// A module that finds the state from a window whose last `known` columns lie in the codeword.
fn state_finder(w: &Writer, machine: &Machine, known: usize) -> String {
    let suffix = format!("dec_state_{known}");
    w.module_once(&suffix, || {
        let skipped = machine.window() - known;
        let step = |&(seen, state): &(usize, usize), column: u8| match seen < skipped {
            true => Some((seen + 1, state)),
            false => Some((seen + 1, machine.read(state, column.into())?.next)),
        };
        let for_mode = |mode| {
            let root = (0, machine.start(mode));
            let unrolled = Unrolled::new(root, machine.window(), 1 << machine.column_bits(), step);
            unrolled.classify(unrolled.ends.iter().map(|((_, state), _)| *state).collect())
        };
        let classifiers: Vec<Classifier> = (0..machine.modes()).map(for_mode).collect();
        let purpose =
            format!("The state after a window of columns, of which the last {known} count.");
        classifier::write(
            w,
            machine,
            (&suffix, &purpose),
            &classifiers,
            machine.state_bits(known),
            |_, state| state,
        )
    })
}
