//! A core's codes side by side: the sizes that they share, and how logic chooses between them.

use locogen_model::{Code, Codec, bits_for};

use crate::verilog::{Signal, decimal};

#[derive(Clone, Copy)]
pub(crate) struct Modes<'a> {
    pub codec: &'a Codec,
}

impl Modes<'_> {
    pub fn modes(&self) -> usize {
        self.codec.modes().len()
    }

    /// Zero for a single mode.
    pub fn mode_bits(&self) -> usize {
        bits_for(self.modes())
    }

    /// What the Verilog's names for one of several modes start with.
    pub fn prefix(&self, mode: usize) -> String {
        match self.codec.modes() {
            [_] => String::new(),
            codes => codes[mode].name().to_uppercase().replace('-', "_") + "_",
        }
    }

    pub fn column_bits(&self) -> usize {
        self.codec.widest(Code::column_bits)
    }

    pub fn length(&self) -> usize {
        self.codec.spec().length
    }

    /// How many symbols follow the one at `position`. The first is at position 0.
    pub fn remaining(&self, position: usize) -> usize {
        self.length() - 1 - position
    }

    /// The signal that `value` gives for the mode in `mode`, as wide as the widest.
    #[track_caller]
    pub fn by_mode(&self, mode: &Signal, value: impl Fn(usize, &Code) -> Signal) -> Signal {
        let codes = self.codec.modes().iter().enumerate();
        let values: Vec<Signal> = codes.map(|(mode, code)| value(mode, code)).collect();
        let width = values.iter().map(|value| value.width).max().unwrap_or(0);
        let texts: Vec<String> = values.iter().map(|v| v.widened(width).to_string()).collect();
        if width == 0 || texts.iter().all(|text| *text == texts[0]) {
            return values[0].widened(width);
        }
        Signal::reading(
            values.iter().chain([mode]),
            select_by_mode(&mode.to_string(), texts),
            width,
        )
    }
}

/// A Verilog expression that takes one of `values` by the mode in `signal`. A number that names no
/// mode counts as 0.
pub(crate) fn select_by_mode(signal: &str, values: Vec<String>) -> String {
    let others = values.iter().enumerate().filter(|(_, value)| **value != values[0]);
    let bits = bits_for(values.len());
    let test = |(mode, value)| format!("{signal} == {} ? {value} : ", decimal(bits, mode));
    others.map(test).collect::<String>() + &values[0]
}
