//! What a code promises of the whole stream, as readers that go a symbol at a time.
//!
//! They know the patterns and the levels as the user gave them, and nothing of the model's automata.

use locogen_model::{Balance, Constraint, Symbol};

pub trait Monitor: Send + Sync {
    /// Something that it keeps in mind about the symbols so far. It may keep several.
    type Note: Ord + Clone + Send + Sync;

    /// Those at the start of any frame, beside what the frame before hands on.
    fn start(&self) -> Vec<Self::Note>;

    /// What becomes of a note, or `None` if the symbol breaks the promise.
    fn read(&self, position: usize, note: &Self::Note, symbol: Symbol) -> Option<Vec<Self::Note>>;
}

/// Each symbol is in the alphabet, and no forbidden pattern occurs.
pub struct Patterns<'a>(pub &'a Constraint);

impl Monitor for Patterns<'_> {
    /// The last symbols, where they are the beginning of a pattern.
    type Note = Vec<Symbol>;

    fn start(&self) -> Vec<Self::Note> {
        vec![Vec::new()]
    }

    fn read(&self, _: usize, note: &Self::Note, symbol: Symbol) -> Option<Vec<Self::Note>> {
        let (longer, sorted) = ([note, &[symbol][..]].concat(), self.0.patterns());
        let place = sorted.binary_search(&longer).err()?;
        let goes_on = sorted.get(place).is_some_and(|pattern| pattern.starts_with(&longer));
        let notes = goes_on.then_some(longer).into_iter().chain(self.start());
        (usize::from(symbol) < self.0.alphabet()).then(|| notes.collect())
    }
}

/// So many of a frame's first symbols are not all the same, which lets a reader keep its clock.
pub struct MixedOpening(pub usize);

impl Monitor for MixedOpening {
    /// The one symbol of the frame so far.
    type Note = Option<Symbol>;

    fn start(&self) -> Vec<Self::Note> {
        vec![None]
    }

    fn read(&self, position: usize, note: &Self::Note, symbol: Symbol) -> Option<Vec<Self::Note>> {
        if note.is_some_and(|first| first != symbol) {
            return Some(Vec::new());
        }
        (position + 1 < self.0).then(|| vec![Some(symbol)])
    }
}

/// The sum of the levels keeps its balance, in frames of `length` symbols.
pub struct RunningSum<'a> {
    pub balance: Balance<'a>,
    pub length: usize,
}

impl Monitor for RunningSum<'_> {
    /// The sum, and which level a waveform that toggles is at.
    type Note = (i64, Symbol);

    /// Frames that end at 0 may start at either level.
    fn start(&self) -> Vec<Self::Note> {
        let Balance { levels, start, ends_frames_at_zero, .. } = self.balance;
        (0..=(levels.toggles() && ends_frames_at_zero).into()).map(|level| (start, level)).collect()
    }

    fn read(&self, position: usize, note: &Self::Note, symbol: Symbol) -> Option<Vec<Self::Note>> {
        let (Balance { levels, bound, ends_frames_at_zero, .. }, level) =
            (self.balance, note.1 ^ symbol);
        let sum = note.0 + i64::from(*levels.values().get(usize::from(level))?);
        let bound = if ends_frames_at_zero && position + 1 == self.length { 0 } else { bound };
        let kept = if levels.toggles() { level } else { 0 };
        (sum.unsigned_abs() <= bound as u64).then(|| vec![(sum, kept)])
    }
}

#[cfg(test)]
mod tests {
    use locogen_model::{AnyCode, Codec, Rll, Source, Spec};

    use super::*;

    fn passes(monitor: &impl Monitor, word: &[Symbol]) -> bool {
        let read = |notes: Vec<_>, (position, &symbol): (usize, &Symbol)| {
            let each = notes.iter().map(|note| monitor.read(position, note, symbol));
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        };
        word.iter().enumerate().try_fold(monitor.start(), read).is_some()
    }

    #[test]
    fn each_agrees_with_a_look_at_the_whole_word() {
        let mut constraint = Constraint::over_digits(2).unwrap();
        for pattern in ["00000", "1011", "10110", "0110"] {
            constraint.forbid(pattern).unwrap();
        }
        let spec = Spec::new(Source::Custom(Constraint::over_digits(2).unwrap()), 8);
        let codecs = [
            spec.clone().with_levels(vec![-1, 3]).with_balance(4),
            spec.with_rll(Rll::new(0, Some(9)).unwrap()).with_balance(2),
        ]
        .map(|spec| Codec::new(&spec).unwrap());
        for bits in 0..=u8::MAX {
            let word = Vec::from_iter((0..8).map(|place| bits >> place & 1));
            let is_free = constraint.first_violation(&word).is_none();
            assert_eq!(passes(&Patterns(&constraint), &word), is_free);
            assert_eq!(passes(&MixedOpening(3), &word), ![0, 7].contains(&(bits & 7)));
            for balance in codecs.iter().map(|codec| codec.balance(0).unwrap()) {
                let Balance { levels, bound, .. } = balance;
                let waveform = levels.waveform(&word);
                let sum = |count| waveform[..count].iter().sum::<i32>().unsigned_abs() as usize;
                let is_within = sum(8) == 0 && (0..8).all(|count| sum(count) <= bound);
                assert_eq!(passes(&RunningSum { balance, length: 8 }, &word), is_within);
            }
        }
        assert!(!passes(&Patterns(&constraint), &[2]));
    }
}
