//! Long division by (x + α^0)(x + α^1) and so on, in a form that compiles to vector instructions.

use std::array;

use crate::{Element, Field};

/// The terms of a vector register, and the steps of the division that are taken together.
const LANES: usize = 8;

type Lanes = [Element; LANES];

#[derive(Debug, Clone)]
pub(crate) struct Divisor {
    degree: usize,
    half_bits: usize,
    /// The divisor below its leading term, times each value of a symbol's low half and then of its
    /// high half. A step of the division adds one row of each. Zeros end each row.
    multiples: Vec<Element>,
    /// The first terms of each row.
    heads: Vec<u128>,
}

fn row_length(degree: usize) -> usize {
    degree.next_multiple_of(LANES) + LANES
}

/// The first term is the lowest.
fn as_number(terms: &[Element]) -> u128 {
    let bytes: [_; LANES] = array::from_fn(|at| terms[at].to_le_bytes());
    u128::from_le_bytes(bytes.as_flattened().try_into().expect("they fill it"))
}

impl Divisor {
    pub fn new(field: &Field, degree: usize) -> Self {
        let mut terms = vec![0; 1 + row_length(degree)];
        terms[0] = 1;
        for root in 0..degree {
            let value = field.power(root);
            for place in (1..=root + 1).rev() {
                terms[place] ^= field.times(terms[place - 1], value);
            }
        }
        let half_bits = field.bits().div_ceil(2);
        let halves = 0..1 << half_bits;
        let multiples: Vec<_> = (halves.clone().chain(halves.map(|half| half << half_bits)))
            .map(|factor: usize| (factor & field.order()) as Element)
            .flat_map(|factor| terms[1..].iter().map(move |&term| field.times(factor, term)))
            .collect();
        let heads = multiples.chunks(row_length(degree)).map(as_number).collect();
        Self { degree, half_bits, multiples, heads }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    /// What is left of the polynomial whose terms are `high` and then `low`, the highest first.
    /// `low` has as many as the degree.
    pub fn remainder(&self, high: &[Element], low: &[Element]) -> Vec<Element> {
        let (length, halves) = (row_length(self.degree), 1 << self.half_bits);
        let (end, span) = (high.len().next_multiple_of(LANES), length - LANES);
        let mut rest = [&[0; LANES][..end - high.len()], high, low, &[0; LANES]].concat();
        for start in (0..end).step_by(LANES) {
            // Each step waits for the one before, but only for these few terms of it.
            let (mut leading, mut starts) = (as_number(&rest[start..][..LANES]), [[0; 2]; LANES]);
            for (step, starts) in starts.iter_mut().enumerate() {
                let factor = usize::from(leading as Element);
                let (low, high) = (factor & (halves - 1), halves + (factor >> self.half_bits));
                leading = leading >> Element::BITS ^ self.heads[low] ^ self.heads[high];
                *starts = [low * length + LANES - 1 - step, high * length + LANES - 1 - step];
            }
            let later: &mut [Lanes] = rest[start + LANES..][..span].as_chunks_mut().0;
            let row = |start: usize| self.multiples[start..start + span].as_chunks::<LANES>().0;
            for &[[a, b], [c, d]] in starts.as_chunks().0 {
                let (a, b, c, d) = (row(a), row(b), row(c), row(d));
                for ((((sum, a), b), c), d) in later.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                    *sum = array::from_fn(|at| sum[at] ^ a[at] ^ b[at] ^ c[at] ^ d[at]);
                }
            }
        }
        rest[end..][..self.degree].to_vec()
    }
}
