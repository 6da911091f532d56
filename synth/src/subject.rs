//! A module to be measured.

use locogen_hdl::{Core, Module, Port};

#[derive(Debug, Clone)]
pub struct Subject {
    /// What reports call it.
    pub role: String,
    pub top: String,
    pub modules: Vec<Module>,
    /// One of them is `clk`.
    pub ports: Vec<Port>,
    pub payload_bits_per_clock: f64,
}

impl Subject {
    /// Each top-level module of a core. With several modes, the payload is the largest.
    pub fn units_of(core: &Core) -> Vec<Self> {
        let subject = |unit: &locogen_hdl::Unit| Self {
            role: unit.role.to_string(),
            top: unit.module.clone(),
            modules: core.modules.clone(),
            ports: unit.ports(),
            payload_bits_per_clock: core.payload_bits_per_clock(unit),
        };
        core.units().iter().map(subject).collect()
    }
}
