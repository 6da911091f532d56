use std::ops::Not;

use serde::{Deserialize, Serialize};

/// What a manifest says that its core's Verilog does. `verify` and `prove` take only a core that
/// makes all the promises of its kind.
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

    /// The manifest's keys of those in `wanted` that are not among these.
    pub(crate) fn lacking(self, wanted: Self) -> Vec<&'static str> {
        let all = [
            ("low_while_idle", wanted.low_while_idle && !self.low_while_idle),
            ("any_bus_width", wanted.any_bus_width && !self.any_bus_width),
            ("checked_counts", wanted.checked_counts && !self.checked_counts),
        ];
        all.into_iter().filter_map(|(key, is_lacking)| is_lacking.then_some(key)).collect()
    }
}
