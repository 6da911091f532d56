//! Seeded mutations of valid input. `make fuzz` runs more rounds, through `LOCOGEN_FUZZ`.

use std::{env, ops::Range};

use rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// The seeds of a test that takes `usual` rounds in an ordinary run.
pub fn rounds(usual: u64) -> Range<u64> {
    let factor = env::var("LOCOGEN_FUZZ").map_or(1, |n| n.parse().expect("a whole number"));
    0..usual * factor
}

pub fn mutated(original: &[u8], seed: u64) -> Vec<u8> {
    const TELLING: &[u8] = b"\0\n\r\t ,;#\"/_>Nx019AFfT\xFF\xFE\xEF\xBB\xBF\xC3\xA9\x1A";
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut bytes = original.to_vec();
    for _ in 0..random.random_range(1..=3) {
        // Headers and trailers lie at the ends.
        let near = random.random_range(0..=bytes.len().min(50));
        let anywhere = random.random_range(0..=bytes.len());
        let at = [near, bytes.len() - near, anywhere][random.random_range(0..3)];
        let end = bytes.len().min(at + (1 << random.random_range(0..12)));
        match random.random_range(0..7) {
            0 if at < end => bytes[at] ^= 1 << random.random_range(0..8),
            1 => bytes.truncate(at),
            2 => drop(bytes.drain(at..end)),
            3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            4 => random.fill_bytes(&mut bytes[at..end]),
            _ => bytes.insert(at, TELLING[random.random_range(0..TELLING.len())]),
        }
    }
    bytes
}
