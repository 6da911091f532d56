//! Writes a core's files into a folder, without touching anything of the user's.

use std::{
    collections::BTreeMap,
    fs,
    path::{Component, Path},
};

use anyhow::{Context, Result};
use locogen_host::{Scratch, check_core_file, uninterrupted};
use locogen_model::refuse;

use crate::{
    Files,
    load::read_bytes,
    manifest::{self, Manifest, checksum},
};

const CONFLICTS_SHOWN: usize = 5;

#[derive(Debug, Default)]
pub struct Written {
    /// Files that were new or different. The others keep their time stamps.
    pub changed: usize,
    /// Edited files of an earlier core, which the new one does not use.
    pub left_behind: Vec<String>,
}

/// What lies at a path.
#[derive(PartialEq)]
enum Found {
    Nothing,
    AsWanted,
    /// What locogen wrote there last time.
    Ours,
    /// A file that locogen did not write, or that was edited since.
    Theirs,
}

/// Either every file is written or none is. `force` allows overwriting the user's files.
pub fn write(folder: &Path, files: &Files, force: bool) -> Result<Written> {
    let recorded = recorded_checksums(folder);
    let look_at = |path: &str| {
        let full = folder.join(path);
        let Ok(entry) = fs::symlink_metadata(&full) else { return Found::Nothing };
        match read_as_written(&full) {
            Some(text) if files.get(path) == Some(&text) => Found::AsWanted,
            Some(text) if entry.is_file() && recorded.get(path) == Some(&checksum(&text)) => {
                Found::Ours
            }
            _ => Found::Theirs,
        }
    };

    let mut changed: Vec<(&String, Found)> =
        files.keys().map(|path| (path, look_at(path))).collect();
    changed.retain(|(_, found)| *found != Found::AsWanted);
    changed.iter().try_for_each(|(path, _)| check_core_file(&folder.join(path)))?;
    changed.iter().try_for_each(|(path, _)| check_way_is_clear(&folder.join(path)))?;
    let conflicts: Vec<&str> = changed
        .iter()
        .filter(|(_, found)| *found == Found::Theirs)
        .map(|(path, _)| &path[..])
        .collect();
    if !force && !conflicts.is_empty() {
        refuse!(
            "{} holds files that locogen did not write, or that were edited since: {}{}; \
             choose another folder, or overwrite them with --force",
            folder.display(),
            conflicts[..conflicts.len().min(CONFLICTS_SHOWN)].join(", "),
            if conflicts.len() > CONFLICTS_SHOWN { " and more" } else { "" },
        );
    }
    let unused = recorded
        .keys()
        .filter(|path| !files.contains_key(*path) && look_at(path) != Found::Nothing);
    let (outdated, left_behind): (Vec<&String>, Vec<&String>) =
        unused.partition(|path| look_at(path) == Found::Ours);
    outdated.iter().try_for_each(|path| check_core_file(&folder.join(path)))?;

    // The manifest goes last: until then it still vouches for the files not yet replaced.
    changed.sort_by_key(|(path, _)| *path == manifest::FILE_NAME);
    let replace = || -> Result<()> {
        let absolute = std::path::absolute(folder)?;
        let staging = Scratch::inside(
            absolute.ancestors().find(|place| place.is_dir()).unwrap_or(&absolute),
        )?;
        changed.iter().try_for_each(|(path, _)| staging.write(path, &files[*path]))?;
        uninterrupted(|| {
            changed
                .iter()
                .filter_map(|(path, _)| Path::new(path).parent())
                .try_for_each(|within| fs::create_dir_all(folder.join(within)))?;
            outdated.iter().try_for_each(|path| fs::remove_file(folder.join(path)))?;
            changed
                .iter()
                .try_for_each(|(path, _)| fs::rename(staging.join(path), folder.join(path)))
        })?;
        Ok(())
    };
    if !changed.is_empty() {
        replace().with_context(|| {
            format!(
                "cannot write into {}; check that it is writable and has room",
                folder.display()
            )
        })?;
    }
    Ok(Written { changed: changed.len(), left_behind: left_behind.into_iter().cloned().collect() })
}

/// A file's text without the line ends that git may give it, or the mark that an editor may put
/// first. Neither is an edit.
fn read_as_written(path: &Path) -> Option<String> {
    let text = String::from_utf8(read_bytes(path).ok()?).ok()?;
    Some(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}

/// What the folder's manifest says that locogen wrote. An unreadable one vouches for nothing.
fn recorded_checksums(folder: &Path) -> BTreeMap<String, String> {
    let mut recorded = read_as_written(&folder.join(manifest::FILE_NAME))
        .and_then(|text| Some(Manifest::parse(&text).ok()?.checksums(&text)))
        .unwrap_or_default();
    recorded.retain(|path, _| {
        Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
    });
    recorded
}

/// Even `--force` replaces only files, and only with files.
fn check_way_is_clear(path: &Path) -> Result<()> {
    let file_in_the_way =
        path.ancestors().skip(1).find(|place| place.symlink_metadata().is_ok() && !place.is_dir());
    if let Some(file) = file_in_the_way {
        refuse!("{} is not a folder; move it, or choose another output folder", file.display());
    }
    if path.is_dir() {
        refuse!(
            "{} is a folder, where a file must go; move it, or choose another output folder",
            path.display()
        );
    }
    Ok(())
}
