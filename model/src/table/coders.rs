//! A table's encoder and decoder in software.

use std::sync::Arc;

use super::{
    graph::{Graph, Word},
    reader::{Lookup, Reader},
    rows::Rows,
};
use crate::{BatchDecoder, BatchEncoder, Flags, Widths, bits, support::bit_stream};

/// What both need, laid out for speed.
#[derive(Debug)]
pub(super) struct Tables {
    /// The one whose words the reader takes, which may be relative.
    read: Graph,
    sent: Graph,
    pub widths: Widths,
    messages: Vec<Filled>,
    flag: Filled,
    /// The frames before and after a message's own that it depends on.
    pub frames: [usize; 2],
    /// The words before the first frame.
    pub lead_in: Vec<Word>,
}

/// A look-up with its value for every key.
#[derive(Debug)]
struct Filled {
    place: isize,
    /// Each with the lowest bit of the key that it gives.
    classes: Vec<(usize, Filled)>,
    values: Vec<u16>,
}

pub(super) struct Encoder {
    tables: Arc<Tables>,
    pub state: usize,
}

pub(super) struct Decoder {
    tables: Arc<Tables>,
    before: Vec<Word>,
}

impl Filled {
    fn new(lookup: &Lookup) -> Self {
        let mut low = lookup.word_bits;
        let class = |class: &Lookup| {
            low += class.functions.len();
            (low - class.functions.len(), Self::new(class))
        };
        let value = |key| {
            lookup.functions.iter().rev().fold(0, |bits, it| bits << 1 | u16::from(it.of(key)))
        };
        Self {
            place: lookup.place,
            classes: lookup.classes.iter().map(class).collect(),
            values: (0..1 << lookup.key_bits()).map(value).collect(),
        }
    }

    /// Its value in each of `count` frames, of which the first starts at `words[first]`.
    fn of(&self, words: &[Word], first: usize, steps: usize, count: usize) -> Vec<u32> {
        let own = words[first.strict_add_signed(self.place)..].iter().step_by(steps).take(count);
        let mut keys = Vec::from_iter(own.map(|&word| u32::from(word)));
        for (low, class) in &self.classes {
            let classes = class.of(words, first, steps, count);
            keys.iter_mut().zip(classes).for_each(|(key, class)| *key |= class << low);
        }
        keys.iter_mut().for_each(|key| *key = self.values[*key as usize].into());
        keys
    }
}

impl Tables {
    pub fn new(
        rows: &Rows,
        read: Graph,
        reader: &Reader,
        widths: Widths,
        frames: [usize; 2],
        lead_in: Vec<Word>,
    ) -> Self {
        let (messages, flag) =
            (reader.messages.iter().map(Filled::new).collect(), Filled::new(&reader.flag));
        Self { read, sent: rows.graph.clone(), widths, messages, flag, frames, lead_in }
    }

    /// The words of whole frames, without any uncoded track.
    fn words(&self, columns: &[u8]) -> Vec<Word> {
        let (graph, tracks) = (&self.sent, self.widths.uncoded_tracks);
        let (mut words, mut rest) = (Vec::with_capacity(columns.len()), columns);
        for step in graph.steps.iter().cycle() {
            let Some((own, later)) = rest.split_at_checked(step.size.symbols) else { break };
            let add =
                |word: Word, column: &u8| word << graph.symbol_bits | Word::from(column >> tracks);
            words.push(own.iter().rev().fold(0, add));
            rest = later;
        }
        words
    }
}

impl Encoder {
    pub fn new(tables: &Arc<Tables>, state: usize) -> Self {
        Self { tables: tables.clone(), state }
    }
}

impl BatchEncoder for Encoder {
    fn encode(&mut self, data: &[u8], count: usize, coded: &mut Vec<u8>) {
        let Tables { sent, widths, .. } = &*self.tables;
        let (mut messages, mut frames) =
            (bit_stream::Reader::new(data), bit_stream::Writer::new(coded));
        let mut words = vec![0; sent.steps.len()];
        for _ in 0..count {
            for (step, word) in sent.steps.iter().zip(&mut words) {
                let edge = step.states[self.state][messages.take(step.size.bits) as usize];
                (*word, self.state) = (edge.word, edge.to.into());
            }
            for (step, &word) in words.iter().enumerate() {
                match widths.uncoded_tracks {
                    0 => frames.put(word.into(), sent.word_bits(step)),
                    tracks => sent.symbols(step, word).for_each(|symbol| {
                        frames.put(
                            u32::from(symbol) << tracks | messages.take(tracks),
                            widths.column_bits,
                        );
                    }),
                }
            }
        }
        frames.finish();
    }
}

impl Decoder {
    pub fn new(tables: &Arc<Tables>) -> Self {
        Self { tables: tables.clone(), before: tables.lead_in.clone() }
    }

    fn columns(&self, coded: &[u8], frames: usize) -> Vec<u8> {
        let widths = self.tables.widths;
        bits::columns(coded, widths.column_bits, frames * widths.frame_symbols)
    }
}

impl BatchDecoder for Decoder {
    fn decode(&mut self, coded: &[u8], count: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)> {
        let Tables { read, widths, messages, flag, frames: [_, ahead], .. } = &*self.tables;
        let (columns, steps) = (self.columns(coded, count + ahead), read.steps.len());
        let mut words = [&self.before[..], &self.tables.words(&columns)].concat();
        if let Some(polarity) = read.polarity {
            for (place, step) in (0..words.len()).zip((0..steps).cycle()) {
                let next = words.get(place + 1).copied().unwrap_or(0);
                words[place] = read.relative(polarity, step, words[place], next);
            }
        }
        let values = |lookup: &Filled| lookup.of(&words, self.before.len(), steps, count);
        let (parts, mut output) =
            (Vec::from_iter(messages.iter().map(values)), bit_stream::Writer::new(data));
        for (frame, columns) in columns.chunks(widths.frame_symbols).take(count).enumerate() {
            read.steps
                .iter()
                .zip(&parts)
                .for_each(|(step, part)| output.put(part[frame], step.size.bits));
            if widths.uncoded_tracks > 0 {
                columns.iter().for_each(|column| output.put(u32::from(column & 1), 1));
            }
        }
        output.finish();
        let flagged = values(flag).into_iter().enumerate().filter(|&(_, flag)| flag == 1);
        flagged
            .map(|(frame, _)| (frame, Flags { forbidden_pattern: true, ..Flags::default() }))
            .collect()
    }

    fn pass(&mut self, coded: &[u8], count: usize) {
        if !self.before.is_empty() {
            let words = self.tables.words(&self.columns(coded, count));
            self.before.extend(&words);
            self.before.drain(..words.len());
        }
    }
}
