//! How many words around its own a message depends on.

use super::graph::{Graph, States, Word, members};
use crate::Numbering;

/// The most words that a decoder looks ahead, and back.
pub const MAX_REACH: usize = 16;

/// The words before and after one step's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub behind: usize,
    pub ahead: usize,
}

/// For each state, those that can be mistaken for it.
type Alike = Vec<States>;

/// Which states can send the same words, and which can follow them. Both are by the number of
/// words, and then by step.
pub struct Likeness<'a> {
    graph: &'a Graph,
    futures: Vec<Vec<Alike>>,
    pasts: Vec<Vec<Alike>>,
}

/// An edge with its number.
#[derive(Clone, Copy)]
pub(super) struct Sender {
    pub word: Word,
    pub from: usize,
    pub to: usize,
    pub number: usize,
}

/// A step's edges in the order of their words. The last word that a reader has lacks its late bit.
pub(super) fn senders(graph: &Graph, step: usize, is_last: bool) -> Vec<Sender> {
    let seen = if is_last { !graph.late_bit(step) } else { Word::MAX };
    let edges = graph.steps[step].edges().enumerate();
    let mut senders = Vec::from_iter(edges.map(|(number, (from, edge))| Sender {
        word: edge.word & seen,
        from,
        to: edge.to.into(),
        number,
    }));
    senders.sort_by_key(|sender| sender.word);
    senders
}

fn by_word(senders: &[Sender]) -> impl Iterator<Item = &[Sender]> {
    senders.chunk_by(|one, other| one.word == other.word)
}

impl<'a> Likeness<'a> {
    /// For windows up to `most`.
    pub fn new(graph: &'a Graph, most: Window) -> Self {
        let all = graph.steps.iter().map(|step| vec![step.all_states(); step.states.len()]);
        let (mut futures, mut pasts) = (vec![Vec::from_iter(all.clone())], vec![all.collect()]);
        let steps = 0..graph.steps.len();
        let edges = |is_last| Vec::from_iter(steps.clone().map(|it| senders(graph, it, is_last)));
        let (whole, last) = (edges(false), edges(true));
        let longer =
            |known: &Alike, edges: &[Sender], step: usize, ends: fn(&Sender) -> [usize; 2]| {
                let mut alike = vec![0; graph.steps[step].states.len()];
                for same in by_word(edges) {
                    for [near, far] in same.iter().map(ends) {
                        let others =
                            same.iter().map(ends).filter(|it| known[far] >> it[1] & 1 == 1);
                        others.for_each(|[other, _]| alike[near] |= 1 << other);
                    }
                }
                alike
            };
        for words in 0..most.ahead {
            let edges = if words == 0 { &last } else { &whole };
            let at = |step| {
                let known = &futures[words][graph.step_at(step, 1)];
                longer(known, &edges[step], step, |edge| [edge.from, edge.to])
            };
            futures.push(steps.clone().map(at).collect());
        }
        for words in 0..most.behind {
            let at = |step| {
                let (before, known): (_, &Vec<Alike>) = (graph.step_at(step, -1), &pasts[words]);
                longer(&known[before], &whole[before], step, |edge| [edge.to, edge.from])
            };
            pasts.push(steps.clone().map(at).collect());
        }
        Self { graph, futures, pasts }
    }

    /// The pairs of a step's edges that look the same through a window, by their numbers.
    fn pairs(&self, step: usize, window: Window, mut found: impl FnMut(usize, usize)) {
        let futures = &self.futures[window.ahead][self.graph.step_at(step, 1)];
        let pasts = &self.pasts[window.behind][step];
        for same in by_word(&senders(self.graph, step, window.ahead == 0)) {
            for (place, one) in same.iter().enumerate() {
                let is_alike = |other: &&Sender| {
                    futures[one.to] >> other.to & pasts[one.from] >> other.from & 1 == 1
                };
                same[..place].iter().filter(is_alike).for_each(|it| found(it.number, one.number));
            }
        }
    }

    /// A number for each edge of a step. Those with the same number must carry the same message.
    pub fn groups(&self, step: usize, window: Window) -> Vec<usize> {
        let mut parents = Vec::from_iter(0..self.graph.steps[step].edges().count());
        let root = |parents: &[usize], edge: usize| {
            let up = |&edge: &usize| Some(parents[edge]).filter(|&parent| parent != edge);
            std::iter::successors(Some(edge), up).last().unwrap_or(edge)
        };
        self.pairs(step, window, |one, other| {
            let [one, other] = [one, other].map(|edge| root(&parents, edge));
            parents[one.max(other)] = one.min(other);
        });
        let mut numbers = Numbering::default();
        (0..parents.len()).map(|edge| numbers.number(root(&parents, edge))).collect()
    }

    /// Two edges that look the same, but have different messages.
    fn clash(&self, step: usize, window: Window) -> Option<[usize; 2]> {
        let (messages, mut clash) = (1 << self.graph.steps[step].size.bits, None);
        self.pairs(step, window, |one, other| {
            clash = clash.or((one % messages != other % messages).then_some([one, other]));
        });
        clash
    }
}

impl Graph {
    /// Each step's least window, if possible with no word behind. Without one, it returns a step
    /// and two of its edges that no window tells apart.
    pub fn windows(&self) -> Result<Vec<Window>, (usize, [usize; 2])> {
        let widest = Window { behind: MAX_REACH, ahead: MAX_REACH };
        let likeness = Likeness::new(self, widest);
        let window = |step| {
            if let Some(edges) = likeness.clash(step, widest) {
                return Err((step, edges));
            }
            let works = |window: &Window| likeness.clash(step, *window).is_none();
            let least = |behind| (0..=MAX_REACH).map(|ahead| Window { behind, ahead }).find(works);
            Ok(least(0).unwrap_or_else(|| {
                let Window { ahead, .. } = least(MAX_REACH).unwrap_or(widest);
                (1..MAX_REACH)
                    .map(|behind| Window { behind, ahead })
                    .find(works)
                    .unwrap_or(Window { behind: MAX_REACH, ahead })
            }))
        };
        (0..self.steps.len()).map(window).collect()
    }

    /// The words of so many whole frames that lead to a state of the first step, if it has such a past.
    pub(super) fn lead_in(&self, start: usize, frames: usize) -> Option<Vec<Word>> {
        let count = frames * self.steps.len();
        let mut reached = vec![self.steps[0].all_states()];
        for place in 0..count {
            let states = &self.steps[place % self.steps.len()].states;
            let edges = members(reached[place]).flat_map(|state| &states[state]);
            reached.push(edges.fold(0, |next, edge| next | 1 << edge.to));
        }
        let (mut state, mut words) = (start, vec![0; count]);
        for place in (0..count).rev() {
            let (from, edge) =
                self.steps[place % self.steps.len()].edges().find(|(from, edge)| {
                    usize::from(edge.to) == state && reached[place] >> from & 1 == 1
                })?;
            (state, words[place]) = (from, edge.word);
        }
        Some(words)
    }
}
