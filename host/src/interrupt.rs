//! What an interrupt must clean up, and what it must wait for.

use std::{
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

#[derive(Clone, PartialEq)]
pub(crate) enum Leftover {
    Path(PathBuf),
    #[cfg(feature = "tools")]
    ProcessGroup(u32),
}

static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());
static CRITICAL_SECTION: Mutex<()> = Mutex::new(());

pub(crate) fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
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
