use locogen_model::{BadRequest, Code, Codec, refuse};
use serde::{Deserialize, Serialize};

use crate::{
    Module, Options, Shape, Unit, decoder, encoder, machine::Machine, sector, shell, writer::Writer,
};

const MAX_VERILOG_BYTES: usize = 256 << 20;
/// The text that one transition takes in all tables of one position, apart from wide constants.
const BYTES_PER_ROW: usize = 400;

/// A core's Verilog, with the code and the timing that it is meant to have.
#[derive(Debug, Clone)]
pub struct Core {
    pub codec: Codec,
    pub options: Options,
    pub timing: Timing,
    pub modules: Vec<Module>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timing {
    /// Clocks from one transfer to the next. At most the `cycles_per_frame` asked for.
    pub period: usize,
    pub latency: Latency,
}

/// Clocks from an accepted transfer to `m_axis_tvalid`, when nothing stalls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Latency {
    pub encoder: usize,
    pub decoder: usize,
}

impl Timing {
    /// The timing that [`Core::generate`] arrives at, without writing any Verilog.
    pub fn planned(codec: &Codec, options: &Options) -> Result<Self, BadRequest> {
        options.check()?;
        let machine = Machine::new(codec);
        let plan = encoder::Plan::new(&machine, options.cycles_per_frame);
        let period = plan.period;
        let latency = Latency {
            encoder: shell::latency(encoder::depth(&machine, &plan), period),
            decoder: shell::latency(decoder::depth(&machine, plan.steps, period), period),
        };
        Ok(Self { period, latency })
    }
}

impl Core {
    pub fn generate(codec: Codec, options: Options) -> Result<Self, BadRequest> {
        options.check()?;
        Shape::of(&codec, &options).map_or(Ok(()), Shape::check)?;
        let machine = Machine::new(&codec);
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
        let w = Writer::new(&options, &options.command(codec.spec()), plan.period);
        let top = |unit: Unit, lane| shell::write(&w, &machine, &unit, &lane, options.lanes);
        let latency = Latency {
            encoder: top(Unit::encoder(&codec, &options), encoder::write(&w, &machine, &plan)),
            decoder: top(Unit::decoder(&codec, &options), decoder::write(&w, &machine, plan.steps)),
        };
        if let Some(shape) = Shape::of(&codec, &options) {
            sector::write(&w, &machine, shape, latency.decoder);
        }
        let timing = Timing { period: plan.period, latency };
        Ok(Self { codec, options, timing, modules: w.into_modules() })
    }

    /// Every top-level module.
    pub fn units(&self) -> Vec<Unit> {
        let core = [Unit::encoder, Unit::decoder].map(|unit| unit(&self.codec, &self.options));
        let sector = self.sector().into_iter().flat_map(|shape| [shape.writer(), shape.reader()]);
        core.into_iter().chain(sector).collect()
    }

    /// The writer and the reader, if the core has them.
    pub fn sector(&self) -> Option<Shape<'_>> {
        Shape::of(&self.codec, &self.options)
    }

    /// The most message bits that a unit moves in a clock, over a long stream.
    pub fn payload_bits_per_clock(&self, unit: &Unit) -> f64 {
        match (unit.role, self.sector()) {
            ("writer" | "reader", Some(shape)) => shape.bits_per_clock(self.timing.period),
            _ => {
                (self.codec.message_bits() * self.options.lanes) as f64 / self.timing.period as f64
            }
        }
    }

    /// The latency of a unit whose timing is fixed.
    pub fn latency(&self, unit: &Unit) -> Option<usize> {
        match unit.role {
            "encoder" => Some(self.timing.latency.encoder),
            "decoder" => Some(self.timing.latency.decoder),
            _ => None,
        }
    }
}
