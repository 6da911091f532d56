//! What the encoder and the decoder share: ports, handshake, lanes and the output queue.

use askama::Template;

use crate::{
    Unit,
    machine::Machine,
    ports::FLAG_BITS,
    verilog::{decimal, join, range, slice},
    writer::Writer,
};

/// From this period up, the pipeline can be stopped before a second transfer arrives.
const MIN_PERIOD_FOR_ONE_REGISTER: usize = 4;

/// The datapath of one lane, as the shell sees it.
pub(crate) struct Lane {
    pub module: String,
    /// The names and widths of its data ports.
    pub input: (&'static str, usize),
    pub output: (&'static str, usize),
    /// The time of its output.
    pub depth: usize,
    pub tail: Option<Tail>,
}

/// The last columns of a frame, which an encoder lane passes to the next frame's bridge.
pub(crate) struct Tail {
    pub bits: usize,
    pub time: usize,
    pub after_reset: String,
}

#[derive(Template)]
#[template(path = "shell.v", escape = "none")]
struct Shell<'a> {
    w: &'a Writer,
    unit: &'a Unit,
    lane: &'a Lane,
    lanes: usize,
    mode_bits: usize,
    flag_bits: usize,
    latency: usize,
    queue: String,
}

#[derive(Template)]
#[template(path = "queue.v", escape = "none")]
struct Queue<'a> {
    w: &'a Writer,
    one_register: bool,
}

/// The clocks through a lane of this depth and the output queue.
pub(crate) fn latency(depth: usize, period: usize) -> usize {
    depth + if period >= MIN_PERIOD_FOR_ONE_REGISTER { 1 } else { 2 }
}

/// The most transfers that the queue holds, with the one on the ports.
pub(crate) fn queue_words(period: usize) -> usize {
    if period >= MIN_PERIOD_FOR_ONE_REGISTER { 1 } else { 9 }
}

/// Adds the top-level module, and returns its latency in clocks.
pub(crate) fn write(
    w: &Writer,
    machine: &Machine,
    unit: &Unit,
    lane: &Lane,
    lanes: usize,
) -> usize {
    let one_register = w.period >= MIN_PERIOD_FOR_ONE_REGISTER;
    let latency = latency(lane.depth, w.period);
    let shell = Shell {
        w,
        unit,
        lane,
        lanes,
        mode_bits: machine.mode_bits(),
        flag_bits: if unit.output.user > 0 { FLAG_BITS } else { 0 },
        latency,
        queue: w.module("queue", &Queue { w, one_register }),
    };
    w.module(unit.role, &shell);
    latency
}

impl Shell<'_> {
    fn in_flight(&self) -> usize {
        self.lane.depth.div_ceil(self.w.period)
    }

    fn next_valid(&self) -> String {
        let earlier = (self.in_flight() > 1).then(|| slice("valid", 0, self.in_flight() - 1));
        join(["s_axis_tvalid".into()].into_iter().chain(earlier))
    }

    /// The condition that a real transfer moves on from `time` in this clock.
    fn passes(&self, time: impl crate::verilog::Number) -> String {
        self.w.at(&time, format!("en && valid[{}]", time.get().div_ceil(self.w.period) - 1))
    }

    fn input_stride(&self) -> usize {
        self.unit.input.data / self.lanes
    }

    fn output_stride(&self) -> usize {
        self.unit.output.data / self.lanes
    }

    fn result_bits(&self) -> usize {
        self.lane.output.1 + self.mode_bits + self.flag_bits
    }
}
