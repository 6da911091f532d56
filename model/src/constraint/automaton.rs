//! The minimal automaton of the words that can occur inside an endless valid stream.

use std::collections::{BTreeSet, VecDeque};

use super::{
    Sums,
    edges::{Edges, minimize, trim_dead_ends},
};
use crate::{BadRequest, Constraint, Numbering, Symbol, refuse};

/// The most states of a minimal automaton, its start-up states included.
const MAX_STATES: usize = 1024;
/// Bounds the work done before minimizing, so that a refusal comes quickly.
const MAX_SUBSET_ENTRIES: usize = 4_000_000;

pub type State = usize;

/// States that recur in a stream are numbered first; those seen only near the start follow.
#[derive(Debug, Clone)]
pub struct Automaton {
    edges: Edges,
    start: State,
    recurring: usize,
    memory: usize,
}

impl Automaton {
    pub fn new(constraint: &Constraint) -> Result<Self, BadRequest> {
        let mut matcher = pattern_matcher(constraint);
        let endless = trim_dead_ends(&mut matcher);
        if endless.is_empty() {
            refuse!("the capacity is zero: no endless stream avoids these patterns; forbid fewer");
        }
        let minimal = minimize(&determinize(&matcher, endless)?, MAX_STATES);
        let (edges, numbers) = minimal.ok_or_else(too_many_states)?;
        let automaton = Self::with_recurring_states_first(&edges, numbers[0]);
        if !automaton.has_a_choice_in_a_loop() {
            refuse!(
                "the capacity is zero: these patterns leave only streams that repeat; forbid fewer"
            );
        }
        Ok(automaton)
    }

    fn with_recurring_states_first(edges: &Edges, start: State) -> Self {
        let recurring = trim_dead_ends(&mut edges.clone());
        let mut order = recurring.clone();
        order.extend((0..edges.len()).filter(|state| !recurring.contains(state)));
        let mut renamed = vec![0; edges.len()];
        for (new, &old) in order.iter().enumerate() {
            renamed[old] = new;
        }
        let rename = |&old: &State| edges[old].iter().map(|to| to.map(|to| renamed[to])).collect();
        let edges = order.iter().map(rename).collect();
        let memory = memory_of(&edges);
        Self { edges, start: renamed[start], recurring: recurring.len(), memory }
    }

    pub fn alphabet(&self) -> usize {
        self.edges[0].len()
    }

    pub fn states(&self) -> usize {
        self.edges.len()
    }

    /// How many states recur in an endless stream. They are numbered from 0.
    pub fn recurring_states(&self) -> usize {
        self.recurring
    }

    /// The state before a codeword's first symbol.
    pub fn start(&self) -> State {
        self.start
    }

    /// How many of the latest symbols determine this automaton's state. A trellis may need more.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The next state by symbol.
    pub(crate) fn row(&self, state: State) -> &[Option<State>] {
        &self.edges[state]
    }

    /// Every state with the first of the shortest words that lead to it, in the order of those.
    pub fn first_words(&self) -> Vec<(State, Vec<Symbol>)> {
        let mut seen = vec![false; self.states()];
        seen[self.start] = true;
        let mut found = vec![(self.start, Vec::new())];
        for place in 0..self.states() {
            let (state, word) = found[place].clone();
            for (symbol, to) in self.choices(state) {
                if !std::mem::replace(&mut seen[to], true) {
                    found.push((to, [&word[..], &[symbol]].concat()));
                }
            }
        }
        found
    }

    /// The next state, or `None` if the symbol is forbidden here or outside the alphabet.
    pub fn step(&self, state: State, symbol: Symbol) -> Option<State> {
        *self.edges[state].get(usize::from(symbol))?
    }

    pub fn walk(&self, from: State, word: &[Symbol]) -> Option<State> {
        word.iter().try_fold(from, |state, &symbol| self.step(state, symbol))
    }

    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.walk(self.start, word).is_some()
    }

    /// The symbols allowed in `state`, in order, each with the state it leads to. Never empty.
    pub fn choices(&self, state: State) -> impl DoubleEndedIterator<Item = (Symbol, State)> {
        let allowed = |(symbol, to): (usize, &Option<State>)| Some((symbol as Symbol, (*to)?));
        self.edges[state].iter().enumerate().filter_map(allowed)
    }

    /// The states that one more symbol can lead to.
    pub fn successors(&self, states: &BTreeSet<State>) -> BTreeSet<State> {
        states.iter().flat_map(|&state| self.choices(state)).map(|(_, to)| to).collect()
    }

    /// Bits a symbol: the logarithm of the largest eigenvalue of the state diagram.
    pub fn capacity(&self) -> f64 {
        self.capacity_within(&Sums::UNBOUNDED)
    }

    /// For each recurring state with each running sum, the next such pair by symbol.
    pub(crate) fn with_sums(&self, sums: &Sums) -> impl Iterator<Item = Vec<Option<State>>> {
        (0..self.recurring * sums.count()).map(|pair| {
            let (state, sum) = (pair / sums.count(), pair % sums.count());
            let next = |(symbol, to): (Symbol, &Option<State>)| {
                Some((*to)? * sums.count() + sums.after(sum, symbol)?)
            };
            (0..).zip(&self.edges[state]).map(next).collect()
        })
    }

    /// The capacity for streams whose running sum stays among `sums`.
    pub(crate) fn capacity_within(&self, sums: &Sums) -> f64 {
        let successors = |row: Vec<Option<State>>| Vec::from_iter(row.into_iter().flatten());
        let diagram = Vec::from_iter(self.with_sums(sums).map(successors));
        // Adding the identity keeps the power iteration from oscillating on a periodic diagram.
        let mut weights = vec![1.0; diagram.len()];
        let mut growth = 0.0;
        for _ in 0..100_000 {
            let through = |row: &Vec<usize>| row.iter().map(|&to| weights[to]).sum::<f64>();
            let next: Vec<f64> =
                weights.iter().zip(&diagram).map(|(own, row)| own + through(row)).collect();
            growth = next.iter().copied().fold(0.0, f64::max);
            let scaled: Vec<f64> = next.iter().map(|weight| weight / growth).collect();
            let settled = scaled.iter().zip(&weights).all(|(new, old)| (new - old).abs() < 1e-15);
            weights = scaled;
            if settled {
                break;
            }
        }
        (growth - 1.0).log2()
    }

    /// Whether some state has two ways out that both lead back: the test for positive capacity.
    fn has_a_choice_in_a_loop(&self) -> bool {
        let reachable: Vec<Vec<bool>> = (0..self.recurring)
            .map(|from| {
                let mut seen = vec![false; self.recurring];
                let mut open = vec![from];
                while let Some(state) = open.pop() {
                    if !std::mem::replace(&mut seen[state], true) {
                        open.extend(self.choices(state).map(|(_, to)| to));
                    }
                }
                seen
            })
            .collect();
        (0..self.recurring)
            .any(|state| self.choices(state).filter(|&(_, to)| reachable[to][state]).count() > 1)
    }
}

fn too_many_states() -> BadRequest {
    BadRequest::new(format!(
        "this constraint needs more than {MAX_STATES} states; use fewer or shorter patterns"
    ))
}

/// The Aho–Corasick automaton, without the edges that would complete a pattern.
fn pattern_matcher(constraint: &Constraint) -> Edges {
    let alphabet = constraint.alphabet();
    let mut edges: Edges = vec![vec![None; alphabet]];
    let mut forbidden = vec![false];
    for pattern in constraint.patterns() {
        let mut node = 0;
        for &symbol in pattern {
            let fresh = edges.len();
            node = *edges[node][usize::from(symbol)].get_or_insert(fresh);
            if node == fresh {
                edges.push(vec![None; alphabet]);
                forbidden.push(false);
            }
        }
        forbidden[node] = true;
    }
    let mut open = VecDeque::from([(0, None)]);
    while let Some((node, fallback)) = open.pop_front() {
        let inherited: Vec<State> = match fallback {
            Some(shorter) => {
                forbidden[node] |= forbidden[shorter];
                let row: &Vec<Option<State>> = &edges[shorter];
                row.iter().flatten().copied().collect()
            }
            None => vec![0; alphabet],
        };
        for (edge, inherited) in edges[node].iter_mut().zip(inherited) {
            match *edge {
                Some(child) => open.push_back((child, Some(inherited))),
                None => *edge = Some(inherited),
            }
        }
    }
    for edge in edges.iter_mut().flatten() {
        *edge = edge.filter(|&to| !forbidden[to]);
    }
    edges
}

/// The subset construction. State 0 of the result stands for "any of `origins`".
fn determinize(edges: &Edges, origins: Vec<State>) -> Result<Edges, BadRequest> {
    let mut subsets = Numbering::default();
    subsets.number(origins);
    let mut result = Edges::new();
    let mut entries = 0;
    while let Some(subset) = subsets.items().get(result.len()).cloned() {
        entries += subset.len() * edges[0].len();
        if entries > MAX_SUBSET_ENTRIES {
            return Err(too_many_states());
        }
        let row = (0..edges[0].len()).map(|symbol| {
            let mut next: Vec<State> =
                subset.iter().filter_map(|&state| edges[state][symbol]).collect();
            next.sort_unstable();
            next.dedup();
            (!next.is_empty()).then(|| subsets.number(next))
        });
        result.push(row.collect());
    }
    Ok(result)
}

/// The least k for which any k symbols lead all states that allow them to one state.
fn memory_of(edges: &Edges) -> usize {
    let mut undecided = BTreeSet::from([(0..edges.len()).collect::<BTreeSet<State>>()]);
    for symbols in 0.. {
        undecided.retain(|states| states.len() > 1);
        if undecided.is_empty() {
            return symbols;
        }
        let after = |states: &BTreeSet<State>, symbol: usize| {
            states.iter().filter_map(|&state| edges[state][symbol]).collect()
        };
        undecided = undecided
            .iter()
            .flat_map(|states| (0..edges[0].len()).map(move |symbol| after(states, symbol)))
            .collect();
    }
    unreachable!("the longest pattern bounds the memory")
}
