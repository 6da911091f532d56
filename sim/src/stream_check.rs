//! Holds what the encoder really sent against the patterns and the levels alone, so it would also
//! catch a fault that the model and the Verilog share.

use anyhow::{Context, Result};
use locogen_model::{AnyCode, BigUint, BuiltIn, Code, Codec, Symbol};
use locogen_testbench::{Script, frames_of};

use crate::{Failure, patterns::Watcher};

const FORBIDDEN: &str = "the stream holds a forbidden pattern";
const PAST_THE_BOUND: &str = "the running sum passes its bound";
const NOT_BACK_AT_ZERO: &str = "the running sum is not 0 at a frame's end";
const NO_TRANSITION: &str = "a frame is one symbol repeated";

/// The kinds of isolation, from the weakest. Across a switch, a bridge keeps the weaker code's out.
const ISOLATIONS: [BuiltIn; 4] = [BuiltIn::None, BuiltIn::Os, BuiltIn::Op, BuiltIn::Ot];

/// Follows one encoder's stream, frame by frame.
struct Stream<'a> {
    code: &'a dyn AnyCode,
    by_mode: Vec<Watcher>,
    by_isolation: [Watcher; ISOLATIONS.len()],
    /// Of the patterns that were added to every mode.
    further: Option<Watcher>,
    /// How far back a pattern can begin.
    reach: usize,
    /// The last columns sent, and the mode of their frame.
    tail: Vec<u8>,
    mode: Option<usize>,
    /// Which level is shown, where each 1 turns the waveform over.
    polarity: usize,
    sum: i64,
}

impl<'a> Stream<'a> {
    fn new(code: &'a dyn AnyCode) -> Self {
        let watcher = |mode| {
            let widths = code.widths(mode);
            Watcher::new(code.constraint(mode), widths.column_bits - widths.uncoded_tracks)
        };
        let patterns = (0..code.mode_count()).flat_map(|mode| code.constraint(mode).patterns());
        let further = code.loco().and_then(|codec| codec.spec().source.further());
        let mut stream = Self {
            code,
            by_mode: (0..code.mode_count()).map(watcher).collect(),
            by_isolation: ISOLATIONS.map(|kind| Watcher::new(&kind.constraint(), 3)),
            further: further.map(|further| Watcher::new(further, 3)),
            reach: patterns.map(Vec::len).max().unwrap_or(1) - 1,
            tail: Vec::new(),
            mode: None,
            polarity: 0,
            sum: 0,
        };
        stream.reset();
        stream
    }

    fn reset(&mut self) {
        self.tail = self.code.loco().map(Codec::reset_tail).unwrap_or_default();
        self.sum = self.code.balance(0).map_or(0, |balance| balance.start);
        (self.mode, self.polarity) = (None, 0);
    }

    fn symbols_of(&self, mode: usize, columns: &[u8]) -> Vec<Symbol> {
        let tracks = self.code.widths(mode).uncoded_tracks;
        columns.iter().map(|column| column >> tracks).collect()
    }

    /// The first rule that this frame breaks.
    fn take(&mut self, mode: usize, frame: &[u8]) -> Result<(), &'static str> {
        self.check_patterns(mode, frame)?;
        let symbols = self.symbols_of(mode, frame);
        // A bridge breaks runs by itself.
        if let Some(code) = self.code.loco().map(|codec| &codec.modes()[mode])
            && code.joint().bridge().is_none()
            && code.kind().is_some_and(BuiltIn::is_self_clocking)
            && symbols.iter().all(|symbol| *symbol == symbols[0])
        {
            return Err(NO_TRANSITION);
        }
        self.check_sum(mode, &symbols)
    }

    fn check_patterns(&mut self, mode: usize, frame: &[u8]) -> Result<(), &'static str> {
        let (columns, from) = ([&self.tail, frame].concat(), self.tail.len());
        let (own, symbols) = (&self.by_mode[mode], self.symbols_of(mode, &columns));
        let earlier = self.mode.replace(mode).filter(|&earlier| earlier != mode);
        let first_own = if earlier.is_some() { from } else { 0 };
        let bridged = self.code.loco().filter(|codec| codec.spec().has_bridge());
        let across_the_switch = earlier.zip(bridged).map(|(earlier, codec)| {
            let weaker = isolation(&codec.modes()[mode]).min(isolation(&codec.modes()[earlier]));
            [&self.by_isolation[weaker]].into_iter().chain(&self.further)
        });
        let is_broken = own.finds(&symbols[first_own..], from - first_own)
            || across_the_switch.into_iter().flatten().any(|kept| kept.finds(&columns, from));
        self.tail = columns[columns.len().saturating_sub(self.reach).max(first_own)..].to_vec();
        if is_broken { Err(FORBIDDEN) } else { Ok(()) }
    }

    fn check_sum(&mut self, mode: usize, symbols: &[Symbol]) -> Result<(), &'static str> {
        let Some(balance) = self.code.balance(mode) else { return Ok(()) };
        for symbol in symbols.iter().map(|&symbol| usize::from(symbol)) {
            self.polarity ^= usize::from(symbol == 1);
            let shown = if balance.levels.toggles() { self.polarity } else { symbol };
            self.sum += i64::from(*balance.levels.values().get(shown).ok_or(FORBIDDEN)?);
            if self.sum.unsigned_abs() > balance.bound as u64 {
                return Err(PAST_THE_BOUND);
            }
        }
        if self.sum != 0 && balance.ends_frames_at_zero { Err(NOT_BACK_AT_ZERO) } else { Ok(()) }
    }
}

/// The place in [`ISOLATIONS`] of the strongest that a built-in code keeps out.
fn isolation(code: &Code) -> usize {
    let own = code.kind().map(|kind| if kind == BuiltIn::Checker { BuiltIn::None } else { kind });
    ISOLATIONS.iter().position(|&kind| own == Some(kind)).unwrap_or(ISOLATIONS.len() - 1)
}

/// Checks the driver's log of an encoder's output, in which `segment` starts each segment.
pub(crate) fn check_stream(
    code: &dyn AnyCode,
    lanes: usize,
    script: &Script,
    log: &str,
) -> Result<Option<Failure>> {
    let mut stream = Stream::new(code);
    let segments = script.segments.iter().zip(log.split("segment\n").skip(1));
    for (number, (segment, lines)) in segments.enumerate() {
        if segment.pace.reset > 0 {
            stream.reset();
        }
        for (transfer, line) in lines.lines().enumerate() {
            let word = BigUint::parse_bytes(line.as_bytes(), 16)
                .context("the simulator's log is damaged")?;
            for frame in frames_of(&word, &script.unit.output, lanes) {
                let columns = code.widths(frame.mode).unpack(&frame.bits);
                if let Err(reason) = stream.take(frame.mode, &columns) {
                    return Ok(Some(Failure::at(script, number, transfer, reason.into())));
                }
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use locogen_hdl::{Options, Unit};
    use locogen_model::{Constraint, Source, Spec};
    use locogen_testbench::{Fields, Pace, Segment};

    use super::*;

    /// Why a log of frames is refused. Each is a mode and its columns as digits.
    fn refusal(spec: &Spec, frames: &[(u8, &str)]) -> Option<String> {
        let codec = Codec::new(spec).unwrap();
        let unit = Unit::encoder(&codec, &Options::default_for(spec));
        let line = |&(mode, digits): &(u8, &str)| {
            let columns = Vec::from_iter(digits.bytes().map(|digit| digit - b'0'));
            let data = codec.modes()[0].pack(&columns);
            let word = Fields { data, id: mode.into(), ..Fields::default() }.pack(&unit.output);
            format!("{word:x}\n")
        };
        let log = format!("segment\n{}", frames.iter().map(line).collect::<String>());
        let (inputs, expected) = (Vec::new(), Vec::new());
        let segments = vec![Segment { check: "", pace: Pace::STEADY, inputs, expected }];
        let failure = check_stream(&codec, 1, &Script { unit, segments }, &log).unwrap();
        failure.map(|failure| failure.reason)
    }

    fn is_refused(codes: &str, frames: &[(u8, &str)]) -> bool {
        refusal(&Spec::built_in(codes, 2).unwrap(), frames).is_some()
    }

    fn binary(patterns: &[&str], length: usize) -> Spec {
        let mut constraint = Constraint::over_digits(2).unwrap();
        patterns.iter().for_each(|pattern| constraint.forbid(pattern).unwrap());
        Spec::new(Source::Custom(constraint), length)
    }

    #[test]
    fn finds_patterns_within_and_between_frames_and_after_reset() {
        assert!(!is_refused("ot", &[(0, "0003"), (0, "3000")]));
        assert!(is_refused("ot", &[(0, "0300")]));
        assert!(is_refused("ot", &[(0, "0003"), (0, "0000")]));
        assert!(is_refused("ot", &[(0, "2777")]));
    }

    #[test]
    fn holds_a_bridged_switch_to_the_weaker_code() {
        assert!(!is_refused("op,ot", &[(0, "0003"), (1, "0000")]));
        assert!(is_refused("op,ot", &[(0, "0002"), (1, "0000")]));
        assert!(is_refused("op,ot", &[(0, "0000"), (1, "0300")]));
        assert!(!is_refused("ot,none", &[(1, "02"), (0, "0000")]));
    }

    #[test]
    fn holds_a_bridged_switch_to_the_further_patterns() {
        let source = Source::built_in("op,ot").unwrap().forbidding(|all| all.forbid("111"));
        let spec = Spec::new(source.unwrap(), 2);
        assert_eq!(refusal(&spec, &[(0, "0011"), (1, "0000")]), None);
        assert_eq!(refusal(&spec, &[(0, "0011"), (1, "1000")]).unwrap(), FORBIDDEN);
    }

    #[test]
    fn with_no_bridge_only_a_switch_excuses_a_pattern_across_the_joint() {
        let spec = Spec::built_in("op,ot", 4).unwrap().without_bridge();
        assert_eq!(refusal(&spec, &[(0, "0102"), (0, "0100")]).unwrap(), FORBIDDEN);
        assert_eq!(refusal(&spec, &[(0, "0102"), (1, "0100")]), None);
        assert_eq!(refusal(&spec, &[(0, "0102"), (1, "0300")]).unwrap(), FORBIDDEN);
        assert_eq!(refusal(&spec, &[(1, "7777")]).unwrap(), NO_TRANSITION);
    }

    #[test]
    fn follows_the_running_sum() {
        let spec = binary(&["000000"], 6).with_balance(2);
        assert_eq!(refusal(&spec, &[(0, "110010"), (0, "001101")]), None);
        assert_eq!(refusal(&spec, &[(0, "111000")]).unwrap(), PAST_THE_BOUND);
        assert_eq!(refusal(&spec, &[(0, "101011")]).unwrap(), NOT_BACK_AT_ZERO);
    }

    /// `100100` is three clocks up and three down, and `101010` is up for four clocks of six.
    #[test]
    fn follows_the_sum_of_a_waveform_that_toggles() {
        let spec = binary(&["11", "0000"], 12).with_rll("1,3".parse().unwrap()).with_balance(3);
        assert_eq!(refusal(&spec, &[(0, "100100100100")]), None);
        assert_eq!(refusal(&spec, &[(0, "100100101010")]).unwrap(), NOT_BACK_AT_ZERO);
        assert_eq!(refusal(&spec, &[(0, "100010001010")]).unwrap(), PAST_THE_BOUND);
    }
}
