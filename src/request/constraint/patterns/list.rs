//! A text read as a list, in which every cell is a pattern.

use std::collections::HashSet;

use locogen_model::Constraint;

use super::cell::{Cell, Kind};
use crate::request::constraint::motifs::Fault;

const MATRIX: &str = "this looks like a row of a matrix or a row's number, and would forbid a \
    single symbol everywhere; write a pattern with nothing between its symbols, as 020 for 0,2,0, \
    or give a symbol that is never to appear its own line";

pub struct List<'a> {
    text: &'a str,
    /// The lines that have cells.
    rows: Vec<Vec<Cell>>,
}

impl<'a> List<'a> {
    pub fn new(text: &'a str) -> Self {
        // Spreadsheets put quotes around cells.
        let separates = |it: char| matches!(it, ',' | ';' | '"') || it.is_whitespace();
        let row = |line: &str| {
            let cells = line.split(separates).filter(|cell| !cell.is_empty());
            Vec::from_iter(cells.map(|cell| Cell::within(text, cell)))
        };
        Self { text, rows: text.lines().map(row).filter(|row| !row.is_empty()).collect() }
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flatten()
    }

    pub fn has_one_column(&self) -> bool {
        self.rows.iter().all(|row| row.len() == 1)
    }

    /// The first cell that stands where a name, a number or a heading would, and could be one.
    pub fn doubt(&self, constraint: &Constraint) -> Option<Fault> {
        let doubt = |(number, row): (usize, &Vec<Cell>)| {
            let is_heading = number == 0 && self.rows.len() > 1;
            let word = |cell: &Cell, what| {
                Some((cell.at, format!("{} could be {what} or a pattern", cell.text)))
            };
            row.iter().find_map(|cell| match cell.kind(constraint) {
                Kind::Symbol if row.len() > 1 => Some((cell.at, MATRIX.into())),
                Kind::Word if row.len() > 1 => word(cell, "a name"),
                Kind::Word if is_heading => word(cell, "a heading"),
                _ => None,
            })
        };
        self.rows.iter().enumerate().find_map(doubt)
    }

    /// The cells of `--forbid`, which has no names. Whoever types `3,5` means two symbols, but
    /// `0,2,0`, `0 2` and several such lines were pasted from a matrix.
    pub fn typed(self, constraint: &Constraint) -> Result<Vec<Cell>, Fault> {
        let is_symbol = |cell: &Cell| cell.kind(constraint) == Kind::Symbol;
        let loose = self.rows.iter().filter(|row| row.len() > 1 && row.iter().any(is_symbol));
        for (earlier, row) in loose.enumerate() {
            let distinct: HashSet<_> = row.iter().map(|cell| &cell.text).collect();
            let are_spaced = |pair: &[Cell]| {
                pair.iter().all(is_symbol)
                    && !self.text[pair[0].at..pair[1].at].contains([',', ';'])
            };
            if earlier > 0 || distinct.len() < row.len() || row.windows(2).any(are_spaced) {
                return Err((row[0].at, MATRIX.into()));
            }
        }
        Ok(self.rows.concat())
    }
}
