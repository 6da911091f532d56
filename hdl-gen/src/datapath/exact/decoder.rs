//! The decoder: each symbol's threshold, and a tree that sums them. Folded, it accumulates.

use std::ops::Range;

use locogen_model::{BigUint, Code};

use super::Exact;
use crate::{
    datapath::{
        Decoded, Entry,
        common::{
            spans,
            threshold::Threshold,
            tree::{Partial, Tree},
        },
    },
    machine::Machine,
    outline::{Parts, Sum},
    verilog::{Enable, Instance, Net, Signal, logic},
};

/// The largest threshold at any of `positions`.
pub(super) fn largest_threshold(machine: &Machine, positions: &Range<usize>) -> BigUint {
    let at = |position| {
        let last = move |&state: &usize| {
            Some(Threshold::all(machine, state).pop()?.magnitude(machine, position))
        };
        machine.states_before(position).iter().filter_map(last)
    };
    positions.clone().flat_map(at).max().unwrap_or_default()
}

pub(super) fn threshold_bits(largest: &BigUint) -> usize {
    (largest.bits() as usize).max(1)
}

pub(super) fn tree(exact: &Exact) -> Tree {
    let machine = exact.machine;
    Tree::of_terms(exact.pipeline, machine.modes(), machine.codec.widest(Code::index_bits) + 1)
}

pub(super) fn place(exact: &Exact, net: &mut Net, entry: &Entry) -> Decoded {
    let (mut tree, en) = (tree(exact), net.new_enable("total"));
    let (total, broken) = match exact.is_folded() {
        true => accumulate(exact, net, entry, &mut tree, en),
        false => add_up(exact, net, entry, &mut tree),
    };
    let broken = tree.any(net, &broken, en);
    let time = total.time.max(broken.time);
    let total = net.carry("total_late", &total, time, en);

    net.comment(
        "A forbidden pattern gives index 0. The flag follows the carry from chunk to chunk.",
    );
    let (mut forbidden, mut cleared) = (broken, Vec::new());
    for (number, chunk) in total.chunks().iter().enumerate() {
        forbidden = net.carry(&format!("forbidden_{number}"), &forbidden, chunk.time, en);
        let kept =
            logic!(chunk.width, "{} ? {} : {}", forbidden, Signal::constant(chunk.width, 0), chunk);
        cleared.push(net.wire(format!("cleared_{number}"), &kept));
    }
    let cleared = net.wire("cleared", &Signal::of_chunks(cleared));
    Decoded {
        index: net.unskew("index", &cleared, en),
        forbidden,
        sums: tree.sums,
        states: Vec::new(),
    }
}

fn add_up(exact: &Exact, net: &mut Net, entry: &Entry, tree: &mut Tree) -> (Signal, Vec<Signal>) {
    let machine = exact.machine;
    let largest: Vec<BigUint> =
        spans(machine.length(), 1).map(|span| largest_threshold(machine, &span)).collect();
    let width = |position: usize| threshold_bits(&largest[position]);
    let stages = exact.decoder_stages().place(net, entry, width);
    let leaves = stages.iter().zip(largest).enumerate().map(|(position, (stage, largest))| {
        let signal = stage.threshold.clone().skewed(tree.chunk_bits);
        let sum = tree.list(&signal, Parts::Position(position));
        Partial { signal, largest, en: stage.en, sum }
    });
    let leaves = leaves.collect();
    let root = tree.sum(net, leaves).signal;
    let total = net.wire("total", &root.widened(tree.sum_bits));
    (total, stages.into_iter().map(|stage| stage.broken).collect())
}

fn accumulate(
    exact: &Exact,
    net: &mut Net,
    entry: &Entry,
    tree: &mut Tree,
    en: Enable,
) -> (Signal, Vec<Signal>) {
    let (machine, steps) = (exact.machine, exact.plan.steps);
    let (mut leaves, mut broken) = (Vec::new(), Vec::new());
    let mut roms = Instance::new(net.rtl.name_of("dec_rom"), "rom").port("clk", "clk");
    for (number, positions) in spans(machine.length(), steps).enumerate() {
        let reading = exact.scanner().place(net, entry, number, &positions);
        let (key, largest) = (&reading.key, largest_threshold(machine, &positions));
        let step = net.delay(&format!("step_{number}_late"), &reading.step, key.time, reading.en);
        let signal = net
            .declare(format!("term_{number}"), threshold_bits(&largest), key.time + 1)
            .skewed(tree.chunk_bits);
        roms = (roms.port(format!("en_{number}"), net.enable_while_busy(reading.en)))
            .port(format!("address_{number}"), Signal::join([key.clone(), step]))
            .port(&signal, &signal);
        let sum = tree.list(&signal, Parts::Position(positions.end - 1));
        leaves.push(Partial { signal, largest, en: reading.en, sum });
        broken.push(reading.broken);
    }
    net.line("");
    net.place(roms);
    let root = tree.sum(net, leaves).signal;

    net.comment("Add the steps up. Each chunk starts afresh when a frame's first step reaches it.");
    let total = net.declare("total", tree.sum_bits, root.time + 1).skewed(tree.chunk_bits);
    let keep = |(number, chunk): (usize, &Signal)| {
        let starts = Signal::new(net.rtl.at(chunk.time - 2, "busy"), 1, chunk.time - 2);
        let afresh = net.register(&format!("afresh_{number}"), &starts, 1, en);
        // The total before the first step is read as if it had come with that step.
        let earlier = Signal::new(chunk.to_string(), chunk.width, afresh.time);
        logic!(chunk.width, "{} ? {} : {}", afresh, Signal::constant(chunk.width, 0), earlier)
    };
    let kept = Signal::of_chunks(total.chunks().iter().enumerate().map(keep).collect());
    let (kept, enable) = (net.wire("kept", &kept), net.enable_while_busy(en));
    net.add(&total, [&kept, &root], enable);
    (list_steps(tree, &total, steps), broken)
}

/// The tree has listed its sums for the first step. This lists those of all steps, and returns the
/// total after the last.
fn list_steps(tree: &mut Tree, total: &Signal, steps: usize) -> Signal {
    let (first, mut total, mut so_far) = (std::mem::take(&mut tree.sums), total.clone(), None);
    for step in 0..steps {
        let base = tree.sums.len();
        for Sum { mut value, parts } in first.iter().cloned() {
            value.iter_mut().flatten().for_each(|piece| piece.probe.time += step);
            let parts = match parts {
                Parts::Position(last) if step <= last % steps => Parts::Position(last - step),
                Parts::Position(_) => Parts::Sums(Vec::new()),
                Parts::Sums(places) => {
                    Parts::Sums(places.iter().map(|place| base + place).collect())
                }
            };
            tree.sums.push(Sum { value, parts });
        }
        total.time += usize::from(step > 0);
        let parts = so_far.into_iter().chain([tree.sums.len() - 1]).collect();
        so_far = Some(tree.list(&total, Parts::Sums(parts)));
    }
    total
}
