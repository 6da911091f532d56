//! Recognizes the files of a generated core, which only `generate` may replace.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;

use crate::text::decode_text;

/// The file that makes a folder a core's, and lists the others.
pub const MANIFEST: &str = "manifest.json";

/// The folder of the core that has a file at this absolute path, even one that is missing or edited.
pub(crate) fn core_with(file: &Path) -> Option<PathBuf> {
    let has_it =
        |folder: &&Path| files_of(folder).is_some_and(|files| files.iter().any(|it| it == file));
    file.ancestors().skip(1).find(has_it).map(PathBuf::from)
}

/// Those that its manifest lists, and those that the user has added to its list of Verilog.
fn files_of(folder: &Path) -> Option<Vec<PathBuf>> {
    let read = |name: &str| {
        let path = Some(folder.join(name)).filter(|path| path.is_file())?;
        Some(decode_text(&fs::read(path).ok()?))
    };
    let manifest: Value = serde_json::from_str(&read(MANIFEST)?).ok()?;
    manifest.get("manifest_sha256")?;
    let verilog = read(&format!("{}.f", manifest["name"].as_str()?)).unwrap_or_default();
    let written = manifest["files"].as_object()?.keys().map(String::as_str);
    let names = written.chain(verilog.lines().map(str::trim)).chain([MANIFEST]);
    Some(names.map(|name| folder.join(name)).collect())
}
