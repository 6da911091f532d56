//! Proves that a core's Verilog is right for every message, as a chain of small lemmas.
//!
//! Each unit becomes a netlist of gates. A lemma copies the gates that it is about, adds the model's
//! side as logic, and asks ABC for a counterexample. `docs/verification.md` has the argument that joins
//! the lemmas.
//!
//! `fixed` has the lemmas of a core of LOCO codes, `table` those of a table's, and `shell` what the
//! two share. `programmable` has those of a core whose codes are loaded. All else serves any module.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.

mod converters;
mod fixed;
mod lemma;
mod logic;
mod monitors;
mod netlist;
mod programmable;
mod property;
mod report;
mod run;
mod sectors;
mod session;
mod shell;
mod stand_in;
mod stream;
mod subject;
mod table;

pub use lemma::Status;
use locogen_hdl::outline::names;
pub use property::Property;
pub use report::{Finding, Report};
pub use session::{Provable, Session, prove};
