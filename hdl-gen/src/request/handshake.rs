//! Whether a core's streams can stall.

use std::{fmt, str::FromStr};

use locogen_model::{BadRequest, refuse};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Handshake {
    #[default]
    Full,
    /// No `tready`, `tlast` or queue.
    None,
}

impl Handshake {
    pub fn is_full(&self) -> bool {
        *self == Self::Full
    }
}

impl fmt::Display for Handshake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_full() { "full" } else { "none" })
    }
}

impl FromStr for Handshake {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        match [Self::Full, Self::None]
            .into_iter()
            .find(|it| it.to_string().eq_ignore_ascii_case(text))
        {
            Some(handshake) => Ok(handshake),
            None => refuse!("{text:?} is not a handshake; choose full or none"),
        }
    }
}
