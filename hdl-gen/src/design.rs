use locogen_model::{BadRequest, Code, Codec, refuse};

use crate::{Module, Options, Unit, decoder, encoder, machine::Machine, shell, writer::Writer};

const MAX_VERILOG_BYTES: usize = 256 << 20;
/// The text that one transition takes in all tables of one position, apart from wide constants.
const BYTES_PER_ROW: usize = 400;

/// The Verilog of a core, and the timing that it promises.
#[derive(Debug, Clone)]
pub struct Design {
    pub modules: Vec<Module>,
    /// Clocks from one transfer to the next. At most the `cycles_per_frame` asked for.
    pub period: usize,
    /// Clocks from an accepted transfer to `m_axis_tvalid`, when nothing stalls.
    pub encoder_latency: usize,
    pub decoder_latency: usize,
}

impl Design {
    pub fn new(codec: &Codec, options: &Options) -> Result<Self, BadRequest> {
        options.check()?;
        let machine = Machine::new(codec);
        let per_transition = BYTES_PER_ROW + codec.widest(Code::index_bits) / 4;
        let bytes = machine.length() * machine.transitions() * per_transition;
        if bytes > MAX_VERILOG_BYTES {
            refuse!(
                "this core would take about {} MB of Verilog, and the limit is {} MB; choose a \
                 length of at most {}, or a constraint with fewer states",
                bytes >> 20,
                MAX_VERILOG_BYTES >> 20,
                MAX_VERILOG_BYTES / (machine.transitions() * per_transition),
            );
        }

        let plan = encoder::Plan::new(&machine, options.cycles_per_frame);
        let w = Writer::new(options, &options.command(codec.spec()), plan.period);
        let top = |unit: Unit, lane| shell::write(&w, &machine, &unit, &lane, options.lanes);
        let encoder_latency =
            top(Unit::encoder(codec, options), encoder::write(&w, &machine, &plan));
        let decoder_latency =
            top(Unit::decoder(codec, options), decoder::write(&w, &machine, plan.steps));
        Ok(Self {
            modules: w.into_modules(),
            period: plan.period,
            encoder_latency,
            decoder_latency,
        })
    }
}
