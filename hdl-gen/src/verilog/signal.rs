//! A value in a pipeline: a Verilog expression that knows its width and its clock.

use std::fmt;

use crate::{outline::Probe, verilog};

/// A signal without bits is no error: whatever takes it leaves it out.
#[derive(Debug, Clone)]
pub struct Signal {
    text: String,
    /// Where its bits start, if it is a part of the vector `text`.
    low: Option<usize>,
    pub width: usize,
    /// The first clock in which it holds a transfer's value.
    pub time: usize,
    /// For how many clocks it holds that value.
    pub lasts: usize,
    /// Chunk k of this many bits is k clocks late.
    pub chunk_bits: usize,
}

impl Signal {
    pub fn new(text: impl Into<String>, width: usize, time: usize) -> Self {
        Self { text: text.into(), low: None, width, time, lasts: 1, chunk_bits: usize::MAX }
    }

    /// A number that is there in every clock.
    pub fn constant(width: usize, value: usize) -> Self {
        Self::fixed(verilog::decimal(width, value), width)
    }

    /// Any other expression that is there in every clock, such as a parameter.
    pub fn fixed(text: impl fmt::Display, width: usize) -> Self {
        Self::new(text.to_string(), width, 0).lasting(usize::MAX)
    }

    pub fn lasting(self, lasts: usize) -> Self {
        Self { lasts, ..self }
    }

    pub fn skewed(self, chunk_bits: usize) -> Self {
        Self { chunk_bits, ..self }
    }

    /// Another name for it.
    pub fn renamed(&self, name: impl Into<String>) -> Self {
        self.derive(name, self.width)
    }

    pub(super) fn derive(&self, text: impl Into<String>, width: usize) -> Self {
        Self { text: text.into(), low: None, width, ..self.clone() }
    }

    /// An expression that reads all of `operands`, for the clocks in which all of them hold. Write
    /// it with [`logic!`](super::logic), which lets none be left out.
    #[track_caller]
    pub fn reading<'a>(
        operands: impl IntoIterator<Item = &'a Self>,
        text: String,
        width: usize,
    ) -> Self {
        let operands = Vec::from_iter(operands.into_iter().filter(|operand| operand.width > 0));
        let present = || operands.iter();
        let time = present().map(|operand| operand.time).max().unwrap_or(0);
        let lasts = present().map(|operand| operand.at(time).lasts).min().unwrap_or(usize::MAX);
        Self::new(text, width, time).lasting(lasts)
    }

    /// In a folded stage: the same wire, so many steps after its first.
    pub fn in_step(&self, step: usize) -> Self {
        Self { time: self.time + step, lasts: 1, ..self.clone() }
    }

    /// The last clock in which it holds its value.
    pub fn end(&self) -> usize {
        self.time.saturating_add(self.lasts - 1)
    }

    /// The same signal, for use at `time`.
    #[track_caller]
    pub fn at(&self, time: usize) -> Self {
        let is_there = self.width == 0 || (self.time..=self.end()).contains(&time);
        assert!(is_there, "{self} comes at clock {}, but is needed at {time}", self.time);
        Self { time, lasts: self.end().saturating_sub(time).saturating_add(1), ..self.clone() }
    }

    /// Some bits of a vector that has a name. They must lie in one chunk.
    #[track_caller]
    pub fn slice(&self, low: usize, width: usize) -> Self {
        assert!(low + width <= self.width, "{self} has no {width} bits from bit {low}");
        if width == self.width && width <= self.chunk_bits {
            return Self { chunk_bits: usize::MAX, ..self.clone() };
        }
        Self {
            low: Some(self.low.unwrap_or(0) + low),
            width,
            time: self.time + low / self.chunk_bits,
            chunk_bits: usize::MAX,
            ..self.clone()
        }
    }

    /// The same for a range of bits.
    #[track_caller]
    pub fn part(&self, bits: std::ops::Range<usize>) -> Self {
        self.slice(bits.start, bits.len())
    }

    /// The bit whose place is an expression in parameters.
    pub fn bit_at(&self, place: &str) -> Self {
        self.derive(format!("{self}[{place}]"), 1)
    }

    /// Its pieces of so many bits, from the lowest up.
    pub fn split(&self, bits: usize) -> Vec<Self> {
        (0..self.width)
            .step_by(bits)
            .map(|low| self.slice(low, bits.min(self.width - low)))
            .collect()
    }

    /// Its chunks, from the lowest up.
    pub fn chunks(&self) -> Vec<Self> {
        self.split(self.chunk_bits)
    }

    /// The reverse of `chunks`.
    #[track_caller]
    pub fn of_chunks(chunks: Vec<Self>) -> Self {
        let (time, bits, count) = (chunks[0].time, chunks[0].width, chunks.len());
        let early = |(number, chunk): (usize, &Self)| Self { time, ..chunk.at(time + number) };
        Self::join(chunks.iter().enumerate().map(early)).skewed(if count > 1 {
            bits
        } else {
            usize::MAX
        })
    }

    pub fn widened(&self, width: usize) -> Self {
        match self.width {
            0 => Self::constant(width, 0),
            own if own == width => self.clone(),
            own => self.derive(verilog::widen(self.to_string(), own, width), width),
        }
    }

    /// Joins parts, given from the lowest up, for the clocks in which all of them hold.
    #[track_caller]
    pub fn join(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().filter(|part| part.width > 0).collect();
        if let [only] = &parts[..] {
            return only.clone();
        }
        let text = verilog::join(parts.iter().map(Self::to_string));
        Self::reading(&parts, text, parts.iter().map(|part| part.width).sum())
    }

    /// The same as `join`, with neighbouring bits of one vector written as one range.
    #[track_caller]
    pub fn bundle(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut runs: Vec<Self> = Vec::new();
        for part in parts.into_iter().filter(|part| part.width > 0) {
            let goes_on = |run: &Self| {
                let end = run.low.map(|low| low + run.width);
                (&run.text, run.time) == (&part.text, part.time) && end.is_some() && end == part.low
            };
            match runs.last_mut().filter(|run| goes_on(run)) {
                Some(run) => run.width += part.width,
                None => runs.push(part),
            }
        }
        Self::join(runs)
    }

    /// How a proof finds the vector that it is.
    pub fn probe(&self) -> Probe {
        Probe { chunk_bits: self.chunk_bits, ..Probe::new(&self.text, self.time) }
    }

    /// The bits of that vector that it stands for.
    pub fn bits(&self) -> std::ops::Range<usize> {
        let low = self.low.unwrap_or(0);
        low..low + self.width
    }
}

/// A signal of so many bits, from a format string and the signals that fill it. Their clocks must
/// agree. The string can name nothing else, so no operand goes unchecked.
macro_rules! logic {
    ($width:expr, $text:literal, $($operand:expr),+) => {
        $crate::verilog::Signal::reading(
            [$(std::borrow::Borrow::<$crate::verilog::Signal>::borrow(&$operand)),+],
            format!(concat!($text), $($operand),+),
            $width,
        )
    };
}
pub(crate) use logic;

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.low {
            Some(low) if self.width > 0 => {
                f.write_str(&verilog::slice(&self.text, low, self.width))
            }
            _ => f.write_str(&self.text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Signal;

    #[test]
    fn a_join_holds_while_all_its_parts_do() {
        let (early, late) = (Signal::new("a", 8, 2).lasting(5), Signal::new("b", 4, 4).lasting(9));
        let joined = Signal::join([early.slice(2, 4).slice(1, 2), Signal::constant(0, 0), late]);
        assert_eq!(joined.to_string(), "{b, a[4:3]}");
        assert_eq!((joined.width, joined.time, joined.end()), (6, 4, 6));
    }

    #[test]
    #[should_panic(expected = "a comes at clock 2, but is needed at 3")]
    fn parts_of_different_clocks_do_not_join() {
        Signal::join([Signal::new("a", 1, 2), Signal::new("b", 1, 3)]);
    }

    #[test]
    #[should_panic(expected = "b comes at clock 2, but is needed at 3")]
    fn every_operand_of_an_expression_is_checked() {
        let [a, b, c] = [("a", 3), ("b", 2), ("c", 3)].map(|(name, at)| Signal::new(name, 1, at));
        logic!(1, "{} ? {} : {}", a, b, c);
    }

    #[test]
    fn each_chunk_is_a_clock_later() {
        let chunks = Signal::new("sum", 10, 7).skewed(4).chunks();
        let found: Vec<_> = chunks.iter().map(|chunk| (chunk.to_string(), chunk.time)).collect();
        assert_eq!(found, [("sum[3:0]".into(), 7), ("sum[7:4]".into(), 8), ("sum[9:8]".into(), 9)]);
    }
}
