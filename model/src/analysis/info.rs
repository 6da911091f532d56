//! A code's figures, as `locogen info --json` prints them and as manifests hold them.

use num_bigint::BigUint;
use serde::Serialize;

use crate::{Code, Codec, Counts, Tables, TrellisTables};

#[derive(Debug, Clone, Serialize)]
pub struct Info {
    pub code: &'static str,
    pub length: usize,
    pub alphabet: usize,
    /// N(1) to N(m), in decimal.
    pub cardinalities: Vec<String>,
    pub index_bits: usize,
    pub bridge_symbols: usize,
    pub bridge_bits: usize,
    pub uncoded_bits: usize,
    pub message_bits: usize,
    pub frame_symbols: usize,
    pub frame_bits: usize,
    /// Bits a symbol, without an uncoded track.
    pub capacity: f64,
    pub rate: f64,
    /// Bits for each bit written, with any uncoded track.
    pub normalized_capacity: f64,
    pub normalized_rate: f64,
    /// `None` if runs can be endless.
    pub max_run: Option<usize>,
    /// P, or `None` if the counts are exact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<usize>,
}

/// What a precision does to a code. Field names are keys of `locogen info --json`.
#[derive(Debug, Clone, Serialize)]
pub struct Rounding {
    /// How many indices have a codeword, in decimal.
    pub total: String,
    /// e(0) to e(m − 1).
    pub exponents: Vec<usize>,
    /// W(0) to W(m − 1) for each count table, in decimal. With no bridge the trellis has them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<Vec<String>>,
    /// The message bits that exact counts would add.
    pub lost_bits: usize,
    pub exact_rate: f64,
    pub exact_normalized_rate: f64,
}

#[derive(Debug, Serialize)]
pub struct Description {
    #[serde(flatten)]
    info: Info,
    /// The symbols' names, in lexicographic order.
    symbols: String,
    patterns: Vec<String>,
    balance: Option<usize>,
    levels: Option<Vec<i32>>,
    symbol_shares: Vec<f64>,
    #[serde(flatten)]
    tables: Option<Tables>,
    #[serde(flatten)]
    trellis: Option<TrellisTables>,
    #[serde(flatten)]
    rounding: Option<Rounding>,
    /// Each mode's own, where there are several. The fields above are then mode 0's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    modes: Vec<Description>,
}

/// Rounds, because the last bit of a logarithm differs between machines.
pub(crate) fn stable(value: f64) -> f64 {
    (value * 1e12).round() / 1e12
}

impl Code {
    /// Converts bits a symbol into bits for each bit written.
    pub fn normalize(&self, bits_a_symbol: f64) -> f64 {
        let uncoded = self.uncoded_tracks() as f64;
        (bits_a_symbol + uncoded) / ((self.constraint().alphabet() as f64).log2() + uncoded)
    }

    /// Bits a symbol, without an uncoded track.
    pub fn rate(&self) -> f64 {
        self.rate_with(self.index_bits())
    }

    fn rate_with(&self, index_bits: usize) -> f64 {
        (index_bits + self.joint().bits()) as f64 / self.frame_symbols() as f64
    }

    pub fn normalized_rate(&self) -> f64 {
        stable(self.normalize(self.rate()))
    }

    /// The capacity of the constraint with any balance, in bits a symbol, and normalized.
    pub fn capacities(&self) -> (f64, f64) {
        let capacity = match self.joint().direct() {
            Some(direct) => self.automaton().capacity_within(&direct.sums),
            None => self.automaton().capacity(),
        };
        (stable(capacity), stable(self.normalize(capacity)))
    }

    pub fn info(&self) -> Info {
        let (capacity, normalized_capacity) = self.capacities();
        Info {
            code: self.name(),
            length: self.length(),
            alphabet: self.constraint().alphabet(),
            cardinalities: (1..=self.length()).map(|m| self.cardinality(m).to_string()).collect(),
            index_bits: self.index_bits(),
            bridge_symbols: self.joint().symbols(),
            bridge_bits: self.joint().bits(),
            uncoded_bits: self.uncoded_bits(),
            message_bits: self.message_bits(),
            frame_symbols: self.frame_symbols(),
            frame_bits: self.frame_bits(),
            capacity,
            rate: self.rate(),
            normalized_capacity,
            normalized_rate: self.normalized_rate(),
            max_run: self.max_run(),
            precision: self.precision(),
        }
    }

    /// `None` if the counts are exact.
    pub fn rounding(&self) -> Option<Rounding> {
        self.precision()?;
        let decimal =
            |table: &Vec<_>| table[..self.length()].iter().map(BigUint::to_string).collect();
        let tables = self.trellis().counts().map_or(&[][..], Counts::tables);
        let exact_rate = self.rate_with(self.exact_index_bits());
        Some(Rounding {
            total: self.total().to_string(),
            exponents: (1..=self.length()).rev().map(|at| self.trellis().exponent(at)).collect(),
            weights: tables.iter().map(decimal).collect(),
            lost_bits: self.exact_index_bits() - self.index_bits(),
            exact_rate,
            exact_normalized_rate: stable(self.normalize(exact_rate)),
        })
    }
}

impl Codec {
    pub fn description(&self) -> Description {
        let describe = |code: &Code| Description {
            info: code.info(),
            symbols: code.constraint().names(),
            patterns: code.constraint().spelled_patterns(),
            balance: code.balance(),
            levels: code.levels().map(|levels| levels.values().to_vec()),
            symbol_shares: code.symbol_shares(),
            tables: code.tables(),
            trellis: code.trellis_tables(),
            rounding: code.rounding(),
            modes: vec![],
        };
        let modes = if self.modes().len() > 1 { self.modes() } else { &[] };
        Description { modes: modes.iter().map(describe).collect(), ..describe(&self.modes()[0]) }
    }
}
