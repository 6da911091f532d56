//! The payload as sectors: one on each line going out, and columns in any lines coming in.

mod order;
mod survey;

use std::io::{Read, Write};

use locogen_host::text::Text;
use locogen_model::StreamError;
use locogen_sector::{Format, Writer};
use survey::Survey;

use crate::{
    ColumnNames, SymbolFormat,
    fault::Fault,
    input::{Unpacking, check_progress, read_numbers},
    names::replace_strangers,
    payload::Blocks,
    sink::Sink,
};

/// The numbers that are read at a time.
const BATCH_COLUMNS: usize = 1 << 16;

pub(crate) fn write(
    sectors: &Format,
    format: SymbolFormat,
    input: impl Read,
    output: &mut dyn Write,
) -> Result<u64, StreamError> {
    let (names, mut text) = (ColumnNames::of(sectors.codec()), Vec::new());
    let mut writer = Writer::new(std::slice::from_ref(sectors), None);
    let room = |bytes| bytes;
    Blocks { bytes: sectors.sizes().bytes }.cut(format.is_raw(), input, room, |block, _| {
        if block.is_empty() {
            return Ok(());
        }
        let columns = writer.write(0, block);
        if format == SymbolFormat::Columns {
            return output.write_all(&columns).map_err(StreamError::Write);
        }
        text.clear();
        names.spell(&columns, &mut text);
        text.push(b'\n');
        output.write_all(&text).map_err(StreamError::Write)
    })
}

pub(crate) fn read<'a>(
    formats: &'a [Format],
    format: SymbolFormat,
    input: impl Read,
    sink: Sink<'a>,
) -> Result<u64, StreamError> {
    let (names, mut survey) = (ColumnNames::of(formats[0].codec()), Survey::new(formats, sink));
    if format == SymbolFormat::Columns {
        read_numbers(&names, input, BATCH_COLUMNS, |columns| survey.read(columns))?;
    } else {
        let unpacking = Unpacking::default();
        read_text(&names, Text::new(unpacking.open(input)?), &mut survey)?;
        unpacking.finish(&mut survey.sink);
    }
    survey.finish()
}

/// A whole track may stand on one line, so it takes the text in pieces.
fn read_text(
    names: &ColumnNames,
    mut text: Text<impl Read>,
    survey: &mut Survey,
) -> Result<(), StreamError> {
    let (mut columns, mut line, mut found_at) = (Vec::new(), 1, 0);
    let (mut is_comment, mut after_carriage_return) = (false, false);
    while let Some(piece) = text.next_piece().map_err(StreamError::of_text)? {
        columns.clear();
        for part in piece.split_inclusive('\n').flat_map(|part| part.split_inclusive('\r')) {
            let written = part.trim_end_matches(['\n', '\r']);
            let (symbols, before) = (written.split('#').next().unwrap_or_default(), columns.len());
            match names.read(if is_comment { "" } else { symbols }, &mut columns) {
                Some(letter) => survey.sink.note(Fault::Stranger { line, letter }),
                None if columns.len() > before => found_at = line,
                None => {}
            }
            let ends = written.len() < part.len();
            is_comment = !ends && (is_comment || symbols.len() < written.len());
            line += u64::from(ends && !(after_carriage_return && part == "\n"));
            after_carriage_return = part.ends_with('\r');
        }
        check_progress(found_at, line)?;
        replace_strangers(&mut columns);
        survey.read(&columns)?;
    }
    Ok(())
}
