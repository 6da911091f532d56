//! What the encoder and the decoder share: ports, handshake, lanes and their output queues.

mod control;
mod queue;

use askama::Template;

use crate::{
    Reset, Unit,
    lane::Lane,
    machine::Modes,
    request::FLAG_BITS,
    verilog::{Block, Draft, Number, Rtl, decimal, join, queue_ram_words, range, slice},
};

#[derive(Template)]
#[template(path = "shell.v", escape = "none")]
pub(crate) struct Shell<'a> {
    rtl: &'a Rtl,
    unit: Unit,
    lane: &'a Lane,
    lanes: usize,
    mode_bits: usize,
    frame_bits: usize,
    flag_bits: usize,
    depth: usize,
}

impl<'a> Shell<'a> {
    pub fn new(rtl: &'a Rtl, modes: &Modes, unit: Unit, lane: &'a Lane, lanes: usize) -> Self {
        let flag_bits = if unit.output.user > 0 { FLAG_BITS } else { 0 };
        Self {
            rtl,
            unit,
            lane,
            lanes,
            mode_bits: modes.mode_bits(),
            frame_bits: modes.codec.frame_bits(),
            flag_bits,
            depth: lane.output.time,
        }
    }

    /// Adds the top-level module.
    pub fn write(&self) {
        let (Lane { input, output, .. }, role) = (self.lane, self.unit.role);
        let mut purpose = format!(
            "LOCO {role}: {input}s of {} bits in, {output}s of {} bits out, on AXI4-Stream.\n\
             Frames in a transfer: {}. Clocks from one transfer to the next: {}. Latency: {} clocks.",
            input.width,
            output.width,
            self.lanes,
            self.rtl.period,
            self.latency(),
        );
        if self.flag_bits > 0 {
            purpose += "\nFor each frame, m_axis_tuser is {unknown bridge, index out of range, \
                forbidden pattern}.";
        }
        Draft::top(self.rtl, role.name(), purpose, &self.unit.ports()).body(self).finish();
    }

    /// The clocks through a lane and its queue.
    pub fn latency(&self) -> usize {
        self.depth + 1 + usize::from(queue_ram_words(self.rtl.period) > 0)
    }

    fn in_flight(&self) -> usize {
        self.depth.div_ceil(self.rtl.period)
    }

    /// At full speed, each lane has the last bit of `valid` and an enable beside its queue.
    fn copies_valid(&self) -> bool {
        self.rtl.period == 1
    }

    /// The name of each lane's register of the reset. An asynchronous reset takes none, since it
    /// must act without a clock.
    fn late_reset(&self) -> Option<String> {
        let is_synchronous = matches!(self.rtl.reset, Reset::Rst | Reset::RstN);
        (self.lanes > 1 && self.copies_valid() && is_synchronous)
            .then(|| format!("late_{}", self.rtl.reset))
    }

    fn valid_bits(&self) -> usize {
        self.in_flight() - usize::from(self.copies_valid())
    }

    fn next_valid(&self) -> String {
        let earlier = (self.valid_bits() > 1).then(|| slice("valid", 0, self.valid_bits() - 1));
        join(["s_axis_tvalid".into()].into_iter().chain(earlier))
    }

    /// The condition that a real transfer moves on from `time` in this clock.
    fn passes(&self, time: impl Number) -> String {
        self.rtl.at(&time, format!("en && valid[{}]", time.get().div_ceil(self.rtl.period) - 1))
    }

    fn input_stride(&self) -> usize {
        self.unit.input.data / self.lanes
    }

    fn output_stride(&self) -> usize {
        self.unit.output.data / self.lanes
    }
}
