//! Shapes that agree on every state that they share are of one kind, so one table by kind and state
//! serves all positions. With a bridge there is only one.

use std::{collections::BTreeMap, ops::Range};

use locogen_model::bits_for;

use crate::datapath::bounded::{Layers, shape::State};

pub(super) struct Kinds {
    /// By shape.
    pub of_shape: Vec<usize>,
    count: usize,
}

impl Kinds {
    pub fn new(layers: &Layers) -> Self {
        let mut kinds: Vec<BTreeMap<usize, &State>> = Vec::new();
        let mut of_shape = vec![0; layers.shapes.len()];
        // The middle of the codeword goes first, so that the kind of most positions is 0.
        let usual = layers.usual_shape();
        for number in [usual].into_iter().chain((0..of_shape.len()).filter(|&it| it != usual)) {
            let states = &layers.shapes[number].states;
            let agrees = |kind: &BTreeMap<usize, &State>| {
                states.iter().all(|state| kind.get(&state.code).is_none_or(|it| *it == state))
            };
            of_shape[number] = kinds.iter().position(agrees).unwrap_or(kinds.len());
            kinds.resize(kinds.len().max(of_shape[number] + 1), BTreeMap::new());
            kinds[of_shape[number]].extend(states.iter().map(|state| (state.code, state)));
        }
        Self { of_shape, count: kinds.len() }
    }

    pub fn bits(&self) -> usize {
        bits_for(self.count)
    }

    pub fn at(&self, layers: &Layers, position: usize) -> usize {
        self.of_shape[layers.shape_of[position]]
    }

    /// Each state that can precede one of `positions`, after its kind.
    pub fn states<'a>(
        &self,
        layers: &'a Layers,
        positions: Range<usize>,
    ) -> Vec<(usize, &'a State)> {
        let shapes =
            BTreeMap::from_iter(positions.map(|at| (layers.shape_of[at], self.at(layers, at))));
        let all = shapes.into_iter().flat_map(|(shape, kind)| {
            layers.shapes[shape].states.iter().map(move |state| ((kind, state.code), state))
        });
        BTreeMap::from_iter(all).into_iter().map(|((kind, _), state)| (kind, state)).collect()
    }
}
