//! The library's errors as the package's exceptions.

use std::{error::Error as _, fmt::Display, io};

use locogen::{Error, ErrorKind};
use pyo3::{prelude::*, types::PyBytes};

pub struct Failure {
    pub error: Error,
    /// What a decoder wrote in spite of it.
    pub salvaged: Vec<u8>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, salvaged: Vec::new() }
    }
}

pub fn raise(failure: impl Into<Failure>) -> PyErr {
    Python::attach(|py| exception(py, failure.into()).map_or_else(|it| it, PyErr::from_value))
}

fn exception(py: Python<'_>, Failure { error, salvaged }: Failure) -> PyResult<Bound<'_, PyAny>> {
    let (module, message) = (py.import("locogen._errors")?, error.to_string());
    match error.kind() {
        ErrorKind::Damaged => module
            .call_method1("DamagedError", (message, error.faults(), PyBytes::new(py, &salvaged))),
        ErrorKind::Io => {
            let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
            let exception = module.call_method1("FileError", (format!("{error:?}"),))?;
            exception.setattr("errno", cause.and_then(io::Error::raw_os_error))?;
            Ok(exception)
        }
        _ => module.call_method1("RequestError", (message,)),
    }
}

/// An argument that the library cannot take.
pub fn refusal(problem: impl Display) -> PyErr {
    raise(Error::request(problem))
}
