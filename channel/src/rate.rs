//! Error counts, and the rates and confidence intervals that follow from them.

use std::ops::AddAssign;

/// The normal quantile of a two-sided 95% interval.
pub(crate) const Z: f64 = 1.959_963_984_540_054;

/// Errors summed over frames. The squares tell how much they bunch.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Count {
    pub errors: u64,
    squares: u64,
}

/// A measured rate and its 95% confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rate {
    pub errors: u64,
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Count {
    pub fn add_frame(&mut self, errors: u64) {
        *self += Self { errors, squares: errors * errors };
    }

    /// Wilson's interval, with the number of trials divided by how much more the errors in a frame
    /// vary than independent ones would.
    pub fn rate(self, frames: u64, trials_per_frame: usize) -> Rate {
        let (frames, per_frame) = (frames as f64, trials_per_frame as f64);
        let mean = self.errors as f64 / frames;
        let value = mean / per_frame;
        let variance = self.squares as f64 / frames - mean * mean;
        let if_independent = mean * (1.0 - value);
        let bunching =
            if if_independent > 0.0 { (variance / if_independent).max(1.0) } else { 1.0 };

        let [low, high] = wilson(value, frames * per_frame / bunching);
        Rate { errors: self.errors, value, low, high }
    }
}

/// Wilson's 95% interval for a share that was measured in independent trials.
pub(crate) fn wilson(share: f64, trials: f64) -> [f64; 2] {
    let weight = Z * Z / trials;
    let centre = share + weight / 2.0;
    let radius = (weight * (share * (1.0 - share) + weight / 4.0)).sqrt();
    [
        ((centre - radius) / (1.0 + weight)).clamp(0.0, share),
        ((centre + radius) / (1.0 + weight)).clamp(share, 1.0),
    ]
}

impl AddAssign for Count {
    fn add_assign(&mut self, other: Self) {
        self.errors += other.errors;
        self.squares += other.squares;
    }
}

impl Rate {
    /// The rate, or its upper bound if no error was seen.
    pub fn or_bound(self) -> f64 {
        if self.errors == 0 { self.high } else { self.value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interval(bad_frames: u64, errors_in_each: u64, frames: u64, trials: usize) -> [String; 2] {
        let mut count = Count::default();
        (0..bad_frames).for_each(|_| count.add_frame(errors_in_each));
        let rate = count.rate(frames, trials);
        [rate.low, rate.high].map(|end| format!("{end:.4}"))
    }

    /// The ends are the roots of (p − k/n)² = z² p (1 − p) / n.
    #[test]
    fn intervals_are_wilsons() {
        assert_eq!(interval(81, 1, 263, 1), ["0.2553", "0.3662"]);
        assert_eq!(interval(0, 1, 20, 1), ["0.0000", "0.1611"]);
        assert_eq!(interval(20, 1, 20, 1), ["0.8389", "1.0000"]);
    }

    #[test]
    fn bits_that_fail_together_count_as_one_trial() {
        assert_eq!(interval(81, 60, 263, 60), interval(81, 1, 263, 1));
    }
}
