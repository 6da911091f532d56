//! The control registers of a core, as hdl-gen's `shell.v` and `queue.v` have them. The loopback
//! test holds the two equal on every clock.

use std::collections::VecDeque;

/// From this period up, the output queue is a single register.
const MIN_PERIOD_FOR_ONE_REGISTER: usize = 4;
/// The queue stops the pipeline when it stores more words than this.
const HIGH_WATER: usize = 4;

/// Carries finished words from the input to the output, as late as the real pipeline does.
#[derive(Debug, Clone)]
pub struct Handshake<Word> {
    period: usize,
    latency: usize,
    /// The queue's `room`, and the two registers that follow it. The last enables the pipeline.
    enables: [bool; 3],
    /// Enabled clocks since reset.
    time: usize,
    /// Each word with the time at which it leaves the pipeline.
    in_flight: VecDeque<(usize, Word)>,
    stored: VecDeque<Word>,
    output: Option<Word>,
}

impl<Word> Handshake<Word> {
    pub fn new(period: usize, latency: usize) -> Self {
        let (in_flight, stored) = (VecDeque::new(), VecDeque::new());
        Self { period, latency, enables: [false; 3], time: 0, in_flight, stored, output: None }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.period, self.latency);
    }

    /// `s_axis_tready`.
    pub fn is_ready(&self) -> bool {
        self.enables[2] && self.time.is_multiple_of(self.period)
    }

    /// The word on the output, while `m_axis_tvalid` is high.
    pub fn output(&self) -> Option<&Word> {
        self.output.as_ref()
    }

    /// One rising edge. `accepted` is the result of the transfer that comes in on it.
    pub fn clock(&mut self, accepted: Option<Word>, receiver_is_ready: bool) {
        let one_register = self.period >= MIN_PERIOD_FOR_ONE_REGISTER;
        let depth = self.latency - if one_register { 1 } else { 2 };
        let [room, early, enabled] = self.enables;
        let blocked = self.output.is_some() && !receiver_is_ready;
        let next_room = if one_register { !blocked } else { self.stored.len() <= HIGH_WATER };
        self.enables = [next_room, room, early];

        self.in_flight.extend(accepted.map(|word| (self.time + depth, word)));
        let pushed = self.in_flight.pop_front_if(|(due, _)| enabled && *due == self.time);
        let pushed = pushed.map(|(_, word)| word);
        self.time += usize::from(enabled);

        let held = self.output.take().filter(|_| blocked);
        if one_register {
            self.output = pushed.or(held);
        } else {
            self.output = held.or_else(|| self.stored.pop_front());
            self.stored.extend(pushed);
        }
    }
}
