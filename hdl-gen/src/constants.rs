//! The constants that a stage adds, and the short codes that select them.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use locogen_model::{BigUint, bit_field, bits_for};

use crate::{
    machine::{Choice, Machine},
    table::{Form, Table},
    verilog::{Chunk, hex, width_for},
    writer::Writer,
};

/// Sums of more tables than this are not spelled out in comments.
const MAX_TERMS_IN_REMARK: usize = 8;

/// A sum of one mode's count tables, given by its merging variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Amount {
    mode: usize,
    negative: bool,
    variables: Vec<u8>,
}

impl Amount {
    /// What `choice` adds to the index after `state`.
    pub fn threshold(machine: &Machine, state: usize, choice: Choice) -> Self {
        let code = machine.code_of(state);
        let variables =
            code.counts().merging_variables(code.automaton(), machine.local(state), choice.symbol);
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    /// The number of words that go on from `state`.
    pub fn count(machine: &Machine, state: usize) -> Self {
        let counts = machine.code_of(state).counts();
        let mut variables = vec![0; counts.tables().len()];
        variables[counts.table_of(machine.local(state))] = 1;
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    pub fn negated(self) -> Self {
        Self { negative: self.variables.iter().any(|&times| times > 0) && !self.negative, ..self }
    }

    pub fn magnitude(&self, machine: &Machine, position: usize) -> BigUint {
        machine.codec.modes()[self.mode]
            .counts()
            .combine(&self.variables, machine.remaining(position))
    }

    /// The value in `width` bits of two's complement.
    fn wrapped(&self, machine: &Machine, position: usize, width: usize) -> BigUint {
        let magnitude = bit_field(&self.magnitude(machine, position), 0, width);
        if self.negative { (BigUint::from(1u8) << width) - magnitude } else { magnitude }
    }

    fn remark(&self, machine: &Machine, position: usize) -> String {
        let remaining = machine.remaining(position);
        let used = self.variables.iter().enumerate().filter(|(_, times)| **times > 0);
        let terms: Vec<String> =
            used.map(|(table, times)| format!("{times} T{table}({remaining})")).collect();
        if terms.is_empty() || terms.len() > MAX_TERMS_IN_REMARK {
            return String::new();
        }
        let sum = if self.negative { format!("-{}", terms.join(" - ")) } else { terms.join(" + ") };
        match machine.modes() {
            1 => sum,
            _ => format!("mode {}: {sum}", self.mode),
        }
    }
}

/// The amounts that each position of a stage needs. Two that no position needs together can
/// have the same code.
pub(crate) struct Constants<'a> {
    machine: &'a Machine<'a>,
    positions: Range<usize>,
    codes: BTreeMap<Amount, usize>,
    by_step: Vec<BTreeMap<usize, Amount>>,
}

impl<'a> Constants<'a> {
    pub fn new(
        machine: &'a Machine,
        positions: Range<usize>,
        needs: impl Fn(usize) -> Vec<Amount>,
    ) -> Self {
        let by_state: BTreeMap<usize, Vec<Amount>> = machine
            .states_within(&positions)
            .into_iter()
            .map(|state| (state, needs(state)))
            .collect();
        let mut steps_of: BTreeMap<&Amount, Vec<usize>> = BTreeMap::new();
        for (step, position) in positions.clone().enumerate() {
            for amount in machine.states_before(position).iter().flat_map(|state| &by_state[state])
            {
                steps_of.entry(amount).or_default().push(step);
            }
        }
        // The most used go first, so that the others fill the gaps that they leave.
        let mut amounts: Vec<(&Amount, Vec<usize>)> = steps_of.into_iter().collect();
        amounts.iter_mut().for_each(|(_, steps)| steps.dedup());
        amounts.sort_by_key(|(_, steps)| std::cmp::Reverse(steps.len()));

        let mut taken = BTreeSet::new();
        let mut used = vec![0; machine.modes()];
        let mut codes = BTreeMap::new();
        for &(amount, ref steps) in &amounts {
            let is_free = |code: &usize| {
                steps.iter().all(|&step| !taken.contains(&(amount.mode, step, *code)))
            };
            let code = (0..=used[amount.mode]).find(is_free).expect("the highest is unused");
            taken.extend(steps.iter().map(|&step| (amount.mode, step, code)));
            used[amount.mode] = used[amount.mode].max(code + 1);
            codes.insert(amount.clone(), code);
        }

        // If the mode can have the top bits to itself, they cost no logic.
        let block = used.iter().max().map_or(1, |most| most.next_power_of_two());
        let is_aligned = bits_for(block * used.len()) == bits_for(used.iter().sum());
        let mut by_step = vec![BTreeMap::new(); positions.len()];
        for (amount, steps) in amounts {
            let code = codes.get_mut(amount).expect("every amount has a code");
            *code +=
                if is_aligned { amount.mode * block } else { used[..amount.mode].iter().sum() };
            for step in steps {
                by_step[step].insert(*code, amount.clone());
            }
        }
        Self { machine, positions, codes, by_step }
    }

    pub fn code(&self, amount: &Amount) -> usize {
        self.codes[amount]
    }

    pub fn code_bits(&self) -> usize {
        width_for(self.codes.values().max().map_or(0, |highest| highest + 1))
    }

    /// The largest magnitude at any step.
    pub fn largest(&self) -> BigUint {
        let steps = self.by_step.iter().zip(self.positions.clone());
        let magnitudes = steps.flat_map(|(amounts, position)| {
            amounts.values().map(move |a| a.magnitude(self.machine, position))
        });
        magnitudes.max().unwrap_or_default()
    }

    /// Declares `name` as the constant that the signals `code` and `step` select, with chunk k
    /// late by k clocks. `step` has a width of 0 in a stage that serves one position.
    pub fn tables(
        &self,
        w: &Writer,
        name: &str,
        step: (&str, usize),
        chunks: &[Chunk],
        form: Form,
    ) -> String {
        let width = chunks.iter().map(|chunk| chunk.width).sum();
        let mut lines = Vec::new();
        let mut keys = [(step.0.to_string(), step.1), ("code".to_string(), self.code_bits())];
        for chunk in chunks {
            for ((signal, bits), kind) in keys.iter_mut().zip(["step", "code"]) {
                if chunk.number > 0 && *bits > 0 {
                    let later = format!("{kind}_for_{name}_{}", chunk.number);
                    lines.push(w.delay(&later, &signal, *bits, 1));
                    *signal = later;
                }
            }
            let part =
                if chunks.len() == 1 { name.into() } else { format!("{name}_{}", chunk.number) };
            let mut table = Table::new(
                part,
                chunk.width,
                form,
                &keys.each_ref().map(|(s, bits)| (&s[..], *bits)),
            );
            for (step, position) in self.positions.clone().enumerate() {
                for (&code, amount) in &self.by_step[step] {
                    let value = amount.wrapped(self.machine, position, width) >> chunk.low;
                    table.row(
                        &[step, code],
                        hex(chunk.width, &value),
                        amount.remark(self.machine, position),
                    );
                }
            }
            lines.push(table.to_string());
        }
        if chunks.len() > 1 {
            lines.push(w.gather(name, chunks));
        }
        lines.join("\n")
    }
}
