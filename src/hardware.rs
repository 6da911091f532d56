//! Cores, as `locogen generate` makes them.

use std::{fmt, path::Path, str::FromStr};

use locogen_bundle::Documented;
use locogen_hdl::{AnyCore, for_its_kind};

use crate::{
    Code, Error,
    request::{CoreRequest, SectorRequest},
};

/// The Verilog of an encoder and a decoder.
///
/// ```
/// use locogen::{Code, Core, Reset};
///
/// let code = Code::built_in("ot", 8)?;
/// let core = Core::builder(&code).reset(Reset::ArstN).cycles_per_frame(10).generate()?;
/// assert!(core.period() <= 10);
/// assert!(core.modules().any(|(name, _)| name == "loco_ot_m8_encoder"));
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Clone)]
pub struct Core {
    pub(crate) core: AnyCore,
    pub(crate) notes: Vec<String>,
}

/// The options of a [`Core`]. Each is the flag of the same name of `locogen generate`, with the
/// same default.
#[derive(Debug, Clone)]
#[must_use = "nothing is made until `generate` is called"]
pub struct CoreBuilder {
    code: Code,
    request: CoreRequest,
}

/// What became of a core's folder.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// The files that the core has.
    pub files: usize,
    /// Those that were new or different. The others keep their time stamps.
    pub changed: usize,
    /// What the command would remark on: the edited files of an earlier core that were kept.
    pub notes: Vec<String>,
}

/// How much logic lies between two registers. The frames are the same at every depth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pipeline {
    /// The least latency and the fewest flip-flops.
    Short,
    /// Between the other two.
    Medium,
    /// The highest clock rate.
    Deep,
}

/// Whether a core's streams can stall.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Handshake {
    /// AXI4-Stream with `tready` and `tlast`.
    Full,
    /// No `tready`, `tlast` or queue. A word comes out a fixed number of clocks after it went in.
    None,
}

/// The technology that a core is to suit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// An FPGA with only block RAM.
    Ice40,
    /// An FPGA with small memories made of LUTs.
    Ecp5,
    /// An FPGA with shift registers made of LUTs.
    Xilinx,
    /// A cell library.
    Asic,
}

impl Target {
    pub(crate) fn inner(self) -> locogen_hdl::Target {
        match self {
            Self::Ice40 => locogen_hdl::Target::Ice40,
            Self::Ecp5 => locogen_hdl::Target::Ecp5,
            Self::Xilinx => locogen_hdl::Target::Xilinx,
            Self::Asic => locogen_hdl::Target::Asic,
        }
    }
}

/// The kind of reset, which also names its port.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reset {
    /// Synchronous, active high: `rst`.
    Rst,
    /// Synchronous, active low: `rst_n`.
    RstN,
    /// Asynchronous, active high: `arst`.
    Arst,
    /// Asynchronous, active low: `arst_n`.
    ArstN,
}

impl Reset {
    pub(crate) fn inner(self) -> locogen_hdl::Reset {
        match self {
            Self::Rst => locogen_hdl::Reset::Rst,
            Self::RstN => locogen_hdl::Reset::RstN,
            Self::Arst => locogen_hdl::Reset::Arst,
            Self::ArstN => locogen_hdl::Reset::ArstN,
        }
    }
}

/// Takes the names that `--reset` does.
impl FromStr for Reset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let inner: locogen_hdl::Reset = name.parse().map_err(Error::request)?;
        let all = [Self::Rst, Self::RstN, Self::Arst, Self::ArstN];
        Ok(all.into_iter().find(|reset| reset.inner() == inner).expect("each kind is listed"))
    }
}

/// Takes the names that `--pipeline` does.
impl FromStr for Pipeline {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name.parse().map_err(Error::request)? {
            locogen_hdl::Pipeline::Short => Self::Short,
            locogen_hdl::Pipeline::Medium => Self::Medium,
            locogen_hdl::Pipeline::Deep => Self::Deep,
        })
    }
}

impl CoreBuilder {
    /// What every module's name starts with. By default `loco_ot_m23` and the like.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.request.name = Some(name.into());
        self
    }

    /// By default [`Reset::Rst`].
    pub fn reset(mut self, reset: Reset) -> Self {
        self.request.reset = Some(reset.inner());
        self
    }

    /// Allows up to this many clocks for each frame, for a smaller core. By default 1.
    pub fn cycles_per_frame(mut self, cycles: usize) -> Self {
        self.request.cycles_per_frame = Some(cycles);
        self
    }

    /// Takes this many frames in each transfer, for a faster core. By default 1.
    pub fn lanes(mut self, lanes: usize) -> Self {
        self.request.lanes = Some(lanes);
        self
    }

    /// Trades clock rate for latency and flip-flops. By default [`Pipeline::Deep`].
    pub fn pipeline(mut self, depth: Pipeline) -> Self {
        self.request.pipeline = Some(match depth {
            Pipeline::Short => locogen_hdl::Pipeline::Short,
            Pipeline::Medium => locogen_hdl::Pipeline::Medium,
            Pipeline::Deep => locogen_hdl::Pipeline::Deep,
        });
        self
    }

    /// By default [`Handshake::Full`].
    pub fn handshake(mut self, handshake: Handshake) -> Self {
        self.request.handshake = Some(match handshake {
            Handshake::Full => locogen_hdl::Handshake::Full,
            Handshake::None => locogen_hdl::Handshake::None,
        });
        self
    }

    /// By default it suits an ECP5, and macros fit it to the others.
    pub fn target(mut self, target: Target) -> Self {
        self.request.target = Some(target.inner());
        self
    }

    /// Gives every Verilog file this timescale, as in `1ns/1ps`. By default they have none.
    pub fn timescale(mut self, timescale: impl Into<String>) -> Self {
        self.request.timescale = Some(timescale.into());
        self
    }

    /// Adds a writer and a reader that move packets of bytes, this many in each beat.
    pub fn bus_bytes(mut self, bytes: usize) -> Self {
        self.request.bus_bytes = Some(bytes);
        self
    }

    /// Adds a writer and a reader whose frame side moves this many columns in each beat.
    pub fn columns_per_beat(mut self, columns: usize) -> Self {
        self.request.columns_per_beat = Some(columns);
        self
    }

    /// Adds a writer and a reader of [`Sectors`](crate::Sectors) with this many bytes and parity
    /// symbols. `symbol_bits` is `None` for the least that fits.
    pub fn sectors(mut self, bytes: usize, parity: usize, symbol_bits: Option<usize>) -> Self {
        self.request.sectors = SectorRequest::new(bytes, parity, symbol_bits);
        self
    }

    /// Makes the Verilog, in memory. The same request always gives the same text.
    ///
    /// # Errors
    /// If an option is out of range, the name or the timescale is malformed, or the core is too
    /// large.
    pub fn generate(self) -> Result<Core, Error> {
        self.request.fixed(&self.code)
    }
}

impl Core {
    /// Starts from the default options.
    pub fn builder(code: &Code) -> CoreBuilder {
        CoreBuilder { code: code.clone(), request: CoreRequest::default() }
    }

    /// What the command would remark on, such as a writer that cannot keep its line busy.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The top modules are this name followed by `_encoder` and `_decoder`, and by `_writer` and
    /// `_reader` if the core has them.
    pub fn name(&self) -> &str {
        &self.core.options().name
    }

    /// The name and the text of each module. [`Core::write`] puts it in `rtl/NAME.v`.
    pub fn modules(&self) -> impl Iterator<Item = (&str, &str)> {
        self.core.modules().iter().map(|module| (&module.name[..], &module.text[..]))
    }

    /// The clocks from one transfer to the next, when nothing stalls.
    pub fn period(&self) -> usize {
        self.core.timing().period
    }

    /// The clocks from an accepted message to `m_axis_tvalid`, when nothing stalls.
    pub fn encoder_latency(&self) -> usize {
        self.core.timing().latency.encoder
    }

    /// The clocks from an accepted frame to `m_axis_tvalid`, when nothing stalls.
    pub fn decoder_latency(&self) -> usize {
        self.core.timing().latency.decoder
    }

    /// Writes the folder that `locogen generate` writes: all of it or nothing.
    ///
    /// An earlier core there is replaced, and files that stay the same keep their time stamps.
    ///
    /// # Errors
    /// If writing fails, or would replace a file that locogen did not write or that was edited.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(folder, false).map(drop)
    }

    /// [`Core::write`] with `--force`: it also replaces files that are not locogen's own.
    ///
    /// # Errors
    /// If writing fails.
    pub fn overwrite(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(folder, true).map(drop)
    }

    /// `write`, or with `force` `overwrite`, and what it did.
    ///
    /// # Errors
    /// As for those.
    pub fn write_with(&self, folder: impl AsRef<Path>, force: bool) -> Result<Written, Error> {
        for_its_kind!(&self.core, |core| Written::of(folder.as_ref(), &**core, force))
    }
}

impl Written {
    pub(crate) fn of(folder: &Path, core: &impl Documented, force: bool) -> Result<Self, Error> {
        let files = &locogen_bundle::files(core);
        let written = locogen_bundle::write(folder, files, force).map_err(Error::of_folder)?;
        let note =
            |path| format!("kept {path}, which was edited but is no longer part of the core");
        let notes = written.left_behind.iter().map(note).collect();
        Ok(Self { files: files.len(), changed: written.changed, notes })
    }
}

/// Warns of a writer or a reader of sectors that cannot move a beat of columns in every clock.
pub(crate) fn note_on_gaps(is_gapless: [bool; 2]) -> Option<String> {
    let slow = match is_gapless {
        [true, true] => return None,
        [false, true] => "the writer",
        [true, false] => "the reader",
        [false, false] => "the writer and the reader",
    };
    Some(format!(
        "{slow} cannot move columns in every clock; that takes a lower --cycles-per-frame or \
         --columns-per-beat, more --bus-bytes, or longer sectors"
    ))
}

impl fmt::Debug for Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Core({})", self.core.command())
    }
}
