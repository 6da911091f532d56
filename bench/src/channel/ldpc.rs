//! Holds the soft bound against real codes: those of DVB-S2, from the crate ldpc-toolbox.

use anyhow::{Context, Result};
use ldpc_toolbox::{
    codes::dvbs2::Code::{self, *},
    decoder::{
        LdpcDecoder,
        factory::{DecoderFactory, DecoderImplementation},
    },
    encoder::Encoder,
    gf2::GF2,
};
use locogen_channel::{Point, Readback, Reading, Scheme, TRACKS, bit, text::percent};
use ndarray::Array1;
use num_traits::{One, Zero};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

use super::{loadable, soft_sweep};
use crate::page::Page;

/// Each has 64,800 bits. The lowest rate is first.
const CODES: [Code; 11] = [R1_4, R1_3, R2_5, R1_2, R3_5, R2_3, R3_4, R4_5, R5_6, R8_9, R9_10];
const BLOCKS: usize = 10;
const ITERATIONS: usize = 50;
/// From one share of data in a block to the next that is tried.
const STEP: f64 = 0.005;
/// Not that of the bound.
const SEED: u64 = 2;
/// The ratio of a bit that is known to be 0, and so is not written.
const KNOWN: f64 = 100.0;

/// A bit as written, and its ratio with the library's sign: positive means 0.
type Read = (bool, f64);

/// A track that is read back as it is written.
struct Track {
    scheme: Scheme,
    disk: Readback,
    /// The columns whose readings have yet to come.
    late: usize,
}

struct Ldpc {
    encoder: Encoder,
    decoder: Box<dyn LdpcDecoder>,
    /// The places of the data in a codeword, and of the parity, shuffled to break up bursts.
    places: [Vec<usize>; 2],
}

/// The data goes through the constrained code. Its parity is written as plain data, as in a drive.
struct Drive {
    data: Track,
    parity: Track,
    random: Xoshiro256PlusPlus,
}

impl Track {
    fn new(point: &Point, scheme: Scheme, seed: u64) -> Result<Self> {
        let disk = Readback::new(point.geometry, &scheme, point.detector, true, seed)?;
        Ok(Self { scheme, disk, late: 0 })
    }

    fn pass(&mut self, columns: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<Read> {
        let (mut readings, mut written, mut next) = (Vec::new(), self.late, columns.to_vec());
        while readings.len() < self.late + columns.len() {
            written += next.len();
            readings.extend(next.iter().flat_map(|&column| self.disk.push(column)));
            next = self.scheme.random_columns(500, random);
        }
        let own = &readings[std::mem::replace(&mut self.late, written - readings.len())..];
        let bits = |(&column, reading): (&u8, &Reading)| {
            let ratios = reading.ratios.expect("they were asked for");
            (0..TRACKS).map(move |track| (bit(column, track), -f64::from(ratios[track])))
        };
        columns.iter().zip(own).flat_map(bits).collect()
    }
}

impl Ldpc {
    fn new(code: Code) -> Result<Self> {
        let (checks, mut random) = (code.h(), Xoshiro256PlusPlus::seed_from_u64(SEED));
        let data_bits = checks.num_cols() - checks.num_rows();
        let mut places = [0..data_bits, data_bits..checks.num_cols()].map(Vec::from_iter);
        places.iter_mut().for_each(|it| it.shuffle(&mut random));
        let encoder = Encoder::from_h(&checks)?;
        let decoder = DecoderImplementation::HLAminstarf32.build_decoder(checks);
        Ok(Self { encoder, decoder, places })
    }

    /// The share of data in a whole codeword.
    fn rate(&self) -> f64 {
        let [data, parity] = self.places.each_ref().map(|it| it.len() as f64);
        data / (data + parity)
    }
}

impl Drive {
    fn new(point: &Point, scheme: &Scheme) -> Result<Self> {
        Ok(Self {
            data: Track::new(point, scheme.clone(), SEED)?,
            parity: Track::new(point, Scheme::plain(), SEED + 1)?,
            random: SeedableRng::seed_from_u64(SEED),
        })
    }

    /// Whether a block comes back whole, with the code shortened to this share of data.
    fn decodes(&mut self, code: &mut Ldpc, share: f64) -> bool {
        let [data_places, parity_places] = &code.places;
        let data_bits = (parity_places.len() as f64 * share / (1.0 - share)).round() as usize;
        let columns = self.data.scheme.random_columns(data_bits.div_ceil(TRACKS), &mut self.random);
        let data = self.data.pass(&columns, &mut self.random);

        let mut message = Array1::from_elem(data_places.len(), GF2::zero());
        let mut ratios = vec![KNOWN; data_places.len() + parity_places.len()];
        for (&place, (bit, ratio)) in data_places.iter().zip(data).take(data_bits) {
            (message[place], ratios[place]) = (if bit { GF2::one() } else { GF2::zero() }, ratio);
        }
        let sent =
            Vec::from_iter(code.encoder.encode(&message).iter().map(|it| u8::from(it.is_one())));
        let column = |places: &[usize]| places.iter().fold(0, |sum, &it| 2 * sum + sent[it]);
        let columns = Vec::from_iter(parity_places.chunks(TRACKS).map(column));
        let parity = self.parity.pass(&columns, &mut self.random);
        parity_places.iter().zip(parity).for_each(|(&place, (_, ratio))| ratios[place] = ratio);

        let (Ok(read) | Err(read)) = code.decoder.decode(&ratios, ITERATIONS);
        read.codeword[..data_places.len()] == sent[..data_places.len()]
    }
}

pub fn gaps(page: &mut Page) -> Result<()> {
    let mut codes: Vec<Ldpc> = CODES.into_iter().map(Ldpc::new).collect::<Result<_>>()?;
    let schemes = [loadable("none", 23)?, loadable("checker", 23)?, loadable("ot", 23)?];
    let points = soft_sweep(&[1.5, 1.6, 1.7], schemes.to_vec()).run()?;
    let mut rows = Vec::new();
    for points in points.chunks(schemes.len()) {
        let mut row = points[0].wear.to_string();
        for (point, scheme) in points.iter().zip(&schemes) {
            let bound = point.ecc.soft.as_ref().and_then(|it| it.user_density);
            let bound = bound.context("the disk holds nothing")?;
            let (mut drive, whole) =
                (Drive::new(point, scheme)?, point.density * point.normalized_rate);
            let mut shares =
                (1..=(bound / whole / STEP) as u32).rev().map(|it| f64::from(it) * STEP);
            let share = shares.find(|&share| {
                let code = codes.iter_mut().find(|code| code.rate() >= share - 1e-9);
                code.is_some_and(|code| (0..BLOCKS).all(|_| drive.decodes(code, share)))
            });
            let held = whole * share.unwrap_or(0.0);
            row += &format!(" | {bound:.2}, {held:.2} (-{})", percent(1.0 - held / bound));
        }
        rows.push(row);
    }
    page.table("ldpc", "wear | `none`: bound, LDPC | `checker` | `ot`", &rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_real_code_works_a_little_below_the_bound_and_not_above_it() -> Result<()> {
        let mut sweep = soft_sweep(&[1.5], vec![Scheme::new("none", 23)?]);
        sweep.effort.frames = Some(2000);
        let point = sweep.run()?.remove(0);
        let bound = 1.0 - point.ecc.soft.as_ref().context("it was asked for")?.equivocation;
        let mut drive = Drive::new(&point, &Scheme::plain())?;
        let mut decodes = |code, share| -> Result<bool> {
            let mut code = Ldpc::new(code)?;
            assert!(share <= code.rate(), "{share}");
            Ok(drive.decodes(&mut code, share))
        };
        assert!(decodes(R3_4, 0.9 * bound)? && !decodes(R4_5, 1.02 * bound)?);
        Ok(())
    }
}
