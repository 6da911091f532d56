//! Finds a symbol a bit at a time, as a long division does. It needs no comparators, and only the
//! weights of the lower halves, which are far fewer than the thresholds.

use locogen_model::Numbering;

use super::shape::{Formula, State};
use crate::verilog::{Enable, Form, Names, Net, Signal, Table, logic, width_for};

pub(super) const METHOD: &str = "The symbol is chosen a bit at a time, the highest first. A bit is 1 \
    if the weight of the lower half of the symbols that are left can be subtracted. What the bits \
    leave of the window is the top of the next one.";

pub(super) struct Division<'a> {
    /// Ends the names of its signals.
    pub suffix: &'a str,
    /// The signals that pick a row. The last is the state.
    pub fields: Vec<Signal>,
    pub names: &'a Names,
    /// Each after the values of those fields.
    pub rows: Vec<(Vec<usize>, &'a State)>,
    /// What subtracts a weight in a row, in so many bits.
    pub negated: &'a dyn Fn(usize, &Formula, usize) -> String,
    /// The bits of those weights, if they are parameters.
    pub weight_bits: usize,
    /// The most bits that can be left of the window, and the Verilog for how many are.
    pub rest_bits: (usize, &'a str),
    /// Clocks for each bit's weight, and for its subtraction.
    pub clocks: [usize; 2],
    pub en: Enable,
}

/// All at one clock.
pub(super) struct Quotient {
    pub symbol: Signal,
    pub rest: Signal,
    pub fields: Vec<Signal>,
}

impl Division<'_> {
    pub fn place(mut self, net: &mut Net, window: &Signal) -> Quotient {
        let ((rest_bits, rest), en) = (self.rest_bits, self.en);
        let column_bits = width_for(self.rows[0].1.branches.len());
        let tracks = self.rows.iter().map(|(_, state)| state.tracks).min().unwrap_or(0);
        let (mut left, mut found) = (window.clone(), Signal::constant(0, 0));
        if window.width > rest_bits + column_bits - tracks {
            net.ignore(&format!("window{}", self.suffix), &[window]);
        }
        for place in (tracks..column_bits).rev() {
            let name = |stem: &str| format!("{stem}_{place}{}", self.suffix);
            net.comment(format!("Bit {place}."));
            // The halves weigh at most 2^sign each, so the difference has its sign there.
            let (bits, later) = (rest_bits + place - tracks + 1, place - tracks);
            let sign = if later > 0 { format!("{rest} + {later}") } else { rest.into() };
            let addend = self.addend(net, &name, place, &found, bits.max(self.weight_bits));
            if addend.width > bits {
                net.ignore(&name("addend"), &[&addend]);
            }
            let augend = left.slice(0, left.width.min(bits)).widened(bits);
            let augend =
                if augend.width > left.width { net.wire(name("wide"), &augend) } else { augend };
            let augend = net.delay(&name("augend"), &augend, addend.time, en);
            let sum = net
                .wire(name("difference"), &logic!(bits, "{} + {}", augend, addend.slice(0, bits)));
            let [is_short, less, same] = [
                ("is_short", sum.bit_at(&sign)),
                ("less", sum.slice(0, bits - 1)),
                ("same", augend.slice(0, bits - 1)),
            ]
            .map(|(stem, value)| net.register(&name(stem), &value, self.clocks[1], en));
            left = net.wire(name("left"), &logic!(bits - 1, "{} ? {} : {}", is_short, same, less));

            let higher = net.delay(&name("higher"), &found, left.time, en);
            found = net.wire(name("found"), &Signal::join([logic!(1, "!{}", is_short), higher]));
            let late = |field| net.delay(&name("state"), field, left.time, en);
            self.fields = self.fields.iter().map(late).collect();
        }
        let symbol = Signal::join([Signal::constant(tracks, 0), found]);
        let symbol = net.wire(format!("chosen{}", self.suffix), &symbol);
        Quotient { symbol, rest: left, fields: self.fields }
    }

    /// The lower half's weight, negated. If few differ, a short key stands between.
    fn addend(
        &self,
        net: &mut Net,
        name: &dyn Fn(&str) -> String,
        place: usize,
        found: &Signal,
        bits: usize,
    ) -> Signal {
        let (mut addends, mut rows) = (Numbering::default(), Vec::new());
        for (row, (label, state)) in self.rows.iter().enumerate() {
            let mut groups = Vec::from_iter(state.sent().map(|(column, _)| column >> (place + 1)));
            groups.dedup();
            for higher in groups {
                let lower = state.lower_half(higher << (place + 1), place);
                let number = addends.number((self.negated)(row, &lower, bits));
                rows.push(([label, &[higher][..]].concat(), number));
            }
        }
        let (addends, form) = (addends.into_items(), Form::taking(self.clocks[0]));
        let (keys, key_bits) =
            (Vec::from_iter(self.fields.iter().chain([found])), width_for(addends.len()));
        let by_row = |name, bits, form| {
            Table::new(name, bits, form, &keys).naming(self.fields.len() - 1, self.names)
        };
        if self.fields.len() > 1 || by_row(String::new(), 0, form).key_bits() <= key_bits + 1 {
            let rows = rows.into_iter().map(|(label, number)| (label, addends[number].clone()));
            return by_row(name("addend"), bits, form).sparse(rows).place(net, self.en);
        }
        let key = by_row(name("key"), key_bits, Form::Combinational).numbers(rows, &Names::new());
        let key = key.place(net, self.en);
        let rows = addends.into_iter().enumerate().map(|(key, addend)| (vec![key], addend));
        Table::new(name("addend"), bits, form, &[&key]).sparse(rows).place(net, self.en)
    }
}
