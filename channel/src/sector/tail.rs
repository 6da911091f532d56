//! The distribution of wrong symbols in a sector, as a sum over independent frames.

use super::Histogram;
use crate::rate::wilson;

/// The chance of each number of wrong symbols in one frame, from none up.
#[derive(Debug, Clone)]
pub(super) struct Chances(Vec<f64>);

impl Chances {
    pub fn as_measured(seen: &Histogram) -> Self {
        let samples = seen.at_least(0) as f64;
        Self::from_tail(seen.0.len(), |wrong| seen.at_least(wrong) as f64 / samples)
    }

    /// Every chance of so many wrong symbols or more is at the low end of its 95% interval.
    pub fn at_best(seen: &Histogram) -> Self {
        Self::from_tail(seen.0.len(), |wrong| interval(seen, wrong)[0])
    }

    /// The same at the high end, for up to `most` wrong symbols, whether or not they were seen.
    pub fn at_worst(seen: &Histogram, most: usize) -> Self {
        Self::from_tail(most + 1, |wrong| interval(seen, wrong)[1])
    }

    /// Takes the chance of at least each number of wrong symbols that is below `end`.
    fn from_tail(end: usize, at_least: impl Fn(usize) -> f64) -> Self {
        let tail = Vec::from_iter([1.0].into_iter().chain((1..end).map(at_least)).chain([0.0]));
        Self(tail.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).collect())
    }
}

fn interval(seen: &Histogram, wrong: usize) -> [f64; 2] {
    match seen.at_least(0) as f64 {
        0.0 => [0.0, 1.0],
        samples => wilson(seen.at_least(wrong) as f64 / samples, samples),
    }
}

/// The distribution of a total of wrong symbols. It is exact but for chances too small to matter,
/// which are moved so as to overstate the tail.
#[derive(Debug, Clone)]
pub(super) struct Total {
    /// The total that `chances` starts at.
    least: usize,
    chances: Vec<f64>,
    /// The chance of a total past the end of `chances`.
    beyond: f64,
    /// Totals above this are not told apart.
    ceiling: usize,
    negligible: f64,
}

impl Total {
    pub fn zero(ceiling: usize, negligible: f64) -> Self {
        Self { least: 0, chances: vec![1.0], beyond: 0.0, ceiling, negligible }
    }

    pub fn add_frame(&mut self, Chances(frame): &Chances) {
        let mut sum = vec![0.0; self.chances.len() + frame.len() - 1];
        for (wrong, chance) in frame.iter().enumerate() {
            for (sum, before) in sum[wrong..].iter_mut().zip(&self.chances) {
                *sum += chance * before;
            }
        }
        let matters = |chance: &f64| *chance > self.negligible;
        let end = sum.iter().rposition(matters).map_or(0, |last| last + 1);
        self.beyond += sum.drain(end.min(self.ceiling + 1 - self.least)..).sum::<f64>();
        if let Some(first) = sum.iter().position(matters) {
            let below: f64 = sum.drain(..first).sum();
            sum[0] += below;
            self.least += first;
        }
        self.chances = sum;
    }

    /// The chance of more than `wrong` wrong symbols.
    pub fn above(&self, wrong: usize) -> f64 {
        let larger = self.chances.iter().skip((wrong + 1).saturating_sub(self.least));
        (self.beyond + larger.sum::<f64>()).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn total(frame: &[u64], frames: usize, ceiling: usize) -> Total {
        let chances = Chances::as_measured(&Histogram(frame.to_vec()));
        let mut total = Total::zero(ceiling, 1e-30);
        (0..frames).for_each(|_| total.add_frame(&chances));
        total
    }

    fn binomial_above(wrong: usize, trials: usize, chance: f64) -> f64 {
        let ln_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
        let term = |k: usize| {
            let ways = ln_factorial(trials) - ln_factorial(k) - ln_factorial(trials - k);
            (ways + k as f64 * chance.ln() + (trials - k) as f64 * (1.0 - chance).ln()).exp()
        };
        (wrong + 1..=trials).map(term).sum()
    }

    #[track_caller]
    fn assert_close(ours: f64, expected: f64) {
        assert!((ours / expected - 1.0).abs() < 1e-6, "{ours:e} is not {expected:e}");
    }

    #[test]
    fn independent_symbols_have_a_binomial_tail() {
        // Each of a frame's two symbols is wrong one time in ten.
        let total = total(&[81, 18, 1], 1000, 330);
        for wrong in [0, 200, 290, 330] {
            assert_close(total.above(wrong), binomial_above(wrong, 2000, 0.1));
        }
    }

    #[test]
    fn symbols_that_fail_together_have_the_tail_of_their_frames() {
        let total = total(&[99, 0, 0, 0, 0, 1], 500, 1000);
        assert_close(total.above(124), binomial_above(24, 500, 0.01));
        assert_close(total.above(125), binomial_above(25, 500, 0.01));
    }

    #[test]
    fn a_total_past_the_ceiling_is_certain_to_fail() {
        assert_close(total(&[0, 1, 1], 50, 20).above(20), 1.0);
    }
}
