//! Forbidden patterns as people write them, in a file or on the command line.
//!
//! `#` starts a comment. From a line that starts with `>` on, the text is FASTA. What comes before
//! is a list, or in a file it may be a table.

mod cell;
mod choice;
mod list;
mod table;
#[cfg(test)]
mod tests;

use std::{fs::File, io::Read, path::Path};

use locogen_host::text::{Line, Lines, failed_cell};
use locogen_model::{BadRequest, Constraint, refuse};

use super::motifs::{self, Fault};
use cell::Cell;
pub use choice::Choice;
use list::List;

/// Fifteen times what the most patterns of the greatest length need.
const MAX_CHARACTERS: usize = 1 << 22;

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    File(Choice<'a>),
    Flag,
}

/// What a text held.
#[derive(Debug)]
pub struct Found {
    patterns: usize,
    /// The column that was read, if the text was a table.
    column: Option<String>,
}

pub fn forbid_file(
    constraint: &mut Constraint,
    path: &Path,
    choice: Choice,
    note: &mut impl FnMut(String),
) -> Result<(), BadRequest> {
    let name = path.display();
    let file = match File::open(path) {
        Ok(file) => file,
        Err(error) => refuse!("cannot read the pattern file {name}: {error}; check its name"),
    };
    match forbid_text(constraint, file, Origin::File(choice)) {
        Ok(Found { patterns: 0, .. }) => {
            refuse!("{name} holds no pattern; write one on each line, such as 010")
        }
        Ok(Found { patterns, column: Some(column) }) => {
            note(format!("{name} is a table; its patterns, {patterns} in all, are {column}"));
        }
        Ok(_) => {}
        Err(problem) => refuse!("{name}: {problem}"),
    }
    Ok(())
}

/// Forbids every pattern in a text.
pub fn forbid_text(
    constraint: &mut Constraint,
    input: impl Read,
    origin: Origin,
) -> Result<Found, BadRequest> {
    let (text, first_record) = uncommented(input)?;
    let mut forbid = || {
        let before = &text[..first_record];
        let (cells, column) = match origin {
            Origin::File(choice) => choice.patterns_in(constraint, before)?,
            Origin::Flag => (List::new(before).typed(constraint)?, None),
        };
        let listed = cells.iter().map(|cell| Ok((cell.at, cell.letters(constraint)?)));
        let found: Vec<_> =
            listed.chain(records(constraint, &text, first_record)).collect::<Result<_, Fault>>()?;
        for (at, letters) in &found {
            motifs::forbid(constraint, letters).map_err(|problem| (*at, problem.to_string()))?;
        }
        Ok(Found { patterns: found.len(), column })
    };
    forbid().map_err(|(at, problem): Fault| {
        let line = text[..at].rsplit('\n').next().unwrap_or_default();
        blame(text[..at].matches('\n').count() + 1, line.chars().count() + 1, &problem)
    })
}

fn blame(line: impl std::fmt::Display, column: usize, problem: &str) -> BadRequest {
    BadRequest::new(format!("line {line}, column {column}: {problem}"))
}

/// The text with LF line ends, and where its first FASTA record starts.
fn uncommented(input: impl Read) -> Result<(String, usize), BadRequest> {
    let unreadable = |error| BadRequest::new(format!("cannot be read: {error}"));
    let (mut lines, mut text, mut first_record) = (Lines::new(input), String::new(), None);
    let mut room = MAX_CHARACTERS;
    while let Some(line) = lines.next(room, &mut || ()).map_err(unreadable)? {
        let line = match line {
            Line::Text(line) if line.len() < room => line,
            _ => refuse!(
                "holds more than {MAX_CHARACTERS} characters; check that it is a list of patterns"
            ),
        };
        room -= line.len() + 1;
        first_record = first_record.or(starts_a_record(line).then_some(text.len()));
        if let Some((column, problem)) = failed_cell(line).filter(|_| first_record.is_none()) {
            return Err(blame(lines.number, column, &problem));
        }
        let kept = line.split('#').next().unwrap_or_default();
        // A comment that starts in a quoted cell takes the closing quote with it.
        let is_cut_open = kept.len() < line.len() && kept.matches('"').count() % 2 == 1;
        text.extend([kept, if is_cut_open { "\"\n" } else { "\n" }]);
    }
    let first_record = first_record.unwrap_or(text.len());
    Ok((text, first_record))
}

fn starts_a_record(line: &str) -> bool {
    line.trim_start().starts_with('>')
}

/// The place and the letters of each FASTA record.
fn records(
    constraint: &Constraint,
    text: &str,
    start: usize,
) -> Vec<Result<(usize, String), Fault>> {
    let record = |lines: &[&str]| {
        let (header, mut letters) = (Cell::within(text, lines[0]).at, String::new());
        // FASTA has comments after a semicolon.
        let sequences = lines[1..].iter().filter_map(|line| line.split(';').next());
        for part in sequences.flat_map(str::split_whitespace) {
            let read = motifs::letters(constraint, part);
            letters += &read.map_err(|fault| Cell::within(text, part).blame(fault))?;
        }
        if letters.is_empty() {
            return Err((
                header,
                "this FASTA record has no sequence; put it on the next line".into(),
            ));
        }
        Ok((header, letters))
    };
    let lines = Vec::from_iter(text[start..].lines());
    lines.chunk_by(|_, line| !starts_a_record(line)).map(record).collect()
}
