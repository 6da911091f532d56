use std::{fmt, io};

use locogen_model::{BadRequest, StreamError};

/// Why a call failed. The text names the cause and a way out.
///
/// It calls a setting by its command-line flag, and its wording may change: match on
/// [`Error::kind`].
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<io::Error>,
    faults: Vec<String>,
}

/// The faults that a decoder has reported.
#[derive(Default)]
pub(crate) struct Faults {
    pub listed: Vec<String>,
    count: usize,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request cannot be met as it stands.
    Request,
    /// The input is not what an encoder wrote.
    Damaged,
    /// Reading or writing failed. The error's source is the [`io::Error`].
    Io,
}

// No `From`: that would make the internal error types a part of the interface.
impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where damaged data is at fault, as `locogen decode` lists it: a line for each of the first
    /// thousand faults, and one that counts the rest.
    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    #[doc(hidden)]
    pub fn request(problem: impl fmt::Display) -> Self {
        Self {
            kind: ErrorKind::Request,
            message: problem.to_string(),
            source: None,
            faults: Vec::new(),
        }
    }

    fn io(message: impl Into<String>, source: Option<io::Error>) -> Self {
        Self { kind: ErrorKind::Io, message: message.into(), source, faults: Vec::new() }
    }

    pub(crate) fn of_stream(error: StreamError) -> Self {
        match error {
            StreamError::Read(cause) => Self::io("cannot read the input", Some(cause)),
            StreamError::Write(cause) => Self::io("cannot write the output", Some(cause)),
            StreamError::Refused(problem) => Self::request(problem),
            damage => Self { kind: ErrorKind::Damaged, ..Self::request(damage) },
        }
    }

    pub(crate) fn of_folder(error: anyhow::Error) -> Self {
        match error.is::<BadRequest>() || error.is::<locogen_host::Clash>() {
            true => Self::request(format_args!("{error:#}")),
            false => Self::io(error.to_string(), error.downcast().ok()),
        }
    }
}

impl Faults {
    /// A file that has lost a byte has a fault in every later frame.
    const MOST: usize = 1000;

    /// Runs a decoder, whose error then holds what it has reported.
    pub fn gather<T>(decode: impl FnOnce(&mut Self) -> Result<T, StreamError>) -> Result<T, Error> {
        let mut faults = Self::default();
        decode(&mut faults)
            .map_err(|error| Error { faults: faults.finish(), ..Error::of_stream(error) })
    }

    pub fn add(&mut self, fault: impl fmt::Display) {
        self.count += 1;
        self.listed.extend((self.count <= Self::MOST).then(|| fault.to_string()));
    }

    pub fn finish(mut self) -> Vec<String> {
        let more = self.count.saturating_sub(Self::MOST);
        self.listed.extend((more > 0).then(|| format!("and {more} more faults")));
        self.listed
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// As readable as `Display`, since this is what `main` and `unwrap` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.source.iter().try_for_each(|source| write!(f, ": {source}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| source as _)
    }
}
