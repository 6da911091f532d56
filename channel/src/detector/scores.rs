//! What a detector makes of a column.

use crate::TRACKS;

/// How strongly each bit of a column reads as 1, upper track first. Above zero is a 1.
pub(crate) type Scores = [f32; TRACKS];

pub(crate) fn signs(scores: Scores) -> u8 {
    scores.iter().fold(0, |column, &score| column << 1 | u8::from(score > 0.0))
}
