use std::path::Path;

use locogen_model::{BadRequest, Rll, Spec};

use crate::{Code, Error, constraint::Given};

/// Chooses a [`Code`] with any of the command line's options. Only [`build`](Self::build) can fail.
///
/// ```
/// use locogen::CodeBuilder;
///
/// let disk = CodeBuilder::built_in("ot", 24).without_bridge().auto_precision().build()?;
/// assert_eq!((disk.message_bits(), disk.frame_bits()), (60, 72));
///
/// let link = CodeBuilder::custom("01", ["000000", "111111"], 64).balance(3).build()?;
/// assert_eq!(link.to_string(), "--alphabet 2 --forbid 000000,111111 -m 64 --balance 3");
///
/// let dna = CodeBuilder::custom("ACGT", ["CCWGG", "GGTCTC"], 60).both_strands().build()?;
/// assert!(dna.to_string().contains("CCAGG,CCTGG,GAGACC,GGTCTC"));
///
/// let odd = CodeBuilder::rll(1, Some(7), 63).balance(6).build().unwrap_err();
/// assert!(odd.to_string().ends_with("-m 62 or -m 64"));
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct CodeBuilder {
    constraint: Given,
    /// As given, so that `build` is the one call that fails.
    rll: Option<(usize, Option<usize>)>,
    length: usize,
    precision: Option<Precision>,
    has_bridge: bool,
    balance: Option<usize>,
    levels: Option<Vec<i32>>,
}

/// The value of `--precision`.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Precision {
    Bits(usize),
    Auto,
}

impl Precision {
    pub fn apply(self, spec: Spec) -> Result<Spec, BadRequest> {
        match self {
            Self::Bits(bits) => Ok(spec.with_precision(bits)),
            Self::Auto => spec.with_auto_precision(),
        }
    }
}

impl CodeBuilder {
    /// Starts from what [`Code::built_in`] takes.
    pub fn built_in(names: &str, length: usize) -> Self {
        Self::new(Given { code: Some(names.into()), ..Given::default() }, length)
    }

    /// Starts from what [`Code::custom`] takes. With a balance or a file, no pattern need be given.
    pub fn custom(
        symbols: &str,
        forbidden: impl IntoIterator<Item = impl AsRef<str>>,
        length: usize,
    ) -> Self {
        Self::over(symbols, length).forbid(forbidden)
    }

    /// Starts from `--symbols`, with no pattern yet. `--alphabet 4` is the symbols `0123`.
    pub fn over(symbols: &str, length: usize) -> Self {
        Self::new(Given { symbols: Some(symbols.into()), ..Given::default() }, length)
    }

    /// Starts from `--rll`: at least `least` zeros between ones, and at most `most`. A balance then
    /// bounds the waveform that each 1 toggles.
    pub fn rll(least: usize, most: Option<usize>, length: usize) -> Self {
        Self { rll: Some((least, most)), ..Self::new(Given::default(), length) }
    }

    fn new(constraint: Given, length: usize) -> Self {
        let (rll, precision, balance, levels) = (None, None, None, None);
        Self { constraint, rll, length, precision, has_bridge: true, balance, levels }
    }

    /// `--forbid`: further patterns, for a built-in code too. An error counts them as lines.
    pub fn forbid(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let lines = patterns.into_iter().map(|pattern| format!("{}\n", pattern.as_ref()));
        self.constraint.forbid.extend(Some(String::from_iter(lines)).filter(|it| !it.is_empty()));
        self
    }

    /// `--forbid-file`: further patterns from a list, a table or FASTA, which `build` reads.
    pub fn forbid_file(mut self, path: impl AsRef<Path>) -> Self {
        self.constraint.forbid_file.push(path.as_ref().into());
        self
    }

    /// `--forbid-column`: the heading or the number of the files' column of patterns, or `all`. It is
    /// needed only where a file can be read in two ways.
    pub fn forbid_column(mut self, column: impl ToString) -> Self {
        self.constraint.forbid_column = Some(column.to_string());
        self
    }

    /// `--both-strands`: for the four bases, also forbids each pattern's reverse complement.
    pub fn both_strands(mut self) -> Self {
        self.constraint.both_strands = true;
        self
    }

    /// `--precision P`: see [`Code::with_precision`].
    pub fn precision(self, bits: usize) -> Self {
        Self { precision: Some(Precision::Bits(bits)), ..self }
    }

    /// `--precision auto`: see [`Code::with_auto_precision`].
    pub fn auto_precision(self) -> Self {
        Self { precision: Some(Precision::Auto), ..self }
    }

    /// `--bridge none`: a frame is just a codeword, and may follow any other.
    pub fn without_bridge(self) -> Self {
        Self { has_bridge: false, ..self }
    }

    /// `--balance B`: the running sum of the levels stays within ±`bound`, and is 0 at the end of
    /// each frame. It implies that there is no bridge.
    pub fn balance(self, bound: usize) -> Self {
        Self { balance: Some(bound), ..self }
    }

    /// `--levels`: each symbol's level, in the alphabet's order.
    pub fn levels(self, levels: impl IntoIterator<Item = i32>) -> Self {
        Self { levels: Some(levels.into_iter().collect()), ..self }
    }

    /// Derives the code.
    ///
    /// # Errors
    /// If a pattern file cannot be read, or the request is malformed or too large, or has no
    /// solution. The error then names the nearest request that has one.
    pub fn build(self) -> Result<Code, Error> {
        Code::new(&self.spec().map_err(Error::request)?)
    }

    fn spec(self) -> Result<Spec, BadRequest> {
        let rll = self.rll.map(|(least, most)| Rll::new(least, most)).transpose()?;
        let source = Given { rll, ..self.constraint }.source(drop)?;
        let spec = Spec { rll, levels: self.levels, ..Spec::new(source, self.length) };
        let spec = match self.balance {
            Some(bound) => spec.with_balance(bound),
            None if self.has_bridge => spec,
            None => spec.without_bridge(),
        };
        match self.precision {
            Some(precision) => precision.apply(spec),
            None => Ok(spec),
        }
    }
}
