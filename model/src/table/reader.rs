//! A sliding-block decoder as a few small look-ups, with no feedback.
//!
//! A table over the whole window would be far too large. All that matters of the later words is the
//! set of states that can send them, and those sets fall into a few *classes*. So a chain of look-ups
//! goes from the farthest word to the nearest, each taking a word and a class, and giving a class.
//! The earlier words have a chain of their own.

use std::collections::BTreeMap;

use super::{
    function::Function,
    graph::{Graph, States, Word},
    window::{Likeness, Window, senders},
};
use crate::{BadRequest, Numbering, bits_for};

/// The most sets of states at one place of a window.
const MAX_SETS: usize = 256;
const MAX_KEY_BITS: usize = 20;
const MAX_ROWS: usize = 1 << 21;

/// A function of a word, with the classes of the words after and before it above that.
#[derive(Debug, Clone)]
pub struct Lookup {
    /// Which word, counted from the first of the frame.
    pub place: isize,
    pub word_bits: usize,
    /// What gives those classes, unless there is only one.
    pub classes: Vec<Lookup>,
    /// One for each bit of the value.
    pub functions: Vec<Function>,
}

/// What decodes a frame.
#[derive(Debug, Clone)]
pub struct Reader {
    /// By step.
    pub messages: Vec<Lookup>,
    /// 1 for a frame that no state sends.
    pub flag: Lookup,
}

/// The keys by which a step's edges are found.
pub struct Keys {
    pub bits: usize,
    /// Each key with the number of an edge that it can stand for.
    pub rows: Vec<(usize, usize)>,
    classes: Vec<Lookup>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Behind,
    Ahead,
}

/// One word of a chain: the set of states on its near side, for each word and set on its far side.
struct Link {
    place: isize,
    /// The word, the far set's number, and the near set's.
    rows: Vec<(Word, usize, usize)>,
}

/// What is known of the state on one side of a word.
struct Chain {
    /// From the farthest word on.
    links: Vec<Link>,
    sets: Vec<States>,
}

/// Something that a look-up must tell: the rest of its key, a set's number, and the answer.
type Case = (usize, usize, usize);

impl Chain {
    /// Over the `words` words on one side of the word at `place`. With `all_words`, it also follows
    /// those that no state sends.
    fn new(
        graph: &Graph,
        place: isize,
        side: Side,
        words: usize,
        all_words: bool,
    ) -> Result<Self, BadRequest> {
        let (words, way) = (words as isize, if side == Side::Ahead { 1 } else { -1 });
        let farthest = graph.step_at(0, place + way * words + isize::from(side == Side::Ahead));
        let mut chain = Self { links: Vec::new(), sets: vec![graph.steps[farthest].all_states()] };
        for distance in (1..=words).rev() {
            let place = place + way * distance;
            let step = graph.step_at(0, place);
            let edges = senders(graph, step, side == Side::Ahead && distance == words);
            let (mut sets, mut rows) = (Numbering::default(), Vec::new());
            for (number, far) in chain.sets.iter().enumerate() {
                let mut near = vec![0; 1 << graph.word_bits(step)];
                for edge in &edges {
                    let [own, other] = if side == Side::Ahead {
                        [edge.from, edge.to]
                    } else {
                        [edge.to, edge.from]
                    };
                    near[usize::from(edge.word)] |= (far >> other & 1) << own;
                }
                let near = (0..=Word::MAX).zip(near).filter(|&(_, set)| all_words || set != 0);
                rows.extend(near.map(|(word, set)| (word, number, sets.number(set))));
                if sets.items().len() > MAX_SETS || rows.len() > MAX_ROWS {
                    return Err(too_large());
                }
            }
            chain.links.push(Link { place, rows });
            chain.sets = sets.into_items();
        }
        Ok(chain)
    }

    /// The sets that hold a state.
    fn holding(&self, state: usize) -> impl Iterator<Item = usize> {
        (0..self.sets.len()).filter(move |&set| self.sets[set] >> state & 1 == 1)
    }
}

fn too_large() -> BadRequest {
    BadRequest::new("the table's decoder would be too large; use shorter steps, or fewer states")
}

/// A class for each set, which differ wherever the answers do. Sets with the most rivals choose first.
fn classes_of(sets: usize, mut cases: Vec<Case>) -> Vec<usize> {
    cases.sort_unstable();
    cases.dedup();
    let mut rivals = vec![vec![false; sets]; sets];
    for same in cases.chunk_by(|one, other| one.0 == other.0) {
        for &(_, set, answer) in same {
            same.iter().filter(|it| it.2 != answer).for_each(|it| rivals[set][it.1] = true);
        }
    }
    let mut order = Vec::from_iter(0..sets);
    order.sort_by_cached_key(|&set| rivals[set].iter().filter(|is_rival| !**is_rival).count());
    let mut classes = vec![usize::MAX; sets];
    for set in order {
        let is_taken = |class| (0..sets).any(|other| rivals[set][other] && classes[other] == class);
        classes[set] =
            (0..sets).find(|&class| !is_taken(class)).expect("there is one for each set");
    }
    classes
}

/// The look-up that gives each nearest set its class, or `None` if all have the same.
fn classifier(
    graph: &Graph,
    links: &[Link],
    classes: &[usize],
) -> Result<Option<Lookup>, BadRequest> {
    let bits = bits_for(classes.iter().max().map_or(1, |most| most + 1));
    let Some((link, farther)) = links.split_last().filter(|_| bits > 0) else { return Ok(None) };
    let cases = link.rows.iter().map(|&(word, far, near)| (word.into(), far, classes[near]));
    Lookup::of_cases(graph, link.place, farther, cases.collect(), bits).map(Some)
}

impl Lookup {
    fn of_cases(
        graph: &Graph,
        place: isize,
        links: &[Link],
        cases: Vec<Case>,
        bits: usize,
    ) -> Result<Self, BadRequest> {
        let sets = cases
            .iter()
            .map(|case| case.1 + 1)
            .chain(links.last().into_iter().flat_map(|link| link.rows.iter().map(|row| row.2 + 1)))
            .max();
        let classes = classes_of(sets.unwrap_or(1), cases.clone());
        let word_bits = graph.word_bits(graph.step_at(0, place));
        let rows =
            cases.into_iter().map(|(word, set, answer)| (classes[set] << word_bits | word, answer));
        let classes = Vec::from_iter(classifier(graph, links, &classes)?);
        Self::new(place, word_bits, classes, rows.collect(), bits)
    }

    fn new(
        place: isize,
        word_bits: usize,
        classes: Vec<Self>,
        rows: BTreeMap<usize, usize>,
        bits: usize,
    ) -> Result<Self, BadRequest> {
        let mut lookup = Self { place, word_bits, classes, functions: Vec::new() };
        if lookup.key_bits() > MAX_KEY_BITS {
            return Err(too_large());
        }
        lookup.functions = Function::for_each_bit(lookup.key_bits(), &Vec::from_iter(rows), bits);
        Ok(lookup)
    }

    pub fn key_bits(&self) -> usize {
        self.word_bits + self.classes.iter().map(|class| class.functions.len()).sum::<usize>()
    }

    /// Of its functions, and of all that it rests on.
    pub fn weight(&self) -> usize {
        let own = self.functions.iter().map(Function::weight);
        own.chain(self.classes.iter().map(Self::weight)).sum()
    }

    /// The places of its own word and of all that it rests on.
    pub fn places(&self) -> Vec<isize> {
        self.classes.iter().flat_map(Self::places).chain([self.place]).collect()
    }
}

impl Keys {
    /// They tell a step's groups apart, and so do not depend on which message each group has.
    pub fn new(graph: &Graph, step: usize, window: Window) -> Result<Self, BadRequest> {
        let (groups, place) = (Likeness::new(graph, window).groups(step, window), step as isize);
        let ahead = Chain::new(graph, place, Side::Ahead, window.ahead, false)?;
        let behind = Chain::new(graph, place, Side::Behind, window.behind, false)?;
        let (edges, mut seen) = (senders(graph, step, window.ahead == 0), Vec::new());
        for edge in &edges {
            for past in behind.holding(edge.from) {
                seen.extend(ahead.holding(edge.to).map(|future| (edge, future, past)));
            }
            if seen.len() > MAX_ROWS {
                return Err(too_large());
            }
        }
        let word_bits = graph.word_bits(step);
        let case = |edge: &super::window::Sender, other: usize, set: usize| {
            (other << word_bits | usize::from(edge.word), set, groups[edge.number])
        };
        let cases = seen.iter().map(|&(edge, future, past)| case(edge, past, future));
        let futures = classes_of(ahead.sets.len(), cases.collect());
        let cases = seen.iter().map(|&(edge, future, past)| case(edge, futures[future], past));
        let pasts = classes_of(behind.sets.len(), cases.collect());

        let later = classifier(graph, &ahead.links, &futures)?;
        let future_bits = later.as_ref().map_or(0, |lookup| lookup.functions.len());
        let classes =
            Vec::from_iter(later.into_iter().chain(classifier(graph, &behind.links, &pasts)?));
        let mut rows = Vec::from_iter(seen.into_iter().map(|(edge, future, past)| {
            (case(edge, pasts[past] << future_bits | futures[future], 0).0, edge.number)
        }));
        rows.sort_unstable();
        rows.dedup();
        let bits = word_bits + classes.iter().map(|it| it.functions.len()).sum::<usize>();
        Ok(Self { bits, rows, classes })
    }

    /// Of the look-ups that give the classes.
    pub fn weight(&self) -> usize {
        self.classes.iter().map(Lookup::weight).sum()
    }
}

impl Reader {
    /// The graph's states have an edge for each message, and `windows` are its own.
    pub fn new(graph: &Graph, windows: &[Window]) -> Result<Self, BadRequest> {
        let message = |(step, &window)| {
            let Keys { rows, classes, .. } = Keys::new(graph, step, window)?;
            let bits = graph.steps[step].size.bits;
            let rows = rows.into_iter().map(|(key, edge)| (key, edge % (1 << bits))).collect();
            Lookup::new(step as isize, graph.word_bits(step), classes, rows, bits)
        };
        let messages = windows.iter().enumerate().map(message).collect::<Result<_, _>>()?;
        Ok(Self { messages, flag: Self::flag(graph)? })
    }

    pub fn flag(graph: &Graph) -> Result<Lookup, BadRequest> {
        let last = graph.steps.len() - 1;
        let before = Chain::new(graph, last as isize, Side::Behind, last, true)?;
        let mut senders_of = vec![0; 1 << graph.word_bits(last)];
        for edge in senders(graph, last, true) {
            senders_of[usize::from(edge.word)] |= 1 << edge.from;
        }
        if senders_of.len() * before.sets.len() > MAX_ROWS {
            return Err(too_large());
        }
        let late = usize::from(graph.late_bit(last));
        let cases = before.sets.iter().enumerate().flat_map(|(set, states)| {
            let words = senders_of.iter().enumerate().filter(move |(word, _)| word & late == 0);
            words.map(move |(word, senders)| (word, set, usize::from(senders & states == 0)))
        });
        Lookup::of_cases(graph, last as isize, &before.links, cases.collect(), 1)
    }

    pub fn weight(&self) -> usize {
        self.messages.iter().chain([&self.flag]).map(Lookup::weight).sum()
    }
}

impl Graph {
    /// Of the functions of all steps' encoders.
    pub fn encoder_weight(&self) -> usize {
        (0..self.steps.len()).flat_map(|step| self.encoder(step)).map(|it| it.weight()).sum()
    }

    /// A step's word below its next state, as functions of its message below its state.
    pub fn encoder(&self, step: usize) -> Vec<Function> {
        let (own, word_bits) = (&self.steps[step], self.word_bits(step));
        let row = |(key, (_, edge)): (usize, (usize, super::Edge))| {
            (key, usize::from(edge.to) << word_bits | usize::from(edge.word))
        };
        let rows = Vec::from_iter(own.edges().enumerate().map(row));
        let next_bits = bits_for(self.steps[self.step_at(step, 1)].states.len());
        let key_bits = own.size.bits + bits_for(own.states.len());
        Function::for_each_bit(key_bits, &rows, word_bits + next_bits)
    }
}
