//! `manifest.json`: what a core is, for scripts and for locogen's other commands.

use std::collections::BTreeMap;

use locogen_hdl::{Latency, Options, Port, Promises, Timing};
use locogen_model::{
    BadRequest, Mapping, Padding, Spec, programmable::Limits, refuse, table::StoredTable,
};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{Documented, Files};

pub(crate) const FILE_NAME: &str = locogen_host::MANIFEST;
const NEWEST_FORMAT: u64 = Mapping::NEWEST_FORMAT_VERSION as u64;
/// Stands for the manifest's own checksum while that is computed.
const UNSEALED: &str = "unsealed";

#[derive(Serialize)]
struct Written<'a, T> {
    format_version: u64,
    name: &'a str,
    command: String,
    #[serde(flatten)]
    own: T,
    options: &'a Options,
    #[serde(flatten)]
    timing: Timing,
    promises: Promises,
    /// How packets of bytes become messages.
    #[serde(skip_serializing_if = "Option::is_none")]
    padding_version: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sector: Option<locogen_hdl::sector::Summary>,
    modules: BTreeMap<&'static str, String>,
    ports: BTreeMap<&'static str, Vec<Port>>,
    /// The SHA-256 of each file, which tells locogen's own files from the user's.
    files: BTreeMap<&'a str, String>,
    manifest_sha256: &'static str,
}

/// The keys that locogen reads back. It derives all the others from them.
#[derive(Deserialize)]
pub(crate) struct Manifest {
    pub format_version: u64,
    /// A core has one of these three.
    pub spec: Option<Spec>,
    pub table: Option<StoredTable>,
    pub programmable: Option<Capacity>,
    pub options: Options,
    pub period: usize,
    pub latency: Latency,
    #[serde(default)]
    pub promises: Promises,
    files: BTreeMap<String, String>,
    manifest_sha256: String,
}

/// The manifest's key `programmable`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Capacity {
    #[serde(flatten)]
    pub limits: Limits,
    pub slots: usize,
    pub image_version: u32,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub monitor: bool,
}

pub(crate) fn checksum(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn render(core: &impl Documented, files: &Files) -> String {
    let (options, units) = (core.options(), core.units());
    let has_packets = options.bus_bytes.is_some() && options.sector.is_none();
    let manifest = Written {
        format_version: core.format_version(),
        name: &options.name,
        command: core.command(),
        own: core.own_keys(),
        options,
        timing: core.timing(),
        promises: core.promises(),
        padding_version: has_packets.then_some(Padding::FORMAT_VERSION),
        sector: core.sector_summary(),
        modules: units.iter().map(|unit| (unit.role.name(), unit.module.clone())).collect(),
        ports: units.iter().map(|unit| (unit.role.name(), unit.ports())).collect(),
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
        serde_json::from_str(text).map_err(damaged)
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
