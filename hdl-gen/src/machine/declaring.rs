//! How a module declares the states that it names.

use std::collections::BTreeSet;

use locogen_model::State;

use super::Machine;
use crate::verilog::{Net, Signal, decimal, range};

impl Machine<'_> {
    /// Declares the states' names in a module.
    pub fn declarations(&self) -> String {
        self.declarations_of(&(0..self.states.len()).collect())
    }

    pub fn declarations_of(&self, states: &BTreeSet<usize>) -> String {
        let widest = self.names.iter().map(String::len).max().unwrap_or(0);
        let declare = |&state: &usize| {
            let (bits, name) = (self.state_bits(), self.name(state));
            let value = decimal(bits, self.encoding(state));
            format!("    localparam {} {name:widest$} = {value};\n", range(bits))
        };
        states.iter().map(declare).collect()
    }

    /// Declares `STATE_MASK`, in a stage with the parameter `STATE_BITS`.
    pub fn state_mask(&self) -> String {
        let bits = self.state_bits();
        format!(
            "    // States that occur only near the start have the highest numbers, so later stages drop bits.\n    \
             localparam {} STATE_MASK = {} >> ({bits} - STATE_BITS);",
            range(bits),
            decimal(bits, (1 << bits) - 1),
        )
    }

    /// Rows for a comment that match the states' names to the datasheet's numbers and weights.
    pub fn legend(&self) -> String {
        let widest = self.names.iter().map(String::len).max().unwrap_or(0);
        let row = |(state, &(mode, number)): (usize, &(usize, State))| {
            let code = self.code_of(state);
            let weight = match number < code.automaton().recurring_states() {
                true => format!(
                    ", with weights {}T{}",
                    self.prefix(mode),
                    self.counts(mode).table_of(number)
                ),
                false => String::new(),
            };
            format!("\n  {:widest$}  is the datasheet's state {number}{weight}", self.name(state))
        };
        self.states.iter().enumerate().map(row).collect()
    }

    /// The state before a codeword of the mode in `mode`. It declares the names that it uses.
    pub fn start_state(&self, net: &mut Net, mode: &Signal) -> Signal {
        let starts = (0..self.modes()).map(|mode| self.start(mode)).collect();
        net.line(self.declarations_of(&starts).trim_end());
        let start = |mode| Signal::fixed(self.name(self.start(mode)), self.state_bits());
        self.by_mode(mode, |mode, _| start(mode))
    }
}
