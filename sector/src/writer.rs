//! Bytes to a sector's columns, bit for bit as the Verilog writer gives them.

use locogen_model::{BatchEncoder, BigUint, Codec, Encoder, bit_field, bits, packer};

use crate::Format;

/// Writes one stream from reset.
pub struct Writer<'a> {
    formats: &'a [Format],
    packers: Vec<Box<dyn BatchEncoder + 'a>>,
    /// Joins each sector to the last, which may be of another mode.
    joiner: Option<Encoder<'a>>,
}

impl<'a> Writer<'a> {
    /// If `formats` are the modes of a codec with bridges, it must be given.
    pub fn new(formats: &'a [Format], codec: Option<&'a Codec>) -> Self {
        let packers = formats.iter().map(|format| packer(&format.codec)).collect();
        Self { formats, packers, joiner: codec.filter(|_| formats.len() > 1).map(Codec::encoder) }
    }

    /// The columns of the next sector. Zeros fill `bytes` up to a sector.
    pub fn write(&mut self, mode: usize, bytes: &[u8]) -> Vec<u8> {
        self.write_with_wrong_crc(mode, bytes, 0)
    }

    /// The same with the bits of `error` flipped in the CRC, to test readers.
    pub fn write_with_wrong_crc(&mut self, mode: usize, bytes: &[u8], error: u32) -> Vec<u8> {
        let format = &self.formats[mode];
        let (geometry, sizes) = (format.geometry, format.sizes());
        assert!(bytes.len() <= sizes.bytes, "more bytes than a sector holds");
        let mut columns = Vec::with_capacity(geometry.columns());
        let mut send = |messages: &[u8], frames: usize| {
            let mut coded = Vec::new();
            self.packers[mode].encode(messages, frames, &mut coded);
            columns.extend(bits::columns(
                &coded,
                geometry.column_bits,
                frames * geometry.frame_columns,
            ));
            coded
        };
        let message = |messages: &[u8], number: usize| {
            let low = number * geometry.message_bits;
            bit_field(&BigUint::from_bytes_le(&messages[low / 8..]), low % 8, geometry.message_bits)
        };
        send(&format.mark_messages, geometry.mark_frames);

        let mut data = bytes.to_vec();
        data.resize(sizes.bytes, 0);
        data.extend((crc32fast::hash(&data) ^ error).to_le_bytes());
        let data = bits::masked(data, &format.data_mask);
        let coded = send(&data, geometry.data_frames);

        let last = match &format.outer {
            Some(outer) => {
                let parity =
                    bits::pack_wide(&outer.parity(&format.symbols(&coded)), sizes.symbol_bits);
                let parity = bits::masked(parity, &format.parity_mask);
                send(&parity, geometry.parity_frames);
                message(&parity, geometry.parity_frames - 1)
            }
            None => message(&data, geometry.data_frames - 1),
        };
        if let Some(joiner) = &mut self.joiner {
            let first = joiner.encode_columns(mode, &message(&format.mark_messages, 0));
            columns[..first.len()].copy_from_slice(&first);
            joiner.encode_columns(mode, &last);
        }
        columns
    }
}
