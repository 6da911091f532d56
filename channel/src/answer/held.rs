//! What a point holds for its user, and what its interval lets one say.

use serde::Serialize;

use crate::{Placement, Point, Swept};

/// What a point holds under one placement, and with how much parity. The soft bound counts none.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Holding {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parity_symbols: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol_bits: Option<usize>,
    pub user_density: f64,
    /// Too few errors were seen, so it may hold more.
    pub bound: bool,
}

impl Holding {
    /// `None` where no parity is enough.
    pub fn at(point: &Point, placement: Placement) -> Option<Self> {
        let protection = point.ecc.protection(placement);
        Some(Self {
            parity_symbols: protection.and_then(|it| it.parity_symbols),
            symbol_bits: protection.map(|it| it.symbol_bits),
            user_density: point.ecc.user_densities(placement)?[0]?,
            bound: protection.is_some_and(|it| it.bound),
        })
    }
}

/// The user's data on a fixed area of disk, with its interval. Each is 0 where no parity is enough.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Held {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Held {
    /// The user density, or bits a µm² in an energy sweep, whose head changes from point to point.
    pub fn at(swept: Swept, point: &Point, placement: Placement) -> Self {
        let scale = match swept {
            Swept::Energy { .. } => 1e6 / (point.density * point.energy),
            _ => 1.0,
        };
        let densities = point.ecc.user_densities(placement).unwrap_or_default();
        let [value, low, high] = densities.map(|density| scale * density.unwrap_or(0.0));
        Self { value, low, high }
    }

    /// The higher of two, whichever that truly is.
    pub fn max(self, other: Self) -> Self {
        Self {
            value: self.value.max(other.value),
            low: self.low.max(other.low),
            high: self.high.max(other.high),
        }
    }

    pub fn is_enough(self) -> bool {
        self.value > 0.0
    }

    /// Whether the intervals leave room for it to hold something, and as much as `other`.
    pub fn may_match(self, other: Self) -> bool {
        self.high > 0.0 && self.high >= other.low
    }
}
