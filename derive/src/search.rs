//! Shares a fixed amount of work among many tries, and gives more of it to the best.
//!
//! Work is counted, not timed, and each job has random numbers of its own. So the result does not
//! depend on the machine, or on how many threads it has.

use locogen_model::table::{MAX_REACH, Size};
use rand::SeedableRng;
use rayon::prelude::*;

use crate::{
    Random, Watcher,
    candidate::{Candidate, Finished},
    diagram::Diagram,
    pool::{KEPT, Pool},
    steps,
    weights::Plan,
};

/// The look-ahead in words, unless a user gives one.
const MOST_AHEAD: usize = 6;
/// For each round that draws graphs: how many plans it keeps, and their share of the work.
const DRAWING: [(usize, u64); 3] = [(48, 5), (12, 10), (4, 35)];
/// The same for each round that anneals, with the runs for each candidate.
const ANNEALING: [(usize, usize, u64); 2] = [(32, 1, 18), (4, 2, 32)];
/// A small constraint has few graphs, so more tries would only repeat them.
const MOST_TRIES: usize = 10_000;
/// The same for annealing, for each row of a table.
const MOST_WORK_FOR_A_ROW: u64 = 12_000_000;

pub struct Search<'a> {
    pub diagrams: &'a [Diagram],
    pub seed: u64,
    /// In frames.
    pub look_ahead: Option<usize>,
    pub work: u64,
    pub watcher: &'a dyn Watcher,
}

impl Search<'_> {
    /// One size leaves the steps open.
    pub fn run(&self, sizes: &[Size]) -> Option<Finished> {
        let mut candidates = self.draw(self.plans(sizes));
        let mut best: Option<Finished> = None;
        for (round, (count, runs, share)) in ANNEALING.into_iter().enumerate() {
            candidates.truncate(count);
            let jobs =
                Vec::from_iter(candidates.iter().flat_map(|it| std::iter::repeat_n(it, runs)));
            let finished =
                self.each(DRAWING.len() + round, share, &jobs, |candidate, work, random| {
                    candidate.finish(work.min(MOST_WORK_FOR_A_ROW * candidate.rows()), random)
                });
            let mut ranked = Vec::from_iter(
                finished.into_iter().zip(jobs).filter_map(|(it, of)| Some((it??, of))),
            );
            ranked.sort_by_key(|(finished, _)| finished.weight);
            let first = ranked.first().map(|(finished, _)| finished.clone());
            best = best.into_iter().chain(first).min_by_key(|it| it.weight);
            candidates = ranked.into_iter().map(|(_, candidate)| candidate.clone()).collect();
        }
        best
    }

    /// The most promising first.
    fn plans(&self, sizes: &[Size]) -> Vec<Plan<'_>> {
        let symbol_bits = self.diagrams.first().map_or(1, |it| it.symbol_bits);
        let cuts = match sizes {
            [frame] => steps::cuts(*frame, symbol_bits),
            _ => vec![sizes.to_vec()],
        };
        let mut jobs = Vec::from_iter(
            cuts.iter().flat_map(|cut| self.diagrams.iter().map(move |it| (it, cut))),
        );
        let words =
            |cut: &[Size]| cut.iter().map(|it| 1u64 << (it.symbols * symbol_bits)).sum::<u64>();
        jobs.sort_by_key(|(_, cut)| words(cut));
        let (mut plans, mut work) = (Vec::new(), 0);
        for (diagram, cut) in jobs {
            if work < self.work / 10 && !self.watcher.has_stopped() {
                plans.extend(Plan::new(diagram, cut.clone(), &mut work));
            }
        }
        plans.sort_by_key(|plan| plan.least_weight.pow(2) as u64 * words(&plan.sizes));
        plans
    }

    /// The best graphs of the best plans.
    fn draw(&self, plans: Vec<Plan>) -> Vec<Candidate> {
        let mut ranked = Vec::from_iter(plans.iter().map(|plan| (plan, Pool::default())));
        for (round, (count, share)) in DRAWING.into_iter().enumerate() {
            // Plans that are far behind the best get no more of the work.
            let best = ranked.first().map_or(0, |(_, pool)| pool.rank().0);
            let is_close =
                |(_, pool): &&(_, Pool)| round + 1 < DRAWING.len() || pool.rank().0 / 2 <= best;
            let jobs = Vec::from_iter(ranked.iter().take(count).take_while(is_close));
            let drawn = self.each(round, share, &jobs, |(plan, pool), work, random| {
                self.draw_more(plan, pool.clone(), work, random)
            });
            ranked
                .iter_mut()
                .zip(drawn)
                .for_each(|((_, pool), more)| *pool = more.unwrap_or_default());
            ranked.sort_by_key(|(_, pool)| pool.rank());
        }
        let pools = ranked.into_iter().map(|(_, pool)| pool.candidates);
        let mut candidates = Vec::from_iter(pools.flat_map(|it| it.into_iter().enumerate()));
        // Estimates are rough, so each plan's best few go before another's many.
        candidates.sort_by_key(|(place, (it, _))| it.estimate * (2 * KEPT + place));
        candidates.into_iter().map(|(_, (candidate, _))| candidate).collect()
    }

    fn draw_more(&self, plan: &Plan, mut pool: Pool, most_work: u64, random: &mut Random) -> Pool {
        let steps = plan.sizes.len();
        let most_ahead = |step: usize| {
            self.look_ahead.map_or(MOST_AHEAD, |frames| {
                (frames.min(MAX_REACH) * steps + steps - 1 - step).min(MAX_REACH)
            })
        };
        let mut work = 0;
        for _ in 0..MOST_TRIES {
            if work > most_work || self.watcher.has_stopped() {
                break;
            }
            pool.try_once(plan, most_ahead, random, &mut work);
        }
        pool
    }

    /// Runs a round, in which the jobs have `share` percent of the work between them.
    fn each<J: Sync, T: Send>(
        &self,
        round: usize,
        share: u64,
        jobs: &[J],
        run: impl Fn(&J, u64, &mut Random) -> T + Sync,
    ) -> Vec<Option<T>> {
        let count = jobs.len() as u64;
        let job = |(number, job): (usize, &J)| {
            let mut random = Random::seed_from_u64(self.seed);
            random.set_stream((round as u64) << 32 | number as u64);
            let work = self.work / 100 * share / count;
            let result = (!self.watcher.has_stopped()).then(|| run(job, work, &mut random));
            self.watcher
                .advance(share * (number as u64 + 1) / count - share * number as u64 / count);
            result
        };
        jobs.par_iter().enumerate().with_max_len(1).map(job).collect()
    }
}
