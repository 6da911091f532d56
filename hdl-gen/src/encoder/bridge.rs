//! The bridging unit.

use askama::Template;
use locogen_model::{Classifier, Code};

use crate::{
    classifier,
    machine::Machine,
    table::{Form, Table},
    verilog::{hex, range, width_for},
    writer::Writer,
};

#[derive(Template)]
#[template(path = "bridge.v", escape = "none")]
pub(super) struct Bridge<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    pub label_bits: usize,
    pub pattern_bits: usize,
    /// For the tail and the head: the port, the classifier's module and the width of its result.
    sides: [(&'static str, String, usize); 2],
    menu: Table,
    pattern: Table,
}

impl<'a> Bridge<'a> {
    /// `None` if codewords need nothing between them.
    pub fn new(w: &'a Writer, machine: &'a Machine) -> Option<Self> {
        let codec = machine.codec;
        let pattern_bits = codec.widest(|code| code.bridge().symbols()) * machine.column_bits();
        if pattern_bits == 0 {
            return None;
        }
        // Tail classes and menus are numbered across the modes, so that they tell the mode.
        let before = |mode: usize, count: fn(&Code) -> usize| {
            codec.modes()[..mode].iter().map(count).sum::<usize>()
        };
        let first_tail = |mode| before(mode, |code| code.bridge().menu_table().len());
        let first_menu = |mode| before(mode, |code| code.bridge().menus().len());
        let tail_bits = width_for(first_tail(machine.modes()));
        let head_bits = width_for(codec.widest(|code| code.bridge().menu_table()[0].len()));
        let menu_bits = width_for(first_menu(machine.modes()));
        let label_bits = codec.widest(|code| code.bridge().bits());

        let menu_keys = [("tail_class", tail_bits), ("head_class", head_bits)];
        let mut menu = Table::new("menu", menu_bits, Form::Registered, &menu_keys);
        let pattern_keys = [("menu", menu_bits), ("label_late", label_bits)];
        let mut pattern = Table::new("chosen", pattern_bits, Form::Registered, &pattern_keys);
        for (mode, code) in codec.modes().iter().enumerate() {
            for (tail, row) in code.bridge().menu_table().iter().enumerate() {
                for (head, number) in row.iter().enumerate() {
                    menu.number(&[first_tail(mode) + tail, head], first_menu(mode) + number);
                }
            }
            for (number, patterns) in code.bridge().menus().iter().enumerate() {
                for (label, symbols) in patterns.iter().enumerate() {
                    let columns: Vec<u8> =
                        symbols.iter().map(|symbol| symbol << code.uncoded_tracks()).collect();
                    let value = hex(pattern_bits, &code.pack(&columns));
                    pattern.row(
                        &[first_menu(mode) + number, label],
                        value,
                        code.constraint().spell(symbols),
                    );
                }
            }
        }

        let modes = 0..machine.modes();
        let tails: Vec<Classifier> =
            modes.clone().map(|mode| codec.tail_classifier(mode).clone()).collect();
        let heads: Vec<Classifier> = modes.map(|mode| codec.head_classifier(mode)).collect();
        let about = ("bridge_tail", "What the last columns of a frame ask of the next bridge.");
        let tail = classifier::write(w, machine, about, &tails, tail_bits, |mode, class| {
            first_tail(mode) + class
        });
        let about =
            ("bridge_head", "What the first columns of a codeword ask of the bridge before it.");
        let head = classifier::write(w, machine, about, &heads, head_bits, |_, class| class);
        let sides = [("tail", tail, tail_bits), ("head", head, head_bits)];
        Some(Self { w, machine, label_bits, pattern_bits, sides, menu, pattern })
    }

    pub fn latency(&self) -> usize {
        latency(self.machine)
    }
}

/// Zero if codewords need nothing between them.
pub(super) fn latency(machine: &Machine) -> usize {
    if machine.codec.widest(|code| code.bridge().symbols()) == 0 { 0 } else { machine.window() + 2 }
}
