//! The constants that a datapath subtracts or adds, and the short codes that select them.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use locogen_model::{BigUint, Symbol, bit_field, bits_for};

use crate::{machine::Machine, verilog::width_for};

/// A sum of one mode's count tables, given by its merging variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Amount {
    pub mode: usize,
    negative: bool,
    pub variables: Vec<u8>,
}

impl Amount {
    /// What `symbol` adds to the index after `state`: the counts after all lower symbols.
    pub fn threshold(machine: &Machine, state: usize, symbol: Symbol) -> Self {
        let code = machine.code_of(state);
        let variables =
            code.counts().merging_variables(code.automaton(), machine.local(state), symbol);
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    /// The thresholds of the symbols that `state` allows.
    pub fn thresholds(machine: &Machine, state: usize) -> Vec<Self> {
        let choices = machine.choices(state).into_iter();
        choices.map(|choice| Self::threshold(machine, state, choice.symbol)).collect()
    }

    /// The counts after those of `symbols` that `state` allows, if it allows any.
    pub fn of_symbols(machine: &Machine, state: usize, symbols: Range<Symbol>) -> Option<Self> {
        let [below, mut sum] =
            [symbols.start, symbols.end].map(|symbol| Self::threshold(machine, state, symbol));
        sum.variables.iter_mut().zip(&below.variables).for_each(|(times, less)| *times -= less);
        sum.variables.iter().any(|&times| times > 0).then_some(sum)
    }

    /// The number of words that go on from `state`.
    pub fn count(machine: &Machine, state: usize) -> Self {
        let counts = machine.code_of(state).counts();
        let mut variables = vec![0; counts.tables().len()];
        variables[counts.table_of(machine.local(state))] = 1;
        Self { mode: machine.mode_of(state), negative: false, variables }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn negated(&self) -> Self {
        let negative = self.variables.iter().any(|&times| times > 0) && !self.negative;
        Self { negative, ..self.clone() }
    }

    pub fn magnitude(&self, machine: &Machine, position: usize) -> BigUint {
        let counts = machine.codec.modes()[self.mode].counts();
        counts.combine(&self.variables, machine.remaining(position))
    }

    /// The value in `width` bits of two's complement.
    pub fn wrapped(&self, machine: &Machine, position: usize, width: usize) -> BigUint {
        let magnitude = bit_field(&self.magnitude(machine, position), 0, width);
        if self.negative { (BigUint::from(1u8) << width) - magnitude } else { magnitude }
    }

    /// As in `2*T0 + T1`, with `argument` after each table's name.
    pub fn formula(&self, machine: &Machine, argument: &str) -> String {
        let used = self.variables.iter().enumerate().filter(|(_, times)| **times > 0);
        let term = |(table, &times): (usize, &u8)| {
            let factor = if times == 1 { String::new() } else { format!("{times}*") };
            format!("{factor}{}T{table}{argument}", machine.prefix(self.mode))
        };
        match used.map(term).collect::<Vec<_>>() {
            terms if terms.is_empty() => "0".into(),
            terms if self.negative => format!("-{}", terms.join(" - ")),
            terms => terms.join(" + "),
        }
    }
}

/// The amounts that each position needs. Two that no position needs together can have the same
/// code, so those of the start state cost no further bit.
pub(crate) struct Amounts {
    codes: BTreeMap<Amount, usize>,
    /// For each position, up to the one from which they stay the same.
    by_position: Vec<BTreeMap<usize, Amount>>,
}

impl Amounts {
    pub fn new(machine: &Machine, needs: impl Fn(usize) -> Vec<Amount>) -> Self {
        let (by_state, positions) = ((0..machine.states().len()).map(needs), machine.window() + 1);
        let by_state: Vec<Vec<Amount>> = by_state.collect();
        let mut users: BTreeMap<&Amount, BTreeSet<usize>> = BTreeMap::new();
        for position in 0..positions {
            for amount in machine.states_before(position).iter().flat_map(|&at| &by_state[at]) {
                users.entry(amount).or_default().insert(position);
            }
        }
        // Those that recur go first, so that the others fill the gaps that they leave.
        let mut amounts: Vec<(&Amount, BTreeSet<usize>)> = users.into_iter().collect();
        amounts.sort_by_key(|(_, positions)| std::cmp::Reverse(positions.last().copied()));

        let mut taken = BTreeSet::new();
        let mut used = vec![0; machine.modes()];
        let mut codes = BTreeMap::new();
        for &(amount, ref positions) in &amounts {
            let is_free = |code: &usize| {
                positions.iter().all(|&at| !taken.contains(&(amount.mode, at, *code)))
            };
            let code = (0..=used[amount.mode]).find(is_free).expect("the highest is unused");
            taken.extend(positions.iter().map(|&at| (amount.mode, at, code)));
            used[amount.mode] = used[amount.mode].max(code + 1);
            codes.insert(amount.clone(), code);
        }

        // If the mode can have the top bits to itself, they cost no logic.
        let block = used.iter().max().map_or(1, |most| most.next_power_of_two());
        let is_aligned = bits_for(block * used.len()) == bits_for(used.iter().sum());
        let mut by_position = vec![BTreeMap::new(); positions];
        for (amount, positions) in amounts {
            let code = codes.get_mut(amount).expect("every amount has a code");
            *code +=
                if is_aligned { amount.mode * block } else { used[..amount.mode].iter().sum() };
            for position in positions {
                by_position[position].insert(*code, amount.clone());
            }
        }
        Self { codes, by_position }
    }

    pub fn code(&self, amount: &Amount) -> usize {
        self.codes[amount]
    }

    /// One more than the highest code.
    pub fn codes(&self) -> usize {
        self.codes.values().max().map_or(0, |highest| highest + 1)
    }

    pub fn code_bits(&self) -> usize {
        width_for(self.codes())
    }

    pub fn all(&self) -> impl Iterator<Item = &Amount> {
        self.codes.keys()
    }

    /// The amounts that `position` needs, by their codes.
    pub fn at(&self, position: usize) -> &BTreeMap<usize, Amount> {
        &self.by_position[position.min(self.by_position.len() - 1)]
    }

    /// What a code stands for along a codeword: each amount with the last position that needs it.
    pub fn meanings(&self, code: usize) -> Vec<(usize, &Amount)> {
        let positions = self.by_position.iter().enumerate().rev();
        let mut meanings: Vec<_> = positions
            .filter_map(|(position, amounts)| Some((position, amounts.get(&code)?)))
            .collect();
        meanings.dedup_by_key(|(_, amount)| *amount);
        meanings.reverse();
        meanings
    }
}
