//! How a decoder finds the state at a position from the columns just before it, so that no position
//! waits for another.

use std::ops::Range;

use locogen_model::{Classifier, Unrolled};

use crate::{
    Pipeline,
    machine::{
        Machine,
        classifier::{self, Layers},
    },
    verilog::{Draft, Rtl, Signal, part, range},
};

#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub machine: &'a Machine<'a>,
    pub pipeline: Pipeline,
}

impl Finder<'_> {
    /// Clocks from a stage's columns to its state.
    pub fn found(self) -> usize {
        classifier::latency(self.machine.memory(), self.pipeline)
    }

    /// Clocks from a stage's columns to its threshold's key.
    pub fn keyed(self) -> usize {
        self.found() + 1
    }

    /// The columns of `positions` and those that decide the first one's state, with zeros before
    /// the codeword.
    pub fn columns(self, codeword: &Signal, positions: &Range<usize>) -> Signal {
        let (memory, bits) = (self.machine.memory(), self.machine.column_bits());
        let first = positions.start.saturating_sub(memory);
        let absent = Signal::constant((memory + first - positions.start) * bits, 0);
        Signal::join([absent, codeword.slice(first * bits, (positions.end - first) * bits)])
    }

    /// Declares what both kinds of decoder stage know of their columns.
    pub fn sizes(self) -> String {
        let (column, memory) = (self.machine.column_bits(), self.machine.memory());
        format!(
            "    localparam COLUMN = {column};  // bits in a column\n    \
             localparam MEMORY = {memory};  // columns that decide the state"
        )
    }

    /// Declares `state` and `symbol`, from `columns`, `known` and any `mode`.
    pub fn find(self, rtl: &Rtl, columns: &str) -> String {
        let (machine, found, finder) = (self.machine, self.found(), self.write(rtl));
        let mode = if machine.modes() > 1 { " .mode(mode)," } else { "" };
        let clock = if found > 0 { " .clk(clk), .en(en)," } else { "" };
        let control = format!("{clock}{mode}");
        let symbol = format!("{columns}[MEMORY*COLUMN +: COLUMN]");
        part!("common/finder.v", rtl: Rtl, machine: Machine<'a>, found: usize, finder: str, control: str, columns: str, symbol: str)
    }

    /// Declares `key_read` and `forbidden`, a clock after `state` and `symbol`.
    pub fn read(self, rtl: &Rtl, key_bits: usize) -> String {
        let machine = self.machine;
        part!("common/read.v", rtl: Rtl, machine: Machine<'a>, key_bits: usize)
    }

    fn write(self, rtl: &Rtl) -> String {
        let machine = self.machine;
        let absent = 1 << machine.column_bits();
        let for_mode = |mode| {
            // A node is `None` until the codeword starts.
            let step = |node: &Option<usize>, column: u8| match node {
                _ if column == absent => node.is_none().then_some(None),
                _ => {
                    machine.follow(mode, node.unwrap_or(machine.first_node(mode)), column).map(Some)
                }
            };
            let words = Unrolled::new(None, machine.memory(), usize::from(absent) + 1, step);
            let state = |node: Option<usize>| {
                machine.state_at(mode, node.unwrap_or(machine.first_node(mode)))
            };
            words.classify(words.ends.iter().map(|(node, _)| state(*node)).collect())
        };
        let classifiers: Vec<Classifier> = (0..machine.modes()).map(for_mode).collect();

        let purpose = "The automaton's state after some columns. One table reads each \
            column, earliest first, and keeps only what the later ones need to know.";
        let draft = if self.found() > 0 { Draft::pipelined } else { Draft::new };
        let mut module = draft(rtl, "state_finder", purpose);
        module.preamble = machine.declarations();
        let mode = module.receive("mode", machine.mode_bits(), 0, "");
        let columns = module.receive(
            "columns",
            machine.memory() * machine.column_bits(),
            0,
            "earliest lowest",
        );
        let known =
            module.receive("known", machine.memory(), 0, "a 0 for each column before the codeword");
        let layers = Layers {
            modes: machine,
            pipeline: self.pipeline,
            name: "node",
            classifiers: &classifiers,
            class_bits: machine.state_bits(),
            class: &|_, state| machine.name(state).into(),
        };
        let state =
            layers.place(&mut module.net, &mode, &columns.split(machine.column_bits()), &known);
        module.drive("state", &state, &format!("at clock {}", state.time));
        module.finish()
    }
}
