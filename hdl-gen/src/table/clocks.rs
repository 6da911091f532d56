//! A lane as levels of small functions, with registers wherever a clock is full.

use std::collections::BTreeMap;

use crate::{
    Options,
    shell::Lane,
    verilog::{Draft, Enable, Rtl, Signal},
};

pub(super) struct Clocks<'a> {
    pub module: Draft<'a>,
    /// The most delay in a clock, and the last level's clock with its delay so far.
    budget: usize,
    time: usize,
    delay: usize,
    /// By the clock that they move a transfer on from.
    enables: BTreeMap<usize, Enable>,
    /// Each register, by the name of what it delays and its own clock.
    registers: BTreeMap<(String, usize), Signal>,
}

impl<'a> Clocks<'a> {
    pub fn new(rtl: &'a Rtl, suffix: &str, options: &Options) -> Self {
        let mut module = Lane::draft(rtl, suffix);
        let entry = module.net.new_enable("entry");
        let taking = format!("{} && offered", module.net.enable(entry));
        // The first registers load only with a transfer, so that an idle core does not follow tdata.
        let enables = [(0, module.net.gated_enable("take", taking))].into();
        let budget = 2 + 3 * options.pipeline.steps_in_a_clock();
        Self { module, budget, time: 0, delay: 0, enables, registers: BTreeMap::new() }
    }

    /// Adds a level of functions with up to so many inputs, and returns the clock in which it works.
    /// An ECP5 joins its tables of four through multiplexers, which are faster than a further table.
    pub fn add_level(&mut self, inputs: usize) -> usize {
        let delay = match inputs {
            ..=4 => 2,
            5 => 3,
            _ => inputs - 2,
        };
        if self.delay > 0 && self.delay + delay > self.budget {
            (self.time, self.delay) = (self.time + 1, 0);
        }
        self.delay += delay;
        self.time
    }

    pub fn enable(&mut self, time: usize) -> Enable {
        *self.enables.entry(time).or_insert_with(|| self.module.net.new_enable(time))
    }

    /// A wire, as it is at `time`.
    pub fn at(&mut self, wire: &Signal, time: usize) -> Signal {
        if wire.width == 0 || time <= wire.time {
            return wire.at(time);
        }
        let key = (wire.to_string(), time);
        if !self.registers.contains_key(&key) {
            let (earlier, en) = (self.at(wire, time - 1), self.enable(time - 1));
            let late = self.module.net.register(&format!("{wire}_at_{time}"), &earlier, 1, en);
            self.registers.insert(key.clone(), late);
        }
        self.registers[&key].clone()
    }

    /// Gives a register what it keeps for the next transfer, and any value after reset.
    pub fn remember(&mut self, register: &Signal, next: &Signal, after_reset: Option<&str>) {
        if register.width == 0 {
            return;
        }
        let (en, next) = (self.enable(register.time), next.at(register.time));
        let mut moves = self.module.net.enable(en);
        if register.time > 0 {
            self.module.receive(
                "present",
                1,
                register.time,
                &format!("a transfer is at clock {}", register.time),
            );
            moves += " && present";
        }
        let (net, update) = (&mut self.module.net, format!("if ({moves}) {register} <= {next};"));
        let reset = net.rtl.reset;
        match after_reset {
            Some(first) => net.line(format!(
                "    always @({})\n        if ({}) {register} <= {first};\n        else {update}",
                reset.events(),
                reset.active()
            )),
            None => net.statement(format!("always @(posedge clk) {update}")),
        }
    }
}
