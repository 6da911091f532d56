//! Frames with no bridge as lists of words, built with no automaton and no trellis.

use std::{
    collections::{BTreeMap, BTreeSet},
    iter::successors,
};

use locogen_model::Code;

use crate::{
    brute_force::Windows,
    support::{Word, all_words, longest_run},
};

/// The words that may follow a word, which is all that its state is.
type Followers = BTreeSet<Word>;

pub struct Lists<'a> {
    code: &'a Code,
    windows: Windows,
    /// The first shortest word of each state that recurs, in the order of those words.
    states: Vec<Word>,
}

impl<'a> Lists<'a> {
    pub fn new(code: &'a Code) -> Self {
        let mut lists = Self { code, windows: Windows::new(code.constraint()), states: Vec::new() };
        let (windows, mut seen) = (&lists.windows, BTreeSet::new());
        let recurring: BTreeSet<Followers> =
            windows.codewords(windows.width).iter().map(|word| lists.followers(word)).collect();
        let mut words: Vec<Word> = (0..=windows.width).flat_map(|n| windows.codewords(n)).collect();
        words.retain(|word| {
            let followers = lists.followers(word);
            recurring.contains(&followers) && seen.insert(followers)
        });
        lists.states = words;
        lists
    }

    fn followers(&self, word: &[u8]) -> Followers {
        let allowed = |next: &Word| self.windows.allows(&[word, next].concat());
        all_words(self.windows.alphabet, self.windows.width - 1).filter(allowed).collect()
    }

    fn sums(&self, word: &[u8]) -> Vec<i32> {
        let (mut sum, mut high) = (0, false);
        let levels = self.code.levels().filter(|_| self.code.balance().is_some());
        let add = |&symbol: &u8| {
            high ^= symbol == 1;
            sum += levels.map_or(0, |levels| match levels.toggles() {
                true => levels.values()[usize::from(high)],
                false => levels.values()[usize::from(symbol)],
            });
            sum
        };
        word.iter().map(add).collect()
    }

    pub fn is_balanced(&self, word: &[u8]) -> bool {
        let (sums, bound) = (self.sums(word), self.code.balance().unwrap_or(0));
        sums.iter().all(|sum| sum.unsigned_abs() as usize <= bound) && sums.last() == Some(&0)
    }

    /// Each balanced word in order, with the place among `states` that it leads to from each.
    fn candidates(&self) -> Vec<(Word, Vec<Option<usize>>)> {
        let places: BTreeMap<Followers, usize> =
            self.states.iter().map(|word| self.followers(word)).zip(0..).collect();
        let mut known = BTreeMap::new();
        let mut lead = |whole: Word| {
            let ending = whole[whole.len().saturating_sub(self.windows.width)..].to_vec();
            self.windows.allows(&whole).then(|| {
                *known.entry(ending).or_insert_with_key(|word| places[&self.followers(word)])
            })
        };
        let words = all_words(self.windows.alphabet, self.code.length());
        let with_leads = |word: Word| {
            let leads = self.states.iter().map(|first| lead([&first[..], &word].concat()));
            let leads = leads.collect();
            (word, leads)
        };
        words.filter(|word| self.is_balanced(word)).map(with_leads).collect()
    }

    /// The end states and the frames, by the rule of docs/formats.md.
    pub fn frames(&self) -> (Vec<Word>, Vec<Word>) {
        let (candidates, states) = (self.candidates(), self.states.len());
        let members = |set: u64| (0..states).filter(move |state| set >> state & 1 == 1);
        let frames = |set: u64| {
            let joins = move |leads: &[Option<usize>]| {
                set != 0 && members(set).all(|at| leads[at].is_some_and(|to| set >> to & 1 == 1))
            };
            candidates.iter().filter(move |(_, leads)| joins(leads)).map(|(word, _)| word)
        };
        let better =
            |best, set| if frames(set).count() > frames(best).count() { set } else { best };
        let pass = |set: u64| (0..states).fold(set, |best, state| better(best, best ^ 1 << state));
        let best = match states {
            ..=10 => (1..1 << states).fold(0, better),
            _ => successors(Some(0), |&set| Some(pass(set)).filter(|&next| next != set))
                .last()
                .unwrap(),
        };
        let ends = members(best).map(|state| self.states[state].clone()).collect();
        (ends, frames(best).cloned().collect())
    }
}

/// The frame of each index: the sorted list, with each prefix's part cut to its rounded length.
pub fn rounded(frames: &[Word], precision: Option<usize>) -> Vec<Word> {
    let (mut list, mut exponent) = (frames.to_vec(), 0);
    let Some(precision) = precision else { return list };
    for position in (1..frames[0].len()).rev() {
        let parts = || list.chunk_by(|a, b| a[..position] == b[..position]);
        let widest = parts().map(|part| part.len().ilog2() as usize + 1).max().unwrap_or(0);
        exponent = exponent.max(widest.saturating_sub(precision));
        list =
            parts().flat_map(|part| &part[..part.len() >> exponent << exponent]).cloned().collect();
    }
    list
}

/// Reads any word as docs/formats.md says. A state is the first of the beginnings of frames that
/// have the same continuations.
pub struct Reader<'a> {
    lists: &'a Lists<'a>,
    /// By length, each beginning with its state.
    beginnings: Vec<BTreeMap<&'a [u8], &'a [u8]>>,
    /// Exact counts, so a state's weight is the number of frames that begin with it.
    frames: &'a [Word],
}

impl<'a> Reader<'a> {
    pub fn new(lists: &'a Lists, frames: &'a [Word]) -> Self {
        let of_length = |length: usize| {
            let mut states = BTreeMap::new();
            let with_state = |part: &'a [Word]| {
                let continuations: Vec<_> = part.iter().map(|frame| &frame[length..]).collect();
                (&part[0][..length], *states.entry(continuations).or_insert(&part[0][..length]))
            };
            frames.chunk_by(|a, b| a[..length] == b[..length]).map(with_state).collect()
        };
        Self { lists, beginnings: (0..=frames[0].len()).map(of_length).collect(), frames }
    }

    fn follow(&self, state: &[u8], symbol: u8) -> &'a [u8] {
        let (word, lists) = ([state, &[symbol]].concat(), self.lists);
        let beginnings = &self.beginnings[word.len()];
        if let Some(next) = beginnings.get(&word[..]) {
            return next;
        }
        let mut endings = (0..=word.len()).map(|from| &word[from..]);
        let ending = lists.followers(endings.find(|ending| lists.windows.allows(ending)).unwrap());
        let sum = |word: &[u8]| *lists.sums(word).last().unwrap();
        let distance =
            |other: &[u8]| (lists.followers(other) != ending, sum(other).abs_diff(sum(&word)));
        beginnings.iter().min_by_key(|(other, _)| distance(other)).unwrap().1
    }

    pub fn index(&self, word: &[u8]) -> usize {
        let mut state = &[][..];
        let threshold = |&symbol: &u8| {
            let is_below = |frame: &&Word| frame.starts_with(state) && frame[state.len()] < symbol;
            let below = self.frames.iter().filter(is_below).count();
            state = self.follow(state, symbol);
            below
        };
        word.iter().map(threshold).sum()
    }
}

/// The longest run of any three frames, or `None` if one frame is a single run.
pub fn max_run(frames: &[Word]) -> Option<usize> {
    let run_of =
        |symbol, word: &mut dyn Iterator<Item = &u8>| word.take_while(|s| **s == symbol).count();
    let across = |symbol| {
        let tails = frames.iter().map(|frame| run_of(symbol, &mut frame.iter().rev())).max();
        let heads = frames.iter().map(|frame| run_of(symbol, &mut frame.iter())).max();
        tails.unwrap() + heads.unwrap()
    };
    let within = frames.iter().map(|frame| longest_run(frame)).max().unwrap();
    (within < frames[0].len()).then(|| (0..16).map(across).fold(within, usize::max))
}
