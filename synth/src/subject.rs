//! A module to be measured.

use locogen_hdl::{Hardware, Module, Port, Unit};

use crate::Target;

#[derive(Debug, Clone)]
pub struct Subject {
    /// What reports call it.
    pub role: String,
    pub top: String,
    pub modules: Vec<Module>,
    /// One of them is `clk`.
    pub ports: Vec<Port>,
    pub payload_bits_per_clock: f64,
    /// The bits of the tables that `modules` leave out as black boxes.
    pub table_bits: Option<usize>,
}

impl Subject {
    /// Each top-level module of a core. With several modes, the payload is the largest.
    pub fn units_of(core: &dyn Hardware) -> Vec<Self> {
        let subject = |unit| Self::new(unit, core.modules(), core.payload_bits_per_clock(unit));
        core.units().iter().map(subject).collect()
    }

    /// The same for a target. A cell library has no RAM, so there loaded tables are counted apart.
    pub fn all_of(core: &dyn Hardware, target: &Target) -> Vec<Self> {
        let mut subjects = Self::units_of(core);
        if matches!(target, Target::Asic { .. }) {
            for (subject, unit) in subjects.iter_mut().zip(core.units()) {
                if let Some((modules, bits)) = core.without_tables(&unit) {
                    (subject.modules, subject.table_bits) = (modules, Some(bits));
                }
            }
        }
        subjects
    }

    fn new(unit: &Unit, modules: &[Module], payload_bits_per_clock: f64) -> Self {
        Self {
            role: unit.role.to_string(),
            top: unit.module.clone(),
            modules: modules.into(),
            ports: unit.ports(),
            payload_bits_per_clock,
            table_bits: None,
        }
    }
}
