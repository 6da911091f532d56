//! The bridging unit.

use locogen_model::{Bridge, Classifier, Code, Symbol, Unrolled};

use super::legend::{self, Names};
use crate::{
    Pipeline,
    machine::{Modes, classifier::Layers},
    verilog::{
        Block, Draft, Enable, FAST_KEY_BITS, Form, Net, Rtl, Signal, Table, decimal, hex, join,
    },
};

const PURPOSE: &str = "The bridging unit: the pattern that joins two codewords and carries the \
    label.\n\nThe end of the codeword before the bridge falls into a tail class, and the start of \
    the one after it into a head class. The two classes pick a menu of valid patterns, and the label \
    picks one from that menu. Classes and menus have the numbers of the datasheet's bridge tables.";

const MOST_PICKING_BITS: usize = 3;

/// Zero if codewords need nothing between them.
pub(super) fn pattern_bits(modes: &Modes) -> usize {
    modes.codec.widest(|code| code.joint().symbols()) * modes.column_bits()
}

pub(super) fn bridge_of(code: &Code) -> &Bridge {
    code.joint().bridge().expect("if one mode has a bridge, all have")
}

/// Adds the module, and returns its latency.
pub(super) fn write(rtl: &Rtl, modes: &Modes, pipeline: Pipeline) -> usize {
    let (codec, end_bits) = (modes.codec, modes.codec.tail_columns() * modes.column_bits());
    let mut module = Draft::pipelined(rtl, "bridge", PURPOSE);
    let mode = module.receive("mode", modes.mode_bits(), 0, "of the frame that the bridge starts");
    let label = module.receive("label", codec.widest(|code| code.joint().bits()), 0, "");
    let tail =
        module.receive("tail", end_bits, 0, "the columns before the bridge, earliest lowest");
    let head = module.receive("head", end_bits, 0, "the columns after it");
    let net = &mut module.net;

    let [tails, heads, menus] = legend::declare(net, modes);

    let classify =
        |net: &mut Net, name, columns: &Signal, names: &Names, of: &dyn Fn(usize) -> Classifier| {
            let classifiers: Vec<_> =
                (0..modes.modes()).map(|mode| lengthened(of(mode), modes)).collect();
            let (class_bits, class) = (names.bits(), &|mode, class| names.name(mode, class));
            let layers =
                Layers { modes, pipeline, name, classifiers: &classifiers, class_bits, class };
            layers.place(net, &mode, &columns.split(modes.column_bits()), &Signal::constant(0, 0))
        };
    net.comment(
        "The tail's class. One table reads each column, earliest first. Each but the last numbers \
         the columns so far, and gives the same number to those that the next need not tell apart.",
    );
    let tail = classify(net, "tail", &tail, &tails, &|mode| codec.tail_classifier(mode).clone());
    net.comment("The same for the head.");
    let head = classify(net, "head", &head, &heads, &|mode| codec.head_classifier(mode));

    net.comment("The menu.");
    let form = Form::taking(pipeline.register_from(Pipeline::Deep));
    let mut menu = Table::new("menu", menus.bits(), form, &[&tail, &head]);
    for (mode, code) in codec.modes().iter().enumerate() {
        for (tail, row) in bridge_of(code).menu_table().iter().enumerate() {
            for (head, &number) in row.iter().enumerate() {
                let key = vec![tails.name(mode, tail), heads.name(mode, head)];
                menu.row_of_literals(key, menus.name(mode, number), String::new());
            }
        }
    }
    let menu = menu.place(net, Enable::Port);

    net.comment("The pattern, by menu and label. Each remark spells its symbols in time order.");
    let label = net.delay("label_late", &label, menu.time, Enable::Port);
    let chosen = choose(net, &menus, pipeline, [&menu, &label]);
    module.drive("pattern", &chosen, &format!("at clock {}, earliest lowest", chosen.time));
    module.finish();
    chosen.time
}

/// The same classes for as many columns as any mode reads. Further columns change nothing.
fn lengthened(classifier: Classifier, modes: &Modes) -> Classifier {
    let columns = modes.codec.tail_columns();
    if classifier.reach() == columns {
        return classifier;
    }
    let step = |&(layer, node): &(usize, usize), column: u8| {
        let rows = classifier.layers().get(layer);
        Some((layer + 1, rows.map_or(node, |rows| rows[node][usize::from(column)])))
    };
    let words = Unrolled::new((0, 0), columns, 1 << modes.column_bits(), step);
    words.classify(words.ends.iter().map(|&((_, class), _)| class).collect())
}

/// Looks the pattern up. If one table would be too slow, a row holds the patterns for several
/// labels, and the label's low bits pick one of them a clock later.
fn choose(net: &mut Net, menus: &Names, pipeline: Pipeline, [menu, label]: [&Signal; 2]) -> Signal {
    let modes = menus.modes;
    let is_slow = pipeline == Pipeline::Deep && menu.width + label.width > FAST_KEY_BITS;
    let picking = label.slice(0, if is_slow { label.width.min(MOST_PICKING_BITS) } else { 0 });
    let (bits, in_a_row) = (pattern_bits(modes), 1 << picking.width);
    let name = if picking.width > 0 { "choices" } else { "chosen" };
    let keys = [menu, &label.slice(picking.width, label.width - picking.width)];
    let mut table = Table::new(name, bits * in_a_row, Form::Registered, &keys);
    let all = modes.codec.modes().iter().enumerate().flat_map(|(mode, code)| {
        let numbered = bridge_of(code).menus().iter().enumerate();
        numbered.map(move |(number, menu)| (code, menus.name(mode, number), menu))
    });
    for (code, name, menu) in all {
        for (row, patterns) in menu.chunks(in_a_row).enumerate() {
            let value = |symbols: &Vec<Symbol>| {
                let columns: Vec<u8> =
                    symbols.iter().map(|symbol| symbol << code.uncoded_tracks()).collect();
                hex(bits, &code.pack(&columns))
            };
            let values = patterns.iter().cycle().take(in_a_row).map(value);
            let spelled = patterns.iter().rev().map(|symbols| code.constraint().spell(symbols));
            table.row_of_literals(
                vec![name.clone(), decimal(keys[1].width, row)],
                join(values),
                spelled.collect::<Vec<_>>().join(" "),
            );
        }
    }
    let rows = table.place(net, Enable::Port);
    if picking.width == 0 {
        return rows;
    }
    let picking = net.register("picking", &picking, 1, Enable::Port);
    let chosen = net.declare("chosen", bits, rows.time + 1);
    let lookup = (net.block(Block::Lookup, "lookup", "en".into()))
        .parameter("WIDTH", bits)
        .parameter("SELECT_BITS", picking.width)
        .port("rows", &rows)
        .port("select", &picking)
        .port("value", &chosen);
    net.place(lookup);
    chosen
}
