//! Runs one external program. Arguments go to it as they are, never through a shell.

use std::{
    ffi::OsStr,
    io::{self, Read},
    path::{Path, PathBuf},
    process::{Command, ExitStatus, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use anyhow::{Context, Result, bail};

use crate::{
    interrupt::{Leftover, Watch},
    signals::kill_group,
    watchdog::{Expiry, Pulse, TIME_LIMIT_VARIABLE, Watchdog, usual_time_limit},
};

const SHOWN_LINES: usize = 15;
/// Of a flood of output, this much of its start and at least as much of its end are kept.
const KEPT_BYTES: usize = 32 << 20;

pub struct Invocation {
    command: Command,
    time_limit: Option<Duration>,
    pulse: Option<Pulse>,
}

pub struct Finished {
    pub succeeded: bool,
    pub timed_out: bool,
    /// It was ended because its [pulse](Invocation::pulse) stopped.
    pub stalled: bool,
    /// It was killed, by a limit here or by the system, which does that when memory runs out.
    pub(crate) killed: bool,
    /// Standard output and standard error, as they came.
    pub output: String,
    program: String,
    status: String,
    time_limit: Duration,
}

impl Invocation {
    pub fn new(program: &Path, folder: &Path) -> Self {
        let mut command = Command::new(program);
        // A make that started locogen must not steer the make that locogen starts.
        command
            .current_dir(folder)
            .stdin(Stdio::null())
            .env_remove("MAKEFLAGS")
            .env_remove("MFLAGS");
        // Its words are read here, and a locale that is not installed makes Perl complain.
        command.env("LC_ALL", "C");
        if folder.is_absolute() {
            // What a killed tool leaves behind then goes with its folder.
            command.env("TMPDIR", folder);
        }
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Self { command, time_limit: None, pulse: None }
    }

    pub fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    /// In place of the limit that every tool has.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Ends the program once `file` has not grown for `patience`. It has `to_start` on top of
    /// that for its first byte.
    pub fn pulse(mut self, file: PathBuf, patience: Duration, to_start: Duration) -> Self {
        self.pulse = Some(Pulse { file, patience, to_start });
        self
    }

    /// Runs to the end and returns the output. A failure is an error that quotes it.
    pub fn run(self) -> Result<String> {
        self.attempt()?.into_output()
    }

    /// Runs to the end, and leaves it to the caller to judge a failure.
    pub fn attempt(mut self) -> Result<Finished> {
        let path = Path::new(self.command.get_program());
        let program = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let time_limit = self.time_limit.map_or_else(usual_time_limit, Ok)?;
        let (reader, writer) = io::pipe()?;
        self.command.stdout(writer.try_clone()?).stderr(writer);
        let (mut child, _watch) = Watch::new(|| {
            self.command.spawn().map(|child| {
                let group = Leftover::ProcessGroup(child.id());
                (child, group)
            })
        })
        .with_context(|| format!("cannot start {program}; check its installation"))?;
        // The command holds the pipe's writing end, which must close for the read to finish.
        drop(self.command);

        let group = child.id();
        let watchdog = Watchdog { program: &program, time_limit, pulse: self.pulse };
        let (output, status, expiry) = thread::scope(|scope| {
            let (done, waiting) = mpsc::channel::<()>();
            let watching =
                scope.spawn(move || watchdog.watch(&waiting).inspect(|_| kill_group(group)));
            let (output, status) = (read_output(reader), child.wait());
            drop(done);
            (output, status, watching.join().unwrap_or(None))
        });
        let status = status?;
        Ok(Finished {
            succeeded: status.success() && expiry.is_none(),
            timed_out: expiry == Some(Expiry::TimeLimit),
            stalled: expiry == Some(Expiry::Pulse),
            killed: expiry.is_some() || was_killed(status),
            output: String::from_utf8_lossy(&output?).into_owned(),
            program,
            status: status.to_string(),
            time_limit,
        })
    }
}

#[cfg(unix)]
fn was_killed(status: ExitStatus) -> bool {
    use std::os::unix::process::ExitStatusExt;
    status.signal() == Some(rustix::process::Signal::KILL.as_raw())
}

#[cfg(not(unix))]
fn was_killed(_status: ExitStatus) -> bool {
    false
}

fn read_output(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut output = Vec::new();
    while reader.by_ref().take(KEPT_BYTES as u64).read_to_end(&mut output)? > 0 {
        if output.len() > 2 * KEPT_BYTES {
            output.drain(KEPT_BYTES..output.len() - KEPT_BYTES);
        }
    }
    Ok(output)
}

impl Finished {
    /// The output of a success, or an error that quotes the telling lines of a failure.
    pub fn into_output(self) -> Result<String> {
        if self.succeeded {
            return Ok(self.output);
        }
        if self.timed_out {
            bail!(
                "{} was ended after {} s; if it was not stuck, allow more with \
                 {TIME_LIMIT_VARIABLE}=SECONDS",
                self.program,
                self.time_limit.as_secs()
            );
        }
        let lines: Vec<&str> = self.output.lines().collect();
        let last_lines = lines.len().saturating_sub(SHOWN_LINES);
        let first_error = lines.iter().position(|line| line.to_lowercase().contains("error"));
        let shown =
            lines[first_error.unwrap_or(last_lines).min(last_lines)..].iter().take(SHOWN_LINES);
        let shown: String = shown.map(|line| format!("\n  {line}")).collect();
        bail!("{} failed ({}); `locogen doctor` checks the tools{shown}", self.program, self.status)
    }
}
