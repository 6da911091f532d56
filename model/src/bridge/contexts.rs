//! What a bridge must know about the codewords on its two sides.

use std::collections::BTreeSet;

use crate::{Automaton, BadRequest, State, Symbol, Unrolled, refuse};

const MAX_SYMBOLS: usize = 64;
const MAX_CONTEXTS: usize = 1 << 21;

/// The state that a codeword ends in, and its last symbol.
type Tail = (State, Symbol);

/// What the first symbols of a codeword ask of the state before them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Head {
    first: Option<Symbol>,
    /// For each recurring state, where the symbols so far lead from it.
    leads_to: Vec<Option<u16>>,
    /// Once all lead to one state, later symbols rule out no more of them.
    settled: bool,
}

pub(super) struct Contexts<'a> {
    pub automaton: &'a Automaton,
    pub tails: Unrolled<Tail>,
    pub heads: Unrolled<Head>,
}

impl<'a> Contexts<'a> {
    pub fn new(automaton: &'a Automaton) -> Result<Self, BadRequest> {
        let (window, alphabet) = (automaton.memory().max(1), automaton.alphabet());
        let tails =
            Unrolled::new((automaton.start(), 0), window, alphabet, |&(state, _), symbol| {
                Some((automaton.step(state, symbol)?, symbol))
            });
        let leads_to = (0..automaton.recurring_states() as u16).map(Some).collect();
        let root = Head { first: None, leads_to, settled: false };
        let heads =
            Unrolled::new(root, window, alphabet, |head, symbol| head.step(automaton, symbol));
        if tails.ends.len() * heads.ends.len() > MAX_CONTEXTS {
            refuse!(
                "the bridge would have to tell more than {MAX_CONTEXTS} contexts apart; \
                 use fewer or shorter patterns"
            );
        }
        Ok(Self { automaton, tails, heads })
    }

    pub fn tail_state(&self, tail: usize) -> State {
        self.tails.ends[tail].0.0
    }

    /// One of the codeword endings that `tail` stands for. All have the same last symbol.
    pub fn tail_word(&self, tail: usize) -> &[Symbol] {
        &self.tails.ends[tail].1
    }

    /// One of the codeword beginnings that `head` stands for. All have the same first symbol.
    pub fn head_word(&self, head: usize) -> &[Symbol] {
        &self.heads.ends[head].1
    }

    pub fn head_may_follow(&self, head: usize, state: State) -> bool {
        self.heads.ends[head].0.leads_to[state].is_some()
    }

    /// A table by tail and then head.
    pub fn tabulate<T>(&self, mut entry: impl FnMut(usize, usize) -> T) -> Vec<Vec<T>> {
        (0..self.tails.ends.len())
            .map(|tail| (0..self.heads.ends.len()).map(|head| entry(tail, head)).collect())
            .collect()
    }

    /// The least length from `min_symbols` up at which every context has a pattern.
    pub fn shortest_bridge(&self, min_symbols: usize) -> Result<usize, BadRequest> {
        let mut reached: BTreeSet<BTreeSet<State>> =
            (0..self.tails.ends.len()).map(|tail| [self.tail_state(tail)].into()).collect();
        for symbols in 0..=MAX_SYMBOLS {
            let serves_every_head = |states: &BTreeSet<State>| {
                (0..self.heads.ends.len())
                    .all(|head| states.iter().any(|&state| self.head_may_follow(head, state)))
            };
            if symbols >= min_symbols && reached.iter().all(serves_every_head) {
                return Ok(symbols);
            }
            reached = reached.iter().map(|states| self.automaton.successors(states)).collect();
        }
        refuse!(
            "no bridge of a fixed length (up to {MAX_SYMBOLS} symbols) joins every two codewords: \
             some words can never follow others, or only at certain distances; forbid fewer \
             patterns, or also forbid the words that cannot be left or reached"
        )
    }
}

impl Head {
    fn step(&self, automaton: &Automaton, symbol: Symbol) -> Option<Self> {
        if self.settled {
            return Some(self.clone());
        }
        let advance = |state: &Option<u16>| Some(automaton.step((*state)?.into(), symbol)? as u16);
        let mut leads_to: Vec<Option<u16>> = self.leads_to.iter().map(advance).collect();
        let one = *leads_to.iter().flatten().next()?;
        let settled = leads_to.iter().flatten().all(|&state| state == one);
        if settled {
            leads_to.iter_mut().flatten().for_each(|state| *state = 0);
        }
        Some(Self { first: self.first.or(Some(symbol)), leads_to, settled })
    }
}
