//! A lane takes one frame of each transfer. It cuts the word into its fields, gives the index or
//! the codeword to a datapath, and deals with all the others itself.

mod bridge;
mod decoder;
mod encoder;
mod label;

pub(crate) use decoder::write as decoder;
pub(crate) use encoder::write as encoder;

use crate::{
    datapath::Entry,
    machine::Machine,
    module::Wiring,
    net::{Enable, Net},
    outline::{Memory, names},
    signal::Signal,
    verilog::{Instance, range},
    writer::{Block, Writer},
};

/// A lane, as the shell sees it.
pub(crate) struct Lane {
    pub module: String,
    pub input: Signal,
    /// Its time is the lane's depth.
    pub output: Signal,
    pub tail: Option<Tail>,
    pub memories: Vec<Memory>,
}

/// The last columns of a frame, which an encoder lane passes to the next frame's bridge.
pub(crate) struct Tail {
    pub signal: Signal,
    pub after_reset: String,
}

/// What the encoder's lane and the decoder's have in common, while they are being built.
struct Frame<'a> {
    module: Wiring<'a>,
    suffix: &'static str,
    /// For the registers that lie beside the datapath.
    en: Enable,
    taking: String,
    input: Signal,
    mode_in: Signal,
    mode: Signal,
}

impl<'a> Frame<'a> {
    fn open(w: &'a Writer, machine: &Machine, suffix: &'static str, input: (&str, usize)) -> Self {
        let mut module = Wiring::new(Net::new(w), suffix, "");
        module.control(w.reset, "");
        module.control("room", "the enable, two clocks early");
        module.control("offered", "s_axis_tvalid");
        if w.period > 1 {
            module.control("busy", "a transfer is in flight");
        }
        module.input(
            names::PHASE,
            w.phase_bits(),
            0,
            "clocks since a transfer could last be taken",
        );
        let mode_in =
            module.input("mode_in", machine.mode_bits(), 0, "an unknown mode counts as 0");
        let input = module.input(input.0, input.1, 0, "at clock 0");

        let net = &mut module.net;
        let taking = net.new_enable();
        let taking = w.at(0, net.enable(taking) + " && offered");
        net.comment("The fields of the word that is taken.");
        let known = machine.by_mode(&mode_in, |mode, _| Signal::constant(mode_in.width, mode));
        let mode = net.capture("mode", &known);
        Self { en: net.new_enable(), module, suffix, taking, input, mode_in, mode }
    }

    fn entry(&mut self, name: &str, data: &Signal) -> Entry {
        let data = self.module.net.wire(name, data);
        Entry { data, mode_in: self.mode_in.clone(), mode: self.mode.clone() }
    }

    fn close(mut self, name: &str, output: &Signal, mode: &Signal, tail: Option<Tail>) -> Lane {
        let (w, at) = (self.module.net.w, format!("at clock {}", output.time));
        let mode = self.module.net.carry("mode_done", mode, output.time, self.en);
        self.module.output(names::MODE_OUT, &mode, &at);
        self.module.output(name, output, &at);

        let copies = self.module.net.enables();
        let enables = Instance::new(w.name_of(w.block(Block::Enable)), "enable")
            .parameter("COPIES", copies)
            .port("clk", "clk")
            .port(w.reset, w.reset)
            .port("room", "room")
            .port("en", "en");
        let (range, taking) = (range(copies), &self.taking);
        self.module.preamble =
            format!("    wire {range} en;\n{enables}\n    wire take = {taking};");
        self.module.purpose = format!(
            "Turns one {} of each transfer into its {name}. Clocks count from the one in which the \
             transfer is taken, and only those in which the pipeline moves.",
            self.input
        );
        self.module.finish();
        Lane {
            module: w.name_of(self.suffix),
            input: self.input,
            output: output.derive(name, output.width),
            tail,
            memories: self.module.net.memories,
        }
    }
}
