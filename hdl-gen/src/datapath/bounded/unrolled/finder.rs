//! Finds every position's state at once, if the last few columns decide it.

use std::collections::{BTreeSet, HashMap};

use locogen_model::{Classifier, Code, Symbol, Unrolled};

use crate::datapath::bounded::Layers;

/// With no bridge and more columns to read, it is cheaper to pass the state along.
const MOST_COLUMNS: usize = 3;

/// For each mode, what gives its state from the columns before a position. There are none if each
/// mode has only one state there.
pub(super) type Finder = Vec<Classifier>;

/// One for each position. `None` if some word's last columns leave a state open, as with a balance.
pub(super) fn finders(layers: &Layers) -> Option<Vec<Finder>> {
    let most = layers.machine.map_or(MOST_COLUMNS, |machine| machine.memory());
    let mut known = HashMap::new();
    let at = |position: usize| {
        let reach = most.min(position);
        let find = || {
            if layers.shape(position).states.len() == layers.modes() {
                return Some(Finder::new());
            }
            let least = if layers.machine.is_some() { reach } else { 1 };
            (least..=reach).find_map(|columns| {
                layers.codec.modes().iter().map(|it| classifier(it, position, columns)).collect()
            })
        };
        known.entry(&layers.shape_of[position - reach..=position]).or_insert_with(find).clone()
    };
    (0..layers.length()).map(at).collect()
}

fn classifier(code: &Code, position: usize, columns: usize) -> Option<Classifier> {
    let (trellis, first) = (code.trellis(), position - columns);
    // With a bridge, so many columns decide the state whatever went before them.
    let any: BTreeSet<usize> = match code.joint().bridge() {
        Some(_) => [trellis.first_node()].into(),
        None => (0..trellis.nodes(first)).collect(),
    };
    let step = |(at, nodes): &(usize, BTreeSet<usize>), column: Symbol| {
        let next = |&node: &usize| trellis.follow(*at, node, column >> code.uncoded_tracks());
        Some((at + 1, nodes.iter().map(next).collect()))
    };
    let words = Unrolled::new((first, any), columns, 1 << code.column_bits(), step);
    let state = |nodes: &BTreeSet<usize>| nodes.first().filter(|_| nodes.len() == 1).copied();
    let states = words.ends.iter().map(|((_, nodes), _)| Some(trellis.state_of(state(nodes)?)));
    Some(words.classify(states.collect::<Option<_>>()?))
}
