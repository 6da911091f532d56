//! The bridging unit.

use locogen_model::{Classifier, Code};

use crate::{
    Pipeline,
    classifier::Layers,
    machine::Machine,
    module::Wiring,
    net::{Enable, Net},
    signal::Signal,
    table::{Form, Table},
    verilog::{decimal, hex, width_for},
    writer::Writer,
};

const PURPOSE: &str = "The bridging unit: the pattern that joins two codewords and carries the \
    label. The ends of the codewords select a menu of valid patterns, with one for each label.";

/// Zero if codewords need nothing between them.
pub(super) fn pattern_bits(machine: &Machine) -> usize {
    machine.codec.widest(|code| code.bridge().symbols()) * machine.column_bits()
}

/// Adds the module, and returns its latency.
pub(super) fn write(w: &Writer, machine: &Machine, pipeline: Pipeline) -> usize {
    let (codec, modes) = (machine.codec, machine.modes());
    let window_bits = machine.window() * machine.column_bits();
    let mut module = Wiring::new(Net::new(w), "bridge", PURPOSE);
    module.control("en", "");
    let mode = module.input("mode", machine.mode_bits(), 0, "of the frame that the bridge starts");
    let label = module.input("label", codec.widest(|code| code.bridge().bits()), 0, "");
    let tail = module.input("tail", window_bits, 0, "the columns before the bridge");
    let head = module.input("head", window_bits, 0, "the columns after it");
    let net = &mut module.net;

    // Tail classes and menus are numbered across the modes, so that they tell the mode.
    let before = |mode: usize, count: fn(&Code) -> usize| {
        codec.modes()[..mode].iter().map(count).sum::<usize>()
    };
    let first_tail = |mode| before(mode, |code| code.bridge().menu_table().len());
    let first_menu = |mode| before(mode, |code| code.bridge().menus().len());
    let classify = |net: &mut Net,
                    name,
                    window,
                    of: &[Classifier],
                    first: &dyn Fn(usize) -> usize,
                    classes| {
        let class_bits = width_for(classes);
        let class = &|mode, class| decimal(class_bits, first(mode) + class);
        let layers = Layers { machine, pipeline, name, classifiers: of, class_bits, class };
        layers.place(net, &mode, window, &Signal::constant(0, 0))
    };

    net.comment("What the tail asks of the bridge. One table reads each column, earliest first.");
    let tails: Vec<_> = (0..modes).map(|mode| codec.tail_classifier(mode).clone()).collect();
    let tail = classify(net, "tail", &tail, &tails, &first_tail, first_tail(modes));
    net.comment("The same for the head.");
    let heads: Vec<_> = (0..modes).map(|mode| codec.head_classifier(mode)).collect();
    let classes = codec.widest(|code| code.bridge().menu_table()[0].len());
    let head = classify(net, "head", &head, &heads, &|_| 0, classes);

    let form = Form::taking(pipeline.register_from(Pipeline::Deep));
    let mut menu = Table::new("menu", width_for(first_menu(modes)), form, &[&tail, &head]);
    for (mode, code) in codec.modes().iter().enumerate() {
        for (tail, row) in code.bridge().menu_table().iter().enumerate() {
            for (head, number) in row.iter().enumerate() {
                menu.number(&[first_tail(mode) + tail, head], first_menu(mode) + number);
            }
        }
    }
    let menu = menu.place(net, Enable::Port);

    net.comment("Each remark spells the pattern's symbols in time order.");
    let label = net.delay("label_late", &label, menu.time, Enable::Port);
    let bits = pattern_bits(machine);
    let mut chosen = Table::new("chosen", bits, Form::Registered, &[&menu, &label]);
    for (mode, code) in codec.modes().iter().enumerate() {
        for (number, patterns) in code.bridge().menus().iter().enumerate() {
            for (label, symbols) in patterns.iter().enumerate() {
                let columns: Vec<u8> =
                    symbols.iter().map(|symbol| symbol << code.uncoded_tracks()).collect();
                let (value, remark) = (code.pack(&columns), code.constraint().spell(symbols));
                chosen.row(&[first_menu(mode) + number, label], hex(bits, &value), remark);
            }
        }
    }
    let chosen = chosen.place(net, Enable::Port);
    module.output("pattern", &chosen, &format!("at clock {}", chosen.time));
    module.finish();
    chosen.time
}
