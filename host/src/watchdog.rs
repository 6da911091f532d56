//! Keeps a running program in view, and says when it must be ended.

use std::{
    env, fs,
    path::PathBuf,
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use anyhow::{Context, Result};

use crate::note;

pub(crate) const TIME_LIMIT_VARIABLE: &str = "LOCOGEN_TOOL_TIMEOUT";
/// The largest cores take about an hour to place and route.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_hours(4);
const REMINDER_INTERVAL: Duration = Duration::from_mins(1);
const TICK: Duration = Duration::from_millis(100);

/// A file that grows as long as the program gets on.
pub(crate) struct Pulse {
    pub file: PathBuf,
    pub patience: Duration,
    pub to_start: Duration,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Expiry {
    TimeLimit,
    Pulse,
}

pub(crate) struct Watchdog<'a> {
    pub program: &'a str,
    pub time_limit: Duration,
    pub pulse: Option<Pulse>,
}

/// How long a program without a limit of its own may run.
pub(crate) fn usual_time_limit() -> Result<Duration> {
    let Some(value) = env::var_os(TIME_LIMIT_VARIABLE).filter(|value| !value.is_empty()) else {
        return Ok(DEFAULT_TIME_LIMIT);
    };
    let seconds = value.to_str().and_then(|text| text.trim().parse().ok());
    seconds.filter(|&seconds| seconds > 0).map(Duration::from_secs).with_context(|| {
        format!("{TIME_LIMIT_VARIABLE} is {value:?}; set it to a number of seconds, such as 3600")
    })
}

impl Watchdog<'_> {
    /// Returns `None` once `done` is closed, or sooner with the reason to end the program.
    pub fn watch(&self, done: &Receiver<()>) -> Option<Expiry> {
        let started = Instant::now();
        let (mut reminded, mut grew, mut size) = (started, started, 0);
        while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if started.elapsed() >= self.time_limit {
                return Some(Expiry::TimeLimit);
            }
            if let Some(Pulse { file, patience, to_start }) = &self.pulse {
                let new_size = fs::metadata(file).map_or(0, |found| found.len());
                if new_size != size {
                    (grew, size) = (Instant::now(), new_size);
                }
                let grace = if size == 0 { *to_start } else { Duration::ZERO };
                if grew.elapsed() >= patience.saturating_add(grace) {
                    return Some(Expiry::Pulse);
                }
            }
            if reminded.elapsed() >= REMINDER_INTERVAL {
                reminded = Instant::now();
                let minutes = started.elapsed().as_secs() / 60;
                note(format_args!("{} is still running after {minutes} min", self.program));
            }
        }
        None
    }
}
