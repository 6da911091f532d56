//! What the encoder and the decoder share: ports, handshake, lanes and their output queues.

mod control;
mod intake;
mod lane;
mod queue;
mod words;

use askama::Template;
pub(crate) use intake::primed;
pub(crate) use lane::{Lane, Tail};
use locogen_model::AnyCode;

use crate::{
    Latency, Options, Reset, Timing, Unit,
    outline::{Entry, Intake},
    verilog::{Block, Draft, Number, Rtl, decimal, join, queue_ram_words, range, slice},
};

#[derive(Template)]
#[template(path = "shell/top.v", escape = "none")]
pub(crate) struct Shell<'a> {
    rtl: &'a Rtl,
    kind: &'static str,
    unit: Unit,
    lane: &'a Lane,
    /// The copies of it.
    lanes: usize,
    intake: Intake,
    entry: Entry,
    mode_bits: usize,
    /// These two are of all frames in a lane.
    frame_bits: usize,
    flag_bits: usize,
    depth: usize,
}

impl<'a> Shell<'a> {
    /// The encoder's and the decoder's.
    pub fn pair(
        rtl: &'a Rtl,
        code: &dyn AnyCode,
        options: &Options,
        lanes: [&'a Lane; 2],
    ) -> [Self; 2] {
        let units = [Unit::encoder(code, options), Unit::decoder(code, options)];
        std::array::from_fn(|side| {
            let (unit, lane) = (units[side].clone(), lanes[side]);
            let intake = Intake::of(rtl, &unit, code.transfers_ahead(options.lanes));
            Self {
                rtl,
                kind: code.loco().map_or("Table", |_| "LOCO"),
                lane,
                lanes: options.lanes / lane.frames,
                intake,
                entry: intake.entry(rtl),
                mode_bits: code.mode_bits(),
                frame_bits: lane.frames * code.frame_bits(),
                flag_bits: if unit.output.user > 0 { lane.frames * lane.flag_bits } else { 0 },
                depth: lane.output.time,
                unit,
            }
        })
    }

    pub fn timing(pair: &[Self; 2]) -> Timing {
        let [encoder, decoder] = pair.each_ref().map(Self::latency);
        Timing { period: pair[0].rtl.period, latency: Latency { encoder, decoder } }
    }

    /// Adds the top-level module.
    pub fn write(&self) {
        let (Lane { input, output, frames, .. }, role) = (self.lane, self.unit.role);
        let mut purpose = format!(
            "{} {role}: {input}s of {} bits in, {output}s of {} bits out, on AXI4-Stream{}.\n\
             Frames in a transfer: {}. Clocks from one transfer to the next: {}. Latency: {} clocks.",
            self.kind,
            input.width / frames,
            output.width / frames,
            if self.rtl.stalls { "" } else { " with no tready" },
            self.lanes * frames,
            self.rtl.period,
            self.latency(),
        );
        if self.flag_bits > 0 {
            let meaning = match self.lane.flag_bits {
                1 => "0, 0, no state sends it",
                _ => "unknown bridge, index out of range, forbidden pattern",
            };
            purpose += &format!("\nFor each frame, m_axis_tuser is {{{meaning}}}.");
        }
        Draft::top(self.rtl, role.name(), purpose, &self.unit.ports()).body(self).finish();
    }

    /// The clocks through a lane and all around it.
    fn latency(&self) -> usize {
        match (self.rtl.stalls, self.rtl.period) {
            (true, _) => self.depth + 1 + usize::from(self.has_ram_queue()),
            (false, 1) => self.depth,
            (false, period) => self.depth + 1 + period,
        }
    }

    fn has_ram_queue(&self) -> bool {
        queue_ram_words(self.rtl.period) > 0
    }

    fn in_flight(&self) -> usize {
        self.depth.div_ceil(self.rtl.period)
    }

    /// At full speed, each lane has the last bit of `valid` and an enable beside its queue.
    fn copies_valid(&self) -> bool {
        self.rtl.stalls && self.rtl.period == 1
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
        join([self.entry.kept.into()].into_iter().chain(earlier))
    }

    /// The condition that the pipeline holds a transfer at `time`, if that is in phase.
    fn holds(&self, time: impl Number) -> String {
        let place = time.get().div_ceil(self.rtl.period).checked_sub(1);
        place.map_or(self.entry.kept.into(), |place| format!("valid[{place}]"))
    }

    /// The condition that a real transfer moves on from `time` in this clock.
    fn passes(&self, time: impl Number) -> String {
        let enabled = if self.rtl.stalls { "en && " } else { "" };
        self.rtl.at(&time, format!("{enabled}{}", self.holds(&time)))
    }

    /// Narrows `condition` to the clocks in which the pipeline takes a transfer or a gap.
    fn in_slot(&self, condition: &str) -> String {
        self.entry.slot.map_or(condition.into(), |slot| format!("{slot} && {condition}"))
    }

    fn if_slot(&self) -> String {
        self.entry.slot.map(|slot| format!("if ({slot}) ")).unwrap_or_default()
    }
}
