//! Attributes for synthesis, each in the spelling of every tool that needs it. A tool ignores those
//! that it does not know.

/// A register that is a copy on purpose, and must not be merged with its equals. Yosys and Vivado
/// read `keep`, Quartus `preserve`, and Synplify `syn_preserve`.
pub const KEEP: &str = r#"(* keep = "true", preserve, syn_preserve = 1 *)"#;

/// A memory from which nobody uses a word that is read as it is written. Yosys reads the first, and
/// Quartus the second.
pub const NO_CLASH: &str = r#"(* no_rw_check, ramstyle = "no_rw_check" *)"#;

/// A table that must not go into block RAM. Yosys and Vivado read `rom_style`, and Quartus
/// `romstyle`.
pub const IN_LOGIC: &str = r#"(* rom_style = "logic", romstyle = "logic" *)"#;

/// A register whose values address a table, and must not be recoded as a state machine's. Yosys and
/// Vivado read this.
pub const AS_NUMBERED: &str = r#"(* fsm_encoding = "none" *)"#;

/// A module that Yosys is to map on its own. Its mapper sees no carry chain, so it lets all logic grow
/// as deep as the design's deepest.
pub const ON_ITS_OWN: &str = "(* keep_hierarchy *)";

/// What makes Yosys flatten such modules too, once it has the hierarchy.
pub const UNGROUP: &str = "setattr -mod -unset keep_hierarchy";
