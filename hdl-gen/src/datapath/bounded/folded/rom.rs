//! The constants of each step of a stage, as tables by the phase.

use locogen_model::Numbering;

use super::phase;
use crate::verilog::{Enable, Form, Net, Signal, Table, decimal, join, logic, width_for};

/// A larger table may go into block RAM.
const MOST_BITS_IN_LOGIC: usize = 1 << 16;

/// Places a register that has the first of `rows` at `time`, and each further one a clock later. A
/// row has its fields from the lowest up.
pub(super) fn by_phase(
    net: &mut Net,
    name: &str,
    (bits, time): (usize, usize),
    rows: impl Iterator<Item = Vec<String>>,
    en: Enable,
) -> Signal {
    if bits == 0 {
        return Signal::constant(0, 0);
    }
    let (key, period) = (phase(net.rtl, time - 1), net.rtl.period);
    let rows =
        Vec::from_iter((key.time..).zip(rows).map(|(at, row)| (vec![at % period], join(row))));
    Table::new(name, bits, form(rows.len() * bits), &[&key]).sparse(rows).place(net, en)
}

/// The same for wide rows. Rounded weights come to repeat, so in a long run each step first finds its
/// row among a few.
pub(super) fn place(
    net: &mut Net,
    name: &str,
    (bits, time): (usize, usize),
    rows: impl Iterator<Item = Vec<String>>,
    en: Enable,
) -> Signal {
    let mut different = Numbering::default();
    let steps = Vec::from_iter(rows.map(|row| different.number(row)));
    let (different, number_bits) = (different.items(), width_for(different.items().len()));
    if steps.len() <= 1 << number_bits {
        return by_phase(
            net,
            name,
            (bits, time),
            steps.iter().map(|&it| different[it].clone()),
            en,
        );
    }
    // No clock comes before a transfer's first, so the row that is read there is a constant.
    let skipped = usize::from(time == 1);
    let numbers = steps[skipped..].iter().map(|row| vec![decimal(number_bits, row)]);
    let size = (number_bits, time + skipped - 1);
    let mut number = by_phase(net, &format!("{name}_next"), size, numbers, en);
    if time == 1 {
        let is_first = Signal::new(net.rtl.phase_is(0), 1, 0);
        let [first, later] =
            [Signal::constant(number_bits, steps[0]), Signal::fixed(number, number_bits)];
        let either = logic!(number_bits, "{} ? {} : {}", is_first, first, later);
        number = net.wire(format!("{name}_number"), &either);
    }
    let rows = different.iter().enumerate().map(|(number, row)| (vec![number], join(row.clone())));
    Table::new(name, bits, form(different.len() * bits), &[&number]).sparse(rows).place(net, en)
}

fn form(bits: usize) -> Form {
    if bits > MOST_BITS_IN_LOGIC { Form::Rom } else { Form::Registered }
}
