//! Parts that any datapath can use.

pub(super) mod automaton;
pub(super) mod constants;
pub(super) mod dec_stage;
pub(super) mod finder;
pub(super) mod keys;
pub(super) mod look_up;
pub(super) mod rows;
pub(super) mod scanner;
pub(super) mod threshold;
pub(super) mod tree;
pub(super) mod waiting;

use std::ops::Range;

/// Cuts a codeword's positions into runs of `steps`. The last may be shorter.
pub(super) fn spans(length: usize, steps: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(steps).map(move |first| first..length.min(first + steps))
}

/// "Position 3" or "Positions 3 to 5".
pub(super) fn named(positions: &Range<usize>) -> String {
    match positions.len() {
        1 => format!("Position {}", positions.start),
        _ => format!("Positions {} to {}", positions.start, positions.end - 1),
    }
}
