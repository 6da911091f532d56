//! Reads a frame from each line.

use std::io::Read;

use locogen_host::text::Lines;
use locogen_model::{AnyCode, StreamError, refuse};

use super::{Assembly, Frame};
use crate::{
    ColumnNames,
    fault::Fault,
    input::{check_progress, next_line},
    names::STRANGER,
};

pub(super) fn read(
    code: &dyn AnyCode,
    mut lines: Lines<impl Read>,
    assembly: &mut Assembly,
) -> Result<(), StreamError> {
    let (names, wanted) = (ColumnNames::of(code), code.widths(0).frame_symbols);
    let (mut frame, mut found_at, mut gap) = (Frame::default(), 0, 0);
    while let Some((line, text)) = next_line(&mut lines)? {
        if line == 1 && text.starts_with(['>', '@']) {
            refuse!("it starts as FASTA or FASTQ does; give --format fasta");
        }
        check_progress(found_at, line)?;
        frame.restart(line);
        frame.extend(&names, text);
        // Searching every line for a comment would take as long as reading it.
        let comment = frame.stranger.and_then(|_| text.find('#'));
        if let Some(start) = comment {
            frame.restart(line);
            frame.extend(&names, &text[..start]);
        }
        let flaw = frame.flaw(wanted);
        let strangers = || frame.columns.iter().filter(|&&column| column == STRANGER).count();
        if frame.length == 0 {
            gap += u64::from(comment.is_none());
        } else if flaw.is_some() && 3 * strangers() > frame.columns.len() {
            assembly.sink.note(Fault::Skipped { line });
            gap += 1;
        } else {
            found_at = if flaw.is_none() { line } else { found_at };
            assembly.push(&frame, flaw, std::mem::take(&mut gap))?;
        }
    }
    Ok(())
}
