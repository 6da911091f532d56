//! Logic that classifies a few columns, with one small table for each column.

use locogen_model::Classifier;

use crate::{
    Pipeline,
    machine::Modes,
    verilog::{Enable, Form, Net, Signal, Table, decimal, logic, width_for},
};

pub(crate) struct Layers<'a> {
    pub modes: &'a Modes<'a>,
    pub pipeline: Pipeline,
    /// What its signals' names start with.
    pub name: &'a str,
    /// One for each mode. If columns can be absent, a last further symbol stands for those.
    pub classifiers: &'a [Classifier],
    pub class_bits: usize,
    /// The Verilog for a mode and one of its classes.
    pub class: &'a dyn Fn(usize, usize) -> String,
}

/// The clocks from so many columns to its class. In a short pipeline the last tables
/// share a clock with what follows.
pub(crate) fn latency(columns: usize, pipeline: Pipeline) -> usize {
    columns.div_ceil(pipeline.steps_in_a_clock()) - usize::from(pipeline == Pipeline::Short)
}

/// The clock at which a column is read, if the first is at 0.
pub(crate) fn time_of(column: usize, pipeline: Pipeline) -> usize {
    column / pipeline.steps_in_a_clock()
}

impl Layers<'_> {
    /// `known` has a bit for each column that is there, or no bits if all are.
    pub fn place(
        &self,
        net: &mut Net,
        mode: &Signal,
        columns: &[Signal],
        known: &Signal,
    ) -> Signal {
        let (name, start) = (self.name, columns[0].time);
        let clock = |layer: usize| match layer < self.columns() {
            true => start + time_of(layer, self.pipeline),
            false => start + latency(self.columns(), self.pipeline),
        };
        let mut node = mode.clone();
        for (layer, column) in columns.iter().enumerate() {
            let (time, then) = (clock(layer), clock(layer + 1));
            let column = net.delay(&format!("{name}_column_{layer}"), column, time, Enable::Port);
            let (next, keys) = (format!("{name}_{}", layer + 1), [&node, &column]);
            node = if known.width == 0 {
                self.table(next, layer, Form::taking(then - time), keys).place(net, Enable::Port)
            } else {
                let read = self.table(format!("read_{layer}"), layer, Form::Combinational, keys);
                let read = read.place(net, Enable::Port);
                let is_known = known.slice(layer, 1);
                let is_known = net.delay(&format!("known_{layer}"), &is_known, time, Enable::Port);
                let skipped = Signal::reading([&node], self.skipped(layer, &node), read.width);
                let either = logic!(read.width, "{} ? {} : {}", is_known, read, skipped);
                let either = net.wire(format!("read_or_skip_{layer}"), &either);
                net.delay(&next, &either, then, Enable::Port)
            };
            net.line("");
        }
        node
    }

    fn columns(&self) -> usize {
        self.classifiers[0].reach()
    }

    /// The modes' nodes are numbered one after another.
    fn first_node(&self, layer: usize, mode: usize) -> usize {
        self.classifiers[..mode].iter().map(|classifier| classifier.layers()[layer].len()).sum()
    }

    fn node_bits(&self, layer: usize) -> usize {
        match layer < self.columns() {
            true => width_for(self.first_node(layer, self.classifiers.len())),
            false => self.class_bits,
        }
    }

    /// A node of a layer. Past the last layer it is a class.
    fn literal(&self, layer: usize, mode: usize, node: usize) -> String {
        match layer < self.columns() {
            true => decimal(self.node_bits(layer), self.first_node(layer, mode) + node),
            false => (self.class)(mode, node),
        }
    }

    fn table(&self, name: String, layer: usize, form: Form, keys: [&Signal; 2]) -> Table {
        let mut table = Table::new(name, self.node_bits(layer + 1), form, &keys);
        for (mode, classifier) in self.classifiers.iter().enumerate() {
            for (node, row) in classifier.layers()[layer].iter().enumerate() {
                for (column, &to) in row.iter().enumerate().take(1 << self.modes.column_bits()) {
                    let key = [self.first_node(layer, mode) + node, column];
                    table.row(&key, self.literal(layer + 1, mode, to), String::new());
                }
            }
        }
        table
    }

    /// The node after `layer` if no column up to there is known. `node` then tells just the mode.
    fn skipped(&self, layer: usize, node: &Signal) -> String {
        let after_none = |mode: usize, layers: usize| {
            let absent = vec![1 << self.modes.column_bits(); layers];
            self.classifiers[mode].class(&absent)
        };
        let next = |mode| self.literal(layer + 1, mode, after_none(mode, layer + 1));
        let test = |mode| {
            let now = decimal(node.width, self.first_node(layer, mode) + after_none(mode, layer));
            format!("{node} == {now} ? {} : ", next(mode))
        };
        (1..self.classifiers.len()).map(test).collect::<String>() + &next(0)
    }
}
