//! Finds sectors in a stream of columns and reads them, as the Verilog reader does.

use locogen_model::{BatchDecoder, bits, unpacker};

use crate::{CRC_BYTES, Format};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sector {
    /// Always N of them. If the parity could not correct them, they are as they were read.
    pub bytes: Vec<u8>,
    /// Which of the reader's formats has its mark.
    pub mode: usize,
    pub verdict: Verdict,
    /// The symbols that were corrected, those of the parity too.
    pub corrected: usize,
    /// The number of the column after its mark, counted from the stream's start.
    pub body_at: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Good,
    /// More symbols are wrong than the parity corrects.
    Uncorrectable,
    /// The parity found nothing more to correct, but the CRC does not match.
    WrongCrc,
}

/// Reads one stream. It looks for a mark whose last column lies in no sector that it has found.
pub struct Reader<'a> {
    formats: &'a [Format],
    unpackers: Vec<Box<dyn BatchDecoder + 'a>>,
    /// What is still needed of the stream, with zeros before its start.
    columns: Vec<u8>,
    /// The columns of `columns` that have been dealt with, and the same for the whole stream.
    used: usize,
    passed: u64,
    /// The mode whose mark ends at `used`.
    found: Option<usize>,
    longest_pattern: usize,
}

impl<'a> Reader<'a> {
    pub fn new(formats: &'a [Format]) -> Self {
        let longest = formats.iter().map(|format| format.mark.pattern.len()).max().unwrap_or(0);
        Self {
            formats,
            unpackers: formats.iter().map(|format| unpacker(&format.codec)).collect(),
            columns: vec![0; longest],
            used: longest,
            passed: 0,
            found: None,
            longest_pattern: longest,
        }
    }

    /// Takes more of the stream, and returns the sectors that it completes.
    pub fn read(&mut self, columns: &[u8]) -> Vec<Sector> {
        self.columns.drain(..self.used - self.longest_pattern);
        self.used = self.longest_pattern;
        self.columns.extend(columns);
        let mut sectors = Vec::new();
        while self.used < self.columns.len() {
            let step = match self.found {
                Some(_) if self.lacking() > 0 => break,
                Some(mode) => {
                    sectors.push(self.decode(mode));
                    self.found = None;
                    self.formats[mode].geometry.body_columns()
                }
                None => {
                    let seen = &self.columns[..=self.used];
                    self.found = self.formats.iter().position(|format| format.mark.ends(seen));
                    1
                }
            };
            self.used += step;
            self.passed += step as u64;
        }
        sectors
    }

    /// The columns that a sector which has begun still needs.
    pub fn lacking(&self) -> usize {
        let body = self.found.map_or(0, |mode| self.formats[mode].geometry.body_columns());
        (self.used + body).saturating_sub(self.columns.len())
    }

    /// Ends the stream. A sector that was cut short is read with zeros for what it lacks.
    pub fn finish(&mut self) -> Option<Sector> {
        self.read(&vec![0; self.lacking()]).pop()
    }

    fn decode(&mut self, mode: usize) -> Sector {
        let (format, unpacker) = (&self.formats[mode], &mut self.unpackers[mode]);
        let (geometry, sizes) = (format.geometry, format.sizes());
        let body = &self.columns[self.used..][..geometry.body_columns()];
        let (data, parity) = body.split_at(geometry.data_columns());
        // The decoder's flags tell nothing that the parity and the CRC do not.
        let mut messages_of = |coded: &[u8], frames: usize, mask: &[u8]| {
            let mut messages = Vec::new();
            unpacker.decode(coded, frames, &mut messages);
            bits::masked(messages, mask)
        };

        let mut coded = bits::pack(data, geometry.column_bits);
        let corrections = format.outer.as_ref().map_or(Some(Vec::new()), |outer| {
            let parity = bits::pack(parity, geometry.column_bits);
            let parity = messages_of(&parity, geometry.parity_frames, &format.parity_mask);
            let parity: Vec<_> = bits::unpack(&parity, sizes.symbol_bits, sizes.parity).collect();
            outer.corrections(&format.symbols(&coded), &parity)
        });
        for correction in corrections.iter().flatten() {
            bits::flip(&mut coded, correction.place * sizes.symbol_bits, correction.error);
        }

        let mut bytes = messages_of(&coded, geometry.data_frames, &format.data_mask);
        let crc = bytes.split_off(sizes.bytes);
        let verdict = match corrections {
            None => Verdict::Uncorrectable,
            Some(_) if crc[..CRC_BYTES] == crc32fast::hash(&bytes).to_le_bytes() => Verdict::Good,
            Some(_) => Verdict::WrongCrc,
        };
        let corrected = corrections.map_or(0, |corrections| corrections.len());
        Sector { bytes, mode, verdict, corrected, body_at: self.passed }
    }
}
