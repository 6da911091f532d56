//! A code's derivation as plain data, for `locogen info` and for datasheets.

use std::collections::VecDeque;

use serde::Serialize;

use crate::{Classifier, Code, Recurrence, State, Symbol, Unrolled};

/// Up to this many words, a bridge's classes list every member.
const MAX_LISTED_WORDS: u32 = 256;

/// Words are spelled with the symbols' names. Field names are keys of `locogen info --json`.
#[derive(Debug, Clone, Serialize)]
pub struct Tables {
    /// The symbols' names, in lexicographic order.
    pub symbols: String,
    pub patterns: Vec<String>,
    pub recurrence: Recurrence,
    /// A codeword starts in the state whose `example` is empty.
    pub states: Vec<StateRow>,
    /// One row for each state and each symbol allowed in it.
    pub merging_variables: Vec<MergingRow>,
    pub bridge: BridgeTable,
}

#[derive(Debug, Clone, Serialize)]
pub struct StateRow {
    /// The first of the shortest words that lead to the state.
    pub example: String,
    /// Its place in [`crate::Counts::tables`], or `None` if no symbol leads to the state.
    pub count_table: Option<usize>,
    /// The next state for each symbol, or `None` where the symbol is forbidden.
    pub next: Vec<Option<State>>,
}

/// What `symbol` adds to the index in `state`: the sum of `terms`.
#[derive(Debug, Clone, Serialize)]
pub struct MergingRow {
    pub state: State,
    pub symbol: char,
    pub terms: Vec<Term>,
}

/// A multiple of a count table's entry for the number of symbols still to come.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Term {
    pub count_table: usize,
    pub times: u8,
}

#[derive(Debug, Clone, Serialize)]
pub struct BridgeTable {
    /// Endings of the codeword before the bridge, by class.
    pub tails: Vec<Vec<String>>,
    /// Beginnings of the codeword after it, by class.
    pub heads: Vec<Vec<String>>,
    /// Whether `tails` and `heads` list every word, and not one example for each class.
    pub complete: bool,
    /// The menu's number, by tail class and then head class.
    pub menu_of: Vec<Vec<usize>>,
    /// The patterns, by menu and then label.
    pub menus: Vec<Vec<String>>,
}

impl Code {
    pub fn tables(&self) -> Tables {
        Tables {
            symbols: self.constraint().names(),
            patterns: self.constraint().spelled_patterns(),
            recurrence: Recurrence::new(self.automaton()),
            states: self.state_rows(),
            merging_variables: self.merging_rows(),
            bridge: self.bridge_table(),
        }
    }

    fn state_rows(&self) -> Vec<StateRow> {
        let (automaton, counts) = (self.automaton(), self.counts());
        let mut examples = vec![None; automaton.states()];
        let mut open = VecDeque::from([(automaton.start(), Vec::new())]);
        while let Some((state, word)) = open.pop_front() {
            if examples[state].is_none() {
                examples[state] = Some(self.constraint().spell(&word));
                let longer = |(symbol, to)| (to, [&word[..], &[symbol]].concat());
                open.extend(automaton.choices(state).map(longer));
            }
        }
        let row = |(state, example): (State, Option<String>)| StateRow {
            example: example.expect("every state can be reached"),
            count_table: Some(counts.table_of(state)).filter(|&k| k < counts.tables().len()),
            next: (0..automaton.alphabet() as Symbol).map(|s| automaton.step(state, s)).collect(),
        };
        examples.into_iter().enumerate().map(row).collect()
    }

    fn merging_rows(&self) -> Vec<MergingRow> {
        let automaton = self.automaton();
        let names: Vec<char> = self.constraint().names().chars().collect();
        let row = |state, symbol: Symbol| {
            let variables = self.counts().merging_variables(automaton, state, symbol);
            let used = variables.into_iter().enumerate().filter(|&(_, times)| times > 0);
            let terms = used.map(|(count_table, times)| Term { count_table, times }).collect();
            MergingRow { state, symbol: names[usize::from(symbol)], terms }
        };
        (0..automaton.states())
            .flat_map(|state| automaton.choices(state).map(move |(symbol, _)| row(state, symbol)))
            .collect()
    }

    pub fn bridge_table(&self) -> BridgeTable {
        let bridge = self.bridge();
        let complete = *self.cardinality(bridge.window()) <= MAX_LISTED_WORDS.into();
        let spell_all = |menu: &Vec<Vec<Symbol>>| {
            menu.iter().map(|pattern| self.constraint().spell(pattern)).collect()
        };
        let menu_of = bridge.menu_table().to_vec();
        BridgeTable {
            tails: self.members(bridge.tail_classifier(), menu_of.len(), complete),
            heads: self.members(bridge.head_classifier(), menu_of[0].len(), complete),
            complete,
            menu_of,
            menus: bridge.menus().iter().map(spell_all).collect(),
        }
    }

    /// The valid words of each class: all of them, or only the first.
    fn members(&self, classifier: &Classifier, classes: usize, all: bool) -> Vec<Vec<String>> {
        let automaton = self.automaton();
        // Words that agree in state and node are merged, unless they carry their own symbols.
        let step = |(layer, node, state, word): &(usize, usize, State, Vec<Symbol>), symbol| {
            let state = automaton.step(*state, symbol)?;
            let word = if all { [&word[..], &[symbol]].concat() } else { Vec::new() };
            Some((layer + 1, classifier.layers()[*layer][*node][usize::from(symbol)], state, word))
        };
        let root = (0, 0, automaton.start(), Vec::new());
        let words = Unrolled::new(root, classifier.window(), automaton.alphabet(), step);
        let mut members = vec![Vec::new(); classes];
        for ((_, class, ..), word) in &words.ends {
            if all || members[*class].is_empty() {
                members[*class].push(self.constraint().spell(word));
            }
        }
        members
    }
}
