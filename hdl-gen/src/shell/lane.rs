//! What a shell asks of the datapath within it.

use crate::{
    outline::{Memory, names},
    request::FLAG_BITS,
    verilog::{Bit, Block, Draft, Instance, Rtl, Signal, range},
};

pub(crate) struct Lane {
    pub module: String,
    /// How many of a transfer's frames it takes. Their words lie end to end in its ports.
    pub frames: usize,
    pub input: Signal,
    /// Its time is the lane's depth.
    pub output: Signal,
    /// Of a decoder, for each frame. Any higher bits of `tuser` are 0.
    pub flag_bits: usize,
    pub tail: Option<Tail>,
    /// The clock of its port `present`, which tells whether a transfer is there.
    pub asks_at: Option<usize>,
    pub memories: Vec<Memory>,
}

/// The last columns of a frame, which an encoder lane passes to the next frame's bridge.
pub(crate) struct Tail {
    pub signal: Signal,
    pub after_reset: String,
}

impl Lane {
    /// A module with the ports that every lane has.
    pub fn draft<'a>(rtl: &'a Rtl, suffix: &str) -> Draft<'a> {
        let mut module = Draft::clocked(rtl, suffix, "");
        module.reset();
        if rtl.stalls {
            module.input("room", Bit, "the enable, two clocks early");
        }
        module.input("offered", Bit, "a transfer is at its input");
        if rtl.period > 1 {
            module.input("busy", Bit, "a transfer is in flight");
        }
        module.receive(
            names::PHASE,
            rtl.phase_bits(),
            0,
            "clocks since a transfer could last be taken",
        );
        module
    }

    /// Gives such a module its enables, and adds it to the core.
    pub fn new(mut module: Draft, input: Signal, output: Signal) -> Self {
        let (rtl, copies) = (module.net.rtl, module.net.enables());
        let bits = range(copies);
        module.preamble = if rtl.stalls {
            let enables = Instance::new(rtl.block(Block::Enable), "enable")
                .parameter("COPIES", copies)
                .port("clk", "clk")
                .port(rtl.reset, rtl.reset)
                .port("room", "room")
                .port("en", "en");
            format!(
                "    // All bits of en are equal. Each drives one group of registers, and gets its name there.\n    \
                 wire {bits} en;\n{enables}"
            )
        } else {
            format!(
                "    // Nothing stalls, so every group of registers is always enabled.\n    \
                 wire {bits} en = {{{copies}{{1'b1}}}};\n    wire unused_reset = {};",
                rtl.reset
            )
        };
        Self {
            module: module.finish(),
            frames: 1,
            input,
            output,
            flag_bits: FLAG_BITS,
            tail: None,
            asks_at: None,
            memories: module.net.memories,
        }
    }
}
