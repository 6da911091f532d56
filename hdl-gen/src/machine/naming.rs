//! The names and the bits that stand for states in the Verilog.

use std::collections::VecDeque;

use super::{Choice, Machine};

/// Each state is named after the first of the shortest words that lead to it.
pub(super) fn names(machine: &Machine) -> Vec<String> {
    let mut names = vec![String::new(); machine.states().len()];
    let mut open: VecDeque<_> =
        (0..machine.modes()).map(|mode| (machine.start(mode), Vec::new())).collect();
    while let Some((state, word)) = open.pop_front() {
        if !names[state].is_empty() {
            continue;
        }
        let spelled = machine.code_of(state).constraint().spell(&word);
        let name = match spelled.chars().all(|c| c.is_ascii_alphanumeric()) {
            _ if word.is_empty() => "START".into(),
            true => format!("AFTER_{spelled}"),
            false => format!("STATE_{state}"),
        };
        names[state] = machine.prefix(machine.mode_of(state)) + &name;
        let longer = |choice: Choice| (choice.next, [&word[..], &[choice.symbol]].concat());
        open.extend(machine.choices(state).into_iter().map(longer));
    }
    names
}

/// If just one column leads to each state, that column can be the state's low bits. Only the bits
/// above them then need logic. `None` if that would widen the state, or if its tables are small anyway.
pub(super) fn by_last_column(machine: &Machine) -> Option<Vec<usize>> {
    let (states, column_bits) = (machine.states().len(), machine.column_bits());
    let mut entered_by = vec![None; states];
    for choice in (0..states).flat_map(|state| machine.choices(state)) {
        if *entered_by[choice.next].get_or_insert(choice.column) != choice.column {
            return None;
        }
    }
    let mut taken = vec![0; 1 << column_bits];
    let encode = |column: Option<usize>| {
        // Nothing leads to a start, so it takes any free place.
        let column = column.or_else(|| (0..taken.len()).min_by_key(|&column| taken[column]))?;
        let encoding = taken[column] << column_bits | column;
        taken[column] += 1;
        (encoding < 1 << machine.state_bits()).then_some(encoding)
    };
    (machine.has_many_states() && machine.state_bits() > column_bits)
        .then(|| entered_by.into_iter().map(encode).collect())?
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use locogen_model::{Codec, Spec};

    use super::*;

    #[test]
    fn a_state_of_ot_all_holds_its_last_column_and_one_of_ot_does_not() {
        let codec = |name| Codec::new(&Spec::built_in(name, 9).unwrap()).unwrap();
        assert!(Machine::new(&codec("ot")).by_last_column.is_none());
        assert!(Machine::new(&codec("op,ot")).by_last_column.is_none());

        let codec = codec("ot-all");
        let machine = Machine::new(&codec);
        let encodings: BTreeSet<usize> = (0..27).map(|state| machine.encoding(state)).collect();
        assert_eq!((encodings.len(), machine.state_bits()), (27, 5));
        assert!(encodings.iter().all(|&encoding| encoding < 32));
        for choice in (0..27).flat_map(|state| machine.choices(state)) {
            assert_eq!(machine.encoding(choice.next) % 8, choice.column);
        }
    }
}
