//! Forbidden patterns as people write them, in a file or on the command line.

#[cfg(test)]
mod tests;

use std::{collections::HashSet, io::Read};

use locogen_host::text::{Line, Lines, failed_cell, fields};
use locogen_model::{BadRequest, Constraint, refuse};

use super::dna;

/// Fifteen times what the most patterns of the greatest length need.
const MAX_CHARACTERS: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    File,
    Flag,
}

/// A line and a column, from 1.
#[derive(Clone, Copy)]
struct Place(u64, usize);

impl Place {
    fn blame(self, problem: impl std::fmt::Display) -> BadRequest {
        BadRequest::new(format!("line {}, column {}: {problem}", self.0, self.1))
    }
}

struct Reader<'a> {
    constraint: &'a mut Constraint,
    origin: Origin,
    patterns: usize,
    /// The latest FASTA header, and the letters under it so far.
    record: Option<(Place, String)>,
    /// Whether an earlier line had a single symbol beside other cells.
    saw_a_loose_symbol: bool,
}

/// Forbids every pattern in a list, and returns how many it holds.
///
/// Line ends, commas, semicolons, tabs and spaces separate patterns, and `#` starts a comment.
/// From a line that starts with `>` on, the list is FASTA: each record is one pattern.
pub fn forbid_list(
    constraint: &mut Constraint,
    list: impl Read,
    origin: Origin,
) -> Result<usize, BadRequest> {
    let unreadable = |error| BadRequest::new(format!("cannot be read: {error}"));
    let mut lines = Lines::new(list).map_err(unreadable)?;
    let mut reader =
        Reader { constraint, origin, patterns: 0, record: None, saw_a_loose_symbol: false };
    let mut room = MAX_CHARACTERS;
    while let Some(line) = lines.next(room, &mut || ()).map_err(unreadable)? {
        let line = match line {
            Line::Text(line) if line.len() < room => line,
            _ => refuse!(
                "holds more than {MAX_CHARACTERS} characters; check that it is a list of patterns"
            ),
        };
        room -= line.len() + 1;
        reader.line(lines.number, &line)?;
    }
    reader.end_record()?;
    Ok(reader.patterns)
}

impl Reader<'_> {
    fn line(&mut self, number: u64, whole: &str) -> Result<(), BadRequest> {
        let line = whole.split('#').next().unwrap_or_default();
        if line.trim_start().starts_with('>') {
            self.end_record()?;
            self.record = Some((Place(number, 1), String::new()));
        } else if let Some((_, letters)) = &mut self.record {
            // FASTA has comments after a semicolon.
            let sequence = line.split(';').next().unwrap_or_default();
            for (column, part) in fields(sequence, char::is_whitespace) {
                check_letters(self.constraint, Place(number, column), part)?;
                letters.push_str(part);
            }
        } else if let Some((column, problem)) = failed_cell(whole) {
            return Err(Place(number, column).blame(problem));
        } else {
            self.list_line(number, line)?;
        }
        Ok(())
    }

    fn end_record(&mut self) -> Result<(), BadRequest> {
        match self.record.take() {
            None => Ok(()),
            Some((header, letters)) if letters.is_empty() => {
                Err(header.blame("this FASTA record has no sequence; put it on the next line"))
            }
            Some((header, letters)) => self.forbid(header, &letters),
        }
    }

    fn list_line(&mut self, number: u64, line: &str) -> Result<(), BadRequest> {
        let mut row = Vec::new();
        // Spreadsheets put quotes around cells.
        for (start, cell) in fields(line, |c| matches!(c, ',' | ';' | '\t' | '"')) {
            let patterns = fields(cell, char::is_whitespace);
            let place = |offset| Place(number, start + offset - 1);
            for &(offset, pattern) in &patterns {
                check_letters(self.constraint, place(offset), pattern)?;
                row.push((place(offset), pattern));
            }
            if patterns.len() > 1 && patterns.iter().all(|(_, pattern)| pattern.len() == 1) {
                return Err(place(patterns[0].0).blame(
                    "single symbols with spaces between them could be one pattern or several, as \
                     in a row of a matrix; remove the spaces, or give each symbol its own line",
                ));
            }
        }
        self.refuse_a_matrix(&row)?;
        row.into_iter().try_for_each(|(place, pattern)| self.forbid(place, pattern))
    }

    /// A matrix is exported with one pattern a row, which as a list would ban its symbols outright.
    fn refuse_a_matrix(&mut self, row: &[(Place, &str)]) -> Result<(), BadRequest> {
        let loose = row.iter().find(|(_, cell)| cell.len() == 1 && row.len() > 1);
        let Some(&(place, _)) = loose else { return Ok(()) };
        let cells: HashSet<&str> = row.iter().map(|&(_, cell)| cell).collect();
        let in_decimal =
            |cell: &str| (10..self.constraint.alphabet()).any(|n| n.to_string() == cell);
        let all_symbols = cells.iter().all(|cell| cell.len() == 1 || in_decimal(cell));
        // Whoever types `--forbid 3,5` means two symbols.
        let typed = self.origin == Origin::Flag && cells.len() == row.len();
        if all_symbols && !typed {
            return Err(place.blame(
                "this looks like a row of a matrix, and would forbid each of its symbols \
                 everywhere; write a pattern with nothing between its symbols, as 020 for 0,2,0, \
                 or give a symbol that is never to appear its own line",
            ));
        }
        if std::mem::replace(&mut self.saw_a_loose_symbol, true) {
            return Err(place.blame(
                "single symbols stand beside other cells on several lines, as in a matrix or a \
                 table with row numbers; keep only the patterns, or give a symbol that is never \
                 to appear its own line",
            ));
        }
        Ok(())
    }

    fn forbid(&mut self, place: Place, pattern: &str) -> Result<(), BadRequest> {
        self.patterns += 1;
        let forbidden = match dna::is_dna(self.constraint) {
            true => dna::forbid_motif(self.constraint, pattern),
            false => self.constraint.forbid(pattern),
        };
        forbidden.map_err(|problem| place.blame(problem))
    }
}

fn check_letters(constraint: &Constraint, start: Place, text: &str) -> Result<(), BadRequest> {
    let is_dna = dna::is_dna(constraint);
    let known = |letter| constraint.symbol(letter).is_some() || is_dna && dna::is_iupac(letter);
    let Some((offset, letter)) = text.chars().enumerate().find(|&(_, letter)| !known(letter))
    else {
        return Ok(());
    };
    let others = if is_dna { ", and IUPAC letters such as N and W stand for several" } else { "" };
    Err(Place(start.0, start.1 + offset).blame(format_args!(
        "{letter:?} is not a symbol; the symbols are {}{others}",
        constraint.names()
    )))
}
