//! A constraint's states, in plain or in relative symbols.

use locogen_model::{
    bits_for,
    edges::{Edges, endless, minimize},
    table::{Polarity, Rule, Word},
};

pub struct Diagram {
    pub symbol_bits: usize,
    pub polarity: Option<Polarity>,
    /// The next state by symbol.
    edges: Edges,
    /// For each state, the others that allow only what it allows. An encoder may act as if it were
    /// in one of those.
    pub stricter: Vec<Vec<usize>>,
}

impl Diagram {
    /// The plain one, and one for each polarity if the constraint holds for complements too.
    pub fn all_of(rule: &Rule) -> Vec<Self> {
        let (plain, _) = minimized(&endless(rule.diagram()));
        let alphabet = rule.constraint().alphabet();
        let (symbol_bits, mirrors) = (bits_for(alphabet), mirrors(&plain));
        let relative =
            mirrors.filter(|_| alphabet.is_power_of_two()).into_iter().flat_map(|mirrors| {
                let row = |row: &Vec<Option<usize>>, bit: usize| {
                    let next = |symbol: usize| {
                        let to = row[symbol & !(1 << bit)]?;
                        Some(if symbol >> bit & 1 == 1 { mirrors[to] } else { to })
                    };
                    Vec::from_iter((0..alphabet).map(next))
                };
                let edges =
                    |bit| minimized(&endless(plain.iter().map(|it| row(it, bit)).collect())).0;
                Vec::from_iter((0..symbol_bits).map(|bit| (Some(Polarity { bit }), edges(bit))))
            });
        let all = [(None, plain.clone())].into_iter().chain(relative);
        let diagram = |(polarity, edges): (_, Edges)| Self {
            symbol_bits,
            polarity,
            stricter: stricter(&edges),
            edges,
        };
        all.filter(|(_, edges)| !edges.is_empty()).map(diagram).collect()
    }

    pub fn states(&self) -> usize {
        self.edges.len()
    }

    /// Each word of so many symbols that a state allows, with the state after it.
    pub fn words(&self, state: usize, symbols: usize) -> Vec<(Word, usize)> {
        (0..symbols).fold(vec![(0, state)], |words, place| {
            let longer = words.into_iter().flat_map(|(word, state)| {
                let next = (0..).zip(&self.edges[state]);
                next.filter_map(move |(symbol, to): (Word, _)| {
                    Some((word | symbol << (place * self.symbol_bits), (*to)?))
                })
            });
            longer.collect()
        })
    }
}

fn minimized(edges: &Edges) -> (Edges, Vec<usize>) {
    minimize(edges, edges.len()).expect("merging adds no state")
}

/// For each state, the one that allows the complements of its streams.
fn mirrors(edges: &Edges) -> Option<Vec<usize>> {
    let count = edges.len();
    let mirrored =
        |row: &Vec<Option<usize>>| row.iter().rev().map(|to| to.map(|to| to + count)).collect();
    let (_, classes) =
        minimized(&edges.iter().cloned().chain(edges.iter().map(mirrored)).collect());
    let (own, mirrored) = classes.split_at(count);
    mirrored.iter().map(|class| own.iter().position(|it| it == class)).collect()
}

fn stricter(edges: &Edges) -> Vec<Vec<usize>> {
    let count = edges.len();
    let mut within = vec![vec![true; count]; count];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (wide, narrow) in (0..count).flat_map(|wide| (0..count).map(move |it| (wide, it))) {
            let follows = |(wide, narrow): (&Option<usize>, &Option<usize>)| {
                narrow.is_none_or(|narrow| wide.is_some_and(|wide| within[wide][narrow]))
            };
            if within[wide][narrow] && !edges[wide].iter().zip(&edges[narrow]).all(follows) {
                (within[wide][narrow], has_changed) = (false, true);
            }
        }
    }
    let others = |wide: usize| (0..count).filter(|&it| it != wide && within[wide][it]).collect();
    (0..count).map(others).collect()
}
