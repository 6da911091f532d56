//! Arithmetic in GF(2^B), by tables of logarithms.

use std::ops::RangeInclusive;

/// Bit i is the coefficient of α^i.
pub type Element = u16;

/// The values of B that have a field.
pub const SYMBOL_BITS: RangeInclusive<usize> = 4..=16;

/// The least primitive polynomial of each degree. Stored parity depends on these.
const POLYNOMIALS: [usize; 13] =
    [0x13, 0x25, 0x43, 0x83, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x402b, 0x8003, 0x1002d];

/// The most terms, and the bound on the ratio, of [`Field::add_geometric`].
pub(crate) const RUN: usize = 64;

#[derive(Debug, Clone)]
pub struct Field {
    bits: usize,
    /// So many that neither a sum of two logarithms nor a geometric run needs a reduction.
    powers: Vec<Element>,
    logarithms: Vec<Element>,
}

impl Field {
    pub fn new(bits: usize) -> Self {
        assert!(SYMBOL_BITS.contains(&bits), "no field has symbols of {bits} bits");
        let mut field = Self { bits, powers: Vec::new(), logarithms: vec![0; 1 << bits] };
        let mut power = 1;
        for exponent in 0..field.order() {
            field.powers.push(power as Element);
            field.logarithms[power] = exponent as Element;
            power = (power << 1) ^ ((power >> (bits - 1)) * field.polynomial());
        }
        field.powers = field.powers.repeat(1 + (RUN * RUN).div_ceil(field.order()));
        field
    }

    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The polynomial whose root is α, with its leading term.
    pub fn polynomial(&self) -> usize {
        POLYNOMIALS[self.bits - SYMBOL_BITS.start()]
    }

    /// The order of α, which is the length of the longest codeword.
    pub fn order(&self) -> usize {
        (1 << self.bits) - 1
    }

    /// α^`exponent`.
    pub fn power(&self, exponent: usize) -> Element {
        self.powers[exponent % self.order()]
    }

    /// α^−`exponent`.
    pub fn inverse_power(&self, exponent: usize) -> Element {
        self.powers[self.order() - exponent % self.order()]
    }

    pub fn times(&self, a: Element, b: Element) -> Element {
        if a == 0 || b == 0 { 0 } else { self.powers[self.logarithm(a) + self.logarithm(b)] }
    }

    pub(crate) fn divide(&self, a: Element, b: Element) -> Element {
        self.times(a, self.powers[self.order() - self.logarithm(b)])
    }

    fn logarithm(&self, a: Element) -> usize {
        self.logarithms[usize::from(a)].into()
    }

    /// Term i times α^(`exponent`·i). The exponent is at most the order.
    pub(crate) fn scaled<'a>(
        &self,
        terms: impl IntoIterator<Item = &'a Element>,
        exponent: usize,
    ) -> impl Iterator<Item = Element> {
        let (mut own, order) = (0, self.order());
        terms.into_iter().map(move |&term| {
            let product = if term == 0 { 0 } else { self.powers[self.logarithm(term) + own] };
            own += exponent;
            own = own.min(own.wrapping_sub(order));
            product
        })
    }

    /// The value at α^`exponent` of a polynomial that is given from its lowest power up.
    pub(crate) fn evaluate(&self, terms: &[Element], exponent: usize) -> Element {
        self.scaled(terms, exponent).fold(0, |sum, term| sum ^ term)
    }

    /// Adds `first`·α^(`ratio`·i) to sum i.
    pub(crate) fn add_geometric(&self, sums: &mut [Element], first: Element, ratio: usize) {
        if first != 0 {
            let powers = &self.powers[self.logarithm(first)..][..RUN * RUN];
            // The modulus changes nothing, but spares a check of the index.
            sums.iter_mut()
                .enumerate()
                .for_each(|(at, sum)| *sum ^= powers[ratio * at % (RUN * RUN)]);
        }
    }
}
