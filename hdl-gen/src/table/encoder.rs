//! A table's encoder: a state for each word, the word, and any sign.

use locogen_model::{
    AnyCode, bits_for,
    table::{Graph, STEPS_IN_TURN, TableCode},
};

use super::{
    Half,
    clocks::Clocks,
    look_up::LookUp,
    maps::{self, Layout},
    signs,
};
use crate::{
    Options,
    outline::names,
    shell::Lane,
    verilog::Rtl,
    verilog::{Signal, decimal},
};

struct Encoder<'a> {
    clocks: Clocks<'a>,
    graph: &'a Graph,
    layout: Layout,
    steps: Vec<LookUp>,
    /// The port, and where each word's message lies in it.
    message: Signal,
    fields: Vec<std::ops::Range<usize>>,
    start: usize,
}

/// The words of a transfer, the clock by which all are in registers, and what is remembered.
type Words = (Vec<Signal>, usize, Vec<Signal>);

/// The encoder's bits for each state of the table's first step.
pub(super) fn encodings(table: &TableCode) -> Vec<usize> {
    let number_bits = Layout::of(table.read_graph()).number_bits;
    let signed = |&(number, sign): &(usize, bool)| usize::from(sign) << number_bits | number;
    match table.relative() {
        Some(relative) => relative.states.iter().map(signed).collect(),
        None => (0..table.rows().graph.steps[0].states.len()).collect(),
    }
}

pub(super) fn write(rtl: &Rtl, table: &TableCode, options: &Options) -> Half {
    let (graph, widths, lanes) = (table.read_graph(), table.widths(0), options.lanes);
    let mut clocks = Clocks::new(rtl, "enc_lane", options);
    let message =
        clocks.module.receive(names::MESSAGE, lanes * widths.message_bits, 0, "at clock 0");
    let of_frame = |frame| {
        graph.steps.iter().scan(frame * widths.message_bits, |end, step| {
            *end += step.size.bits;
            Some(*end - step.size.bits..*end)
        })
    };
    let mut encoder = Encoder {
        clocks,
        graph,
        layout: Layout::of(graph),
        steps: (0..graph.steps.len()).map(|step| step_module(rtl, table, step)).collect(),
        message,
        fields: (0..lanes).flat_map(of_frame).collect(),
        start: encodings(table)[table.rows().start],
    };
    let is_short =
        lanes == 1 && graph.steps.len() <= STEPS_IN_TURN * options.pipeline.steps_in_a_clock();
    let (words, depth, remembered) = if is_short || encoder.layout.bits() == 0 {
        encoder.in_turn()
    } else {
        encoder.side_by_side()
    };

    let Encoder { mut clocks, message, .. } = encoder;
    let words = Vec::from_iter(words.iter().map(|word| clocks.at(word, depth)));
    let mut frame = Signal::join(words.clone());
    if widths.uncoded_tracks > 0 {
        let (symbols, each) = (widths.frame_symbols, message.split(widths.message_bits));
        let lower = Signal::join(each.iter().map(|it| it.slice(it.width - symbols, symbols)));
        let lower = clocks.module.net.wire("lower", &lower);
        let columns = clocks.at(&lower, depth).split(1).into_iter();
        let columns = columns.zip(words.iter().flat_map(|word| word.split(graph.symbol_bits)));
        frame = Signal::join(columns.flat_map(<[Signal; 2]>::from));
    }
    let mut module = clocks.module;
    module.drive(names::FRAME, &frame, &format!("at clock {depth}"));
    module.purpose = "Turns the messages of a transfer into its frames. Words are numbered in time \
        order, and a name that ends in _at_N is a register that has a value N clocks after the transfer \
        was taken. Only clocks in which the pipeline moves count."
        .into();
    let remembered = Vec::from_iter(remembered.iter().filter(|it| it.width > 0).map(Signal::probe));
    let asks_at = remembered.iter().map(|it| it.time).find(|&time| time > 0);
    (
        Lane { frames: lanes, asks_at, ..Lane::new(module, message, frame.renamed(names::FRAME)) },
        remembered,
    )
}

fn step_module(rtl: &Rtl, table: &TableCode, step: usize) -> LookUp {
    let graph = table.read_graph();
    let state_bits = |step: usize| bits_for(graph.steps[step].states.len());
    let (size, states) = (graph.steps[step].size, graph.steps[step].states.len());
    let numbered = match table.relative() {
        Some(_) => {
            "Words are relative to a sign, so each state stands for two of the table's".into()
        }
        None => format!("The states, from 0: {}", table.rows().names[step][..states].join(" ")),
    };
    LookUp::new(
        rtl,
        (format!("step{step}"), format!("The rows of step {step}, which is {size}. {numbered}.")),
        &[("message", size.bits), ("state", state_bits(step))],
        &[("word", graph.word_bits(step)), ("next", state_bits(graph.step_at(step, 1)))],
        &graph.encoder(step),
    )
}

impl Encoder<'_> {
    /// A word and the state after it, from the low bits of `state` and the messages at its clock.
    fn look_up(&mut self, word: usize, [message, state]: [&Signal; 2]) -> [Signal; 2] {
        let step = word % self.steps.len();
        let inputs =
            [message.clone(), state.slice(0, bits_for(self.graph.steps[step].states.len()))];
        let outputs =
            self.steps[step].place(&mut self.clocks.module.net, &word.to_string(), &inputs);
        outputs.try_into().expect("a step has two outputs")
    }

    fn register(&mut self, name: &str, width: usize, time: usize) -> Signal {
        match width {
            0 => Signal::constant(0, 0),
            _ => self.clocks.module.net.declare_register(name, width, time),
        }
    }

    /// Each word hands its state to the next within the clock, and a clock later its sign.
    fn in_turn(&mut self) -> Words {
        let Layout { number_bits, sign_bits } = self.layout;
        let state = self.register("state", bits_for(self.graph.steps[0].states.len()), 0);
        let (mut words, mut next) = (Vec::new(), state.clone());
        for (word, field) in self.fields.clone().into_iter().enumerate() {
            let [sent, after] = self.look_up(word, [&self.message.part(field), &next]);
            words.push(sent);
            next = after;
        }
        self.clocks.remember(
            &state,
            &next,
            Some(&decimal(state.width, self.start % (1 << number_bits))),
        );

        let sign = self.register("sign", sign_bits, 1);
        let mut next = sign.clone();
        for (number, word) in words.iter_mut().enumerate().filter(|_| sign_bits > 0) {
            let relative = self.clocks.at(word, 1);
            [*word, next] = signs::plain(
                &mut self.clocks.module.net,
                self.graph,
                &number.to_string(),
                [&relative, &next],
            );
        }
        self.clocks.remember(&sign, &next, Some(&decimal(1, self.start >> number_bits)));
        (words, 1 + sign_bits, vec![state, sign])
    }

    /// All words find their states and signs at once, from the maps.
    fn side_by_side(&mut self) -> Words {
        let Layout { number_bits, sign_bits } = self.layout;
        let field = |(word, bits): (usize, &std::ops::Range<usize>)| {
            self.clocks.module.net.wire(format!("message_{word}"), &self.message.part(bits.clone()))
        };
        let messages = Vec::from_iter(self.fields.iter().enumerate().map(field));
        let states = maps::states(&mut self.clocks, self.graph, &messages);
        let after_reset = decimal(self.layout.bits(), self.start);
        self.clocks.remember(&states[0], &states[messages.len()], Some(&after_reset));

        let looked_up =
            self.clocks.add_level(self.steps.iter().map(|it| it.widest).max().unwrap_or(0));
        let longest = self.graph.steps.iter().map(|step| step.size.symbols).max().unwrap_or(0);
        let done = if sign_bits > 0 { self.clocks.add_level(longest + 1) } else { looked_up };
        let mut words = Vec::new();
        for (number, (message, state)) in messages.iter().zip(&states).enumerate() {
            self.clocks.module.net.comment(format!("Word {number}."));
            let [message, at_look_up] = [message, state].map(|it| self.clocks.at(it, looked_up));
            let [mut word, next] = self.look_up(number, [&message, &at_look_up]);
            let mut spare = vec![next, at_look_up];
            if sign_bits > 0 {
                let [relative, state] = [&word, state].map(|it| self.clocks.at(it, done));
                let (net, sign) = (&mut self.clocks.module.net, state.slice(number_bits, 1));
                let [plain, next_sign] =
                    signs::plain(net, self.graph, &number.to_string(), [&relative, &sign]);
                word = plain;
                spare.extend([next_sign, state]);
            }
            self.clocks.module.net.ignore(&number.to_string(), &Vec::from_iter(&spare));
            words.push(word);
        }
        (words, done + 1, vec![states[0].clone()])
    }
}
