use std::ops::Not;

use serde::{Deserialize, Serialize};

/// What a core's Verilog does beyond the rules that every release has kept. A stored core is held
/// only to those in its manifest.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Promises {
    /// `tuser`, `tid`, `tlast` and `tkeep` are low while `m_axis_tvalid` is.
    pub low_while_idle: bool,
    /// Its registers take a write with no strobes, and a read of any byte or of 64 bits.
    #[serde(skip_serializing_if = "Not::not")]
    pub any_bus_width: bool,
    /// Its loader refuses a sector's counts unless they follow from the code's sizes.
    #[serde(skip_serializing_if = "Not::not")]
    pub checked_counts: bool,
}

impl Promises {
    /// Those of the Verilog that this release writes.
    pub const CURRENT: Self =
        Self { low_while_idle: true, any_bus_width: false, checked_counts: false };
    /// The same for a programmable core.
    pub const PROGRAMMABLE: Self =
        Self { any_bus_width: true, checked_counts: true, ..Self::CURRENT };
}
