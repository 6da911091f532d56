//! Cores whose codes are loaded, as `locogen generate --programmable` makes them.

use std::{fmt, path::Path};

use locogen_bundle::firmware;
use locogen_hdl::{
    AnyCore,
    programmable::{Core, Request},
};

use crate::{
    Code, Error, Reset, Target, Written,
    hardware::note_on_gaps,
    request::{CoreRequest, RoomRequest, SectorRequest},
};

/// The Verilog of an encoder and a decoder whose codes lie in RAM.
///
/// ```
/// use locogen::{CodeBuilder, ProgrammableCore};
///
/// let core = ProgrammableCore::builder().length(16).states(16).generate()?;
/// let code = CodeBuilder::built_in("ot", 12).without_bridge().build()?.with_precision(7)?;
/// let writes = core.program(&code, 1)?;
/// assert_eq!(writes[0], (0x428, 1));
/// assert!(core.program(&code, 2).is_err());
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Clone)]
pub struct ProgrammableCore {
    pub(crate) core: Core,
    notes: Vec<String>,
}

/// The options of a [`ProgrammableCore`]. Each is the flag of the same name of
/// `locogen generate --programmable`, with the same default.
#[derive(Debug, Clone)]
#[must_use = "nothing is made until `generate` is called"]
pub struct ProgrammableCoreBuilder {
    room: RoomRequest,
    request: CoreRequest,
}

impl ProgrammableCoreBuilder {
    /// The most symbols in a code's alphabet. By default 8.
    pub fn alphabet(mut self, symbols: usize) -> Self {
        self.room.alphabet = Some(symbols);
        self
    }

    /// The most symbols in a frame, which is the flag `-m`. By default 32.
    pub fn length(mut self, symbols: usize) -> Self {
        self.room.length = Some(symbols);
        self
    }

    /// The most precision that a code may have. By default 10.
    pub fn precision(mut self, bits: usize) -> Self {
        self.room.precision = Some(bits);
        self
    }

    /// The most states that a code may have at one position. By default 32.
    pub fn states(mut self, states: usize) -> Self {
        self.room.states = Some(states);
        self
    }

    /// How many codes the core holds at once. By default 2.
    pub fn slots(mut self, slots: usize) -> Self {
        self.room.slots = Some(slots);
        self
    }

    /// What every module's name starts with. By default `loco_programmable`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.request.name = Some(name.into());
        self
    }

    /// By default [`Reset::Rst`].
    pub fn reset(mut self, reset: Reset) -> Self {
        self.request.reset = Some(reset.inner());
        self
    }

    /// Allows up to this many clocks for each frame. By default one for each symbol.
    pub fn cycles_per_frame(mut self, cycles: usize) -> Self {
        self.request.cycles_per_frame = Some(cycles);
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
    /// symbols. `symbol_bits` is `None` for the least that fits any code of rate 1/2 or more.
    pub fn sectors(mut self, bytes: usize, parity: usize, symbol_bits: Option<usize>) -> Self {
        self.request.sectors = SectorRequest::new(bytes, parity, symbol_bits);
        self
    }

    /// With sectors: the reader counts them and their corrections and gets `irq`, and every
    /// command is answered within a bound.
    pub fn monitor(mut self) -> Self {
        self.room.monitor = true;
        self
    }

    /// Makes the Verilog, in memory. The same request always gives the same text.
    ///
    /// # Errors
    /// If a limit or an option is out of range, or the name or the timescale is malformed.
    pub fn generate(self) -> Result<ProgrammableCore, Error> {
        self.request.programmable(self.room)
    }
}

impl ProgrammableCore {
    /// Starts from the default limits and options.
    pub fn builder() -> ProgrammableCoreBuilder {
        ProgrammableCoreBuilder { room: RoomRequest::default(), request: CoreRequest::default() }
    }

    pub(crate) fn new(request: Request) -> Result<Self, Error> {
        let core = request.generate().map_err(Error::request)?;
        let gaps =
            core.request.sectors().and_then(|plan| note_on_gaps(plan.summary().is_gapless()));
        Ok(Self { core, notes: gaps.into_iter().collect() })
    }

    /// The core with the limits and options of one that was written into `folder`.
    ///
    /// # Errors
    /// If the folder holds no core, or one with fixed codes.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        match locogen_bundle::load(folder.as_ref()).map_err(Error::of_folder)? {
            AnyCore::Programmable(core) => Self::new(core.request),
            _ => Err(Error::request(format_args!(
                "the core in {} has fixed codes; `locogen generate --programmable` makes one that \
                 can be loaded",
                folder.as_ref().display()
            ))),
        }
    }

    /// What the command would remark on, such as a writer that cannot keep its line busy.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The same for the core with `code` in it, as `locogen program` gives them.
    pub fn notes_with(&self, code: &Code) -> Vec<String> {
        let gaps = self.core.request.sectors().and_then(|plan| {
            note_on_gaps(plan.is_gapless(plan.format_of(code.any.loco()?).ok()?.geometry))
        });
        gaps.into_iter().collect()
    }

    /// What every module's name starts with.
    pub fn name(&self) -> &str {
        &self.core.request.options.name
    }

    /// The name and the text of each module.
    pub fn modules(&self) -> impl Iterator<Item = (&str, &str)> {
        self.core.modules.iter().map(|module| (&module.name[..], &module.text[..]))
    }

    /// The clocks from one transfer to the next, when nothing stalls.
    pub fn period(&self) -> usize {
        self.core.timing.period
    }

    /// The clocks from an accepted message to `m_axis_tvalid`, when nothing stalls.
    pub fn encoder_latency(&self) -> usize {
        self.core.timing.latency.encoder
    }

    /// The clocks from an accepted frame to `m_axis_tvalid`, when nothing stalls.
    pub fn decoder_latency(&self) -> usize {
        self.core.timing.latency.decoder
    }

    /// The address and data of each register write that loads `code` into `slot`, as
    /// `locogen program` gives them.
    ///
    /// # Errors
    /// If there is no such slot, or the code has a bridge, several modes or no precision, or
    /// passes one of the core's limits.
    pub fn program(&self, code: &Code, slot: usize) -> Result<Vec<(u32, u32)>, Error> {
        let writes =
            self.core.request.writes(code.loco("an image")?, slot).map_err(Error::request)?;
        Ok(writes.into_iter().map(|write| (write.address, write.data)).collect())
    }

    /// Writes those as the file of `locogen program`: in hex, or in C if its name ends in `.h`.
    ///
    /// # Errors
    /// As for [`program`](Self::program), or if writing fails.
    pub fn write_image(
        &self,
        code: &Code,
        slot: usize,
        file: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let (request, file) = (&self.core.request, file.as_ref());
        let writes = request.writes(code.loco("an image")?, slot).map_err(Error::request)?;
        let text = if file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("h")) {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            firmware::c_writes(request, code.loco("an image")?, slot, &stem, &writes)
        } else {
            firmware::hex_writes(&writes)
        };
        locogen_host::write_file(file, text).map_err(Error::of_folder)
    }

    /// Writes the folder that `locogen generate --programmable` writes, as [`Core::write`] does.
    ///
    /// [`Core::write`]: crate::Core::write
    ///
    /// # Errors
    /// If writing fails, or would replace a file that locogen did not write or that was edited.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write_with(folder, false).map(drop)
    }

    /// The same with `--force`: it also replaces files that are not locogen's own.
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
        Written::of(folder.as_ref(), &self.core, force)
    }
}

impl fmt::Debug for ProgrammableCore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ProgrammableCore({})", self.core.request.command())
    }
}
