//! Where a decoder's bytes, faults and notes go.

use std::{fmt::Display, io::Write, mem::discriminant};

use locogen_model::StreamError;

use crate::fault::Fault;

pub(crate) struct Sink<'a> {
    output: &'a mut dyn Write,
    salvage: bool,
    pub is_raw: bool,
    report: &'a mut dyn FnMut(&dyn Display),
    /// The first note of each kind, and how many followed. Each would drown the faults.
    notes: Vec<(Fault, u64)>,
    /// Where the first damage lies in the data.
    damage_at: u64,
    /// The bytes that it has been given.
    pub length: u64,
    pub faults: u64,
}

impl<'a> Sink<'a> {
    pub fn new(
        output: &'a mut dyn Write,
        salvage: bool,
        is_raw: bool,
        report: &'a mut dyn FnMut(&dyn Display),
    ) -> Self {
        let (notes, damage_at) = (Vec::new(), u64::MAX);
        Self { output, salvage, is_raw, report, notes, damage_at, length: 0, faults: 0 }
    }

    /// What may explain a fault, and is none itself.
    pub fn tell(&mut self, finding: &dyn Display) {
        (self.report)(finding);
    }

    /// What does no harm.
    pub fn note(&mut self, note: Fault) {
        match self.notes.iter_mut().find(|(first, _)| discriminant(first) == discriminant(&note)) {
            Some((_, more)) => *more += 1,
            None => self.notes.push((note, 0)),
        }
    }

    /// What is a fault unless there are checksums to judge the data.
    pub fn doubt(&mut self, fault: Fault) {
        if self.is_raw { self.fault(fault) } else { self.note(fault) }
    }

    pub fn fault(&mut self, fault: Fault) {
        self.faults += 1;
        self.tell(&fault);
    }

    /// The data cannot be trusted from this byte on.
    pub fn distrust(&mut self, byte: u64) {
        self.damage_at = self.damage_at.min(byte);
    }

    pub fn write(&mut self, data: &[u8]) -> Result<(), StreamError> {
        let room = if self.salvage { u64::MAX } else { self.damage_at.saturating_sub(self.length) };
        self.length += data.len() as u64;
        let kept = room.min(data.len() as u64) as usize;
        self.output.write_all(&data[..kept]).map_err(StreamError::Write)
    }

    /// The data's length, or the `problems` with it as a whole.
    pub fn finish(self, problems: Vec<String>) -> Result<u64, StreamError> {
        for (note, more) in self.notes {
            match more {
                0 => (self.report)(&note),
                _ => (self.report)(&format_args!("{note} (and {more} more of the kind)")),
            }
        }
        self.output.flush().map_err(StreamError::Write)?;
        match problems.is_empty() {
            true => Ok(self.length),
            false => Err(StreamError::Damaged(problems.join("; "))),
        }
    }
}
