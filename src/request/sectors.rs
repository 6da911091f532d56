//! The sizes of a sector.

use locogen_model::{BadRequest, refuse};
use locogen_sector::Request;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Sectors"))]
pub struct SectorRequest {
    /// Store sectors of N bytes (16 to 65536), each with a mark, a CRC and parity
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub sector_bytes: Option<usize>,
    /// Give each sector K Reed-Solomon symbols (0 to 512), which correct K/2 wrong ones
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub parity: Option<usize>,
    /// The bits of a Reed-Solomon symbol (4 to 16) [default: the least that fits]
    #[cfg_attr(feature = "cli", arg(long, value_name = "B"))]
    pub symbol_bits: Option<usize>,
}

impl SectorRequest {
    pub(crate) fn new(bytes: usize, parity: usize, symbol_bits: Option<usize>) -> Self {
        Self { sector_bytes: Some(bytes), parity: Some(parity), symbol_bits }
    }

    /// `None` if no sectors are asked for.
    pub(crate) fn sizes(self) -> Result<Option<Request>, BadRequest> {
        let Self { sector_bytes, parity, symbol_bits } = self;
        match sector_bytes.zip(parity) {
            Some((bytes, parity)) => Ok(Some(Request { bytes, parity, symbol_bits })),
            None if self == Self::default() => Ok(None),
            None => refuse!("sectors need both --sector-bytes and --parity; the parity may be 0"),
        }
    }
}
