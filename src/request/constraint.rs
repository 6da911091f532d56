//! The symbols, and the patterns that they may not form.

mod dna;
mod motifs;
mod patterns;

use std::path::PathBuf;

use locogen_model::{BadRequest, BuiltIn, Constraint, Rll, Source, Spec, refuse};
use patterns::{Choice, Origin, forbid_file, forbid_text};

#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Code"))]
pub struct ConstraintRequest {
    /// A built-in code: ot, op, os, st, ot-all, checker or none. A list such as op,ot gives one mode for each
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub code: Option<String>,
    /// The number of symbols in your own constraint, 2 to 16, named by hex digits
    #[cfg_attr(feature = "cli", arg(long, value_name = "Q"))]
    pub alphabet: Option<usize>,
    /// The names of your own constraint's symbols, in lexicographic order
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAMES"))]
    pub symbols: Option<String>,
    /// Forbidden patterns, separated by commas; with --code, beside that code's own. ? is any symbol, and over ACGT they may hold IUPAC letters, such as N
    #[cfg_attr(feature = "cli", arg(long, value_name = "PATTERNS"))]
    pub forbid: Vec<String>,
    /// A file of forbidden patterns, one a line or separated by commas, with # comments; or FASTA, or a table with a column of them
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub forbid_file: Vec<PathBuf>,
    /// Which column of that table holds the patterns, where the file can be read in two ways
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|NUMBER|all"))]
    pub forbid_column: Option<String>,
    /// A run-length limit on the symbols 01: at least D and at most K zeros between ones. K may be inf
    #[cfg_attr(feature = "cli", arg(long, value_name = "D,K"))]
    pub rll: Option<Rll>,
    /// For the symbols ACGT: also forbid each pattern's reverse complement
    #[cfg_attr(feature = "cli", arg(long))]
    pub both_strands: bool,
}

impl ConstraintRequest {
    /// Adds patterns as the lines of one list, so that a comment ends with its pattern.
    pub fn forbid_each(&mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) {
        let lines = patterns.into_iter().map(|pattern| format!("{}\n", pattern.as_ref()));
        self.forbid.extend(Some(String::from_iter(lines)).filter(|list| !list.is_empty()));
    }

    /// The constraint at a length, with a bridge and exact counts. `note` is told how the patterns
    /// were read, where that is not plain to see.
    pub(crate) fn spec(&self, length: usize, note: impl FnMut(String)) -> Result<Spec, BadRequest> {
        self.check()?;
        Ok(Spec { rll: self.rll, ..Spec::new(self.source(note)?, length) })
    }

    fn check(&self) -> Result<(), BadRequest> {
        let own = [
            ("--alphabet", self.alphabet.is_some()),
            ("--symbols", self.symbols.is_some()),
            ("--rll", self.rll.is_some()),
        ];
        if let Some((flag, _)) = own.iter().find(|(_, is_given)| self.code.is_some() && *is_given) {
            refuse!(
                "--code cannot be used with {flag}, since it has its own symbols; give one of them"
            );
        }
        if self.alphabet.is_some() && self.symbols.is_some() {
            refuse!(
                "--alphabet cannot be used with --symbols; give the symbols' number or their names"
            );
        }
        if self.forbid_column.is_some() && self.forbid_file.is_empty() {
            refuse!("--forbid-column is about a table; give its file with --forbid-file");
        }
        Ok(())
    }

    fn source(&self, note: impl FnMut(String)) -> Result<Source, BadRequest> {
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
