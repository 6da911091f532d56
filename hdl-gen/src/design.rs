//! Leads the work on a core of LOCO codes.

use locogen_model::{BadRequest, Codec};

use crate::{
    Core, Hardware, Module, Options, Promises, Shape, Timing,
    datapath::{self, Datapath},
    lane, limits,
    machine::{Machine, Modes},
    outline::{DecoderOutline, EncoderOutline, Outline},
    packet, sector,
    shell::{Lane, Shell},
    verilog::{Detail, Rtl},
};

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
    fn new(
        modes: &'a Modes,
        machine: Option<&'a Machine>,
        options: &'a Options,
        detail: Detail,
    ) -> Self {
        let sectors = sector::geometries(modes.codec, options).unwrap_or_default();
        let timing_of = |paced: &Options| {
            Design::at_pace(modes, machine, paced, paced, Detail::Timing).timing()
        };
        Self::at_pace(
            modes,
            machine,
            options,
            &sector::core_options(&sectors, options, timing_of),
            detail,
        )
    }

    /// With the datapath that `paced` asks for.
    fn at_pace(
        modes: &'a Modes,
        machine: Option<&'a Machine>,
        options: &'a Options,
        paced: &Options,
        detail: Detail,
    ) -> Self {
        let datapath = datapath::plan(modes, machine, paced);
        let mut rtl = Rtl::new(options, &options.command(modes.codec), datapath.period());
        rtl.detail = detail;
        let encoder = lane::encoder(&rtl, modes, &*datapath);
        let decoder = lane::decoder(&rtl, modes, &*datapath);
        Self { modes, machine, options, rtl, datapath, encoder, decoder }
    }

    /// The encoder's and the decoder's.
    fn shells(&self) -> [Shell<'_>; 2] {
        Shell::pair(&self.rtl, self.modes.codec, self.options, [&self.encoder.0, &self.decoder.0])
    }

    fn timing(&self) -> Timing {
        Shell::timing(&self.shells())
    }

    /// Adds all that the lanes leave out. Returns the modules, and their searched words.
    fn write(self, sectors: Option<&sector::Plan>) -> (Vec<Module>, usize) {
        let timing = self.timing();
        self.datapath.write_modules(&self.rtl);
        self.shells().iter().for_each(Shell::write);
        if let Some(shape) = Shape::of(self.modes.codec, self.options) {
            packet::write(&self.rtl, shape, timing.latency.decoder);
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
        Ok(Design::new(&modes, Machine::of(modes).as_ref(), options, Detail::Timing).timing())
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
        let design = Design::new(&modes, machine.as_ref(), &options, Detail::Text);
        limits::check_thresholds(design.datapath.widest_vector())?;
        let timing = design.timing();
        let sectors = sector::Plan::of(&codec, &options, timing)?;
        let (modules, searched_words) = design.write(sectors.as_ref());
        let core = Self { codec, options, timing, promises: Promises::CURRENT, sectors, modules };
        let words = limits::elaborated_words(&core.modules, &core.units());
        let (codec, options, latency) = (&core.codec, &core.options, timing.latency.encoder);
        limits::Load { codec, options, words, searched_words, latency }.check()?;
        core.sectors.iter().try_for_each(|plan| limits::check_sectors(plan, words))?;
        Ok(core)
    }

    /// The outline of the Verilog that this version generates for the core's code and options.
    pub fn outline(&self) -> Outline {
        let modes = Modes { codec: &self.codec };
        let machine = Machine::of(modes);
        Design::new(&modes, machine.as_ref(), &self.options, Detail::Timing).outline()
    }
}
