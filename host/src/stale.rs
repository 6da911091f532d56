//! Removes the scratch folders of runs that were killed before they could.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

pub(crate) const PREFIX: &str = ".locogen-";
pub(crate) const RANDOM_LETTERS: usize = 6;
const MARK: &str = ".locogen-in-use";

/// Marks `folder` as ours, and as in use while the result is open. However a process ends, its
/// locks end with it.
pub(crate) fn mark_in_use(folder: &Path) -> io::Result<File> {
    let mut mark = File::create(folder.join(MARK))?;
    mark.lock()?;
    // An empty mark is one whose lock is yet to be taken, or cannot be.
    mark.write_all(b"\n")?;
    Ok(mark)
}

/// Does what it can: a folder that stays must not fail the run that found it.
pub(crate) fn sweep(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let random = name.to_str().and_then(|name| name.strip_prefix(PREFIX));
        if random.is_some_and(|letters| letters.len() == RANDOM_LETTERS)
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && is_stale(&entry.path()).unwrap_or(false)
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

fn is_stale(folder: &Path) -> io::Result<bool> {
    let mark = folder.join(MARK);
    let is_marked = mark.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
    Ok(is_marked && File::options().write(true).open(mark)?.try_lock().is_ok())
}
