//! The four kinds of reset, and how Verilog spells each.

use std::{fmt, str::FromStr};

use locogen_model::{BadRequest, refuse};
use serde::{Deserialize, Serialize};

/// The kind of reset, which is also the name of its port.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reset {
    /// Synchronous, active high: `rst`.
    #[default]
    Rst,
    /// Synchronous, active low: `rst_n`.
    RstN,
    /// Asynchronous, active high: `arst`.
    Arst,
    /// Asynchronous, active low: `arst_n`.
    ArstN,
}

impl Reset {
    pub const ALL: [Self; 4] = [Self::Rst, Self::RstN, Self::Arst, Self::ArstN];

    pub fn is_asynchronous(self) -> bool {
        matches!(self, Self::Arst | Self::ArstN)
    }

    pub fn is_active_low(self) -> bool {
        matches!(self, Self::RstN | Self::ArstN)
    }

    /// The Verilog for this reset's port level, given a signal that is high during reset.
    pub fn level(self, in_reset: &str) -> String {
        let invert = if self.is_active_low() { "!" } else { "" };
        format!("{invert}{in_reset}")
    }

    /// The Verilog condition that holds during reset.
    pub fn active(self) -> String {
        self.level(&self.to_string())
    }

    /// The event list of a block whose registers this resets.
    pub fn events(self) -> &'static str {
        match self {
            Self::Rst | Self::RstN => "posedge clk",
            Self::Arst => "posedge clk or posedge arst",
            Self::ArstN => "posedge clk or negedge arst_n",
        }
    }
}

impl fmt::Display for Reset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rst => "rst",
            Self::RstN => "rst_n",
            Self::Arst => "arst",
            Self::ArstN => "arst_n",
        })
    }
}

impl FromStr for Reset {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        match Self::ALL.into_iter().find(|reset| reset.to_string().eq_ignore_ascii_case(text)) {
            Some(reset) => Ok(reset),
            None => refuse!("{text:?} is not a kind of reset; choose rst, rst_n, arst or arst_n"),
        }
    }
}
