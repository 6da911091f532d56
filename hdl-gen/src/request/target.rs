//! The technology that a core is to suit.

use std::{fmt, str::FromStr};

use locogen_model::{BadRequest, refuse};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    Ice40,
    Ecp5,
    Xilinx,
    Asic,
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Target {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        let all = [Self::Ice40, Self::Ecp5, Self::Xilinx, Self::Asic];
        match all.into_iter().find(|it| it.to_string().eq_ignore_ascii_case(text)) {
            Some(target) => Ok(target),
            None => refuse!("{text:?} is not a target; choose ice40, ecp5, xilinx or asic"),
        }
    }
}
