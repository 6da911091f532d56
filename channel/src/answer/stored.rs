//! The best place for each code in locogen's own sectors, and the command for its core.

use locogen_model::{Codec, Spec};
use serde::Serialize;

use super::{Answer, format::Formatted};
use crate::{Scheme, UNCODED};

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
        let coded = schemes.iter().filter_map(|it| Some((it.label(), it.code()?.loco()?.clone())));
        let codes = coded.chain(plain.ok().map(|codec| (UNCODED.into(), codec)));
        let best =
            |(label, codec): (String, _)| Self::best(&Formatted::new(answer, &label, codec)?);
        let mut all = Vec::from_iter(codes.filter_map(best));
        all.sort_by(|a, b| b.user_density.total_cmp(&a.user_density));
        all
    }

    fn best(code: &Formatted) -> Option<Self> {
        let tries =
            code.sizes().flat_map(|sizes| (0..code.points.len()).map(move |at| (at, sizes)));
        let held = tries.filter(|&(at, sizes)| code.survives(at, sizes));
        let held = held.map(|(at, sizes)| (code.user_density(at, sizes), at, sizes));
        let (user_density, at, sizes) = held.min_by(|a, b| b.0.total_cmp(&a.0))?;
        let (point, flags) =
            (code.points[at], [code.codec.spec().flags(), sizes.request().flags()]);
        Some(Self {
            code: point.code,
            precision: point.precision,
            density: point.density,
            energy: point.energy,
            wear: point.wear,
            parity_symbols: sizes.parity,
            symbol_bits: sizes.symbol_bits,
            user_density,
            bound: code.damage(at, sizes).is_a_bound(),
            missed_marks: code.missed_marks(at, sizes),
            command: format!("locogen generate {} -o core", flags.concat().join(" ")),
        })
    }
}
