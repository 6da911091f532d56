//! A constraint as users give it, to the command line or to the library.

mod dna;
mod motifs;
mod patterns;

use std::path::PathBuf;

use locogen_model::{BadRequest, BuiltIn, Constraint, Rll, Source, refuse};
use patterns::{Choice, Origin, forbid_file, forbid_text};

/// Each field is the flag of the same name.
#[derive(Debug, Clone, Default)]
pub struct Given {
    pub code: Option<String>,
    pub alphabet: Option<usize>,
    pub symbols: Option<String>,
    pub rll: Option<Rll>,
    pub forbid: Vec<String>,
    pub forbid_file: Vec<PathBuf>,
    pub forbid_column: Option<String>,
    pub both_strands: bool,
}

impl Given {
    /// Reads the patterns. `note` is told how they were read, where that is not plain to see.
    pub fn source(&self, note: impl FnMut(String)) -> Result<Source, BadRequest> {
        if self.forbid_column.is_some() && self.forbid_file.is_empty() {
            refuse!("--forbid-column is about a table; give its file with --forbid-file");
        }
        let mut constraint = match (&self.code, self.alphabet, &self.symbols) {
            (Some(names), ..) => return self.extend(Source::built_in(names)?, note),
            (_, Some(alphabet), _) => Constraint::over_digits(alphabet)?,
            (.., Some(names)) => Constraint::over_symbols(names)?,
            _ if self.rll.is_some() => Constraint::over_digits(2)?,
            _ => refuse!(
                "choose a code with --code ot or --rll 2,7, or give --alphabet or --symbols with --forbid or \
                 --forbid-file"
            ),
        };
        if let Some(limits) = self.rll {
            limits.forbid_in(&mut constraint)?;
        }
        self.forbid_in(&mut constraint, note)?;
        Ok(Source::Custom(constraint))
    }

    /// Built-in codes with any further patterns.
    fn extend(&self, plain: Source, mut note: impl FnMut(String)) -> Result<Source, BadRequest> {
        if self.forbid.is_empty() && self.forbid_file.is_empty() && !self.both_strands {
            return Ok(plain);
        }
        if plain.built_in_codes() == [BuiltIn::St] {
            note(
                "st leaves the lower track uncoded, so its patterns are in the symbols 0 to 3: \
                 2 is the upper track, and 1 the middle"
                    .into(),
            );
        }
        let source = plain.forbidding(|further| self.forbid_in(further, &mut note))?;
        if source.further().is_none() {
            note(format!("{} keeps these patterns out already", source.name()));
        }
        Ok(source)
    }

    fn forbid_in(
        &self,
        constraint: &mut Constraint,
        mut note: impl FnMut(String),
    ) -> Result<(), BadRequest> {
        for list in &self.forbid {
            let read = forbid_text(constraint, list.as_bytes(), Origin::Flag);
            read.map_err(|problem| BadRequest::new(format!("--forbid: {problem}")))?;
        }
        let choice =
            Choice { column: self.forbid_column.as_deref(), is_shared: self.forbid_file.len() > 1 };
        for path in &self.forbid_file {
            forbid_file(constraint, path, choice, &mut note)?;
        }
        if self.both_strands {
            let added = dna::forbid_reverse_complements(constraint);
            added.map_err(|problem| BadRequest::new(format!("--both-strands: {problem}")))?;
        }
        Ok(())
    }
}
