//! The constants of a folded core. They are written out as `case` tables, since that is the one form
//! which FPGA tools put in block RAM and ASIC tools take too.

use locogen_model::{BigUint, bits_for};

use super::{Exact, choices::ranks, decoder, estimate::Estimates, plan::Stage};
use crate::{
    datapath::common::{constants, named, spans, threshold::Threshold},
    verilog::{Bit, Draft, Enable, Form, Net, Rtl, Signal, Table, decimal, hex, join},
};

fn purpose(contents: &str) -> String {
    format!(
        "The ROMs of {contents}. Each table takes a clock, and each further chunk of a number a clock \
         more. A step is a stage's position, counted from the one that it serves first.\n\n{}",
        constants::LEGEND
    )
}

/// The names and widths of the ports between a ring and its ROMs.
pub(super) fn encoder_ports(exact: &Exact, stage: &Stage) -> [(&'static str, usize); 4] {
    let (machine, step_bits) = (exact.machine, bits_for(exact.plan.steps));
    [
        ("tops_at", step_bits + machine.state_bits()),
        ("tops", (ranks(machine) - 1) * Estimates::new(machine, &stage.positions).bits),
        ("addend_at", step_bits + exact.keys.bits()),
        ("addend", stage.sum_bits),
    ]
}

pub(super) fn write_for_encoder(exact: &Exact, rtl: &Rtl) {
    let machine = exact.machine;
    let mut module = Draft::clocked(rtl, "enc_rom", purpose("the encoder's rings"));
    module.preamble = machine.declarations_of(&machine.states_within(&(0..machine.length())));
    for (number, stage) in exact.plan.stages.iter().enumerate() {
        let [tops_at, _, addend_at, _] = encoder_ports(exact, stage);
        module.input(format!("en_{number}"), Bit, "");
        let address = module.receive(&format!("tops_at_{number}"), tops_at.1, 0, "{step, state}");
        module.net.comment(format!(
            "{}: for each rank from 1 up, the top bits of its threshold, less one.",
            named(&stage.positions)
        ));
        let tops =
            tops(exact, stage, number, &address).place(&mut module.net, Enable::PortOf(number));
        module.drive(&format!("tops_{number}"), &tops, "");

        let address = module.receive(&format!("addend_at_{number}"), addend_at.1, 0, "{step, key}");
        module.net.comment("What is added to the residual.");
        let rom = Rom {
            exact,
            number,
            positions: stage.positions.clone().collect(),
            sign: Threshold::negated,
        };
        let addend = rom.place(
            &mut module.net,
            &address,
            Signal::new("", stage.sum_bits, 0).skewed(stage.chunk_bits),
            |_| true,
        );
        module.drive(&format!("addend_{number}"), &addend, "");
    }
    module.finish();
}

pub(super) fn write_for_decoder(exact: &Exact, rtl: &Rtl) {
    let (machine, chunk_bits) = (exact.machine, decoder::tree(exact).chunk_bits);
    let mut module = Draft::clocked(rtl, "dec_rom", purpose("the decoder's thresholds"));
    for (number, positions) in spans(machine.length(), exact.plan.steps).enumerate() {
        module.input(format!("en_{number}"), Bit, "");
        let bits = rtl.phase_bits() + exact.keys.bits();
        let address = module.receive(&format!("address_{number}"), bits, 0, "{step, key}");
        module.net.comment(format!("{}, the last first.", named(&positions)));
        let shape = Signal::new(
            "",
            decoder::threshold_bits(&decoder::largest_threshold(machine, &positions)),
            0,
        );
        let rom =
            Rom { exact, number, positions: positions.rev().collect(), sign: Threshold::clone };
        let term = rom.place(&mut module.net, &address, shape.skewed(chunk_bits), |threshold| {
            !threshold.is_negative()
        });
        module.drive(&format!("term_{number}"), &term, "");
    }
    module.finish();
}

/// For each rank from 1 up, the largest estimate that does not reach its threshold.
fn tops(exact: &Exact, stage: &Stage, number: usize, address: &Signal) -> Table {
    let (machine, Estimates { lows, bits }) =
        (exact.machine, Estimates::new(exact.machine, &stage.positions));
    let (ranks, never) = (ranks(machine), (BigUint::from(1u8) << bits) - 1u8);
    let keys = split(address, machine.state_bits());
    let mut table =
        Table::new(format!("tops_rom_{number}"), (ranks - 1) * bits, Form::Rom, &keys.each_ref());
    for (step, position) in stage.positions.clone().enumerate() {
        for &state in machine.states_before(position) {
            let (thresholds, low) =
                (Threshold::all(machine, state), lows[step][machine.mode_of(state)]);
            let top = |rank| {
                let top = thresholds.get(rank).map(|threshold: &Threshold| {
                    (threshold.magnitude(machine, position) >> low) - 1u8
                });
                format!("{bits}'d{}", top.as_ref().unwrap_or(&never).min(&never))
            };
            let key = vec![decimal(keys[0].width, step), machine.name(state).into()];
            table.row_of_literals(key, join((1..ranks).map(top)), format!("from bit {low} up"));
        }
    }
    table
}

/// The step, and the `low_bits` below it.
fn split(address: &Signal, low_bits: usize) -> [Signal; 2] {
    [address.slice(low_bits, address.width - low_bits), address.slice(0, low_bits)]
}

/// A table of keys by step and key.
struct Rom<'a> {
    exact: &'a Exact<'a>,
    number: usize,
    /// By step.
    positions: Vec<usize>,
    sign: fn(&Threshold) -> Threshold,
}

impl Rom<'_> {
    /// `shape` has the width and the chunks of the result.
    fn place(
        &self,
        net: &mut Net,
        address: &Signal,
        shape: Signal,
        is_needed: fn(&Threshold) -> bool,
    ) -> Signal {
        let (machine, number, en) = (self.exact.machine, self.number, Enable::PortOf(self.number));
        let (mut address, mut parts) = (address.clone(), Vec::new());
        for chunk in shape.chunks() {
            let low = chunk.bits().start;
            let name = format!("rom_{number}_from_bit_{low}");
            address = net.delay(&format!("{name}_at"), &address, chunk.time, en);
            let keys = split(&address, self.exact.keys.bits());
            let mut table = Table::new(name, chunk.width, Form::Rom, &keys.each_ref());
            for (step, &position) in self.positions.iter().enumerate() {
                let to_come = format!("({})", machine.remaining(position));
                for (&key, threshold) in self
                    .exact
                    .keys
                    .at(position)
                    .iter()
                    .filter(|(_, threshold)| is_needed(threshold))
                {
                    let threshold = (self.sign)(threshold);
                    let value = threshold.wrapped(machine, position, shape.width) >> low;
                    table.row(
                        &[step, key],
                        hex(chunk.width, &value),
                        threshold.formula(machine, &to_come),
                    );
                }
            }
            parts.push(table.place(net, en));
        }
        Signal::of_chunks(parts)
    }
}
