//! The automata of all modes as one state machine, in which a state also tells the mode.

use std::collections::BTreeSet;

use locogen_model::{BigUint, Code, Codec, State, Symbol, bits_for};

use crate::verilog::{Number, decimal, width_for};

pub(crate) struct Machine<'a> {
    pub codec: &'a Codec,
    /// Recurring states come first, so that most stages need fewer bits.
    states: Vec<(usize, State)>,
    numbers: Vec<Vec<usize>>,
    /// The states that can precede each position, up to the one from which they stay the same.
    before: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub symbol: Symbol,
    /// The symbol as a column, with zeros on any uncoded track.
    pub column: usize,
    pub next: usize,
}

impl<'a> Machine<'a> {
    pub fn new(codec: &'a Codec) -> Self {
        let automata = || codec.modes().iter().map(Code::automaton);
        let mut states: Vec<(usize, State)> = (automata().enumerate())
            .flat_map(|(mode, automaton)| (0..automaton.states()).map(move |state| (mode, state)))
            .collect();
        states.sort_by_key(|&(mode, state)| {
            state >= codec.modes()[mode].automaton().recurring_states()
        });
        let mut numbers: Vec<Vec<usize>> =
            automata().map(|automaton| vec![0; automaton.states()]).collect();
        for (number, &(mode, state)) in states.iter().enumerate() {
            numbers[mode][state] = number;
        }
        let mut machine = Self { codec, states, numbers, before: Vec::new() };
        let mut reached: BTreeSet<usize> =
            (0..machine.modes()).map(|mode| machine.start(mode)).collect();
        for _ in 0..=machine.window() {
            machine.before.push(reached.iter().copied().collect());
            reached = reached
                .iter()
                .flat_map(|&state| machine.choices(state))
                .map(|choice| choice.next)
                .collect();
        }
        machine
    }

    pub fn modes(&self) -> usize {
        self.codec.modes().len()
    }

    /// Zero for a single mode.
    pub fn mode_bits(&self) -> usize {
        bits_for(self.modes())
    }

    /// The width that holds any state before `position` or a later one.
    pub fn state_bits(&self, position: impl Number) -> usize {
        let later = &self.before[position.get().min(self.before.len() - 1)..];
        width_for(later.iter().flatten().max().map_or(0, |highest| highest + 1))
    }

    pub fn column_bits(&self) -> usize {
        self.codec.widest(Code::column_bits)
    }

    pub fn length(&self) -> usize {
        self.codec.spec().length
    }

    /// How many symbols determine the state, and the bridge's view of a codeword's end.
    pub fn window(&self) -> usize {
        self.codec.widest(|code| code.bridge().window())
    }

    /// How many symbols follow the one at `position`. The first is at position 0.
    pub fn remaining(&self, position: usize) -> usize {
        self.length() - 1 - position
    }

    pub fn start(&self, mode: usize) -> usize {
        self.numbers[mode][self.codec.modes()[mode].automaton().start()]
    }

    /// The mode and the automaton's state of each state number.
    pub fn states(&self) -> &[(usize, State)] {
        &self.states
    }

    pub fn mode_of(&self, state: usize) -> usize {
        self.states[state].0
    }

    pub fn code_of(&self, state: usize) -> &'a Code {
        &self.codec.modes()[self.mode_of(state)]
    }

    /// The state's number in its own mode's automaton.
    pub fn local(&self, state: usize) -> State {
        self.states[state].1
    }

    pub fn states_before(&self, position: usize) -> &[usize] {
        &self.before[position.min(self.before.len() - 1)]
    }

    /// The states that can precede any of `positions`.
    pub fn states_within(&self, positions: &std::ops::Range<usize>) -> BTreeSet<usize> {
        let distinct = positions.clone().take(self.before.len());
        distinct.flat_map(|position| self.states_before(position)).copied().collect()
    }

    /// The symbols that `state` allows, in order.
    pub fn choices(&self, state: usize) -> Vec<Choice> {
        let code = self.code_of(state);
        let choice = |(symbol, next): (Symbol, State)| Choice {
            symbol,
            column: usize::from(symbol) << code.uncoded_tracks(),
            next: self.numbers[self.mode_of(state)][next],
        };
        code.automaton().choices(self.local(state)).map(choice).collect()
    }

    /// How many symbols `state` allows.
    pub fn ways_on(&self, state: usize) -> usize {
        self.code_of(state).automaton().choices(self.local(state)).count()
    }

    /// The choice that a received column stands for, if `state` allows it.
    pub fn read(&self, state: usize, column: usize) -> Option<Choice> {
        let symbol = column >> self.code_of(state).uncoded_tracks();
        self.choices(state).into_iter().find(|choice| usize::from(choice.symbol) == symbol)
    }

    /// The number of valid words of `length` symbols after `state`.
    pub fn count(&self, state: usize, length: usize) -> &'a BigUint {
        self.code_of(state).counts().count(self.local(state), length)
    }

    /// A Verilog expression that takes its value by the mode in `signal`.
    pub fn by_mode(&self, signal: &str, value: impl Fn(&Code) -> String) -> String {
        let values: Vec<String> = self.codec.modes().iter().map(value).collect();
        let others = values.iter().enumerate().filter(|(_, value)| **value != values[0]);
        let test = |(mode, value)| {
            format!("{signal} == {} ? {value}\n        : ", decimal(self.mode_bits(), mode))
        };
        others.map(test).collect::<String>() + &values[0]
    }

    /// The transitions of all states together.
    pub fn transitions(&self) -> usize {
        (0..self.states.len()).map(|state| self.ways_on(state)).sum()
    }
}
