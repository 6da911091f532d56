//! Derives a finite-state code for a constraint and a rate. docs/architecture.md explains the method.
//!
//! 1. `steps` cuts the frame, and `diagram` gives the constraint's states;
//! 2. `weights` says how many encoder states each of them needs;
//! 3. `splitting` makes those;
//! 4. `messages` gives them edges that a decoder can tell apart;
//! 5. `labels` anneals that choice, so that the table's functions have few inputs.
//!
//! `search` leads the work. This crate is a part of `locogen` and has no stable interface of its own.

mod candidate;
mod diagram;
mod labels;
mod messages;
mod pool;
mod recipe;
mod search;
mod splitting;
mod steps;
mod tally;
mod weights;

use diagram::Diagram;
use locogen_model::{
    BadRequest, bits_for, refuse,
    table::{MAX_STEPS, Rule, Size, TableCode},
};
use search::Search;

/// Its sequence is the same on every machine.
type Random = rand_chacha::ChaCha8Rng;

/// The most states of a constraint, with its running sums.
const MAX_STATES: usize = 1024;
/// In steps of a few nanoseconds.
const FULL_WORK: u64 = 10_000_000_000;
const QUICK_WORK: u64 = 300_000_000;
/// The longest frame that a list of rates has, in bits on the line.
const LISTED_FRAME_BITS: usize = 24;

/// Follows a search, from any thread.
pub trait Watcher: Sync {
    /// So many more percent of the work are done.
    fn advance(&self, _percent: u64) {}

    /// Once this holds, the search ends soon, and its result means nothing.
    fn has_stopped(&self) -> bool {
        false
    }
}

impl Watcher for () {}

/// Passes on the order to stop, but no progress.
struct Silent<'a>(&'a dyn Watcher);

impl Watcher for Silent<'_> {
    fn has_stopped(&self) -> bool {
        self.0.has_stopped()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Enough to tell whether there is a code, and about how large.
    Quick,
    Full,
}

/// Searches among the codes for one constraint.
pub struct Deriver {
    rule: Rule,
    diagrams: Vec<Diagram>,
    pub capacity: f64,
    pub seed: u64,
    /// The most frames that a decoder may look ahead.
    pub look_ahead: Option<usize>,
}

impl Deriver {
    pub fn new(rule: Rule) -> Result<Self, BadRequest> {
        if rule.states() > MAX_STATES {
            refuse!(
                "this constraint has {} states, and a table is searched for at most {MAX_STATES}; \
                 a LOCO code takes more, so see `locogen explore`",
                rule.states()
            );
        }
        let (diagrams, capacity) = (Diagram::all_of(&rule), rule.capacity());
        if capacity < 1e-6 {
            refuse!("this balance leaves no stream that carries data; give a larger one");
        }
        Ok(Self { rule, diagrams, capacity, seed: 1, look_ahead: None })
    }

    /// Refuses what no search could find. One size is a frame's, and several are those of its steps.
    pub fn check(&self, sizes: &[Size]) -> Result<(), BadRequest> {
        let Size { bits, symbols } = frame_of(sizes);
        if bits as f64 > symbols as f64 * (self.capacity + 1e-9) {
            refuse!(
                "the rate {bits}:{symbols} is {:.4} bits a symbol, above the capacity of {:.4}; give \
                 a lower one, or leave out --rate for a list",
                bits as f64 / symbols as f64,
                self.capacity
            );
        }
        let longest = steps::MOST_WORD_BITS / self.symbol_bits();
        let is_too_long = |size: &Size| size.symbols > longest || size.bits > steps::MOST_WORD_BITS;
        if sizes.len() > MAX_STEPS
            || symbols > MAX_STEPS * longest
            || sizes.len() > 1 && sizes.iter().any(is_too_long)
        {
            refuse!(
                "a search takes at most {MAX_STEPS} steps, each of at most {} bits and {longest} of \
                 these symbols; give a shorter frame, or see `locogen explore` for a LOCO code",
                steps::MOST_WORD_BITS
            );
        }
        Ok(())
    }

    /// The smallest code that it finds. The sizes must have passed [`Self::check`].
    pub fn derive(
        &self,
        sizes: &[Size],
        effort: Effort,
        watcher: &dyn Watcher,
    ) -> Option<TableCode> {
        let Self { diagrams, seed, look_ahead, .. } = self;
        let run = |work, watcher| {
            Search { diagrams, seed: *seed, look_ahead: *look_ahead, work, watcher }.run(sizes)
        };
        let silent = Silent(watcher);
        // A full search includes the quick one, so it finds every rate that a list has.
        let both = || {
            let full = (effort == Effort::Full).then(|| run(FULL_WORK, watcher)).flatten();
            full.into_iter().chain(run(QUICK_WORK, &silent)).min_by_key(|it| it.weight)
        };
        // The global pool would not survive a fork of Python.
        let pool = rayon::ThreadPoolBuilder::new().build().expect("threads can be started");
        let found = pool.install(both)?;
        Some(TableCode::new(self.rule.clone(), &found.rows()).expect("the search keeps the rules"))
    }

    /// Codes from quick searches, each with a longer frame and a higher rate than the one before.
    /// With `below`, they stay under that rate, and the watcher hears of no progress.
    pub fn reachable(&self, below: Option<Size>, watcher: &dyn Watcher) -> Vec<(Size, TableCode)> {
        let is_below = |one: Size, other: Size| one.bits * other.symbols < other.bits * one.symbols;
        let longest = self.longest_listed();
        let mut found: Vec<(Size, TableCode)> = Vec::new();
        for symbols in 1..=longest {
            let most = (symbols as f64 * (self.capacity + 1e-9)) as usize;
            let frames = (1..=most).rev().map(|bits| Size { bits, symbols });
            let mut frames = frames
                .filter(|&frame| below.is_none_or(|limit| is_below(frame, limit)))
                .take_while(|&frame| found.last().is_none_or(|best| is_below(best.0, frame)));
            let better = frames
                .find_map(|frame| Some((frame, self.derive(&[frame], Effort::Quick, watcher)?)));
            found.extend(better);
            if below.is_none() {
                watcher.advance((100 * symbols / longest - 100 * (symbols - 1) / longest) as u64);
            }
        }
        found
    }

    /// The most symbols of a frame that is tried unasked.
    pub fn longest_listed(&self) -> usize {
        (LISTED_FRAME_BITS / self.symbol_bits()).min(MAX_STEPS)
    }

    fn symbol_bits(&self) -> usize {
        bits_for(self.rule.constraint().alphabet())
    }
}

pub fn frame_of(steps: &[Size]) -> Size {
    let (bits, symbols) =
        (steps.iter().map(|it| it.bits).sum(), steps.iter().map(|it| it.symbols).sum());
    Size { bits, symbols }
}
