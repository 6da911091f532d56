//! Frames that need no bridge, after Freiman and Wyner. docs/formats.md gives the rule, which is
//! a part of the frame format.

use std::ops::AddAssign;

use num_traits::{One, Zero};

use super::ends;
use crate::{Automaton, Numbering, State, Symbol, constraint::Sums};

/// A self-clocking frame does not open with so many equal symbols.
const OPENING: usize = 3;

/// A frame is allowed after each state of `ends`, leads from each into `ends`, and sums to zero.
#[derive(Debug, Clone)]
pub(crate) struct Direct {
    pub ends: Vec<State>,
    pub sums: Sums,
    pub mixed_opening: Option<usize>,
}

/// Follows a frame from its start, apart from its sum. Node 0 is the start.
pub(crate) struct FrameAutomaton {
    pub edges: Vec<Vec<Option<usize>>>,
    /// Whether a frame may end at the node.
    pub closes: Vec<bool>,
    /// The automaton's state after the frame's own symbols.
    pub own_states: Vec<State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// Where the symbols so far lead from the states of `ends`.
    states: Vec<State>,
    own_state: State,
    opening: Opening,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Opening {
    Empty,
    Repeats { symbol: Symbol, times: usize },
    Passed,
}

impl Direct {
    pub fn new(automaton: &Automaton, sums: Sums, self_clocking: bool, length: usize) -> Self {
        let mixed_opening = self_clocking.then_some(OPENING.min(length));
        let mut direct = Self { ends: Vec::new(), sums, mixed_opening };
        direct.ends = ends::choose(automaton, length, |ends, length| {
            direct.with_ends(ends).counts(automaton, length)[length]
        });
        direct
    }

    fn with_ends(&self, ends: &[State]) -> Self {
        Self { ends: ends.to_vec(), ..self.clone() }
    }

    pub fn frame_automaton(&self, automaton: &Automaton) -> FrameAutomaton {
        let opening = if self.mixed_opening.is_some() { Opening::Empty } else { Opening::Passed };
        let mut nodes = Numbering::default();
        nodes.number(Node { states: self.ends.clone(), own_state: automaton.start(), opening });
        let mut edges = Vec::new();
        while let Some(node) = nodes.items().get(edges.len()).cloned() {
            let next = |symbol| Some(nodes.number(self.after(automaton, &node, symbol)?));
            edges.push((0..automaton.alphabet() as Symbol).map(next).collect());
        }
        let mut is_end = vec![false; automaton.states()];
        self.ends.iter().for_each(|&state| is_end[state] = true);
        let closes =
            |node: &Node| !node.states.is_empty() && node.states.iter().all(|&state| is_end[state]);
        FrameAutomaton {
            edges,
            closes: nodes.items().iter().map(closes).collect(),
            own_states: nodes.items().iter().map(|node| node.own_state).collect(),
        }
    }

    fn after(&self, automaton: &Automaton, node: &Node, symbol: Symbol) -> Option<Node> {
        let opening = match node.opening {
            Opening::Empty => Opening::Repeats { symbol, times: 1 },
            Opening::Repeats { symbol: first, times } if first == symbol => {
                Opening::Repeats { symbol, times: times + 1 }
            }
            _ => Opening::Passed,
        };
        if matches!(opening, Opening::Repeats { times, .. } if Some(times) == self.mixed_opening) {
            return None;
        }
        let step = |&state: &State| automaton.step(state, symbol);
        let mut states = node.states.iter().map(step).collect::<Option<Vec<State>>>()?;
        states.sort_unstable();
        states.dedup();
        Some(Node { states, own_state: automaton.step(node.own_state, symbol)?, opening })
    }

    /// How many words obey this rule, at each length from 0 to `length`.
    pub fn counts<N>(&self, automaton: &Automaton, length: usize) -> Vec<N>
    where
        N: Clone + Zero + One + for<'a> AddAssign<&'a N>,
    {
        let FrameAutomaton { edges, closes, .. } = self.frame_automaton(automaton);
        let sums = self.sums.count();
        let moves: Vec<Vec<Option<usize>>> = (0..sums)
            .map(|sum| (0..edges[0].len() as Symbol).map(|s| self.sums.after(sum, s)).collect())
            .collect();
        let mut words = vec![N::zero(); edges.len() * sums];
        let mut longer = words.clone();
        words[self.sums.zero()] = N::one();
        let mut counts = Vec::new();
        loop {
            let mut closed = N::zero();
            for (by_sum, _) in words.chunks(sums).zip(&closes).filter(|(_, closes)| **closes) {
                closed += &by_sum[self.sums.zero()];
            }
            counts.push(closed);
            if counts.len() > length {
                return counts;
            }
            for (by_sum, row) in words.chunks_mut(sums).zip(&edges) {
                for (words, moves) in by_sum.iter_mut().zip(&moves).filter(|(n, _)| !n.is_zero()) {
                    for (node, sum) in row.iter().zip(moves) {
                        if let (Some(node), Some(sum)) = (node, sum) {
                            longer[node * sums + sum] += words;
                        }
                    }
                    words.set_zero();
                }
            }
            std::mem::swap(&mut words, &mut longer);
        }
    }
}
