//! A shape, read a bit of the symbol at a time. The symbols that agree with the bits so far are a
//! group, and groups that lead to the same states are one.

use locogen_model::Numbering;

use crate::{
    datapath::bounded::shape::{Branch, Shape},
    verilog::width_for,
};

/// The groups that one bit of the symbol halves.
pub(super) struct Level {
    pub place: usize,
    /// Each has its columns, with nothing in those that the encoder cannot send.
    groups: Vec<Vec<Branch>>,
    /// A state's code and a first column at which each occurs.
    pub examples: Vec<(usize, usize)>,
    /// Merging saves no bit, so a group's number is that of the one before and the bit found in it.
    pub is_numbered_by_half: bool,
}

fn as_sent(branches: &[Branch]) -> Vec<Branch> {
    let never = Branch { is_allowed: false, weight: None, next: 0 };
    branches.iter().map(|it| if it.weight.is_some() { it } else { &never }.clone()).collect()
}

impl Level {
    /// From the symbol's highest bit down.
    pub fn all(shape: &Shape) -> Vec<Self> {
        let level = |place: usize| {
            let (mut groups, mut examples) = (Numbering::default(), Vec::new());
            for state in &shape.states {
                let all = state.branches.chunks(2 << place).zip((0..).step_by(2 << place));
                for (group, first) in all.filter(|(group, _)| is_sent(group)) {
                    let is_new = groups.number(as_sent(group)) == examples.len();
                    examples.extend(is_new.then_some((state.code, first)));
                }
            }
            Self { place, groups: groups.into_items(), examples, is_numbered_by_half: false }
        };
        let mut levels = Vec::<Self>::new();
        for merged in shape.places().map(level) {
            let split =
                levels.last().filter(|before| before.bits() < merged.bits()).map(Self::split);
            levels.push(split.unwrap_or(merged));
        }
        levels
    }

    /// The next level, with a group for each half of these.
    fn split(&self) -> Self {
        let halves = self.groups.iter().flat_map(|group| group.chunks(1 << self.place));
        let both =
            |&(code, first): &(usize, usize)| [(code, first), (code, first + (1 << self.place))];
        Self {
            place: self.place - 1,
            groups: halves.map(Vec::from).collect(),
            examples: self.examples.iter().flat_map(both).collect(),
            is_numbered_by_half: true,
        }
    }

    pub fn bits(&self) -> usize {
        width_for(self.groups.len())
    }

    pub fn half(&self, group: usize, bit: usize) -> &[Branch] {
        &self.groups[group][bit << self.place..][..1 << self.place]
    }

    /// Each group and bit with which some symbol goes on, and those symbols.
    pub fn halves(&self) -> impl Iterator<Item = ([usize; 2], &[Branch])> {
        let all = (0..self.groups.len()).flat_map(|group| [[group, 0], [group, 1]]);
        all.map(|[group, bit]| ([group, bit], self.half(group, bit))).filter(|(_, it)| is_sent(it))
    }

    pub fn number_of(&self, branches: &[Branch]) -> usize {
        let columns = as_sent(branches);
        self.groups.iter().position(|group| *group == columns).expect("each half is a group")
    }
}

fn is_sent(branches: &[Branch]) -> bool {
    branches.iter().any(|branch| branch.weight.is_some())
}

#[cfg(test)]
mod tests {
    use locogen_model::{Codec, Spec};

    use super::*;
    use crate::{datapath::bounded::Layers, machine::Machine};

    /// By the datasheet's table of `ot`, its four recurring states have these next states, with a
    /// dash for a forbidden symbol: 00-1 0312, --12 --22, 0312 3-22 and 00-- 03--. Seven of
    /// their halves differ, which take as many bits as all eight.
    #[test]
    fn equal_halves_of_different_states_are_one_group() {
        let codec = Codec::new(&Spec::built_in("ot", 9).unwrap().with_precision(7)).unwrap();
        let machine = Machine::new(&codec);
        let levels = Level::all(Layers::new(&machine, Some(&machine)).shape(8));
        assert!(levels.iter().map(|level| level.groups.len()).eq([4, 8, 6]));
    }
}
