//! A core's modes, and for codes with a bridge their automata as one state machine, in which a state
//! also tells the mode.

pub(crate) mod classifier;
mod declaring;
mod modes;
mod naming;

use std::{
    collections::BTreeSet,
    ops::{Deref, Range},
};

use locogen_model::{BigUint, Code, Codec, Counts, State, Symbol};
pub(crate) use modes::{Modes, select_by_mode};

use crate::verilog::width_for;

pub(crate) struct Machine<'a> {
    modes: Modes<'a>,
    /// Recurring states come first, so that most stages need fewer bits.
    states: Vec<(usize, State)>,
    numbers: Vec<Vec<usize>>,
    /// The states that can precede each position, up to the one from which they stay the same.
    before: Vec<Vec<usize>>,
    names: Vec<String>,
    /// Each state's bits in the Verilog, if they are not its number.
    by_last_column: Option<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub symbol: Symbol,
    /// The symbol as a column, with zeros on any uncoded track.
    pub column: usize,
    pub next: usize,
}

impl<'a> Deref for Machine<'a> {
    type Target = Modes<'a>;

    fn deref(&self) -> &Modes<'a> {
        &self.modes
    }
}

impl<'a> Machine<'a> {
    /// `None` for frames with no bridge, whose states differ from position to position.
    pub fn of(modes: Modes<'a>) -> Option<Self> {
        modes.codec.spec().has_bridge().then(|| Self::new(modes.codec))
    }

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
        let (before, names) = (Vec::new(), Vec::new());
        let mut machine =
            Self { modes: Modes { codec }, states, numbers, before, names, by_last_column: None };
        let mut reached: BTreeSet<(usize, usize)> =
            (0..machine.modes()).map(|mode| (mode, machine.first_node(mode))).collect();
        for _ in 0..=machine.memory() {
            let states = reached.iter().map(|&(mode, node)| machine.state_at(mode, node));
            machine.before.push(states.collect::<BTreeSet<_>>().into_iter().collect());
            let follow = |&(mode, node): &(usize, usize)| {
                let machine = &machine;
                let next = move |column| Some((mode, machine.follow(mode, node, column)?));
                (0..1 << machine.column_bits()).filter_map(next)
            };
            reached = reached.iter().flat_map(follow).collect();
        }
        machine.names = naming::names(&machine);
        machine.by_last_column = naming::by_last_column(&machine);
        machine
    }

    pub fn name(&self, state: usize) -> &str {
        &self.names[state]
    }

    /// The bits that stand for `state` in the Verilog.
    pub fn encoding(&self, state: usize) -> usize {
        self.by_last_column.as_ref().map_or(state, |encodings| encodings[state])
    }

    /// Where a decoder starts to follow a codeword. Its nodes are the automaton's states, or the
    /// tracker's nodes if it reads through forbidden patterns.
    pub fn first_node(&self, mode: usize) -> usize {
        let code = &self.codec.modes()[mode];
        if code.reads_through_damage() {
            code.trellis().first_node()
        } else {
            code.automaton().start()
        }
    }

    /// The node after a column, or `None` if nothing depends on it any more.
    pub fn follow(&self, mode: usize, node: usize, column: u8) -> Option<usize> {
        let code = &self.codec.modes()[mode];
        let symbol = column >> code.uncoded_tracks();
        match code.reads_through_damage() {
            // Every position is alike.
            true => Some(code.trellis().follow(0, node, symbol)),
            false => code.automaton().step(node, symbol),
        }
    }

    pub fn state_at(&self, mode: usize, node: usize) -> usize {
        let code = &self.codec.modes()[mode];
        self.numbers[mode]
            [if code.reads_through_damage() { code.trellis().state_of(node) } else { node }]
    }

    pub fn state_bits(&self) -> usize {
        width_for(self.states.len())
    }

    /// The bits of a state that can be set at `position` or later.
    pub fn state_bits_from(&self, position: usize) -> usize {
        let later = &self.before[position.min(self.before.len() - 1)..];
        let highest = later.iter().flatten().map(|&state| self.encoding(state)).max();
        width_for(highest.map_or(0, |highest| highest + 1))
    }

    /// The same once the start lies far behind.
    pub fn recurring_state_bits(&self) -> usize {
        self.state_bits_from(self.memory())
    }

    /// How many of the last symbols decide the state.
    pub fn memory(&self) -> usize {
        self.codec.tail_columns()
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
    pub fn states_within(&self, positions: &Range<usize>) -> BTreeSet<usize> {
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

    /// The symbol that a received column holds.
    pub fn symbol_in(&self, state: usize, column: usize) -> Symbol {
        (column >> self.code_of(state).uncoded_tracks()) as Symbol
    }

    /// The choice that a received column stands for, if `state` allows it.
    pub fn read(&self, state: usize, column: usize) -> Option<Choice> {
        let symbol = self.symbol_in(state, column);
        self.choices(state).into_iter().find(|choice| choice.symbol == symbol)
    }

    pub fn counts(&self, mode: usize) -> &'a Counts {
        self.codec.modes()[mode].trellis().counts().expect("a code with a bridge has counts")
    }

    /// The number of valid words of `length` symbols after `state`.
    pub fn count(&self, state: usize, length: usize) -> &'a BigUint {
        self.counts(self.mode_of(state)).count(self.local(state), length)
    }

    /// With so many states, a table by state is too slow to share a clock with other logic.
    pub fn has_many_states(&self) -> bool {
        self.states.len() > 8
    }
}
