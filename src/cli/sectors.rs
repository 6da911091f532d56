//! The flags that ask for sectors.

use locogen_sector::Request;

#[derive(clap::Args)]
pub struct SectorArgs {
    /// Store sectors of N bytes (16 to 65536), each with a mark, a CRC and parity
    #[arg(long, value_name = "N", requires = "parity", help_heading = "Sectors")]
    sector_bytes: Option<usize>,
    /// Give each sector K Reed-Solomon symbols (0 to 512), which correct K/2 wrong ones
    #[arg(long, value_name = "K", requires = "sector_bytes", help_heading = "Sectors")]
    parity: Option<usize>,
    /// The bits of a Reed-Solomon symbol (4 to 16) [default: the least that fits]
    #[arg(long, value_name = "B", requires = "sector_bytes", help_heading = "Sectors")]
    symbol_bits: Option<usize>,
}

impl SectorArgs {
    pub fn request(&self) -> Option<Request> {
        Some(Request {
            bytes: self.sector_bytes?,
            parity: self.parity?,
            symbol_bits: self.symbol_bits,
        })
    }
}

/// Warns of a writer or a reader that cannot move a beat of columns in every clock.
pub fn note_gaps(is_gapless: [bool; 2]) {
    let slow = match is_gapless {
        [true, true] => return,
        [false, true] => "the writer",
        [true, false] => "the reader",
        [false, false] => "the writer and the reader",
    };
    locogen_host::note(format_args!(
        "{slow} cannot move columns in every clock; that takes a lower --cycles-per-frame or \
         --columns-per-beat, more --bus-bytes, or longer sectors"
    ));
}
