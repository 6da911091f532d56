//! One stage of the encoder: guess a symbol, subtract its threshold, and let the sign correct it.

use askama::Template;
use locogen_model::bits_for;

use super::{guess::Guess, plan::StagePlan};
use crate::{
    constants::{Amount, Constants},
    machine::{Choice, Machine},
    table::{Form, Table},
    verilog::{self, Chunk, decimal, join, range, slice, widen},
    writer::Writer,
};

#[derive(Template)]
#[template(path = "enc_stage.v", escape = "none")]
pub(super) struct Stage<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    plan: &'a StagePlan,
    number: usize,
    /// Each state that the stage can meet, with its choices.
    states: Vec<(usize, Vec<Choice>)>,
    guess: Guess<'a>,
    constants: Constants<'a>,
    chunks: Vec<Chunk>,
    rank_bits: usize,
    state_bits: usize,
    next_bits: usize,
    step_bits: usize,
}

/// Adds the module, and returns its name.
pub(super) fn write(w: &Writer, machine: &Machine, plan: &StagePlan, number: usize) -> String {
    let states = machine.states_within(&plan.positions).into_iter();
    let states: Vec<_> = states.map(|state| (state, machine.choices(state))).collect();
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
        rank_bits: bits_for(plan.ranks),
        state_bits: machine.state_bits(plan.positions.start),
        next_bits: machine.state_bits(plan.positions.start + usize::from(!plan.is_ring())),
        step_bits: bits_for(plan.positions.len()),
        guess: Guess::new(w, machine, plan),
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
    /// The time at which the adder takes its lowest chunk.
    fn added(&self) -> usize {
        self.plan.guess_time() + 1 + usize::from(self.plan.registered_addend)
    }

    /// A table with a row for each state and rank.
    fn by_rank(
        &self,
        name: &str,
        width: usize,
        [state, rank]: [&str; 2],
        value: fn(Choice) -> usize,
    ) -> Table {
        let keys = [(state, self.state_bits), (rank, self.rank_bits)];
        let mut table = Table::new(name, width, Form::Registered, &keys);
        for (state, choices) in &self.states {
            for rank in 0..1 << self.rank_bits {
                table.number(&[*state, rank], value(ranked(choices, rank)));
            }
        }
        table
    }

    fn code_table(&self) -> Table {
        let keys = [("correcting", 1), ("state", self.state_bits), ("guess", self.rank_bits)];
        let mut table = Table::new("code", self.constants.code_bits(), Form::Registered, &keys);
        for correcting in [false, true] {
            for (state, choices) in &self.states {
                for rank in 0..1 << self.rank_bits {
                    let amount = match correcting {
                        true => add_back(self.machine, *state),
                        false => subtraction(self.machine, *state, ranked(choices, rank)),
                    };
                    table.number(&[correcting.into(), *state, rank], self.constants.code(&amount));
                }
            }
        }
        table
    }

    fn guessed_next_table(&self) -> Table {
        self.by_rank("guessed_next", self.next_bits, ["state_adding", "rank_adding"], |choice| {
            choice.next
        })
    }

    fn next_table(&self) -> Table {
        self.by_rank("next", self.next_bits, ["state_added", "true_rank"], |choice| choice.next)
    }

    fn symbol_table(&self) -> Table {
        self.by_rank("symbol", self.machine.column_bits(), ["state_added", "true_rank"], |choice| {
            choice.column
        })
    }

    fn addition(&self) -> String {
        let (w, plan) = (self.w, self.plan);
        let form = match plan.registered_addend {
            _ if plan.is_ring() => Form::Rom,
            true => Form::Registered,
            false => Form::Combinational,
        };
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
