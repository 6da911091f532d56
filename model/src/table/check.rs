//! Holds every path of a table to its constraint.

use std::hash::Hash;

use super::{
    Rule,
    graph::Edge,
    rows::{Lines, Rows, at},
};
use crate::{BadRequest, Levels, Numbering, Symbol};

/// The most rows of a path that a message lists.
const ROWS_SHOWN: usize = 24;
/// Bounds the work on a table whose states say little of the constraint's.
const MAX_VISITS: usize = 1 << 26;

/// A step, and the number of one of its edges.
type Row = (usize, usize);

/// A search by breadth through the table's states, each with what a watcher knows there.
struct Walk<'a, T> {
    rows: &'a Rows,
    lines: &'a Lines,
    nodes: Numbering<(usize, usize, T)>,
    /// For each node but the first, the node and the row before it.
    parents: Vec<(usize, Row)>,
}

/// With a balance, it returns the running sum after reset that keeps it.
pub(super) fn check(rule: &Rule, rows: &Rows, lines: &Lines) -> Result<Option<i64>, BadRequest> {
    for (step, reached) in rows.graph.reached_from(rows.start).into_iter().enumerate() {
        let state = reached.trailing_ones() as usize;
        if let Some(name) = rows.names[step].get(state) {
            let line = lines[step][state << rows.graph.steps[step].size.bits];
            let problem = format!(
                "no path from the start leads to state {name}; check the next states, or remove its rows"
            );
            return Err(at(line, problem));
        }
    }
    check_patterns(rule, rows, lines)?;
    let balance = rule.balance().zip(rule.levels());
    balance.map(|(bound, levels)| check_sums(rule, bound as i64, levels, rows, lines)).transpose()
}

fn check_patterns(rule: &Rule, rows: &Rows, lines: &Lines) -> Result<(), BadRequest> {
    let (automaton, constraint) = (rule.automaton(), rule.constraint());
    let mut walk = Walk::new(rows, lines, automaton.start());
    let Some(end) = walk.until(|state, symbol, _| automaton.step(state, symbol))? else {
        return Ok(());
    };
    let symbols = walk.symbols(end);
    let found = constraint.first_violation(&symbols).and_then(|first| {
        constraint.patterns().iter().find(|pattern| symbols[first..].starts_with(pattern))
    });
    let problem = found
        .map_or("which no endless stream without a forbidden pattern holds".into(), |it| {
            format!("which holds the forbidden pattern {}", constraint.spell(it))
        });
    Err(walk.fault(end, format!("{}, {problem}", walk.describe(rule, end))))
}

fn check_sums(
    rule: &Rule,
    bound: i64,
    levels: &Levels,
    rows: &Rows,
    lines: &Lines,
) -> Result<i64, BadRequest> {
    let mut walk = Walk::new(rows, lines, (0i64, 0));
    let mut extremes = [(0, None); 2];
    let broken = walk.until(|(sum, shown), symbol, end| {
        let shown = if levels.toggles() { shown ^ symbol } else { symbol };
        let sum = sum + i64::from(levels.values()[usize::from(shown)]);
        let [low, high] = &mut extremes;
        if sum < low.0 {
            *low = (sum, Some(end));
        } else if sum > high.0 {
            *high = (sum, Some(end));
        }
        (high.0 - low.0 <= 2 * bound).then_some((sum, if levels.toggles() { shown } else { 0 }))
    })?;
    let Some(end) = broken else {
        return Ok(0.clamp(-bound - extremes[0].0, bound - extremes[1].0));
    };
    let path = |(sum, end): (i64, Option<_>)| {
        Some(format!("{}, in which the running sum moves by {sum:+}", walk.describe(rule, end?)))
    };
    let paths = Vec::from_iter(extremes.into_iter().filter_map(path)).join(", and ");
    Err(walk.fault(end, format!("{paths}, so it cannot stay within ±{bound}")))
}

impl<'a, T: Copy + Eq + Hash> Walk<'a, T> {
    fn new(rows: &'a Rows, lines: &'a Lines, known: T) -> Self {
        let mut nodes = Numbering::default();
        nodes.number((0, rows.start, known));
        Self { rows, lines, nodes, parents: Vec::new() }
    }

    /// Returns the end of a shortest path on which `watch` refuses a symbol.
    fn until(
        &mut self,
        mut watch: impl FnMut(T, Symbol, (usize, Row)) -> Option<T>,
    ) -> Result<Option<(usize, Row)>, BadRequest> {
        let (graph, mut node, mut visits) = (&self.rows.graph, 0, 0);
        while let Some(&(step, state, known)) = self.nodes.items().get(node) {
            let edges = &graph.steps[step].states[state];
            for (message, &Edge { word, to }) in edges.iter().enumerate() {
                let end = (node, (step, state * edges.len() + message));
                let mut symbols = graph.symbols(step, word);
                let Some(known) = symbols.try_fold(known, |known, it| watch(known, it, end)) else {
                    return Ok(Some(end));
                };
                if self.nodes.number((graph.step_at(step, 1), to.into(), known))
                    > self.parents.len()
                {
                    self.parents.push(end);
                }
            }
            (node, visits) = (node + 1, visits + edges.len());
            if visits > MAX_VISITS {
                crate::refuse!(
                    "the table has too many paths to check; lower the balance, or use fewer rows"
                );
            }
        }
        Ok(None)
    }

    fn path(&self, end: (usize, Row)) -> Vec<Row> {
        let before = |&(node, _): &(usize, Row)| Some(self.parents[node.checked_sub(1)?]);
        let mut path = Vec::from_iter(std::iter::successors(Some(end), before).map(|it| it.1));
        path.reverse();
        path
    }

    fn word(&self, (step, number): Row) -> Vec<Symbol> {
        let (_, edge) = self.rows.graph.steps[step].edges().nth(number).expect("it is an edge");
        self.rows.graph.symbols(step, edge.word).collect()
    }

    fn symbols(&self, end: (usize, Row)) -> Vec<Symbol> {
        self.path(end).into_iter().flat_map(|row| self.word(row)).collect()
    }

    fn describe(&self, rule: &Rule, end: (usize, Row)) -> String {
        let path = self.path(end);
        let (earlier, shown) = path.split_at(path.len().saturating_sub(ROWS_SHOWN));
        let cut = if earlier.is_empty() { "" } else { "… " };
        let lines =
            Vec::from_iter(shown.iter().map(|&(step, row)| self.lines[step][row].to_string()));
        let words =
            Vec::from_iter(shown.iter().map(|&row| rule.constraint().spell(&self.word(row))));
        let [noun, verb] = if lines.len() > 1 { ["lines", "send"] } else { ["line", "sends"] };
        format!("{noun} {cut}{} {verb} {cut}{}", lines.join(", "), words.join(" "))
    }

    fn fault(&self, (_, (step, row)): (usize, Row), problem: String) -> BadRequest {
        at(self.lines[step][row], format!("from the start, {problem}; change one of these rows"))
    }
}
