//! One LOCO code: a constraint at a length, with its joint and its lexicographic order.

mod codec;
mod derivation;
mod fast;
mod layout;
mod source;
mod spec;
mod stored;

use std::sync::{Arc, OnceLock};

pub use codec::Codec;
use derivation::{Derivation, shortest_bridged};
pub use fast::{FastDecoder, FastEncoder};
pub use layout::Layout;
use num_bigint::BigUint;
pub use source::Source;
pub use spec::{Joining, Spec};
pub(crate) use stored::StoredRule;

use crate::{
    Automaton, BadRequest, BuiltIn, Constraint, Joint, Levels, Symbol, Trellis, Widths, bits_for,
    trellis::rounding,
};

/// The longest codeword, in symbols.
pub const MAX_LENGTH: usize = 1024;

#[derive(Debug, Clone)]
pub struct Code {
    /// Of this mode alone.
    source: Source,
    constraint: Constraint,
    automaton: Arc<Automaton>,
    levels: Option<Levels>,
    balance: Option<usize>,
    precision: Option<usize>,
    joint: Joint,
    trellis: Trellis,
    cardinalities: OnceLock<Arc<[BigUint]>>,
    fast: Arc<fast::Tables>,
}

impl Code {
    pub fn built_in(code: BuiltIn, length: usize) -> Result<Self, BadRequest> {
        Self::alone(&Spec::new(Source::BuiltIn(vec![code]), length))
    }

    pub fn custom(constraint: Constraint, length: usize) -> Result<Self, BadRequest> {
        Self::alone(&Spec::new(Source::Custom(constraint), length))
    }

    fn alone(spec: &Spec) -> Result<Self, BadRequest> {
        Self::new(spec.source.clone(), spec)
    }

    /// The mode of `spec` that has this source. A precision may leave it no index bit, which
    /// [`Codec::new`] refuses.
    fn new(source: Source, spec: &Spec) -> Result<Self, BadRequest> {
        let constraint = source.constraint()?;
        let automaton = Arc::new(Automaton::new(&constraint)?);
        let levels = spec.levels_of(&constraint)?;
        let derivation =
            Derivation { source: &source, automaton: &automaton, levels: levels.as_ref() };
        let (joint, trellis) = derivation.of(spec)?;
        Ok(Self {
            source,
            constraint,
            automaton,
            levels,
            balance: spec.balance(),
            precision: spec.precision,
            joint,
            trellis,
            cardinalities: OnceLock::new(),
            fast: Arc::default(),
        })
    }

    /// Each length up to m whose rate is above that of every shorter one. With no bridge the rates
    /// are those of exact counts and this length's end states, so a code may differ a little.
    pub fn record_lengths(&self) -> Vec<usize> {
        let mut lengths = Vec::new();
        let (mut best_bits, mut best_symbols) = (0, 1);
        let shortest = self.joint.bridge().map_or(1, |_| shortest_bridged(&self.automaton));
        for length in shortest.max(self.joint.mixed_opening().unwrap_or(0))..=self.length() {
            let rounded = self.trellis.counts().map(|counts| counts.total(length));
            let index_bits =
                rounding::index_bits(rounded.unwrap_or_else(|| self.cardinality(length)));
            let (bits, symbols) = (index_bits + self.joint.bits(), length + self.joint.symbols());
            if index_bits > 0 && bits * best_symbols > best_bits * symbols {
                (best_bits, best_symbols) = (bits, symbols);
                lengths.push(length);
            }
        }
        lengths
    }

    /// The same code at a valid length up to m, if its joint and its weights serve that too.
    fn shortened(&self, length: usize) -> Option<Self> {
        let trellis = self.trellis.shortened(length)?;
        assert!(length >= shortest_bridged(&self.automaton));
        Some(Self { trellis, fast: Arc::default(), ..self.clone() })
    }

    pub fn kind(&self) -> Option<BuiltIn> {
        self.source.built_in_codes().first().copied()
    }

    /// The patterns that this code keeps out beyond those of its [`Self::kind`].
    pub fn further(&self) -> Option<&Constraint> {
        self.source.further()
    }

    /// `ot` and the like, or `custom`.
    pub fn name(&self) -> &'static str {
        self.kind().map_or("custom", BuiltIn::name)
    }

    /// The same, but `ot+` and the like with further patterns.
    pub fn full_name(&self) -> &'static str {
        self.further().and(self.kind()).map_or(self.name(), BuiltIn::extended_name)
    }

    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// The constraint's automaton. [`Self::trellis`] has the code's own states.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    pub fn joint(&self) -> &Joint {
        &self.joint
    }

    pub fn trellis(&self) -> &Trellis {
        &self.trellis
    }

    /// A built-in code has none unless they are given.
    pub fn levels(&self) -> Option<&Levels> {
        self.levels.as_ref()
    }

    /// The bound on the running sum of the levels.
    pub fn balance(&self) -> Option<usize> {
        self.balance
    }

    /// m.
    pub fn length(&self) -> usize {
        self.trellis.length()
    }

    /// P, the significant bits of a weight, or `None` if the counts are exact.
    pub fn precision(&self) -> Option<usize> {
        self.precision
    }

    /// Whether a damaged codeword decodes to the sum of its thresholds. Otherwise it gives index 0,
    /// as the first released mapping does.
    pub fn reads_through_damage(&self) -> bool {
        self.precision.is_some() || self.joint.bridge().is_none()
    }

    /// The exact N(`length`), for any length up to m, whatever the precision. With no bridge it
    /// counts the words of that length that start and end as this code's frames do.
    pub fn cardinality(&self, length: usize) -> &BigUint {
        if let (Some(counts), None) = (self.trellis.counts(), self.precision) {
            return counts.total(length);
        }
        let exact = || match self.joint.direct() {
            Some(direct) => direct.counts(&self.automaton, self.length()).into(),
            None => rounding::totals(&self.automaton, None, self.length()).into(),
        };
        &self.cardinalities.get_or_init(exact)[length]
    }

    /// How many indices have a codeword: N(m), or less with a precision.
    pub fn total(&self) -> &BigUint {
        self.trellis.total()
    }

    /// s, which is at least 1.
    pub fn index_bits(&self) -> usize {
        rounding::index_bits(self.total())
    }

    /// What s would be with exact counts.
    pub fn exact_index_bits(&self) -> usize {
        rounding::index_bits(self.cardinality(self.length()))
    }

    pub fn layout(&self) -> Layout {
        Layout::new(self.index_bits(), &self.joint, self.length(), self.uncoded_tracks())
    }

    /// The uncoded bits below the symbol in each column.
    pub fn uncoded_tracks(&self) -> usize {
        self.kind().map_or(0, BuiltIn::uncoded_tracks)
    }

    pub fn uncoded_bits(&self) -> usize {
        self.layout().uncoded.len()
    }

    pub fn message_bits(&self) -> usize {
        self.layout().uncoded.end
    }

    pub fn frame_symbols(&self) -> usize {
        self.layout().codeword.end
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

    /// The codeword with this index, which must be below the total.
    pub fn codeword(&self, index: &BigUint) -> Vec<Symbol> {
        self.trellis.codeword(index)
    }

    /// See [`Trellis::index`].
    pub fn index(&self, prefix: &[Symbol]) -> Option<BigUint> {
        self.trellis.index(prefix)
    }

    /// The index that a decoder gives for any word, and whether the word is valid.
    pub fn read(&self, word: &[Symbol]) -> (BigUint, bool) {
        if self.reads_through_damage() {
            return self.trellis.index_through(word);
        }
        self.index(word).map_or((BigUint::ZERO, false), |index| (index, true))
    }

    /// The symbols that `columns` hold, without the uncoded track.
    pub fn symbols_of(&self, columns: &[u8]) -> Vec<Symbol> {
        columns.iter().map(|column| column >> self.uncoded_tracks()).collect()
    }

    pub fn widths(&self) -> Widths {
        Widths {
            message_bits: self.message_bits(),
            frame_symbols: self.frame_symbols(),
            column_bits: self.column_bits(),
            uncoded_tracks: self.uncoded_tracks(),
        }
    }

    pub fn unpack(&self, frame: &BigUint) -> Vec<u8> {
        self.widths().unpack(frame)
    }

    pub fn pack(&self, columns: &[u8]) -> BigUint {
        self.widths().pack(columns)
    }
}
