//! The folded decoder for frames with no bridge. The state passes from position to position, so each
//! stage sums its own from the first to the last, and those sums are then added.

use std::ops::Range;

use super::{Folded, mode_for, phase, rom};
use crate::{
    datapath::{
        Decoded, Entry,
        bounded::shape::State,
        common::{
            named,
            rows::{self, Addend},
            tree::Tree,
        },
    },
    outline::Parts,
    verilog::{
        Enable, Form, Names, Net, Signal, Table, decimal, literal, logic, queue_ram_words,
        width_for,
    },
};

/// One stage, with its signals as they are in its first step.
struct Run {
    number: usize,
    positions: Range<usize>,
    kind: Signal,
    state: Signal,
    column: Signal,
    /// For what steps while the core is busy.
    en: Enable,
}

impl Run {
    fn name(&self, stem: &str) -> String {
        format!("{stem}_{}", self.number)
    }
}

impl Folded<'_> {
    pub(super) fn place_forward(&self, net: &mut Net, entry: &Entry) -> Decoded {
        let (layers, column_bits) = (&self.layers, self.layers.column_bits());
        net.comment(format!(
            "In each clock the state and a column give what the symbol adds to the index, and the \
             next state.\n\n{}",
            layers.legend()
        ));
        let sum_bits = rows::sum_bits(layers, |mode, position| layers.largest(mode, position));
        let mut tree = Tree::of_rows(self.pipeline, layers.modes(), sum_bits);
        tree.holds_total = queue_ram_words(self.period) > 0;
        let (mut handed, mut broken) = (None::<Signal>, Signal::constant(1, 0));
        let (mut addends, mut states) = (Vec::new(), Vec::new());
        for (number, positions) in self.runs().enumerate() {
            net.comment(format!("{}.", named(&positions)));
            let (name, loaded, count) =
                (|stem: &str| format!("{stem}_{number}"), positions.start, positions.len());
            let near = net.new_enable(name("stage"));
            let enable = net.enable_while_busy(near);
            let load = if number == 0 { "take".into() } else { net.rtl.at(loaded, &enable) };
            let load = net.wire(name("load"), &Signal::new(load, 1, loaded));
            let en = net.gated_enable(name("stepping"), format!("{load} || {enable}"));

            let mut own = entry.data.slice(loaded * column_bits, count * column_bits);
            if number > 0 {
                own = net.capture(&name("held"), &own);
                own = net.carry(&name("held_late"), &own, loaded, near);
            }
            let columns = net.declare_register(name("columns"), own.width, loaded + 1);
            let shifted = columns.slice(column_bits, own.width - column_bits).widened(own.width);
            net.feed(&columns, &load, [&own, &shifted], en);

            let kind = |position| vec![decimal(self.kinds.bits(), self.kinds.at(layers, position))];
            let kinds = positions.clone().map(kind);
            let run = Run {
                number,
                positions: positions.clone(),
                kind: rom::by_phase(net, &name("kind"), (self.kinds.bits(), loaded + 1), kinds, en),
                state: net.declare_register(
                    name("state"),
                    self.state_bits(positions.clone()),
                    loaded + 1,
                ),
                column: columns.slice(0, column_bits),
                en,
            };
            let bits = run.state.width;
            let next = self.by_column(net, &run, ("next", bits, Form::Combinational), |it, at| {
                it.branches[at].next
            });
            let first = match handed {
                Some(state) => state.slice(0, state.width.min(bits)).widened(bits),
                None => layers.start(net, &entry.mode_in, bits),
            };
            net.feed(&run.state, &load, [&first, &next], en);
            states.extend((0..count).map(|step| run.state.in_step(step).probe()));

            let is_forbidden = |it: &State, at: usize| usize::from(!it.branches[at].is_allowed);
            let here = self.by_column(net, &run, ("forbidden", 1, Form::Registered), is_forbidden);
            let earlier = net.declare_register(name("broken_before"), 1, here.time);
            let so_far = net.wire(name("broken"), &logic!(1, "{} | {}", earlier, here));
            let starts = Signal::new(net.rtl.phase_is(loaded + 1), 1, loaded + 1);
            net.feed(&earlier, &starts, [&broken, &so_far], en);

            let threshold = self.threshold(net, &run);
            addends.push(self.accumulate(net, &mut tree, &run, [&threshold, &entry.mode], near));
            (handed, broken) = (Some(next.in_step(count - 1)), so_far.in_step(count - 1));
        }
        addends.reverse();
        Decoded { states, ..rows::add_up(net, layers, tree, addends, &entry.mode, &[broken]) }
    }

    fn by_column(
        &self,
        net: &mut Net,
        run: &Run,
        (stem, bits, form): (&str, usize, Form),
        value: impl Fn(&State, usize) -> usize,
    ) -> Signal {
        let (states, value) = (self.kinds.states(&self.layers, run.positions.clone()), &value);
        let rows = states.into_iter().flat_map(|(kind, it)| {
            (0..it.branches.len())
                .map(move |column| (vec![kind, it.code, column], value(it, column)))
        });
        let table = Table::new(run.name(stem), bits, form, &[&run.kind, &run.state, &run.column]);
        net.line("");
        table.numbers(rows, &Names::new()).place(net, run.en)
    }

    /// In a register.
    fn threshold(&self, net: &mut Net, run: &Run) -> Signal {
        let (layers, positions) = (&self.layers, run.positions.clone());
        let Some(factors) = &self.factors else {
            let bits = self.widest(positions.clone(), |position| layers.threshold_bits(position));
            let rows = positions.flat_map(|position| {
                layers.shape(position).states.iter().flat_map(move |state| {
                    state.thresholds().enumerate().map(move |(column, formula)| {
                        let label = vec![(position + 1) % self.period, state.code, column];
                        (label, literal(bits, &layers.value(position, &formula)))
                    })
                })
            });
            let keys = [&phase(net.rtl, run.state.time), &run.state, &run.column];
            return Table::new(run.name("term"), bits, Form::Registered, &keys)
                .sparse(rows)
                .place(net, run.en);
        };
        net.comment("How often each weight counts, and the weights, both from the highest down.");
        let rows =
            self.kinds.states(layers, positions.clone()).into_iter().flat_map(|(kind, state)| {
                let row = move |(column, formula)| {
                    (vec![kind, state.code, column], factors.key(&formula))
                };
                state.thresholds().enumerate().map(row)
            });
        let keys = [&run.kind, &run.state, &run.column];
        let key = Table::new(run.name("factors"), factors.key_bits(), Form::Registered, &keys);
        let key = key.sparse(rows).place(net, run.en);
        let weights = positions.map(|position| factors.weights(layers, position).collect());
        let weights = rom::place(
            net,
            &run.name("weights"),
            (factors.weights_bits(), key.time),
            weights,
            run.en,
        );
        net.register(&run.name("term"), &factors.threshold(&key, &weights), 1, run.en)
    }

    /// Sums a run's thresholds. The sum moves up as their units shrink.
    fn accumulate(
        &self,
        net: &mut Net,
        tree: &mut Tree,
        run: &Run,
        [term, mode]: [&Signal; 2],
        near: Enable,
    ) -> Addend {
        let (layers, scale, modes) = (&self.layers, self.layers.scale, 0..self.layers.modes());
        let (positions, last) = (run.positions.clone(), run.positions.end - 1);
        let largest =
            Vec::from_iter(modes.clone().map(|mode| self.largest(mode, positions.clone())));
        let bits_in =
            |mode: usize| ((&largest[mode] >> scale.low(mode, last)).bits() as usize).max(1);
        let bits = modes.clone().map(bits_in).fold(term.width, usize::max);

        // A step moves the sum by one of a few distances. The first step's clears it.
        net.comment("For each step, and in each mode: how far the sum moves up before it.");
        let distance = |mode, at: usize| {
            if at == positions.start { bits } else { scale.shift(mode, at - 1).min(bits) }
        };
        let mut distances = Vec::from_iter(
            modes.clone().flat_map(|mode| positions.clone().map(move |at| distance(mode, at))),
        );
        distances.sort_unstable();
        distances.dedup();
        let move_bits = width_for(distances.len());
        let number = |mode, at| distances.binary_search(&distance(mode, at)).expect("it is listed");
        let moves = positions
            .clone()
            .map(|at| modes.clone().map(|mode| decimal(move_bits, number(mode, at))).collect());
        let moves = rom::by_phase(
            net,
            &run.name("moves"),
            (move_bits * modes.len(), term.time),
            moves,
            run.en,
        );
        let mode = mode_for(net, &run.name("mode"), mode, (term.time, positions.len()), near);
        let moves = moves.split(move_bits);
        let chosen = layers.by_mode(&mode, |mode, _| moves[mode].clone());
        let total = net.declare_register(run.name("total"), bits, term.time);
        net.ignore(&run.name("total"), &[&total, &mode]);
        let moved = |(number, &by): (usize, &usize)| {
            (
                vec![number],
                Signal::join([Signal::constant(by, 0), total.slice(0, bits - by)]).to_string(),
            )
        };
        let table = Table::new(run.name("moved"), bits, Form::Select, &[&chosen]);
        let moved = table.sparse(distances.iter().enumerate().map(moved)).place(net, run.en);
        net.update(&total, &logic!(bits, "{} + {}", moved, term.widened(bits)), run.en);

        let mut so_far = None;
        for (step, position) in positions.clone().enumerate() {
            let placed = |signal: Signal| {
                modes
                    .clone()
                    .map(|mode| vec![(signal.clone(), scale.low(mode, position))])
                    .collect()
            };
            let own = tree.list_by_mode(placed(term.in_step(step)), Parts::Position(position));
            let parts = Parts::Sums(so_far.into_iter().chain([own]).collect());
            so_far = Some(tree.list_by_mode(placed(total.in_step(step + 1)), parts));
        }
        let end = term.time - positions.start + layers.length();
        let total = net.carry(&run.name("total_late"), &total.in_step(positions.len()), end, near);
        let piece = |mode| vec![(total.slice(0, bits_in(mode)), scale.low(mode, last))];
        let pieces = modes.map(piece).collect();
        Addend { pieces, sum: so_far.expect("a stage has a position"), largest }
    }
}
