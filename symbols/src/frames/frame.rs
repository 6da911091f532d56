use crate::{ColumnNames, fault::Flaw, names::STRANGER};

/// One frame as it was found in a text.
#[derive(Clone, Default)]
pub(super) struct Frame {
    /// Where it starts, from 1.
    pub line: u64,
    /// Those past [`Frame::MOST_COLUMNS`] are dropped.
    pub columns: Vec<u8>,
    /// How many were found.
    pub length: usize,
    /// The first letter that is no symbol.
    pub stranger: Option<char>,
}

impl Frame {
    const MOST_COLUMNS: usize = 1 << 12;

    pub fn restart(&mut self, line: u64) {
        self.columns.clear();
        (self.line, self.length, self.stranger) = (line, 0, None);
    }

    pub fn extend(&mut self, names: &ColumnNames, text: &str) {
        let before = self.columns.len();
        self.stranger = self.stranger.or(names.read(text, &mut self.columns));
        self.length += self.columns.len() - before;
        self.columns.truncate(Self::MOST_COLUMNS);
    }

    /// What keeps it from being `wanted` symbols, be they valid or not.
    pub fn flaw(&self, wanted: usize) -> Option<Flaw> {
        if self.length != wanted {
            return Some(Flaw::Length { found: self.length, wanted });
        }
        let letter = self.stranger?;
        let position = self.columns.iter().position(|&column| column == STRANGER)?;
        Some(Flaw::Stranger { position, letter })
    }
}
