use std::path::Path;

use locogen_model::{BadRequest, Rll};

use crate::{
    Code, Error,
    request::{Bridge, CodeRequest, Levels, Precision},
};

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
    request: CodeRequest,
    /// Kept, so that `build` is the one call that fails.
    mistake: Option<BadRequest>,
}

impl CodeBuilder {
    /// Starts from what [`Code::built_in`] takes.
    pub fn built_in(names: &str, length: usize) -> Self {
        Self::new(length).with(|it| it.constraint.code = Some(names.into()))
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
        Self::new(length).with(|it| it.constraint.symbols = Some(symbols.into()))
    }

    /// Starts from `--rll`: at least `least` zeros between ones, and at most `most`. A balance then
    /// bounds the waveform that each 1 toggles.
    pub fn rll(least: usize, most: Option<usize>, length: usize) -> Self {
        match Rll::new(least, most) {
            Ok(rll) => Self::new(length).with(|it| it.constraint.rll = Some(rll)),
            Err(mistake) => Self { mistake: Some(mistake), ..Self::new(length) },
        }
    }

    fn new(length: usize) -> Self {
        Self { request: CodeRequest { length: Some(length), ..Default::default() }, mistake: None }
    }

    fn with(mut self, change: impl FnOnce(&mut CodeRequest)) -> Self {
        change(&mut self.request);
        self
    }

    /// `--forbid`: further patterns, for a built-in code too. An error counts them as lines.
    pub fn forbid(self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.with(|it| it.constraint.forbid_each(patterns))
    }

    /// `--forbid-file`: further patterns from a list, a table or FASTA, which `build` reads.
    pub fn forbid_file(self, path: impl AsRef<Path>) -> Self {
        self.with(|it| it.constraint.forbid_file.push(path.as_ref().into()))
    }

    /// `--forbid-column`: the heading or the number of the files' column of patterns, or `all`. It is
    /// needed only where a file can be read in two ways.
    pub fn forbid_column(self, column: impl ToString) -> Self {
        self.with(|it| it.constraint.forbid_column = Some(column.to_string()))
    }

    /// `--both-strands`: for the four bases, also forbids each pattern's reverse complement.
    pub fn both_strands(self) -> Self {
        self.with(|it| it.constraint.both_strands = true)
    }

    /// `--precision P`: see [`Code::with_precision`].
    pub fn precision(self, bits: usize) -> Self {
        self.with(|it| it.precision = Some(Precision::Bits(bits)))
    }

    /// `--precision auto`: see [`Code::with_auto_precision`].
    pub fn auto_precision(self) -> Self {
        self.with(|it| it.precision = Some(Precision::Auto))
    }

    /// `--bridge none`: a frame is just a codeword, and may follow any other.
    pub fn without_bridge(self) -> Self {
        self.with(|it| it.joint.bridge = Some(Bridge::None))
    }

    /// `--balance B`: the running sum of the levels stays within ±`bound`, and is 0 at the end of
    /// each frame. It implies that there is no bridge.
    pub fn balance(self, bound: usize) -> Self {
        self.with(|it| it.joint.sums.balance = Some(bound))
    }

    /// `--levels`: each symbol's level, in the alphabet's order.
    pub fn levels(self, levels: impl IntoIterator<Item = i32>) -> Self {
        self.with(|it| it.joint.sums.levels = Some(Levels(levels.into_iter().collect())))
    }

    /// Goes on to a table code for the same constraint, balance and levels. It has no use for the
    /// length, a precision or a bridge.
    #[cfg(feature = "derive")]
    pub fn table(self) -> crate::TableBuilder {
        let CodeRequest { constraint, joint, .. } = self.request;
        let request =
            crate::request::DeriveRequest { constraint, sums: joint.sums, ..Default::default() };
        crate::TableBuilder { request, mistake: self.mistake }
    }

    /// Derives the code.
    ///
    /// # Errors
    /// If a pattern file cannot be read, or the request is malformed or too large, or has no
    /// solution. The error then names the nearest request that has one.
    pub fn build(self) -> Result<Code, Error> {
        self.mistake.map_or_else(|| self.request.build(), |mistake| Err(Error::request(mistake)))
    }
}
