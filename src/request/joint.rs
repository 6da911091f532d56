//! How frames fit together.

use std::str::FromStr;

use locogen_model::{BadRequest, Spec, refuse};

#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct JointRequest {
    /// What joins two codewords. With none, a frame is just a codeword and may follow any other
    /// [default: auto, or none with --balance]
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND", ignore_case = true))]
    pub bridge: Option<Bridge>,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub sums: BalanceRequest,
}

#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct BalanceRequest {
    /// Keep the running sum of the levels within ±B. In a LOCO code it is 0 at the end of each frame
    #[cfg_attr(feature = "cli", arg(long, value_name = "B", allow_hyphen_values = true, value_parser = bound))]
    pub balance: Option<usize>,
    /// Each symbol's level, in the alphabet's order [default: +1 for G and C and -1 for A and T,
    /// or else evenly spaced about 0; none for a built-in code]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LEVELS", allow_hyphen_values = true))]
    pub levels: Option<Levels>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Bridge {
    /// The paper's bridge, or for your own constraint the shortest one
    Auto,
    /// No bridge
    None,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Levels(pub Vec<i32>);

pub(super) fn bound(text: &str) -> Result<usize, &'static str> {
    let digits = text.trim().trim_start_matches('±');
    digits.parse().map_err(|_| "give the largest size of the sum as a whole number, such as 3")
}

impl FromStr for Bridge {
    type Err = BadRequest;

    fn from_str(text: &str) -> Result<Self, BadRequest> {
        match &*text.to_ascii_lowercase() {
            "auto" => Ok(Self::Auto),
            "none" => Ok(Self::None),
            _ => refuse!("{text:?} is not a kind of bridge; choose auto or none"),
        }
    }
}

impl FromStr for Levels {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // Levels copied from a document have its minus sign.
        let level = |text: &str| text.trim().replace('−', "-").parse();
        let levels = text.split(',').map(level).collect::<Result<_, _>>();
        levels.map(Self).map_err(|_| {
            "give whole numbers with commas between them, as in --levels=-3,-1,1,3; scale \
             fractions up, and --balance with them"
        })
    }
}

impl JointRequest {
    pub(crate) fn apply(&self, spec: Spec) -> Result<Spec, BadRequest> {
        let spec = self.sums.apply(spec);
        Ok(match self.bridge {
            Some(Bridge::Auto) if self.sums.balance.is_some() => {
                refuse!("a bridge cannot keep a balance; leave out --bridge or --balance")
            }
            Some(Bridge::None) => spec.without_bridge(),
            _ => spec,
        })
    }
}

impl BalanceRequest {
    pub(crate) fn apply(&self, spec: Spec) -> Spec {
        let spec = Spec { levels: self.levels.clone().map(|levels| levels.0), ..spec };
        self.balance.into_iter().fold(spec, Spec::with_balance)
    }
}
