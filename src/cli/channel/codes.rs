//! The flags that list the codes to compare.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use locogen_channel::{Scheme, UNCODED};
use locogen_model::{BadRequest, BuiltIn, Source, Spec, refuse};

use crate::{
    cli::codes,
    request::{Bridge, CodeRequest, ConstraintRequest, JointRequest, Precision},
};

#[derive(Args)]
#[command(next_help_heading = "Code")]
pub struct CodeListArgs {
    /// Codes to run side by side: none (uncoded), ot, op, os, st, ot-all, checker, custom, table, or ot+ and the
    /// like for a code with the patterns of --forbid too [default: none,op,ot; also checker and ot-all with error correction; op,ot with --ber-limit]
    #[arg(long, value_name = "NAMES")]
    code: Option<String>,
    /// The patterns of each listed code that ends in +. With none, it adds the code `custom`, which
    /// forbids only these. A digit from 0 to 7 is a column: 4 is the upper track, 2 the middle and 1
    /// the lower
    #[arg(long, value_name = "PATTERNS")]
    forbid: Vec<String>,
    /// The same from a file, one a line or separated by commas, with # comments
    #[arg(long, value_name = "FILE")]
    forbid_file: Vec<PathBuf>,
    /// Which column of that file holds the patterns, where it can be read in two ways
    #[arg(long, value_name = "NAME|NUMBER|all", requires = "forbid_file")]
    forbid_column: Option<String>,
    /// The number of symbols in those patterns, which must be 8
    #[arg(long, value_name = "Q", conflicts_with = "symbols")]
    alphabet: Option<usize>,
    /// Eight names for the symbols, in place of the digits
    #[arg(long, value_name = "NAMES")]
    symbols: Option<String>,
    /// Codeword length in symbols, and the columns of an uncoded frame
    #[arg(short = 'm', long, value_name = "M", default_value_t = 23)]
    length: usize,
    /// Run each code at each of these: exact, a number of bits, or auto for the fewest that lose no
    /// message bit [default: exact; for a schedule auto, and --bridge none, as its core needs]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = rounding)]
    precision: Vec<Rounding>,
    #[command(flatten)]
    joint: JointRequest,
    /// Adds the code `table`, from `locogen derive`. It is counted in frames of m columns or a few
    /// more
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
}

/// `None` keeps the exact counts.
#[derive(Clone, Copy)]
struct Rounding(Option<Precision>);

const CUSTOM: &str = "custom";
const TABLE: &str = "table";

impl CodeListArgs {
    /// Each code in turn, at each precision in turn, and then any table.
    /// For a schedule they are by default those that a programmable core can load.
    pub fn schemes(&self, default_codes: &str, for_a_schedule: bool) -> Result<Vec<Scheme>> {
        let usual = [Rounding(for_a_schedule.then_some(Precision::Auto))];
        let precisions = if self.precision.is_empty() { &usual } else { &self.precision[..] };
        let bridge = self.joint.bridge.or(for_a_schedule.then_some(Bridge::None));
        let joint = JointRequest { bridge, ..self.joint.clone() };
        let mut schemes: Vec<Scheme> = Vec::new();
        for source in self.sources(default_codes)? {
            let name = source.full_name();
            let exact = Spec::new(source, self.length);
            // It is the baseline, whatever the flags do to the codes.
            if name == UNCODED {
                schemes.push(Scheme::of(&exact)?);
                continue;
            }
            let exact = joint.apply(exact)?;
            for Rounding(precision) in precisions {
                let spec = precision.map_or(Ok(exact.clone()), |it| it.apply(exact.clone()));
                let scheme = spec.and_then(|spec| Scheme::of(&spec));
                let scheme = scheme.map_err(|cause| BadRequest::new(format!("{name}: {cause}")))?;
                // `auto` may come to a precision that is listed.
                if schemes.iter().all(|earlier| earlier.label() != scheme.label()) {
                    schemes.push(scheme);
                }
            }
        }
        schemes.extend(self.table()?);
        Ok(schemes)
    }

    fn table(&self) -> Result<Option<Scheme>> {
        let Some(path) = &self.table else { return Ok(None) };
        let code = codes::build(&CodeRequest { table: Some(path.clone()), ..Default::default() })?;
        let scheme = Scheme::of_code(code.any).map_err(|_| {
            BadRequest::new(format!(
                "{} is no code for three tracks; derive one with --code or --alphabet 8",
                path.display()
            ))
        })?;
        Ok(Some(scheme.counted_in(self.length)?))
    }

    fn sources(&self, default_codes: &str) -> Result<Vec<Source>> {
        let is_custom = |name: &&str| name.trim().eq_ignore_ascii_case(CUSTOM);
        let mut names: Vec<_> = self.code.as_deref().unwrap_or(default_codes).split(',').collect();
        let has_patterns = !(self.forbid.is_empty() && self.forbid_file.is_empty());
        let is_extended = |name: &&str| name.trim().ends_with('+');
        let has_spare_patterns = has_patterns && !names.iter().any(is_extended);
        if (has_spare_patterns || self.alphabet.is_some() || self.symbols.is_some())
            && !names.iter().any(is_custom)
        {
            names.push(CUSTOM);
        }
        let mut sources = Vec::new();
        for name in names {
            let source = match Source::built_in(name) {
                _ if name.trim().eq_ignore_ascii_case(TABLE) => match self.table {
                    Some(_) => continue,
                    None => refuse!("the code table is read from a file; name it with --table"),
                },
                _ if is_custom(&name) => self.with_patterns(None)?,
                _ if is_extended(&name) && !has_patterns => {
                    refuse!("{name} is a code with further patterns; give them with --forbid")
                }
                _ if is_extended(&name) => {
                    self.with_patterns(Some(name.trim().trim_end_matches('+')))?
                }
                Ok(source) => source,
                Err(_) => refuse!("{name:?} is not a code; choose {}", BuiltIn::NAMES),
            };
            if sources.contains(&source) {
                refuse!("code {} is listed twice; name each code once", source.full_name());
            }
            sources.push(source);
        }
        Ok(sources)
    }

    /// The patterns beside those of a built-in code, or alone.
    fn with_patterns(&self, code: Option<&str>) -> Result<Source> {
        let mut request = ConstraintRequest {
            code: code.map(Into::into),
            forbid: self.forbid.clone(),
            forbid_file: self.forbid_file.clone(),
            forbid_column: self.forbid_column.clone(),
            ..ConstraintRequest::default()
        };
        if code.is_none() {
            request.symbols = self.symbols.clone();
            request.alphabet = self.alphabet.or(self.symbols.is_none().then_some(8));
        }
        Ok(codes::spec(&request, self.length)?.source)
    }
}

fn rounding(text: &str) -> Result<Rounding, &'static str> {
    if text.trim().eq_ignore_ascii_case("exact") {
        return Ok(Rounding(None));
    }
    let precision =
        text.trim().parse().map_err(|_| "give exact, auto or a number of bits, such as 7");
    precision.map(|precision| Rounding(Some(precision)))
}
