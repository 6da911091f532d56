//! A lane takes one frame of each transfer. It cuts the word into its fields, gives the index or
//! the codeword to a datapath, and deals with all the others itself.

mod bridge;
mod codeword;
mod decoder;
mod encoder;
mod label;
mod legend;

pub(crate) use decoder::write as decoder;
pub(crate) use encoder::write as encoder;

use crate::{
    datapath::Entry,
    machine::Modes,
    outline::names,
    shell::{Lane, Tail},
    verilog::{Draft, Enable, Rtl, Signal},
};

/// What the encoder's lane and the decoder's have in common, while they are being built.
struct Opened<'a> {
    module: Draft<'a>,
    /// For the registers that lie beside the datapath.
    en: Enable,
    port: Signal,
    /// These two are the ports' values in the clock of `take`.
    input: Signal,
    mode_in: Signal,
    mode: Signal,
}

impl<'a> Opened<'a> {
    fn open(rtl: &'a Rtl, modes: &Modes, suffix: &'static str, input: (&str, usize)) -> Self {
        let mut module = Lane::draft(rtl, suffix);
        let mode_in =
            module.receive("mode_in", modes.mode_bits(), 0, "an unknown mode counts as 0");
        let input = module.receive(input.0, input.1, 0, "at clock 0");

        let net = &mut module.net;
        let (entry, offered) = (net.new_enable("entry"), Signal::new("offered", 1, 0));
        if rtl.taken > 0 {
            net.comment(
                "These follow the ports even without a transfer, so that s_axis_tvalid has to reach \
                 only one register of each lane within the clock.",
            );
        }
        let port = input.clone();
        let [offered, mode_in, input] = [offered, mode_in, input]
            .map(|port| net.register(&format!("{port}_at_port"), &port, rtl.taken, entry));
        net.comment("The fields of the word that is taken.");
        let taking = rtl.at(0, format!("{} && {offered}", net.enable(entry)));
        net.statement(format!("wire take = {taking};"));
        let known = modes.by_mode(&mode_in, |mode, _| Signal::constant(mode_in.width, mode));
        let mode = net.capture("mode", &known);
        Self { en: net.new_enable("fields"), module, port, input, mode_in, mode }
    }

    fn entry(&mut self, name: &str, data: &Signal) -> Entry {
        let data = self.module.net.wire(name, data);
        Entry { data, mode_in: self.mode_in.clone(), mode: self.mode.clone() }
    }

    fn close(mut self, name: &str, output: &Signal, mode: &Signal, tail: Option<Tail>) -> Lane {
        let at = format!("at clock {}", output.time);
        let mode = self.module.net.carry("mode_done", mode, output.time, self.en);
        self.module.drive(names::MODE_OUT, &mode, &at);
        self.module.drive(name, output, &at);

        self.module.purpose = format!(
            "Turns one {} of each transfer into its {name}. Clocks count from the one in which the \
             transfer is taken, and only those in which the pipeline moves.",
            self.port
        );
        Lane { tail, ..Lane::new(self.module, self.port, output.renamed(name)) }
    }
}
