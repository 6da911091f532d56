//! A core whose code is fixed when it is generated: a LOCO code, or a table.

use locogen_model::{AnyCode, Codec};
use serde::{Deserialize, Serialize};

use crate::{Hardware, Module, Options, Promises, Role, Shape, Unit, sector};

/// A core's Verilog, with the code and the timing that it is meant to have.
#[derive(Debug, Clone)]
pub struct Core<C = Codec> {
    pub codec: C,
    pub options: Options,
    pub timing: Timing,
    pub promises: Promises,
    /// The writer and the reader, if they move sectors.
    pub sectors: Option<sector::Plan>,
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

impl Latency {
    /// Of a unit whose timing is fixed.
    pub fn of(self, unit: &Unit) -> Option<usize> {
        match unit.role {
            Role::Encoder => Some(self.encoder),
            Role::Decoder => Some(self.decoder),
            _ => None,
        }
    }
}

impl<C: AnyCode> Core<C> {
    /// All that is known of its code, whatever the kind.
    pub fn code(&self) -> &dyn AnyCode {
        &self.codec
    }

    /// How many transfers the encoder adds to a packet, and the decoder must see for a message.
    pub fn transfers_ahead(&self) -> usize {
        self.code().transfers_ahead(self.options.lanes)
    }

    /// The writer and the reader, if the core has them.
    pub fn converters(&self) -> Option<Shape<'_>> {
        Shape::of(&self.codec, &self.options)
    }
}

impl<C: AnyCode> Hardware for Core<C> {
    fn options(&self) -> &Options {
        &self.options
    }

    fn command(&self) -> String {
        self.options.command(self.code())
    }

    fn timing(&self) -> Timing {
        self.timing
    }

    fn promises(&self) -> Promises {
        self.promises
    }

    fn modules(&self) -> &[Module] {
        &self.modules
    }

    fn modules_mut(&mut self) -> &mut Vec<Module> {
        &mut self.modules
    }

    fn sector_summary(&self) -> Option<sector::Summary> {
        self.sectors.as_ref().map(|plan| plan.summary())
    }

    fn units(&self) -> Vec<Unit> {
        let core = [Unit::encoder, Unit::decoder].map(|unit| unit(&self.codec, &self.options));
        let converters =
            self.converters().into_iter().flat_map(|shape| [shape.writer(), shape.reader()]);
        let sectors =
            self.sectors.iter().flat_map(|it| [it.writer(&self.options), it.reader(&self.options)]);
        core.into_iter().chain(converters).chain(sectors).collect()
    }

    fn payload_bits_per_clock(&self, unit: &Unit) -> f64 {
        if let Some(plan) = self.sectors.as_ref().filter(|_| unit.role.has_converters()) {
            return plan.bits_per_clock();
        }
        match (unit.role, self.converters()) {
            (Role::Writer | Role::Reader, Some(shape)) => shape.bits_per_clock(self.timing.period),
            _ => {
                (self.code().message_bits() * self.options.lanes) as f64 / self.timing.period as f64
            }
        }
    }
}
