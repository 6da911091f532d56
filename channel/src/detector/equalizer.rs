//! Least-squares filters over the samples of all tracks in a few columns.

use std::{array, ops::Range};

use linfa_linalg::cholesky::SolveC;
use ndarray::{Array2, Axis};

use super::{Recording, Scores, moments::Moments};
use crate::{Samples, TRACKS, bit};

/// The columns that the filter sees on each side of a bit.
const SIDE: usize = 4;
/// A constant for data with more ones than zeros, and a tap for each sample.
const INPUTS: usize = 1 + TRACKS * (2 * SIDE + 1);
const OWN_SAMPLES: Range<usize> = 1 + TRACKS * SIDE..1 + TRACKS * (SIDE + 1);
/// After the inputs come the bits of two earlier columns, the own one and the next.
const VALUES: usize = INPUTS + 4 * TRACKS;
const OWN_BITS: Range<usize> = INPUTS + 2 * TRACKS..INPUTS + 3 * TRACKS;
/// Keeps the equations solvable where a constraint makes two inputs the same.
const RIDGE: f64 = 1e-10;

/// What the output is to resemble.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// +1 for a written 1, and −1 for a 0.
    Bits,
    /// That, plus any mix of the two columns before. It sharpens the head the most.
    Causal,
    /// Any mix of three columns, with the own sample passed as it is. It raises the noise the least.
    Centred,
}

/// The mean products of a recording's samples and bits.
pub(super) struct Statistics(Array2<f64>);

pub(super) struct Equalizer {
    taps: [[f32; INPUTS]; TRACKS],
}

/// Past the ends of `samples` the nearest column stands in.
fn inputs(samples: &[Samples], at: usize) -> [f32; INPUTS] {
    let mut inputs = [1.0; INPUTS];
    for (tap, column) in inputs[1..].as_chunks_mut().0.iter_mut().enumerate() {
        *column = samples[(at + tap).saturating_sub(SIDE).min(samples.len() - 1)];
    }
    inputs
}

impl Statistics {
    pub fn of(recording @ Recording { columns, samples }: &Recording) -> Self {
        let mut moments = Moments::<VALUES>::ZERO;
        for at in 0..columns.len() {
            let inputs = inputs(samples, at);
            let level = |it: usize| {
                let column = columns[(at + it / TRACKS).saturating_sub(2).min(columns.len() - 1)];
                if bit(column, it % TRACKS) { 1.0 } else { -1.0 }
            };
            moments.observe(array::from_fn(|it| {
                it.checked_sub(INPUTS).map_or_else(|| inputs[it], level)
            }));
        }
        Self(moments.means(RIDGE * recording.power()))
    }

    /// Each target is a regression of some values on others, of which the samples' part is the filter.
    pub fn equalizer(&self, target: Target) -> Equalizer {
        let (sought, known_bits) = match target {
            Target::Bits => (OWN_BITS, 0..0),
            Target::Causal => (OWN_BITS, INPUTS..OWN_BITS.start),
            Target::Centred => (OWN_SAMPLES, INPUTS + TRACKS..VALUES),
        };
        let given = Vec::from_iter((0..INPUTS).chain(known_bits).filter(|it| !sought.contains(it)));
        let rows = self.0.select(Axis(0), &given);
        let with_sought = rows.select(Axis(1), &Vec::from_iter(sought.clone()));
        let factors = rows.select(Axis(1), &given).solvec(&with_sought);
        let factors = factors.expect("the ridge makes it positive definite");
        let tap = |track, input| {
            let factor = given.iter().position(|&it| it == input).map(|it| factors[(it, track)]);
            match target {
                Target::Centred => f64::from(input == sought.start + track) - factor.unwrap_or(0.0),
                _ => factor.unwrap_or(0.0),
            }
        };
        Equalizer { taps: array::from_fn(|track| array::from_fn(|input| tap(track, input) as f32)) }
    }
}

impl Equalizer {
    pub fn filter(&self, samples: &[Samples]) -> Vec<Scores> {
        let output = |at| {
            let inputs = inputs(samples, at);
            self.taps.map(|taps| taps.iter().zip(inputs).map(|(tap, input)| tap * input).sum())
        };
        (0..samples.len()).map(output).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use locogen_host::Scratch;

    use super::*;
    use crate::{
        Scheme,
        detector::{Purpose, recording::tests::disk},
    };

    /// Builds the windows itself, and prints each target's output for every column.
    const LEAST_SQUARES: &str = "
import json, sys, numpy as np
columns, samples = map(np.array, json.load(open(sys.argv[1])))
levels = np.where(columns[:, None] & [4, 2, 1], 1.0, -1.0)
def shifted(values, shifts):
    padded = np.pad(values, ((4, 4), (0, 0)), mode='edge')
    return [padded[4 + k:][:len(values)] for k in shifts]
def part(sought, taps, known):
    inputs = np.hstack(shifted(samples, taps) + [np.ones((len(samples), 1))])
    factors = np.linalg.lstsq(np.hstack([inputs] + shifted(levels, known)), sought)[0]
    return inputs @ factors[:inputs.shape[1]]
window = range(-4, 5)
centred = samples - part(samples, [k for k in window if k], [-1, 0, 1])
outputs = [part(levels, window, []), part(levels, window, [-2, -1]), centred]
print(json.dumps([it.tolist() for it in outputs]))
";

    #[test]
    fn each_filter_is_numpys_least_squares() {
        let scheme = Scheme::new("ot", 23).unwrap();
        let mut recording = Recording::new(&scheme, &mut disk(1.4), 1, Purpose::RarePatterns);
        recording.columns.truncate(3000);
        recording.samples.truncate(3000);
        let folder = Scratch::new().unwrap();
        let json = serde_json::to_vec(&(&recording.columns, &recording.samples)).unwrap();
        std::fs::write(folder.join("recording"), json).unwrap();
        let mut python = Command::new("python3");
        let output = python.args(["-c", LEAST_SQUARES]).arg(folder.join("recording")).output();
        let output = output.expect("python3 is missing; run `make tools`");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let expected: [Vec<Scores>; 3] = serde_json::from_slice(&output.stdout).unwrap();

        let targets = [Target::Bits, Target::Causal, Target::Centred];
        for (target, expected) in targets.into_iter().zip(expected) {
            let distance = |scores: &[Scores]| {
                let pairs = scores.as_flattened().iter().zip(expected.as_flattened());
                pairs.map(|(ours, theirs)| (ours - theirs).abs()).fold(0.0, f32::max)
            };
            let ours = Statistics::of(&recording).equalizer(target).filter(&recording.samples);
            assert_eq!(ours.len(), expected.len());
            assert!(distance(&ours) < 1e-5, "{}", distance(&ours));
            assert!(distance(&recording.samples) > 0.1, "no filter at all would be found");
        }
    }
}
