//! Folded: a stage takes one position in each clock, with its weights from a short table.

use std::ops::Range;

use askama::Template;
use locogen_model::BigUint;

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
            amounts::Amount, automaton, constants, named, scale::Repetition, spans, term::Terms,
            tree::Tree, waiting,
        },
    },
    machine::Machine,
    net::Net,
    outline::{Parts, Probe, Step},
    signal::Signal,
    verilog::{count_ones, decimal, join, range, slice, width_for},
    writer::{Block, Writer},
};

/// Clocks of a period that are left over, if it has them. They spare the stages an input register
/// and the frame an output register.
const SPARE_CLOCKS: usize = 2;

pub(crate) struct Serial<'a> {
    windows: Windows<'a>,
    pipeline: Pipeline,
    period: usize,
    /// The most positions that one stage serves.
    steps: usize,
    repetition: Repetition,
    /// The most bits that join a window at once, and at least 1.
    slot_bits: usize,
    rest_bits: usize,
}

macro_rules! modules {
    ($($template:ident: $path:literal,)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $template<'a> {
            w: &'a Writer,
            machine: &'a Machine<'a>,
            s: &'a Serial<'a>,
        }
    )*};
}

modules! {
    StageModule: "bounded/enc_serial.v",
    SumModule: "bounded/dec_serial.v",
    ScheduleModule: "bounded/schedule.v",
}

impl<'a> Serial<'a> {
    pub fn new(machine: &'a Machine, cycles_per_frame: usize, pipeline: Pipeline) -> Self {
        let (windows, length) = (Windows::new(machine), machine.length());
        let steps = length.div_ceil(length.div_ceil(cycles_per_frame));
        Self {
            // A stage's loop sets the clock, so a deeper pipeline around it would gain nothing.
            pipeline: pipeline.min(Pipeline::Medium),
            period: cycles_per_frame.min(steps + SPARE_CLOCKS),
            steps,
            repetition: windows.scale.repetition(),
            slot_bits: windows.scale.largest_shift().max(1),
            rest_bits: (0..length).map(|position| windows.rest_bits(position)).fold(1, usize::max),
            windows,
        }
    }

    fn spans(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        spans(self.windows.machine.length(), self.steps)
    }

    /// The first positions have rows of their own, since their codes can mean other amounts.
    fn early_rows(&self) -> usize {
        self.windows.machine.window()
    }

    fn rows(&self) -> usize {
        self.repetition.rows() + self.early_rows()
    }

    /// A stage that is longer than the table finds its row first, and then reads it.
    fn has_rows(&self) -> bool {
        self.steps > self.rows().next_power_of_two()
    }

    /// Clocks from a step's number to its constants.
    fn fetching(&self) -> usize {
        1 + usize::from(self.has_rows())
    }

    fn shift_bits(&self) -> usize {
        width_for(self.windows.scale.largest_shift() + 1)
    }

    /// The bits that select a row of constants.
    fn select_bits(&self) -> usize {
        width_for(if self.has_rows() { self.rows() } else { self.steps })
    }

    /// Declares `shift` as the one of `shifts` for the mode in `mode`.
    fn shift_by_mode(&self, mode: &str) -> String {
        let (machine, bits) = (self.windows.machine, self.shift_bits());
        let each = (0..machine.modes()).map(|mode| slice("shifts", mode * bits, bits));
        format!("wire {} shift = {};", range(bits), machine.select(mode, each.collect()))
    }

    /// The bits that each count table's merging variable has, over all modes.
    fn factor_bits(&self) -> Vec<(usize, usize, usize)> {
        let codes = self.windows.machine.codec.modes().iter().enumerate();
        let tables = codes.flat_map(|(mode, code)| {
            (0..code.counts().tables().len()).map(move |table| (mode, table))
        });
        let bits = |(mode, table): (usize, usize)| {
            let own = self.windows.amounts.all().filter(|amount| amount.mode == mode);
            (
                mode,
                table,
                width_for(
                    own.map(|amount| amount.variables[table]).max().map_or(0, usize::from) + 1,
                ),
            )
        };
        tables.map(bits).collect()
    }

    /// The decoder's code for a threshold is its merging variables.
    fn terms(&self) -> Terms<'_> {
        let code_bits = self.factor_bits().iter().map(|(.., bits)| bits).sum();
        Terms { machine: self.windows.machine, pipeline: self.pipeline, code_bits }
    }

    fn factors(&self, amount: &Amount) -> String {
        let factor = |(mode, table, bits): (usize, usize, usize)| {
            decimal(
                bits,
                if mode == amount.mode { usize::from(amount.variables[table]) } else { 0 },
            )
        };
        join(self.factor_bits().into_iter().map(factor))
    }

    /// The sum of each merging variable times its weight, as shifts and additions.
    fn products(&self) -> String {
        let (mut low, mut terms) = (0, Vec::new());
        for (number, (.., bits)) in self.factor_bits().into_iter().enumerate() {
            let term = |bit| {
                format!(
                    "(code[{}] ? weights[{number}*BITS +: BITS] << {bit} : {{BITS{{1'b0}}}})",
                    low + bit
                )
            };
            terms.extend((0..bits).map(term));
            low += bits;
        }
        terms.join("\n        + ")
    }

    /// The most that `positions` add to the index.
    fn largest(&self, mode: usize, positions: Range<usize>) -> BigUint {
        let Windows { scale, .. } = &self.windows;
        positions
            .map(|position| self.windows.largest_term(mode, position) << scale.low(mode, position))
            .sum()
    }

    /// For each step of a decoder stage, the bits that its running sum can have in `mode`.
    fn total_bits(&self, mode: usize, positions: &Range<usize>) -> Vec<usize> {
        let mut most = BigUint::ZERO;
        let step = |position| {
            most += self.largest(mode, position..position + 1);
            ((&most >> self.windows.scale.low(mode, position)).bits() as usize).max(1)
        };
        positions.clone().rev().map(step).collect()
    }

    fn place_sum(
        &self,
        net: &mut Net,
        entry: &Entry,
        tree: &mut Tree,
        number: usize,
        positions: &Range<usize>,
    ) -> (Addend, Signal) {
        let (machine, scale, steps) = (self.windows.machine, self.windows.scale, positions.len());
        let reading = self.terms().place_reader(net, entry, number, positions);
        let total_bits: Vec<Vec<usize>> =
            (0..machine.modes()).map(|mode| self.total_bits(mode, positions)).collect();
        let bits = total_bits
            .iter()
            .flatten()
            .copied()
            .fold(self.windows.bits.max(self.slot_bits), usize::max);
        let coded = reading.code.time.max(reading.step.time + self.fetching());
        let code = net.delay(
            &format!("code_{number}_late"),
            &reading.code,
            coded - reading.code.time,
            reading.en,
        );
        let (end, lasts) = (coded + 1 + steps, self.period + 1 - steps);
        let total = net.declare(format!("total_{number}"), bits, end).lasting(lasts);
        let slots =
            net.declare(format!("slots_{number}"), steps * self.slot_bits, end).lasting(lasts);
        net.ignore(&format!("bits_{number}"), &[&total, &slots]);
        let (name, enable) = (format!("sum_{number}"), net.enable_while_busy(reading.en));
        let sum = (net.instance("dec_sum", &name, enable))
            .parameter("FIRST", positions.start)
            .parameter("STEPS", steps)
            .parameter("TOTAL_BITS", bits)
            .parameter("CODED", coded - reading.step.time)
            .port_if(entry.mode.width > 0, "mode", &entry.mode)
            .port("step", &reading.step)
            .port("code", &code)
            .port("total", &total)
            .port("slots", &slots);
        net.place(sum);

        // After step k, the bits that step j shifted out lie k − j slots below the top one.
        let pieces = |step: usize, [total, slots]: [&Signal; 2]| -> Vec<Vec<(Signal, usize)>> {
            let position = |step: usize| positions.end - 1 - step;
            let of_mode = |mode: usize| {
                let slot = |earlier: usize| {
                    let low = (steps - 1 - (step - earlier)) * self.slot_bits;
                    (
                        slots.slice(low, scale.shift(mode, position(earlier))),
                        scale.low(mode, position(earlier - 1)),
                    )
                };
                let top = (total.slice(0, bits), scale.low(mode, position(step)));
                (1..=step).map(slot).filter(|(piece, _)| piece.width > 0).chain([top]).collect()
            };
            (0..machine.modes()).map(of_mode).collect()
        };
        let mut so_far = None;
        for (step, position) in positions.clone().rev().enumerate() {
            let term = Signal::new(format!("{name}.term"), self.windows.bits, coded + 1 + step);
            let placed =
                (0..machine.modes()).map(|mode| vec![(term.clone(), scale.low(mode, position))]);
            let term = tree.list_by_mode(placed.collect(), Parts::Position(position));
            let then = [&total, &slots]
                .map(|signal| Signal::new(signal.to_string(), signal.width, coded + 2 + step));
            let parts = Parts::Sums(so_far.into_iter().chain([term]).collect());
            so_far = Some(tree.list_by_mode(pieces(step, then.each_ref()), parts));
        }

        // A shorter stage ends early, and waits for the others.
        let time = coded + 1 + self.steps;
        let [total, slots] = [total, slots]
            .map(|signal| net.carry(&format!("{signal}_late"), &signal, time, reading.en));
        let mut pieces = pieces(steps - 1, [&total, &slots]);
        for (pieces, bits) in pieces.iter_mut().zip(&total_bits) {
            let (top, _) = pieces.last_mut().expect("the total is a piece");
            *top = top.slice(0, bits[steps - 1]);
        }
        let largest =
            (0..machine.modes()).map(|mode| self.largest(mode, positions.clone())).collect();
        (Addend { pieces, largest, sum: so_far.expect("a stage has a position") }, reading.broken)
    }
}

impl Datapath for Serial<'_> {
    fn period(&self) -> usize {
        self.period
    }

    fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    fn encode(&self, net: &mut Net, entry: &Entry) -> (Signal, Vec<Step>) {
        let (windows, machine, fetching) = (&self.windows, self.windows.machine, self.fetching());
        let joining = |index: &Signal, mode: &Signal, position| {
            machine.by_mode(mode, |mode, _| windows.joining(index, mode, position))
        };
        let (mut symbols, mut steps) = (Vec::new(), Vec::new());
        let (mut rest, mut state, mut mode) =
            (Signal::constant(0, 0), Signal::constant(0, 0), entry.mode.clone());
        for (number, positions) in self.spans().enumerate() {
            net.comment(format!("{}.", named(&positions)));
            let en = net.new_enable();
            // The first stage takes its bits from the ports, if it can keep them until it starts.
            let is_direct = number == 0 && self.period - positions.len() >= fetching;
            let loaded = if number > 0 {
                state.time
            } else if is_direct {
                0
            } else {
                fetching
            };
            let started = if number == 0 { 0 } else { loaded - fetching };
            let slot =
                |position| joining(&entry.data, &entry.mode_in, position).widened(self.slot_bits);
            let first = joining(&entry.data, &entry.mode_in, positions.start);
            let parts = positions.clone().skip(1).map(|position| {
                let bits = slot(position);
                if machine.modes() > 1 {
                    bits.derive(format!("({bits})"), bits.width)
                } else {
                    bits
                }
            });
            let slots = Signal::join(parts.chain([Signal::constant(self.slot_bits, 0)]));
            let [first, slots] = [("first", first), ("slots", slots)].map(|(name, bits)| {
                let name = format!("{name}_{number}");
                if is_direct {
                    return net.wire(name, &bits);
                }
                let held = net.capture(&name, &bits);
                net.carry(&format!("{name}_late"), &held, loaded, en)
            });
            mode = if is_direct {
                mode
            } else {
                net.carry(&format!("mode_{number}"), &mode, loaded, en)
            };
            let mode_then = if is_direct { &entry.mode_in } else { &mode };
            let before = if number == 0 { machine.start_state(mode_then) } else { state };
            let window = windows.window(positions.start, mode_then, &rest, &first);
            net.ignore(&format!("rest_{number}"), &[&rest]);

            let (time, count) = (started + 1 + fetching, positions.len());
            rest = net.declare(format!("rest_{}", number + 1), self.rest_bits, time + count);
            state =
                net.declare(format!("state_{}", number + 1), machine.state_bits(), time + count);
            let chosen = net.declare(
                format!("symbols_{number}"),
                count * machine.column_bits(),
                time + count,
            );
            let (name, enable) = (format!("stage_{number}"), net.enable_while_busy(en));
            let strobe = |time| if time == 0 { "take".into() } else { net.w.at(time, &enable) };
            let stage = (net.instance("enc_stage", &name, enable.clone()))
                .parameter("FIRST", positions.start)
                .parameter("STEPS", count)
                .parameter_if(is_direct, "EARLY", 1)
                .port("start", strobe(started))
                .port("load", strobe(loaded))
                .port_if(mode.width > 0, "mode_in", mode_then)
                .port("window_in", window.at(loaded))
                .port("state_in", before.at(loaded))
                .port("slots_in", slots.at(loaded))
                .port("rest_out", &rest)
                .port("state_out", &state)
                .port("symbols", &chosen);
            net.place(stage);
            steps.extend(positions.clone().enumerate().map(|(step, position)| {
                let probe = |signal| Probe::new(format!("{name}.{signal}"), time + step);
                windows.step(position, ["window", "state", "symbol"].map(probe))
            }));
            symbols.push((chosen.lasting(self.period + 1 - count), en));
        }
        net.ignore("results", &[&rest, &state]);
        (waiting::gather(net, &symbols), steps)
    }

    fn decode(&self, net: &mut Net, entry: &Entry) -> Decoded {
        let machine = self.windows.machine;
        let sum_bits =
            rows::sum_bits(machine, |mode, position| self.largest(mode, position..position + 1));
        let mut tree = Tree::new(self.pipeline, machine.modes(), sum_bits);
        let place = |(number, positions)| self.place_sum(net, entry, &mut tree, number, &positions);
        let (mut addends, broken): (Vec<Addend>, Vec<Signal>) =
            self.spans().enumerate().map(place).unzip();
        addends.reverse();
        rows::add_up(net, machine, tree, addends, &entry.mode, &broken)
    }

    fn write_modules(&self, w: &Writer) {
        let (s, windows, machine) = (self, &self.windows, self.windows.machine);
        w.block(Block::Lookup);
        w.module("enc_stage", &StageModule { w, machine, s });
        w.module("dec_sum", &SumModule { w, machine, s });
        w.module("schedule", &ScheduleModule { w, machine, s });
        w.module("choices", &Choices { w, windows, gives_code: true });
        self.terms().write_modules(w);
        automaton::write(w, machine, self.terms().code_bits, |amount| self.factors(amount));
        constants::write(w, windows.scale, &windows.amounts, windows.bits + 1, true);
    }
}
