//! Where a proof finds a shell's enables, results and copies.

use super::Shell;
use crate::{
    outline::{Control, Memory, names},
    verilog::{queue_ram_words, queue_words},
};

impl Shell<'_> {
    pub fn control(&self) -> Control {
        let stalls = self.rtl.stalls;
        let in_flight = (self.valid_bits() > 0).then_some(names::IN_FLIGHT);
        let mut control = Control {
            period: self.rtl.period,
            depth: self.depth,
            latency: self.latency(),
            lanes: self.lanes,
            frames: self.lane.frames,
            queue_words: stalls.then(|| queue_words(self.rtl.period)),
            intake: self.intake,
            entry: self.entry,
            enables: Vec::from_iter(stalls.then(|| names::ENABLE.into())),
            memories: Vec::new(),
            twins: Vec::new(),
            results: in_flight
                .into_iter()
                .chain(stalls.then_some(names::PUSHED_LAST))
                .map(Into::into)
                .collect(),
        };
        for lane in 0..self.lanes {
            let (inside, beside) =
                (|name: &str| names::in_lane(lane, name), |name| names::beside_lane(lane, name));
            control.enables.extend(stalls.then(|| inside(names::ENABLE)));
            control.enables.extend(self.copies_valid().then(|| beside("near")));
            let placed = |memory: &Memory| Memory { scope: inside(&memory.scope), ..*memory };
            control.memories.extend(self.lane.memories.iter().map(placed));
            let twin = |name| [lane, 0].map(|lane| names::beside_lane(lane, name));
            control.twins.extend(
                self.queue_registers().into_iter().filter(|_| stalls && lane > 0).map(twin),
            );
            control.results.push(inside(&self.lane.output.to_string()));
            control.results.extend((self.mode_bits > 0).then(|| inside(names::MODE_OUT)));
            control.results.extend((self.flag_bits > 0).then(|| inside(names::FLAGS)));
        }
        control
    }

    /// Those that decide which word a lane offers.
    fn queue_registers(&self) -> Vec<&'static str> {
        let mut registers = vec!["queue.m_valid"];
        if queue_ram_words(self.rtl.period) > 0 {
            registers.extend(names::QUEUE_POINTERS.into_iter().chain(["queue.filled"]));
        }
        registers.extend(self.copies_valid().then_some("due"));
        registers
    }
}
