//! The files that this process reads and writes, so that no output replaces an input, another
//! output or a core's file, whatever names they go by and whichever is opened first.

use std::{
    fmt,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use same_file::Handle;

use crate::core_files::core_with;

/// Two uses of one file that cannot both be had. The request is at fault.
#[derive(Debug)]
pub struct Clash(String);

/// Keeps other uses away from an output's file until it is dropped.
pub(crate) struct OutputClaim(PathBuf);

#[derive(PartialEq)]
enum Identity {
    Existing(Handle),
    /// The resolved path of a file that is yet to be made.
    Planned(PathBuf),
}

struct Claim {
    identity: Identity,
    name: PathBuf,
    is_input: bool,
}

static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());

fn claims() -> MutexGuard<'static, Vec<Claim>> {
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on no output may replace the file at `path`. Call it for every file that a user names
/// as an input. A file that is missing is left for its reader to report.
pub fn protect_input(path: &Path) -> Result<(), Clash> {
    protect(handle_of(path), path)
}

/// The same for a file that standard input comes from.
pub fn protect_standard_input() -> Result<(), Clash> {
    protect(plain(Handle::stdin()), Path::new("on standard input"))
}

/// Refuses a path for a file of the core that is being written, if that file has another use.
pub fn check_core_file(path: &Path) -> Result<(), Clash> {
    OutputClaim::of_any_file(path).map(drop)
}

fn protect(handle: Option<Handle>, name: &Path) -> Result<(), Clash> {
    let Some(identity) = handle.map(Identity::Existing) else { return Ok(()) };
    if identity.is_standard_output() {
        return Err(Clash::with_input(name, "standard output"));
    }
    let mut claims = claims();
    match claims.iter().find(|claim| claim.identity == identity) {
        Some(Claim { is_input: false, name: output, .. }) => {
            return Err(Clash::with_input(name, format_args!("the output {}", output.display())));
        }
        Some(_) => {}
        None => claims.push(Claim { identity, name: name.into(), is_input: true }),
    }
    Ok(())
}

impl Identity {
    fn is_standard_output(&self) -> bool {
        plain(Handle::stdout()).map(Self::Existing).as_ref() == Some(self)
    }
}

impl OutputClaim {
    pub fn new(path: &Path) -> Result<Self, Clash> {
        let claim = Self::of_any_file(path)?;
        // A link may lead into a core, or be one of its files.
        let names = fs::canonicalize(path).into_iter().chain(in_resolved_folder(path));
        match names.filter_map(|name| core_with(&name)).next() {
            Some(core) => Err(Clash(format!(
                "the output {} is a file of the core in {}; choose another name",
                path.display(),
                core.display()
            ))),
            None => Ok(claim),
        }
    }

    fn of_any_file(path: &Path) -> Result<Self, Clash> {
        let identity = match path.exists() {
            true => handle_of(path).map(Identity::Existing),
            false => in_resolved_folder(path).map(Identity::Planned),
        };
        let Some(identity) = identity else { return Ok(Self(PathBuf::new())) };
        // Whoever names /dev/stdout wants this output there.
        if identity.is_standard_output() && !path.starts_with("/dev") {
            return Err(Clash(format!(
                "the output {} and standard output are the same file; give each its own",
                path.display()
            )));
        }
        let mut claims = claims();
        if let Some(Claim { name, is_input, .. }) = claims.iter().find(|c| c.identity == identity) {
            let path = path.display();
            return Err(match is_input {
                true => Clash::with_input(name, format_args!("the output {path}")),
                false => Clash(format!(
                    "the outputs {} and {path} name the same file; give each its own",
                    name.display()
                )),
            });
        }
        claims.push(Claim { identity, name: path.into(), is_input: false });
        Ok(Self(path.into()))
    }
}

impl Drop for OutputClaim {
    fn drop(&mut self) {
        claims().retain(|claim| claim.is_input || claim.name != self.0);
    }
}

fn in_resolved_folder(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    Some(fs::canonicalize(absolute.parent()?).ok()?.join(absolute.file_name()?))
}

/// Only plain files count: a device may serve twice, and opening a pipe disturbs its other end.
fn handle_of(path: &Path) -> Option<Handle> {
    path.is_file().then(|| plain(File::open(path).and_then(Handle::from_file)))?
}

fn plain(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
}

impl Clash {
    fn with_input(input: &Path, output: impl fmt::Display) -> Self {
        Self(format!(
            "the input {} and {output} are the same file; choose another output",
            input.display()
        ))
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Clash {}
