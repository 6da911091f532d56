//! One code in locogen's own sectors, which spend room on a mark and a CRC.

use locogen_model::{Code, Codec};
use locogen_sector::{Format, Geometry, MAX_PARITY, Mark, Request, Sizes};

use super::Answer;
use crate::{Point, Sector, sector::Damage};

/// A code with its points, mildest first.
pub(super) struct Formatted<'a> {
    pub codec: Codec,
    pub points: Vec<&'a Point>,
    sector: Sector,
    /// The short one and the long one.
    marks: Vec<Mark>,
    /// The least parity that is safe, by point and width of symbol.
    needs: Vec<Vec<Option<usize>>>,
}

impl<'a> Formatted<'a> {
    /// `None` if the format takes no such sectors.
    pub fn new(answer: &'a Answer, label: &str, codec: Codec) -> Option<Self> {
        let sector = answer.sector?;
        let format = |parity| {
            let request = Request { bytes: sector.bytes, parity, symbol_bits: None };
            Some(Format::of_modes(&codec, request).ok()?.remove(0))
        };
        let formats = [format(0)?, format(MAX_PARITY)?];
        let coded_bits = formats[0].geometry.coded_bits();
        let points =
            Vec::from_iter(answer.swept.curve(&answer.points, label).iter().map(|it| it.1));
        let needs = points.iter().map(|point| {
            point.damage.iter().map(|it| it.safe_parity(sector, coded_bits, MAX_PARITY)).collect()
        });
        let marks = formats.map(|it| it.mark).into();
        Some(Self { codec, needs: needs.collect(), points, sector, marks })
    }

    pub fn code(&self) -> &Code {
        &self.codec.modes()[0]
    }

    /// The sizes worth trying: the user's parity, or each that some point needs.
    pub fn sizes(&self) -> impl Iterator<Item = Sizes> {
        let needs = self.needs.iter().flat_map(|it| it.iter().zip(self.sector.symbol_widths()));
        needs.filter_map(|(&need, symbol_bits)| {
            let parity = self.sector.parity.or(need)?;
            Some(Sizes { bytes: self.sector.bytes, parity, symbol_bits })
        })
    }

    /// Whether sectors of these sizes exist, and few enough are lost at the point with this number.
    pub fn survives(&self, at: usize, sizes: Sizes) -> bool {
        self.needs[at][self.width(sizes)].is_some_and(|need| need <= sizes.parity)
            && self.missed_marks(at, sizes) <= self.sector.failure
            && Sizes::of(&self.codec, sizes.request()).is_ok()
    }

    /// The share of marks that are missed, if wrong bits came one by one.
    pub fn missed_marks(&self, at: usize, sizes: Sizes) -> f64 {
        self.marks[sizes.mark_scale() - 1].miss_chance(self.points[at].ber.value)
    }

    pub fn user_density(&self, at: usize, sizes: Sizes) -> f64 {
        self.points[at].density * Geometry::new(self.code(), sizes).rate()
    }

    /// The mean number of symbols that the reader corrects in a sector.
    pub fn corrections(&self, at: usize, sizes: Sizes) -> f64 {
        let coded_bits = Geometry::new(self.code(), sizes).coded_bits();
        self.damage(at, sizes).corrections(coded_bits, sizes.parity)
    }

    pub fn damage(&self, at: usize, sizes: Sizes) -> &Damage {
        &self.points[at].damage[self.width(sizes)]
    }

    fn width(&self, sizes: Sizes) -> usize {
        self.sector.symbol_widths().take_while(|&bits| bits < sizes.symbol_bits).count()
    }
}
