//! The least parity that meets a sector's failure rate, in each placement.

use serde::Serialize;

use super::{
    Histogram, Sector, frames_per_sample, longest_codeword,
    tail::{Chances, Total},
};
use crate::Scheme;

/// With fewer bad frames than this, too little is known of their distribution for an estimate.
pub const ENOUGH_BAD_FRAMES: u64 = 100;

/// Chances this far below the failure rate add up to nothing that shows.
const NEGLIGIBLE: f64 = 1e-15;

/// The wrong symbols of one width that a point had.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Damage {
    pub symbol_bits: usize,
    columns: Stream,
    messages: Stream,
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
    pub symbol_bits: usize,
}

impl Damage {
    /// For each of the sector's widths, with what was seen before the decoder and after it.
    pub fn all(sector: Sector, scheme: &Scheme, seen: Vec<[Histogram; 2]>) -> Vec<Self> {
        let grouped = frames_per_sample(scheme.frame_columns());
        let stream = |seen, frame_bits| Stream { seen, sample_bits: grouped * frame_bits };
        let each =
            sector.symbol_widths().zip(seen).map(|(symbol_bits, [columns, messages])| Self {
                symbol_bits,
                columns: stream(columns, scheme.frame_bits()),
                messages: stream(messages, scheme.message_bits()),
            });
        each.collect()
    }

    /// What is needed outside, and inside.
    pub fn protect(all: &[Self], sector: Sector, scheme: &Scheme, density: f64) -> [Protection; 2] {
        let protect = |column_bits, message_bits| {
            narrowest(all.iter().map(|damage| {
                Codeword { sector, damage, column_bits, message_bits }.protection(scheme, density)
            }))
        };
        let user_bits = 8 * sector.bytes;
        let outside = protect(0, user_bits);
        let inside = match scheme.code() {
            Some(_) => protect(scheme.written_bits(user_bits), 0),
            None => outside.clone(),
        };
        [outside, inside]
    }

    /// The least parity, up to `most`, that guards so many coded bits at the harsh end of the
    /// intervals.
    pub fn safe_parity(&self, sector: Sector, coded_bits: usize, most: usize) -> Option<usize> {
        let codeword = Codeword { sector, damage: self, column_bits: coded_bits, message_bits: 0 };
        let mut failures = codeword.failures(Outlook::Worst).take(most / 2 + 1);
        failures.find(|&(_, failure)| failure <= sector.failure).map(|(parity, _)| parity)
    }

    /// The mean number of wrong symbols in so many coded bits and their parity.
    pub fn corrections(&self, coded_bits: usize, parity: usize) -> f64 {
        let parts = [(&self.columns, coded_bits), (&self.messages, parity * self.symbol_bits)];
        parts.map(|(it, bits)| it.seen.mean() * bits as f64 / it.sample_bits as f64).iter().sum()
    }

    pub fn is_a_bound(&self) -> bool {
        self.columns.has_too_few_errors() || self.messages.has_too_few_errors()
    }
}

/// The first that has room for the whole interval of its parity, or else for the most of it.
fn narrowest(by_width: impl Iterator<Item = Protection>) -> Protection {
    let mut too_narrow = Vec::new();
    for protection in by_width {
        if protection.parity_symbols_high.is_some() {
            return protection;
        }
        too_narrow.push(protection);
    }
    let lacks = |it: &Protection| (it.parity_symbols.is_none(), it.parity_symbols_low.is_none());
    too_narrow.into_iter().min_by_key(lacks).expect("the sector fits some width")
}

/// Bits as they come off the disk, or out of the decoder.
#[derive(Debug, Clone, PartialEq)]
struct Stream {
    seen: Histogram,
    sample_bits: usize,
}

#[derive(Clone, Copy)]
enum Outlook {
    Best,
    Measured,
    Worst,
}

impl Stream {
    fn has_too_few_errors(&self) -> bool {
        self.seen.at_least(1) < ENOUGH_BAD_FRAMES
    }

    fn chances(&self, outlook: Outlook, symbol_bits: usize) -> Chances {
        let all_symbols = (self.sample_bits - 1).div_ceil(symbol_bits) + 1;
        match outlook {
            Outlook::Best => Chances::at_best(&self.seen),
            // With few errors to go by, any frame not seen could be wrong throughout.
            _ if self.has_too_few_errors() => Chances::at_worst(&self.seen, all_symbols),
            Outlook::Measured => Chances::as_measured(&self.seen),
            Outlook::Worst => Chances::at_worst(&self.seen, all_symbols.min(self.seen.0.len())),
        }
    }
}

/// A Reed–Solomon codeword on the disk. Its parity always comes out of the decoder.
struct Codeword<'a> {
    sector: Sector,
    damage: &'a Damage,
    /// The data that is read straight off the columns.
    column_bits: usize,
    /// The data that comes out of the decoder.
    message_bits: usize,
}

impl Codeword<'_> {
    fn protection(&self, scheme: &Scheme, density: f64) -> Protection {
        let Damage { symbol_bits, ref columns, ref messages } = *self.damage;
        let data = if self.column_bits > 0 { columns } else { messages };
        let bound = data.has_too_few_errors() || messages.has_too_few_errors();
        let central = if bound { Outlook::Worst } else { Outlook::Measured };
        let outlooks = [central, Outlook::Best, Outlook::Worst];

        let meets = |&(_, failure): &(usize, f64)| failure <= self.sector.failure;
        let [parity, least, most] =
            outlooks.map(|outlook| self.failures(outlook).find(meets).map(|(parity, _)| parity));
        let [failure, failure_low, failure_high] =
            outlooks.map(|outlook| Some(self.failures(outlook).nth(parity? / 2)?.1));
        let user_density = |parity: Option<usize>| Some(density * self.user_share(scheme, parity?));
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
            symbol_bits,
        }
    }

    /// The symbols that go through the encoder, in bits.
    fn encoded_bits(&self, parity: usize) -> usize {
        let symbol_bits = self.damage.symbol_bits;
        self.message_bits.next_multiple_of(symbol_bits) + parity * symbol_bits
    }

    /// The user's bits for each bit that the sector takes on the disk.
    fn user_share(&self, scheme: &Scheme, parity: usize) -> f64 {
        let written = self.column_bits + scheme.written_bits(self.encoded_bits(parity));
        (8 * self.sector.bytes) as f64 / written as f64
    }

    /// Each even number of parity symbols that fits, with the share of sectors that then fail.
    fn failures(&self, outlook: Outlook) -> impl Iterator<Item = (usize, f64)> {
        let Self { sector, damage, column_bits, message_bits } = *self;
        let Damage { symbol_bits, ref columns, ref messages } = *damage;
        let data_symbols = (column_bits + message_bits).div_ceil(symbol_bits);
        let room = (longest_codeword(symbol_bits) + 1).saturating_sub(data_symbols);
        let mut total = Total::zero(room / 2, sector.failure * NEGLIGIBLE);
        let chances = columns.chances(outlook, symbol_bits);
        (0..column_bits.div_ceil(columns.sample_bits)).for_each(|_| total.add_frame(&chances));

        // More parity takes more frames, which bring errors of their own.
        let (chances, mut bits_added) = (messages.chances(outlook, symbol_bits), 0);
        (0..room).step_by(2).map(move |parity| {
            while bits_added < self.encoded_bits(parity) {
                total.add_frame(&chances);
                bits_added += messages.sample_bits;
            }
            (parity, total.above(parity / 2))
        })
    }
}
