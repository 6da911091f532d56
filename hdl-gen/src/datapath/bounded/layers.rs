//! Each position of all modes' trellises, as a [`Shape`] and the values of its weights.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Deref,
};

use locogen_model::{BigUint, Numbering, Symbol};

use super::{
    scale::Scale,
    shape::{Branch, Formula, Shape, State, Weight, bits_of},
};
use crate::{
    machine::{Machine, Modes},
    outline::{Probe, Residual, Step},
    verilog::{Names, Net, Signal, decimal, width_for},
};

pub(super) struct Layers<'a> {
    pub scale: Scale<'a>,
    /// With a bridge, all positions draw their states from this one automaton.
    pub machine: Option<&'a Machine<'a>>,
    pub shapes: Vec<Shape>,
    /// By position.
    pub shape_of: Vec<usize>,
    /// By position and mode: the most that a column adds to the index, in the position's units.
    largest: Vec<Vec<BigUint>>,
}

impl<'a> Deref for Layers<'a> {
    type Target = Modes<'a>;

    fn deref(&self) -> &Modes<'a> {
        self.scale.modes
    }
}

impl<'a> Layers<'a> {
    pub fn new(modes: &'a Modes, machine: Option<&'a Machine>) -> Self {
        let (shapes, shape_of) = machine.map_or_else(|| direct_shapes(modes), bridged_shapes);
        let scale = Scale { modes };
        let mut layers = Self { scale, machine, shapes, shape_of, largest: Vec::new() };
        let last = |state: &State| (state.mode, state.threshold(state.branches.len() - 1));
        let highest = layers.shapes.iter().map(|it| it.states.iter().map(last).collect());
        let highest: Vec<BTreeSet<_>> = highest.collect();
        let largest = |position: usize| {
            let mut by_mode = vec![BigUint::ZERO; modes.modes()];
            for (mode, formula) in &highest[layers.shape_of[position]] {
                by_mode[*mode] = layers.value(position, formula).max(by_mode[*mode].clone());
            }
            by_mode
        };
        layers.largest = (0..modes.length()).map(largest).collect();
        layers
    }

    pub fn shape(&self, position: usize) -> &Shape {
        &self.shapes[self.shape_of[position]]
    }

    /// The number of the shape away from the codeword's ends.
    pub fn usual_shape(&self) -> usize {
        self.shape_of[self.length() / 2]
    }

    pub fn usual(&self) -> &Shape {
        &self.shapes[self.usual_shape()]
    }

    /// In units of the lowest index bit that the position sees.
    pub fn weight(&self, position: usize, weight: usize) -> BigUint {
        let Weight { mode, of_state, .. } = self.shape(position).weights[&weight];
        self.codec.modes()[mode].trellis().weight(position + 1, of_state)
            >> self.scale.low(mode, position)
    }

    pub fn value(&self, position: usize, formula: &Formula) -> BigUint {
        formula.0.iter().map(|(&weight, &times)| self.weight(position, weight) * times).sum()
    }

    /// The most that a position adds to the index, in the index's own units.
    pub fn largest(&self, mode: usize, position: usize) -> BigUint {
        &self.largest[position][mode] << self.scale.low(mode, position)
    }

    pub fn threshold_bits_in(&self, mode: usize, position: usize) -> usize {
        (self.largest[position][mode].bits() as usize).max(1)
    }

    pub fn threshold_bits(&self, position: usize) -> usize {
        (0..self.modes()).map(|mode| self.threshold_bits_in(mode, position)).fold(1, usize::max)
    }

    /// Holds the position's window, what is left of it, and any threshold.
    pub fn window_bits(&self, position: usize) -> usize {
        let least = self.threshold_bits(position).max(self.scale.rest_bits(position));
        (0..self.modes()).map(|it| self.scale.window_bits_in(it, position)).fold(least, usize::max)
    }

    /// The names of the states with these codes, after `prefix`. With no bridge they have none.
    pub fn names(&self, prefix: &str, codes: impl IntoIterator<Item = usize>) -> Names {
        let Some(machine) = self.machine else { return Names::new() };
        let codes = BTreeSet::from_iter(codes);
        let all = (0..machine.states().len()).map(|state| (machine.encoding(state), state));
        let own = all.filter(|(code, _)| codes.contains(code));
        own.map(|(code, state)| (code, format!("{prefix}{}", machine.name(state)))).collect()
    }

    /// The state before a codeword of the mode in `mode`.
    pub fn start(&self, net: &mut Net, mode: &Signal, bits: usize) -> Signal {
        let starts = &self.shape(0).states;
        let names = self.names("", starts.iter().map(|state| state.code));
        net.name_values(bits, &names);
        self.by_mode(mode, |mode, _| {
            let start = starts.iter().find(|state| state.mode == mode).expect("a mode starts");
            let text = names.get(&start.code).cloned().unwrap_or(decimal(bits, start.code));
            Signal::fixed(text, bits)
        })
    }

    /// What a module's header says of its states and weights.
    pub fn legend(&self) -> String {
        let weights = "Weights and thresholds count in units of the lowest index bit that their \
            position sees. In a table, a label that never occurs repeats a neighbour, which costs the least logic.";
        match self.machine {
            Some(_) => format!(
                "A state is named after the shortest word that leads to it, as in the datasheet, and \
                 Tk is the weight of its table k after the position. {weights}"
            ),
            None => format!(
                "The states are numbered anew at each position, as under `trellis` in `locogen info \
                 --json`; a mode's follow those of the modes before it. {weights}"
            ),
        }
    }

    /// How a proof reads a position's window, state and symbol.
    pub fn step(&self, position: usize, [value, state, symbol]: [Probe; 3]) -> Step {
        let low_bits = (0..self.modes()).map(|mode| self.scale.low(mode, position)).collect();
        Step { residual: Residual::Window { value, low_bits, debt: None }, state, symbol }
    }
}

/// The number of a mode's first table among the weights of all modes.
pub(super) fn first_weight(machine: &Machine, mode: usize) -> usize {
    (0..mode).map(|earlier| machine.counts(earlier).tables().len()).sum()
}

/// Only the first few positions differ, in the states that can precede them.
fn bridged_shapes(machine: &Machine) -> (Vec<Shape>, Vec<usize>) {
    let shape = |position: usize| {
        let mut weights = BTreeMap::new();
        let mut state = |&state: &usize| {
            let (mode, choices) = (machine.mode_of(state), machine.choices(state));
            let mut branch = |column| {
                let read = machine.read(state, column);
                let weight = read.filter(|choice| choice.column == column).map(|choice| {
                    let of_state = machine.local(choice.next);
                    let table = machine.counts(mode).table_of(of_state);
                    let name = format!("{}T{table}", machine.prefix(mode));
                    let number = first_weight(machine, mode) + table;
                    weights.entry(number).or_insert(Weight { name, mode, of_state });
                    number
                });
                let next = machine.encoding(read.unwrap_or(choices[0]).next);
                Branch { is_allowed: read.is_some(), weight, next }
            };
            State {
                code: machine.encoding(state),
                mode,
                own: machine.local(state),
                tracks: machine.code_of(state).uncoded_tracks(),
                branches: (0..1 << machine.column_bits()).map(&mut branch).collect(),
            }
        };
        let states = machine.states_before(position).iter().map(&mut state).collect();
        let later = machine.states_before(position + 1).iter();
        Shape { states, weights, next_bits: bits_of(later.map(|&it| machine.encoding(it))) }
    };
    let mut shapes = Numbering::default();
    let first = 0..machine.length().min(machine.memory() + 1);
    let mut shape_of = Vec::from_iter(first.map(|position| shapes.number(shape(position))));
    shape_of.resize(machine.length(), shape_of[shape_of.len() - 1]);
    (shapes.into_items(), shape_of)
}

/// Positions share a shape if their trellises go on alike.
fn direct_shapes(modes: &Modes) -> (Vec<Shape>, Vec<usize>) {
    let (mut forms, mut positions) = (Numbering::default(), Vec::<Vec<usize>>::new());
    let mut number = |position| {
        let trellises = modes.codec.modes().iter().map(|code| code.trellis());
        let form = forms.number(Vec::from_iter(trellises.map(|it| it.shape(position))));
        positions.resize(positions.len().max(form + 1), Vec::new());
        positions[form].push(position);
        form
    };
    let shape_of = (0..modes.length()).map(&mut number).collect();
    (positions.iter().map(|alike| direct_shape(modes, alike)).collect(), shape_of)
}

/// States share a weight if they weigh the same after all of `positions`.
fn direct_shape(modes: &Modes, positions: &[usize]) -> Shape {
    let (mut states, mut weights, mut later_states) = (Vec::new(), BTreeMap::new(), 0);
    let (position, mut classes) = (positions[0], Numbering::default());
    for (mode, code) in modes.codec.modes().iter().enumerate() {
        let (trellis, tracks) = (code.trellis(), code.uncoded_tracks());
        let mut weight_of = |of_state: usize| {
            let values = positions.iter().map(|at| trellis.weight(at + 1, of_state));
            let number = classes.number((mode, Vec::from_iter(values)));
            let name = format!("{}W{of_state}", modes.prefix(mode));
            weights.entry(number).or_insert(Weight { name, mode, of_state });
            number
        };
        let weight_of = Vec::from_iter((0..trellis.states(position + 1)).map(&mut weight_of));
        for own in 0..trellis.states(position) {
            let branch = |column: Symbol| {
                let (symbol, is_plain) =
                    (column >> tracks, column.trailing_zeros() >= tracks as u32);
                let to = trellis.step(position, own, symbol);
                Branch {
                    is_allowed: to.is_some(),
                    weight: to.filter(|_| is_plain).map(|to| weight_of[to]),
                    next: later_states + trellis.follow(position, own, symbol),
                }
            };
            let branches = (0..1 << modes.column_bits()).map(branch).collect();
            states.push(State { code: states.len(), mode, own, tracks, branches });
        }
        later_states += trellis.states(position + 1);
    }
    Shape { states, weights, next_bits: width_for(later_states) }
}

#[cfg(test)]
mod tests {
    use locogen_model::{Codec, Spec};

    use super::*;

    /// The paper's merging variables for `ot` combine two counts, over four states.
    #[test]
    fn most_positions_share_one_shape_with_or_without_a_bridge() {
        let bridged = Spec::built_in("ot", 96).unwrap().with_precision(7);
        for spec in [bridged.clone(), bridged.without_bridge()] {
            let codec = Codec::new(&spec).unwrap();
            let modes = Modes { codec: &codec };
            let machine = Machine::of(modes);
            let layers = Layers::new(&modes, machine.as_ref());
            assert!(layers.shape_of[4..92].iter().all(|&shape| shape == layers.shape_of[48]));
            assert_eq!((layers.shape(48).states.len(), layers.shape(48).weights.len()), (4, 2));
            for (position, state) in [0, 1, 48, 95].map(|at| (at, &layers.shape(at).states[0])) {
                let found = layers.value(position, &state.threshold(6));
                let expected = codec.modes()[0].trellis().threshold(position, state.own, 6);
                assert_eq!(found << layers.scale.low(0, position), expected);
            }
        }
    }
}
