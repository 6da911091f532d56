use std::{
    fs::{self, File},
    io::{self, BufWriter, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::{Scratch, claims::OutputClaim};

/// A file that appears whole on [`OutputFile::finish`], or not at all.
///
/// It never replaces a core's file, one given to [`crate::protect_input`], or that of another open
/// output. So a command opens all its outputs before it finishes any.
///
/// A device or a pipe cannot be replaced, so it is written directly.
pub struct OutputFile {
    writer: BufWriter<File>,
    destination: PathBuf,
    staging: Option<Scratch>,
    _claim: OutputClaim,
}

const STAGED: &str = "output";

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path, OutputClaim::new(path)?).with_context(|| cannot_write(path))
    }

    fn open(path: &Path, _claim: OutputClaim) -> Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let writer = BufWriter::new(File::options().write(true).open(path)?);
            return Ok(Self { writer, destination: path.into(), staging: None, _claim });
        }
        // Resolved, so that a symbolic link is written through and stays a link.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().context("it is not a file name")?;
        fs::metadata(folder)?;
        let staging = Scratch::inside(folder)?;
        let file = File::create(staging.join(STAGED))?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(file), destination, staging: Some(staging), _claim })
    }

    pub fn finish_with(mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(contents.as_ref()).with_context(|| cannot_write(&self.destination))?;
        self.finish()
    }

    pub fn finish(mut self) -> Result<()> {
        let flushed = self.writer.flush();
        let moved = flushed.and_then(|()| match &self.staging {
            Some(staging) => fs::rename(staging.join(STAGED), &self.destination),
            None => Ok(()),
        });
        moved.with_context(|| cannot_write(&self.destination))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Seek for OutputFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.writer.seek(to)
    }
}

/// Writes a whole file, or leaves things as they were.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    OutputFile::create(path)?.finish_with(contents)
}

fn cannot_write(path: &Path) -> String {
    format!(
        "cannot write {}; check that its folder exists, is writable and has room",
        path.display()
    )
}
