//! Finds the label of a received bridge pattern.

use std::collections::BTreeMap;

use locogen_model::{BigUint, Classifier, Code, Symbol, Unrolled};

use super::bridge::bridge_of;
use crate::{
    Pipeline,
    machine::{
        Modes,
        classifier::{self, Layers},
    },
    verilog::{Draft, Enable, FAST_KEY_BITS, Form, Net, Rtl, Signal, Table, decimal, hex},
};

/// The label, below a bit that marks a pattern as unknown. It comes at most `spare` clocks after
/// the pattern.
pub(super) fn place(
    net: &mut Net,
    modes: &Modes,
    pipeline: Pipeline,
    [mode, pattern]: [&Signal; 2],
    spare: usize,
    en: Enable,
) -> Signal {
    if pattern.width == 0 {
        return net.wire("unknown_bridge", &Signal::constant(1, 0));
    }
    net.comment("The bridge's label, below a bit that marks a pattern that is not in use.");
    let bits = modes.codec.widest(|code| code.joint().bits()) + 1;
    let columns = pattern.width.div_ceil(modes.column_bits());
    let clocks = classifier::latency(columns, pipeline);
    let is_slow = pipeline == Pipeline::Deep && mode.width + pattern.width > FAST_KEY_BITS;
    if is_slow && net.rtl.period == 1 && clocks <= spare {
        write_finder(net.rtl, modes, columns, bits);
        let (label, enable) = (net.declare("label", bits, pattern.time + clocks), net.enable(en));
        let finder = (net.instance("label_finder", "label_finder", enable))
            .port_if(mode.width > 0, "mode", mode.at(pattern.time))
            .port("pattern", pattern.widened(columns * modes.column_bits()))
            .port("label", &label);
        net.place(finder);
        return label;
    }
    let mut table = Table::new("label", bits, Form::Registered, &[mode, pattern])
        .with_default(decimal(bits, unknown(bits)));
    for (number, code) in modes.codec.modes().iter().enumerate() {
        for (symbols, label) in bridge_of(code).labels() {
            let key = vec![decimal(mode.width, number), hex(pattern.width, &packed(code, symbols))];
            table.row_of_literals(key, decimal(bits, label), code.constraint().spell(symbols));
        }
    }
    table.place(net, en)
}

fn unknown(bits: usize) -> usize {
    1 << (bits - 1)
}

fn packed(code: &Code, symbols: &[Symbol]) -> BigUint {
    BigUint::from_radix_le(symbols, 1 << code.symbol_bits()).unwrap_or_default()
}

/// Adds the module that reads a long pattern in pieces of a column's width, one in each clock.
fn write_finder(rtl: &Rtl, modes: &Modes, columns: usize, bits: usize) {
    let values = 1 << modes.column_bits();
    let of_mode = |code: &Code| {
        let pieces = |(symbols, &label): (&Vec<Symbol>, &usize)| {
            let mut pieces = packed(code, symbols).to_radix_le(values as u32);
            pieces.resize(columns, 0);
            (pieces, label)
        };
        let labels: BTreeMap<Vec<u8>, usize> =
            bridge_of(code).labels().iter().map(pieces).collect();
        // A node is the pieces so far, or `None` once no pattern in use starts with them.
        let step = |node: &Option<Vec<u8>>, piece: u8| {
            let longer = node.as_ref().map(|start| [&start[..], &[piece]].concat());
            Some(longer.filter(|start| {
                labels
                    .range(start.clone()..)
                    .next()
                    .is_some_and(|(next, _)| next.starts_with(start))
            }))
        };
        let words = Unrolled::new(Some(Vec::new()), columns, values, step);
        let label = |node: &Option<Vec<u8>>| node.as_ref().map_or(unknown(bits), |all| labels[all]);
        words.classify(words.ends.iter().map(|(node, _)| label(node)).collect())
    };
    let classifiers: Vec<Classifier> = modes.codec.modes().iter().map(of_mode).collect();

    let purpose = "The label of a bridge pattern, below a bit that marks a pattern that is not in \
        use. One table reads each piece of it, and keeps only what the later ones need to know.";
    let mut module = Draft::pipelined(rtl, "label_finder", purpose);
    let mode = module.receive("mode", modes.mode_bits(), 0, "");
    let pattern = module.receive("pattern", columns * modes.column_bits(), 0, "earliest lowest");
    let layers = Layers {
        modes,
        pipeline: Pipeline::Deep,
        name: "node",
        classifiers: &classifiers,
        class_bits: bits,
        class: &|_, label| decimal(bits, label),
    };
    let label = layers.place(
        &mut module.net,
        &mode,
        &pattern.split(modes.column_bits()),
        &Signal::constant(0, 0),
    );
    module.drive("label", &label, &format!("at clock {}", label.time));
    module.finish();
}
