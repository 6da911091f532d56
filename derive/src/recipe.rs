//! The random choices of one try, in a form that lets a good try be varied.

use rand::{RngExt, SeedableRng};

use crate::Random;

/// A seed for each decision, in order. It grows as decisions are made.
#[derive(Clone, Default)]
pub struct Recipe {
    seeds: Vec<u64>,
    used: usize,
}

impl Recipe {
    /// The random numbers for the next decision.
    pub fn next(&mut self, fresh: &mut Random) -> Random {
        if self.used == self.seeds.len() {
            self.seeds.push(fresh.random());
        }
        self.used += 1;
        Random::seed_from_u64(self.seeds[self.used - 1])
    }

    /// The same with one decision made anew, or all from one on.
    pub fn varied(&self, random: &mut Random) -> Self {
        let (mut seeds, place) =
            (self.seeds[..self.used].to_vec(), random.random_range(0..self.used as u32) as usize);
        seeds[place] = random.random();
        if random.random() {
            seeds.truncate(place + 1);
        }
        Self { seeds, used: 0 }
    }
}
