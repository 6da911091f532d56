//! Trims and merges the states of any diagram.

use crate::{Numbering, State};

/// For each state, the next one by symbol.
pub type Edges = Vec<Vec<Option<State>>>;

/// Cuts off every state without an endless past and an endless future, and returns the others.
pub(super) fn trim_dead_ends(edges: &mut Edges) -> Vec<State> {
    let mut sources = vec![Vec::new(); edges.len()];
    for (from, row) in edges.iter().enumerate() {
        row.iter().flatten().for_each(|&to| sources[to].push(from));
    }
    let mut ways_in: Vec<usize> = sources.iter().map(Vec::len).collect();
    let mut ways_out: Vec<usize> = edges.iter().map(|row| row.iter().flatten().count()).collect();
    let mut alive = vec![true; edges.len()];
    let mut suspects: Vec<State> = (0..edges.len()).collect();
    while let Some(state) = suspects.pop() {
        if alive[state] && (ways_in[state] == 0 || ways_out[state] == 0) {
            alive[state] = false;
            for &to in edges[state].iter().flatten() {
                ways_in[to] -= 1;
                suspects.push(to);
            }
            for &from in &sources[state] {
                ways_out[from] -= 1;
                suspects.push(from);
            }
        }
    }
    for edge in edges.iter_mut().flatten() {
        *edge = edge.filter(|&to| alive[to]);
    }
    (0..edges.len()).filter(|&state| alive[state]).collect()
}

/// Without the states that no endless stream passes.
pub fn endless(mut edges: Edges) -> Edges {
    let kept = trim_dead_ends(&mut edges);
    let row =
        |&state: &State| edges[state].iter().map(|to| kept.binary_search(&(*to)?).ok()).collect();
    kept.iter().map(row).collect()
}

/// Moore's algorithm. Returns the merged diagram and each old state's new number, unless it would
/// have more than `most` states.
pub fn minimize(edges: &Edges, most: usize) -> Option<(Edges, Vec<State>)> {
    let mut class = vec![0; edges.len()];
    loop {
        let mut rows = Numbering::default();
        let row_of =
            |row: &Vec<Option<State>>| row.iter().map(|to| to.map(|to| class[to])).collect();
        let refined: Vec<State> = edges.iter().map(|row| rows.number(row_of(row))).collect();
        // Classes only ever split, so there is no need to go on.
        if rows.items().len() > most {
            return None;
        }
        if refined == class {
            return Some((rows.into_items(), class));
        }
        class = refined;
    }
}
