//! The best tries for one plan. Most later tries vary one of them.

use rand::{RngExt, seq::IndexedRandom};

use crate::{
    Random,
    candidate::{Candidate, Try},
    recipe::Recipe,
    weights::Plan,
};

pub const KEPT: usize = 8;

#[derive(Clone, Default)]
pub struct Pool {
    /// The best first.
    pub candidates: Vec<(Candidate, Recipe)>,
    /// Tries that lack some messages, each with how far it is from a small code.
    misses: Vec<(usize, Recipe)>,
}

impl Pool {
    /// Lower is better.
    pub fn rank(&self) -> (usize, usize) {
        let estimate = self.candidates.first().map_or(usize::MAX, |it| it.0.estimate);
        (estimate, self.misses.first().map_or(usize::MAX, |it| it.0))
    }

    pub fn try_once(
        &mut self,
        plan: &Plan,
        most_ahead: impl Fn(usize) -> usize,
        random: &mut Random,
        work: &mut u64,
    ) {
        let parent = match random.random_range(0..4u32) {
            0 => None,
            1 => self.misses.choose(random).map(|it| &it.1),
            _ => self
                .candidates
                .choose(random)
                .map(|it| &it.1)
                .or(self.misses.choose(random).map(|it| &it.1)),
        };
        let mut recipe = parent.map(|it| it.varied(random)).unwrap_or_default();
        // A new try goes before its equals, so that the pool drifts.
        match Candidate::attempt(plan, most_ahead, &mut recipe, random, work) {
            Some(Try::Found(new)) => {
                self.candidates.retain(|(old, _)| !old.is_like(&new));
                self.candidates.insert(0, (new, recipe));
                self.candidates.sort_by_key(|it| it.0.estimate);
                self.candidates.truncate(KEPT);
            }
            Some(Try::Missed(distance)) => {
                self.misses.insert(0, (distance, recipe));
                self.misses.sort_by_key(|it| it.0);
                self.misses.truncate(KEPT);
            }
            None => {}
        }
    }
}
