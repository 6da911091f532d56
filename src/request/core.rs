//! The shape of a core, and the room that a programmable one has for codes.

use locogen_hdl::{AnyCore, Handshake, Options, Pipeline, Reset, Shape, Target, programmable};
use locogen_model::{AnyCode, BadRequest, Source, programmable::Limits};

use super::SectorRequest;
use crate::{Code, Core, Error, ProgrammableCore, hardware::note_on_gaps};

#[derive(Debug, Clone, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Core"))]
pub struct CoreRequest {
    /// What every module's name starts with [default: loco_ot_m23 and the like]
    #[cfg_attr(feature = "cli", arg(long))]
    pub name: Option<String>,
    /// The kind of reset and the name of its port: rst, rst_n, arst or arst_n [default: rst]
    #[cfg_attr(feature = "cli", arg(long))]
    pub reset: Option<Reset>,
    /// Allow up to C clocks for each frame, for a smaller core [default: 1, or m with --programmable]
    #[cfg_attr(feature = "cli", arg(long, value_name = "C"))]
    pub cycles_per_frame: Option<usize>,
    /// Take N frames in each transfer, for a faster core [default: 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub lanes: Option<usize>,
    /// Trade clock rate for latency and flip-flops: short, medium or deep [default: deep]
    #[cfg_attr(feature = "cli", arg(long, value_name = "DEPTH"))]
    pub pipeline: Option<Pipeline>,
    /// full, or none for a line that never stalls: no tready, tlast or queue [default: full]
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND"))]
    pub handshake: Option<Handshake>,
    /// Suit the core to ice40, ecp5, xilinx or asic [default: ecp5, with macros for the others]
    #[cfg_attr(feature = "cli", arg(long))]
    pub target: Option<Target>,
    /// Give every Verilog file this timescale, as in 1ns/1ps, if your own files have one
    #[cfg_attr(feature = "cli", arg(long, value_name = "UNIT/PRECISION"))]
    pub timescale: Option<String>,
    /// Add a writer and a reader that move packets of bytes, B in each beat (1 to 128)
    #[cfg_attr(feature = "cli", arg(long, value_name = "B", help_heading = "Writer and reader"))]
    pub bus_bytes: Option<usize>,
    /// Add a writer and a reader whose frame side moves K columns in each beat
    #[cfg_attr(feature = "cli", arg(long, value_name = "K", help_heading = "Writer and reader"))]
    pub columns_per_beat: Option<usize>,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub sectors: SectorRequest,
}

/// The most that a loaded code may have, how many are held at once, and whether they are watched.
#[derive(Debug, Clone, Copy, Default)]
pub struct RoomRequest {
    pub alphabet: Option<usize>,
    pub length: Option<usize>,
    pub precision: Option<usize>,
    pub states: Option<usize>,
    pub slots: Option<usize>,
    pub monitor: bool,
}

impl CoreRequest {
    pub fn fixed(&self, code: &Code) -> Result<Core, Error> {
        self.generate(&*code.any).map_err(Error::request)
    }

    fn generate(&self, code: &dyn AnyCode) -> Result<Core, BadRequest> {
        let (core, source) = if let Some(table) = code.table() {
            let core = locogen_hdl::Core::of_table(
                table.clone(),
                self.options(Options::for_table(table))?,
            );
            (AnyCore::Table(core?.into()), table.rule().source())
        } else {
            let codec = code.loco().expect("a code is of one kind");
            let core = locogen_hdl::Core::generate(
                codec.clone(),
                self.options(Options::default_for(codec.spec()))?,
            );
            (AnyCore::Fixed(core?.into()), &codec.spec().source)
        };
        let options = core.options();
        let naming = (self.name.is_none() && matches!(source, Source::Custom(_))).then(|| {
            format!(
                "every custom code of this size is named {}; give --name if a design is to hold \
                 more than one",
                options.name
            )
        });
        let of_sectors =
            core.sector_summary().and_then(|summary| note_on_gaps(summary.is_gapless()));
        let of_packets =
            Shape::of(code, options).and_then(|shape| shape.shortfall(core.timing().period));
        Ok(Core { notes: naming.into_iter().chain(of_sectors).chain(of_packets).collect(), core })
    }

    pub fn programmable(&self, room: RoomRequest) -> Result<ProgrammableCore, Error> {
        let usual = Limits::default();
        let usual = programmable::Request::new(Limits {
            alphabet: room.alphabet.unwrap_or(usual.alphabet),
            length: room.length.unwrap_or(usual.length),
            precision: room.precision.unwrap_or(usual.precision),
            states: room.states.unwrap_or(usual.states),
        });
        ProgrammableCore::new(programmable::Request {
            slots: room.slots.unwrap_or(usual.slots),
            monitor: room.monitor,
            options: self.options(usual.options).map_err(Error::request)?,
            ..usual
        })
    }

    fn options(&self, usual: Options) -> Result<Options, BadRequest> {
        Ok(Options {
            name: self.name.clone().unwrap_or(usual.name),
            reset: self.reset.unwrap_or(usual.reset),
            cycles_per_frame: self.cycles_per_frame.unwrap_or(usual.cycles_per_frame),
            lanes: self.lanes.unwrap_or(usual.lanes),
            pipeline: self.pipeline.unwrap_or(usual.pipeline),
            handshake: self.handshake.unwrap_or(usual.handshake),
            target: self.target,
            timescale: self.timescale.as_deref().map(str::parse).transpose()?,
            bus_bytes: self.bus_bytes,
            columns_per_beat: self.columns_per_beat,
            sector: self.sectors.sizes()?,
        })
    }
}
