//! How many encoder states each state of the constraint becomes: an approximate eigenvector.

use locogen_model::table::{Size, Word};
use rand::{RngExt, seq::SliceRandom};

use crate::{Random, diagram::Diagram};

/// A code has at least as many states as its largest weight.
const MOST_WEIGHT: usize = 12;

/// By step, and then by state.
pub type Weights = Vec<Vec<usize>>;

/// A constraint, cut into steps.
pub struct Plan<'a> {
    pub diagram: &'a Diagram,
    pub sizes: Vec<Size>,
    /// By step and state: its words, each with the next state.
    pub words: Vec<Vec<Vec<(Word, usize)>>>,
    /// The same as each next state, with the number of words that lead there.
    counts: Vec<Vec<Vec<(usize, usize)>>>,
    /// The least that the largest weight can be.
    pub least_weight: usize,
}

impl<'a> Plan<'a> {
    /// `None` if its weights would be too large.
    pub fn new(diagram: &'a Diagram, sizes: Vec<Size>, work: &mut u64) -> Option<Self> {
        let of_step = |size: &Size| {
            Vec::from_iter((0..diagram.states()).map(|state| diagram.words(state, size.symbols)))
        };
        let words = Vec::from_iter(sizes.iter().map(of_step));
        let count = |words: &Vec<(Word, usize)>| {
            *work += words.len() as u64;
            let mut ends = Vec::from_iter(words.iter().map(|&(_, to)| to));
            ends.sort_unstable();
            ends.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
        };
        let mut count = count;
        let counts = words.iter().map(|step| step.iter().map(&mut count).collect()).collect();
        let plan = Self { diagram, sizes, words, counts, least_weight: 0 };
        plan.up_to(MOST_WEIGHT, work)?;
        let least_weight = (1..=MOST_WEIGHT).find(|&most| plan.up_to(most, work).is_some())?;
        Some(Self { least_weight, ..plan })
    }

    pub fn next(&self, step: usize) -> usize {
        (step + 1) % self.sizes.len()
    }

    fn up_to(&self, most: usize, work: &mut u64) -> Option<Weights> {
        self.below(vec![vec![most; self.diagram.states()]; self.sizes.len()], work)
    }

    /// What an edge into a state is worth: the most that it or a stricter one weighs.
    fn worth(&self, weights: &[usize], work: &mut u64) -> Vec<usize> {
        let best = |(own, stricter): (&usize, &Vec<usize>)| {
            *work += 1 + stricter.len() as u64 / 4;
            stricter.iter().map(|&it| weights[it]).fold(*own, usize::max)
        };
        weights.iter().zip(&self.diagram.stricter).map(best).collect()
    }

    /// Franaszek's iteration: the largest weights within these at which each state has enough edges.
    fn below(&self, mut weights: Weights, work: &mut u64) -> Option<Weights> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for step in (0..self.sizes.len()).rev() {
                let worth = self.worth(&weights[self.next(step)], work);
                for (weight, counts) in
                    weights[step].iter_mut().zip(&self.counts[step]).filter(|it| *it.0 > 0)
                {
                    let edges: usize = counts.iter().map(|&(to, words)| words * worth[to]).sum();
                    *work += counts.len() as u64;
                    if edges >> self.sizes[step].bits < *weight {
                        (*weight, has_changed) = (edges >> self.sizes[step].bits, true);
                    }
                }
            }
        }
        weights[0].iter().any(|&weight| weight > 0).then_some(weights)
    }

    /// Weights that are lowered one by one, in a random one of a few orders, while any are left.
    pub fn low_weights(&self, random: &mut Random, work: &mut u64) -> Weights {
        let most = self.least_weight + usize::from(random.random_ratio(1, 4));
        let mut weights = self.up_to(most, work).expect("the least weight has some");
        let states = self.diagram.states();
        let mut order = Vec::from_iter(
            (0..self.sizes.len()).flat_map(|step| (0..states).map(move |it| (step, it))),
        );
        order.shuffle(random);
        let words = |&(step, state): &(usize, usize)| self.words[step][state].len();
        match random.random_range(0..3u32) {
            0 => order.sort_by_key(words),
            1 => order.sort_by_key(|it| std::cmp::Reverse(words(it))),
            _ => {}
        }
        // Edges to spare can shorten the look-ahead, so some tries keep more than they must.
        let spared = [0, 0, 1, 4][random.random_range(0..4u32) as usize];
        for (step, state) in order {
            while weights[step][state] > 0 && !random.random_ratio(spared, 8) {
                let mut lower = weights.clone();
                lower[step][state] -= 1;
                let Some(lower) = self.below(lower, work) else { break };
                weights = lower;
            }
        }
        weights
    }

    /// For each state, the heaviest that an edge into it may lead to instead.
    pub fn targets(&self, weights: &[usize], random: &mut Random) -> Vec<usize> {
        let prefers_strict = random.random::<bool>();
        let target = |(state, stricter): (usize, &Vec<usize>)| {
            let key = |&it: &usize| {
                let width = self.diagram.stricter[it].len() as isize;
                (weights[it], if prefers_strict { -width } else { width })
            };
            stricter.iter().copied().chain([state]).max_by_key(key).unwrap_or(state)
        };
        self.diagram.stricter.iter().enumerate().map(target).collect()
    }
}
