//! A frame each clock: a narrow stage for each position.

use askama::Template;

use super::{
    Windows,
    choices::Choices,
    rows::{self, Addend},
};
use crate::{
    Pipeline,
    datapath::{
        Datapath, Decoded, Entry,
        common::{
            automaton, constants,
            term::Terms,
            tree::Tree,
            waiting::{self, Scatter},
        },
    },
    machine::Machine,
    net::Net,
    outline::{Parts, Probe, Step},
    signal::Signal,
    verilog::{count_ones, decimal, range},
    writer::{Block, Writer},
};

/// In a longer pipeline, small memories for the bits that wait would outgrow the stages.
const LONGEST_IN_SMALL_RAMS: usize = 160;

pub(crate) struct Unrolled<'a> {
    windows: Windows<'a>,
    pipeline: Pipeline,
    schedule: Schedule,
}

/// The clock at which each of a stage's results is there, counted from the window's. The Verilog
/// takes its delays from these numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Schedule {
    compared: usize,
    sorted: usize,
    chosen: usize,
    coded: usize,
    looked_up: usize,
    cycles: usize,
}

#[derive(Template)]
#[template(path = "bounded/enc_stage.v", escape = "none")]
struct StageModule<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    windows: &'a Windows<'a>,
    at: Schedule,
}

impl Schedule {
    fn new(machine: &Machine, pipeline: Pipeline) -> Self {
        let deep = pipeline.register_from(Pipeline::Deep);
        let large = deep * usize::from(machine.has_many_states());
        let sorted = deep + large;
        let chosen = sorted + pipeline.register_from(Pipeline::Medium);
        let looked_up = chosen + 2 * large;
        Self {
            compared: deep,
            sorted,
            chosen,
            coded: chosen + large,
            looked_up,
            cycles: looked_up + 1,
        }
    }
}

impl<'a> Unrolled<'a> {
    pub fn new(machine: &'a Machine, pipeline: Pipeline) -> Self {
        Self {
            windows: Windows::new(machine),
            pipeline,
            schedule: Schedule::new(machine, pipeline),
        }
    }

    fn terms(&self) -> Terms<'_> {
        let Windows { machine, amounts, .. } = &self.windows;
        Terms { machine, pipeline: self.pipeline, code_bits: amounts.code_bits() }
    }
}

impl Datapath for Unrolled<'_> {
    fn period(&self) -> usize {
        1
    }

    fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    fn encode(&self, net: &mut Net, entry: &Entry) -> (Signal, Vec<Step>) {
        let (windows, machine) = (&self.windows, self.windows.machine);
        let (index, mut mode) = (net.capture("index", &entry.data), entry.mode.clone());
        let joining = |position| {
            let bits = machine.by_mode(&mode, |mode, _| windows.joining(&index, mode, position));
            if machine.modes() > 1 { net.wire(format!("joining_{position}"), &bits) } else { bits }
        };
        let mut joining = Scatter::new((0..machine.length()).map(joining).collect());
        // Where the bits join depends on the mode, and that takes a clock of its own.
        let joined = usize::from(machine.modes() > 1) * self.pipeline.register_from(Pipeline::Deep);

        net.uses_block_ram =
            machine.length() * (joined + self.schedule.cycles) > LONGEST_IN_SMALL_RAMS;
        let (mut rest, mut state) = (index.slice(0, 0), machine.start_state(&mode).at(index.time));
        let (mut symbols, mut steps) = (Vec::new(), Vec::new());
        for position in 0..machine.length() {
            let (time, en) = (state.time + joined, net.new_enable());
            net.comment(format!("Position {position}, from clock {time}."));
            let bits = joining.take(net, position, state.time, en);
            mode = net.carry(&format!("mode_{position}"), &mode, state.time, en);
            let window = windows.window(position, &mode, &rest, &bits).at(state.time);
            let window = net.carry(&format!("window_{position}"), &window.lasting(1), time, en);
            let before = net.carry(&format!("state_{position}_late"), &state, time, en);
            if (0..machine.modes())
                .all(|mode| position > 0 && windows.rest_bits_in(mode, position - 1) == 0)
            {
                net.ignore(&format!("rest_{position}"), &[&rest]);
            }

            let end = time + self.schedule.cycles;
            rest = net.declare(format!("rest_{}", position + 1), windows.rest_bits(position), end);
            state = net.declare(format!("state_{}", position + 1), machine.state_bits(), end);
            let symbol = net.declare(format!("symbol_{position}"), machine.column_bits(), end);
            let (name, enable) = (format!("stage_{position}"), net.enable(en));
            let state_bits = machine.state_bits_from(position);
            let stage = (net.instance("enc_stage", &name, enable))
                .parameter("POSITION", position)
                .parameter_if(
                    state_bits != machine.recurring_state_bits(),
                    "STATE_BITS",
                    state_bits,
                )
                .parameter("REST_BITS", rest.width)
                .port("window", window)
                .port("state", before)
                .port("rest", &rest)
                .port("next", &state)
                .port("symbol", &symbol);
            net.place(stage);
            let probe = |port| Probe::new(format!("{name}.{port}"), time);
            steps.push(windows.step(position, [probe("window"), probe("state"), symbol.probe()]));
            symbols.push((symbol, en));
        }
        net.ignore("results", &[&rest, &state]);
        (waiting::gather(net, &symbols), steps)
    }

    fn decode(&self, net: &mut Net, entry: &Entry) -> Decoded {
        let (windows, machine, modes) =
            (&self.windows, self.windows.machine, self.windows.machine.modes());
        let bits = |mode, position| (windows.largest_term(mode, position).bits() as usize).max(1);
        let largest = |mode, position| {
            windows.largest_term(mode, position) << windows.scale.low(mode, position)
        };
        let mut tree = Tree::new(self.pipeline, modes, rows::sum_bits(machine, largest));
        let widest = |position| (0..modes).map(|mode| bits(mode, position)).fold(1, usize::max);
        let terms = self.terms().place(net, entry, usize::MAX, widest);
        let addends = terms.iter().enumerate().rev().map(|(position, term)| {
            let piece = |mode| {
                vec![(term.value.slice(0, bits(mode, position)), windows.scale.low(mode, position))]
            };
            let pieces: Vec<_> = (0..modes).map(piece).collect();
            let sum = tree.list_by_mode(pieces.clone(), Parts::Position(position));
            Addend {
                pieces,
                largest: (0..modes).map(|mode| largest(mode, position)).collect(),
                sum,
            }
        });
        let addends = addends.collect();
        let broken: Vec<Signal> = terms.into_iter().map(|term| term.broken).collect();
        rows::add_up(net, machine, tree, addends, &entry.mode, &broken)
    }

    fn write_modules(&self, w: &Writer) {
        let (windows, machine) = (&self.windows, self.windows.machine);
        let (amounts, code_bits) = (&windows.amounts, windows.amounts.code_bits());
        w.block(Block::Lookup);
        w.module("enc_stage", &StageModule { w, machine, windows, at: self.schedule });
        w.module("choices", &Choices { w, windows, gives_code: false });
        self.terms().write_modules(w);
        automaton::write(w, machine, code_bits, |amount| decimal(code_bits, amounts.code(amount)));
        constants::write(w, windows.scale, amounts, windows.bits, false);
    }
}
