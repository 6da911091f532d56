//! Writes a NumPy array of 32-bit floats, a row for each column, before its length is known.
//!
//! `npyz` would save only the header's few lines, and bring 15 crates, one of which builds assembly.

use std::{
    io::{self, Seek, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use locogen_channel::TRACKS;
use locogen_host::OutputFile;
use locogen_model::refuse;

/// Version 1.0 of the format.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// Room for any number of rows. With what comes before, it is a multiple of 64 bytes.
const DESCRIPTION_BYTES: usize = 118;

pub struct NpyFile {
    file: OutputFile,
    path: PathBuf,
    rows: u64,
}

impl NpyFile {
    pub fn create(path: &Path) -> Result<Self> {
        // The header is written again at the end, which a pipe does not allow.
        if path.as_os_str() == "-" || path.metadata().is_ok_and(|it| !it.is_file()) {
            refuse!(
                "{} cannot hold an array; name an ordinary file, such as llr.npy",
                path.display()
            );
        }
        let mut array = Self { file: OutputFile::create(path)?, path: path.into(), rows: 0 };
        array.write_header().with_context(|| array.cannot_write())?;
        Ok(array)
    }

    pub fn push(&mut self, row: [f32; TRACKS]) -> Result<()> {
        self.rows += 1;
        let written = self.file.write_all(row.map(f32::to_le_bytes).as_flattened());
        written.with_context(|| self.cannot_write())
    }

    /// Leaves only the last step, which puts the file in place.
    pub fn complete(mut self) -> Result<OutputFile> {
        self.write_header().with_context(|| self.cannot_write())?;
        Ok(self.file)
    }

    fn write_header(&mut self) -> io::Result<()> {
        let shape = format!("({}, {TRACKS})", self.rows);
        let description = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': {shape}, }}");
        self.file.rewind()?;
        self.file.write_all(MAGIC)?;
        self.file.write_all(&(DESCRIPTION_BYTES as u16).to_le_bytes())?;
        writeln!(self.file, "{description:0$}", DESCRIPTION_BYTES - 1)?;
        self.file.flush()
    }

    fn cannot_write(&self) -> String {
        format!("cannot write {}; check that there is room", self.path.display())
    }
}
