//! The names that are the same in every core.
//!
//! Whether a signal must exist follows from the outline. One that is missing is an error.

use crate::Role;

// A unit's ports.
pub const CLOCK: &str = "clk";
pub const INPUT: &str = "s_axis_";
pub const OUTPUT: &str = "m_axis_";
pub const VALID: &str = "tvalid";
pub const READY: &str = "tready";
pub const LAST: &str = "tlast";
pub const ID: &str = "tid";
pub const USER: &str = "tuser";
pub const S_DATA: &str = "s_axis_tdata";
pub const S_ID: &str = "s_axis_tid";
pub const S_LAST: &str = "s_axis_tlast";
pub const S_READY: &str = "s_axis_tready";
pub const S_VALID: &str = "s_axis_tvalid";

// In an encoder or a decoder.
pub const ENABLE: &str = "en";
/// With a period above 1.
pub const PHASE: &str = "phase";
/// The `tlast` of the word that goes into the queue.
pub const PUSHED_LAST: &str = "last";
/// A bit for each transfer in flight.
pub const IN_FLIGHT: &str = "valid";

/// In a folded unit with no queue: a transfer waits at the output.
pub const FULL: &str = "full";

// In each lane's block.
pub const PUSH: &str = "queue.push";
pub const PUSHED_WORD: &str = "queue.word";
/// The read and write addresses of a queue of more than one word.
pub const QUEUE_WRITE: &str = "queue.write";
pub const QUEUE_POINTERS: [&str; 2] = ["queue.read_at", "queue.write_at"];

// A lane's ports.
pub const FRAME: &str = "frame";
pub const MESSAGE: &str = "message";
pub const FLAGS: &str = "flags";
pub const MODE_OUT: &str = "mode_out";
/// Of a decoder that looks ahead: the packet was too short for any message.
pub const BLANK: &str = "blank";
pub const TAIL: &str = "tail";
pub const TAIL_BEFORE: &str = "tail_before";

pub fn in_lane(number: usize, signal: &str) -> String {
    beside_lane(number, &format!("path.{signal}"))
}

pub fn beside_lane(number: usize, signal: &str) -> String {
    format!("lane[{number}].{signal}")
}

/// What comes before the name of a signal of the encoder or decoder, in the unit with this role.
pub fn core_in(role: Role) -> String {
    if role.has_converters() { format!("{}.", role.core()) } else { String::new() }
}
