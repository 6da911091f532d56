//! Runs long work without the GIL, while the caller still answers signals.

use std::{
    io::{self, Read},
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use pyo3::{prelude::*, pybacked::PyBackedBytes};

use crate::errors::{Failure, raise};

const TICK: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A thread would cost more than coding so few bytes does, and Ctrl-C can wait for them.
const BRIEF_BYTES: usize = 1 << 12;

/// Tells work that nobody waits for it any more.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

struct Input<'a> {
    bytes: &'a [u8],
    stop: &'a Stop,
}

/// Only Python's main thread runs signal handlers, so `work` gets a thread of its own. If a handler
/// raises, the work is left to end by itself: it must change nothing that its caller can see.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Stop) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (stop, (running, done)) = (Stop::default(), mpsc::channel::<()>());
    let its_stop = stop.clone();
    let thread = thread::Builder::new().name("locogen".into()).stack_size(STACK_BYTES);
    let worker = thread.spawn(move || {
        let _until_it_ends = running;
        work(&its_stop)
    })?;
    let outcome = py.detach(move || {
        while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            Python::attach(|py| py.check_signals()).inspect_err(|_| stop.set())?;
        }
        PyResult::Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    });
    outcome?.map_err(raise)
}

/// The same for work that is brief if its input of so many bytes is short.
pub fn run_on<T: Send + 'static>(
    py: Python<'_>,
    bytes: usize,
    work: impl FnOnce(&Stop) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    if bytes > BRIEF_BYTES {
        run(py, work)
    } else {
        py.detach(|| work(&Stop::default())).map_err(raise)
    }
}

/// Runs `work` from `bytes` to new ones, with a code that is at hand.
pub fn convert(
    py: Python<'_>,
    bytes: PyBackedBytes,
    work: impl FnOnce(&mut dyn Read, &mut Vec<u8>) -> Result<u64, locogen::Error> + Send + 'static,
) -> PyResult<Vec<u8>> {
    run_on(py, bytes.len(), move |stop| stop.convert(&bytes, work))
}

impl Stop {
    /// Runs `work` from `bytes` to new ones until it is set. Damage comes with what was written.
    pub fn convert(
        &self,
        bytes: &[u8],
        work: impl FnOnce(&mut dyn Read, &mut Vec<u8>) -> Result<u64, locogen::Error>,
    ) -> Result<Vec<u8>, Failure> {
        let mut output = Vec::new();
        match work(&mut Input { bytes, stop: self }, &mut output) {
            Ok(_) => Ok(output),
            Err(error) => Err(Failure { error, salvaged: output }),
        }
    }

    fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl locogen::request::Watcher for Stop {
    fn has_stopped(&self) -> bool {
        self.is_set()
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.stop.is_set() { Err(io::Error::other("stopped")) } else { self.bytes.read(buffer) }
    }
}
