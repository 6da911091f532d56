//! Bytes as sectors of columns, as a core's writer and reader have them.

use std::{
    fmt,
    io::{Read, Write},
};

use locogen_sector::{Format, Reader, Request, Verdict, Writer};
use locogen_symbols::Carrier;

use crate::{Code, Error, SymbolFormat, info, symbols::decode};

/// The sectors of a code: a mark, the bytes with a CRC, and Reed–Solomon parity.
///
/// ```
/// let code = locogen::Code::built_in("ot", 23)?;
/// let sectors = locogen::Sectors::new(&code, 512, 32)?;
/// let mut columns = sectors.writer().write(0, b"any bytes")?;
/// columns[100] ^= 1;
///
/// let read = sectors.reader().read(&columns)?;
/// assert!(read[0].is_good && read[0].corrected == 1);
/// assert_eq!(&read[0].bytes[..9], b"any bytes");
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Clone)]
pub struct Sectors {
    code: Code,
    formats: Vec<Format>,
}

/// Writes one stream from reset.
pub struct SectorWriter<'a> {
    sectors: &'a Sectors,
    writer: Writer<'a>,
}

/// Finds the sectors in one stream.
pub struct SectorReader<'a> {
    sectors: &'a Sectors,
    reader: Reader<'a>,
}

/// A sector that was found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sector {
    /// As many as a sector holds, whatever the damage.
    pub bytes: Vec<u8>,
    /// The mode that wrote it.
    pub mode: usize,
    /// Whether the bytes can be trusted.
    pub is_good: bool,
    /// The symbols that were corrected.
    pub corrected: usize,
}

impl Sectors {
    /// Sectors of `bytes` bytes with `parity` symbols, of the least size that fits.
    ///
    /// # Errors
    /// If a size is out of range.
    pub fn new(code: &Code, bytes: usize, parity: usize) -> Result<Self, Error> {
        Self::of(code, Request { bytes, parity, symbol_bits: None })
    }

    /// The same with Reed–Solomon symbols of `bits` bits.
    ///
    /// # Errors
    /// If they are out of range, or too small for the sector.
    pub fn with_symbol_bits(self, bits: usize) -> Result<Self, Error> {
        Self::of(&self.code, Request { symbol_bits: Some(bits), ..self.request() })
    }

    fn of(code: &Code, request: Request) -> Result<Self, Error> {
        let formats = Format::of_modes(code.loco("sectors")?, request).map_err(Error::request)?;
        Ok(Self { code: code.clone(), formats })
    }

    fn request(&self) -> Request {
        self.formats[0].sizes().request()
    }

    /// The bits of a Reed–Solomon symbol.
    pub fn symbol_bits(&self) -> usize {
        self.formats[0].sizes().symbol_bits
    }

    /// The columns of a sector in a mode.
    ///
    /// # Errors
    /// If the code has no such mode.
    pub fn columns(&self, mode: usize) -> Result<usize, Error> {
        Ok(self.format(mode)?.geometry.columns())
    }

    fn format(&self, mode: usize) -> Result<&Format, Error> {
        self.code.any.checked(mode).map(|_| &self.formats[mode]).map_err(Error::request)
    }

    /// What `locogen info --json` prints with the sectors' flags.
    pub fn info_json(&self) -> String {
        info::json(&*self.code.any, &self.formats)
    }

    /// Writes all of `input` as `locogen encode` does, and returns the number of bytes read. In
    /// columns and raw text, zeros fill the last sector, and come back with the data.
    ///
    /// # Errors
    /// If reading or writing fails, the code has no such mode, or the format is FASTA.
    pub fn encode(
        &self,
        mode: usize,
        format: SymbolFormat,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<u64, Error> {
        let carrier = Carrier::Sectors(std::slice::from_ref(self.format(mode)?));
        carrier.encode(format, &mut input, &mut output).map_err(Error::of_stream)
    }

    /// Finds and corrects the sectors in `input`, and returns the number of bytes written.
    ///
    /// # Errors
    /// If reading or writing fails, the format is FASTA, or a sector is bad or missing.
    /// `output` then holds only the sectors before the first of the [faults](Error::faults).
    pub fn decode(
        &self,
        format: SymbolFormat,
        input: impl Read,
        output: impl Write,
    ) -> Result<u64, Error> {
        decode(Carrier::Sectors(&self.formats), format, input, output, false)
    }

    /// [`Sectors::decode`] with `--salvage`: it writes every sector that it finds, bad ones too.
    ///
    /// # Errors
    /// The same: damage is still an error, once all is written.
    pub fn salvage(
        &self,
        format: SymbolFormat,
        input: impl Read,
        output: impl Write,
    ) -> Result<u64, Error> {
        decode(Carrier::Sectors(&self.formats), format, input, output, true)
    }

    /// A writer in the state that reset leaves it in.
    pub fn writer(&self) -> SectorWriter<'_> {
        SectorWriter { sectors: self, writer: Writer::new(&self.formats, self.code.any.loco()) }
    }

    /// A reader in the state that reset leaves it in.
    pub fn reader(&self) -> SectorReader<'_> {
        SectorReader { sectors: self, reader: Reader::new(&self.formats) }
    }
}

impl Sector {
    fn of(found: locogen_sector::Sector) -> Self {
        let locogen_sector::Sector { bytes, mode, verdict, corrected, .. } = found;
        Self { bytes, mode, is_good: verdict == Verdict::Good, corrected }
    }
}

impl SectorWriter<'_> {
    /// The columns of a packet's sectors, one in each byte. Zeros fill the last sector.
    ///
    /// # Errors
    /// If the code has no such mode.
    pub fn write(&mut self, mode: usize, packet: &[u8]) -> Result<Vec<u8>, Error> {
        self.sectors.format(mode)?;
        let sectors = packet.chunks(self.sectors.request().bytes);
        Ok(sectors.flat_map(|bytes| self.writer.write(mode, bytes)).collect())
    }
}

impl SectorReader<'_> {
    /// Takes the stream's next columns, one in each byte, and returns the sectors that they complete.
    ///
    /// # Errors
    /// If a column has more bits than the code's.
    pub fn read(&mut self, columns: &[u8]) -> Result<Vec<Sector>, Error> {
        let bits = self.sectors.formats[0].geometry.column_bits;
        if let Some(column) = columns.iter().find(|&column| column >> bits != 0) {
            return Err(Error::request(format!(
                "{column} is no column of {bits} bits; give numbers, not digits"
            )));
        }
        Ok(self.reader.read(columns).into_iter().map(Sector::of).collect())
    }

    /// Ends the stream. A sector that was cut short is read with zeros for what it lacks.
    pub fn finish(mut self) -> Option<Sector> {
        self.reader.finish().map(Sector::of)
    }
}

impl fmt::Debug for Sectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sectors({} {})", self.code, self.request().flags().join(" "))
    }
}

impl fmt::Debug for SectorWriter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SectorWriter").field(self.sectors).finish()
    }
}

impl fmt::Debug for SectorReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SectorReader").field(self.sectors).finish()
    }
}
