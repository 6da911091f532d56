//! The files of a core of any kind.

use std::collections::BTreeMap;

use locogen_hdl::{Hardware, Module};
use locogen_model::Codec;
use locogen_testbench::top_module;
use serde::Serialize;

use crate::{assertions, constraints, fusesoc, manifest, vhdl};

/// The text of each file, by its path in the folder.
pub type Files = BTreeMap<String, String>;

/// What a kind of core puts into its folder.
pub trait Documented: Hardware {
    /// One line, for package managers.
    fn summary(&self) -> String;

    /// The testbench's modules, which read from `tb/`, and the files that they read.
    fn shipped_bench(&self) -> (Vec<Module>, Vec<(String, String)>);

    /// The code that assertions hold its frames to, if that is fixed.
    fn asserted_code(&self) -> Option<&Codec>;

    /// The datasheet, and whatever else only this kind has.
    fn own_files(&self) -> Files;

    /// The first version of the manifest whose readers overlook nothing of this core.
    fn format_version(&self) -> u64;

    /// The manifest's keys that only this kind has.
    fn own_keys(&self) -> impl Serialize;
}

/// Everything that `generate` writes. The same core always gives the same bytes.
pub fn files(core: &impl Documented) -> Files {
    let (options, modules, units) = (core.options(), core.modules(), &core.units());
    let name = &options.name;
    let mut files: Files =
        modules.iter().map(|module| (module.path(), module.text.clone())).collect();
    files.insert(format!("{name}.f"), modules.iter().map(|module| module.path() + "\n").collect());

    let (bench, vectors) = core.shipped_bench();
    let testbench = bench.into_iter().chain([top_module(options)]);
    files.extend(testbench.map(|module| (format!("tb/{}.v", module.name), module.text)));
    files.extend(vectors.into_iter().map(|(file, text)| (format!("tb/{file}"), text)));

    files.extend(constraints::files(name, units));
    files.extend([vhdl::file(name, units)]);
    files.extend(assertions::files(options, units, core.asserted_code()));
    files.extend(fusesoc::files(options, &core.summary(), units, &files));
    files.extend(core.own_files());
    files.insert(manifest::FILE_NAME.into(), manifest::render(core, &files));
    files
}
