//! The module of an encoder stage: guess, select, add and settle. A ring differs from a plain stage
//! in how a frame enters, in where its constants come from, and in how its symbols leave.

use std::ops::Range;

use locogen_model::bits_for;

use super::{Exact, choices::ranks, plan::Schedule};
use crate::{
    datapath::common::{
        look_up::{Chunks, LookUp},
        threshold::Threshold,
    },
    machine::{Machine, select_by_mode},
    verilog::{
        Bit, Block, Draft, Number, Rtl, count_ones, decimal, join, part, range, slice, wrapped_at,
    },
};

/// The bits of each entry in a ring's list of estimates. An index has at most 4096 bits.
pub(super) const LOW_BITS: usize = 16;

const METHOD: &str = "The residual is what is left of the index. Its top bits give a guess at the \
    symbol that is right or one too high, and the guess's threshold is subtracted. If the result is \
    negative, the symbol is the one below, and the next symbol must be the last that its state \
    allows. So the next step does not guess; its one addition also undoes the excess.";

/// What the templates of a stage need.
struct Stage<'a> {
    rtl: &'a Rtl,
    exact: &'a Exact<'a>,
    machine: &'a Machine<'a>,
    at: Schedule,
    ranks: usize,
    rank_bits: usize,
    state_bits: usize,
    column_bits: usize,
    step_bits: usize,
    key_bits: usize,
}

/// The parameter that says where a mode's estimate lies in the residual.
pub(super) fn low_parameter(exact: &Exact, mode: usize) -> String {
    exact.machine.prefix(mode) + if exact.is_folded() { "LOWS" } else { "LOW" }
}

pub(super) fn write(exact: &Exact, rtl: &Rtl) {
    let machine = exact.machine;
    let stage = Stage {
        rtl,
        exact,
        machine,
        at: exact.plan.schedule,
        ranks: ranks(machine),
        rank_bits: bits_for(ranks(machine)),
        state_bits: machine.state_bits(),
        column_bits: machine.column_bits(),
        step_bits: bits_for(exact.plan.steps),
        key_bits: exact.keys.bits(),
    };
    if exact.is_folded() { stage.ring() } else { stage.plain() }.finish();
}

impl<'s> Stage<'s> {
    fn plain(&self) -> Draft<'s> {
        let purpose = "An encoder stage: it chooses the symbol at one position of the codeword.";
        let mut module = Draft::pipelined(self.rtl, "enc_stage", format!("{purpose}\n\n{METHOD}"));
        module.parameter("POSITION", 0, "0 is the codeword's first symbol");
        self.declare(&mut module, "CYCLES");
        for mode in 0..self.machine.modes() {
            module.parameter(&low_parameter(self.exact, mode), 0, "the estimate's lowest bit");
        }
        module.input("augend", "OUT_BITS", "the residual again, when and as the adder takes it");
        module.output("skewed_sum", "OUT_BITS", "residual_out, as the adder gives it");
        module.output("symbols", self.column_bits, "with state_out");
        module.preamble = self.machine.declarations();

        let s = self;
        let look_up = LookUp {
            value: "addend",
            bits: "SUM_BITS",
            widest: self.exact.plan.stages[0].sum_bits,
            key: "key",
            key_bits: self.key_bits,
            is_negated: true,
            cycles: self.at.holds_sum.then(|| format!("ADDED - {}", self.at.keyed)),
            chunks: if self.at.holds_sum { Chunks::Of("CHUNK".into()) } else { Chunks::Whole },
        };
        module.body(part!("exact/plain_entry.v", s: Stage<'a>));
        let constants = format!("    wire [SUM_BITS-1:0] addend;\n{}", look_up.text(self.rtl));
        self.steps(&mut module, part!("exact/plain_estimate.v", s: Stage<'a>), constants);
        module.body("    assign symbols = symbol;");
        module
    }

    fn ring(&self) -> Draft<'s> {
        let purpose = "An encoder stage for a run of positions. It is a ring of CYCLES clocks that a \
            frame goes round once for each position, and the frames in flight take turns. Its \
            constants are in ROMs outside.";
        let mut module = Draft::pipelined(self.rtl, "enc_stage", format!("{purpose}\n\n{METHOD}"));
        module
            .parameter("STEPS", 1, "how many positions")
            .parameter("SUM_BITS", 2, "bits in the residual after the first position")
            .input("starting", Bit, "high a clock before a frame comes in")
            .output("tops_at", self.step_bits + self.state_bits, "")
            .input("tops", format!("{}*E", self.ranks - 1), "a clock after their address")
            .output("addend_at", self.step_bits + self.key_bits, "")
            .input("addend", "SUM_BITS", "the same, and skewed for the adder");
        self.declare(&mut module, "STEPS * CYCLES");
        for mode in 0..self.machine.modes() {
            let name = format!(
                "{} {}",
                range(LOW_BITS << self.step_bits),
                low_parameter(self.exact, mode)
            );
            module.parameter(&name, 0, "the estimate's lowest bit, for each step");
        }
        module.output("symbols", format!("STEPS*{}", self.column_bits), "with state_out");
        if self.machine.modes() > 1 {
            module.preamble = self.machine.declarations();
        }

        let s = self;
        module.body(part!("exact/ring_entry.v", s: Stage<'a>));
        let estimate = part!("exact/ring_estimate.v", s: Stage<'a>);
        self.steps(&mut module, estimate, part!("exact/ring_step.v", s: Stage<'a>));
        module.body(part!("exact/ring_symbols.v", s: Stage<'a>));
        module
    }

    /// The parameters and ports that every stage has.
    fn declare(&self, module: &mut Draft, latency: &str) {
        let (at, states) = (self.at, self.state_bits);
        module
            .parameter(
                "STATE_BITS",
                self.machine.recurring_state_bits(),
                "bits of the state that can be set here",
            )
            .parameter("IN_BITS", 2, "bits in the residual as it comes in, with its sign")
            .parameter("OUT_BITS", 2, "as it goes out");
        if at.holds_sum {
            let added = "the clock at which the adder takes its lowest chunk";
            module.parameter("CHUNK", "OUT_BITS", "bits in each of the adder's carry chains");
            module.parameter("ADDED", at.keyed + 1, added);
        }
        module
            .parameter("CYCLES", at.keyed + 2, "clocks for a position")
            .parameter(
                "E",
                1,
                "bits in the estimate: the part of the residual that the guess reads",
            )
            .input("residual_in", "IN_BITS", "at clock 0, in two's complement")
            .input(
                "guessed_state_in",
                states,
                "at clock 0: the state if the residual is not negative",
            )
            .input("state_in", states, &format!("at clock {}: the true state", at.settled))
            .output("residual_out", "OUT_BITS", &format!("these three are {latency} clocks later"))
            .output("guessed_state_out", states, "")
            .output("state_out", states, "");
    }

    /// `estimate` drives the wires `estimate` and `tops`, and `constants` drives `addend`.
    fn steps(&self, module: &mut Draft, estimate: String, constants: String) {
        let s = self;
        let add = match self.at.holds_sum {
            true => part!("exact/add.v", s: Stage<'a>),
            false => include_str!("../../../templates/exact/add_unheld.v").into(),
        };
        let mode = (self.machine.modes() > 1).then(|| part!("exact/mode.v", s: Stage<'a>));
        let guess = part!("exact/guess.v", s: Stage<'a>, estimate: str);
        let select = part!("exact/select.v", s: Stage<'a>);
        let settle = part!("exact/settle.v", s: Stage<'a>);
        for text in mode.into_iter().chain([guess, select, constants, add, settle]) {
            module.body(format!("\n{text}\n"));
        }
    }

    fn states(&self) -> String {
        range(self.state_bits)
    }

    fn keys(&self) -> usize {
        1 << self.key_bits
    }

    /// The clocks from the adder's operands to the last register of the stage.
    fn holding(&self) -> usize {
        usize::from(self.at.holds_sum)
    }

    /// For each mode: what its wires' names start with, its parameter, and its keys.
    fn modes(&self) -> Vec<(String, String, Range<usize>)> {
        let (keys, modes) = (&self.exact.keys, self.machine.modes());
        let first_key = |mode| {
            let own = keys.all().filter(|threshold| threshold.mode == mode);
            own.map(|threshold| keys.of(threshold)).min().unwrap_or(self.keys())
        };
        let of_mode = |mode| {
            let prefix = self.machine.prefix(mode).to_lowercase();
            (prefix, low_parameter(self.exact, mode), first_key(mode)..first_key(mode + 1))
        };
        (0..modes).map(of_mode).collect()
    }

    /// Declares `estimate`, which is `expression` of each mode's prefix and parameter.
    fn estimate(&self, expression: impl Fn(&str, &str) -> String) -> String {
        let each = self.modes().iter().map(|(prefix, low, _)| expression(prefix, low)).collect();
        self.rtl.delay("estimate", select_by_mode("mode", each), "E", self.at.estimated)
    }

    fn plain_estimate(&self) -> String {
        self.estimate(|_, low| format!("padded[{low} +: E]"))
    }

    fn ring_estimate(&self) -> String {
        self.estimate(|prefix, _| format!("{prefix}estimates[step]"))
    }

    /// The row that gives a state its thresholds' top bits.
    fn tops_of(&self, state: impl Number) -> String {
        let thresholds = Threshold::all(self.machine, state.get());
        let top = |rank| match thresholds.get(rank) {
            Some(threshold) => format!("by_key[{}*E +: E]", self.exact.keys.of(threshold)),
            None => "NEVER".into(),
        };
        let (name, tops) = (self.machine.name(state.get()), join((1..self.ranks).map(top)));
        wrapped_at(format!("{name}: tops_of = {tops};"), 16)
    }

    fn mode_row(&self, state: impl Number) -> String {
        let mode = decimal(self.machine.mode_bits(), self.machine.mode_of(state.get()));
        format!("{}: mode_of = {mode};", self.machine.name(state.get()))
    }
}
