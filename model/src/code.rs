//! One LOCO code: a constraint at a length, with its bridge and its lexicographic order.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use crate::{
    Automaton, BadRequest, Bridge, BuiltIn, Constraint, Counts, State, Symbol, Tracker, bits_for,
    bridge::Labelling, refuse, rounding,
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
    precision: Option<usize>,
    cardinalities: OnceLock<Arc<[BigUint]>>,
    tracker: Arc<OnceLock<Tracker>>,
}

/// A shorter codeword would let one pattern span two bridges.
fn shortest_length(automaton: &Automaton) -> usize {
    automaton.memory().max(1)
}

impl Code {
    pub fn built_in(code: BuiltIn, length: usize) -> Result<Self, BadRequest> {
        Self::new(Some(code), code.constraint(), length, None)
    }

    pub fn custom(constraint: Constraint, length: usize) -> Result<Self, BadRequest> {
        Self::new(None, constraint, length, None)
    }

    /// A precision may leave it no index bit, which [`crate::Codec::new`] refuses.
    pub(crate) fn new(
        built_in: Option<BuiltIn>,
        constraint: Constraint,
        length: usize,
        precision: Option<usize>,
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
        let counts = Counts::rounded(&automaton, length, precision);
        let (cardinalities, tracker) = Default::default();
        Ok(Self {
            built_in,
            constraint,
            automaton,
            counts,
            bridge,
            length,
            precision,
            cardinalities,
            tracker,
        })
    }

    /// Each length up to m whose rate is above that of every shorter one.
    pub fn record_lengths(&self) -> Vec<usize> {
        let mut lengths = Vec::new();
        let (mut best_bits, mut best_symbols) = (0, 1);
        for length in shortest_length(&self.automaton)..=self.length {
            let bits = self.index_bits_at(length) + self.bridge.bits();
            let symbols = length + self.bridge.symbols();
            if self.index_bits_at(length) > 0 && bits * best_symbols > best_bits * symbols {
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

    /// P, the significant bits of a weight, or `None` if the counts are exact.
    pub fn precision(&self) -> Option<usize> {
        self.precision
    }

    /// e(`length`), for any length up to m: every weight of that length is a multiple of 2^e.
    pub fn exponent(&self, length: usize) -> usize {
        self.counts.exponent(length)
    }

    /// Gives the state before each symbol of a word that may break the constraint.
    pub fn tracker(&self) -> &Tracker {
        self.tracker.get_or_init(|| Tracker::new(&self.automaton))
    }

    /// The exact N(`length`), for any length up to m, whatever the precision.
    pub fn cardinality(&self, length: usize) -> &BigUint {
        if self.precision.is_none() {
            return self.counts.total(length);
        }
        let exact = || rounding::totals(&self.automaton, None, self.length).into();
        &self.cardinalities.get_or_init(exact)[length]
    }

    /// How many indices have a codeword: N(m), or with a precision S(m, start).
    pub fn total(&self) -> &BigUint {
        self.counts.total(self.length)
    }

    /// s. It is at least 1, since a positive capacity means at least two symbols in use.
    pub fn index_bits(&self) -> usize {
        self.index_bits_at(self.length)
    }

    /// What s would be with exact counts.
    pub fn exact_index_bits(&self) -> usize {
        rounding::index_bits(self.cardinality(self.length))
    }

    fn index_bits_at(&self, length: usize) -> usize {
        rounding::index_bits(self.counts.total(length))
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
        self.counts_below(state, symbol, remaining).sum()
    }

    fn counts_below(
        &self,
        state: State,
        symbol: Symbol,
        remaining: usize,
    ) -> impl Iterator<Item = &BigUint> {
        let lower = self.automaton.choices(state).take_while(move |&(lower, _)| lower < symbol);
        lower.map(move |(_, to)| self.counts.count(to, remaining))
    }

    /// The codeword with this lexicographic index, which must be below the total.
    pub fn codeword(&self, index: &BigUint) -> Vec<Symbol> {
        assert!(index < self.total(), "the index is out of range");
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
    /// With a precision it is the sum of the thresholds, even if no index leads to `prefix`.
    pub fn index(&self, prefix: &[Symbol]) -> Option<BigUint> {
        let mut index = BigUint::ZERO;
        let mut state = self.automaton.start();
        for (&symbol, remaining) in prefix.iter().zip((0..self.length).rev()) {
            self.counts_below(state, symbol, remaining).for_each(|count| index += count);
            state = self.automaton.step(state, symbol)?;
        }
        Some(index)
    }

    /// Reads a codeword through any forbidden pattern. Returns the sum of its symbols' thresholds,
    /// and whether every symbol was allowed.
    pub fn index_through(&self, codeword: &[Symbol]) -> (BigUint, bool) {
        let tracker = self.tracker();
        let (mut sum, mut valid, mut node) = (BigUint::ZERO, true, tracker.start());
        for (&symbol, remaining) in codeword.iter().zip((0..self.length).rev()) {
            let state = tracker.state(node);
            self.counts_below(state, symbol, remaining).for_each(|count| sum += count);
            valid &= self.automaton.step(state, symbol).is_some();
            node = tracker.step(node, symbol);
        }
        (sum, valid)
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
