//! Indices too wide for a machine word, as several limbs. It takes one symbol at a time.

use super::planes::{FIELD_BITS, Planes, mask, pieces};
use crate::{Code, Flags, Symbol};

/// The most limbs of all tables together.
const MAX_LIMBS: usize = 1 << 21;
/// A limb has room for the carries of so many additions.
const ADDITIONS: usize = 128;

/// An encoder's rows are states, and a decoder's are nodes.
pub(super) struct Limbs {
    positions: Vec<Position>,
    first_row: u32,
    /// Of a residual, or of a sum of thresholds.
    limbs: usize,
    index_bits: usize,
    symbol_bits: usize,
    reads_through: bool,
}

/// Its tables are by row and then by any value of a symbol's bits.
struct Position {
    low_symbol_bit: usize,
    /// Of a threshold, and at least two.
    limbs: usize,
    /// Lowest limb first. A row's never fall, and that of a forbidden symbol equals the next one.
    thresholds: Vec<u64>,
    next_rows: Vec<u32>,
    forbidden: Vec<bool>,
}

impl Limbs {
    pub fn for_encoder(code: &Code) -> Option<Self> {
        let trellis = code.trellis();
        let next = |position, state, symbol| trellis.step(position, state, symbol).unwrap_or(0);
        Self::new(code, trellis.start(), |position| (0..trellis.states(position)).collect(), next)
    }

    pub fn for_decoder(code: &Code) -> Option<Self> {
        let trellis = code.trellis();
        let states =
            |position| (0..trellis.nodes(position)).map(|node| trellis.state_of(node)).collect();
        Self::new(code, trellis.first_node(), states, |position, node, symbol| {
            trellis.follow(position, node, symbol)
        })
    }

    /// `states` gives the state of each of a position's rows. `None` if the tables are too large.
    fn new(
        code: &Code,
        first_row: usize,
        states: impl Fn(usize) -> Vec<usize>,
        next_row: impl Fn(usize, usize, Symbol) -> usize,
    ) -> Option<Self> {
        let (trellis, symbol_bits) = (code.trellis(), code.symbol_bits());
        let limbs_at =
            |position| (trellis.largest_sum(position).bits() as usize).div_ceil(FIELD_BITS).max(2);
        let limbs: Vec<usize> = (0..code.length()).map(limbs_at).collect();
        let size =
            |(position, limbs): (usize, &usize)| (limbs * states(position).len()) << symbol_bits;
        if limbs.iter().enumerate().map(size).sum::<usize>() > MAX_LIMBS {
            return None;
        }
        let tabulate = |(position, &limbs): (usize, &usize)| {
            let low_symbol_bit = (code.layout().codeword.start + position) * code.column_bits()
                + code.uncoded_tracks();
            let (mut thresholds, mut next_rows, mut forbidden) =
                (Vec::new(), Vec::new(), Vec::new());
            for (row, state) in states(position).into_iter().enumerate() {
                for symbol in 0..1 << symbol_bits {
                    let mut bytes = trellis.threshold(position, state, symbol).to_bytes_le();
                    bytes.resize(limbs * FIELD_BITS / 8, 0);
                    let limb = |bytes: &[u8]| {
                        bytes.iter().rfold(0, |limb, &byte| limb << 8 | u64::from(byte))
                    };
                    thresholds.extend(bytes.chunks(FIELD_BITS / 8).map(limb));
                    next_rows.push(next_row(position, row, symbol) as u32);
                    forbidden.push(trellis.step(position, state, symbol).is_none());
                }
            }
            Position { low_symbol_bit, limbs, thresholds, next_rows, forbidden }
        };
        Some(Self {
            positions: limbs.iter().enumerate().map(tabulate).collect(),
            first_row: first_row as u32,
            limbs: limbs.iter().max()? + 1,
            index_bits: code.index_bits(),
            symbol_bits,
            reads_through: code.reads_through_damage(),
        })
    }

    pub fn write(&self, messages: &Planes, frames: &mut Planes) {
        let mut residuals = vec![0; messages.count() * self.limbs];
        for (limb, bits) in pieces(0..self.index_bits, FIELD_BITS).enumerate() {
            for (residual, field) in residuals.chunks_mut(self.limbs).zip(messages.field(bits)) {
                residual[limb] = field;
            }
        }
        let mut rows = vec![self.first_row; messages.count()];
        for position in &self.positions {
            let take = |(residual, row): (&mut [u64], &mut u32)| {
                let first = (*row as usize) << self.symbol_bits;
                let symbol = position.subtract(first, 1 << self.symbol_bits, residual);
                *row = position.next_rows[first + symbol];
                symbol as u64
            };
            frames.put(
                position.low_symbol_bit,
                residuals.chunks_mut(self.limbs).zip(&mut rows).map(take),
            );
        }
    }

    /// Returns each frame's flags, without that of its bridge.
    pub fn read(&self, frames: &Planes, messages: &mut Planes) -> Vec<Flags> {
        let mut sums = vec![0; frames.count() * self.limbs];
        let mut cursors = vec![(self.first_row, false); frames.count()];
        for positions in self.positions.chunks(ADDITIONS) {
            for position in positions {
                let symbols = frames
                    .field(position.low_symbol_bit..position.low_symbol_bit + self.symbol_bits);
                for ((sum, (row, broken)), symbol) in
                    sums.chunks_mut(self.limbs).zip(&mut cursors).zip(symbols)
                {
                    let entry = (*row as usize) << self.symbol_bits | symbol as usize;
                    sum.iter_mut()
                        .zip(position.threshold(entry))
                        .for_each(|(sum, limb)| *sum += limb);
                    (*row, *broken) =
                        (position.next_rows[entry], *broken | position.forbidden[entry]);
                }
            }
            for sum in sums.chunks_mut(self.limbs) {
                for limb in 1..sum.len() {
                    sum[limb] += sum[limb - 1] >> FIELD_BITS;
                    sum[limb - 1] &= mask(FIELD_BITS);
                }
            }
        }
        let (last, spare) = (self.index_bits / FIELD_BITS, self.index_bits % FIELD_BITS);
        let flags = |(sum, &(_, broken)): (&mut [u64], &(u32, bool))| {
            let is_large = sum[last] >> spare != 0 || sum[last + 1..].iter().any(|&limb| limb != 0);
            if broken && !self.reads_through {
                sum.fill(0);
            }
            Flags {
                forbidden_pattern: broken,
                index_out_of_range: is_large && !broken,
                unknown_bridge: false,
            }
        };
        let flags = sums.chunks_mut(self.limbs).zip(&cursors).map(flags).collect();
        for (limb, bits) in pieces(0..self.index_bits, FIELD_BITS).enumerate() {
            messages
                .put(bits.start, sums.chunks(self.limbs).map(|sum| sum[limb] & mask(bits.len())));
        }
        flags
    }
}

impl Position {
    fn threshold(&self, entry: usize) -> &[u64] {
        &self.thresholds[entry * self.limbs..][..self.limbs]
    }

    /// Subtracts the last of a row's thresholds that fits, and returns its symbol.
    fn subtract(&self, first: usize, symbols: usize, residual: &mut [u64]) -> usize {
        let residual = &mut residual[..self.limbs];
        // The top limbs nearly always decide, and counting by them has no branch to mispredict.
        let top = |limbs: &[u64]| {
            u128::from(limbs[self.limbs - 1]) << 64 | u128::from(limbs[self.limbs - 2])
        };
        let mut symbol = (1..symbols)
            .filter(|symbol| top(self.threshold(first + symbol)) <= top(residual))
            .count();
        let exceeds = |threshold: &[u64]| {
            top(threshold) == top(residual) && threshold.iter().rev().gt(residual.iter().rev())
        };
        while exceeds(self.threshold(first + symbol)) {
            symbol -= 1;
        }
        let mut borrow = 0;
        for (limb, part) in residual.iter_mut().zip(self.threshold(first + symbol)) {
            let difference = limb.wrapping_sub(part + borrow);
            (*limb, borrow) = (difference & mask(FIELD_BITS), difference >> 63);
        }
        symbol
    }
}
