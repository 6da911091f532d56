//! The files of a core of any kind.

use locogen_testbench::top_module;

use crate::{Documented, Files, assertions, constraints, fusesoc, manifest, vhdl};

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
    files.extend(assertions::files(options, units, core.asserted_code(), core.timing().period));
    files.extend(fusesoc::files(options, &core.summary(), units, &files));
    files.extend(core.own_files());
    files.insert(manifest::FILE_NAME.into(), manifest::render(core, &files));
    files
}
