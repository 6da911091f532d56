//! A table's encoder and decoder in software.

use std::sync::Arc;

use super::{
    graph::{Edge, Graph, Step, Word},
    reader::{Lookup, Reader},
    rows::Rows,
};
use crate::{BatchDecoder, BatchEncoder, Flags, Widths, bits, support::bit_stream};

/// What both need, laid out for speed.
#[derive(Debug)]
pub(super) struct Tables {
    /// The one whose words the reader takes, which may be relative.
    read: Graph,
    /// By step, and then by state and message.
    edges: Vec<Vec<Edge>>,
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
        let from_own = &words[first.strict_add_signed(self.place)..];
        let own = (0..count).map(|frame| from_own[frame * steps]);
        if self.classes.is_empty() {
            return own.map(|word| self.values[usize::from(word)].into()).collect();
        }
        let mut keys = Vec::from_iter(own.map(u32::from));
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
        let edges = |step: &Step| {
            step.states.iter().flat_map(|edges| &edges[..1 << step.size.bits]).copied().collect()
        };
        let edges = rows.graph.steps.iter().map(edges).collect();
        Self { read, edges, widths, messages, flag, frames, lead_in }
    }

    /// Adds the words of `count` frames, without any uncoded track.
    fn add_words(&self, coded: &[u8], count: usize, words: &mut Vec<Word>) {
        let Self { read: Graph { steps, symbol_bits, .. }, widths, .. } = self;
        let (first, frame_bits, mut low) =
            (words.len(), widths.frame_bits(), widths.uncoded_tracks);
        words.resize(first + count * steps.len(), 0);
        let words = &mut words[first..];
        for (number, step) in steps.iter().enumerate() {
            // An uncoded track parts a word's symbols.
            let together = if widths.uncoded_tracks == 0 { step.size.symbols } else { 1 };
            for symbol in (0..step.size.symbols).step_by(together) {
                for frame in 0..count {
                    let part = bits::field(coded, frame * frame_bits + low, together * symbol_bits);
                    words[frame * steps.len() + number] |= (part as Word) << (symbol * symbol_bits);
                }
                low += together * widths.column_bits;
            }
        }
    }
}

impl Encoder {
    pub fn new(tables: &Arc<Tables>, state: usize) -> Self {
        Self { tables: tables.clone(), state }
    }
}

impl BatchEncoder for Encoder {
    fn encode(&mut self, data: &[u8], count: usize, coded: &mut Vec<u8>) {
        let Tables { read: graph, edges, widths, .. } = &*self.tables;
        let (mut frames, mut state) = (bit_stream::Writer::new(coded), self.state);
        let (tracks, mut coded_at) = (widths.uncoded_tracks, 0);
        let uncoded_bits = tracks * widths.frame_symbols;
        for _ in 0..count {
            let mut uncoded_at = coded_at + widths.message_bits - uncoded_bits;
            for (number, (step, edges)) in graph.steps.iter().zip(edges).enumerate() {
                let message = bits::field(data, coded_at, step.size.bits);
                let edge = edges[state << step.size.bits | message as usize];
                (state, coded_at) = (edge.to.into(), coded_at + step.size.bits);
                if tracks == 0 {
                    frames.put(edge.word.into(), step.size.symbols * graph.symbol_bits);
                    continue;
                }
                for symbol in graph.symbols(number, edge.word) {
                    let below = bits::field(data, uncoded_at, tracks) as u32;
                    frames.put(u32::from(symbol) << tracks | below, widths.column_bits);
                    uncoded_at += tracks;
                }
            }
            coded_at += uncoded_bits;
        }
        self.state = state;
        frames.finish();
    }
}

impl Decoder {
    pub fn new(tables: &Arc<Tables>) -> Self {
        Self { tables: tables.clone(), before: tables.lead_in.clone() }
    }
}

impl BatchDecoder for Decoder {
    fn decode(&mut self, coded: &[u8], count: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)> {
        let Tables { read, widths, messages, flag, frames: [_, ahead], .. } = &*self.tables;
        let (mut words, steps) = (self.before.clone(), read.steps.len());
        self.tables.add_words(coded, count + ahead, &mut words);
        if let Some(polarity) = read.polarity {
            for (place, step) in (0..words.len()).zip((0..steps).cycle()) {
                let next = words.get(place + 1).copied().unwrap_or(0);
                words[place] = read.relative(polarity, step, words[place], next);
            }
        }
        let values = |lookup: &Filled| lookup.of(&words, self.before.len(), steps, count);
        let (parts, mut output) =
            (Vec::from_iter(messages.iter().map(values)), bit_stream::Writer::new(data));
        let uncoded = if widths.uncoded_tracks > 0 { widths.frame_symbols } else { 0 };
        for frame in 0..count {
            for (step, part) in read.steps.iter().zip(&parts) {
                output.put(part[frame], step.size.bits);
            }
            for column in frame * uncoded..(frame + 1) * uncoded {
                output.put(bits::field(coded, column * widths.column_bits, 1) as u32, 1);
            }
        }
        output.finish();
        let (raised, flags) = (values(flag), Flags { forbidden_pattern: true, ..Flags::default() });
        if !raised.contains(&1) {
            return Vec::new();
        }
        (0..count).filter(|&frame| raised[frame] == 1).map(|frame| (frame, flags)).collect()
    }

    fn pass(&mut self, coded: &[u8], count: usize) {
        if !self.before.is_empty() {
            self.tables.add_words(coded, count, &mut self.before);
            self.before.drain(..count * self.tables.read.steps.len());
        }
    }
}
