//! One stage of the encoder: guess a symbol, subtract its threshold, and let the sign correct it.

use askama::Template;
use locogen_model::{BigUint, bits_for};

use super::plan::{Estimate, StagePlan};
use crate::{
    constants::{Amount, Constants},
    machine::{Choice, Machine},
    table::{Form, Table},
    verilog::{self, Chunk, decimal, field, join, range, slice, widen},
    writer::Writer,
};

/// Comparisons up to this width are written as gates, which synthesis folds with their constants.
const WIDEST_COMPARISON_IN_GATES: usize = 10;

#[derive(Template)]
#[template(path = "enc_stage.v", escape = "none")]
pub(super) struct Stage<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    plan: &'a StagePlan,
    number: usize,
    /// Each state that the stage can meet, with its choices.
    states: Vec<(usize, Vec<Choice>)>,
    /// By step and mode.
    estimates: Vec<Vec<Estimate>>,
    constants: Constants<'a>,
    chunks: Vec<Chunk>,
    /// The most choices of any state. A guess is a rank among a state's choices.
    ranks: usize,
    rank_bits: usize,
    state_bits: usize,
    next_bits: usize,
    step_bits: usize,
    estimate_bits: usize,
}

/// Adds the module, and returns its name.
pub(super) fn write(w: &Writer, machine: &Machine, plan: &StagePlan, number: usize) -> String {
    let states = machine.states_within(&plan.positions).into_iter();
    let states: Vec<_> = states.map(|state| (state, machine.choices(state))).collect();
    let estimates: Vec<Vec<Estimate>> = (plan.positions.clone())
        .map(|position| {
            (0..machine.modes()).map(|mode| Estimate::new(machine, position, mode)).collect()
        })
        .collect();
    let ranks = states.iter().map(|(_, choices)| choices.len()).fold(2, usize::max);
    let addends = |state| {
        let subtractions =
            machine.choices(state).into_iter().map(|choice| subtraction(machine, state, choice));
        subtractions.chain([add_back(machine, state)]).collect()
    };
    let stage = Stage {
        w,
        machine,
        plan,
        number,
        states,
        constants: Constants::new(machine, plan.positions.clone(), addends),
        chunks: verilog::chunks(plan.sum_bits, plan.chunk_bits),
        ranks,
        rank_bits: bits_for(ranks),
        state_bits: machine.state_bits(plan.positions.start),
        next_bits: machine.state_bits(plan.positions.start + usize::from(!plan.is_ring())),
        step_bits: bits_for(plan.positions.len()),
        estimate_bits: estimates.iter().flatten().map(|estimate| estimate.bits).fold(1, usize::max),
        estimates,
    };
    w.module(&format!("enc_stage_{number}"), &stage)
}

fn subtraction(machine: &Machine, state: usize, choice: Choice) -> Amount {
    Amount::threshold(machine, state, choice).negated()
}

/// Undoing a guess that was too high adds the count of `state`, and taking the last symbol
/// subtracts all of that but the last symbol's own count.
fn add_back(machine: &Machine, state: usize) -> Amount {
    Amount::count(machine, machine.choices(state).last().expect("no state is a dead end").next)
}

/// The choice of this rank. Ranks past a state's last choice stand for the last.
fn ranked(choices: &[Choice], rank: usize) -> Choice {
    choices[rank.min(choices.len() - 1)]
}

impl Stage<'_> {
    /// The time, within a step, at which the comparisons' results are in their register.
    fn compared(&self) -> usize {
        1 + usize::from(self.plan.prefetch)
    }

    /// The time at which the adder takes its lowest chunk.
    fn added(&self) -> usize {
        self.compared() + 1 + usize::from(self.plan.registered_addend)
    }

    fn compares_in_gates(&self) -> bool {
        self.estimate_bits <= WIDEST_COMPARISON_IN_GATES
    }

    fn rom(&self, otherwise: Form) -> Form {
        if self.plan.is_ring() { Form::Rom } else { otherwise }
    }

    fn estimate_slice(&self, estimate: &Estimate) -> String {
        field("residual", estimate.low, estimate.bits, self.estimate_bits)
    }

    fn estimate(&self) -> String {
        let (bits, modes) = (self.estimate_bits, self.machine.modes());
        if !self.plan.is_ring() && modes == 1 {
            let cycles = usize::from(self.plan.prefetch);
            return self.w.delay(
                "estimate",
                self.estimate_slice(&self.estimates[0][0]),
                bits,
                cycles,
            );
        }
        let state_bits = if modes > 1 { self.state_bits } else { 0 };
        let keys = [("step", self.step_bits), ("guessed_state", state_bits)];
        let first = self.estimate_slice(&self.estimates[0][0]);
        let mut table =
            Table::new("estimate", bits, Form::Registered, &keys).with_default(first.clone());
        for (step, position) in self.plan.positions.clone().enumerate() {
            let states = self.machine.states_before(position);
            for &state in if modes > 1 { states } else { &states[..1] } {
                let bits = self.estimate_slice(&self.estimates[step][self.machine.mode_of(state)]);
                if bits != first {
                    table.row(&[step, state], bits, String::new());
                }
            }
        }
        table.to_string()
    }

    /// For each rank from 1 up, the largest estimate that does not reach its threshold.
    fn limits(&self) -> Table {
        let form =
            self.rom(if self.plan.prefetch { Form::Registered } else { Form::Combinational });
        let keys = [("step", self.step_bits), ("guessed_state", self.state_bits)];
        let mut table = Table::new("limits", (self.ranks - 1) * self.estimate_bits, form, &keys);
        let never = (BigUint::from(1u8) << self.estimate_bits) - 1u8;
        for (step, position) in self.plan.positions.clone().enumerate() {
            for &state in self.machine.states_before(position) {
                let low = self.estimates[step][self.machine.mode_of(state)].low;
                let choices = self.machine.choices(state);
                let limit = |rank: usize| {
                    let threshold = |&choice| {
                        Amount::threshold(self.machine, state, choice)
                            .magnitude(self.machine, position)
                    };
                    let limit = choices.get(rank).map(|choice| (threshold(choice) >> low) - 1u8);
                    format!(
                        "{}'d{}",
                        self.estimate_bits,
                        limit.as_ref().unwrap_or(&never).min(&never)
                    )
                };
                table.row(&[step, state], join((1..self.ranks).map(limit)), String::new());
            }
        }
        table
    }

    /// Each bit of the number of ones in the thermometer code `reached`.
    fn guess_bits(&self) -> Vec<String> {
        let bit = |place: usize| {
            let runs = (1usize << place..self.ranks).step_by(2 << place).map(|from| {
                match from + (1 << place) {
                    until if until < self.ranks => format!("reached[{from}] & ~reached[{until}]"),
                    _ => format!("reached[{from}]"),
                }
            });
            runs.collect::<Vec<_>>().join(" | ")
        };
        (0..self.rank_bits).map(bit).collect()
    }

    /// A table with a row for each state and rank, and for both values of `sign` if there is one.
    fn by_rank(
        &self,
        (name, width): (&str, usize),
        sign: Option<&str>,
        [state, rank]: [&str; 2],
        value: impl Fn(bool, usize, &[Choice], usize) -> usize,
    ) -> Table {
        let sign_bits = usize::from(sign.is_some());
        let keys =
            [(sign.unwrap_or(""), sign_bits), (state, self.state_bits), (rank, self.rank_bits)];
        let mut table = Table::new(name, width, Form::Registered, &keys);
        for negative in 0..=sign_bits {
            for (state, choices) in &self.states {
                for rank in 0..1 << self.rank_bits {
                    table.number(
                        &[negative, *state, rank],
                        value(negative == 1, *state, choices, rank),
                    );
                }
            }
        }
        table
    }

    fn code_table(&self) -> Table {
        let code = |negative, state, choices: &[Choice], rank| {
            self.constants.code(&match negative {
                true => add_back(self.machine, state),
                false => subtraction(self.machine, state, ranked(choices, rank)),
            })
        };
        self.by_rank(
            ("code", self.constants.code_bits()),
            Some("correcting"),
            ["state", "guess"],
            code,
        )
    }

    fn guessed_next_table(&self) -> Table {
        let next = |_, _, choices: &[Choice], rank| ranked(choices, rank).next;
        self.by_rank(("guessed_next", self.next_bits), None, ["state_adding", "rank_adding"], next)
    }

    /// A property of the guessed choice, or of the one below it if the sum is negative.
    fn corrected(&self, name: &str, width: usize, property: fn(Choice) -> usize) -> Table {
        let value = |negative, _, choices: &[Choice], rank: usize| {
            property(ranked(
                choices,
                rank.min(choices.len() - 1).saturating_sub(usize::from(negative)),
            ))
        };
        self.by_rank((name, width), Some("too_high"), ["state_added", "rank_added"], value)
    }

    fn next_table(&self) -> Table {
        self.corrected("next", self.next_bits, |choice| choice.next)
    }

    fn symbol_table(&self) -> Table {
        self.corrected("symbol", self.machine.column_bits(), |choice| choice.column)
    }

    fn addition(&self) -> String {
        let (w, plan) = (self.w, self.plan);
        let form =
            self.rom(if plan.registered_addend { Form::Registered } else { Form::Combinational });
        [
            self.constants.tables(w, "addend", ("step_coded", self.step_bits), &self.chunks, form),
            w.delay_chunks("augend", "residual", &self.chunks, |chunk| self.added() + chunk),
            format!("    wire {} skewed_sum;", range(plan.sum_bits)),
            w.adder("en", "skewed_sum", ["augend", "addend"], plan.sum_bits, plan.chunk_bits),
            w.delay_chunks("sum", "skewed_sum", &self.chunks, |chunk| {
                plan.cycles - self.added() - 1 - chunk
            }),
        ]
        .join("\n")
    }

    /// The sum as the next step's residual. The bits between the two signs matter only when
    /// it is not negative.
    fn sum_as_residual(&self) -> String {
        match (self.plan.sum_bits, self.plan.input_bits) {
            (sum, input) if sum == input => "sum".into(),
            (sum, input) => join([widen("sum", sum, input - 1), "too_high".into()]),
        }
    }
}
