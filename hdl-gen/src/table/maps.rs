//! The state before each word of a transfer, with no chain of words in one clock.
//!
//! A *map* has, for each state before a run of words, the state after it. One word's map depends on
//! its message alone. Maps of neighbouring runs are joined in a tree, and only the map of the whole
//! transfer lies in the loop around the state's register.

use locogen_model::{
    Numbering, bits_for,
    table::{Edge, Function, Graph},
};

use super::{clocks::Clocks, look_up::LookUp};
use crate::verilog::{Draft, Instance, Net, Rtl, Signal, logic};

/// How a state lies in its bits: its number, and above that any sign.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub number_bits: usize,
    pub sign_bits: usize,
}

/// The maps of runs that start at one step.
struct Start {
    /// By state. States that always lead to the same one share an entry.
    entry_of: Vec<usize>,
    /// By entry and message.
    entries: Vec<Vec<usize>>,
}

/// The map of the words from `first` to its own place.
#[derive(Clone)]
struct Run {
    first: usize,
    map: Signal,
}

impl Layout {
    pub fn of(graph: &Graph) -> Self {
        let most = graph.steps.iter().map(|step| step.states.len()).max().unwrap_or(1);
        Self { number_bits: bits_for(most), sign_bits: graph.polarity.is_some().into() }
    }

    pub fn bits(self) -> usize {
        self.number_bits + self.sign_bits
    }
}

impl Start {
    /// An entry's sign says whether the run turns the sign over.
    fn new(graph: &Graph, step: usize) -> Self {
        let number_bits = Layout::of(graph).number_bits;
        let entry = |edge: &Edge| {
            let turns =
                |symbol: u8| graph.polarity.map_or(0, |it| usize::from(symbol >> it.bit & 1));
            let turn = graph.symbols(step, edge.word).map(turns).sum::<usize>() % 2;
            turn << number_bits | usize::from(edge.to)
        };
        let (mut entries, states) = (Numbering::default(), graph.steps[step].states.iter());
        let entry_of =
            states.map(|edges| entries.number(edges.iter().map(entry).collect())).collect();
        Self { entry_of, entries: entries.into_items() }
    }

    fn functions(&self, layout: Layout) -> Vec<Function> {
        let of = |entry: &Vec<usize>| {
            let rows = Vec::from_iter(entry.iter().copied().enumerate());
            Function::for_each_bit(bits_for(rows.len()), &rows, layout.bits())
        };
        self.entries.iter().flat_map(of).collect()
    }

    /// Adds the module that takes a state through a map.
    fn follower(&self, rtl: &Rtl, step: usize, layout: Layout) -> String {
        let Layout { number_bits, sign_bits } = layout;
        let purpose = format!(
            "The state after a run of words that starts at step {step}, from the state before it and \
             the run's map.{}",
            if sign_bits > 0 { " The top bit of an entry turns the sign over." } else { "" }
        );
        let mut module = Draft::new(rtl, &format!("follow{step}"), purpose);
        let from = module.receive("from", layout.bits(), 0, "");
        let map = module.receive("map", self.entries.len() * layout.bits(), 0, "");
        let (entries, number) = (map.split(layout.bits()), from.slice(0, number_bits));
        let entry = chosen(&number, &Vec::from_iter(self.entry_of.iter().map(|&it| &entries[it])));
        let turn =
            Signal::join([Signal::constant(number_bits, 0), from.slice(number_bits, sign_bits)]);
        module.net.ignore("number", &[&number]);
        module.drive(
            "to",
            &if sign_bits > 0 { logic!(entry.width, "{} ^ {}", entry, turn) } else { entry },
            "",
        );
        module.finish()
    }
}

/// One of `values` by its number. A number past the last may give any.
fn chosen(number: &Signal, values: &[&Signal]) -> Signal {
    if values.iter().all(|value| value.to_string() == values[0].to_string()) {
        return values[0].clone();
    }
    let bit = bits_for(values.len()) - 1;
    let [low, high] = [&values[..1 << bit], &values[1 << bit..]].map(|half| chosen(number, half));
    logic!(low.width, "({} ? {} : {})", number.slice(bit, 1), high, low)
}

/// Joins the maps of `messages`, which are a word's each. Returns the encoder's register `state`,
/// followed by the state after each word.
pub(super) fn states(clocks: &mut Clocks, graph: &Graph, messages: &[Signal]) -> Vec<Signal> {
    let (rtl, layout, steps) = (clocks.module.net.rtl, Layout::of(graph), graph.steps.len());
    let starts = Vec::from_iter((0..steps).map(|step| Start::new(graph, step)));
    let finder = |(step, start): (usize, &Start)| {
        let purpose = format!(
            "Where a message leads from each state of step {step}. The states' entries are {:?}.",
            start.entry_of
        );
        let (message, map) = (
            ("message", graph.steps[step].size.bits),
            ("map", start.entries.len() * layout.bits()),
        );
        LookUp::new(
            rtl,
            (format!("map{step}"), purpose),
            &[message],
            &[map],
            &start.functions(layout),
        )
    };
    let finders = Vec::from_iter(starts.iter().enumerate().map(finder));
    let followers = Vec::from_iter((0..steps).map(|step| starts[step].follower(rtl, step, layout)));
    let follow = |net: &mut Net, name: String, [from, map, to]: [&Signal; 3], first: usize| {
        let instance = Instance::new(followers[first % steps].clone(), format!("find_{name}"));
        net.place(
            instance.port("from", from.at(to.time)).port("map", map.at(to.time)).port("to", to),
        );
    };

    clocks.module.net.comment("map_A_B has the state after word B, for each state before word A.");
    clocks.add_level(finders.iter().map(|finder| finder.widest).max().unwrap_or(0));
    let follower_inputs =
        layout.bits() + starts.iter().map(|it| it.entries.len()).max().unwrap_or(0);
    let own = |(word, message): (usize, &Signal)| {
        let tag = format!("{word}_{word}");
        Run {
            first: word,
            map: finders[word % steps]
                .place(&mut clocks.module.net, &tag, std::slice::from_ref(message))
                .remove(0),
        }
    };
    let (mut runs, mut half) = (Vec::from_iter(messages.iter().enumerate().map(own)), 1);
    // A map with one entry is the same from every state, so the words before it do not matter.
    let is_done = |run: &Run| run.first == 0 || run.map.width == layout.number_bits;
    while !runs.iter().all(is_done) {
        let (before, time) = (runs.clone(), clocks.add_level(follower_inputs));
        for (word, run) in
            runs.iter_mut().enumerate().filter(|(word, run)| word & half > 0 && !is_done(run))
        {
            let earlier = &before[run.first - 1];
            let [first, second] = [earlier, &*run].map(|it| clocks.at(&it.map, time));
            let net = &mut clocks.module.net;
            let map = net.declare(format!("map_{}_{word}", earlier.first), first.width, first.time);
            for (entry, (from, to)) in
                first.split(layout.bits()).iter().zip(map.split(layout.bits())).enumerate()
            {
                follow(net, format!("{map}_entry_{entry}"), [from, &second, &to], run.first);
            }
            *run = Run { first: earlier.first, map };
        }
        half *= 2;
    }

    clocks.module.net.comment("state_A is the state before word A.");
    let time = clocks.add_level(follower_inputs);
    let mut states = vec![clocks.module.net.declare_register("state", layout.bits(), time)];
    for (word, run) in runs.iter().enumerate() {
        let (map, net) = (clocks.at(&run.map, time), &mut clocks.module.net);
        let after = net.declare(format!("state_{}", word + 1), layout.bits(), time);
        follow(net, after.to_string(), [&states[0], &map, &after], run.first);
        states.push(after);
    }
    states
}
