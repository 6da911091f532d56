//! Which message takes which edge. That decides the size of encoder and decoder, so it is annealed.

use locogen_model::{
    bits_for,
    table::{Graph, Keys, States, members},
};
use rand::RngExt;

use crate::{
    Random,
    messages::Choice,
    tally::{LANES, Tally},
};

/// Past this, the tallies would be too large.
pub const MOST_INPUTS: usize = 12;
/// The fractions of a unit of cost that a rise is compared in.
const DEGREES: u64 = 1 << 16;

/// A state, a message and an edge.
type Entry = (usize, usize, usize);

/// One step's choice while it changes.
struct Labels<'a> {
    choice: &'a mut Choice,
    message_bits: usize,
    /// By edge: its word below its next state, and the decoder's keys for it.
    values: Vec<usize>,
    keys: Vec<Vec<usize>>,
    /// By state, the number of its first edge, and then the number of edges.
    firsts: Vec<usize>,
    /// By group: how many of its edges are in use, and their message.
    uses: Vec<(usize, usize)>,
    /// By key: how many edges in use have it.
    key_uses: Vec<usize>,
    encoder: Tally,
    decoder: Tally,
    work: u64,
}

/// The inputs of a step's encoder, and the bits that it gives.
pub fn encoder_size(graph: &Graph, step: usize) -> [usize; 2] {
    let (own, next) = (&graph.steps[step], &graph.steps[graph.step_at(step, 1)]);
    [
        own.size.bits + bits_for(own.states.len()),
        graph.word_bits(step) + bits_for(next.states.len()),
    ]
}

/// Improves a step's choice within so much work, as the temperature falls from one to the other.
pub fn anneal(
    graph: &Graph,
    step: usize,
    choice: &mut Choice,
    heat: [u64; 2],
    work: u64,
    random: &mut Random,
) {
    let Some(mut labels) = Labels::new(graph, step, choice) else { return };
    let mut cost = labels.cost();
    let mut best = (labels.weight(), cost, labels.choice.edges.clone());
    let mut undo = Vec::new();
    while labels.work < work {
        let temperature = heat[0] - (heat[0] - heat[1]) * labels.work / work;
        labels.change(random, &mut undo);
        let changed = labels.cost();
        if u64::from(changed) * DEGREES
            <= u64::from(cost) * DEGREES + temperature * surprise(random) / 100
        {
            cost = changed;
            let weight = labels.weight();
            if (weight, cost) < (best.0, best.1) {
                best = (weight, cost, labels.choice.edges.clone());
            }
            undo.clear();
        }
        while let Some(entries) = undo.pop() {
            labels.set(entries);
        }
    }
    choice.edges = best.2;
}

/// About −log₂ of a random fraction, in [`DEGREES`]. Whole numbers make it the same on any machine.
fn surprise(random: &mut Random) -> u64 {
    let bits = random.random::<u64>();
    u64::from((bits as u32).leading_zeros()) * DEGREES + (bits >> 32) % DEGREES
}

impl<'a> Labels<'a> {
    fn new(graph: &Graph, step: usize, choice: &'a mut Choice) -> Option<Self> {
        let (own, [inputs, outputs]) = (&graph.steps[step], encoder_size(graph, step));
        let found = Keys::new(graph, step, choice.window).ok()?;
        (inputs.max(found.bits) <= MOST_INPUTS && outputs <= LANES).then_some(())?;
        let value = |(_, edge): (usize, locogen_model::table::Edge)| {
            usize::from(edge.to) << graph.word_bits(step) | usize::from(edge.word)
        };
        let mut keys = vec![Vec::new(); choice.groups.len()];
        found.rows.iter().for_each(|&(key, edge)| keys[edge].push(key));
        let firsts =
            (0..=own.states.len()).map(|state| own.states[..state].iter().map(Vec::len).sum());
        let mut labels = Self {
            message_bits: own.size.bits,
            values: own.edges().map(value).collect(),
            firsts: firsts.collect(),
            uses: vec![(0, 0); keys.len()],
            keys,
            key_uses: vec![0; 1 << found.bits],
            encoder: Tally::new(inputs, outputs),
            decoder: Tally::new(found.bits, own.size.bits),
            work: 0,
            choice,
        };
        for (state, edges) in labels.choice.edges.clone().into_iter().enumerate() {
            for (message, edge) in edges.into_iter().enumerate() {
                labels.encoder.change(
                    state << own.size.bits | message,
                    None,
                    Some(labels.values[edge]),
                );
                labels.take(edge, message, &mut Vec::new());
            }
        }
        Some(labels)
    }

    fn cost(&mut self) -> u32 {
        self.work += 40 + (self.encoder.views() + self.decoder.views()) as u64 / 2;
        self.encoder.cost() + self.decoder.cost()
    }

    fn weight(&self) -> u32 {
        self.encoder.weight() + self.decoder.weight()
    }

    /// Gives a message another edge, or lets two whole cubes of messages change places in a state.
    fn change(&mut self, random: &mut Random, undo: &mut Vec<Vec<Entry>>) {
        let mut below = |bound: usize| random.random_range(0..bound as u32) as usize;
        let (state, messages) = (below(self.choice.edges.len()), 1 << self.message_bits);
        let message = below(messages);
        if below(4) > 0 {
            let edge = self.firsts[state] + below(self.firsts[state + 1] - self.firsts[state]);
            return undo.push(match self.uses[self.choice.groups[edge]] {
                (1.., other) if other != message => self.swap(state, message, other),
                _ => self.set(vec![(state, message, edge)]),
            });
        }
        let (free, apart) = (below(messages) & below(messages), below(messages));
        for one in (0..messages).filter(|one| one | free == message | free) {
            if apart & !free != 0 || one < one ^ apart {
                undo.push(self.swap(state, one, one ^ apart));
            }
        }
    }

    /// Swaps two messages in a state, and in all that share a group of either with it.
    fn swap(&mut self, state: usize, one: usize, other: usize) -> Vec<Entry> {
        let Choice { edges, groups, .. } = &*self.choice;
        let share = |a: usize, b: usize| {
            [one, other].iter().any(|&it| groups[edges[a][it]] == groups[edges[b][it]])
        };
        let (mut tied, mut open): (States, States) = (1 << state, 1 << state);
        while let Some(next) = members(open).next() {
            let more =
                (0..edges.len()).filter(|&it| share(next, it)).fold(0, |set, it| set | 1 << it);
            (open, tied) = (open & !(1 << next) | more & !tied, tied | more);
        }
        let entries =
            members(tied).flat_map(|it| [(it, one, edges[it][other]), (it, other, edges[it][one])]);
        self.set(entries.filter(|_| one != other).collect())
    }

    /// Returns the entries that undo it.
    fn set(&mut self, mut entries: Vec<Entry>) -> Vec<Entry> {
        let mut freed = Vec::new();
        for &(state, message, _) in &entries {
            let old = self.choice.edges[state][message];
            self.uses[self.choice.groups[old]].0 -= 1;
            for &key in &self.keys[old] {
                self.key_uses[key] -= 1;
                freed.extend((self.key_uses[key] == 0).then_some((key, message)));
            }
        }
        for (state, message, edge) in &mut entries {
            let old = std::mem::replace(&mut self.choice.edges[*state][*message], *edge);
            let key = *state << self.message_bits | *message;
            self.encoder.change(key, Some(self.values[old]), Some(self.values[*edge]));
            self.work += 20 + self.encoder.views() as u64;
            self.take(std::mem::replace(edge, old), *message, &mut freed);
        }
        freed.into_iter().for_each(|(key, message)| self.decoder.change(key, Some(message), None));
        entries
    }

    /// `freed` has the keys that the decoder still holds, although no edge has them.
    fn take(&mut self, edge: usize, message: usize, freed: &mut Vec<(usize, usize)>) {
        let uses = &mut self.uses[self.choice.groups[edge]];
        *uses = (uses.0 + 1, message);
        for &key in &self.keys[edge] {
            self.key_uses[key] += 1;
            if self.key_uses[key] == 1 {
                let old =
                    freed.iter().position(|it| it.0 == key).map(|place| freed.swap_remove(place).1);
                self.decoder.change(key, old, Some(message));
                self.work += 10 + self.decoder.views() as u64;
            }
        }
    }
}
