//! What the folder needs to know of a kind of core.

use std::collections::BTreeMap;

use locogen_hdl::{Hardware, Module};
use locogen_model::AnyCode;
use serde::Serialize;

/// The text of each file, by its path in the folder.
pub type Files = BTreeMap<String, String>;

/// What a kind of core puts into its folder.
pub trait Documented: Hardware {
    /// One line, for package managers.
    fn summary(&self) -> String;

    /// The testbench's modules, which read from `tb/`, and the files that they read.
    fn shipped_bench(&self) -> (Vec<Module>, Vec<(String, String)>);

    /// The code that assertions hold its frames to, if that is fixed.
    fn asserted_code(&self) -> Option<&dyn AnyCode>;

    /// The datasheet, and whatever else only this kind has.
    fn own_files(&self) -> Files;

    /// The first version of the manifest whose readers overlook nothing of this core.
    fn format_version(&self) -> u64;

    /// The manifest's keys that only this kind has.
    fn own_keys(&self) -> impl Serialize;
}
