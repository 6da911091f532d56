//! What all kinds of core have, and the one place where they part ways.
//!
//! Each tool adds a trait to [`Hardware`]: `Documented` for the folder, `Suite` for `verify` and
//! `Provable` for `prove`.

use locogen_model::table::TableCode;

use crate::{Core, Module, Options, Promises, Timing, Unit, programmable, sector};

pub trait Hardware: Sync {
    fn options(&self) -> &Options;

    /// The command that generates it, without its output folder.
    fn command(&self) -> String;

    fn timing(&self) -> Timing;

    fn promises(&self) -> Promises;

    /// Those that this release makes for its kind.
    fn current_promises(&self) -> Promises {
        Promises::CURRENT
    }

    /// The promises of its kind that it does not make.
    fn lacking_promises(&self) -> Vec<&'static str> {
        self.promises().lacking(self.current_promises())
    }

    fn modules(&self) -> &[Module];

    fn modules_mut(&mut self) -> &mut Vec<Module>;

    /// Every top-level module.
    fn units(&self) -> Vec<Unit>;

    /// Of the writer and the reader, if they move sectors.
    fn sector_summary(&self) -> Option<sector::Summary>;

    /// The most message bits that a unit moves in a clock, over a long stream.
    fn payload_bits_per_clock(&self, unit: &Unit) -> f64;

    /// If a chip would keep its tables in macros: the modules with black boxes in their place, and
    /// the bits that these hold for a unit.
    fn without_tables(&self, _unit: &Unit) -> Option<(Vec<Module>, usize)> {
        None
    }
}

/// A core as a folder holds it.
#[derive(Debug, Clone)]
pub enum AnyCore {
    Fixed(Box<Core>),
    Table(Box<Core<TableCode>>),
    Programmable(Box<programmable::Core>),
}

/// Evaluates an expression that is generic in the kind of an [`AnyCore`].
#[macro_export]
macro_rules! for_its_kind {
    ($any:expr, |$core:ident| $body:expr) => {
        match $any {
            $crate::AnyCore::Fixed($core) => $body,
            $crate::AnyCore::Table($core) => $body,
            $crate::AnyCore::Programmable($core) => $body,
        }
    };
}

impl std::ops::Deref for AnyCore {
    type Target = dyn Hardware;

    fn deref(&self) -> &Self::Target {
        for_its_kind!(self, |core| &**core)
    }
}

impl std::ops::DerefMut for AnyCore {
    fn deref_mut(&mut self) -> &mut Self::Target {
        for_its_kind!(self, |core| &mut **core)
    }
}
