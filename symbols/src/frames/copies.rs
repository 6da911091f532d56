//! Sorts records by their numbers, and makes one frame of the copies of each.

use std::{borrow::Cow, cmp::Reverse, convert::Infallible, io};

use grenad::{ChunkCreator, MergeFunction, Sorter};
use locogen_model::{AnyCode, StreamError, bits, unpacker};
use tempfile::SpooledTempFile;

use super::Frame;
use crate::{
    fault::Flaw,
    names::{STRANGER, replace_strangers},
};

const SORTED_IN_MEMORY: usize = 1 << 24;
/// More would not change a vote.
const MOST_COPIES: usize = 255;
/// A stored record has its line, its length and its stranger before its columns.
const FIELD_BYTES: usize = 16;

pub(super) struct Copies<'a> {
    code: &'a dyn AnyCode,
    wanted: usize,
    sorter: Sorter<Gather, Spool>,
    record: Vec<u8>,
}

/// Lays the records of one number end to end, those of the right length first.
struct Gather {
    wanted: usize,
}

struct Spool;

impl<'a> Copies<'a> {
    pub fn new(code: &'a dyn AnyCode) -> Self {
        let wanted = code.widths(0).frame_symbols;
        let mut sorter = Sorter::builder(Gather { wanted });
        sorter.dump_threshold(SORTED_IN_MEMORY).max_nb_chunks(256);
        Self { code, wanted, sorter: sorter.chunk_creator(Spool).build(), record: Vec::new() }
    }

    pub fn add(&mut self, number: u64, frame: &Frame) -> Result<(), StreamError> {
        let length = u32::try_from(frame.length).unwrap_or(u32::MAX);
        self.record.clear();
        self.record.extend(frame.line.to_le_bytes());
        self.record.extend(length.to_le_bytes());
        self.record.extend(u32::from(frame.stranger.unwrap_or_default()).to_le_bytes());
        self.record.extend(&frame.columns[..frame.length.min(self.wanted)]);
        self.sorter.insert(number.to_be_bytes(), &self.record).map_err(no_room)
    }

    /// Gives `take` each number in order, with its frame and any flaw.
    pub fn drain(
        self,
        mut take: impl FnMut(u64, &Frame, Option<Flaw>) -> Result<(), StreamError>,
    ) -> Result<(), StreamError> {
        let mut sorted = self.sorter.into_stream_merger_iter().map_err(no_room)?;
        let (mut frame, wanted) = (Frame::default(), self.wanted);
        let (mut decoder, column_bits) = (unpacker(self.code), self.code.widths(0).column_bits);
        let mut is_a_frame = |columns: &[u8]| {
            let mut columns = columns.to_vec();
            replace_strangers(&mut columns);
            decoder.decode(&bits::pack(&columns, column_bits), 1, &mut Vec::new()).is_empty()
        };
        while let Some((number, stored)) = sorted.next().map_err(no_room)? {
            let line = u64::from_le_bytes(field(stored, 0));
            frame.restart(line);
            frame.length = length_of(stored);
            frame.stranger = char::from_u32(u32::from_le_bytes(field(stored, 12)));
            let all = || records(stored, wanted);
            frame.columns.extend(&all().next().expect("a number has a record")[FIELD_BYTES..]);
            let differs = |record: &[u8]| {
                length_of(record) != frame.length || record[FIELD_BYTES..] != frame.columns
            };
            let differ = all().skip(1).any(differs).then(|| Flaw::CopiesDiffer(all().count()));
            if differ.is_some() && frame.length == wanted {
                let whole = all().filter(|record| length_of(record) == wanted);
                frame.columns = vote(
                    whole.map(|it| &it[FIELD_BYTES..]).collect(),
                    column_bits,
                    &mut is_a_frame,
                );
            }
            take(u64::from_be_bytes(field(number, 0)), &frame, frame.flaw(wanted).or(differ))?;
        }
        Ok(())
    }
}

/// The symbol that most copies have at each position.
///
/// A copy that differs from the most typical one in over half of them is of something else, and has
/// no vote. A tie goes to the more typical copy. A result that is no frame yields to a copy that is.
fn vote(
    mut copies: Vec<&[u8]>,
    column_bits: usize,
    mut is_a_frame: impl FnMut(&[u8]) -> bool,
) -> Vec<u8> {
    // Where all agree there is nothing to count, and that is nearly everywhere.
    let mut differences = vec![0; copies[0].len()];
    for copy in &copies[1..] {
        let pairs = copy.iter().zip(copies[0]);
        differences.iter_mut().zip(pairs).for_each(|(bits, (a, b))| *bits |= a ^ b);
    }
    let length = differences.len();
    let disputed = Vec::from_iter((0..length).filter(|&at| differences[at] != 0));
    let disputed = || disputed.iter().copied().enumerate();
    let count = |copies: &[&[u8]]| {
        let mut votes = vec![0usize; disputed().len() << column_bits];
        let cast = copies.iter().flat_map(|copy| disputed().map(|(row, at)| (row, copy[at])));
        cast.filter(|&(_, column)| column != STRANGER)
            .for_each(|(row, column)| votes[row << column_bits | usize::from(column)] += 1);
        move |row: usize, column: u8| match column {
            STRANGER => 0,
            _ => votes[row << column_bits | usize::from(column)],
        }
    };
    let votes = count(&copies);
    let support = |copy: &[u8]| disputed().map(|(row, at)| votes(row, copy[at])).sum();
    copies.sort_by_cached_key(|copy| Reverse::<usize>(support(copy)));

    let distance = |copy: &[u8]| disputed().filter(|&(_, at)| copy[at] != copies[0][at]).count();
    let voters = Vec::from_iter(copies.iter().copied().filter(|it| 2 * distance(it) <= length));
    let (votes, mut result) = (count(&voters), copies[0].to_vec());
    for (row, at) in disputed() {
        let winner = voters.iter().map(|copy| copy[at]).min_by_key(|&it| Reverse(votes(row, it)));
        result[at] = winner.expect("the most typical copy votes");
    }
    let mut choices = [&result[..]].into_iter().chain(copies.iter().copied());
    choices.find(|choice| is_a_frame(choice)).unwrap_or(&result).to_vec()
}

fn field<const BYTES: usize>(record: &[u8], at: usize) -> [u8; BYTES] {
    *record[at..].first_chunk().expect("a record has its fields")
}

fn length_of(record: &[u8]) -> usize {
    u32::from_le_bytes(field(record, 8)) as usize
}

fn records(mut stored: &[u8], wanted: usize) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        stored.first()?;
        stored.split_off(..FIELD_BYTES + length_of(stored).min(wanted))
    })
}

fn no_room(error: grenad::Error) -> StreamError {
    StreamError::Read(io::Error::other(format!(
        "its records do not fit a temporary file; set TMPDIR to a folder with room ({error})"
    )))
}

impl MergeFunction for Gather {
    type Error = Infallible;

    fn merge<'a>(&self, _: &[u8], lists: &[Cow<'a, [u8]>]) -> Result<Cow<'a, [u8]>, Infallible> {
        if let [only] = lists {
            return Ok(only.clone());
        }
        let mut all = Vec::from_iter(lists.iter().flat_map(|list| records(list, self.wanted)));
        all.sort_by_key(|record| length_of(record) != self.wanted);
        Ok(all[..all.len().min(MOST_COPIES)].concat().into())
    }
}

impl ChunkCreator for Spool {
    type Chunk = SpooledTempFile;
    type Error = Infallible;

    fn create(&self) -> Result<SpooledTempFile, Infallible> {
        Ok(SpooledTempFile::new(1 << 20))
    }
}
