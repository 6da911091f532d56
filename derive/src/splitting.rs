//! Splits and merges states until each weighs 1, and so has an edge for every message.

use locogen_model::table::{Edge, Graph, MAX_STATES, Step, Word};
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use crate::{
    Random,
    recipe::Recipe,
    weights::{Plan, Weights},
};

/// A word and the next node.
type Link = (Word, usize);

#[derive(Clone)]
struct Node {
    step: usize,
    /// 0 once it is gone.
    weight: usize,
    /// In order.
    links: Vec<Link>,
}

struct Splitter<'a> {
    plan: &'a Plan<'a>,
    nodes: Vec<Node>,
    /// By step: the rank of each word. Words with a common start are neighbours.
    ranks: Vec<Vec<Word>>,
    /// For the decision at hand.
    random: Random,
    work: &'a mut u64,
}

/// One random try. Its states may have edges to spare.
pub fn graph(
    plan: &Plan,
    recipe: &mut Recipe,
    fresh: &mut Random,
    work: &mut u64,
) -> Option<Graph> {
    let weights = plan.low_weights(&mut recipe.next(fresh), work);
    let mut splitter = Splitter::new(plan, &weights, recipe.next(fresh), work)?;
    loop {
        splitter.merge();
        splitter.random = recipe.next(fresh);
        let mut heavy =
            Vec::from_iter(splitter.living().filter(|&it| splitter.nodes[it].weight > 1));
        if heavy.is_empty() {
            return splitter.into_graph();
        }
        heavy.shuffle(&mut splitter.random);
        if splitter.random.random_ratio(3, 4) {
            heavy.sort_by_key(|&it| (splitter.nodes[it].weight, splitter.nodes[it].links.len()));
        }
        heavy.into_iter().any(|node| splitter.split(node)).then_some(())?;
        (splitter.living().count() <= MAX_STATES * plan.sizes.len()).then_some(())?;
    }
}

impl<'a> Splitter<'a> {
    fn new(
        plan: &'a Plan,
        weights: &Weights,
        mut random: Random,
        work: &'a mut u64,
    ) -> Option<Self> {
        let kept = |(step, weights): (usize, &Vec<usize>)| {
            Vec::from_iter((0..weights.len()).filter(|&it| weights[it] > 0).map(|it| (step, it)))
        };
        let kept = Vec::from_iter(weights.iter().enumerate().flat_map(kept));
        (kept.len() <= MAX_STATES * plan.sizes.len()).then_some(())?;
        let targets =
            Vec::from_iter(weights.iter().map(|weights| plan.targets(weights, &mut random)));
        let node = |&(step, state): &(usize, usize)| {
            let next = plan.next(step);
            let link = |&(word, to): &Link| {
                Some((word, kept.binary_search(&(next, targets[next][to])).ok()?))
            };
            let mut links = Vec::from_iter(plan.words[step][state].iter().filter_map(link));
            links.sort_unstable();
            Node { step, weight: weights[step][state], links }
        };
        let nodes = kept.iter().map(node).collect();
        let ranks = plan
            .sizes
            .iter()
            .map(|size| ranks(plan.diagram.symbol_bits, size.symbols, &mut random))
            .collect();
        Some(Self { plan, nodes, ranks, random, work })
    }

    fn living(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&it| self.nodes[it].weight > 0)
    }

    fn worth(&self, links: &[Link]) -> usize {
        links.iter().map(|&(_, to)| self.nodes[to].weight).sum()
    }

    /// Takes off a part that lies within another node if it can, so that the two may merge. It keeps
    /// the words with a common start together where it can, so that few symbols tell the parts apart.
    fn split(&mut self, node: usize) -> bool {
        let Node { step, weight, mut links } = self.nodes[node].clone();
        let (size, symbol_bits) = (self.plan.sizes[step], self.plan.diagram.symbol_bits);
        let mut partners =
            Vec::from_iter(self.living().filter(|&it| it != node && self.nodes[it].step == step));
        if self.random.random_ratio(3, 4)
            && partners.iter().any(|&it| self.nodes[it].weight < weight)
        {
            partners.retain(|&it| self.nodes[it].weight < weight);
        }
        let partner = partners.choose(&mut self.random).map(|&it| &self.nodes[it]);
        let part = partner.map(|it| it.weight).filter(|&it| it < weight).unwrap_or(1);
        let is_foreign = |link: &Link| {
            let own = partner.map_or(&[][..], |it| &it.links);
            let has_word = own.binary_search_by_key(&link.0, |it| it.0).is_ok();
            u8::from(!has_word) + u8::from(own.binary_search(link).is_err())
        };
        let ranks = &self.ranks[step];
        links.sort_by_cached_key(|link| (is_foreign(link), ranks[usize::from(link.0)]));
        *self.work += 40 * links.len() as u64;

        let least = part << size.bits;
        let most = self.worth(&links) - ((weight - part) << size.bits);
        let most = if self.random.random_ratio(1, 4) { least } else { most };
        let (mut taken, mut worth) = (Vec::new(), 0);
        let coarsest = if self.random.random_ratio(3, 4) { 1 } else { size.symbols * symbol_bits };
        for foreignness in 0..3 {
            for bits in coarsest..=size.symbols * symbol_bits + 1 {
                let start = |link: &Link| {
                    let rest = (size.symbols * symbol_bits).checked_sub(bits);
                    (
                        is_foreign(link),
                        rest.map_or(*link, |rest| (ranks[usize::from(link.0)] >> rest, 0)),
                    )
                };
                let mut left = Vec::new();
                for bundle in links.chunk_by(|one, other| start(one) == start(other)) {
                    let more = worth + self.worth(bundle);
                    if worth < least && more <= most && is_foreign(&bundle[0]) <= foreignness {
                        worth = more;
                        taken.extend(bundle);
                    } else {
                        left.extend(bundle);
                    }
                }
                links = left;
                if worth >= least {
                    self.divide(node, part, taken, links);
                    return true;
                }
            }
        }
        false
    }

    fn divide(&mut self, node: usize, part: usize, taken: Vec<Link>, left: Vec<Link>) {
        let (new, old) = (self.nodes.len(), &mut self.nodes[node]);
        (old.weight, old.links) = (old.weight - part, left);
        let step = old.step;
        self.nodes.push(Node { step, weight: part, links: taken });
        for Node { links, .. } in &mut self.nodes {
            let copies = links.iter().filter(|link| link.1 == node).map(|link| (link.0, new));
            links.extend(Vec::from_iter(copies));
            links.sort_unstable();
        }
    }

    /// Puts in each node's place any of the same weight that sends only what it could send.
    fn merge(&mut self) {
        while let Some((wide, narrow)) = self.mergeable() {
            self.nodes[wide] = Node { weight: 0, links: Vec::new(), ..self.nodes[wide] };
            for Node { links, .. } in &mut self.nodes {
                links.iter_mut().filter(|link| link.1 == wide).for_each(|link| link.1 = narrow);
                links.sort_unstable();
                *self.work += links.len() as u64;
            }
        }
    }

    fn mergeable(&mut self) -> Option<(usize, usize)> {
        let (living, nodes) = (Vec::from_iter(self.living()), &self.nodes);
        let pairs = living.iter().flat_map(|&wide| living.iter().map(move |&it| (wide, it)));
        let mut pairs =
            Vec::from_iter(pairs.filter(|&(a, b)| a != b && nodes[a].step == nodes[b].step));
        let mut within = vec![vec![true; nodes.len()]; nodes.len()];
        let mut count = usize::MAX;
        while pairs.len() < std::mem::replace(&mut count, pairs.len()) {
            pairs.retain(|&(wide, narrow)| {
                let mut rest = &nodes[wide].links[..];
                let holds = nodes[narrow].links.iter().all(|&(word, to)| {
                    *self.work += 4;
                    rest = &rest[rest.iter().take_while(|link| link.0 < word).count()..];
                    rest.iter().take_while(|link| link.0 == word).any(|link| within[link.1][to])
                });
                within[wide][narrow] = holds;
                holds
            });
        }
        pairs.into_iter().find(|&(wide, narrow)| nodes[wide].weight == nodes[narrow].weight)
    }

    /// The fewest nodes that no link leaves, in a random order.
    fn into_graph(mut self) -> Option<Graph> {
        let reached = |start: usize| {
            let (mut is_reached, mut found) = (vec![false; self.nodes.len()], vec![start]);
            is_reached[start] = true;
            for place in 0.. {
                let Some(&node) = found.get(place) else { break };
                let next = self.nodes[node].links.iter().map(|link| link.1);
                found.extend(next.filter(|&to| !std::mem::replace(&mut is_reached[to], true)));
            }
            found
        };
        let mut kept = self.living().map(reached).min_by_key(Vec::len)?;
        kept.shuffle(&mut self.random);
        let of_step =
            |step| Vec::from_iter(kept.iter().copied().filter(|&it| self.nodes[it].step == step));
        let step = |(number, &size)| {
            let (own, next) = (of_step(number), of_step(self.plan.next(number)));
            let edge = |&(word, to): &Link| Edge {
                word,
                to: next.iter().position(|&it| it == to).expect("it is kept") as u8,
            };
            let states = Vec::from_iter(
                own.iter().map(|&it| self.nodes[it].links.iter().map(edge).collect()),
            );
            (states.len() <= MAX_STATES / 2).then_some(Step { size, states })
        };
        let steps = self.plan.sizes.iter().enumerate().map(step).collect::<Option<_>>()?;
        Some(Graph {
            symbol_bits: self.plan.diagram.symbol_bits,
            polarity: self.plan.diagram.polarity,
            steps,
        })
    }
}

/// A dictionary order of words, with the symbols at each place in a random order.
fn ranks(symbol_bits: usize, symbols: usize, random: &mut Random) -> Vec<Word> {
    (0..symbols).fold(vec![0], |ranks, _| {
        let mut order = Vec::from_iter(0..1 << symbol_bits);
        order.shuffle(random);
        order
            .iter()
            .flat_map(|last| ranks.iter().map(move |rank| rank << symbol_bits | last))
            .collect()
    })
}
