//! The choices that shape a core, apart from its code.

use locogen_model::{AnyCode, BadRequest, Spec, refuse, table::TableCode};
use serde::{Deserialize, Serialize};

use super::{Handshake, Pipeline, Reset, Target, Timescale, name};

const MAX_LANES: usize = 64;
const MAX_BUS_BYTES: usize = 128;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    pub name: String,
    pub reset: Reset,
    pub cycles_per_frame: usize,
    pub lanes: usize,
    /// Either of these two adds a writer and a reader.
    pub bus_bytes: Option<usize>,
    pub columns_per_beat: Option<usize>,
    #[serde(default)]
    pub pipeline: Pipeline,
    #[serde(default)]
    pub timescale: Option<Timescale>,
    #[serde(default, skip_serializing_if = "Handshake::is_full")]
    pub handshake: Handshake,
    /// With none it suits an ECP5, and macros fit it to the others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<Target>,
    /// This adds a writer and a reader too, which then move sectors.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sector: Option<locogen_sector::Request>,
}

impl Options {
    pub fn default_for(spec: &Spec) -> Self {
        Self::named(&name::default_for(spec))
    }

    pub fn for_table(table: &TableCode) -> Self {
        Self::named(&name::for_table(table))
    }

    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            reset: Reset::Rst,
            cycles_per_frame: 1,
            lanes: 1,
            bus_bytes: None,
            columns_per_beat: None,
            pipeline: Pipeline::Deep,
            timescale: None,
            handshake: Handshake::Full,
            target: None,
            sector: None,
        }
    }

    pub fn check(&self) -> Result<(), BadRequest> {
        name::check(&self.name)?;
        if self.cycles_per_frame == 0 {
            refuse!("a frame takes at least one clock; for more frames a clock, use --lanes");
        }
        if !(1..=MAX_LANES).contains(&self.lanes) {
            refuse!("{} lanes cannot be built; choose from 1 to {MAX_LANES}", self.lanes);
        }
        if let Some(bytes) = self.bus_bytes.filter(|bytes| !(1..=MAX_BUS_BYTES).contains(bytes)) {
            refuse!("a bus of {bytes} bytes cannot be built; choose from 1 to {MAX_BUS_BYTES}");
        }
        if self.columns_per_beat == Some(0) {
            refuse!(
                "a beat holds at least one column; for whole frames, leave out --columns-per-beat"
            );
        }
        let has_converters = self.bus_bytes.or(self.columns_per_beat).is_some();
        if !self.handshake.is_full() && (has_converters || self.sector.is_some()) {
            refuse!(
                "a writer and a reader need tready and tlast; leave out --handshake none, or else \
                 --bus-bytes, --columns-per-beat and --sector-bytes"
            );
        }
        Ok(())
    }

    /// The name of a table's copy in the core's folder.
    pub fn table_file(&self) -> String {
        format!("{}.table", self.name)
    }

    /// The words that choose the core's code, in its folder.
    pub fn code_flags(&self, code: &dyn AnyCode) -> Vec<String> {
        code.table().map_or_else(|| code.flags(), |_| vec!["--table".into(), self.table_file()])
    }

    /// The command that generates this core, without its output folder.
    pub fn command(&self, code: &dyn AnyCode) -> String {
        let loco = code.loco().map(|codec| Self::default_for(codec.spec()));
        let usual =
            loco.or(code.table().map(Self::for_table)).expect("it is of one kind").settings();
        let changed = self.settings().into_iter().filter(|setting| !usual.contains(setting));
        let flags: Vec<String> = self.code_flags(code).into_iter().chain(changed).collect();
        format!("locogen generate {}", flags.join(" "))
    }

    pub(crate) fn settings(&self) -> Vec<String> {
        let converters =
            [("--bus-bytes", self.bus_bytes), ("--columns-per-beat", self.columns_per_beat)];
        let converters =
            converters.into_iter().filter_map(|(flag, value)| Some(format!("{flag} {}", value?)));
        [
            format!("--name {}", self.name),
            format!("--reset {}", self.reset),
            format!("--cycles-per-frame {}", self.cycles_per_frame),
            format!("--lanes {}", self.lanes),
            format!("--pipeline {}", self.pipeline),
            format!("--handshake {}", self.handshake),
        ]
        .into_iter()
        .chain(converters)
        .chain(self.sector.iter().flat_map(|request| request.flags()))
        .chain(self.timescale.iter().map(|timescale| format!("--timescale {timescale}")))
        .chain(self.target.iter().map(|target| format!("--target {target}")))
        .collect()
    }

    /// The line that each Verilog file has before its module, if any.
    pub fn timescale_directive(&self) -> String {
        self.timescale.as_ref().map_or(String::new(), |scale| format!("`timescale {scale}\n"))
    }
}
