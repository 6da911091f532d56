//! The folder of a core that `verify` or `prove` judges.

use std::path::Path;

use anyhow::Result;
use locogen_hdl::AnyCore;
use locogen_host::note;
use locogen_model::refuse;

pub fn load(folder: &Path) -> Result<AnyCore> {
    let core = locogen_bundle::load(folder)?;
    let lacking = core.lacking_promises();
    if !lacking.is_empty() {
        refuse!(
            "this core cannot be judged, since its manifest does not promise {}; renew it with: \
             {} -o {}",
            lacking.join(" or "),
            core.command(),
            as_argument(folder)
        );
    }
    Ok(core)
}

/// For a command that the user can paste into a shell.
pub fn as_argument(folder: &Path) -> String {
    let folder = folder.to_string_lossy();
    let folder = if folder.starts_with('-') { format!("./{folder}") } else { folder.into() };
    shlex::try_quote(&folder).unwrap_or_default().into()
}

/// Saves a waveform under a name that is still free, and returns its path.
pub fn save_trace(folder: &Path, stem: &str, waves: &str) -> Option<String> {
    let numbered = (1..).map(|number| folder.join(format!("{stem}-{number}.vcd")));
    let path = numbered.into_iter().find(|path| path.symlink_metadata().is_err())?;
    // A folder that cannot be written must not hide the failure itself.
    locogen_host::write_file(&path, waves)
        .map_err(|error| note(format_args!("warning: {error:#}")))
        .ok()?;
    Some(path.display().to_string())
}
