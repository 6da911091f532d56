//! The two ways in: text that may be packed with gzip, and columns as numbers.

use std::{
    cell::OnceCell,
    io::{self, ErrorKind, Read},
};

use flate2::read::MultiGzDecoder;
use locogen_host::text::{Line, Lines};
use locogen_model::{StreamError, fill, packed_with, refuse};

use crate::{
    ColumnNames,
    fault::{CHECK_FLAGS, Fault},
    sink::Sink,
};

const MOST_LINE_BYTES: usize = 1 << 22;
/// More than the rows of a spreadsheet, which may save its empty ones.
const MOST_BARREN: u64 = 1 << 21;

/// Unpacks gzip. Where that is cut short or damaged the text ends, so that the rest can be saved.
#[derive(Default)]
pub(crate) struct Unpacking(OnceCell<io::Error>);

struct UpToDamage<'a, R>(MultiGzDecoder<R>, &'a OnceCell<io::Error>);

impl Unpacking {
    pub fn open<'a>(
        &'a self,
        mut input: impl Read + 'a,
    ) -> Result<Box<dyn Read + 'a>, StreamError> {
        let mut start = Vec::new();
        fill(&mut input, &mut start, 10)?;
        if start.starts_with(b"\x89LOCO") {
            refuse!("the input is a coded file, and no text; leave out --format");
        } else if start.starts_with(b"\x1F\x8B") {
            let whole = io::Cursor::new(start).chain(input);
            return Ok(Box::new(UpToDamage(MultiGzDecoder::new(whole), &self.0)));
        } else if let Some(tool) = packed_with(&start) {
            refuse!("the input is packed with {tool}, and only gzip is read; unpack it first");
        }
        Ok(Box::new(io::Cursor::new(start).chain(input)))
    }

    pub fn finish(self, sink: &mut Sink) {
        if let Some(error) = self.0.into_inner() {
            sink.doubt(Fault::BrokenArchive(error));
        }
    }
}

impl<R: Read> Read for UpToDamage<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.get().is_some() {
            return Ok(0);
        }
        self.0.read(buffer).or_else(|error| match error.kind() {
            ErrorKind::UnexpectedEof | ErrorKind::InvalidInput => self.1.set(error).map(|()| 0),
            _ => Err(error),
        })
    }
}

/// The next line, and its number from 1.
pub(crate) fn next_line(lines: &mut Lines<impl Read>) -> Result<Option<(u64, &str)>, StreamError> {
    let number = lines.number + 1;
    match lines.next(MOST_LINE_BYTES, &mut || ()).map_err(StreamError::of_text)? {
        Some(Line::Text(line)) => Ok(Some((number, line))),
        Some(Line::TooLong) => Err(StreamError::Damaged(format!(
            "line {number} has more than {MOST_LINE_BYTES} characters; check that it is the right file"
        ))),
        None => Ok(None),
    }
}

/// Gives up on an input in which nothing has been found since the line `found_at`.
pub(crate) fn check_progress(found_at: u64, line: u64) -> Result<(), StreamError> {
    if line - found_at <= MOST_BARREN {
        return Ok(());
    }
    Err(StreamError::Damaged(format!(
        "lines {} to {line} hold no frame; if it is the right file, {CHECK_FLAGS}",
        found_at + 1
    )))
}

/// Gives `take` the columns that `input` has in its bytes, `batch` at a time.
pub(crate) fn read_numbers(
    names: &ColumnNames,
    mut input: impl Read,
    batch: usize,
    mut take: impl FnMut(&[u8]) -> Result<(), StreamError>,
) -> Result<(), StreamError> {
    let (count, mut columns, mut done) = (names.all().len(), Vec::new(), 0);
    loop {
        columns.clear();
        fill(&mut input, &mut columns, batch)?;
        let Some(most) = columns.iter().copied().max() else { return Ok(()) };
        if usize::from(most) >= count {
            refuse!(
                "column {} is {most}, but this code's are numbered from 0 to {}; give numbers, not \
                 digits",
                done + columns.iter().take_while(|&&column| column != most).count(),
                count - 1
            );
        }
        take(&columns)?;
        done += columns.len();
    }
}
