//! What the disk holds in locogen's own sectors, which spend room on a mark and a CRC.

use locogen_model::{Codec, Spec};
use locogen_sector::{Format, Geometry, Request, Sizes};
use serde::Serialize;

use super::Answer;
use crate::{Placement, Point, Scheme, UNCODED};

/// One scheme's best point among those whose parity the format has room for.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Stored {
    pub code: &'static str,
    pub precision: Option<usize>,
    pub density: f64,
    pub energy: f64,
    pub wear: f64,
    pub parity_symbols: usize,
    pub symbol_bits: usize,
    pub user_density: f64,
    /// Too few errors were seen, so less parity may do.
    pub bound: bool,
    /// The share of sectors whose mark is missed, if the point's wrong bits came one by one.
    pub missed_marks: f64,
    pub command: String,
}

impl Stored {
    /// For each scheme that the format can protect anywhere, with the one that holds the most first.
    pub fn all(answer: &Answer, schemes: &[Scheme]) -> Vec<Self> {
        let plain = Spec::built_in(UNCODED, schemes[0].length()).and_then(|spec| Codec::new(&spec));
        let codecs =
            schemes.iter().filter_map(|scheme| scheme.code()?.loco()).chain(plain.as_ref().ok());
        let mut all: Vec<Self> = codecs.filter_map(|codec| Self::best(answer, codec)).collect();
        all.sort_by(|a, b| b.user_density.total_cmp(&a.user_density));
        all
    }

    fn best(answer: &Answer, codec: &Codec) -> Option<Self> {
        let code = &codec.modes()[0];
        let is_own =
            |point: &&Point| (point.code, point.precision) == (code.full_name(), code.precision());
        let sized = |point: &Point| {
            let protection = point.protection(Placement::Inside)?;
            let (bytes, parity) = (answer.sector.bytes, protection.parity_symbols?);
            // The CRC may take the codeword just past the field.
            let sizes =
                |bits| Sizes::of(codec, Request { bytes, parity, symbol_bits: Some(bits) }).ok();
            let sizes =
                sizes(protection.symbol_bits).or_else(|| sizes(protection.symbol_bits + 1))?;
            Some((sizes, point.density * Geometry::new(code, sizes).rate(), protection.bound))
        };
        let points = answer.points.iter().filter(is_own).filter_map(|it| Some((it, sized(it)?)));
        let (point, (sizes, user_density, bound)) =
            points.max_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
        let format = Format::of_modes(codec, sizes.request()).ok()?.remove(0);
        let flags = [codec.spec().flags(), sizes.request().flags()].concat();
        Some(Self {
            code: point.code,
            precision: point.precision,
            density: point.density,
            energy: point.energy,
            wear: point.wear,
            parity_symbols: sizes.parity,
            symbol_bits: sizes.symbol_bits,
            user_density,
            bound,
            missed_marks: format.mark.miss_chance(point.ber.value),
            command: format!("locogen generate {} -o core", flags.join(" ")),
        })
    }
}
