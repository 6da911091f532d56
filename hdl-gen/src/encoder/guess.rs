//! The part of an encoder stage that guesses a symbol from the residual's top bits.

use askama::Template;
use locogen_model::{BigUint, bits_for};

use super::plan::{Estimate, StagePlan};
use crate::{
    constants::Amount,
    machine::Machine,
    table::{Form, Table},
    verilog::{Number, decimal, field, join, range, slice},
    writer::Writer,
};

/// Comparisons up to this width are written as gates, which synthesis folds with their constants.
const WIDEST_COMPARISON_IN_GATES: usize = 10;

/// Declares `guess` and `rank`, `plan.guess_time()` clocks after the residual comes in.
#[derive(Template)]
#[template(path = "enc_guess.v", escape = "none")]
pub(super) struct Guess<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    plan: &'a StagePlan,
    /// By step and mode.
    estimates: Vec<Vec<Estimate>>,
    estimate_bits: usize,
    rank_bits: usize,
    state_bits: usize,
    step_bits: usize,
}

impl<'a> Guess<'a> {
    pub fn new(w: &'a Writer, machine: &'a Machine, plan: &'a StagePlan) -> Self {
        let by_mode = |position| {
            (0..machine.modes()).map(|mode| Estimate::new(machine, position, mode)).collect()
        };
        let estimates: Vec<Vec<Estimate>> = plan.positions.clone().map(by_mode).collect();
        Self {
            w,
            machine,
            plan,
            estimate_bits: estimates
                .iter()
                .flatten()
                .map(|estimate| estimate.bits)
                .fold(1, usize::max),
            estimates,
            rank_bits: bits_for(plan.ranks),
            state_bits: machine.state_bits(plan.positions.start),
            step_bits: bits_for(plan.positions.len()),
        }
    }

    fn compares_in_gates(&self) -> bool {
        self.estimate_bits <= WIDEST_COMPARISON_IN_GATES
    }

    fn reaches(&self, rank: impl Number) -> String {
        let limit = slice("limits", (rank.get() - 1) * self.estimate_bits, self.estimate_bits);
        if self.compares_in_gates() {
            format!("exceeds(estimate, {limit})")
        } else {
            format!("estimate > {limit}")
        }
    }

    fn top_bits(&self, step: usize, mode: usize) -> String {
        let estimate = &self.estimates[step][mode];
        field("residual", estimate.low, estimate.bits, self.estimate_bits)
    }

    fn estimate(&self) -> String {
        let (bits, modes, first) = (self.estimate_bits, self.machine.modes(), self.top_bits(0, 0));
        if !self.plan.is_ring() && modes == 1 {
            return self.w.delay("estimate", first, bits, usize::from(self.plan.prefetch));
        }
        let state_bits = if modes > 1 { self.state_bits } else { 0 };
        let keys = [("step", self.step_bits), ("guessed_state", state_bits)];
        let mut table =
            Table::new("estimate", bits, Form::Registered, &keys).with_default(first.clone());
        for (step, position) in self.plan.positions.clone().enumerate() {
            let states = self.machine.states_before(position);
            for &state in if modes > 1 { states } else { &states[..1] } {
                let bits = self.top_bits(step, self.machine.mode_of(state));
                if bits != first {
                    table.row(&[step, state], bits, String::new());
                }
            }
        }
        table.to_string()
    }

    /// For each rank from 1 up, the largest estimate that does not reach its threshold.
    fn limits(&self) -> Table {
        let (machine, plan, bits) = (self.machine, self.plan, self.estimate_bits);
        let form = match plan.prefetch {
            _ if plan.is_ring() => Form::Rom,
            true => Form::Registered,
            false => Form::Combinational,
        };
        let never = (BigUint::from(1u8) << bits) - 1u8;
        let row = |limits: Vec<BigUint>| {
            join((1..plan.ranks).map(|rank| {
                format!("{bits}'d{}", limits.get(rank - 1).unwrap_or(&never).min(&never))
            }))
        };
        let keys = [("step", self.step_bits), ("guessed_state", self.state_bits)];
        let mut table = Table::new("limits", (plan.ranks - 1) * bits, form, &keys);
        for (step, position) in plan.positions.clone().enumerate() {
            for &state in machine.states_before(position) {
                let low = self.estimates[step][machine.mode_of(state)].low;
                let limit = |choice| {
                    (Amount::threshold(machine, state, choice).magnitude(machine, position) >> low)
                        - 1u8
                };
                table.row(
                    &[step, state],
                    row(machine.choices(state).into_iter().skip(1).map(limit).collect()),
                    String::new(),
                );
            }
        }
        table
    }

    /// Each bit of the number of ones in the thermometer code `reached`.
    fn guess_bits(&self) -> Vec<String> {
        let ranks = self.plan.ranks;
        let bit = |place: usize| {
            let run = |from: usize| match from + (1 << place) {
                until if until < ranks => format!("reached[{from}] & ~reached[{until}]"),
                _ => format!("reached[{from}]"),
            };
            (1 << place..ranks).step_by(2 << place).map(run).collect::<Vec<_>>().join(" | ")
        };
        (0..self.rank_bits).map(bit).collect()
    }
}
