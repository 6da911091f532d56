//! One code on its way through the search.

use locogen_model::table::{Graph, Keys, MAX_ROWS, Reader, Rows, weight_of};

use crate::{
    Random, labels,
    messages::{self, Choice},
    recipe::Recipe,
    splitting,
    weights::Plan,
};

/// The first and the last temperature of each pass, in hundredths of a unit of cost.
const FIRST_HEAT: [u64; 2] = [170, 60];
const SECOND_HEAT: [u64; 2] = [90, 60];

#[derive(Clone)]
pub struct Candidate {
    graph: Graph,
    choices: Vec<Choice>,
    /// What it should weigh once its messages are annealed, in tables of four inputs.
    pub estimate: usize,
}

pub enum Try {
    Found(Candidate),
    /// Some messages have no edges. This is how far it is from a small code.
    Missed(usize),
}

/// A code with just its chosen edges.
#[derive(Clone)]
pub struct Finished {
    pub graph: Graph,
    pub weight: usize,
}

impl Candidate {
    /// One random try. `most_ahead` gives a step's longest look-ahead, in words.
    pub fn attempt(
        plan: &Plan,
        most_ahead: impl Fn(usize) -> usize,
        recipe: &mut Recipe,
        fresh: &mut Random,
        work: &mut u64,
    ) -> Option<Try> {
        let graph = splitting::graph(plan, recipe, fresh, work)?;
        let rows = graph.steps.iter().map(|step| step.states.len() << step.size.bits);
        (2 * rows.sum::<usize>() <= MAX_ROWS).then_some(())?;
        let states: usize = graph.steps.iter().map(|step| step.states.len()).sum();
        let choices = match messages::choose(&graph, most_ahead, &mut recipe.next(fresh), work) {
            Ok(choices) => choices,
            Err(lacking) => return Some(Try::Missed(lacking + 3 * states)),
        };
        let mut estimate = overhead(&graph, choices.iter().map(|it| it.window.ahead))
            + Reader::flag(&graph).ok()?.weight();
        for (step, choice) in choices.iter().enumerate() {
            let (keys, [inputs, outputs]) =
                (Keys::new(&graph, step, choice.window).ok()?, labels::encoder_size(&graph, step));
            *work += (300 * (1 + choice.window.ahead) * keys.rows.len()) as u64;
            // Annealing spares most functions about one input.
            let annealed =
                |inputs: usize| (weight_of(inputs) + 2 * weight_of(inputs - 1).max(1)) * 2;
            let own =
                outputs * annealed(inputs) + graph.steps[step].size.bits * annealed(keys.bits);
            estimate += keys.weight() + own / 7;
        }
        Some(Try::Found(Self { graph, choices, estimate: estimate + states / 2 }))
    }

    pub fn rows(&self) -> u64 {
        self.choices.iter().map(|choice| choice.groups.len() as u64).sum()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.graph == other.graph
    }

    /// Anneals it with the edges that it has to spare, and then without them, since they blur what
    /// tells its states apart.
    pub fn finish(&self, work: u64, random: &mut Random) -> Option<Finished> {
        let mut anneal = |graph: &Graph, mut choices: Vec<Choice>, heat, work: u64| {
            let share = |step: usize| choices[step].groups.len() as u64;
            let shares = Vec::from_iter((0..choices.len()).map(share));
            for (step, choice) in choices.iter_mut().enumerate() {
                labels::anneal(
                    graph,
                    step,
                    choice,
                    heat,
                    work * shares[step] / shares.iter().sum::<u64>(),
                    random,
                );
            }
            messages::chosen(graph, &choices)
        };
        let graph = anneal(&self.graph, self.choices.clone(), FIRST_HEAT, work * 7 / 8);
        let graph = anneal(&graph, messages::as_they_are(&graph), SECOND_HEAT, work / 8);

        let windows = graph.windows().ok()?;
        let weight = graph.encoder_weight() + Reader::new(&graph, &windows).ok()?.weight();
        Some(Finished {
            weight: weight + overhead(&graph, windows.iter().map(|it| it.ahead)),
            graph,
        })
    }
}

/// What is no function of a step: the signs, any maps, and a little for each step and word that waits.
fn overhead(graph: &Graph, aheads: impl Iterator<Item = usize>) -> usize {
    2 * graph.signs_weight() + graph.maps_weight(1) + graph.steps.len() + aheads.max().unwrap_or(0)
}

impl Finished {
    /// Its states are named by the step's letter and a number.
    pub fn rows(&self) -> Rows {
        let graph = self.graph.with_polarity();
        let names = ('a'..).zip(&graph.steps).map(|(letter, step)| {
            (0..step.states.len()).map(|state| format!("{letter}{state}")).collect()
        });
        Rows { names: names.collect(), graph, start: 0 }
    }
}
