//! Measurements of earlier runs, one file each, named by everything that they depend on.
//!
//! An entry is a line with a checksum of the rest, and then a measurement as JSON.

use std::{fs, path::PathBuf, sync::Once};

use crate::{Measurement, Subject, Target};
use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use locogen_host::{note, write_file};
use sha2::{Digest, Sha256};

/// Its number changes with the form of an entry.
const FOLDER: &str = "locogen/synth-1";

pub struct Cache {
    folder: Option<PathBuf>,
    /// Stands for locogen's version, the target and the tools.
    flow: String,
    warning: Once,
}

impl Cache {
    pub fn new(target: &Target, tools: &[(&str, String)]) -> Self {
        // A library counts by what it holds. If it cannot be read, synthesis says so.
        let setting = match target {
            Target::Asic { liberty } => fs::read(liberty).unwrap_or_default(),
            Target::Fpga { device, seeds } => format!("{} {device} {seeds}", device.family).into(),
        };
        let versions = tools.iter().map(|(_, version)| version.as_bytes());
        let fixed = [env!("CARGO_PKG_VERSION").as_bytes(), &setting];
        let base = etcetera::choose_base_strategy().ok();
        Self {
            folder: base.map(|base| base.cache_dir().join(FOLDER)),
            flow: digest(fixed.into_iter().chain(versions)),
            warning: Once::new(),
        }
    }

    /// `None` if there is no intact entry.
    pub fn get(&self, subject: &Subject) -> Option<Measurement> {
        let entry = fs::read_to_string(self.folder.as_ref()?.join(self.key(subject))).ok()?;
        let (checksum, json) = entry.split_once('\n')?;
        serde_json::from_str(json).ok().filter(|_| checksum == digest([json.as_bytes()]))
    }

    /// A cache that cannot be written costs only time, so that is a warning.
    pub(crate) fn put(&self, subject: &Subject, measurement: &Measurement) {
        if let Err(error) = self.write(subject, measurement) {
            self.warning.call_once(|| {
                note(format_args!(
                    "results are not kept ({error:#}); set XDG_CACHE_HOME to a writable folder"
                ));
            });
        }
    }

    fn write(&self, subject: &Subject, measurement: &Measurement) -> Result<()> {
        let folder = self.folder.as_ref().context("there is no home folder")?;
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let json = serde_json::to_string(measurement)?;
        write_file(&folder.join(self.key(subject)), digest([json.as_bytes()]) + "\n" + &json)
    }

    fn key(&self, subject: &Subject) -> String {
        let verilog = subject.modules.iter().map(|module| &module.text);
        digest([&self.flow, &subject.top].into_iter().chain(verilog).map(String::as_bytes))
    }
}

fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.len() as u64).to_le_bytes());
        hash.update(part);
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
