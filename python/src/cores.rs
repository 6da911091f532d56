//! Cores of both kinds.

use std::{path::PathBuf, sync::Arc};

use locogen::Error;
use pyo3::prelude::*;

use crate::{code::Code, errors::raise, requests::Keywords, worker};

/// Files appear whole or not at all, so a signal waits for `write`.
fn write<T: Send>(py: Python<'_>, write: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.check_signals()?;
    py.detach(write).map_err(raise)
}

/// Returns the notes, as the other calls that write files do.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    code: &Code,
    keywords: Keywords<'_>,
    folder: PathBuf,
    force: bool,
) -> PyResult<Vec<String>> {
    let (request, code) = (keywords.core()?, code.0.clone());
    let core = worker::run(py, move |_| Ok(request.fixed(&code)?))?;
    Ok([core.notes(), &write(py, || core.write_with(folder, force))?.notes].concat())
}

#[pyclass(frozen, module = "locogen._native")]
pub struct ProgrammableCore(Arc<locogen::ProgrammableCore>);

#[pymethods]
impl ProgrammableCore {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Self> {
        let (request, room) = (keywords.core()?, keywords.room()?);
        worker::run(py, move |_| Ok(Self(request.programmable(room)?.into())))
    }

    #[staticmethod]
    fn open(py: Python<'_>, folder: PathBuf) -> PyResult<Self> {
        worker::run(py, |_| Ok(Self(locogen::ProgrammableCore::open(folder)?.into())))
    }

    fn describe(&self) -> String {
        format!("{:?}", self.0)
    }

    fn write(&self, py: Python<'_>, folder: PathBuf, force: bool) -> PyResult<Vec<String>> {
        Ok([self.0.notes(), &write(py, || self.0.write_with(folder, force))?.notes].concat())
    }

    fn notes_with(&self, code: &Code) -> Vec<String> {
        self.0.notes_with(&code.0)
    }

    fn program(&self, py: Python<'_>, code: &Code, slot: usize) -> PyResult<Vec<(u32, u32)>> {
        let (core, code) = (self.0.clone(), code.0.clone());
        worker::run(py, move |_| Ok(core.program(&code, slot)?))
    }

    fn write_image(&self, py: Python<'_>, code: &Code, slot: usize, file: PathBuf) -> PyResult<()> {
        write(py, || self.0.write_image(&code.0, slot, file))
    }
}
