//! The software coder: parity by long division, and correction by Berlekamp–Massey.

use crate::{Element, Field, divisor::Divisor, field::RUN};

#[derive(Debug, Clone)]
pub struct ReedSolomon {
    field: Field,
    generator: Divisor,
    /// Its roots are the first [`RUN`] powers of α.
    run: Divisor,
}

/// A wrong symbol: its place in the codeword, and what must be added to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Correction {
    pub place: usize,
    pub error: Element,
}

impl ReedSolomon {
    pub fn new(symbol_bits: usize, parity_symbols: usize) -> Self {
        let field = Field::new(symbol_bits);
        assert!((1..field.order()).contains(&parity_symbols), "the parity does not fit the field");
        Self {
            generator: Divisor::new(&field, parity_symbols),
            run: Divisor::new(&field, RUN),
            field,
        }
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// K.
    pub fn parity_symbols(&self) -> usize {
        self.generator.degree()
    }

    /// The most wrong symbols that can be corrected.
    pub fn strength(&self) -> usize {
        self.parity_symbols() / 2
    }

    pub fn parity(&self, data: &[Element]) -> Vec<Element> {
        self.generator.remainder(data, &vec![0; self.parity_symbols()])
    }

    /// What turns `data` and `parity` into the nearest codeword, the last place first. `None` if
    /// no codeword is within [`Self::strength`] symbols.
    pub fn corrections(&self, data: &[Element], parity: &[Element]) -> Option<Vec<Correction>> {
        let (field, length) = (&self.field, data.len() + parity.len());
        assert!(parity.len() == self.parity_symbols() && length <= field.order());
        let remainder = self.generator.remainder(data, parity);
        if remainder.iter().all(|&term| term == 0) {
            return Some(Vec::new());
        }
        // The remainder has the received word's values at the generator's roots, and is far shorter.
        let syndromes = self.values(&remainder, parity.len());
        let locator = self.locator(&syndromes)?;
        let degree = locator.len() - 1;
        let evaluator: Vec<Element> =
            (0..degree).map(|power| self.convolution(&locator, &syndromes, power)).collect();
        let odd = Vec::from_iter((0..=degree).map(|power| locator[power] * (power % 2) as Element));
        let correction = |power: usize| {
            let [numerator, denominator] =
                [&evaluator, &odd].map(|terms| field.evaluate(terms, field.order() - power));
            Correction { place: length - 1 - power, error: field.divide(numerator, denominator) }
        };
        // Read from its other end, the locator has the root α^p for an error at the power p.
        let values = self.values(&locator, length);
        let powers = Vec::from_iter((0..length).filter(|&power| values[power] == 0));
        (powers.len() == degree).then(|| powers.into_iter().map(correction).collect())
    }

    /// The values at α^0 to α^(`count` − 1) of a polynomial that is given from its highest power down.
    fn values(&self, terms: &[Element], count: usize) -> Vec<Element> {
        let (mut values, mut scaled) = (vec![0; count], Vec::new());
        for (values, first) in values.chunks_mut(RUN).zip((0..).step_by(RUN)) {
            // With x scaled by α^first, these points are the roots of `run`.
            scaled.clear();
            scaled.extend(self.field.scaled(terms.iter().rev(), first));
            if let Some(excess @ 1..) = scaled.len().checked_sub(RUN) {
                scaled.reverse();
                scaled = self.run.remainder(&scaled[..excess], &scaled[excess..]);
                scaled.reverse();
            }
            for (power, &term) in scaled.iter().enumerate() {
                self.field.add_geometric(values, term, power);
            }
        }
        values
    }

    /// The error locator from its lowest power up, or `None` if its degree is past the strength.
    fn locator(&self, syndromes: &[Element]) -> Option<Vec<Element>> {
        let field = &self.field;
        let (mut locator, mut earlier, mut earlier_miss, mut shift) = (vec![1], vec![1], 1, 0);
        for step in 0..syndromes.len() {
            shift += 1;
            let miss = self.convolution(&locator, syndromes, step);
            if miss == 0 {
                continue;
            }
            let (before, scale) = (locator.clone(), field.divide(miss, earlier_miss));
            locator.resize(before.len().max(earlier.len() + shift), 0);
            for (term, &other) in locator[shift..].iter_mut().zip(&earlier) {
                *term ^= field.times(scale, other);
            }
            if locator.len() > before.len() {
                (earlier, earlier_miss, shift) = (before, miss, 0);
            }
        }
        (locator.len() - 1 <= self.strength()).then_some(locator)
    }

    /// The coefficient of one power in the product of two polynomials.
    fn convolution(&self, a: &[Element], b: &[Element], power: usize) -> Element {
        let pairs = a.iter().zip(b[..=power].iter().rev());
        pairs.fold(0, |sum, (&a, &b)| sum ^ self.field.times(a, b))
    }
}
