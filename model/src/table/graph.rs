//! The states and edges of a finite-state encoder.

use super::weight_of;
use crate::{Numbering, Symbol, bits_for};

/// The most states at one step, so that a set of them is one machine word.
pub const MAX_STATES: usize = 64;

/// The most steps of a frame that can each wait for the state of the one before, at full speed.
pub const STEPS_IN_TURN: usize = 2;

/// A bit for each state of one step.
pub type States = u64;

/// Its symbols, the earliest lowest.
pub type Word = u16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub word: Word,
    /// A state of the next step.
    pub to: u8,
}

/// The bits that one step takes, and the symbols that it sends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size {
    pub bits: usize,
    pub symbols: usize,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Step {
    pub size: Size,
    /// Each state's edges, by message. In a search a state may have some to spare.
    pub states: Vec<Vec<Edge>>,
}

/// A frame is one word from each step, and the last step leads back to the first.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Graph {
    pub symbol_bits: usize,
    /// With one, the words are relative: see [`Polarity`].
    pub polarity: Option<Polarity>,
    pub steps: Vec<Step>,
}

/// One bit of each symbol, which stands for its sign. A constraint that holds for the complement of
/// a stream too needs half the states in *relative* symbols: their other bits say whether they
/// differ from that bit, and it says whether the next symbol's sign differs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Polarity {
    pub bit: usize,
}

pub fn members(states: States) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(states), |rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.bits, self.symbols)
    }
}

impl std::str::FromStr for Size {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (bits, symbols) = text.split_once(':').ok_or(())?;
        let number = |text: &str| text.trim().parse::<u16>().ok().filter(|&it| it > 0).ok_or(());
        Ok(Self { bits: number(bits)?.into(), symbols: number(symbols)?.into() })
    }
}

impl Step {
    pub fn all_states(&self) -> States {
        States::MAX >> (MAX_STATES - self.states.len())
    }

    /// Each edge after its state, in order. Its place in this list is its number.
    pub fn edges(&self) -> impl Iterator<Item = (usize, Edge)> {
        let states = self.states.iter().enumerate();
        states.flat_map(|(from, edges)| edges.iter().map(move |&edge| (from, edge)))
    }
}

impl Graph {
    /// The step so many words after `step`.
    pub fn step_at(&self, step: usize, offset: isize) -> usize {
        (step as isize + offset).rem_euclid(self.steps.len() as isize) as usize
    }

    pub fn word_bits(&self, step: usize) -> usize {
        self.steps[step].size.symbols * self.symbol_bits
    }

    /// The bit of a word that a reader knows only once the next word has come, or 0.
    pub fn late_bit(&self, step: usize) -> Word {
        self.polarity.map_or(0, |it| 1 << (self.word_bits(step) - self.symbol_bits + it.bit))
    }

    /// What it takes to turn a frame's relative symbols into plain ones, or back: a small function
    /// for each bit.
    pub fn signs_weight(&self) -> usize {
        self.polarity.map_or(0, |_| (0..self.steps.len()).map(|step| self.word_bits(step)).sum())
    }

    /// What it takes to find the states of so many frames at once, and not each from the one before.
    /// That needs each word's next state from every state, and a tree that joins those maps.
    pub fn maps_weight(&self, frames: usize) -> usize {
        let words = frames * self.steps.len();
        let of_step = |(number, step): (usize, &Step)| {
            let (states, next) =
                (step.states.len(), self.steps[self.step_at(number, 1)].states.len());
            let bits = bits_for(next) + usize::from(self.polarity.is_some());
            states * bits * (6 * weight_of(step.size.bits) + states * bits_for(words) + 3) / 6
        };
        let is_in_turn = frames == 1 && words <= STEPS_IN_TURN;
        if is_in_turn {
            0
        } else {
            frames * self.steps.iter().enumerate().map(of_step).sum::<usize>()
        }
    }

    pub fn symbols(&self, step: usize, word: Word) -> impl Iterator<Item = Symbol> + use<> {
        let bits = self.symbol_bits;
        let symbol = move |place| (word >> (place * bits)) as Symbol & ((1 << bits) - 1);
        (0..self.steps[step].size.symbols).map(symbol)
    }

    pub fn word(&self, symbols: &[Symbol]) -> Word {
        symbols.iter().rev().fold(0, |word, &symbol| word << self.symbol_bits | Word::from(symbol))
    }

    /// The relative form of a word, if the word after it is `next`.
    pub fn relative(&self, polarity: Polarity, step: usize, word: Word, next: Word) -> Word {
        let (bits, word_bits) = (self.symbol_bits, self.word_bits(step));
        let lowest = ((1 << word_bits) - 1) / ((1 << bits) - 1);
        let signs = ((u32::from(next) << word_bits | u32::from(word)) >> polarity.bit)
            & (lowest | 1 << word_bits);
        let flips = (signs & lowest) * ((1 << bits) - 1);
        (u32::from(word) ^ flips ^ ((signs ^ signs >> bits) & lowest) << polarity.bit) as Word
    }

    /// The same encoder in plain symbols. Each state becomes two in a row: for the signs 0 and 1.
    pub fn with_polarity(&self) -> Self {
        let Some(Polarity { bit }) = self.polarity else { return self.clone() };
        let edge = |step: usize, mut sign: u8, edge: &Edge| {
            let plain = self.symbols(step, edge.word).map(|relative| {
                let symbol = relative & !(1 << bit) ^ (sign * ((1 << self.symbol_bits) - 1));
                sign ^= relative >> bit & 1;
                symbol
            });
            Edge { word: self.word(&Vec::from_iter(plain)), to: 2 * edge.to + sign }
        };
        let step = |(number, step): (usize, &Step)| {
            let signed = |edges: &Vec<Edge>| {
                [0, 1].map(|sign| edges.iter().map(|it| edge(number, sign, it)).collect())
            };
            Step { size: step.size, states: step.states.iter().flat_map(signed).collect() }
        };
        let steps = self.steps.iter().enumerate().map(step).collect();
        Self { symbol_bits: self.symbol_bits, polarity: None, steps }
    }

    /// The reverse, if the states pair off so. With it comes each of the first step's states, as a
    /// relative state and a sign.
    pub fn without_polarity(&self) -> Option<(Self, Vec<(usize, bool)>)> {
        (0..self.symbol_bits).find_map(|bit| self.relative_to(Polarity { bit }))
    }

    fn relative_to(&self, polarity: Polarity) -> Option<(Self, Vec<(usize, bool)>)> {
        let sign = |edge: &Edge| edge.word >> polarity.bit & 1 == 1;
        let has_a_sign = |edges: &Vec<Edge>| edges.iter().all(|it| sign(it) == sign(&edges[0]));
        self.steps.iter().flat_map(|step| &step.states).all(has_a_sign).then_some(())?;
        let mut relative = Self { polarity: Some(polarity), ..self.clone() };
        for (number, step) in relative.steps.iter_mut().enumerate() {
            let next = &self.steps[self.step_at(number, 1)].states;
            for edge in step.states.iter_mut().flatten() {
                let following = next[usize::from(edge.to)][0].word;
                edge.word = self.relative(polarity, number, edge.word, following);
            }
        }
        let classes = relative.merge_equal_states();
        let signed = |step: usize| {
            let signs = self.steps[step].states.iter().map(|edges| sign(&edges[0]));
            Vec::from_iter(classes[step].iter().copied().zip(signs))
        };
        let pairs_off = |step: usize| {
            let signed = signed(step);
            signed.iter().all(|&(class, sign)| signed.contains(&(class, !sign)))
        };
        (0..self.steps.len()).all(pairs_off).then(|| (relative, signed(0)))
    }

    /// Moore's algorithm. Returns each old state's new number, by step.
    fn merge_equal_states(&mut self) -> Vec<Vec<usize>> {
        let mut classes = Vec::from_iter(self.steps.iter().map(|step| vec![0; step.states.len()]));
        loop {
            let refine = |(number, step): (usize, &Step)| {
                let (next, mut rows) = (&classes[self.step_at(number, 1)], Numbering::default());
                let merged = |edge: &Edge| Edge { to: next[usize::from(edge.to)] as u8, ..*edge };
                let class = |edges: &Vec<Edge>| rows.number(edges.iter().map(merged).collect());
                let classes = Vec::from_iter(step.states.iter().map(class));
                (classes, Step { size: step.size, states: rows.into_items() })
            };
            let (refined, steps): (Vec<_>, _) = self.steps.iter().enumerate().map(refine).unzip();
            if refined == classes {
                self.steps = steps;
                return classes;
            }
            classes = refined;
        }
    }

    /// The states that `start`, of the first step, leads to.
    pub fn reached_from(&self, start: usize) -> Vec<States> {
        let (mut reached, mut open) = (vec![0; self.steps.len()], vec![(0, start)]);
        reached[0] = 1 << start;
        while let Some((step, state)) = open.pop() {
            let next = self.step_at(step, 1);
            for edge in &self.steps[step].states[state] {
                if reached[next] >> edge.to & 1 == 0 {
                    reached[next] |= 1 << edge.to;
                    open.push((next, edge.to.into()));
                }
            }
        }
        reached
    }
}
