//! Writes whole sectors and reads them back, wired as docs/sector.md shows.

use anyhow::Result;
use locogen_channel::{Placement, Point, Readback, Scheme, TRACKS};
use locogen_model::{BigUint, Encoder};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::reed_solomon::ReedSolomon;

/// Not that of the prediction.
const SEED: u64 = 2;

pub struct Drive<'a> {
    scheme: &'a Scheme,
    placement: Placement,
    encoder: Option<Encoder<'a>>,
    corrector: ReedSolomon,
    random: Xoshiro256PlusPlus,
}

/// A sector as it was written.
struct Written {
    user: Vec<bool>,
    parity_bits: usize,
    frames: Vec<bool>,
}

impl<'a> Drive<'a> {
    pub fn new(scheme: &'a Scheme, placement: Placement, corrector: ReedSolomon) -> Self {
        let encoder = scheme.code().map(Encoder::new);
        Self { scheme, placement, encoder, corrector, random: SeedableRng::seed_from_u64(SEED) }
    }

    /// Writes random sectors one after another on the disk of `point`, and counts those that do not
    /// come back.
    pub fn lost(mut self, point: &Point, sector_bytes: usize, sectors: u32) -> Result<u32> {
        let written: Vec<_> =
            (0..sectors).map(|_| self.write(8 * sector_bytes)).collect::<Result<_>>()?;
        let mut disk = Readback::new(point.geometry, self.scheme, point.detector, false, SEED)?;
        let column = |bits: &[bool]| bits.iter().rev().fold(0, |sum, &bit| 2 * sum + u8::from(bit));
        let columns = written.iter().flat_map(|sector| sector.frames.chunks(TRACKS).map(column));
        let mut read = Vec::from_iter(columns.flat_map(|it| disk.push(it)).map(|it| it.column));
        read.extend(disk.finish().into_iter().map(|it| it.column));

        let mut bits = read.into_iter().flat_map(|it| (0..TRACKS).map(move |at| it >> at & 1 == 1));
        let lost = written.iter().map(|sector| {
            let frames = Vec::from_iter(bits.by_ref().take(sector.frames.len()));
            Ok(u32::from(
                !self.read(sector, &frames)?.is_some_and(|it| it.starts_with(&sector.user)),
            ))
        });
        lost.sum()
    }

    fn write(&mut self, user_bits: usize) -> Result<Written> {
        let (user, parity, frames);
        if self.placement == Placement::Outside {
            user = self.random_bits(user_bits.next_multiple_of(self.corrector.symbol_bits));
            parity = self.corrector.parity(&user)?;
            frames = self.encode(&[&user[..], &parity].concat());
        } else {
            user = self.random_bits(user_bits);
            let data = self.encode(&user);
            parity = self.corrector.parity(&data)?;
            frames = [data, self.encode(&parity)].concat();
        }
        Ok(Written { user, parity_bits: parity.len(), frames })
    }

    /// Takes only the sizes from `sector`.
    fn read(&mut self, sector: &Written, frames: &[bool]) -> Result<Option<Vec<bool>>> {
        if self.placement == Placement::Outside {
            let messages = self.decode(frames);
            let (data, parity) = messages.split_at(sector.user.len());
            return self.corrector.correct(data, &parity[..sector.parity_bits]);
        }
        let (data, parity) = frames.split_at(self.scheme.written_bits(sector.user.len()));
        let parity = &self.decode(parity)[..sector.parity_bits];
        Ok(self.corrector.correct(data, parity)?.map(|data| self.decode(&data)))
    }

    fn random_bits(&mut self, count: usize) -> Vec<bool> {
        (0..count).map(|_| self.random.random()).collect()
    }

    /// Gives the frames' bits as in `tdata`. Random bits fill the last message.
    fn encode(&mut self, bits: &[bool]) -> Vec<bool> {
        let (message_bits, frame_bits) = match self.encoder {
            Some(_) => (self.scheme.message_bits(), self.scheme.frame_bits()),
            None => (TRACKS, TRACKS),
        };
        let filling = self.random_bits(bits.len().next_multiple_of(message_bits) - bits.len());
        let bits = [bits, &filling].concat();
        let Some(encoder) = &mut self.encoder else { return bits };
        let frames = bits.chunks(message_bits).map(|message| encoder.encode(0, &number(message)));
        frames.flat_map(|frame| digits(frame, frame_bits)).collect()
    }

    fn decode(&self, bits: &[bool]) -> Vec<bool> {
        let Some(codec) = self.scheme.code() else { return bits.to_vec() };
        let widths = codec.widths(0);
        let decode = |frame| codec.decode_frame(0, &widths.unpack(&number(frame)));
        let decoded = bits.chunks(codec.frame_bits()).map(decode);
        decoded.flat_map(|it| digits(it.message, codec.message_bits())).collect()
    }
}

/// The lowest bit comes first.
fn number(bits: &[bool]) -> BigUint {
    let digits: Vec<u8> = bits.iter().map(|&bit| bit.into()).collect();
    BigUint::from_radix_le(&digits, 2).expect("bits are binary digits")
}

fn digits(number: BigUint, count: usize) -> impl Iterator<Item = bool> {
    (0..count as u64).map(move |place| number.bit(place))
}
