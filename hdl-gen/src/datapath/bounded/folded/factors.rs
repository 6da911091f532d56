//! A threshold as how often each weight counts in it. Those factors follow from the state and the
//! column alone, so a folded decoder needs only a position's few weights from its table.

use locogen_model::{BigUint, bit_field};

use crate::{
    datapath::bounded::{
        Layers,
        shape::{Formula, State},
    },
    verilog::{Signal, decimal, join, logic, width_for},
};

pub(super) struct Factors {
    /// By weight.
    bits: Vec<usize>,
    /// In a weight and in a threshold.
    pub term_bits: usize,
}

impl Factors {
    pub fn new(layers: &Layers) -> Self {
        let mut most = vec![0];
        let states = layers.shapes.iter().flat_map(|shape| &shape.states);
        for (weight, times) in states.flat_map(State::thresholds).flat_map(|formula| formula.0) {
            most.resize(most.len().max(weight + 1), 0);
            most[weight] = most[weight].max(times);
        }
        let term_bits =
            (0..layers.length()).map(|at| layers.threshold_bits(at)).fold(1, usize::max);
        Self { bits: most.into_iter().map(|times| width_for(times + 1)).collect(), term_bits }
    }

    pub fn key_bits(&self) -> usize {
        self.bits.iter().sum()
    }

    pub fn weights_bits(&self) -> usize {
        self.bits.len() * self.term_bits
    }

    /// A threshold's factors side by side.
    pub fn key(&self, formula: &Formula) -> String {
        let factor = |(weight, &bits)| decimal(bits, formula.0.get(&weight).unwrap_or(&0));
        join(self.bits.iter().enumerate().map(factor))
    }

    /// Those of a position, for a row of a table.
    pub fn weights(&self, layers: &Layers, position: usize) -> impl Iterator<Item = String> {
        (0..self.bits.len()).map(move |weight| {
            let is_there = layers.shape(position).weights.contains_key(&weight);
            let value = if is_there { layers.weight(position, weight) } else { BigUint::ZERO };
            format!("{}'d{}", self.term_bits, bit_field(&value, 0, self.term_bits))
        })
    }

    /// The sum of each factor times its weight, as shifts and additions.
    pub fn threshold(&self, key: &Signal, weights: &Signal) -> Signal {
        let (bits, zero) = (self.term_bits, Signal::constant(self.term_bits, 0));
        let weights = weights.split(bits).into_iter().zip(&self.bits);
        let shifted =
            weights.flat_map(|(weight, &count)| (0..count).map(move |by| (weight.clone(), by)));
        let product = |(place, (weight, by)): (usize, (Signal, usize))| {
            logic!(
                bits,
                "({} ? {} << {} : {})",
                key.slice(place, 1),
                weight,
                Signal::fixed(by, 1),
                zero
            )
        };
        shifted
            .enumerate()
            .map(product)
            .reduce(|sum, it| logic!(bits, "{} + {}", sum, it))
            .expect("a code has a weight")
    }
}
