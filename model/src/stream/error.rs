use std::{fmt, io};

use crate::BadRequest;

/// Why coding a file or a list of words stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    /// The input could not be read.
    Read(io::Error),
    /// The output could not be written.
    Write(io::Error),
    /// The request cannot be met as it stands.
    Refused(BadRequest),
    /// The input is not what an encoder wrote. The text says how.
    Damaged(String),
}

impl StreamError {
    /// An input that is no text is refused.
    pub fn of_text(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::InvalidData => Self::Refused(BadRequest::new(error.to_string())),
            _ => Self::Read(error),
        }
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => write!(f, "cannot read the input: {error}"),
            Self::Write(error) => write!(f, "cannot write the output: {error}"),
            Self::Refused(problem) => problem.fmt(f),
            Self::Damaged(problem) => f.write_str(problem),
        }
    }
}

impl std::error::Error for StreamError {}

impl From<BadRequest> for StreamError {
    fn from(problem: BadRequest) -> Self {
        Self::Refused(problem)
    }
}
