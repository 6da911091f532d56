use std::{
    collections::BTreeMap,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

use anyhow::Result;
use rayon::{ThreadPoolBuilder, prelude::*};

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Starts the jobs in order, one on each core at a time, and returns their results or the first
/// failure. A failure stops further jobs from starting.
pub fn in_parallel<J: Sync, T: Send>(
    jobs: &[J],
    run: impl Fn(&J) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let has_failed = AtomicBool::new(false);
    let started = jobs.iter().enumerate().take_while(|_| !has_failed.load(Relaxed)).par_bridge();
    let results = started
        .map(|(number, job)| (number, run(job).inspect_err(|_| has_failed.store(true, Relaxed))));
    // The global pool would not survive a fork of Python.
    let pool = ThreadPoolBuilder::new().num_threads(jobs.len().clamp(1, cores())).build()?;
    pool.install(|| results.collect::<BTreeMap<_, _>>()).into_values().collect()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use anyhow::bail;

    use super::*;

    #[test]
    fn the_first_failure_is_returned_and_stops_the_rest() {
        let started = AtomicUsize::new(0);
        let outcome = in_parallel(&Vec::from_iter(0..10_000), |&job| {
            started.fetch_add(1, Relaxed);
            if job < 5 { Ok(()) } else { bail!("{job}") }
        });
        assert_eq!(outcome.unwrap_err().to_string(), "5");
        assert!(started.into_inner() <= 5 + cores());
    }

    #[test]
    fn a_job_that_waits_for_jobs_of_its_own_keeps_its_core() {
        let (running, jobs) = (AtomicUsize::new(0), Vec::from_iter(0..100));
        let results = in_parallel(&jobs, |&job| {
            assert!(running.fetch_add(1, Relaxed) < cores());
            let inner = in_parallel(&[0, 1], |part| Ok(job + part))?;
            running.fetch_sub(1, Relaxed);
            Ok(inner[0])
        });
        assert_eq!(results.unwrap(), jobs);
    }
}
