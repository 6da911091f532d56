//! Grain centres, and the magnetization that writing gives them.
//!
//! `x` runs along the tracks from the start of the first column, and `y` across them from the
//! outer edge of the upper track. Both are in nm.

use rand::{Rng, RngExt};

use crate::{Geometry, TRACKS, bit};

/// How far from its centre a grain is looked for, in grain sizes along each axis. Every point has a
/// centre that near, in its own square, and very rarely a nearer one outside.
pub(crate) const REACH: f64 = 1.0;

/// A grain covers the points that are nearer to its centre than to any other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grain {
    pub x: f64,
    pub y: f64,
    pub bit: bool,
}

/// Writes `columns` on new grains, and gives every grain that can reach into their cells.
///
/// The plane is cut into rows of squares, and each square holds one centre at a random place. Each
/// row is shifted at random, so that the squares never line up with the bit cells.
///
/// A grain takes the bit of the cell that holds its centre. Outside the group of tracks that is the
/// nearest cell: no other group's data comes close.
pub fn write(geometry: &Geometry, columns: &[u8], random: &mut impl Rng, grains: &mut Vec<Grain>) {
    let Geometry { cell, grain: size, .. } = *geometry;
    let (length, width) = (columns.len() as f64 * cell.down, TRACKS as f64 * cell.cross);
    let margin = REACH * size;
    let (per_column, per_track) = (cell.down.recip(), cell.cross.recip());
    let jitter_step = size / 65536.0;

    grains.clear();
    let mut top = -margin - size * random.random::<f64>();
    while top < width + margin {
        let start = -margin - size * random.random::<f64>();
        let squares = ((length + margin - start) / size).ceil() as u32;
        grains.extend((0..squares).map(|square| {
            let jitter = random.next_u32();
            let x = start + f64::from(square) * size + f64::from(jitter >> 16) * jitter_step;
            let y = top + f64::from(jitter & 0xffff) * jitter_step;
            let column = (round_down(x * per_column).max(0) as usize).min(columns.len() - 1);
            let track = (round_down(y * per_track).max(0) as usize).min(TRACKS - 1);
            Grain { x, y, bit: bit(columns[column], track) }
        }));
        top += size;
    }
}

/// Faster than `floor` and a cast, and needed four times a grain. A whole number may go either way.
pub(crate) fn round_down(value: f64) -> i32 {
    // A sum of this size has no fraction, so its low bits are the rounded number.
    const WHOLE: f64 = (3u64 << 51) as f64;
    (value - 0.5 + WHOLE).to_bits() as i32
}
