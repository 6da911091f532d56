//! `manifest.json`: what a core is, for scripts and for locogen's other commands.

use std::{collections::BTreeMap, ops::Range};

use locogen_hdl::{Core, Latency, Options, Port, Promises};
use locogen_model::{BadRequest, Code, Description, Padding, Spec, refuse};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{
    Files,
    programmable::{self, Capacity},
};

pub(crate) const FILE_NAME: &str = locogen_host::MANIFEST;
const NEWEST_FORMAT: u64 = Spec::NEWEST_FORMAT_VERSION as u64;
/// Stands for the manifest's own checksum while that is computed.
const UNSEALED: &str = "unsealed";

#[derive(Serialize)]
struct Written<'a> {
    format_version: u64,
    name: &'a str,
    command: String,
    #[serde(flatten)]
    description: Description,
    spec: &'a Spec,
    options: &'a Options,
    period: usize,
    latency: Latency,
    promises: Promises,
    layouts: Vec<Layout>,
    /// How packets of bytes become messages.
    #[serde(skip_serializing_if = "Option::is_none")]
    padding_version: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sector: Option<locogen_hdl::sector::Summary>,
    modules: BTreeMap<&'static str, String>,
    ports: BTreeMap<&'static str, Vec<Port>>,
}

/// The keys that end the manifest of any kind of core.
#[derive(Serialize)]
struct Sealed<'a, T> {
    #[serde(flatten)]
    core: T,
    /// The SHA-256 of each file, which tells locogen's own files from the user's.
    files: BTreeMap<&'a str, String>,
    manifest_sha256: &'static str,
}

/// The keys that locogen reads back. It derives all the others from them.
#[derive(Deserialize)]
pub(crate) struct Manifest {
    /// A core has one of these two.
    pub spec: Option<Spec>,
    pub programmable: Option<Capacity>,
    pub options: Options,
    pub period: usize,
    pub latency: Latency,
    promises: Option<Promises>,
    files: BTreeMap<String, String>,
    manifest_sha256: String,
}

/// Where one mode's fields lie in a lane's `tdata`.
#[derive(Serialize)]
struct Layout {
    mode: usize,
    code: &'static str,
    column_bits: usize,
    message: BTreeMap<&'static str, Field>,
    frame: BTreeMap<&'static str, Field>,
}

#[derive(Serialize)]
struct Field {
    offset: usize,
    width: usize,
}

impl Layout {
    fn new(mode: usize, code: &Code) -> Self {
        let layout = code.layout();
        let column_bits = code.column_bits();
        let field = |range: Range<usize>, unit: usize| Field {
            offset: range.start * unit,
            width: range.len() * unit,
        };
        let message =
            [("index", layout.index), ("bridge", layout.label), ("uncoded", layout.uncoded)];
        let frame = [("bridge", layout.joint), ("codeword", layout.codeword)];
        Self {
            mode,
            code: code.name(),
            column_bits,
            message: message.map(|(name, bits)| (name, field(bits, 1))).into(),
            frame: frame.map(|(name, columns)| (name, field(columns, column_bits))).into(),
        }
    }
}

/// The first version whose readers overlook nothing of this core.
fn format_version(spec: &Spec, options: &Options) -> u64 {
    if options.sector.is_some() { 3 } else { spec.format_version().into() }
}

pub(crate) fn checksum(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn render(core: &Core, files: &Files) -> String {
    let units = core.units();
    let manifest = Written {
        format_version: format_version(core.codec.spec(), &core.options),
        name: &core.options.name,
        command: core.options.command(core.codec.spec()),
        description: core.codec.description(),
        spec: core.codec.spec(),
        options: &core.options,
        period: core.timing.period,
        latency: core.timing.latency,
        promises: core.promises,
        layouts: core
            .codec
            .modes()
            .iter()
            .enumerate()
            .map(|(mode, code)| Layout::new(mode, code))
            .collect(),
        padding_version: core
            .converters()
            .and(core.options.bus_bytes)
            .map(|_| Padding::FORMAT_VERSION),
        sector: core.sectors.as_ref().map(|plan| plan.summary()),
        modules: units.iter().map(|unit| (unit.role.name(), unit.module.clone())).collect(),
        ports: units.iter().map(|unit| (unit.role.name(), unit.ports())).collect(),
    };
    sealed(manifest, files)
}

/// The text of a manifest that starts with the keys of `core`.
pub(crate) fn sealed(core: impl Serialize, files: &Files) -> String {
    let manifest = Sealed {
        core,
        files: files.iter().map(|(path, text)| (&path[..], checksum(text))).collect(),
        manifest_sha256: UNSEALED,
    };
    let text = serde_json::to_string_pretty(&manifest).expect("its keys are strings") + "\n";
    reseal(&text, UNSEALED, &checksum(&text))
}

fn reseal(text: &str, from: &str, to: &str) -> String {
    let entry = |seal| format!("\"manifest_sha256\": \"{seal}\"");
    text.replace(&entry(from), &entry(to))
}

/// Those of a release that did not list them. 0.1.0 made none, and 0.1.1 is known by the option
/// `pipeline`, which it always wrote.
fn unwritten_promises(text: &str) -> serde_json::Result<Promises> {
    let manifest: serde_json::Value = serde_json::from_str(text)?;
    let low_while_idle = manifest["options"].get("pipeline").is_some();
    Ok(Promises { low_while_idle, ..Promises::default() })
}

impl Manifest {
    pub fn parse(text: &str) -> Result<Self, BadRequest> {
        let damaged = |cause: serde_json::Error| {
            BadRequest::new(format!(
                "it is damaged or not locogen's ({cause}); generate the core again"
            ))
        };
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u64,
        }
        let version = serde_json::from_str::<Versioned>(text).map_err(damaged)?.format_version;
        if version > NEWEST_FORMAT {
            refuse!(
                "it has format version {version}, from a newer locogen, and this one reads up to \
                 version {NEWEST_FORMAT}; upgrade locogen, or generate the core again"
            );
        }
        let mut manifest: Self = serde_json::from_str(text).map_err(damaged)?;
        if manifest.promises.is_none() {
            manifest.promises = Some(unwritten_promises(text).map_err(damaged)?);
        }
        let fitting = match (&manifest.spec, &manifest.programmable) {
            (Some(spec), None) => format_version(spec, &manifest.options),
            (None, Some(_)) => programmable::FORMAT_VERSION,
            _ => refuse!(
                "it needs one of the keys `spec` and `programmable`; generate the core again"
            ),
        };
        if version != fitting {
            refuse!(
                "it has format version {version}, but its spec is one of version {fitting}; \
                 generate the core again"
            );
        }
        Ok(manifest)
    }

    pub fn promises(&self) -> Promises {
        self.promises.unwrap_or_default()
    }

    /// The checksum that each file had when it was written. `text` is the manifest's own, which
    /// is listed only if it is unchanged.
    pub fn checksums(mut self, text: &str) -> BTreeMap<String, String> {
        if checksum(reseal(text, &self.manifest_sha256, UNSEALED)) == self.manifest_sha256 {
            self.files.insert(FILE_NAME.into(), checksum(text));
        }
        self.files
    }
}
