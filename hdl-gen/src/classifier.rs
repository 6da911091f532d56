//! A module that classifies a window of columns, one column a clock.

use askama::Template;
use locogen_model::Classifier;

use crate::{
    machine::Machine,
    table::{Form, Table},
    verilog::{range, slice, width_for},
    writer::Writer,
};

#[derive(Template)]
#[template(path = "classifier.v", escape = "none")]
struct ClassifierModule<'a> {
    w: &'a Writer,
    suffix: &'a str,
    purpose: &'a str,
    window_bits: usize,
    mode_bits: usize,
    class_bits: usize,
    /// The delay of each column, and the table that reads it.
    layers: Vec<(String, Table)>,
}

/// Adds a module with one classifier for each mode. `number` turns a mode and one of its classes
/// into the result, which comes as many clocks later as the window has columns.
pub(crate) fn write(
    w: &Writer,
    machine: &Machine,
    (suffix, purpose): (&str, &str),
    classifiers: &[Classifier],
    class_bits: usize,
    number: impl Fn(usize, usize) -> usize,
) -> String {
    let (window, column_bits) = (machine.window(), machine.column_bits());
    // The modes' nodes are numbered one after another. A layer past the last holds classes.
    let first_node = |layer: usize, mode: usize| -> usize {
        classifiers[..mode].iter().map(|classifier| classifier.layers()[layer].len()).sum()
    };
    let node_bits = |layer: usize| match layer {
        0 => machine.mode_bits(),
        _ if layer == window => class_bits,
        _ => width_for(first_node(layer, classifiers.len())),
    };
    let layers = (0..window).map(|layer| {
        let node = if layer == 0 { "mode".into() } else { format!("node_{layer}") };
        let column = format!("column_{layer}");
        let keys = [(&node[..], node_bits(layer)), (&column[..], column_bits)];
        let mut table = Table::new(
            format!("node_{}", layer + 1),
            node_bits(layer + 1),
            Form::Registered,
            &keys,
        );
        for (mode, classifier) in classifiers.iter().enumerate() {
            for (node, row) in classifier.layers()[layer].iter().enumerate() {
                for (column, &to) in row.iter().enumerate() {
                    let to = if layer + 1 == window {
                        number(mode, to)
                    } else {
                        first_node(layer + 1, mode) + to
                    };
                    table.number(&[first_node(layer, mode) + node, column], to);
                }
            }
        }
        (
            w.delay(column, slice("window", layer * column_bits, column_bits), column_bits, layer),
            table,
        )
    });
    let module = ClassifierModule {
        w,
        suffix,
        purpose,
        window_bits: window * column_bits,
        mode_bits: machine.mode_bits(),
        class_bits,
        layers: layers.collect(),
    };
    w.module(suffix, &module)
}
