//! The ways to correct errors, and what a point holds under each.

use serde::Serialize;

use crate::{Protection, Soft};

/// Which code corrects errors, and where it stands beside the constrained one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// The sector and its Reed–Solomon parity go through the encoder.
    Outside,
    /// That parity covers the sector's coded columns, and then goes through the encoder itself.
    Inside,
    /// A perfect code covers the coded columns, and is decoded from the detector's ratios.
    Soft,
}

/// Something for each placement that was asked for.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ByPlacement<T, S = T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outside: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inside: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub soft: Option<S>,
}

pub type Ecc = ByPlacement<Protection, Soft>;

impl Placement {
    pub const REED_SOLOMON: [Self; 2] = [Self::Outside, Self::Inside];
    const ALL: [Self; 3] = [Self::Outside, Self::Inside, Self::Soft];

    pub fn name(self) -> &'static str {
        match self {
            Self::Outside => "outside",
            Self::Inside => "inside",
            Self::Soft => "soft",
        }
    }

    /// It follows "error correction".
    pub(crate) fn phrase(self) -> &'static str {
        if self == Self::Soft { "at the soft bound" } else { self.name() }
    }
}

impl<T> ByPlacement<T> {
    pub(crate) fn from_fn(each: impl FnMut(Placement) -> Option<T>) -> Self {
        let [outside, inside, soft] = Placement::ALL.map(each);
        Self { outside, inside, soft }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Placement, &T)> + Clone {
        let all = Placement::ALL.into_iter().zip([&self.outside, &self.inside, &self.soft]);
        all.filter_map(|(placement, it)| Some((placement, it.as_ref()?)))
    }

    pub fn on(&self, placement: Placement) -> Option<&T> {
        self.iter().find(|it| it.0 == placement).map(|it| it.1)
    }
}

impl Ecc {
    pub fn protection(&self, placement: Placement) -> Option<&Protection> {
        match placement {
            Placement::Outside => self.outside.as_ref(),
            Placement::Inside => self.inside.as_ref(),
            Placement::Soft => None,
        }
    }

    /// The user density, and the low and the high end of its interval.
    pub fn user_densities(&self, placement: Placement) -> Option<[Option<f64>; 3]> {
        if placement == Placement::Soft {
            let it = self.soft.as_ref()?;
            return Some([it.user_density, it.user_density_low, it.user_density_high]);
        }
        let it = self.protection(placement)?;
        Some([it.user_density, it.user_density_low, it.user_density_high])
    }
}
