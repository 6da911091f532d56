//! An encoder stage that finds a bit of the symbol in each clock, as a non-restoring division does:
//! with one small table and one adder, and no comparator.

use std::collections::BTreeSet;

use locogen_model::BigUint;

use super::{
    comparing,
    encoder::Design,
    groups::Level,
    stencil::{Stage, with_number},
};
use crate::{
    Pipeline, Target,
    datapath::bounded::{
        Layers, comparison,
        shape::{Formula, State},
    },
    outline::{Debt, Residual, Step},
    verilog::{Enable::Port, Form, Instance, Names, Signal, Table, attribute, logic, range},
};

/// A table over more bits, with the one that was just found, leaves no time for the adder.
const MOST_GROUP_BITS: usize = 5;
/// With its sign, this is the shortest sum that gets a carry chain. Synthesis makes LUTs of a shorter
/// one, and then takes that depth as allowed for every table.
const LEAST_LEFT_BITS: usize = 4;

pub(super) struct NonRestoring {
    levels: Vec<Level>,
    /// The last level of the position before, which the first position lacks.
    before: Option<Level>,
}

impl NonRestoring {
    pub const METHOD: &str = "The symbol is found a bit in each clock, the highest first. The \
        symbols that agree with the bits so far are a group, named after a place where it occurs. A \
        step subtracts the weight of the group's lower half, and its bit is 1 unless the result is \
        negative. Nothing adds that weight back: the next step's one addition makes up for it, also \
        if that step is in the next stage.";

    /// It is the fastest way, but only a deep pipeline may take longer for it than to compare.
    pub fn suits(layers: &Layers, pipeline: Pipeline) -> bool {
        let usual = layers.usual();
        let is_soon = pipeline == Pipeline::Deep
            || usual.places().count() <= comparing::cycles(usual, pipeline);
        let most_bits = if layers.codec.spec().balance().is_some() { 3 } else { MOST_GROUP_BITS };
        is_soon
            && layers.codec.spec().precision.is_some()
            && layers.shapes.iter().all(|shape| shape.state_bits() <= most_bits + 2)
            && usual.sent_thresholds().items().len() <= comparison::MOST_THRESHOLDS
            && Level::all(usual).iter().all(|level| level.bits() <= most_bits)
    }

    pub fn new(layers: &Layers, position: usize) -> Self {
        let before = position.checked_sub(1).and_then(|it| Level::all(layers.shape(it)).pop());
        Self { levels: Level::all(layers.shape(position)), before }
    }

    /// The bits of the first step's sum.
    pub fn sum_bits(&self, rest_bits: usize) -> usize {
        rest_bits.max(LEAST_LEFT_BITS) + self.levels.len()
    }

    /// A state goes on as the last group, above the bit that was found in it.
    pub fn next_bits(&self) -> usize {
        self.levels[self.levels.len() - 1].bits() + 1
    }

    /// The weights of the position before that a step there may have subtracted in vain.
    fn debts(&self) -> BTreeSet<usize> {
        let halves = self.before.iter().flat_map(Level::halves);
        halves.filter(|([_, bit], _)| *bit == 0).filter_map(|(_, half)| half[0].weight).collect()
    }

    pub fn configure(
        &self,
        stage: Instance,
        layers: &Layers,
        position: usize,
        design: &Design,
    ) -> Instance {
        self.debts().into_iter().fold(stage, |stage, number| {
            let weight = &layers.shape(position - 1).weights[&number];
            let owed = layers.weight(position - 1, number)
                << layers.scale.shift(weight.mode, position - 1);
            // The window has no sign, so that of a negative residual is too high by this.
            let wrap = BigUint::from(1u8) << layers.scale.window_bits_in(weight.mode, position);
            let value = owed + (&wrap << design.weight_bits) - wrap;
            with_number(stage, &format!("OWED_{}", weight.name), design.weight_bits, &value)
        })
    }

    /// Each group and bit that the stage before can hand over, with the state that they stand for.
    fn arrivals<'a>(&self, layers: &'a Layers, position: usize) -> Vec<([usize; 2], &'a State)> {
        let states = &layers.shape(position).states;
        let state = |code| states.iter().find(|state| state.code == code).expect("it follows");
        let halves = self.before.iter().flat_map(Level::halves);
        halves.map(|(label, half)| (label, state(half[0].next))).collect()
    }

    pub fn add_debt(&self, step: &mut Step, layers: &Layers, position: usize) {
        let Residual::Window { debt, .. } = &mut step.residual else { return };
        let meaning = |([group, bit], state): ([usize; 2], &State)| {
            (2 * group + bit, (state.mode, state.own))
        };
        *debt = self.before.as_ref().map(|_| Debt {
            states: self.arrivals(layers, position).into_iter().map(meaning).collect(),
            bits: (0..layers.modes()).map(|it| layers.scale.window_bits_in(it, position)).collect(),
        });
    }

    /// Returns the rest, the next state and the symbol.
    pub fn write(
        &self,
        stage: &mut Stage,
        layers: &Layers,
        design: &Design,
        window: &Signal,
    ) -> [Signal; 3] {
        let (shape, position, full) = (stage.shape, design.stencil.first(), design.weight_bits);
        if !matches!(stage.module.net.rtl.target, Some(Target::Xilinx | Target::Asic)) {
            stage.module.attribute = Some(attribute::ON_ITS_OWN);
        }
        let first = &self.levels[0];
        let subtracting =
            |level: &Level, group| shape.spell_negated(&Formula::of(level.half(group, 0)));

        // What a step's table is read with, the names of its first field, and its rows.
        let (mut fields, mut names, mut rows) = (Vec::new(), stage.names.clone(), Vec::new());
        if let Some(before) = &self.before {
            let (past, bits) = (layers.shape(position - 1), before.bits());
            for weight in self.debts().iter().map(|number| &past.weights[number].name) {
                let remark =
                    format!("the last stage's {weight}, less the sign that the window lacks");
                stage.module.parameter(&format!("{} OWED_{weight}", range(full)), 0, &remark);
            }
            let remark =
                "at clock 0: the last group of the stage before, above the bit found in it";
            let state = stage.module.receive("state", bits + 1, 0, remark);
            (fields, names) = (
                vec![state.slice(1, bits), state.slice(0, 1)],
                group_names(layers, "PAST_", before),
            );
            stage.module.net.name_values(bits, &names);
            for (label @ [group, bit], state) in self.arrivals(layers, position) {
                let (own, owed) =
                    (first.number_of(&state.branches), before.half(group, 0)[0].weight);
                let owed = owed
                    .filter(|_| bit == 0)
                    .map(|it| format!(" + OWED_{}", past.weights[&it].name));
                rows.push((
                    label.to_vec(),
                    own,
                    subtracting(first, own) + &owed.unwrap_or_default(),
                ));
            }
        } else {
            fields.push(stage.receive_state());
            let groups = shape.states.iter().map(|it| (it.code, first.number_of(&it.branches)));
            rows.extend(groups.map(|(code, own)| (vec![code], own, subtracting(first, own))));
        }

        let net = &mut stage.module.net;
        net.comment("Each sum's sign lies above the bits that can be left. The addend's bit is inverted there, which \
            turns that sign into the symbol's bit. All sums wrap around.");
        net.statement(format!(
            "localparam LEFT_BITS = REST_BITS < {LEAST_LEFT_BITS} ? {LEAST_LEFT_BITS} : REST_BITS;"
        ));
        let (mut left, mut found) = (window.widened(full), Signal::constant(0, 0));
        for (step, level) in self.levels.iter().enumerate() {
            let (place, later) = (level.place, self.levels.len() - 1 - step);
            net.comment(format!(
                "Bit {place}: the group that it halves, and what to add for that."
            ));
            let own_names = group_names(layers, "", level);
            net.name_values(level.bits(), &own_names);
            let keys = Vec::from_iter(&fields);
            let table = |stem: &str, bits| {
                Table::new(format!("{stem}_{place}"), bits, Form::Gates, &keys).naming(0, &names)
            };
            let groups = rows.iter().map(|(label, group, _)| (label.clone(), *group));
            let group = match level.is_numbered_by_half {
                true => Signal::join(fields.iter().rev().cloned()),
                false => table("halved", level.bits()).numbers(groups, &own_names).place(net, Port),
            };
            let addends = rows.drain(..).map(|(label, _, addend)| (label, addend));
            let addend = table("addend", full).sparse(addends).place(net, Port);

            let sign = if later > 0 { format!("LEFT_BITS + {later}") } else { "LEFT_BITS".into() };
            let mask = format!("SIGN_{place}");
            net.statement(format!("localparam {} {mask} = {full}'d1 << ({sign});", range(full)));
            let sum = logic!(full, "{} + ({} ^ {})", left, addend, Signal::fixed(&mask, full));
            left = net.register(&format!("left_{place}"), &sum, 1, Port);
            let bit = net.wire(format!("bit_{place}"), &left.bit_at(&sign));
            net.line(format!("    {}", attribute::AS_NUMBERED));
            let group = net.register(&format!("group_{place}"), &group, 1, Port);
            let higher = net.delay(&format!("higher_{place}"), &found, bit.time, Port);
            (found, fields, names) =
                (Signal::join([bit.clone(), higher]), vec![group, bit], own_names);

            for (label @ [group, bit], half) in
                self.levels.get(step + 1).iter().flat_map(|_| level.halves())
            {
                let next = &self.levels[step + 1];
                let own =
                    if next.is_numbered_by_half { 2 * group + bit } else { next.number_of(half) };
                // Adding back the whole group and taking its lower half leaves the upper one.
                let upper = shape.spell(&Formula::of(next.half(own, 1)));
                rows.push((
                    label.to_vec(),
                    own,
                    if bit == 0 { upper } else { subtracting(next, own) },
                ));
            }
        }
        net.ignore("left", &[&left]);
        let tracks = Signal::constant(shape.column_bits() - self.levels.len(), 0);
        [
            left.slice(0, design.rest_bits),
            Signal::join(fields.into_iter().rev()),
            Signal::join([tracks, found]),
        ]
    }
}

/// As in `AFTER_0_FROM_4_TO_7`: a state, and the columns that the group has there.
fn group_names(layers: &Layers, prefix: &str, level: &Level) -> Names {
    let states = layers.names("", level.examples.iter().map(|(code, _)| *code));
    let name = |(code, first): &(usize, usize)| {
        let state = states.get(code).cloned().unwrap_or(format!("STATE_{code}"));
        format!("{prefix}{state}_FROM_{first}_TO_{}", first + (2 << level.place) - 1)
    };
    level.examples.iter().map(name).enumerate().collect()
}
