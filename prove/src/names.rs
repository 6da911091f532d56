//! Every name in the Verilog that the proofs spell, beside those in the outline's probes.
//!
//! Whether a signal must exist follows from the outline. One that is missing is an error.

use crate::netlist::Netlist;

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
/// All that the queue gets from the depth of the pipeline.
pub const PIPELINE_OUTPUTS: [&str; 3] = ["valid", "results", PUSHED_LAST];
pub const PUSH: &str = "queue.push";
pub const PUSHED_WORD: &str = "queue.word";
/// The read and write addresses of a queue of more than one word.
pub const QUEUE_POINTERS: [&str; 2] = ["queue.read_at", "queue.write_at"];

// A lane's ports.
pub const FRAME: &str = "frame";
pub const MESSAGE: &str = "message";
pub const FLAGS: &str = "flags";
pub const MODE_OUT: &str = "mode_out";
pub const TAIL: &str = "tail";
pub const TAIL_BEFORE: &str = "tail_before";

pub fn in_lane(number: usize, signal: &str) -> String {
    format!("lane_{number}.{signal}")
}

/// What comes before the name of a signal of the encoder or decoder, in the unit with this role.
pub fn core_in(role: &str) -> &'static str {
    match role {
        "writer" => "encoder.",
        "reader" => "decoder.",
        _ => "",
    }
}

// The outline lists neither the enable's copies nor the delay lines in RAM, so each instance of
// their modules counts, whatever its name.
const ENABLE_MODULE: &str = "enable";
const RAM_MODULE: &str = "delay_ram";
pub const LISTED_MODULES: [&str; 2] = [ENABLE_MODULE, RAM_MODULE];
/// The words in one segment of a delay line in RAM.
pub const RAM_WORDS: usize = 16;

/// Every copy of the pipeline's enable. The early ones only feed the others.
pub fn enables(netlist: &Netlist) -> Vec<String> {
    let copies = netlist.scopes(ENABLE_MODULE).filter(|copy| !copy.ends_with("en_early_copy"));
    copies.map(|copy| format!("{copy}.q")).chain([ENABLE.into()]).collect()
}

/// The read and write addresses of each segment of a delay line in RAM.
pub fn ram_pointers(netlist: &Netlist) -> Vec<[String; 2]> {
    let has_blocks = |scope: &str| {
        netlist.scopes(RAM_MODULE).any(|inner| inner.starts_with(&format!("{scope}.")))
    };
    let segments = netlist.scopes(RAM_MODULE).filter(|scope| !has_blocks(scope));
    segments.map(|segment| ["read_at", "write_at"].map(|at| format!("{segment}.{at}"))).collect()
}
