//! The sectors of one code.

use locogen_model::{BadRequest, Code, Codec, bits};
use locogen_reed_solomon::{Element, ReedSolomon};

use crate::{CRC_BYTES, Geometry, Mark, Request, Scrambler, Sizes};

#[derive(Debug, Clone)]
pub struct Format {
    pub geometry: Geometry,
    pub mark: Mark,
    /// The code as a codec with one mode.
    pub(crate) codec: Codec,
    pub(crate) outer: Option<ReedSolomon>,
    pub(crate) mark_messages: Vec<u8>,
    pub(crate) data_mask: Vec<u8>,
    pub(crate) parity_mask: Vec<u8>,
}

impl Sizes {
    /// The sizes that serve every mode.
    pub fn of(codec: &Codec, request: Request) -> Result<Self, BadRequest> {
        request.resolve(|bytes| {
            let frames = |code: &Code| (8 * (bytes + CRC_BYTES)).div_ceil(code.message_bits());
            codec.widest(|code| frames(code) * code.frame_bits())
        })
    }
}

impl Format {
    /// One for each mode.
    pub fn of_modes(codec: &Codec, request: Request) -> Result<Vec<Self>, BadRequest> {
        let sizes = Sizes::of(codec, request)?;
        (0..codec.modes().len()).map(|mode| Ok(Self::new(codec.only_mode(mode)?, sizes))).collect()
    }

    fn new(codec: Codec, sizes: Sizes) -> Self {
        let geometry = Geometry::new(&codec.modes()[0], sizes);
        let mark = Mark::new(&codec, geometry);
        Self {
            outer: (sizes.parity > 0).then(|| ReedSolomon::new(sizes.symbol_bits, sizes.parity)),
            mark_messages: mark.key.mask(geometry.mark_frames, geometry.message_bits),
            data_mask: Scrambler::DATA.mask(geometry.data_frames, geometry.message_bits),
            parity_mask: Scrambler::PARITY.mask(geometry.parity_frames, geometry.message_bits),
            geometry,
            mark,
            codec,
        }
    }

    pub fn codec(&self) -> &Codec {
        &self.codec
    }

    pub fn code(&self) -> &Code {
        &self.codec.modes()[0]
    }

    pub fn sizes(&self) -> Sizes {
        self.geometry.sizes
    }

    /// The data's frames, cut into Reed–Solomon symbols.
    pub(crate) fn symbols(&self, coded: &[u8]) -> Vec<Element> {
        bits::unpack(coded, self.sizes().symbol_bits, self.geometry.data_symbols()).collect()
    }
}
