//! Forbidden patterns as people write them, in a file or on the command line.

use std::io::Read;

use crate::{
    BadRequest, Constraint, refuse,
    text::{Line, Lines, fields},
};

/// Thirty times what the most patterns of the greatest length need.
const MAX_CHARACTERS: usize = 1 << 22;

impl Constraint {
    /// Forbids every pattern in a list, and returns how many it holds.
    ///
    /// Line ends, commas, semicolons, tabs and spaces separate patterns, and `#` starts a comment.
    pub fn forbid_list(&mut self, list: impl Read) -> Result<usize, BadRequest> {
        let unreadable = |error| BadRequest::new(format!("cannot be read: {error}"));
        let mut lines = Lines::new(list).map_err(unreadable)?;
        let (mut room, mut patterns) = (MAX_CHARACTERS, 0);
        while let Some(line) = lines.next(room, &mut || ()).map_err(unreadable)? {
            let line = match line {
                Line::Text(line) if line.len() < room => line,
                _ => refuse!(
                    "holds more than {MAX_CHARACTERS} characters; check that it is a list of patterns"
                ),
            };
            room -= line.len() + 1;
            patterns += self.forbid_line(&line).map_err(|(column, problem)| {
                BadRequest::new(format!("line {}, column {column}: {problem}", lines.number))
            })?;
        }
        Ok(patterns)
    }

    /// An error comes with its column.
    fn forbid_line(&mut self, line: &str) -> Result<usize, (usize, BadRequest)> {
        let line = line.split('#').next().unwrap_or_default();
        let mut count = 0;
        // Spreadsheets put quotes around cells.
        for (start, cell) in fields(line, |c| matches!(c, ',' | ';' | '\t' | '"')) {
            let patterns = fields(cell, char::is_whitespace);
            for &(offset, pattern) in &patterns {
                let wrong = pattern.chars().position(|name| self.symbol(name).is_none());
                let column = start + offset - 1 + wrong.unwrap_or(0);
                self.forbid(pattern).map_err(|problem| (column, problem))?;
            }
            if patterns.len() > 1 && patterns.iter().all(|(_, pattern)| pattern.len() == 1) {
                let problem = "single symbols with spaces between them could be one pattern or \
                               several; remove the spaces, or put commas in their place";
                return Err((start + patterns[0].0 - 1, BadRequest::new(problem)));
            }
            count += patterns.len();
        }
        Ok(count)
    }
}
