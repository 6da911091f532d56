//! Stalls that fill a writer's and a reader's queues, and the counters that follow them.

use locogen_model::AnyCode;

use super::{Beats, Builder};
use crate::Pace;

/// More transfers than wait in a unit's queues and converters together.
const QUEUED_TRANSFERS: usize = 15;
const MOST_TRICKLED_CUTS: usize = 300;

impl<C: AnyCode> Builder<'_, C> {
    /// Stalls until nothing more goes in, with one long packet and with the shortest. The reader
    /// counts what is ahead of a cut, so it also gets one at each level up to the fullest.
    pub(super) fn full_queues(&mut self, mode: usize, budget: usize) {
        let (beats, timing) = (self.beats(mode), self.core.timing);
        let transfer_beats = beats.widths.transfer_columns() / beats.widths.beat_columns();
        let most = timing.latency.decoder / timing.period.max(transfer_beats) + QUEUED_TRANSFERS;
        self.begin("full queues", Pace::FILLING);
        self.send(beats, self.length_of(beats, most), false);
        self.begin("full queues", Pace::FILLING);
        (0..most).for_each(|_| self.send(beats, 0, false));
        if beats.widths.beat_columns() < beats.widths.transfer_columns() {
            let stride = (most * most * transfer_beats).div_ceil(2 * budget).min(most);
            for transfers in (1 + self.random.below(stride)..=most).step_by(stride) {
                self.begin("full queues", Pace::FILLING);
                self.receive_cut(beats, transfers);
            }
            // The fullest level is rare. It takes a receiver that lets one word out at a time, so that
            // each short start of the pipeline packs its transfers closer.
            self.begin("full queues", Pace { idle: 32, stall: 200, burst: 1, ..Pace::FILLING });
            for _ in 0..(budget / 4 / (most * transfer_beats)).clamp(1, MOST_TRICKLED_CUTS) {
                let transfers = most - self.random.below(most / 2);
                self.receive_cut(beats, transfers);
            }
        }
    }

    /// A packet that is cut after its first beat, behind `transfers` - 1 packets of one transfer each.
    /// A wrong count then puts the flag on the end of a sound packet, where it shows.
    fn receive_cut(&mut self, beats: Beats, transfers: usize) {
        let bytes =
            Vec::from_iter((0..self.length_of(beats, 1)).map(|_| self.random.below(256) as u8));
        let mut messages = beats.widths.padding().pad(&bytes);
        messages.truncate(self.core.options.lanes);
        let columns = self.encode(beats, &messages);
        (1..transfers).for_each(|_| self.receive(beats, &columns));
        self.receive(beats, &columns[..beats.widths.beat_columns()]);
    }
}
