//! Loops an encoder into a decoder, simulates the design, and writes its Verilog.
//!
//! `cargo run -p locogen-rust-hdl --example loopback -- loopback.v`

use std::{env, error::Error, fs};

use locogen_rust_hdl::{Code, Decoder, Encoder};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct Loopback<const MESSAGE: usize, const FRAME: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub sent: Signal<In, Bits<MESSAGE>>,
    pub sent_last: Signal<In, Bit>,
    pub sent_valid: Signal<In, Bit>,
    pub sent_ready: Signal<Out, Bit>,
    /// The bits to flip in the frame between the two blocks.
    pub noise: Signal<In, Bits<FRAME>>,
    pub received: Signal<Out, Bits<MESSAGE>>,
    pub received_last: Signal<Out, Bit>,
    pub received_flags: Signal<Out, Bits<3>>,
    pub received_valid: Signal<Out, Bit>,
    pub received_ready: Signal<In, Bit>,
    pub encoder: Encoder<MESSAGE, FRAME>,
    pub decoder: Decoder<MESSAGE, FRAME>,
}

impl<const MESSAGE: usize, const FRAME: usize> Loopback<MESSAGE, FRAME> {
    pub fn new(encoder: Encoder<MESSAGE, FRAME>, decoder: Decoder<MESSAGE, FRAME>) -> Self {
        let mut design = Self {
            clock: Signal::default(),
            reset: Signal::default(),
            sent: Signal::default(),
            sent_last: Signal::default(),
            sent_valid: Signal::default(),
            sent_ready: Signal::default(),
            noise: Signal::default(),
            received: Signal::default(),
            received_last: Signal::default(),
            received_flags: Signal::default(),
            received_valid: Signal::default(),
            received_ready: Signal::default(),
            encoder,
            decoder,
        };
        design.connect_all();
        design
    }
}

impl<const MESSAGE: usize, const FRAME: usize> Logic for Loopback<MESSAGE, FRAME> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, encoder, decoder);
        self.encoder.reset.next = self.reset.val();
        self.decoder.reset.next = self.reset.val();

        self.encoder.s_axis_tdata.next = self.sent.val();
        self.encoder.s_axis_tlast.next = self.sent_last.val();
        self.encoder.s_axis_tvalid.next = self.sent_valid.val();
        self.sent_ready.next = self.encoder.s_axis_tready.val();

        self.decoder.s_axis_tdata.next = self.encoder.m_axis_tdata.val() ^ self.noise.val();
        self.decoder.s_axis_tlast.next = self.encoder.m_axis_tlast.val();
        self.decoder.s_axis_tvalid.next = self.encoder.m_axis_tvalid.val();
        self.encoder.m_axis_tready.next = self.decoder.s_axis_tready.val();

        self.received.next = self.decoder.m_axis_tdata.val();
        self.received_last.next = self.decoder.m_axis_tlast.val();
        self.received_flags.next = self.decoder.m_axis_tuser.val();
        self.received_valid.next = self.decoder.m_axis_tvalid.val();
        self.decoder.m_axis_tready.next = self.received_ready.val();
    }
}

/// `ot` at m = 23 has messages of 62 bits and frames of 75.
type Design = Loopback<62, 75>;

const MESSAGES: [u64; 4] = [0, 1, 0x1234_5678_9abc_def0, (1 << 62) - 1];

/// Checks that the messages come back, and returns the design's Verilog.
pub fn simulate_and_generate() -> Result<String, Box<dyn Error>> {
    let code = Code::built_in("ot", 23)?;
    let design = Design::new(Encoder::new(&code)?, Decoder::new(&code)?);
    let verilog = generate_verilog(&design);

    let mut simulation = Simulation::new();
    simulation.add_clock(5, |x: &mut Box<Design>| x.clock.next = !x.clock.val());
    simulation.add_testbench(|mut sender: Sim<Design>| {
        let mut x = sender.init()?;
        for message in MESSAGES {
            x = sender.watch(|x| x.sent_ready.val(), x)?;
            x.sent.next = message.into();
            x.sent_valid.next = true;
            wait_clock_cycle!(sender, clock, x);
            x.sent_valid.next = false;
        }
        sender.done(x)
    });
    simulation.add_testbench(|mut receiver: Sim<Design>| {
        let mut x = receiver.init()?;
        x.received_ready.next = true;
        for message in MESSAGES {
            x = receiver.watch(|x| x.received_valid.val(), x)?;
            sim_assert_eq!(receiver, x.received.val(), message, x);
            wait_clock_cycle!(receiver, clock, x);
        }
        receiver.done(x)
    });
    simulation.run(Box::new(design), 100_000).map_err(|error| format!("{error:?}"))?;
    Ok(verilog)
}

fn main() -> Result<(), Box<dyn Error>> {
    let verilog = simulate_and_generate()?;
    println!("{} messages came back", MESSAGES.len());
    if let Some(path) = env::args_os().nth(1) {
        fs::write(path, verilog)?;
    }
    Ok(())
}
