//! Sums narrow terms that lie at different places of the index. Terms that do not overlap share a
//! row, so only a few rows are left to add, however many terms there are.

use locogen_model::BigUint;

use crate::{
    datapath::{
        Decoded,
        common::tree::{Partial, Tree},
    },
    machine::Modes,
    outline::Parts,
    verilog::{Net, Signal},
};

pub(crate) struct Addend {
    /// For each mode, its pieces from the lowest up, each with the bit at which it starts.
    pub pieces: Vec<Vec<(Signal, usize)>>,
    /// The most that it can be in each mode.
    pub largest: Vec<BigUint>,
    /// Its place in the list of sums.
    pub sum: usize,
}

impl Addend {
    fn lies_above(&self, other: &Self) -> bool {
        let end = |pieces: &[(Signal, usize)]| {
            pieces.last().map_or(0, |(piece, place)| place + piece.width)
        };
        let start =
            |pieces: &[(Signal, usize)]| pieces.first().map_or(usize::MAX, |(_, place)| *place);
        self.pieces.iter().zip(&other.pieces).all(|(own, other)| start(own) >= end(other))
    }
}

/// The width that holds the sum of these largest values, and a bit above any index.
pub(crate) fn sum_bits(modes: &Modes, largest: impl Fn(usize, usize) -> BigUint) -> usize {
    let bits = |(mode, code): (usize, &locogen_model::Code)| {
        let total: BigUint = (0..modes.length()).map(|position| largest(mode, position)).sum();
        (total.bits() as usize).max(code.index_bits() + 1)
    };
    modes.codec.modes().iter().enumerate().map(bits).max().unwrap_or(1)
}

/// `addends` go from the lowest up, and hold their values at one clock.
pub(crate) fn add_up(
    net: &mut Net,
    modes: &Modes,
    mut tree: Tree,
    addends: Vec<Addend>,
    mode: &Signal,
    broken: &[Signal],
) -> Decoded {
    let en = net.new_enable("total");
    let broken = tree.any(net, broken, en);
    let mut rows: Vec<Vec<Addend>> = Vec::new();
    for addend in addends {
        match rows.iter_mut().find(|row| row.iter().all(|other| addend.lies_above(other))) {
            Some(row) => row.push(addend),
            None => rows.push(vec![addend]),
        }
    }

    net.comment("Terms that do not overlap share a row.");
    let pieces = rows.iter().flatten().flat_map(|addend| addend.pieces.iter().flatten());
    let time = pieces.map(|(piece, _)| piece.time).max().unwrap_or(mode.time);
    let mode = net.carry("mode_of_terms", mode, time, en);
    let laid = Vec::from_iter(rows.iter().map(|row| lay_out(modes, row, &mode, time)));
    // The modes may happen to place their terms alike.
    if !laid.iter().any(|row| row.to_string().contains(&mode.to_string())) {
        net.ignore("mode_of_terms", &[&mode]);
    }
    // Choosing by mode is logic, which has no room before a carry chain.
    let choosing = usize::from(modes.modes() > 1 && net.rtl.period == 1);
    let is_added = rows.len() > 1;
    let place = |(number, row): (usize, &Vec<Addend>)| {
        let en = net.new_enable(format!("row_{number}"));
        let signal = net.wire(format!("row_{number}"), &laid[number]);
        let mut signal = net.register(&format!("row_{number}_late"), &signal, choosing, en);
        if is_added {
            signal = net.skew(&format!("skewed_{number}"), &signal, tree.chunk_bits, en);
        }
        let largest = |mode: usize| row.iter().map(|addend| &addend.largest[mode]).sum();
        let largest = (0..modes.modes()).map(largest).max().unwrap_or_default();
        let sum = tree.list(&signal, Parts::Sums(row.iter().map(|addend| addend.sum).collect()));
        Partial { signal, largest, en, sum }
    };
    let leaves = rows.iter().enumerate().map(place).collect();
    let root = tree.sum(net, leaves).signal;
    let total = net.wire("total", &root.widened(tree.sum_bits));
    let index = net.unskew("aligned", &total, en);
    let time = index.time.max(broken.time);
    let (index, forbidden) =
        (net.carry("index", &index, time, en), net.carry("forbidden", &broken, time, en));
    Decoded { index, forbidden, sums: tree.sums, states: Vec::new() }
}

fn lay_out(modes: &Modes, row: &[Addend], mode: &Signal, time: usize) -> Signal {
    modes.by_mode(mode, |mode, _| {
        let (mut parts, mut end) = (Vec::new(), 0);
        for (piece, place) in row.iter().flat_map(|addend| &addend.pieces[mode]) {
            parts.extend([Signal::constant(place - end, 0), piece.at(time)]);
            end = place + piece.width;
        }
        Signal::join(parts).widened(end.max(1)).at(time)
    })
}
