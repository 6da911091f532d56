//! The directed checks that only a table has.

use locogen_model::{
    AnyCode, BigUint, Encoder,
    table::{Graph, States, Step, TableCode, members},
};

use crate::{
    Depth, Exercised, Frame, Pace, Random,
    suites::{Builder, SAMPLE},
};

/// The rows that no walk has taken yet: each state's messages, by step.
struct Untried<'a> {
    graph: &'a Graph,
    messages: Vec<Vec<Vec<usize>>>,
}

impl Exercised for TableCode {
    fn direct(builder: &mut Builder<Self>, depth: Depth) {
        let (table, bits) = (&builder.core.codec, builder.core.code().frame_bits());
        let (walks, is_whole) = walks(table, depth.joints, &mut builder.random);
        for walk in walks {
            let check = if is_whole { "every row" } else { "sampled rows" };
            builder.send_unmarked(check, Pace { reset: 1, ..Pace::STEADY }, &walk);
        }

        let frame = |bits| Frame { mode: 0, bits };
        if bits <= depth.exhaustive_bits {
            let all = Vec::from_iter((0u32..1 << bits).map(BigUint::from).map(frame));
            builder.receive("every frame", Pace::STEADY, &all);
        }
        // A window holds several frames, so sound ones must lie among the damaged.
        let mut encoder = Encoder::new(table);
        let damaged = |_| {
            let random = &mut builder.random;
            let sound = encoder.encode(0, &random.bits(table.widths(0).message_bits));
            frame(match random.below(4) {
                0 => random.bits(bits),
                1 => sound ^ BigUint::from(1u8) << random.below(bits),
                _ => sound,
            })
        };
        let frames = Vec::from_iter((0..16 * depth.damaged).map(damaged));
        builder.receive_damaged("damaged frames", &frames, depth.damaged);
    }

    fn sample(builder: &mut Builder<Self>) {
        let walk = walks(&builder.core.codec, 2 * SAMPLE, &mut builder.random).0.remove(0);
        builder.send_unmarked("sampled rows", Pace { reset: 1, ..Pace::STEADY }, &walk);
    }
}

/// Streams of messages from reset, and whether they take every row within `budget` frames.
fn walks(table: &TableCode, mut budget: usize, random: &mut Random) -> (Vec<Vec<Frame>>, bool) {
    let (graph, widths) = (&table.rows().graph, table.widths(0));
    let of_step = |step: &Step| vec![Vec::from_iter(0..1 << step.size.bits); step.states.len()];
    let mut untried = Untried { graph, messages: graph.steps.iter().map(of_step).collect() };
    let mut walks = Vec::new();
    while untried.messages.iter().flatten().any(|messages| !messages.is_empty()) {
        let (mut state, mut walk) = (table.rows().start, Vec::new());
        // Some states come only at the start of a stream, so a walk can run out of rows.
        while budget > 0 && untried.towards(0, state).is_some() {
            let (mut bits, mut low) = (BigUint::ZERO, 0);
            for (number, step) in graph.steps.iter().enumerate() {
                let message = untried.choose(number, state, random);
                (bits, low) = (bits | BigUint::from(message) << low, low + step.size.bits);
                state = step.states[state][message].to.into();
            }
            walk.push(Frame {
                mode: 0,
                bits: bits | random.bits(widths.message_bits - low) << low,
            });
            budget -= 1;
        }
        walks.push(walk);
        if budget == 0 {
            return (walks, false);
        }
    }
    (walks, true)
}

impl Untried<'_> {
    /// An untried message, or else one on a shortest way to a state that has some.
    fn choose(&mut self, step: usize, state: usize, random: &mut Random) -> usize {
        let own = &mut self.messages[step][state];
        if !own.is_empty() {
            return own.swap_remove(random.below(own.len()));
        }
        let (edges, goals) = (&self.graph.steps[step].states[state], self.towards(step, state));
        let leads_on =
            |message: &usize| goals.is_none_or(|goals| goals >> edges[*message].to & 1 == 1);
        *random.pick(&Vec::from_iter((0..edges.len()).filter(leads_on)))
    }

    /// The next step's states that lie nearer to an untried row, or `None` if none can be reached.
    fn towards(&self, step: usize, state: usize) -> Option<States> {
        let has_some = |states: &Vec<Vec<usize>>| {
            (0..).zip(states).map(|(it, own)| States::from(!own.is_empty()) << it).sum()
        };
        let mut near: Vec<States> = self.messages.iter().map(has_some).collect();
        let mut goals = 0;
        while near[step] >> state & 1 == 0 {
            let widened = |(number, own): (usize, &Step)| {
                let later = near[self.graph.step_at(number, 1)];
                let leads =
                    |from: &usize| own.states[*from].iter().any(|edge| later >> edge.to & 1 == 1);
                members(own.all_states() & !near[number])
                    .filter(leads)
                    .fold(near[number], |all, from| all | 1 << from)
            };
            let wider = Vec::from_iter(self.graph.steps.iter().enumerate().map(widened));
            goals = near[self.graph.step_at(step, 1)];
            if std::mem::replace(&mut near, wider) == near {
                return None;
            }
        }
        Some(goals)
    }
}
