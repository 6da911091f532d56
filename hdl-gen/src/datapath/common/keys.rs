//! The short numbers that select thresholds.

use std::collections::{BTreeMap, BTreeSet};

use locogen_model::bits_for;

use super::threshold::Threshold;
use crate::{machine::Machine, verilog::width_for};

/// The thresholds that each position needs. Two that no position needs together can have the same
/// key, so those of the start state cost no further bit.
pub(crate) struct Keys {
    keys: BTreeMap<Threshold, usize>,
    /// For each position, up to the one from which they stay the same.
    by_position: Vec<BTreeMap<usize, Threshold>>,
}

impl Keys {
    pub fn new(machine: &Machine, needs: impl Fn(usize) -> Vec<Threshold>) -> Self {
        let (by_state, positions) = ((0..machine.states().len()).map(needs), machine.memory() + 1);
        let by_state: Vec<Vec<Threshold>> = by_state.collect();
        let mut users: BTreeMap<&Threshold, BTreeSet<usize>> = BTreeMap::new();
        for position in 0..positions {
            for threshold in machine.states_before(position).iter().flat_map(|&at| &by_state[at]) {
                users.entry(threshold).or_default().insert(position);
            }
        }
        // Those that recur go first, so that the others fill the gaps that they leave.
        let mut thresholds: Vec<(&Threshold, BTreeSet<usize>)> = users.into_iter().collect();
        thresholds.sort_by_key(|(_, positions)| std::cmp::Reverse(positions.last().copied()));

        let mut taken = BTreeSet::new();
        let mut used = vec![0; machine.modes()];
        let mut keys = BTreeMap::new();
        for &(threshold, ref positions) in &thresholds {
            let is_free = |key: &usize| {
                positions.iter().all(|&at| !taken.contains(&(threshold.mode, at, *key)))
            };
            let key = (0..=used[threshold.mode]).find(is_free).expect("the highest is unused");
            taken.extend(positions.iter().map(|&at| (threshold.mode, at, key)));
            used[threshold.mode] = used[threshold.mode].max(key + 1);
            keys.insert(threshold.clone(), key);
        }

        // If the mode can have the top bits to itself, they cost no logic.
        let block = used.iter().max().map_or(1, |most| most.next_power_of_two());
        let is_aligned = bits_for(block * used.len()) == bits_for(used.iter().sum());
        let mut by_position = vec![BTreeMap::new(); positions];
        for (threshold, positions) in thresholds {
            let key = keys.get_mut(threshold).expect("every threshold has a key");
            *key += if is_aligned {
                threshold.mode * block
            } else {
                used[..threshold.mode].iter().sum()
            };
            for position in positions {
                by_position[position].insert(*key, threshold.clone());
            }
        }
        Self { keys, by_position }
    }

    pub fn of(&self, threshold: &Threshold) -> usize {
        self.keys[threshold]
    }

    /// One more than the highest key.
    pub fn count(&self) -> usize {
        self.keys.values().max().map_or(0, |highest| highest + 1)
    }

    pub fn bits(&self) -> usize {
        width_for(self.count())
    }

    pub fn all(&self) -> impl Iterator<Item = &Threshold> {
        self.keys.keys()
    }

    /// The thresholds that `position` needs, by their keys.
    pub fn at(&self, position: usize) -> &BTreeMap<usize, Threshold> {
        &self.by_position[position.min(self.by_position.len() - 1)]
    }

    /// What a key stands for along a codeword: each threshold with the last position that needs it.
    pub fn meanings(&self, key: usize) -> Vec<(usize, &Threshold)> {
        let positions = self.by_position.iter().enumerate().rev();
        let mut meanings: Vec<_> = positions
            .filter_map(|(position, thresholds)| Some((position, thresholds.get(&key)?)))
            .collect();
        meanings.dedup_by_key(|(_, threshold)| *threshold);
        meanings.reverse();
        meanings
    }
}
