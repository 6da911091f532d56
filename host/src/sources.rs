//! Verilog in a scratch folder, listed for the tools that read it.

use anyhow::{Context, Result};

use crate::{Scratch, Tool};

pub struct Sources<'a> {
    folder: &'a Scratch,
    paths: Vec<String>,
}

impl<'a> Sources<'a> {
    /// Writes each text under its path, which must be plain: it goes into scripts as it is.
    pub fn write(
        folder: &'a Scratch,
        files: impl IntoIterator<Item = (String, impl AsRef<str>)>,
    ) -> Result<Self> {
        let write = |(path, text): (String, _)| {
            folder.write(&path, AsRef::<str>::as_ref(&text)).map(|()| path)
        };
        Ok(Self { folder, paths: files.into_iter().map(write).collect::<Result<_>>()? })
    }

    /// Relative to the folder.
    pub fn paths(&self) -> &[String] {
        &self.paths
    }

    /// Writes the list that a simulator takes, and returns its name.
    pub fn file_list(&self) -> Result<&'static str> {
        const NAME: &str = "sources.f";
        self.folder.write(NAME, self.paths.join("\n") + "\n").map(|()| NAME)
    }

    /// Has Yosys read the files and run `commands`, which must name a top module. Runs with
    /// different names may share the folder.
    pub fn run_yosys(&self, name: &str, commands: &str) -> Result<()> {
        let script = format!("{name}.ys");
        self.folder.write(&script, Self::yosys_script(&self.paths, commands))?;
        let run = Tool::YOSYS.command(self.folder.path())?.args(["-q", "-s", &script]).attempt()?;
        if run.killed {
            return run.into_output().map(drop).context(
                "Yosys ran out of time or memory, as it does on a `for` loop that never ends",
            );
        }
        run.into_output().map(drop)
    }

    /// What [`Sources::run_yosys`] gives to Yosys.
    pub fn yosys_script(paths: &[String], commands: &str) -> String {
        let reads = paths.iter().map(|path| format!("read_verilog -defer {path}\n"));
        reads.collect::<String>() + commands + "\n"
    }
}
