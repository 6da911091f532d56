//! The ports and the rate of a writer and a reader.

use locogen_model::{AnyCode, BadRequest, Widths, refuse};

use crate::{Bus, Options, Role, Unit, request::FLAG_BITS};

/// The decoder's flags, a bad end, and damage anywhere in the packet so far.
pub(crate) const BYTE_FLAG_BITS: usize = FLAG_BITS + 2;

#[derive(Debug, Clone, Copy)]
pub struct Shape<'a> {
    pub(super) code: &'a dyn AnyCode,
    pub(super) options: &'a Options,
}

impl<'a> Shape<'a> {
    /// `None` for a core without a writer and a reader of packets.
    pub fn of(code: &'a dyn AnyCode, options: &'a Options) -> Option<Self> {
        let has_converters = options.bus_bytes.or(options.columns_per_beat).is_some();
        (has_converters && options.sector.is_none()).then_some(Self { code, options })
    }

    pub fn check(self) -> Result<(), BadRequest> {
        let frames = self.code.all_widths().map(|it| it.frame_symbols);
        let frame = frames.min().expect("a code has a mode");
        let most = frame * self.options.lanes;
        match self.options.columns_per_beat {
            Some(columns) if columns > most => refuse!(
                "a beat of {columns} columns is wider than the core, which moves {most} at a time; \
                 choose at most {most}, or widen the core with --lanes"
            ),
            _ => Ok(()),
        }
    }

    /// The message bits in one transfer of the core.
    pub fn transfer_bits(self, code: Widths) -> usize {
        self.options.lanes * code.message_bits
    }

    /// The columns in one transfer of the core.
    pub fn transfer_columns(self, code: Widths) -> usize {
        self.options.lanes * code.frame_symbols
    }

    pub fn writer(self) -> Unit {
        let core = Unit::encoder(self.code, self.options);
        let id = self.code.mode_bits();
        let input = match self.options.bus_bytes {
            Some(bytes) => Bus { data: 8 * bytes, keep: bytes, id, ..Bus::default() },
            None => Bus { id, ..core.input },
        };
        let output = match self.options.columns_per_beat {
            Some(columns) => {
                let data = (columns * self.code.widest(|it| it.column_bits)).next_multiple_of(8);
                let ends_short = |code| !self.transfer_columns(code).is_multiple_of(columns);
                let user = if self.code.all_widths().any(ends_short) { columns } else { 0 };
                Bus { data, id, user, ..Bus::default() }
            }
            None => Bus { id, ..core.output },
        };
        Unit::new(Role::Writer, self.options, input, output)
    }

    pub fn reader(self) -> Unit {
        let writer = self.writer();
        let user = match self.options.bus_bytes {
            Some(_) => BYTE_FLAG_BITS,
            None => FLAG_BITS * self.options.lanes + 1,
        };
        let (input, output) = (Bus { user: 0, ..writer.output }, Bus { user, ..writer.input });
        Unit::new(Role::Reader, self.options, input, output)
    }

    /// Says so if the writer and the reader cannot move a beat of columns in every clock.
    pub fn shortfall(self, period: usize) -> Option<String> {
        let beat = self.options.columns_per_beat?;
        let of_mode = |code| {
            let (bits, columns) = (self.transfer_bits(code), self.transfer_columns(code));
            let bytes = (beat * bits).div_ceil(8 * columns);
            let is_starved = self.options.bus_bytes.is_some_and(|own| own < bytes);
            (columns / beat, is_starved.then_some(bytes))
        };
        let (clocks, bytes): (Vec<_>, Vec<_>) = self.code.all_widths().map(of_mode).unzip();
        let ways = [
            clocks
                .into_iter()
                .min()
                .filter(|&most| most < period)
                .map(|most| format!("--cycles-per-frame {most} or less")),
            bytes.into_iter().max().flatten().map(|least| format!("--bus-bytes {least} or more")),
        ];
        let ways = ways.into_iter().flatten().reduce(|one, other| format!("{one} and {other}"))?;
        Some(format!(
            "the writer and the reader cannot keep the line busy with a beat in every clock; that takes {ways}"
        ))
    }

    /// Message bits a clock in the fastest mode: the least of what the three stages can move.
    pub(crate) fn bits_per_clock(self, period: usize) -> f64 {
        let rate = |code| {
            let bits = self.transfer_bits(code) as f64;
            let per_column = bits / self.transfer_columns(code) as f64;
            let bytes = self.options.bus_bytes.map(|bytes| 8.0 * bytes as f64);
            let columns = self.options.columns_per_beat.map(|columns| per_column * columns as f64);
            bytes.into_iter().chain(columns).fold(bits / period as f64, f64::min)
        };
        self.code.all_widths().map(rate).fold(0.0, f64::max)
    }
}
