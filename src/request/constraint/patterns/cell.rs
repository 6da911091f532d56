//! A cell of a list or a table, and what it could be.

use locogen_model::Constraint;

use crate::request::constraint::{
    dna,
    motifs::{self, Fault},
};

/// What R, pandas and spreadsheets write for an empty cell, and the commonest headings. Over DNA
/// they are all IUPAC letters.
const NO_PATTERNS: [&str; 6] = ["NA", "NAN", "N/A", "NAT", "DNA", "RNA"];
/// A heading with one of these in it says that patterns follow.
const HEADINGS: [&str; 5] = ["site", "recogn", "motif", "pattern", "forbid"];

#[derive(Clone)]
pub struct Cell {
    /// The byte of the whole text at which it starts.
    pub at: usize,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Pattern,
    /// A pattern that could be a name or a heading, since most letters are IUPAC's.
    Word,
    /// A pattern that could be a row's number, or an entry of a matrix.
    Symbol,
    /// No pattern, but half of it or more is symbols.
    Slip,
    Other,
}

impl Cell {
    /// `part` is a slice of `whole`.
    pub fn within(whole: &str, part: &str) -> Self {
        Self { at: part.as_ptr().addr() - whole.as_ptr().addr(), text: part.into() }
    }

    /// Places a fault of its text in the whole.
    pub fn blame(&self, (offset, problem): Fault) -> Fault {
        (self.at + offset, problem)
    }

    pub fn letters(&self, constraint: &Constraint) -> Result<String, Fault> {
        let Self { at, text } = self;
        if dna::is_dna(constraint) && NO_PATTERNS.iter().any(|it| it.eq_ignore_ascii_case(text)) {
            let problem = format!(
                "{text} looks like an empty cell or a heading; to forbid it on purpose, put a line \
                 with a > before it, as in FASTA"
            );
            return Err((*at, problem));
        }
        motifs::letters(constraint, text).map_err(|fault| self.blame(fault))
    }

    pub fn kind(&self, constraint: &Constraint) -> Kind {
        let is_word = |text: &str| {
            text.chars().all(char::is_alphabetic)
                && dna::is_dna(constraint)
                && text.contains(dna::is_open)
                && !dna::is_palindrome(text)
        };
        match self.letters(constraint) {
            Ok(_) if self.text.len() == 1 => Kind::Symbol,
            Ok(_) if is_word(&self.text) => Kind::Word,
            Ok(_) => Kind::Pattern,
            Err(_) if self.is_half_symbols(constraint) && !self.announces_patterns() => Kind::Slip,
            Err(_) => Kind::Other,
        }
    }

    pub fn announces_patterns(&self) -> bool {
        let text = self.text.to_lowercase();
        HEADINGS.iter().any(|word| text.contains(word))
    }

    /// Beside capitals, as in `AccI` or `Gm6ATC`, small letters are not meant as symbols. Where the
    /// symbols are digits, any digit is.
    fn is_half_symbols(&self, constraint: &Constraint) -> bool {
        let has_capitals = self.text.contains(char::is_uppercase);
        let is_symbol = |letter: char| {
            let name = if letter.is_ascii_digit() { '0' } else { letter };
            constraint.symbol(name).is_some() && !(has_capitals && letter.is_lowercase())
        };
        let letters = || self.text.chars().filter(|letter| letter.is_alphanumeric());
        2 * letters().filter(|&letter| is_symbol(letter)).count() >= letters().count().max(1)
    }
}
