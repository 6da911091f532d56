//! Finds the sectors in a stream of columns, and keeps account of them.

use locogen_model::StreamError;
use locogen_sector::{Format, Reader, Sector, Verdict};

use super::order::Order;
use crate::{
    fault::{CHECK_FLAGS, Fault, SectorFlaw, counted},
    payload::Blocks,
    sink::Sink,
};

/// A gap of this share of a sector may have held one.
const MISSING_SHARE: f64 = 0.75;

pub(super) struct Survey<'a> {
    formats: &'a [Format],
    reader: Reader<'a>,
    pub sink: Sink<'a>,
    /// `None` for raw sectors, which do not tell their places.
    order: Option<Order>,
    tally: Tally,
    seen: u64,
    /// The column after the last sector.
    end: u64,
    last_was_bad: bool,
}

#[derive(Default)]
struct Tally {
    sectors: u64,
    bad: u64,
    missing: u64,
    corrected: u64,
    /// The columns that belong to no sector.
    skipped: u64,
}

impl<'a> Survey<'a> {
    pub fn new(formats: &'a [Format], sink: Sink<'a>) -> Self {
        let order = (!sink.is_raw).then(|| Order::new(Blocks { bytes: formats[0].sizes().bytes }));
        let (reader, tally) = (Reader::new(formats), Tally::default());
        Self { formats, reader, sink, order, tally, seen: 0, end: 0, last_was_bad: false }
    }

    pub fn read(&mut self, columns: &[u8]) -> Result<(), StreamError> {
        self.seen += columns.len() as u64;
        self.reader.read(columns).into_iter().try_for_each(|sector| self.take(sector, 0))
    }

    pub fn finish(mut self) -> Result<u64, StreamError> {
        let lacking = self.reader.lacking();
        self.reader.finish().into_iter().try_for_each(|sector| self.take(sector, lacking))?;
        self.pass(self.seen, None);
        let Self { mut sink, order, tally, .. } = self;
        let checker = order.map(|order| order.finish(&mut sink)).transpose()?;
        let damage = match tally.sectors {
            0 if tally.skipped > 0 || checker.is_some() => Some("no sector was found".into()),
            _ if sink.faults > 0 => {
                Some(format!("{}: {}", counted(sink.faults, "fault"), tally.summary()))
            }
            _ => {
                if tally.corrected + tally.skipped + tally.bad > 0 {
                    sink.tell(&tally.summary());
                }
                None
            }
        };
        match checker {
            Some(checker) => checker.finish(damage, sink),
            None => {
                let advice = (tally.sectors == 0).then(|| CHECK_FLAGS.into());
                sink.finish(
                    damage.map_or(Vec::new(), |it| [it].into_iter().chain(advice).collect()),
                )
            }
        }
    }

    fn take(&mut self, sector: Sector, lacking: usize) -> Result<(), StreamError> {
        let (geometry, number) = (self.formats[sector.mode].geometry, self.tally.sectors);
        let column = sector.body_at.saturating_sub(geometry.mark_columns() as u64);
        self.pass(column, Some(number));
        self.end = sector.body_at + geometry.body_columns() as u64;
        self.last_was_bad = sector.verdict != Verdict::Good;
        self.tally.sectors += 1;
        self.tally.bad += u64::from(self.last_was_bad);
        self.tally.corrected += sector.corrected as u64;
        let fault = |flaw| Fault::Sector { number, column, flaw };
        let bad =
            if lacking > 0 { SectorFlaw::Cut(lacking) } else { SectorFlaw::Bad(sector.verdict) };
        let Some(order) = &mut self.order else {
            if self.last_was_bad {
                self.sink.distrust(self.sink.length);
                self.sink.fault(fault(bad));
            }
            return self.sink.write(&sector.bytes);
        };
        if self.last_was_bad {
            self.sink.tell(&fault(bad));
        }
        if let Some(flaw) = order.place(sector)? {
            self.sink.fault(fault(flaw));
        }
        order.pass_on(&mut self.sink)
    }

    /// Counts the gap up to the column `to`. Between raw sectors it is the only sign of a lost one.
    /// A sector that was cut takes in the next one's mark, so after a bad one a short gap is too.
    fn pass(&mut self, to: u64, before: Option<u64>) {
        let geometries = self.formats.iter().map(|format| format.geometry);
        let shortest = geometries.min_by_key(|it| it.columns()).expect("there is a format");
        let gap = to.saturating_sub(self.end);
        self.tally.skipped += gap;
        let fitting = (gap as f64 / shortest.columns() as f64 + 1.0 - MISSING_SHARE) as u64;
        let count =
            fitting.max((self.last_was_bad && gap >= shortest.mark_columns() as u64).into());
        if count > 0 && self.order.is_none() {
            self.tally.missing += count;
            self.sink.distrust(self.sink.length);
            self.sink.fault(Fault::MissingSectors { count, before, columns: self.end..to });
        }
    }
}

impl Tally {
    fn summary(&self) -> String {
        let parts = [
            (1, format!("{} found", counted(self.sectors, "sector"))),
            (1, format!("{} corrected", counted(self.corrected, "symbol"))),
            (self.bad, format!("{} bad", self.bad)),
            (self.missing, format!("{} seemingly missing", self.missing)),
            (self.skipped, format!("{} in no sector", counted(self.skipped, "column"))),
        ];
        Vec::from_iter(parts.into_iter().filter(|it| it.0 > 0).map(|it| it.1)).join(", ")
    }
}
