//! One module for the stages of several positions, which takes their weights as parameters.

use std::hash::Hash;

use locogen_model::{BigUint, Numbering, bit_field};

use crate::{
    datapath::bounded::{Layers, shape::Shape},
    verilog::{Detail, Draft, Instance, Names, Net, Rtl, Signal, literal, range},
};

pub(super) struct Stencil {
    /// The commonest has the plain name, and any other that of its first position.
    pub name: String,
    pub positions: Vec<usize>,
}

/// A stencil's module while it is being written.
pub(super) struct Stage<'a> {
    pub module: Draft<'a>,
    pub shape: &'a Shape,
    /// Those of its states, and of the next position's.
    pub names: Names,
    pub next_names: Names,
}

impl Stencil {
    /// One for each kind of position, and each position's among them.
    pub fn all<K: Clone + Eq + Hash>(
        stem: &str,
        kinds: impl Iterator<Item = K>,
    ) -> (Vec<Self>, Vec<usize>) {
        let (mut numbering, mut all) = (Numbering::default(), Vec::<Self>::new());
        let numbers = Vec::from_iter(kinds.map(|kind| numbering.number(kind)));
        for (position, &number) in numbers.iter().enumerate() {
            if number == all.len() {
                all.push(Self { name: format!("{stem}_at_{position}"), positions: Vec::new() });
            }
            all[number].positions.push(position);
        }
        all.iter_mut().max_by_key(|it| it.positions.len()).expect("m is at least 1").name =
            stem.into();
        (all, numbers)
    }

    pub fn first(&self) -> usize {
        self.positions[0]
    }

    pub fn widest(&self, bits: impl Fn(usize) -> usize) -> usize {
        self.positions.iter().map(|&position| bits(position)).fold(1, usize::max)
    }

    /// The module's head as far as its weights, which have `bits` bits.
    pub fn open<'a>(
        &self,
        rtl: &'a Rtl,
        layers: &'a Layers,
        purpose: &str,
        bits: usize,
    ) -> Stage<'a> {
        let (shape, served) = (layers.shape(self.first()), &self.positions);
        let served = match served[..] {
            [only] => format!("position {only}"),
            [first, .., last] => format!("{} positions from {first} to {last}", served.len()),
            [] => unreachable!("a stencil has a position"),
        };
        let purpose = match self.name.split_once("_at_") {
            Some((usual, _)) => {
                format!("{purpose} It serves {served}; see {}.", rtl.name_of(usual))
            }
            None => format!("{purpose}\n\nIt serves {served}. {}", layers.legend()),
        };
        let mut module = Draft::pipelined(rtl, &self.name, purpose);
        let names = layers.names("", shape.states.iter().map(|state| state.code));
        for weight in shape.weights.values() {
            let remark = format!("the weight of the next position's state {}", weight.of_state);
            module.parameter(&format!("{} {}", range(bits), weight.name), 0, &remark);
        }
        let next = shape.states.iter().flat_map(|state| &state.branches).map(|it| it.next);
        let next_names = layers.names("TO_", next);
        module.net.name_values(shape.state_bits(), &names);
        module.net.name_values(shape.next_bits, &next_names);
        Stage { module, shape, names, next_names }
    }

    /// The stage of a position, with its weights in `bits` bits.
    pub fn instance(
        &self,
        net: &Net,
        layers: &Layers,
        (position, bits): (usize, usize),
        enable: String,
    ) -> Instance {
        let stage = net.instance(&self.name, format!("stage_{position}"), enable);
        if net.rtl.detail == Detail::Timing {
            return stage;
        }
        layers.shape(position).weights.iter().fold(stage, |stage, (&number, weight)| {
            with_number(stage, &weight.name, bits, &layers.weight(position, number))
        })
    }
}

pub(super) fn with_number(stage: Instance, name: &str, bits: usize, value: &BigUint) -> Instance {
    stage.parameter(name, literal(bits, &bit_field(value, 0, bits)))
}

impl Stage<'_> {
    /// Gives each output its value, and returns their clock.
    pub fn close(mut self, outputs: &[(&str, &Signal)]) -> usize {
        self.module.net.line("");
        for (name, value) in outputs {
            self.module.drive(name, value, &format!("at clock {}", value.time));
        }
        self.module.finish();
        outputs[0].1.time
    }
}
