//! The input and output of `encode` and `decode`: files, or the standard streams.

pub mod words;

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, IsTerminal, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Error, Result, anyhow};
use locogen_host::{OutputFile, Progress, protect_input, protect_standard_input};
use locogen_model::{BadRequest, StreamError, refuse};
use locogen_sector::Request;
use locogen_symbols::{Carrier, SymbolFormat};

use super::CANNOT_PRINT;

use crate::Code;

const BUFFER_BYTES: usize = 1 << 18;
/// A smaller file is done before a progress bar could be read.
const PROGRESS_FROM_BYTES: u64 = 1 << 24;

#[derive(clap::Args)]
pub struct StreamArgs {
    /// The file to read, or - for standard input, which is the default with --words
    #[arg(value_name = "IN", required_unless_present = "words")]
    input: Option<PathBuf>,
    /// The file to write, or - for standard output, which is the default with --words
    #[arg(short, long, value_name = "OUT", required_unless_present = "words")]
    output: Option<PathBuf>,
    /// Read and write hex tdata words, one a line, as on a core's ports
    #[arg(long)]
    pub words: bool,
    /// The form of the frames
    #[arg(long, value_enum, default_value_t = Format::Loco, ignore_case = true, conflicts_with = "words")]
    format: Format,
    /// Text or FASTA with no length and no checksums: what a core's writer makes of the data
    #[arg(long, conflicts_with = "words")]
    raw: bool,
    /// The mode to use where --code lists several. With --words, a line `MODE WORD` overrides it
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub mode: usize,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A binary file that names its code and has checksums
    Loco,
    /// A frame a line, its symbols by name
    Text,
    /// A numbered record for each frame. decode also takes FASTQ
    Fasta,
}

pub enum Output {
    File(BufWriter<OutputFile>),
    Stdout(BufWriter<io::Stdout>),
}

/// `None` for a standard stream.
fn file_named(path: &Option<PathBuf>) -> Option<&Path> {
    path.as_deref().filter(|path| path.as_os_str() != "-")
}

impl StreamArgs {
    /// For a command that has none of the other flags.
    pub fn between(input: PathBuf, output: PathBuf) -> Self {
        Self {
            input: Some(input),
            output: Some(output),
            words: false,
            format: Format::Text,
            raw: false,
            mode: 0,
        }
    }

    pub fn input(&self, task: &str) -> Result<Box<dyn Read>> {
        let Some(path) = file_named(&self.input) else {
            protect_standard_input()?;
            return Ok(Box::new(io::stdin().lock()));
        };
        protect_input(path)?;
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) = match opened {
            Ok(opened) => opened,
            Err(error) => refuse!("cannot read {}: {error}; check its name", path.display()),
        };
        if metadata.is_dir() {
            refuse!("{} is a folder; give one file, such as an archive of it", path.display());
        }
        let progress = (metadata.len() >= PROGRESS_FROM_BYTES && !self.words)
            .then(|| Progress::new(format!("bytes {task}"), metadata.len()));
        Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, Watched { file, progress })))
    }

    /// `None` for a coded file or hex words.
    pub fn symbols(&self, sectors: Option<Request>) -> Result<Option<SymbolFormat>> {
        let format = match self.format {
            Format::Text => SymbolFormat::Text,
            _ if sectors.is_some() => {
                refuse!("sectors are columns in text; give --format text with --sector-bytes")
            }
            Format::Fasta => SymbolFormat::Fasta,
            Format::Loco if self.raw => {
                refuse!("a coded file always has checksums; give --format text or fasta with --raw")
            }
            Format::Loco => return Ok(None),
        };
        Ok(Some(if self.raw { format.raw() } else { format }))
    }

    /// Runs `work` on the frames of the mode, or on sectors of which its own come first.
    pub fn with_carrier<T>(
        &self,
        code: &Code,
        sectors: Option<Request>,
        work: impl FnOnce(Carrier) -> Result<T>,
    ) -> Result<T> {
        let mode = code.any.alone(self.mode)?;
        let Some(request) = sectors else { return work(Carrier::Frames(&*mode)) };
        let mut formats = locogen_sector::Format::of_modes(code.loco("sectors")?, request)?;
        formats.swap(0, self.mode);
        work(Carrier::Sectors(&formats))
    }

    pub fn writes_to_a_terminal(&self) -> bool {
        file_named(&self.output).is_none() && io::stdout().is_terminal()
    }

    pub fn writes_to_a_file(&self) -> bool {
        file_named(&self.output).is_some()
    }

    pub fn output(&self) -> Result<Output> {
        Ok(match file_named(&self.output) {
            Some(path) if path.is_dir() => {
                refuse!("{} is a folder; give -o the name of a file", path.display())
            }
            Some(path) => {
                Output::File(BufWriter::with_capacity(BUFFER_BYTES, OutputFile::create(path)?))
            }
            None => Output::Stdout(BufWriter::with_capacity(BUFFER_BYTES, io::stdout())),
        })
    }

    /// Adds the name of the file at fault, and keeps the kind that sets the exit status.
    pub fn explain(&self, error: StreamError) -> Error {
        let input = file_named(&self.input).unwrap_or(Path::new("standard input")).display();
        match (error, file_named(&self.output)) {
            (StreamError::Read(error), _) => anyhow!("cannot read {input}: {error}"),
            (StreamError::Write(error), None) => Error::new(error).context(CANNOT_PRINT),
            (StreamError::Write(error), Some(path)) => {
                anyhow!("cannot write {}: {error}; check that there is room", path.display())
            }
            (StreamError::Refused(problem), _) => {
                BadRequest::new(format!("{input}: {problem}")).into()
            }
            (other, _) => anyhow!("{input}: {other}"),
        }
    }
}

impl Output {
    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::File(file) => file,
            Self::Stdout(stdout) => stdout,
        }
    }

    /// Puts a file in place. The model has flushed it by then.
    pub fn finish(self) -> Result<()> {
        match self {
            Self::File(file) => file.into_inner().map_err(|error| error.into_error())?.finish(),
            Self::Stdout(_) => Ok(()),
        }
    }
}

struct Watched {
    file: File,
    progress: Option<Progress>,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.file.read(buffer)?;
        self.progress.iter().for_each(|progress| progress.advance(bytes as u64));
        Ok(bytes)
    }
}
