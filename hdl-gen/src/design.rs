use locogen_model::{BadRequest, Codec};
use serde::{Deserialize, Serialize};

use crate::{
    Hardware, Module, Options, Promises, Role, Shape, Unit,
    datapath::{self, Datapath},
    lane::{self, Lane},
    limits,
    machine::{Machine, Modes},
    outline::{DecoderOutline, EncoderOutline, Outline},
    packet, sector,
    shell::Shell,
    verilog::{Rtl, queue_words},
};

/// A core's Verilog, with the code and the timing that it is meant to have.
#[derive(Debug, Clone)]
pub struct Core {
    pub codec: Codec,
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

/// A core's two lanes, wired up. Its Verilog, its timing and its outline all come from here.
struct Design<'a> {
    modes: &'a Modes<'a>,
    machine: Option<&'a Machine<'a>>,
    options: &'a Options,
    rtl: Rtl,
    datapath: Box<dyn Datapath + 'a>,
    encoder: (Lane, EncoderOutline),
    decoder: (Lane, DecoderOutline),
}

impl<'a> Design<'a> {
    fn new(modes: &'a Modes, machine: Option<&'a Machine>, options: &'a Options) -> Self {
        let sectors = sector::geometries(modes.codec, options).unwrap_or_default();
        let timing_of = |paced: &Options| Design::at_pace(modes, machine, paced, paced).timing();
        Self::at_pace(modes, machine, options, &sector::core_options(&sectors, options, timing_of))
    }

    /// With the datapath that `paced` asks for.
    fn at_pace(
        modes: &'a Modes,
        machine: Option<&'a Machine>,
        options: &'a Options,
        paced: &Options,
    ) -> Self {
        let datapath = datapath::plan(modes, machine, paced);
        let rtl = Rtl::new(options, &options.command(modes.codec.spec()), datapath.period());
        let encoder = lane::encoder(&rtl, modes, &*datapath);
        let decoder = lane::decoder(&rtl, modes, &*datapath);
        Self { modes, machine, options, rtl, datapath, encoder, decoder }
    }

    /// The encoder's and the decoder's.
    fn shells(&self) -> [Shell<'_>; 2] {
        let (codec, options) = (self.modes.codec, self.options);
        [
            (Unit::encoder(codec, options), &self.encoder.0),
            (Unit::decoder(codec, options), &self.decoder.0),
        ]
        .map(|(unit, lane)| Shell::new(&self.rtl, self.modes, unit, lane, options.lanes))
    }

    fn timing(&self) -> Timing {
        let [encoder, decoder] = self.shells().map(|shell| shell.latency());
        Timing { period: self.rtl.period, latency: Latency { encoder, decoder } }
    }

    /// Adds all that the lanes leave out. Returns the modules, and their searched words.
    fn write(self, sectors: Option<&sector::Plan>) -> (Vec<Module>, usize) {
        let timing = self.timing();
        self.datapath.write_modules(&self.rtl);
        self.shells().iter().for_each(Shell::write);
        if let Some(shape) = Shape::of(self.modes.codec, self.options) {
            packet::write(&self.rtl, self.modes, shape, timing.latency.decoder);
        }
        if let Some(plan) = sectors {
            sector::write(&self.rtl, plan, self.modes.codec, self.options);
        }
        let searched_words = self.rtl.searched_words.get();
        (self.rtl.into_modules(), searched_words)
    }

    fn outline(self) -> Outline {
        let encodings = |machine: &'a Machine| {
            let states = machine.states().iter().enumerate();
            states.map(|(number, &state)| (state, machine.encoding(number))).collect::<Vec<_>>()
        };
        Outline {
            states: self.machine.into_iter().flat_map(encodings).collect(),
            period: self.rtl.period,
            queue_words: queue_words(self.rtl.period),
            controls: self.shells().map(|shell| shell.control()),
            encoder: self.encoder.1,
            decoder: self.decoder.1,
        }
    }
}

impl Timing {
    /// The timing that [`Core::generate`] arrives at, without writing the constants.
    pub fn planned(codec: &Codec, options: &Options) -> Result<Self, BadRequest> {
        options.check()?;
        let modes = Modes { codec };
        Ok(Design::new(&modes, Machine::of(modes).as_ref(), options).timing())
    }
}

impl Core {
    pub fn generate(codec: Codec, options: Options) -> Result<Self, BadRequest> {
        options.check()?;
        Shape::of(&codec, &options).map_or(Ok(()), Shape::check)?;
        limits::check_ports(&codec, &options)?;
        limits::Load::expected(&codec, &options).check()?;
        let modes = Modes { codec: &codec };
        let machine = Machine::of(modes);
        let design = Design::new(&modes, machine.as_ref(), &options);
        limits::check_thresholds(design.datapath.widest_vector())?;
        let timing = design.timing();
        let sectors = sector::Plan::of(&codec, &options, timing)?;
        let (modules, searched_words) = design.write(sectors.as_ref());
        let core = Self { codec, options, timing, promises: Promises::CURRENT, sectors, modules };
        let words = limits::elaborated_words(&core.modules, &core.units());
        let (codec, options, latency) = (&core.codec, &core.options, timing.latency.encoder);
        limits::Load { codec, options, words, searched_words, latency }.check()?;
        Ok(core)
    }

    /// The outline of the Verilog that this version generates for the core's code and options.
    pub fn outline(&self) -> Outline {
        let modes = Modes { codec: &self.codec };
        let machine = Machine::of(modes);
        Design::new(&modes, machine.as_ref(), &self.options).outline()
    }

    /// The writer and the reader, if the core has them.
    pub fn converters(&self) -> Option<Shape<'_>> {
        Shape::of(&self.codec, &self.options)
    }

    /// The latency of a unit whose timing is fixed.
    pub fn latency(&self, unit: &Unit) -> Option<usize> {
        match unit.role {
            Role::Encoder => Some(self.timing.latency.encoder),
            Role::Decoder => Some(self.timing.latency.decoder),
            _ => None,
        }
    }
}

impl Hardware for Core {
    fn options(&self) -> &Options {
        &self.options
    }

    fn command(&self) -> String {
        self.options.command(self.codec.spec())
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
                (self.codec.message_bits() * self.options.lanes) as f64 / self.timing.period as f64
            }
        }
    }
}
