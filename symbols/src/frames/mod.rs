//! The payload as one packet with [`locogen_model::Padding`], a frame to a line or to a record.

mod assembly;
mod copies;
mod fasta;
mod frame;
mod text;

use std::io::{Read, Write};

use assembly::{Assembly, BLOCK_FRAMES, blocks_of, frames_for};
use frame::Frame;
use locogen_host::text::Lines;
use locogen_model::{AnyCode, StreamError, bits, packer};

use crate::{
    ColumnNames, SymbolFormat,
    input::{Unpacking, read_numbers},
    sink::Sink,
};

pub(crate) fn write(
    code: &dyn AnyCode,
    format: SymbolFormat,
    input: impl Read,
    output: &mut dyn Write,
) -> Result<u64, StreamError> {
    let (widths, mut encoder) = (code.widths(0), packer(code));
    let (names, mut coded, mut text, mut number) = (ColumnNames::of(code), vec![], vec![], 0u64);
    let room =
        |bytes| ((frames_for(code, bytes) - code.look_ahead()) * widths.message_bits - 1) / 8;
    blocks_of(code).cut(format.is_raw(), input, room, |block, is_last| {
        let frames = if is_last { frames_for(code, block.len()) } else { BLOCK_FRAMES };
        encoder.encode(&[block, &[1]].concat(), frames, &mut coded);
        let columns = bits::columns(&coded, widths.column_bits, frames * widths.frame_symbols);
        if format == SymbolFormat::Columns {
            return output.write_all(&columns).map_err(StreamError::Write);
        }
        text.clear();
        for (left, frame) in columns.rchunks(widths.frame_symbols).enumerate().rev() {
            if format.raw() == SymbolFormat::RawFasta {
                let word = if is_last && left == 0 { fasta::LAST } else { fasta::MORE };
                writeln!(text, ">{number} {word}").map_err(StreamError::Write)?;
            }
            names.spell(frame, &mut text);
            text.push(b'\n');
            number += 1;
        }
        output.write_all(&text).map_err(StreamError::Write)
    })
}

pub(crate) fn read<'a>(
    code: &'a dyn AnyCode,
    format: SymbolFormat,
    input: impl Read,
    sink: Sink<'a>,
) -> Result<u64, StreamError> {
    let unpacking = Unpacking::default();
    let mut assembly = Assembly::new(code, sink);
    match format.raw() {
        SymbolFormat::RawText => {
            text::read(code, Lines::new(unpacking.open(input)?), &mut assembly)?;
        }
        SymbolFormat::RawFasta => {
            fasta::read(code, Lines::new(unpacking.open(input)?), &mut assembly)?;
        }
        _ => {
            let batch = BLOCK_FRAMES * code.widths(0).frame_symbols;
            read_numbers(&ColumnNames::of(code), input, batch, |it| assembly.push_columns(it))?;
        }
    }
    unpacking.finish(&mut assembly.sink);
    assembly.finish(format.raw() == SymbolFormat::RawFasta)
}
