//! Reads text as editors and shells save it: UTF-8, or UTF-16 with its byte-order mark.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use encoding_rs::{Decoder, UTF_8};

/// Marks that editors do not show: of byte order, of zero width, and of a file's end in DOS.
const INVISIBLE: [char; 3] = ['\u{FEFF}', '\u{200B}', '\u{1A}'];

/// A text in pieces of a few kilobytes. It waits for no more input than a piece needs.
///
/// Bytes that are no text become U+FFFD, so a comment in a legacy code page does no harm.
pub struct Text<R> {
    input: BufReader<R>,
    /// `None` after the end.
    decoder: Option<Decoder>,
    piece: String,
    has_begun: bool,
}

/// The lines of a [`Text`], ended by LF, CRLF or CR.
pub struct Lines<R> {
    text: Text<R>,
    /// The bytes of its piece that have been given out.
    used: usize,
    after_carriage_return: bool,
    line: String,
    /// The number of the latest line, from 1.
    pub number: u64,
}

pub enum Line<'a> {
    Text(&'a str),
    /// It is longer than the limit. The rest of it has not been read.
    TooLong,
}

/// A whole file's text, with LF line ends.
pub fn decode_text(bytes: &[u8]) -> String {
    UTF_8.decode(bytes).0.replace(INVISIBLE, "").replace("\r\n", "\n").replace('\r', "\n")
}

impl<R: Read> Text<R> {
    pub fn new(input: R) -> Self {
        let (input, decoder) = (BufReader::new(input), Some(UTF_8.new_decoder()));
        Self { input, decoder, piece: String::new(), has_begun: false }
    }

    /// What one more read gives, which may be nothing.
    pub fn next_piece(&mut self) -> io::Result<Option<&str>> {
        self.piece.clear();
        let Some(decoder) = &mut self.decoder else { return Ok(None) };
        let bytes = match self.input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(Some("")),
            bytes => bytes?,
        };
        self.piece.reserve(decoder.max_utf8_buffer_length(bytes.len()).expect("it is short"));
        let (_, read, _) = decoder.decode_to_string(bytes, &mut self.piece, bytes.is_empty());
        self.decoder.take_if(|_| bytes.is_empty());
        self.input.consume(read);
        if !self.piece.is_ascii() || self.piece.contains('\u{1A}') {
            self.piece.retain(|character| !INVISIBLE.contains(&character));
        }
        if !self.has_begun && self.piece.chars().take(4).any(|character| character == '\0') {
            let problem = "line 1 starts with zero bytes, so it is no text in UTF-8, or in UTF-16 \
                           with a byte-order mark; save it as UTF-8";
            return Err(io::Error::new(ErrorKind::InvalidData, problem));
        }
        self.has_begun |= !self.piece.is_empty();
        Ok(Some(&self.piece))
    }
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        let text = Text::new(input);
        Self { text, used: 0, after_carriage_return: false, line: String::new(), number: 0 }
    }

    /// The next line, of at most `limit` bytes. `before_waiting` runs ahead of each read that
    /// might block.
    pub fn next(
        &mut self,
        limit: usize,
        before_waiting: &mut impl FnMut(),
    ) -> io::Result<Option<Line<'_>>> {
        self.number += 1;
        self.line.clear();
        loop {
            let rest = &self.text.piece[self.used..];
            if rest.is_empty() {
                before_waiting();
                self.used = 0;
                if self.text.next_piece()?.is_none() {
                    return Ok((!self.line.is_empty()).then_some(Line::Text(&self.line)));
                }
            } else if std::mem::take(&mut self.after_carriage_return) && rest.starts_with('\n') {
                self.used += 1;
            } else {
                let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes());
                self.line.push_str(&rest[..end.unwrap_or(rest.len())]);
                self.used += end.map_or(rest.len(), |end| end + 1);
                if self.line.len() > limit {
                    return Ok(Some(Line::TooLong));
                } else if let Some(end) = end {
                    self.after_carriage_return = rest.as_bytes()[end] == b'\r';
                    return Ok(Some(Line::Text(&self.line)));
                }
            }
        }
    }
}

/// The stretches of `line` between separators, each with the column it starts in, from 1.
pub fn fields(line: &str, separates: impl Fn(char) -> bool) -> Vec<(usize, &str)> {
    let mut column = 1;
    let with_columns = line.split(separates).map(|field| {
        let start = column;
        column += field.chars().count() + 1;
        (start, field)
    });
    with_columns.filter(|(_, field)| !field.is_empty()).collect()
}

/// The column of a spreadsheet's error value and what is wrong, if one would pass for a comment.
pub fn failed_cell(line: &str) -> Option<(usize, String)> {
    const ERRORS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];
    let (before, comment) = line.split_once('#')?;
    let error = ERRORS.iter().find(|&&error| comment.starts_with(error))?;
    let problem = format!("#{error} is a spreadsheet's error; mend that cell and export again");
    Some((before.chars().count() + 1, problem))
}
