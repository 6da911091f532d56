//! Searches what the encoder really sent for forbidden patterns. It uses the patterns alone, so
//! it would also catch a fault that the model and the Verilog share.

use std::collections::{BTreeMap, HashSet};

use anyhow::{Context, Result};
use locogen_hdl::Core;
use locogen_model::{BigUint, BuiltIn, Code, Constraint, Symbol};
use locogen_testbench::{Script, frames_of};

use crate::Failure;

/// Follows a stream of symbols, and tells when a pattern ends.
struct Watcher {
    symbol_bits: usize,
    /// The patterns of each length.
    patterns: Vec<(usize, HashSet<Vec<Symbol>>)>,
    /// By the stream's last `TABLE_BITS` bits: whether some pattern ends like them.
    may_end_pattern: Vec<bool>,
}

const TABLE_BITS: usize = 12;

impl Watcher {
    fn new(constraint: &Constraint, symbol_bits: usize) -> Self {
        let mut patterns: BTreeMap<usize, HashSet<Vec<Symbol>>> = BTreeMap::new();
        let mut may_end_pattern = vec![false; 1 << TABLE_BITS];
        for pattern in constraint.patterns() {
            patterns.entry(pattern.len()).or_default().insert(pattern.clone());
            let end = pattern.iter().fold(0, |recent, &next| shift_in(recent, next, symbol_bits));
            let step = 1 << (pattern.len() * symbol_bits).min(TABLE_BITS);
            may_end_pattern[end..].iter_mut().step_by(step).for_each(|entry| *entry = true);
        }
        Self { symbol_bits, patterns: patterns.into_iter().collect(), may_end_pattern }
    }

    fn ends_in_pattern(&self, stream: &[Symbol]) -> bool {
        self.patterns.iter().any(|(length, set)| {
            stream.len().checked_sub(*length).is_some_and(|from| set.contains(&stream[from..]))
        })
    }

    /// Whether a pattern ends in `stream` at or after `from`.
    fn finds(&self, stream: &[Symbol], from: usize) -> bool {
        let mut recent = 0;
        stream.iter().enumerate().any(|(place, &symbol)| {
            recent = shift_in(recent, symbol, self.symbol_bits);
            place >= from && self.may_end_pattern[recent] && self.ends_in_pattern(&stream[..=place])
        })
    }
}

fn shift_in(recent: usize, symbol: Symbol, bits: usize) -> usize {
    (recent << bits | usize::from(symbol)) % (1 << TABLE_BITS)
}

/// The isolation that holds across a switch: that of the weaker code.
fn shared_constraint(a: &Code, b: &Code) -> BuiltIn {
    let either = |kind| a.kind() == Some(kind) || b.kind() == Some(kind);
    [BuiltIn::Os, BuiltIn::Op].into_iter().find(|&kind| either(kind)).unwrap_or(BuiltIn::Ot)
}

/// Checks the driver's log of the encoder's output, in which `segment` starts each segment.
pub(crate) fn check_stream(core: &Core, script: &Script, log: &str) -> Result<Option<Failure>> {
    let modes = core.codec.modes();
    let own: Vec<Watcher> = modes
        .iter()
        .map(|code| Watcher::new(code.constraint(), code.column_bits() - code.uncoded_tracks()))
        .collect();
    let shared = [BuiltIn::Os, BuiltIn::Op, BuiltIn::Ot]
        .map(|kind| (kind, Watcher::new(&kind.constraint(), 3)));
    let reach =
        modes.iter().flat_map(|code| code.constraint().patterns()).map(Vec::len).max().unwrap_or(1)
            - 1;

    // The last columns sent, and the mode of their frame.
    let mut before: (Vec<u8>, Option<usize>) = (Vec::new(), None);
    for (number, (segment, lines)) in
        script.segments.iter().zip(log.split("segment\n").skip(1)).enumerate()
    {
        if segment.pace.reset > 0 {
            before = (core.codec.reset_tail(), None);
        }
        for (transfer, line) in lines.lines().enumerate() {
            let word = BigUint::parse_bytes(line.as_bytes(), 16)
                .context("the simulator's log is damaged")?;
            for frame in frames_of(&word, &script.unit.output, core.options.lanes) {
                let (code, from) = (&modes[frame.mode], before.0.len());
                let columns = [&before.0[..], &code.unpack(&frame.bits)].concat();
                let (watcher, symbols) = (&own[frame.mode], code.symbols_of(&columns));
                let is_broken = match before.1.filter(|&earlier| earlier != frame.mode) {
                    None => watcher.finds(&symbols, from),
                    Some(earlier) => {
                        let kind = shared_constraint(&modes[earlier], code);
                        watcher.finds(&symbols[from..], 0)
                            || shared.iter().any(|(other, watcher)| {
                                *other == kind && watcher.finds(&columns, from)
                            })
                    }
                };
                if is_broken {
                    return Ok(Some(Failure::at(
                        script,
                        number,
                        transfer,
                        "the stream holds a forbidden pattern".into(),
                    )));
                }
                before =
                    (columns[columns.len().saturating_sub(reach)..].to_vec(), Some(frame.mode));
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use locogen_hdl::Options;
    use locogen_model::{Codec, Spec};
    use locogen_testbench::{Fields, shipped};

    use super::*;

    /// Checks a log of frames, each a mode and its columns as digits.
    fn is_refused(codes: &str, frames: &[(u8, &str)]) -> bool {
        let spec = Spec::built_in(codes, 2).unwrap();
        let core = Core::generate(Codec::new(&spec).unwrap(), Options::default_for(&spec)).unwrap();
        let script = shipped(&core).remove(0);
        let line = |&(mode, digits): &(u8, &str)| {
            let data = core.codec.modes()[0]
                .pack(&digits.bytes().map(|digit| digit - b'0').collect::<Vec<_>>());
            format!(
                "{:x}\n",
                Fields { data, id: mode.into(), ..Fields::default() }.pack(&script.unit.output)
            )
        };
        let log = format!("segment\n{}", frames.iter().map(line).collect::<String>());
        check_stream(&core, &script, &log).unwrap().is_some()
    }

    #[test]
    fn finds_patterns_within_and_between_frames_and_after_reset() {
        assert!(!is_refused("ot", &[(0, "0003"), (0, "3000")]));
        assert!(is_refused("ot", &[(0, "0300")]));
        assert!(is_refused("ot", &[(0, "0003"), (0, "0000")]));
        assert!(is_refused("ot", &[(0, "2777")]));
    }

    #[test]
    fn finds_the_longest_pattern_by_its_first_symbol_too() {
        let mut constraint = Constraint::over_digits(16).unwrap();
        let is_taken = |length: &usize| constraint.forbid(&"f".repeat(*length)).is_ok();
        let length = (1..=64).rev().find(is_taken).unwrap();
        let watcher = Watcher::new(&constraint, 4);
        assert!(watcher.finds(&vec![15; length], 0));
        assert!(!watcher.finds(&[vec![7], vec![15; length - 1]].concat(), 0));
    }

    #[test]
    fn holds_a_switch_to_the_weaker_code() {
        assert!(!is_refused("op,ot", &[(0, "0003"), (1, "0000")]));
        assert!(is_refused("op,ot", &[(0, "0002"), (1, "0000")]));
        assert!(is_refused("op,ot", &[(0, "0000"), (1, "0300")]));
    }
}
