//! The folded encoder's stages, and their chain.

use std::ops::Range;

use super::{Folded, mode_for, phase, rom};
use crate::{
    datapath::{
        Encoded, Entry,
        bounded::{
            division::{self, Division, Quotient},
            shape::State,
        },
        common::named,
    },
    verilog::{
        Bit, Draft, Enable, Form, Instance, Names, Net, Rtl, Signal, Table, decimal, negated, part,
    },
};

/// One stage, with its signals as they are in its first step.
struct Run {
    number: usize,
    positions: Range<usize>,
    window: Signal,
    state: Signal,
    rest_bits: usize,
}

impl Folded<'_> {
    pub(super) fn place_encoder(&self, net: &mut Net, entry: &Entry) -> Encoded {
        let (layers, scale, all) = (&self.layers, self.layers.scale, 0..self.layers.length());
        let method = self.comparing.as_ref().map_or(division::METHOD, |_| "");
        net.comment(format!(
            "A stage takes one position in each clock. {method}\n\n{}",
            layers.legend()
        ));
        let (mut symbols, mut steps) = (Vec::new(), Vec::new());
        let (mut rest, mut state, mut mode) = (Signal::constant(0, 0), None, entry.mode_in.clone());
        for (number, positions) in self.runs().enumerate() {
            net.comment(format!("{}.", named(&positions)));
            let (name, loaded, count) =
                (|stem: &str| format!("{stem}_{number}"), positions.start, positions.len());
            let en = net.new_enable(name("stage"));
            // A step that compares is one module, with the widths of all positions.
            let sized = if self.comparing.is_some() { all.clone() } else { positions.clone() };
            let bits = self.widest(sized.clone(), |position| layers.window_bits(position));
            let state_bits = self.state_bits(sized.clone());

            let [first, slots] = self.joining(net, entry, &positions, en);
            let window_in = scale.window(loaded, [&mode, &rest, &first], bits);
            let state_in = state.map_or_else(
                || layers.start(net, &mode, state_bits),
                |it: Signal| it.slice(0, it.width.min(state_bits)).widened(state_bits),
            );
            let run = Run {
                number,
                positions: positions.clone(),
                window: net.declare(name("window"), bits, loaded + 1),
                state: net.declare(name("state"), state_bits, loaded + 1),
                rest_bits: self.widest(sized, |position| scale.rest_bits(position)),
            };
            let enable = net.enable_while_busy(en);
            let load = if number == 0 { "take".into() } else { net.rtl.at(loaded, &enable) };
            let fetching = net.gated_enable(name("fetching"), format!("{load} || {enable}"));
            let [control, step @ ..] = self.place_step(net, &run, fetching);
            mode = mode_for(net, &name("mode"), &entry.mode, (loaded + 1, count), en);

            let chosen =
                net.declare(name("symbols"), count * layers.column_bits(), loaded + 1 + count);
            let [own_rest, next, symbol] = step;
            net.place(
                (net.instance("enc_run", name("stage"), enable).parameter("STEPS", count))
                    .parameter("BITS", bits)
                    .parameter("REST", run.rest_bits)
                    .parameter("STATE", state_bits)
                    .port("load", load)
                    .port("window_in", window_in.at(loaded))
                    .port("state_in", state_in.at(loaded))
                    .port("slots_in", slots.at(loaded))
                    .port("stepping", control.slice(0, 1))
                    .port("shift", self.shift_in(&mode, &control.slice(1, control.width - 1)))
                    .port("window", &run.window)
                    .port("state", &run.state)
                    .port("rest", &own_rest)
                    .port("next", &next)
                    .port("symbol", &symbol)
                    .port("symbols", &chosen),
            );
            steps.extend(positions.enumerate().map(|(step, position)| {
                let probe = |signal: &Signal| signal.in_step(step).probe();
                layers.step(position, [&run.window, &run.state, &symbol].map(probe))
            }));
            symbols.push((chosen.lasting(self.period + 1 - count), en));
            (rest, state) = (own_rest.in_step(count - 1), Some(next.in_step(count - 1)));
            mode = mode.at(loaded + count);
        }
        net.ignore("mode", &[&entry.mode, &mode]);
        Encoded { symbols, steps }
    }

    /// The index's bits that join a run's first window, and a slot of those for each later one. The
    /// first run takes them from the ports.
    fn joining(
        &self,
        net: &mut Net,
        entry: &Entry,
        positions: &Range<usize>,
        en: Enable,
    ) -> [Signal; 2] {
        let (layers, loaded) = (&self.layers, positions.start);
        let at = |position| {
            layers.by_mode(&entry.mode_in, |mode, _| {
                layers.scale.joining(&entry.data, mode, position)
            })
        };
        let slots =
            positions.clone().skip(1).map(|position| at(position).widened(self.slot_bits()));
        let slots = Signal::join(slots.chain([Signal::constant(self.slot_bits(), 0)]));
        [("first", at(loaded)), ("slots", slots)].map(|(stem, bits)| {
            let name = format!("{stem}_for_{loaded}");
            if loaded == 0 {
                return net.wire(name, &bits);
            }
            let held = net.capture(&name, &bits);
            net.carry(&format!("{name}_late"), &held, loaded, en)
        })
    }

    /// Returns the shifts above whether it is a step, and then the rest, the next state and the symbol.
    fn place_step(&self, net: &mut Net, run: &Run, en: Enable) -> [Signal; 4] {
        let (layers, time, positions) = (&self.layers, run.window.time, run.positions.clone());
        let name = |stem: &str| format!("{stem}_{}", run.number);
        let (shift_bits, kind_bits) = (self.shift_bits() * layers.modes(), self.kinds.bits());
        let thresholds_bits = self.comparing.as_ref().map_or(0, |it| it.thresholds_bits());
        let row = |position| {
            let kind = (kind_bits > 0).then(|| decimal(kind_bits, self.kinds.at(layers, position)));
            let thresholds = self.comparing.iter().flat_map(|it| it.thresholds(layers, position));
            self.shifts(position).chain(kind).chain(thresholds).collect()
        };
        net.comment(
            "For each step: any thresholds, negated and from the highest key down; which states the \
             position has, if they vary; and for each mode the number of index bits that join after it.",
        );
        let bits = shift_bits + kind_bits + thresholds_bits;
        let row = rom::place(net, &name("row"), (bits, time), positions.clone().map(row), en);
        let steps =
            (0..self.period).map(|step| vec![decimal(1, usize::from(step < positions.len()))]);
        let stepping = match positions.len() < self.period {
            true => rom::by_phase(net, &name("stepping"), (1, time), steps, en),
            false => Signal::constant(1, 1),
        };
        let control =
            net.wire(name("control"), &Signal::join([stepping, row.slice(0, shift_bits)]));
        let kind = row.slice(shift_bits, kind_bits);

        if self.comparing.is_some() {
            let outputs = [
                ("rest", run.rest_bits),
                ("next", run.state.width),
                ("symbol", layers.column_bits()),
            ];
            let step = (Instance::new(net.rtl.name_of("enc_step"), name("step"))
                .port("window", &run.window))
            .port("negated", row.slice(shift_bits + kind_bits, thresholds_bits))
            .port_if(kind_bits > 0, "kind", &kind)
            .port("state", &run.state);
            let results = outputs.map(|(port, bits)| net.declare(name(port), bits, time));
            net.place(
                outputs
                    .iter()
                    .zip(&results)
                    .fold(step, |step, ((port, _), it)| step.port(port, it)),
            );
            let [rest, next, symbol] = results;
            return [control, rest, next, symbol];
        }
        let rows = positions.clone().flat_map(|position| {
            let phase = (position + 1) % self.period;
            layers
                .shape(position)
                .states
                .iter()
                .map(move |it| (position, (vec![phase, it.code], it)))
        });
        let (position_of, rows): (Vec<usize>, _) = rows.unzip();
        let division = Division {
            suffix: &format!("_of_{}", run.number),
            fields: vec![phase(net.rtl, time), run.state.clone()],
            names: &Names::new(),
            rows,
            negated: &|row, formula, bits| negated(bits, &layers.value(position_of[row], formula)),
            weight_bits: 0,
            rest_bits: (run.rest_bits, &run.rest_bits.to_string()),
            clocks: [0, 0],
            en,
        };
        let Quotient { symbol, rest, .. } = division.place(net, &run.window);
        let states = self.kinds.states(layers, positions);
        let next = self.follow(net, &name("next"), &states, [&kind, &run.state, &symbol]);
        [control, rest, next, symbol]
    }

    /// The state after a symbol that the encoder sends, by the kind, the state and that symbol.
    pub(super) fn follow(
        &self,
        net: &mut Net,
        name: &str,
        states: &[(usize, &State)],
        keys: [&Signal; 3],
    ) -> Signal {
        let names = self.layers.names("", states.iter().map(|(_, state)| state.code));
        let rows = states.iter().flat_map(|&(kind, it)| {
            it.sent().map(move |(column, next)| (vec![kind, it.code, column], next))
        });
        let table = Table::new(name, keys[1].width, Form::Combinational, &keys).naming(1, &names);
        net.line("");
        table.numbers(rows, &names).place(net, Enable::Port)
    }

    pub(super) fn write_run(&self, rtl: &Rtl) {
        let purpose = "The registers of an encoder stage that takes a run of positions, one in each \
            clock.\n\nThe residual is what is left of the index. A position's thresholds are multiples \
            of a power of two, so only the residual's bits above that matter: the window. Logic \
            outside finds the symbol and the rest, which a few more bits of the index then join.";
        let (slot_bits, column_bits) = (self.slot_bits(), self.layers.column_bits());
        Draft::pipelined(rtl, "enc_run", purpose)
            .parameter("STEPS", 1, "how many positions")
            .parameter("BITS", 1, "bits in a window")
            .parameter("REST", 1, "bits that can be left of it")
            .parameter("STATE", 1, "bits in a state")
            .input(
                "load",
                Bit,
                "takes the next three a clock before the first step, whatever en is",
            )
            .input("window_in", "BITS", "")
            .input("state_in", "STATE", "")
            .input(
                "slots_in",
                format!("STEPS*{slot_bits}"),
                "for each step, the bits that join after it",
            )
            .input("stepping", Bit, "this clock is a step")
            .input("shift", self.shift_bits(), "how many bits join after it")
            .register("window", "BITS", "")
            .register("state", "STATE", "")
            .input("rest", "REST", "these three follow from the window and the state")
            .input("next", "STATE", "")
            .input("symbol", column_bits, "")
            .register(
                "symbols",
                format!("STEPS*{column_bits}"),
                "from the last step to the next frame's first",
            )
            .body(part!("bounded/enc_run.v", slot_bits: usize, column_bits: usize))
            .finish();
    }
}
