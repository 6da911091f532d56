//! Finds a symbol at once: the window is compared with every threshold of every state, and the state
//! picks its own results.

use super::shape::{Formula, State};
use crate::verilog::{Net, Signal, count_ones, join};

/// With more, a comparator for each costs more than a clock for each bit of the symbol.
pub(super) const MOST_THRESHOLDS: usize = 32;

pub(super) const METHOD: &str = "The symbol is the last whose threshold the window reaches. The \
    window is compared with every threshold of every state, and the state puts its own results in \
    the order of the symbols. That gives a run of ones, as long as the symbol's number. A symbol \
    that the state forbids repeats the bit of the next that it allows, so the run never ends there.";

/// A state's run of ones, from the bit that says whether the window reaches each threshold.
pub(super) fn run_of(state: &State, reached: impl Fn(&Formula) -> String) -> String {
    let is_at_least = |least: usize| match state.sent().find(|&(column, _)| column >= least) {
        Some((column, _)) if state.threshold(column).is_zero() => "1'b1".into(),
        Some((column, _)) => reached(&state.threshold(column)),
        None => "1'b0".into(),
    };
    join((1..state.branches.len()).map(is_at_least))
}

/// The number of ones in such a run.
pub(super) fn length_of(net: &mut Net, name: &str, run: &Signal) -> Signal {
    let count = net.declare(name, locogen_model::bits_for(run.width + 1), run.time);
    let bits = net.wire(format!("{name}_ones"), run);
    // A signal of one bit is no vector.
    match run.width {
        1 => net.assign(name, &bits),
        _ => net.line(count_ones(name, &bits.to_string(), run.width + 1)),
    }
    count
}
