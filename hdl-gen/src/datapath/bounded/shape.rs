//! What some positions have in common: their states and symbols, with the weights left open.

use std::collections::{BTreeMap, BTreeSet};

use locogen_model::Numbering;

use crate::verilog::width_for;

/// A sum of weights: how often each counts, by its number.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Formula(pub BTreeMap<usize, usize>);

/// What one column means in one state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub is_allowed: bool,
    /// The weight behind it, if the encoder can send it.
    pub weight: Option<usize>,
    /// The next position's state, as [`State::code`].
    pub next: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// The bits that stand for it in the Verilog.
    pub code: usize,
    pub mode: usize,
    /// Its number in its mode's trellis.
    pub own: usize,
    /// The low bits of a column that are no part of its symbol.
    pub tracks: usize,
    /// By column.
    pub branches: Vec<Branch>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Weight {
    pub name: String,
    pub mode: usize,
    /// A state of the next position that has it, by its number in its mode's trellis.
    pub of_state: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub states: Vec<State>,
    pub weights: BTreeMap<usize, Weight>,
    /// The bits of the next position's states.
    pub next_bits: usize,
}

impl Formula {
    pub fn of(branches: &[Branch]) -> Self {
        let mut sum = Self::default();
        branches
            .iter()
            .filter_map(|it| it.weight)
            .for_each(|it| *sum.0.entry(it).or_default() += 1);
        sum
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}

impl State {
    /// What a column adds to the index, be it allowed or not.
    pub fn threshold(&self, column: usize) -> Formula {
        Formula::of(&self.branches[..column >> self.tracks << self.tracks])
    }

    pub fn thresholds(&self) -> impl Iterator<Item = Formula> {
        (0..self.branches.len()).map(|column| self.threshold(column))
    }

    /// The weight of the columns that agree with `column` above `place`, and have a 0 there.
    pub fn lower_half(&self, column: usize, place: usize) -> Formula {
        Formula::of(&self.branches[column >> (place + 1) << (place + 1)..][..1 << place])
    }

    /// The columns that the encoder can send, each with the state that follows.
    pub fn sent(&self) -> impl Iterator<Item = (usize, usize)> {
        let all = self.branches.iter().enumerate();
        all.filter_map(|(column, branch)| branch.weight.map(|_| (column, branch.next)))
    }
}

impl Shape {
    pub fn state_bits(&self) -> usize {
        bits_of(self.states.iter().map(|state| state.code))
    }

    pub fn column_bits(&self) -> usize {
        width_for(self.states[0].branches.len())
    }

    /// The bits of a column that some symbol can set, from the highest down.
    pub fn places(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let tracks = self.states.iter().map(|state| state.tracks).min().unwrap_or(0);
        (tracks..self.column_bits()).rev()
    }

    /// Those of the symbols that the encoder can send, with zero first.
    pub fn sent_thresholds(&self) -> Numbering<Formula> {
        let all = self.states.iter().flat_map(|it| it.sent().map(|(at, _)| it.threshold(at)));
        numbered(all)
    }

    /// As in `2*T0 + T1`.
    pub fn spell(&self, formula: &Formula) -> String {
        self.joined(formula, "", " + ")
    }

    pub fn spell_negated(&self, formula: &Formula) -> String {
        self.joined(formula, "-", " - ")
    }

    fn joined(&self, formula: &Formula, sign: &str, operator: &str) -> String {
        let term = |(weight, times): (&usize, &usize)| match (times, &self.weights[weight].name) {
            (1, name) => name.clone(),
            (_, name) => format!("{times}*{name}"),
        };
        match formula.is_zero() {
            true => "0".into(),
            false => sign.to_string() + &Vec::from_iter(formula.0.iter().map(term)).join(operator),
        }
    }
}

/// The different formulas, in their own order.
pub(super) fn numbered(formulas: impl Iterator<Item = Formula>) -> Numbering<Formula> {
    let mut numbering = Numbering::default();
    BTreeSet::from_iter(formulas).into_iter().for_each(|formula| _ = numbering.number(formula));
    numbering
}

pub(super) fn bits_of(codes: impl Iterator<Item = usize>) -> usize {
    width_for(codes.max().map_or(0, |highest| highest + 1))
}
