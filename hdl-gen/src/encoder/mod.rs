//! One lane of the encoder: a chain of stages, the delays that line their symbols up, and the bridge.

mod bridge;
mod guess;
mod plan;
mod stage;

use askama::Template;
use locogen_model::Code;

use crate::{
    machine::Machine,
    outline::{EncoderOutline, Probe, Step},
    shell::{Lane, Tail},
    verilog::{Number, decimal, field, hex, join, range, slice, widen},
    writer::Writer,
};
use bridge::Bridge;
use plan::StagePlan;
pub(crate) use plan::{Plan, spans};

/// Symbols wait for the rest of their codeword in groups of this many, wide enough for a RAM.
const SYMBOLS_IN_A_GROUP: usize = 8;

#[derive(Template)]
#[template(path = "enc_lane.v", escape = "none")]
struct EncoderLane<'a> {
    w: &'a Writer,
    machine: &'a Machine<'a>,
    stages: Vec<Placed<'a>>,
    stages_in_a_group: usize,
    /// The bridging unit and its module's name.
    bridge: Option<(Bridge<'a>, String)>,
    mode_bits: usize,
    index_bits: usize,
    label_bits: usize,
    lower_bits: usize,
    frame_bits: usize,
    codeword_bits: usize,
    window_bits: usize,
    /// The times at which the codeword and the frame are complete.
    codeword_time: usize,
    depth: usize,
}

struct Placed<'a> {
    number: usize,
    module: String,
    plan: &'a StagePlan,
    symbol_bits: usize,
    /// The times at which the residual comes in and the symbols come out.
    start: usize,
    end: usize,
}

/// The time of a lane's output: one clock to take the message in, the stages, one clock to gather
/// their symbols, and the bridge.
pub(crate) fn depth(machine: &Machine, plan: &Plan) -> usize {
    2 + plan.stages.iter().map(StagePlan::latency).sum::<usize>() + bridge::latency(machine)
}

fn lane<'a>(w: &'a Writer, machine: &'a Machine, plan: &'a Plan) -> EncoderLane<'a> {
    let (codec, column_bits) = (machine.codec, machine.column_bits());
    let mut time = 1;
    let place = |(number, plan): (usize, _)| {
        let module = stage::write(w, machine, plan, number);
        let start = time;
        time += plan.latency();
        Placed {
            number,
            module,
            plan,
            symbol_bits: plan.positions.len() * column_bits,
            start,
            end: time + 1,
        }
    };
    let stages: Vec<Placed> = plan.stages.iter().enumerate().map(place).collect();
    let codeword_time = time + 1;
    let bridge = Bridge::new(w, machine).map(|bridge| {
        let module = w.module("bridge", &bridge);
        (bridge, module)
    });
    EncoderLane {
        w,
        machine,
        stages,
        stages_in_a_group: SYMBOLS_IN_A_GROUP.div_ceil(plan.steps),
        mode_bits: machine.mode_bits(),
        index_bits: codec.widest(Code::index_bits),
        label_bits: codec.widest(|code| code.bridge().bits()),
        lower_bits: codec.widest(Code::uncoded_bits),
        frame_bits: codec.frame_bits(),
        codeword_bits: machine.length() * column_bits,
        window_bits: machine.window() * column_bits,
        codeword_time,
        depth: depth(machine, plan),
        bridge,
    }
}

pub(crate) fn write(w: &Writer, machine: &Machine, plan: &Plan) -> Lane {
    let (codec, lane) = (machine.codec, lane(w, machine, plan));
    Lane {
        module: w.module("enc_lane", &lane),
        input: ("message", codec.message_bits()),
        output: ("frame", lane.frame_bits),
        depth: lane.depth,
        tail: lane.bridge.is_some().then(|| Tail {
            bits: lane.window_bits,
            time: lane.codeword_time,
            after_reset: hex(lane.window_bits, &codec.modes()[0].pack(&codec.reset_tail())),
        }),
    }
}

pub(crate) fn outline(w: &Writer, machine: &Machine, plan: &Plan) -> EncoderOutline {
    let lane = lane(w, machine, plan);
    let step = |stage: &Placed, lap: usize| {
        let time = stage.start + lap * stage.plan.cycles;
        let probe = |signal, time| Probe::new(format!("stage_{}.{signal}", stage.number), time);
        let [residual, guessed_state, state] = match lap {
            0 => ["residual_in", "guessed_state_in", "state_in"],
            _ => ["sum", "guessed_state_again", "state_again"],
        };
        Step {
            residual: probe(residual, time),
            guessed_state: probe(guessed_state, time),
            state: probe(state, time + 1),
            symbol: probe("symbol", time + stage.plan.cycles + 1),
        }
    };
    let laps = |stage| (0..Placed::laps(stage)).map(move |lap| step(stage, lap));
    EncoderOutline {
        steps: lane.stages.iter().flat_map(laps).collect(),
        codeword: Probe::new("codeword", lane.codeword_time),
        has_bridge: lane.bridge.is_some(),
        depth: lane.depth,
    }
}

impl Placed<'_> {
    fn laps(&self) -> usize {
        self.plan.positions.len()
    }
}

impl EncoderLane<'_> {
    /// The registers that a message is cut into, with their widths.
    fn registers(&self) -> Vec<(&'static str, usize)> {
        self.cut(0).into_iter().map(|(name, width, _)| (name, width)).collect()
    }

    /// Each of those registers with what it takes from a message of `mode`.
    fn cut(&self, mode: impl Number) -> Vec<(&'static str, usize, String)> {
        let mode = mode.get();
        let code = &self.machine.codec.modes()[mode];
        let (index, label) = (code.index_bits(), code.bridge().bits());
        let state_bits = self.machine.state_bits(0);
        let fields = [
            ("index", self.index_bits, field("message", 0, index, self.index_bits)),
            ("start_state", state_bits, decimal(state_bits, self.machine.start(mode))),
            ("label", self.label_bits, field("message", index, label, self.label_bits)),
            (
                "lower",
                self.lower_bits,
                field("message", index + label, code.uncoded_bits(), self.lower_bits),
            ),
            ("mode", self.mode_bits, decimal(self.mode_bits, mode)),
        ];
        fields.into_iter().filter(|(_, width, _)| *width > 0).collect()
    }

    /// The registers that bypass the stages.
    fn bypassing(&self) -> Vec<(&'static str, usize)> {
        self.registers().split_off(2)
    }

    fn groups(&self) -> Vec<String> {
        let line_up = |(number, group): (usize, &[Placed])| {
            let last = &group[group.len() - 1];
            let gathered = |stage: &Placed| format!("symbols_{}_gathered", stage.number);
            let mut lines: Vec<String> = (group.iter())
                .map(|stage| {
                    let (enable, symbols) =
                        (format!("en_{}", stage.number), format!("symbols_{}", stage.number));
                    self.w.carry(
                        enable,
                        gathered(stage),
                        symbols,
                        stage.symbol_bits,
                        stage.end,
                        last.end,
                    )
                })
                .collect();
            let (name, bits) = (
                format!("group_{number}"),
                group.iter().map(|stage| stage.symbol_bits).sum::<usize>(),
            );
            let parts = join(group.iter().map(gathered)).replace(", ", ",\n        ");
            let low = group[0].plan.positions.start * self.machine.column_bits();
            lines.push(format!("    wire {} {name} = {parts};", range(bits)));
            if last.end < self.codeword_time {
                lines.push(self.w.enable(format!("en_{name}"), "en_early"));
            }
            let late = format!("{name}_late");
            lines.push(self.w.carry(
                format!("en_{name}"),
                &late,
                &name,
                bits,
                last.end,
                self.codeword_time,
            ));
            lines.push(format!("    assign {} = {late};", slice("codeword", low, bits)));
            lines.join("\n")
        };
        self.stages.chunks(self.stages_in_a_group).enumerate().map(line_up).collect()
    }

    /// An expression that depends on the mode of the frame whose codeword is complete.
    fn by_mode(&self, value: impl Fn(&Code) -> String) -> String {
        self.machine.by_mode("mode_late", value)
    }

    fn placed_codeword(&self) -> String {
        self.by_mode(|code| {
            let gap = code.frame_bits() - self.codeword_bits;
            let parts = (gap > 0).then(|| decimal(gap, 0)).into_iter().chain(["codeword".into()]);
            widen(join(parts), code.frame_bits(), self.frame_bits)
        })
    }

    fn tail(&self) -> String {
        self.by_mode(|code| slice("body", code.frame_bits() - self.window_bits, self.window_bits))
    }
}
