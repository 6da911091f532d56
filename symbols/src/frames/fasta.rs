//! Reads numbered records of FASTA or FASTQ, in any order and in any number of copies.
//!
//! The usual parsers stop at a broken record, where this one has to save the others.

use std::io::Read;

use locogen_host::text::Lines;
use locogen_model::{AnyCode, StreamError, refuse};

use super::{Assembly, Frame, copies::Copies};
use crate::{
    ColumnNames,
    fault::{Fault, Flaw},
    input::{check_progress, next_line},
    names::is_separator,
    sink::Sink,
};

/// What a header says after its number. Tools may drop it, but if they do not, it shows a lost end.
pub(super) const MORE: &str = "more";
pub(super) const LAST: &str = "last";

/// A number is believed up to this many times the count of records, so that one wrong header
/// cannot call for terabytes of missing frames.
const MOST_SPARSE: u64 = 100;

#[derive(Clone, Copy)]
struct Header {
    number: Option<u64>,
    /// Whether it says [`LAST`] or [`MORE`].
    is_last: Option<bool>,
    /// FASTQ's scores may start with any character. Where more are due, only a whole frame shows
    /// that a line was a header, and that they were too few.
    may_be_scores: bool,
}

struct Records<'a> {
    copies: Copies<'a>,
    wanted: usize,
    count: u64,
    /// The line of the latest whole frame.
    found_at: u64,
    /// The highest numbers whose headers say [`MORE`] and [`LAST`].
    more: Option<u64>,
    last: Option<u64>,
}

pub(super) fn read(
    code: &dyn AnyCode,
    mut lines: Lines<impl Read>,
    assembly: &mut Assembly,
) -> Result<(), StreamError> {
    let copies = Copies::new(code);
    let (names, wanted, sink) =
        (ColumnNames::of(code), code.widths(0).frame_symbols, &mut assembly.sink);
    let mut records = Records { copies, wanted, count: 0, found_at: 0, more: None, last: None };
    let (mut frame, mut header, mut scores_due) = (Frame::default(), None, 0usize);
    let mut has_loose_lines = false;
    while let Some((line, whole_line)) = next_line(&mut lines)? {
        check_progress(records.found_at, line)?;
        let text = whole_line.trim_matches(|c: char| c != ';' && is_separator(c));
        let may_be_scores = scores_due > 0;
        scores_due = scores_due.saturating_sub(whole_line.trim().len());
        match (text.as_bytes().first(), header) {
            (Some(b'>' | b'@'), _) => {
                records.add(header, &frame, sink)?;
                header = Some(Header::of(&text[1..], may_be_scores));
                frame.restart(line);
            }
            (Some(b'+'), Some(_)) => {
                if records.add(header.take(), &frame, sink)? {
                    scores_due = frame.length;
                }
            }
            (None | Some(b';' | b'#'), _) => {}
            (_, Some(_)) => frame.extend(&names, text),
            (_, None) if may_be_scores => {}
            (_, None) => {
                sink.note(Fault::Skipped { line });
                has_loose_lines = true;
            }
        }
    }
    records.add(header, &frame, sink)?;
    if has_loose_lines && frame.line == 0 {
        refuse!("no line starts with >, as in FASTA; for a frame a line, give --format text");
    }
    records.assemble(assembly)
}

impl Header {
    fn of(text: &str, may_be_scores: bool) -> Self {
        let mut words = text.trim_start().split(|c: char| !c.is_alphanumeric());
        let number = words.next().and_then(|word| word.parse().ok());
        let is_last = words.next().filter(|word| [MORE, LAST].contains(word));
        Self { number, is_last: is_last.map(|word| word == LAST), may_be_scores }
    }
}

impl Records<'_> {
    /// Says whether it was a record.
    fn add(
        &mut self,
        header: Option<Header>,
        frame: &Frame,
        sink: &mut Sink,
    ) -> Result<bool, StreamError> {
        let is_whole = frame.flaw(self.wanted).is_none();
        let Some(header) = header.filter(|header| is_whole || !header.may_be_scores) else {
            return Ok(false);
        };
        let Some(number) = header.number else {
            sink.doubt(Fault::Unnumbered { line: frame.line });
            return Ok(true);
        };
        match header.is_last {
            Some(false) => self.more = self.more.max(Some(number)),
            Some(true) => self.last = self.last.max(Some(number)),
            None => {}
        }
        self.count += 1;
        self.found_at = if is_whole { frame.line } else { self.found_at };
        self.copies.add(number, frame).map(|()| true)
    }

    fn assemble(self, assembly: &mut Assembly) -> Result<(), StreamError> {
        let believed = MOST_SPARSE * (self.count + 10);
        let last = self.last.filter(|&last| last <= believed);
        self.copies.drain(|number, frame, flaw| {
            if number > last.unwrap_or(believed) {
                assembly.sink.doubt(Fault::Stray { line: frame.line, number });
                return Ok(());
            }
            (assembly.frames()..number).try_for_each(|_| assembly.skip(None, Flaw::Missing))?;
            assembly.push(frame, flaw, 0)
        })?;
        let is_cut = last.is_none()
            && self.more.is_some_and(|it| Some(it) >= assembly.frames().checked_sub(1));
        if is_cut { assembly.skip(None, Flaw::MissingEnd) } else { Ok(()) }
    }
}
