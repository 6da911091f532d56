//! Reads a core back from its folder, with the Verilog as it is there now.

use std::{collections::BTreeSet, fs, io, path::Path};

use anyhow::{Context, Result};
use locogen_hdl::{AnyCore, Core, Module, Shape, Timing, for_its_kind, sector::Plan};
use locogen_host::text::decode_text;
use locogen_model::{Codec, refuse};

use crate::{
    Documented,
    manifest::{self, Manifest},
};

const MAX_FILE_BYTES: u64 = 256 << 20;
/// Far more clocks than any core takes. It keeps a wrong manifest from stalling a simulation.
const MAX_CLOCKS: usize = 1 << 16;

pub fn load(folder: &Path) -> Result<AnyCore> {
    let path = folder.join(manifest::FILE_NAME);
    let text = match read_text(&path) {
        Ok(text) => text,
        Err(cause) => refuse!(
            "cannot read {}: {cause}; give a folder that `locogen generate` wrote",
            path.display()
        ),
    };
    let mut core = describe(&text).with_context(|| format!("cannot use {}", path.display()))?;

    let list = read_part(&folder.join(format!("{}.f", core.options().name)))?;
    let listed = list
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#'));
    let mut names = BTreeSet::new();
    for (number, line) in listed.enumerate() {
        // Tools see each file under this name, so it must be plain and its own.
        let stem = Path::new(line).file_stem().unwrap_or_default().to_string_lossy();
        let is_plain = stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let name = if is_plain && names.insert(stem.to_lowercase()) {
            stem.into()
        } else {
            format!("file-{number}")
        };
        core.modules_mut().push(Module { name, text: read_part(&folder.join(line))? });
    }
    if core.modules().is_empty() {
        refuse!("{}.f lists no files; restore it, or generate the core again", core.options().name);
    }
    Ok(core)
}

/// The core that a manifest describes, without its Verilog.
fn describe(text: &str) -> Result<AnyCore> {
    let Manifest {
        format_version,
        spec,
        table,
        programmable,
        options,
        period,
        latency,
        promises,
        ..
    } = Manifest::parse(text)?;
    options.check()?;
    if [period, latency.encoder, latency.decoder]
        .iter()
        .any(|clocks| !(1..=MAX_CLOCKS).contains(clocks))
    {
        refuse!(
            "its period or latency is not from 1 to {MAX_CLOCKS} clocks; generate the core again"
        );
    }
    if period > options.cycles_per_frame {
        refuse!("its period is longer than its cycles_per_frame; generate the core again");
    }
    let timing = Timing { period, latency };
    let core = match (spec, table, programmable) {
        (Some(spec), None, None) => {
            let codec = Codec::new(&spec)?;
            Shape::of(&codec, &options).map_or(Ok(()), Shape::check)?;
            let (sectors, modules) = (Plan::of(&codec, &options, timing)?, Vec::new());
            AnyCore::Fixed(Core { codec, options, timing, promises, sectors, modules }.into())
        }
        (None, Some(table), None) => {
            let codec = table.code()?;
            Core::check(&codec, &options)?;
            let (sectors, modules) = (None, Vec::new());
            AnyCore::Table(Core { codec, options, timing, promises, sectors, modules }.into())
        }
        (None, None, Some(room)) => {
            AnyCore::Programmable(room.core(options, timing, promises)?.into())
        }
        _ => refuse!(
            "it needs one of the keys `spec`, `table` and `programmable`; generate the core again"
        ),
    };
    let fitting = for_its_kind!(&core, |core| core.format_version());
    if format_version != fitting {
        refuse!(
            "it has format version {format_version}, but its spec is one of version {fitting}; \
             generate the core again"
        );
    }
    Ok(core)
}

fn read_part(path: &Path) -> Result<String> {
    match read_text(path) {
        Ok(text) => Ok(text),
        Err(cause) => refuse!(
            "cannot read {}: {cause}; restore it, or generate the core again",
            path.display()
        ),
    }
}

pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    // A device or a pipe might never end.
    let found = fs::metadata(path)?;
    if !found.is_file() || found.len() > MAX_FILE_BYTES {
        return Err(io::Error::other("it is not a plain file of at most 256 MB"));
    }
    fs::read(path)
}

fn read_text(path: &Path) -> io::Result<String> {
    read_bytes(path).map(|bytes| decode_text(&bytes))
}
