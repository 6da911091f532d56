//! The least parity that meets a sector's failure rate, in each placement.

use serde::Serialize;

use super::{
    Histogram, Placement, Sector, frames_per_sample,
    tail::{Chances, Total},
};
use crate::{Scheme, block::Tally};

/// With fewer bad frames than this, too little is known of their distribution for an estimate.
pub const ENOUGH_BAD_FRAMES: u64 = 100;

/// Chances this far below the failure rate add up to nothing that shows.
const NEGLIGIBLE: f64 = 1e-15;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Ecc {
    pub outside: Protection,
    pub inside: Protection,
}

/// What one placement needs. `_low` and `_high` are the ends of a 95% interval, and a figure is
/// `None` where no Reed–Solomon code of the sector's symbol size is enough.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Protection {
    pub parity_symbols: Option<usize>,
    pub parity_symbols_low: Option<usize>,
    pub parity_symbols_high: Option<usize>,
    pub user_density: Option<f64>,
    pub user_density_low: Option<f64>,
    pub user_density_high: Option<f64>,
    /// The share of sectors that fail with `parity_symbols`.
    pub failure: Option<f64>,
    pub failure_low: Option<f64>,
    pub failure_high: Option<f64>,
    /// Too few errors were seen, so each figure is the worse end of its interval.
    pub bound: bool,
    /// How many frames had no wrong symbol, one, two and so on.
    pub wrong_symbols: Vec<u64>,
}

impl Ecc {
    pub(crate) fn new(sector: Sector, scheme: &Scheme, density: f64, tally: &Tally) -> Self {
        let grouped = frames_per_sample(scheme.frame_columns());
        let stream = |seen, frame_bits| Stream { seen, sample_bits: grouped * frame_bits };
        let messages = stream(&tally.message_symbols, scheme.message_bits());
        let columns = stream(&tally.column_symbols, scheme.frame_bits());
        let user_bits = 8 * sector.bytes;
        let coded_bits = user_bits.div_ceil(scheme.message_bits()) * scheme.frame_bits();

        let protect = |column_bits, message_bits| {
            let codeword = Codeword { sector, columns, messages, column_bits, message_bits };
            codeword.protection(density * scheme.normalized_rate())
        };
        let outside = protect(0, user_bits);
        let inside =
            if scheme.codec().is_some() { protect(coded_bits, 0) } else { outside.clone() };
        Self { outside, inside }
    }

    pub fn on(&self, placement: Placement) -> &Protection {
        match placement {
            Placement::Outside => &self.outside,
            Placement::Inside => &self.inside,
        }
    }
}

/// Bits as they come off the disk, or out of the decoder.
#[derive(Clone, Copy)]
struct Stream<'a> {
    seen: &'a Histogram,
    sample_bits: usize,
}

#[derive(Clone, Copy)]
enum Outlook {
    Best,
    Measured,
    Worst,
}

impl Stream<'_> {
    fn has_too_few_errors(self) -> bool {
        self.seen.at_least(1) < ENOUGH_BAD_FRAMES
    }

    fn chances(self, outlook: Outlook, symbol_bits: usize) -> Chances {
        let all_symbols = (self.sample_bits - 1).div_ceil(symbol_bits) + 1;
        match outlook {
            Outlook::Best => Chances::at_best(self.seen),
            // With few errors to go by, any frame not seen could be wrong throughout.
            _ if self.has_too_few_errors() => Chances::at_worst(self.seen, all_symbols),
            Outlook::Measured => Chances::as_measured(self.seen),
            Outlook::Worst => Chances::at_worst(self.seen, all_symbols.min(self.seen.0.len())),
        }
    }
}

/// A Reed–Solomon codeword on the disk. Its parity always comes out of the decoder.
struct Codeword<'a> {
    sector: Sector,
    columns: Stream<'a>,
    messages: Stream<'a>,
    /// The data that is read straight off the columns.
    column_bits: usize,
    /// The data that comes out of the decoder.
    message_bits: usize,
}

impl Codeword<'_> {
    fn protection(&self, coded_density: f64) -> Protection {
        let data = if self.column_bits > 0 { self.columns } else { self.messages };
        let bound = data.has_too_few_errors() || self.messages.has_too_few_errors();
        let central = if bound { Outlook::Worst } else { Outlook::Measured };
        let outlooks = [central, Outlook::Best, Outlook::Worst];

        let meets = |&(_, failure): &(usize, f64)| failure <= self.sector.failure;
        let [parity, least, most] =
            outlooks.map(|outlook| self.failures(outlook).find(meets).map(|(parity, _)| parity));
        let [failure, failure_low, failure_high] =
            outlooks.map(|outlook| Some(self.failures(outlook).nth(parity? / 2)?.1));
        let user_density = |parity: Option<usize>| Some(coded_density * self.sector.rate(parity?));
        Protection {
            parity_symbols: parity,
            parity_symbols_low: least,
            parity_symbols_high: most,
            user_density: user_density(parity),
            user_density_low: user_density(most),
            user_density_high: user_density(least),
            failure,
            failure_low,
            failure_high,
            bound,
            wrong_symbols: data.seen.0.clone(),
        }
    }

    /// Each even number of parity symbols that fits, with the share of sectors that then fail.
    fn failures(&self, outlook: Outlook) -> impl Iterator<Item = (usize, f64)> {
        let Self { sector, columns, messages, column_bits, message_bits } = *self;
        let symbol_bits = sector.symbol_bits;
        let data_symbols = (column_bits + message_bits).div_ceil(symbol_bits);
        let room = (sector.longest_codeword() + 1).saturating_sub(data_symbols);
        let mut total = Total::zero(room / 2, sector.failure * NEGLIGIBLE);
        let chances = columns.chances(outlook, symbol_bits);
        (0..column_bits.div_ceil(columns.sample_bits)).for_each(|_| total.add_frame(&chances));

        // More parity takes more frames, which bring errors of their own.
        let (chances, mut bits_added) = (messages.chances(outlook, symbol_bits), 0);
        (0..room).step_by(2).map(move |parity| {
            while bits_added < (message_bits.div_ceil(symbol_bits) + parity) * symbol_bits {
                total.add_frame(&chances);
                bits_added += messages.sample_bits;
            }
            (parity, total.above(parity / 2))
        })
    }
}
