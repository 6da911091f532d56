//! Forbidden patterns as people write them, in a file or on the command line.

mod table;
#[cfg(test)]
mod tests;

use std::{collections::HashSet, fs::File, io::Read, path::Path};

use locogen_host::text::{Line, Lines, failed_cell, fields};
use locogen_model::{BadRequest, Constraint, refuse};

use super::{dna, motifs};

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

    /// For a text that starts here.
    fn blame_within(self, (offset, problem): motifs::Fault) -> BadRequest {
        Self(self.0, self.1 + offset).blame(problem)
    }
}

/// What a list held.
#[derive(Debug, Default)]
pub struct Found {
    patterns: usize,
    /// The column that was read, if the list was a table.
    column: Option<String>,
}

struct Reader {
    constraint: Constraint,
    origin: Origin,
    found: Found,
    /// Whether an earlier line had a single symbol beside other cells.
    saw_a_loose_symbol: bool,
}

/// A line's number and its text.
type Numbered<'a> = (u64, &'a str);

pub fn forbid_file(
    constraint: &mut Constraint,
    path: &Path,
    note: &mut impl FnMut(String),
) -> Result<(), BadRequest> {
    let name = path.display();
    let file = match File::open(path) {
        Ok(file) => file,
        Err(error) => refuse!("cannot read the pattern file {name}: {error}; check its name"),
    };
    match forbid_list(constraint, file, Origin::File) {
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

/// Forbids every pattern in a list.
///
/// Line ends, commas, semicolons, tabs and spaces separate patterns, and `#` starts a comment.
/// From a line that starts with `>` on, the list is FASTA: each record is one pattern. A file that
/// cannot be read so may be a table, with the patterns in one column.
pub fn forbid_list(
    constraint: &mut Constraint,
    list: impl Read,
    origin: Origin,
) -> Result<Found, BadRequest> {
    let whole = read_lines(list)?;
    let uncommented = whole.iter().map(|line| line.split('#').next().unwrap_or_default());
    let lines = Vec::from_iter((1..).zip(uncommented));
    let records = lines.iter().position(|(_, line)| starts_a_record(line));
    let (list, fasta) = lines.split_at(records.unwrap_or(lines.len()));
    for (number, line) in (1..).zip(&whole[..list.len()]) {
        if let Some((column, problem)) = failed_cell(line) {
            return Err(Place(number, column).blame(problem));
        }
    }

    let start = || Reader {
        constraint: constraint.clone(),
        origin,
        found: Found::default(),
        saw_a_loose_symbol: false,
    };
    let mut reader = start();
    if let Err(problem) = reader.list(list) {
        let column = (origin == Origin::File).then(|| table::pattern_column(constraint, list));
        reader = start();
        reader.column(column.flatten().unwrap_or(Err(problem))?)?;
    }
    fasta.chunk_by(|_, (_, line)| !starts_a_record(line)).try_for_each(|it| reader.record(it))?;
    *constraint = reader.constraint;
    Ok(reader.found)
}

fn read_lines(list: impl Read) -> Result<Vec<String>, BadRequest> {
    let unreadable = |error| BadRequest::new(format!("cannot be read: {error}"));
    let (mut lines, mut read) = (Lines::new(list), Vec::new());
    let mut room = MAX_CHARACTERS;
    while let Some(line) = lines.next(room, &mut || ()).map_err(unreadable)? {
        let line = match line {
            Line::Text(line) if line.len() < room => line,
            _ => refuse!(
                "holds more than {MAX_CHARACTERS} characters; check that it is a list of patterns"
            ),
        };
        room -= line.len() + 1;
        read.push(line.into());
    }
    Ok(read)
}

fn starts_a_record(line: &str) -> bool {
    line.trim_start().starts_with('>')
}

impl Reader {
    fn list(&mut self, lines: &[Numbered]) -> Result<(), BadRequest> {
        self.refuse_a_heading(lines)?;
        lines.iter().try_for_each(|&(number, line)| self.list_line(number, line))
    }

    /// Many words consist of IUPAC letters. One in small letters above capitals is a heading.
    fn refuse_a_heading(&self, lines: &[Numbered]) -> Result<(), BadRequest> {
        let mut filled = lines.iter().map(|&(number, line)| (number, fields(line, is_separator)));
        let Some((number, first)) = filled.find(|(_, cells)| !cells.is_empty()) else {
            return Ok(());
        };
        let [(column, word)] = first[..] else { return Ok(()) };
        let others = Vec::from_iter(filled.flat_map(|(_, cells)| cells));
        let is_heading = dna::is_dna(&self.constraint)
            && word.contains(dna::is_open)
            && word.chars().all(char::is_alphabetic)
            && word.chars().skip(1).all(char::is_lowercase)
            && word.len() > 1
            && !others.is_empty()
            && !others.iter().any(|(_, cell)| cell.contains(char::is_lowercase));
        if !is_heading {
            return Ok(());
        }
        let place = Place(number, column);
        let remedy = self.letters(place, word).map(|_| motifs::on_purpose(word))?;
        Err(place.blame(format!("{word} looks like a heading; start its line with #, or {remedy}")))
    }

    fn column(&mut self, column: table::Column) -> Result<(), BadRequest> {
        self.found.column = Some(column.title);
        column.cells.iter().try_for_each(|table::Cell { place, text }| {
            self.letters(*place, text).and_then(|letters| self.forbid(*place, &letters))
        })
    }

    /// A FASTA header and the lines under it.
    fn record(&mut self, lines: &[Numbered]) -> Result<(), BadRequest> {
        let (header, mut letters) = (Place(lines[0].0, 1), String::new());
        for &(number, line) in &lines[1..] {
            // FASTA has comments after a semicolon.
            let sequence = line.split(';').next().unwrap_or_default();
            for (column, part) in fields(sequence, char::is_whitespace) {
                let read = motifs::letters(&self.constraint, part);
                letters += &read.map_err(|fault| Place(number, column).blame_within(fault))?;
            }
        }
        if letters.is_empty() {
            return Err(header.blame("this FASTA record has no sequence; put it on the next line"));
        }
        self.forbid(header, &letters)
    }

    fn list_line(&mut self, number: u64, line: &str) -> Result<(), BadRequest> {
        let (mut row, mut motifs) = (Vec::new(), Vec::new());
        for (start, cell) in fields(line, parts_cells) {
            let patterns = fields(cell, char::is_whitespace);
            let place = |offset| Place(number, start + offset - 1);
            for &(offset, pattern) in &patterns {
                motifs.push((place(offset), self.letters(place(offset), pattern)?));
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
        motifs.into_iter().try_for_each(|(place, letters)| self.forbid(place, &letters))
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

    /// The letters of a cell.
    fn letters(&self, place: Place, text: &str) -> Result<String, BadRequest> {
        // Whoever has a symbol N and types `--forbid NA` means it.
        let is_typed = self.origin == Origin::Flag && !dna::is_dna(&self.constraint);
        let checked = if is_typed { Ok(()) } else { motifs::refuse_a_word(&self.constraint, text) };
        let is_a_word = text.len() > 2 && text.chars().all(char::is_alphabetic);
        let may_be_a_heading = self.origin == Origin::File && self.found.patterns == 0 && is_a_word;
        let advice =
            if may_be_a_heading { "; if this line is a heading, start it with #" } else { "" };
        let read = || motifs::letters(&self.constraint, text).map_err(|(at, it)| (at, it + advice));
        checked.and_then(|()| read()).map_err(|fault| place.blame_within(fault))
    }

    fn forbid(&mut self, place: Place, letters: &str) -> Result<(), BadRequest> {
        self.found.patterns += 1;
        motifs::forbid(&mut self.constraint, letters).map_err(|problem| place.blame(problem))
    }
}

/// Spreadsheets put quotes around cells.
fn parts_cells(character: char) -> bool {
    matches!(character, ',' | ';' | '\t' | '"')
}

fn is_separator(character: char) -> bool {
    parts_cells(character) || character.is_whitespace()
}
