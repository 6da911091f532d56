//! The bounded mapping without an automaton or arithmetic on indices: sorted lists of words, each
//! cut to a round length.

use std::collections::BTreeMap;

use locogen_model::{AnyCode, BigUint, Codec};

use crate::{
    brute_force::Windows,
    support::{Word, all_words},
};

pub struct RoundedLists<'a> {
    windows: &'a Windows,
    /// By length and the symbols before them, the continuations that rounding keeps.
    kept: Vec<BTreeMap<Word, Vec<Word>>>,
    pub exponents: Vec<usize>,
    /// The codewords, by index.
    pub codewords: Vec<Word>,
}

impl<'a> RoundedLists<'a> {
    pub fn new(windows: &'a Windows, length: usize, precision: usize) -> Self {
        let pasts = (0..=windows.width).flat_map(|symbols| windows.codewords(symbols));
        let kept = vec![pasts.map(|past| (past, vec![Word::new()])).collect()];
        let mut lists = Self { windows, kept, exponents: vec![0], codewords: Vec::new() };
        for shorter in 0..length {
            let joined = |past: &Word| {
                let after = |symbol: u8| {
                    let rests = lists.after(past, symbol, shorter).iter();
                    rests.map(move |rest| [&[symbol], &rest[..]].concat())
                };
                (past.clone(), Vec::from_iter((0..windows.alphabet as u8).flat_map(after)))
            };
            let mut longer = BTreeMap::from_iter(lists.kept[0].keys().map(joined));
            lists.codewords = longer[&Word::new()].clone();
            let most = longer.iter().skip(1).map(|(_, list)| list.len()).max().unwrap();
            let exponent =
                (lists.exponents[shorter]..).find(|e| most >> e < 1 << precision).unwrap();
            longer.values_mut().for_each(|list| list.truncate(list.len() >> exponent << exponent));
            lists.exponents.push(exponent);
            lists.kept.push(longer);
        }
        lists
    }

    fn after(&self, past: &[u8], symbol: u8, length: usize) -> &[Word] {
        let word = [past, &[symbol]].concat();
        let ending = &word[word.len().saturating_sub(self.windows.width)..];
        self.kept[length].get(ending).map_or(&[], |list| list)
    }

    /// What a decoder adds up for any word.
    fn sum(&self, word: &[u8]) -> usize {
        let term = |place: usize| {
            let mut endings = (0..=place).map(|from| &word[from..place]);
            let past = endings.find(|ending| self.windows.allows(ending)).unwrap();
            let lower = 0..word[place];
            lower
                .map(|symbol| self.after(past, symbol, word.len() - 1 - place).len())
                .sum::<usize>()
        };
        (0..word.len()).map(term).sum()
    }

    /// Checks every index, and every word that the ports can carry.
    pub fn check(&self, codec: &Codec) {
        let code = &codec.modes()[0];
        assert_eq!(*code.total(), self.codewords.len().into());
        assert_eq!(
            Vec::from_iter((0..=code.length()).map(|i| code.trellis().exponent(code.length() - i))),
            self.exponents
        );
        for (index, word) in self.codewords.iter().enumerate() {
            assert_eq!(code.codeword(&index.into()), *word);
            assert_eq!(self.sum(word), index);
        }
        let messages = 1 << self.codewords.len().ilog2();
        let label_zero = &code.joint().bridge().unwrap().menus()[0][0];
        for word in all_words(1 << code.symbol_bits(), code.length()) {
            let symbols = label_zero.iter().chain(&word);
            let columns = Vec::from_iter(symbols.map(|symbol| symbol << code.uncoded_tracks()));
            let (decoded, sum) = (codec.decode_frame(0, &columns), self.sum(&word));
            let flags = if self.windows.allows(&word) { 2 * u8::from(sum >= messages) } else { 1 };
            let expected = (BigUint::from(sum % messages), flags);
            assert_eq!((decoded.message, decoded.flags.bits()), expected, "{word:?}");
        }
    }
}
