//! One LOCO code: a constraint at a length, with its bridge and its lexicographic order.

use num_bigint::BigUint;

use crate::{
    Automaton, BadRequest, Bridge, BuiltIn, Constraint, Counts, State, Symbol, bits_for,
    bridge::Labelling, refuse,
};

/// The longest codeword, in symbols.
pub const MAX_LENGTH: usize = 1024;

#[derive(Debug, Clone)]
pub struct Code {
    built_in: Option<BuiltIn>,
    constraint: Constraint,
    automaton: Automaton,
    counts: Counts,
    bridge: Bridge,
    length: usize,
}

/// A shorter codeword would let one pattern span two bridges.
fn shortest_length(automaton: &Automaton) -> usize {
    automaton.memory().max(1)
}

impl Code {
    pub fn built_in(code: BuiltIn, length: usize) -> Result<Self, BadRequest> {
        Self::new(Some(code), code.constraint(), length)
    }

    pub fn custom(constraint: Constraint, length: usize) -> Result<Self, BadRequest> {
        Self::new(None, constraint, length)
    }

    fn new(
        built_in: Option<BuiltIn>,
        constraint: Constraint,
        length: usize,
    ) -> Result<Self, BadRequest> {
        if length > MAX_LENGTH {
            refuse!("m = {length} is too long; choose a length of at most {MAX_LENGTH}");
        }
        let automaton = Automaton::new(&constraint)?;
        let shortest = shortest_length(&automaton);
        if length < shortest {
            refuse!(
                "m = {length} is too short for this constraint; choose a length of at least {shortest}"
            );
        }
        let labelling = built_in.map_or(Labelling::Search { min_symbols: 0 }, BuiltIn::labelling);
        let bridge = Bridge::new(&automaton, labelling)?;
        let counts = Counts::new(&automaton, length);
        Ok(Self { built_in, constraint, automaton, counts, bridge, length })
    }

    /// Each length up to m whose rate is above that of every shorter one.
    pub fn record_lengths(&self) -> Vec<usize> {
        let mut lengths = Vec::new();
        let (mut best_bits, mut best_symbols) = (0, 1);
        for length in shortest_length(&self.automaton)..=self.length {
            let bits = self.index_bits_at(length) + self.bridge.bits();
            let symbols = length + self.bridge.symbols();
            if bits * best_symbols > best_bits * symbols {
                (best_bits, best_symbols) = (bits, symbols);
                lengths.push(length);
            }
        }
        lengths
    }

    /// The same code at a length up to m. The bridge and the counts are not worked out again.
    pub(crate) fn shortened(&self, length: usize) -> Self {
        assert!((shortest_length(&self.automaton)..=self.length).contains(&length));
        Self { length, ..self.clone() }
    }

    pub fn kind(&self) -> Option<BuiltIn> {
        self.built_in
    }

    /// `ot` and the like, or `custom`.
    pub fn name(&self) -> &'static str {
        self.built_in.map_or("custom", BuiltIn::name)
    }

    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    pub fn bridge(&self) -> &Bridge {
        &self.bridge
    }

    /// m.
    pub fn length(&self) -> usize {
        self.length
    }

    /// N(`length`), for any length up to m.
    pub fn cardinality(&self, length: usize) -> &BigUint {
        self.counts.count(self.automaton.start(), length)
    }

    /// s. It is at least 1, since a positive capacity means at least two symbols in use.
    pub fn index_bits(&self) -> usize {
        self.index_bits_at(self.length)
    }

    fn index_bits_at(&self, length: usize) -> usize {
        self.cardinality(length).bits() as usize - 1
    }

    /// The uncoded bits below the symbol in each column.
    pub fn uncoded_tracks(&self) -> usize {
        self.built_in.map_or(0, BuiltIn::uncoded_tracks)
    }

    pub fn uncoded_bits(&self) -> usize {
        self.uncoded_tracks() * self.frame_symbols()
    }

    pub fn message_bits(&self) -> usize {
        self.index_bits() + self.bridge.bits() + self.uncoded_bits()
    }

    pub fn frame_symbols(&self) -> usize {
        self.bridge.symbols() + self.length
    }

    pub fn symbol_bits(&self) -> usize {
        bits_for(self.constraint.alphabet())
    }

    /// The bits of one column of a frame: a symbol and any uncoded track.
    pub fn column_bits(&self) -> usize {
        self.symbol_bits() + self.uncoded_tracks()
    }

    pub fn frame_bits(&self) -> usize {
        self.frame_symbols() * self.column_bits()
    }

    /// What `symbol` adds to the index when it follows `state` and `remaining` symbols follow it.
    pub fn threshold(&self, state: State, symbol: Symbol, remaining: usize) -> BigUint {
        self.counts
            .combine(&self.counts.merging_variables(&self.automaton, state, symbol), remaining)
    }

    /// The codeword with this lexicographic index, which must be below N(m).
    pub fn codeword(&self, index: &BigUint) -> Vec<Symbol> {
        assert!(index < self.cardinality(self.length), "the index is out of range");
        let mut residual = index.clone();
        let mut state = self.automaton.start();
        let mut word = Vec::with_capacity(self.length);
        for remaining in (0..self.length).rev() {
            for (symbol, to) in self.automaton.choices(state) {
                let count = self.counts.count(to, remaining);
                if residual < *count {
                    word.push(symbol);
                    state = to;
                    break;
                }
                residual -= count;
            }
        }
        word
    }

    /// The index of the first codeword that starts with `prefix`, or `None` if there is none.
    pub fn index(&self, prefix: &[Symbol]) -> Option<BigUint> {
        let mut index = BigUint::ZERO;
        let mut state = self.automaton.start();
        for (&symbol, remaining) in prefix.iter().zip((0..self.length).rev()) {
            for (_, to) in self.automaton.choices(state).take_while(|&(lower, _)| lower < symbol) {
                index += self.counts.count(to, remaining);
            }
            state = self.automaton.step(state, symbol)?;
        }
        Some(index)
    }

    /// The last codeword that a message can have: the one with index 2^s − 1.
    pub fn last_codeword_in_use(&self) -> Vec<Symbol> {
        self.codeword(&((BigUint::from(1u8) << self.index_bits()) - 1u8))
    }

    /// The symbols that `columns` hold, without the uncoded track.
    pub fn symbols_of(&self, columns: &[u8]) -> Vec<Symbol> {
        columns.iter().map(|column| column >> self.uncoded_tracks()).collect()
    }

    /// Cuts a frame into its columns, in time order. Bits past the frame are ignored.
    pub fn unpack(&self, frame: &BigUint) -> Vec<u8> {
        let mut columns = frame.to_radix_le(1 << self.column_bits());
        columns.resize(self.frame_symbols(), 0);
        columns
    }

    pub fn pack(&self, columns: &[u8]) -> BigUint {
        BigUint::from_radix_le(columns, 1 << self.column_bits()).expect("columns fit their width")
    }
}
