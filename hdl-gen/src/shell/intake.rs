//! What lies between a unit's input ports and the first clock of its pipeline.

use super::Shell;
use crate::{
    Role, Unit,
    outline::{Entry, Intake, names},
    verilog::{Rtl, part},
};

impl Intake {
    pub(super) fn of(rtl: &Rtl, unit: &Unit, transfers_ahead: usize) -> Self {
        match (unit.role, transfers_ahead) {
            _ if !rtl.stalls && rtl.period > 1 => Self::Holding,
            (Role::Decoder, 1..) => Self::Priming(transfers_ahead),
            (_, 1..) if rtl.stalls => Self::Closing(transfers_ahead),
            _ => Self::Direct,
        }
    }

    pub(super) fn entry(self, rtl: &Rtl) -> Entry {
        let ports = Entry {
            slot: rtl.stalls.then_some(names::S_READY),
            valid: names::S_VALID,
            kept: names::S_VALID,
            last: names::S_LAST,
            data: names::S_DATA,
            mode: names::S_ID,
        };
        match self {
            Self::Direct => ports,
            Self::Priming(_) => Entry { kept: "completes", ..ports },
            Self::Closing(_) => Entry {
                slot: Some(names::ENABLE),
                valid: "offered",
                kept: "offered",
                last: "offered_last",
                data: "offered_data",
                ..ports
            },
            Self::Holding => Entry {
                slot: Some("slot"),
                valid: "held",
                kept: "held",
                data: "held_data",
                mode: "held_mode",
                ..ports
            },
        }
    }
}

/// Declares `is_primed`, which is high once so many transfers have gone by since reset or a `last`.
pub(crate) fn primed(rtl: &Rtl, transfers: usize, moves: &str, last: Option<&str>) -> String {
    part!("shell/primed.v", rtl: Rtl, transfers: usize, moves: &'a str, last: Option<&'a str>)
}

impl Shell<'_> {
    pub(super) fn primed(&self, transfers: usize) -> String {
        let moves = self.in_slot(names::S_VALID);
        primed(self.rtl, transfers, &moves, self.rtl.stalls.then_some(names::S_LAST))
    }

    /// Whether a packet can end before the decoder has seen enough of it for a message.
    pub(super) fn has_runts(&self) -> bool {
        self.rtl.stalls && matches!(self.intake, Intake::Priming(_))
    }
}
