//! A table's decoder: a window of words, and the model's look-ups over it.

use locogen_model::{
    AnyCode, BigUint,
    table::{Graph, Lookup, Polarity, TableCode},
};

use super::{Half, clocks::Clocks, look_up::LookUp, signs};
use crate::{
    Options,
    outline::names,
    shell::Lane,
    verilog::{Rtl, Signal, hex, logic},
};

/// A look-up's module, with those that give it its classes.
struct Tree {
    name: String,
    module: LookUp,
    place: isize,
    classes: Vec<Tree>,
    /// How many look-ups lie before it in the longest chain.
    height: usize,
}

struct Window<'a> {
    graph: &'a Graph,
    words: Signal,
    /// The words before the first of the frames that are decoded.
    behind: usize,
    /// The clock of the look-ups of each height.
    times: Vec<usize>,
}

pub(super) fn write(rtl: &Rtl, table: &TableCode, options: &Options) -> Half {
    let (graph, widths, lanes) = (table.read_graph(), table.widths(0), options.lanes);
    let ahead = <dyn AnyCode>::transfers_ahead(table, lanes);
    let mut clocks = Clocks::new(rtl, "dec_lane", options);
    let frame = clocks.module.receive(names::FRAME, lanes * widths.frame_bits(), 0, "at clock 0");
    let track = |low, bits| {
        Signal::bundle(frame.split(widths.column_bits).iter().map(|it| it.slice(low, bits)))
    };
    let upper = clocks.module.net.wire("symbols", &track(widths.uncoded_tracks, graph.symbol_bits));
    let newest = signs::relative(&mut clocks.module.net, graph, &upper);

    clocks
        .module
        .net
        .comment("The window has all words that the messages depend on, the earliest lowest.");
    let lead_in = (!table.lead_in().is_empty()).then(|| lead_in(table));
    let late =
        graph.polarity.map(|Polarity { bit }| (graph.symbol_bits - bit, upper.slice(bit, 1)));
    let (words, history) = window(&mut clocks, "window", &newest, ahead, lead_in, late);
    let (lower, lower_history) =
        window(&mut clocks, "lower", &track(0, widths.uncoded_tracks), ahead, None, None);

    let reader = table.reader();
    let root = |(step, lookup)| {
        Tree::new(
            rtl,
            lookup,
            &format!("message{step}"),
            &format!("the message of step {step}"),
            "bits",
        )
    };
    let messages = Vec::from_iter(reader.messages.iter().enumerate().map(root));
    let flag = Tree::new(rtl, &reader.flag, "flag", "whether no state sends a frame", "is_unknown");
    let mut inputs = Vec::new();
    messages.iter().chain([&flag]).for_each(|tree| tree.widen(&mut inputs));
    if graph.polarity.is_some() {
        clocks.add_level(2);
    }
    let times = Vec::from_iter(inputs.into_iter().map(|inputs| clocks.add_level(inputs)));
    let depth = times[times.len() - 1] + 1;
    let window = Window { graph, words, behind: table.lead_in().len(), times };

    let lower = clocks.at(&lower, depth);
    let (mut bits, mut flags) = (Vec::new(), Vec::new());
    for frame in 0..lanes {
        clocks.module.net.comment(format!("Frame {frame}."));
        let mut done = |tree: &Tree| {
            let value = tree.place(&mut clocks, &window, frame);
            clocks.at(&value, depth)
        };
        bits.extend(messages.iter().map(&mut done));
        flags.push(done(&flag));
        let uncoded = widths.uncoded_tracks * widths.frame_symbols;
        bits.push(lower.slice(frame * uncoded, uncoded));
    }
    let (mut message, mut flags) = (Signal::join(bits), Signal::join(flags));
    if rtl.stalls && ahead > 0 {
        let blank = clocks.module.receive(
            names::BLANK,
            1,
            0,
            "at clock 0: give zeros, and raise the flags",
        );
        let blank = clocks.at(&blank, depth);
        message = logic!(
            message.width,
            "{} ? {} : {}",
            blank,
            Signal::constant(message.width, 0),
            message
        );
        flags = logic!(lanes, "{} | {{{}{{{}}}}}", flags, Signal::fixed(lanes, 0), blank);
    }
    let last_read = clocks.at(&window.words, depth - 1);
    let mut module = clocks.module;
    module.net.line("");
    module.net.ignore("bits", &[&last_read, &lower]);
    module.drive(names::MESSAGE, &message, &format!("at clock {depth}"));
    module.drive(names::FLAGS, &flags, "for each frame: no state sends it");
    module.purpose = format!(
        "Turns frames into messages, each from a window of words and with no feedback. A transfer \
         gives the messages of the one that came {ahead} before it. A name that ends in _at_N is a \
         register that has a value N clocks after the transfer was taken. Only clocks in which the \
         pipeline moves count."
    );
    let lane = Lane::new(module, frame, message.renamed(names::MESSAGE));
    let remembered = history.iter().chain(&lower_history).map(Signal::probe).collect();
    (Lane { frames: lanes, flag_bits: 1, ..lane }, remembered)
}

/// The words that count as sent before the first frame, and how many bits they have.
fn lead_in(table: &TableCode) -> (BigUint, usize) {
    let (graph, words) = (table.read_graph(), table.lead_in().iter().enumerate());
    words.fold((BigUint::ZERO, 0), |(all, bits), (place, &word)| {
        (all | BigUint::from(word) << bits, bits + graph.word_bits(place % graph.steps.len()))
    })
}

/// `newest` above the `ahead` transfers before it and any lead-in's worth of older words, with the
/// register that holds those. `late` has a sign, and how far below `newest` it turns a bit over.
fn window(
    clocks: &mut Clocks,
    name: &str,
    newest: &Signal,
    ahead: usize,
    lead_in: Option<(BigUint, usize)>,
    late: Option<(usize, Signal)>,
) -> (Signal, Option<Signal>) {
    let (net, ahead_bits) = (&mut clocks.module.net, ahead * newest.width);
    let bits = ahead_bits + lead_in.as_ref().map_or(0, |(_, bits)| *bits);
    if bits == 0 {
        return (net.wire(name, newest), None);
    }
    let history = net.declare_register(format!("{name}_history"), bits, 0);
    let older = late.map_or(vec![history.clone()], |(below, sign)| {
        let place = bits - below;
        let change = logic!(1, "{} ^ {}", history.slice(place, 1), sign);
        vec![history.slice(0, place), change, history.part(place + 1..bits)]
    });
    let whole = net.wire(name, &Signal::join(older.into_iter().chain([newest.clone()])));
    let after_reset = lead_in.map(|(words, _)| hex(bits, &(words << ahead_bits)));
    clocks.remember(&history, &whole.slice(newest.width, bits), after_reset.as_deref());
    (whole, Some(history))
}

impl Tree {
    /// `root` names the look-up at the top, and `aim` says what that finds.
    fn new(rtl: &Rtl, lookup: &Lookup, root: &str, aim: &str, output: &'static str) -> Self {
        let Lookup { place, word_bits, functions, .. } = lookup;
        let classes =
            Vec::from_iter(lookup.classes.iter().map(|it| Self::new(rtl, it, root, aim, CLASS)));
        let counted = "Words count from the first of the frame";
        let (name, purpose) = match output {
            CLASS => (
                format!("{root}_word{}", place.to_string().replace('-', "_minus")),
                format!(
                    "Sorts word {place}, with the class of those beyond it, into the classes that matter for {aim}. {counted}."
                ),
            ),
            _ => (
                root.into(),
                format!(
                    "Finds {aim}, from word {place} and the classes of those around it. {counted}."
                ),
            ),
        };
        let side = |class: &Lookup| {
            (if class.place > *place { "later" } else { "earlier" }, class.functions.len())
        };
        let inputs = Vec::from_iter(
            [("word", *word_bits)].into_iter().chain(lookup.classes.iter().map(side)),
        );
        Self {
            module: LookUp::new(
                rtl,
                (name.clone(), purpose),
                &inputs,
                &[(output, functions.len())],
                functions,
            ),
            height: classes.iter().map(|class| class.height + 1).max().unwrap_or(0),
            name,
            place: *place,
            classes,
        }
    }

    /// Makes `inputs` have, for each height, the most of any function there.
    fn widen(&self, inputs: &mut Vec<usize>) {
        inputs.resize(inputs.len().max(self.height + 1), 0);
        inputs[self.height] = inputs[self.height].max(self.module.widest);
        self.classes.iter().for_each(|class| class.widen(inputs));
    }

    fn place(&self, clocks: &mut Clocks, window: &Window, frame: usize) -> Signal {
        let (graph, time) = (window.graph, window.times[self.height]);
        let word = (window.behind + frame * graph.steps.len()).strict_add_signed(self.place);
        let bits = |word: usize| graph.word_bits(word % graph.steps.len());
        let own = clocks.at(&window.words, time).slice((0..word).map(bits).sum(), bits(word));
        let class = |class: &Self| {
            let value = class.place(clocks, window, frame);
            clocks.at(&value, time)
        };
        let inputs = Vec::from_iter([own].into_iter().chain(self.classes.iter().map(class)));
        self.module
            .place(&mut clocks.module.net, &format!("{}_{frame}", self.name), &inputs)
            .remove(0)
    }
}

/// The output of a look-up that is not at the top.
const CLASS: &str = "class_of";
