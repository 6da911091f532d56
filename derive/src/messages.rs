//! Gives each message an edge in every state, so that a decoder with a short window can tell it.

use std::collections::BTreeMap;

use locogen_model::table::{Graph, Likeness, States, Step, Window, members};
use rand::RngExt;

use crate::Random;

const TRIES: usize = 4;

/// One step's choice of edges.
#[derive(Clone)]
pub struct Choice {
    pub window: Window,
    /// By edge. All that are in use of one group have the same message.
    pub groups: Vec<usize>,
    /// By state and message: the number of an edge.
    pub edges: Vec<Vec<usize>>,
}

/// With the least look-ahead that each step allows. `most` gives the most for a step, in words.
/// Failing that, it returns how many in a hundred messages are left without edges.
pub fn choose(
    graph: &Graph,
    most: impl Fn(usize) -> usize,
    random: &mut Random,
    work: &mut u64,
) -> Result<Vec<Choice>, usize> {
    let steps = 0..graph.steps.len();
    let farthest = steps.clone().map(&most).max().unwrap_or(0);
    let likeness = Likeness::new(graph, Window { behind: 0, ahead: farthest });
    let mut choice = |step: usize, ahead: usize| {
        let (own, window) = (&graph.steps[step], Window { behind: 0, ahead });
        let groups = likeness.groups(step, window);
        *work += ((100 + 4 * own.states.len()) * groups.len()) as u64;
        let mut found = 0;
        for _ in 0..TRIES {
            let mut covers = covers(own, &groups, random);
            found = found.max(covers.len());
            if found == 1 << own.size.bits {
                covers.sort_unstable();
                let of_state = |state| covers.iter().map(|it| it[state]).collect();
                return Ok(Choice {
                    window,
                    groups,
                    edges: (0..own.states.len()).map(of_state).collect(),
                });
            }
        }
        Err(100 - ((100 * found) >> own.size.bits))
    };
    let widest = Vec::from_iter(steps.clone().map(|step| choice(step, most(step))));
    match widest.iter().filter_map(|it| it.as_ref().err()).sum() {
        0 => steps
            .zip(widest)
            .map(|(step, widest)| {
                (0..most(step)).find_map(|ahead| choice(step, ahead).ok()).map_or(widest, Ok)
            })
            .collect(),
        lacking => Err(lacking),
    }
}

/// Each message needs groups that together serve every state. Those that serve the same states are
/// alike, and it takes first those for the state with the fewest to spare.
/// A cover has an edge for each state.
fn covers(step: &Step, groups: &[usize], random: &mut Random) -> Vec<Vec<usize>> {
    let (messages, count) = (1 << step.size.bits, groups.iter().max().map_or(0, |last| last + 1));
    let (mut served, mut edges_of) = (vec![0; count], vec![Vec::new(); count]);
    for (number, ((from, _), &group)) in step.edges().zip(groups).enumerate() {
        served[group] |= 1 << from;
        edges_of[group].push((from, number));
    }
    let mut left = vec![0; step.states.len()];
    served.iter().flat_map(|&states| members(states)).for_each(|state| left[state] += 1);
    let mut kinds = BTreeMap::<States, Vec<usize>>::new();
    (0..count).rev().for_each(|group| kinds.entry(served[group]).or_default().push(group));

    let cover = |_| {
        let (mut open, mut edges) = (step.all_states(), vec![0; step.states.len()]);
        while let Some(state) = members(open).min_by_key(|&state| left[state]) {
            let scarcest = left.iter().copied().min()?;
            let fitting = kinds
                .iter_mut()
                .filter(|(states, groups)| *states >> state & 1 == 1 && !groups.is_empty());
            let (&states, groups) = fitting.min_by_key(|(states, _)| {
                let waste: usize =
                    members(*states & !open).map(|it| 64 / (1 + left[it] - scarcest)).sum();
                let gain = (*states & open).count_ones();
                (waste, random.random_range(0..3) + 2 * (States::BITS - gain))
            })?;
            for &(from, number) in edges_of[groups.pop()?].iter().filter(|it| open >> it.0 & 1 == 1)
            {
                edges[from] = number;
            }
            members(states).for_each(|state| left[state] -= 1);
            open &= !states;
        }
        Some(edges)
    };
    (0..messages).map_while(cover).collect()
}

/// The graph with just the chosen edges, in the order of their messages, and with just the states
/// that those lead to.
pub fn chosen(graph: &Graph, choices: &[Choice]) -> Graph {
    let mut chosen = graph.clone();
    for (step, choice) in chosen.steps.iter_mut().zip(choices) {
        let all = Vec::from_iter(step.edges().map(|(_, edge)| edge));
        step.states =
            choice.edges.iter().map(|edges| edges.iter().map(|&it| all[it]).collect()).collect();
    }
    let reached = (0..chosen.steps[0].states.len()).map(|start| chosen.reached_from(start));
    let kept = reached.min_by_key(|kept| kept.iter().map(|it| it.count_ones()).sum::<u32>());
    let kept = kept.expect("there is a state");
    for (number, step) in chosen.steps.iter_mut().enumerate() {
        let next = kept[graph.step_at(number, 1)];
        step.states = members(kept[number]).map(|state| step.states[state].clone()).collect();
        step.states
            .iter_mut()
            .flatten()
            .for_each(|edge| edge.to = (next & !(States::MAX << edge.to)).count_ones() as u8);
    }
    chosen
}

/// The choices that a graph from [`chosen`] stands for.
pub fn as_they_are(graph: &Graph) -> Vec<Choice> {
    let windows = graph.windows().expect("its messages were chosen for a window");
    let choice = |(number, (step, &window)): (usize, (&Step, &Window))| {
        let of_state =
            |state: usize| Vec::from_iter(state << step.size.bits..(state + 1) << step.size.bits);
        let groups = Likeness::new(graph, window).groups(number, window);
        Choice { window, groups, edges: (0..step.states.len()).map(of_state).collect() }
    };
    graph.steps.iter().zip(&windows).enumerate().map(choice).collect()
}
