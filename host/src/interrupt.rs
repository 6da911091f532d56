//! Ends child processes and removes unfinished output when the user interrupts.

use std::{
    fs,
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

#[derive(Clone, PartialEq)]
pub(crate) enum Leftover {
    Path(PathBuf),
    ProcessGroup(u32),
}

static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());
static CRITICAL_SECTION: Mutex<()> = Mutex::new(());

fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a leftover on the list until it is dropped.
pub(crate) struct Watch(Leftover);

impl Watch {
    /// Makes something and lists it in one step, so that no interrupt falls between the two.
    pub fn new<T, E>(make: impl FnOnce() -> Result<(T, Leftover), E>) -> Result<(T, Self), E> {
        let mut list = leftovers();
        let (made, leftover) = make()?;
        list.push(leftover.clone());
        Ok((made, Self(leftover)))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        leftovers().retain(|leftover| *leftover != self.0);
    }
}

/// Runs `work` to its end before any interrupt takes effect.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = CRITICAL_SECTION.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// From now on, Ctrl-C or a request to terminate cleans up and exits with status 130.
pub fn clean_up_on_interrupt() -> anyhow::Result<()> {
    Ok(ctrlc::set_handler(|| {
        uninterrupted(|| {
            // The lock stays held, so that other threads start nothing more.
            let list = leftovers();
            for leftover in list.iter() {
                if let Leftover::ProcessGroup(leader) = leftover {
                    kill_group(*leader);
                }
            }
            for leftover in list.iter() {
                if let Leftover::Path(path) = leftover {
                    // A dying tool may still add a file while the folder is being emptied.
                    let _ = (0..5).any(|_| {
                        fs::remove_dir_all(path).or_else(|_| fs::remove_file(path)).is_ok()
                    });
                }
            }
            crate::note("interrupted");
            std::process::exit(130)
        })
    })?)
}

#[cfg(unix)]
pub(crate) fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(leader) = i32::try_from(leader).ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(leader, Signal::KILL);
    }
}

/// Elsewhere the console passes Ctrl-C on to children by itself.
#[cfg(not(unix))]
pub(crate) fn kill_group(_leader: u32) {}
