//! The constants that a datapath subtracts or adds.

use locogen_model::{BigUint, Symbol, bit_field};

use crate::machine::Machine;

/// What a symbol adds to the index, or the difference of two such numbers. It is a sum of one
/// mode's weights, given by its merging variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Threshold {
    pub mode: usize,
    negative: bool,
    pub variables: Vec<u8>,
}

impl Threshold {
    /// What `symbol` adds to the index after `state`: the weights after all lower symbols.
    pub fn of(machine: &Machine, state: usize, symbol: Symbol) -> Self {
        let code = machine.code_of(state);
        let variables = machine.counts(machine.mode_of(state)).merging_variables(
            code.automaton(),
            machine.local(state),
            symbol,
        );
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    /// The thresholds of the symbols that `state` allows.
    pub fn all(machine: &Machine, state: usize) -> Vec<Self> {
        let choices = machine.choices(state).into_iter();
        choices.map(|choice| Self::of(machine, state, choice.symbol)).collect()
    }

    /// How many indices lie behind `state`.
    pub fn weight(machine: &Machine, state: usize) -> Self {
        let counts = machine.counts(machine.mode_of(state));
        let mut variables = vec![0; counts.tables().len()];
        variables[counts.table_of(machine.local(state))] = 1;
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn negated(&self) -> Self {
        let negative = self.variables.iter().any(|&times| times > 0) && !self.negative;
        Self { negative, ..self.clone() }
    }

    pub fn magnitude(&self, machine: &Machine, position: usize) -> BigUint {
        let counts = machine.counts(self.mode);
        counts.combine(&self.variables, machine.remaining(position))
    }

    /// The value in `width` bits of two's complement.
    pub fn wrapped(&self, machine: &Machine, position: usize, width: usize) -> BigUint {
        let magnitude = bit_field(&self.magnitude(machine, position), 0, width);
        if self.negative { (BigUint::from(1u8) << width) - magnitude } else { magnitude }
    }

    /// As in `2*T0 + T1`, with `argument` after each table's name.
    pub fn formula(&self, machine: &Machine, argument: &str) -> String {
        let used = self.variables.iter().enumerate().filter(|(_, times)| **times > 0);
        let term = |(table, &times): (usize, &u8)| {
            let factor = if times == 1 { String::new() } else { format!("{times}*") };
            format!("{factor}{}T{table}{argument}", machine.prefix(self.mode))
        };
        match used.map(term).collect::<Vec<_>>() {
            terms if terms.is_empty() => "0".into(),
            terms if self.negative => format!("-{}", terms.join(" - ")),
            terms => terms.join(" + "),
        }
    }
}
