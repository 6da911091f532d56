use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    sync::Mutex,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};

const LOG_INTERVAL: Duration = Duration::from_secs(5);

/// Writes a line to stderr. Unlike `eprintln!`, it survives a closed pipe.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// A bar on a terminal, and an occasional line in a log.
pub struct Progress {
    bar: ProgressBar,
    logged: Mutex<Instant>,
}

impl Progress {
    pub fn new(task: impl Into<String>, total: u64) -> Self {
        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("it is valid");
        let bar = ProgressBar::new(total).with_style(style).with_message(task.into());
        Self { bar, logged: Mutex::new(Instant::now()) }
    }

    pub fn advance(&self, steps: u64) {
        self.bar.inc(steps);
        if let Ok(mut logged) = self.logged.try_lock()
            && logged.elapsed() > LOG_INTERVAL
            && !io::stderr().is_terminal()
        {
            *logged = Instant::now();
            let total = self.bar.length().unwrap_or(0);
            note(format_args!("{}: {} of {total}", self.bar.message(), self.bar.position()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
