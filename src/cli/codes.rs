//! The code that a command's flags choose.

use std::ffi::OsString;

use anyhow::Result;
use clap::{Args, Command, FromArgMatches};
use locogen_host::{note, protect_input};
use locogen_model::Spec;

use crate::{
    Code, Error,
    request::{CodeRequest, ConstraintRequest},
};

/// The code that some flags choose. Unlike a command, it prints nothing and holds no file.
pub fn code_of(flags: Vec<OsString>) -> Result<Code, Error> {
    let parser = CodeRequest::augment_args(Command::new("locogen").no_binary_name(true));
    let matches = parser.disable_help_flag(true).try_get_matches_from(flags);
    let request = matches.and_then(|it| CodeRequest::from_arg_matches(&it)).map_err(|error| {
        // What follows a blank line is the usage.
        let text = error.to_string();
        let problem = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::request(problem.trim_end())
    })?;
    request.build()
}

/// Prints the notes, and keeps every output off the pattern files and the table.
pub fn build(request: &CodeRequest) -> Result<Code> {
    protect(&request.constraint)?;
    request.table.as_deref().map(protect_input).transpose()?;
    Ok(request.build_noting(|line| note(line))?)
}

/// The same for a constraint alone.
pub fn spec(request: &ConstraintRequest, length: usize) -> Result<Spec> {
    protect(request)?;
    Ok(request.spec(length, note)?)
}

pub fn protect(request: &ConstraintRequest) -> Result<()> {
    Ok(request.forbid_file.iter().try_for_each(|path| protect_input(path))?)
}
