//! The flags that choose a code.

mod joint;

use std::{ffi::OsString, path::PathBuf, str::FromStr};

use anyhow::Result;
use clap::{Args, Command, FromArgMatches};
pub use joint::JointArgs;
use locogen_host::{note, protect_input};
use locogen_model::{BadRequest, Codec, Rll, Source, Spec, programmable::Limits, refuse};

pub(super) use crate::code_builder::Precision;
use crate::{Code, Error, constraint::Given};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Code")]
pub struct SourceArgs {
    /// A built-in code: ot, op, os, st, ot-all or none. A list such as op,ot gives one mode for each
    #[arg(long, value_name = "NAME", conflicts_with_all = ["alphabet", "symbols", "rll", "both_strands"])]
    code: Option<String>,
    /// The number of symbols in your own constraint, 2 to 16, named by hex digits
    #[arg(long, value_name = "Q", conflicts_with = "symbols")]
    alphabet: Option<usize>,
    /// The names of your own constraint's symbols, in lexicographic order
    #[arg(long, value_name = "NAMES")]
    symbols: Option<String>,
    /// Forbidden patterns, separated by commas; with --code, beside that code's own. ? is any symbol, and over ACGT they may hold IUPAC letters, such as N
    #[arg(long, value_name = "PATTERNS")]
    forbid: Vec<String>,
    /// A file of forbidden patterns, one a line or separated by commas, with # comments; or FASTA, or a table with a column of them
    #[arg(long, value_name = "FILE")]
    forbid_file: Vec<PathBuf>,
    /// Which column of that table holds the patterns, where the file can be read in two ways
    #[arg(long, value_name = "NAME|NUMBER|all", requires = "forbid_file")]
    forbid_column: Option<String>,
    /// A run-length limit on the symbols 01: at least D and at most K zeros between ones. K may be inf
    #[arg(long, value_name = "D,K")]
    rll: Option<Rll>,
    /// For the symbols ACGT: also forbid each pattern's reverse complement
    #[arg(long)]
    both_strands: bool,
    #[command(flatten)]
    joint: JointArgs,
}

#[derive(Clone, clap::Args)]
pub struct CodeArgs {
    #[command(flatten)]
    source: SourceArgs,
    /// Codeword length in symbols, up to 1024
    #[arg(short = 'm', long, value_name = "M", help_heading = "Code")]
    length: Option<usize>,
    /// Round the counts to P bits, for small cores and errors that spread little. auto takes the
    /// least P that loses no message bit [default: exact counts]
    #[arg(long, value_name = "P|auto", help_heading = "Code")]
    precision: Option<Precision>,
}

impl FromStr for Precision {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        text.parse().map(Self::Bits).map_err(|_| "give a number of bits, such as 7, or auto")
    }
}

/// The code that some flags choose. Unlike a command, it prints nothing and holds no file.
pub fn code_of(flags: Vec<OsString>) -> Result<Code, Error> {
    let parser = CodeArgs::augment_args(Command::new("locogen").no_binary_name(true));
    let matches = parser.disable_help_flag(true).try_get_matches_from(flags);
    let args = matches.and_then(|it| CodeArgs::from_arg_matches(&it)).map_err(|error| {
        // What follows a blank line is the usage.
        let text = error.to_string();
        let problem = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::request(problem.trim_end())
    })?;
    let spec = args.source.given().source(drop).and_then(|source| args.spec(source));
    Code::new(&spec.map_err(Error::request)?)
}

impl SourceArgs {
    /// The request at a length, with exact counts.
    pub fn spec(&self, length: usize) -> Result<Spec> {
        Ok(self.spec_of(self.source()?, length)?)
    }

    pub fn source(&self) -> Result<Source> {
        self.forbid_file.iter().try_for_each(|path| protect_input(path))?;
        Ok(self.given().source(note)?)
    }

    fn spec_of(&self, source: Source, length: usize) -> Result<Spec, BadRequest> {
        self.joint.apply(Spec { rll: self.rll, ..Spec::new(source, length) })
    }

    fn given(&self) -> Given {
        let Self {
            code,
            alphabet,
            symbols,
            forbid,
            forbid_file,
            forbid_column,
            rll,
            both_strands,
            ..
        } = self.clone();
        Given { code, alphabet, symbols, rll, forbid, forbid_file, forbid_column, both_strands }
    }
}

impl CodeArgs {
    /// Whether any of the flags is present.
    pub fn is_given(&self) -> bool {
        let SourceArgs {
            code,
            alphabet,
            symbols,
            forbid,
            forbid_file,
            rll,
            both_strands,
            joint,
            ..
        } = &self.source;
        code.is_some()
            || symbols.is_some()
            || rll.is_some()
            || *both_strands
            || joint.is_given()
            || self.precision.is_some()
            || alphabet.or(self.length).is_some()
            || forbid.len() + forbid_file.len() > 0
    }

    /// The limits of a programmable core, for which three of these flags stand.
    pub fn limits(mut self) -> Result<Limits> {
        let usual = Limits::default();
        let precision = match self.precision.take() {
            Some(Precision::Bits(bits)) => bits,
            Some(Precision::Auto) => {
                refuse!(
                    "a programmable core has no code for auto to fit; give --precision a number"
                )
            }
            None => usual.precision,
        };
        let alphabet = self.source.alphabet.take().unwrap_or(usual.alphabet);
        let length = self.length.take().unwrap_or(usual.length);
        if self.is_given() {
            refuse!(
                "a programmable core is generated with no code, and takes only --alphabet, -m and \
                 --precision as limits; give the code to `locogen program`"
            );
        }
        Ok(Limits { alphabet, length, precision, ..usual })
    }

    pub fn codec(&self) -> Result<Codec> {
        Ok(Codec::new(&self.spec(self.source.source()?)?)?)
    }

    fn spec(&self, source: Source) -> Result<Spec, BadRequest> {
        let spec = self.source.spec_of(source, self.length.unwrap_or(0))?;
        match (self.length, self.precision) {
            (None, _) => refuse!("give the codeword length, as in -m 23"),
            (_, Some(precision)) => precision.apply(spec),
            (_, None) => Ok(spec),
        }
    }
}
