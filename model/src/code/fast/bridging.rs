//! Bridges from their labels, and labels from their bridges.

use std::ops::Range;

use super::planes::{FIELD_BITS, Planes, pieces};
use crate::{BigUint, Bridge, Classifier, Code, Flags, Symbol};

/// The most entries of a table that takes several columns at once.
const MAX_ENTRIES: usize = 1 << 12;
const UNKNOWN: u16 = 1 << 15;

pub(super) struct Bridging {
    tails: Classes,
    heads: Classes,
    /// By tail class and then head class, where the menu starts in `patterns`.
    menu_of: Vec<u32>,
    head_classes: usize,
    patterns: Vec<u64>,
    label_bits: Range<usize>,
    reset_tail: u32,
}

pub(super) struct Labels {
    /// Every pattern in use, in order, with its label.
    sorted: Vec<(u64, u16)>,
    /// The same by pattern, if the bridge is short.
    direct: Vec<u16>,
    bridge_bits: usize,
    /// The bridge's bits that are not on an uncoded track.
    coded_bits: u64,
    low_label_bit: usize,
}

/// A classifier as a few look-ups, each by node and some bits of the frame.
struct Classes(Vec<(Range<usize>, Vec<u32>)>);

/// Symbols as columns in time order, with zeros on the uncoded track.
fn pack(code: &Code, word: &[Symbol]) -> u64 {
    let column = |symbol: &Symbol| u64::from(symbol << code.uncoded_tracks());
    word.iter().rev().fold(0, |packed, symbol| packed << code.column_bits() | column(symbol))
}

/// `None` if the bridge is longer than a field.
fn bridge_bits(code: &Code) -> Option<usize> {
    Some(code.joint().symbols() * code.column_bits()).filter(|&bits| bits <= FIELD_BITS)
}

impl Bridging {
    pub fn new(code: &Code, bridge: &Bridge) -> Option<Self> {
        bridge_bits(code)?;
        let first = code.codeword(&BigUint::ZERO);
        let menus = bridge.menu_table().iter().flatten();
        let tail = &first[first.len() - bridge.reach()..];
        Some(Self {
            tails: Classes::new(code, bridge.tail_classifier(), code.frame_symbols() - tail.len()),
            heads: Classes::new(code, bridge.head_classifier(), bridge.symbols()),
            menu_of: menus.map(|menu| (menu << bridge.bits()) as u32).collect(),
            head_classes: bridge.menu_table()[0].len(),
            patterns: bridge.menus().iter().flatten().map(|word| pack(code, word)).collect(),
            label_bits: code.layout().label,
            reset_tail: bridge.tail_classifier().class(tail) as u32,
        })
    }

    /// The frames must hold their codewords already. Returns the `last_tail` for the next ones.
    pub fn write(&self, last_tail: Option<u32>, messages: &Planes, frames: &mut Planes) -> u32 {
        let (heads, mut tails) = (self.heads.of(frames), self.tails.of(frames));
        tails.insert(0, last_tail.unwrap_or(self.reset_tail));
        let pattern = |((&tail, &head), label): ((&u32, &u32), u64)| {
            let menu = self.menu_of[tail as usize * self.head_classes + head as usize];
            self.patterns[menu as usize + label as usize]
        };
        let labels = messages.field(self.label_bits.clone());
        frames.put(0, tails.iter().zip(&heads).zip(labels).map(pattern));
        tails[heads.len()]
    }
}

impl Classes {
    fn new(code: &Code, classifier: &Classifier, first_column: usize) -> Self {
        let (layers, column_bits) = (classifier.layers(), code.column_bits());
        let nodes = layers.iter().map(Vec::len).max().unwrap_or(1);
        let stride = (MAX_ENTRIES / nodes).max(1).ilog2() as usize / column_bits;
        let look_up = |places: Range<usize>| {
            let (layers, bits) = (&layers[places.clone()], places.len() * column_bits);
            let after = |entry: usize| {
                layers.iter().enumerate().fold(entry >> bits, |node, (place, layer)| {
                    let column = entry >> (place * column_bits) & ((1 << column_bits) - 1);
                    *layer[node].get(column >> code.uncoded_tracks()).unwrap_or(&0)
                }) as u32
            };
            let low = (first_column + places.start) * column_bits;
            (low..low + bits, (0..layers[0].len() << bits).map(after).collect())
        };
        Self(pieces(0..layers.len(), stride.max(1)).map(look_up).collect())
    }

    fn of(&self, frames: &Planes) -> Vec<u32> {
        let mut nodes = vec![0; frames.count()];
        for (bits, table) in &self.0 {
            let (table, width) = (&table[..], bits.len());
            for (node, columns) in nodes.iter_mut().zip(frames.field(bits.clone())) {
                *node = table[(*node as usize) << width | columns as usize];
            }
        }
        nodes
    }
}

impl Labels {
    pub fn new(code: &Code, bridge: &Bridge) -> Option<Self> {
        let bridge_bits = bridge_bits(code)?;
        let labels = bridge.labels().iter().map(|(word, &label)| (pack(code, word), label as u16));
        let mut sorted: Vec<(u64, u16)> = labels.collect();
        sorted.sort_unstable();
        let mut direct = Vec::new();
        if 1 << bridge_bits <= MAX_ENTRIES as u64 {
            direct.resize(1 << bridge_bits, UNKNOWN);
            sorted.iter().for_each(|&(pattern, label)| direct[pattern as usize] = label);
        }
        let coded_bits = pack(code, &vec![(1 << code.symbol_bits()) - 1; bridge.symbols()]);
        Some(Self {
            sorted,
            direct,
            bridge_bits,
            coded_bits,
            low_label_bit: code.layout().label.start,
        })
    }

    pub fn read(&self, frames: &Planes, messages: &mut Planes, flags: &mut [Flags]) {
        let label = |(columns, flags): (u64, &mut Flags)| {
            let pattern = columns & self.coded_bits;
            let label = if self.direct.is_empty() {
                let found = self.sorted.binary_search_by_key(&pattern, |known| known.0);
                found.map_or(UNKNOWN, |at| self.sorted[at].1)
            } else {
                self.direct[pattern as usize]
            };
            flags.unknown_bridge = label == UNKNOWN;
            u64::from(label & !UNKNOWN)
        };
        messages.put(self.low_label_bit, frames.field(0..self.bridge_bits).zip(flags).map(label));
    }
}
