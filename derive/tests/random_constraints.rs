//! Holds derived codes to a plain search for the patterns, and to the running sum.

use locogen_derive::{Deriver, Effort};
use locogen_model::{
    AnyCode, BigUint, Constraint, Decoder, Encoder, Source, Spec,
    table::{Rule, Size, TableCode},
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const FRAMES: usize = 2000;

fn derived(spec: &Spec, frame: impl Fn(f64) -> Size) -> Option<TableCode> {
    let deriver = Deriver::new(Rule::new(spec).ok()?).ok()?;
    deriver.derive(&[frame(deriver.capacity)], Effort::Quick, &())
}

fn custom(alphabet: usize, patterns: &[impl AsRef<str>]) -> Spec {
    let mut constraint = Constraint::over_digits(alphabet).unwrap();
    patterns.iter().for_each(|pattern| constraint.forbid(pattern.as_ref()).unwrap());
    Spec::new(Source::Custom(constraint), 0)
}

fn check(code: &TableCode, random: &mut ChaCha8Rng) {
    let (widths, info, mut encoder) = (code.widths(0), code.figures(), Encoder::new(code));
    let messages = Vec::from_iter(
        (0..FRAMES).map(|_| BigUint::from(random.random_range(0..1u64 << widths.message_bits))),
    );
    let mut frames = Vec::from_iter(messages.iter().map(|message| encoder.encode(0, message)));
    frames.extend(encoder.finish());
    let columns = frames.iter().flat_map(|frame| widths.unpack(frame));
    let symbols = Vec::from_iter(columns.map(|column| column >> widths.uncoded_tracks));
    assert_eq!(code.constraint(0).first_violation(&symbols), None);
    let longest = symbols.chunk_by(|a, b| a == b).map(<[_]>::len).max();
    assert!(info.max_run.is_none_or(|most| longest <= Some(most)));
    if let Some((bound, levels)) = info.balance.zip(code.rule().levels()) {
        let sums =
            levels.waveform(&symbols).into_iter().scan(info.start_sum.unwrap(), |sum, level| {
                *sum += i64::from(level);
                Some(sum.abs())
            });
        assert!(sums.max() <= Some(bound as i64));
    }

    let decode = |frames: &[BigUint]| {
        let mut decoder = Decoder::default();
        Vec::from_iter(frames.iter().filter_map(|frame| decoder.decode(code, 0, frame)))
    };
    assert!(
        decode(&frames)
            .iter()
            .map(|it| (&it.message, it.flags.any()))
            .eq(messages.iter().map(|it| (it, false)))
    );
    assert_eq!(info.look_behind, 0);
    for _ in 0..100 {
        let (mut damaged, place) =
            (frames[..60].to_vec(), random.random_range(0..widths.frame_symbols));
        damaged[30] ^= BigUint::from(random.random_range(1..1u32 << widths.column_bits))
            << (place * widths.column_bits);
        let wrong = decode(&damaged)
            .into_iter()
            .zip(&messages)
            .map(|(got, sent)| (got.message ^ sent).count_ones());
        assert!(wrong.sum::<u64>() <= info.max_wrong_bits as u64);
    }
}

#[test]
fn codes_of_random_constraints_keep_them_and_decode() {
    let (mut random, mut found) = (ChaCha8Rng::seed_from_u64(30), 0);
    for case in 0..12 {
        let alphabet = [2, 3, 4, 6][case % 4];
        let pattern = |_| {
            let length = random.random_range(2..4) + 2 * usize::from(alphabet == 2);
            String::from_iter((0..length).map(|_| random.random_range(0..alphabet).to_string()))
        };
        let spec = custom(alphabet, &Vec::from_iter((0..alphabet).map(pattern)));
        let spec = if case % 3 == 0 { spec.with_balance(2 * alphabet) } else { spec };
        let symbols = 8 / alphabet + 1;
        if let Some(code) = derived(&spec, |capacity| Size {
            bits: (0.9 * capacity * symbols as f64) as usize,
            symbols,
        }) {
            check(&code, &mut random);
            found += 1;
        }
    }
    assert!(found >= 10, "{found}");
}

#[test]
fn so_do_those_with_a_polarity_an_uncoded_track_or_a_waveform() {
    let toggling = custom(2, &["11", "00000000"]).with_rll("1,7".parse().unwrap()).with_balance(5);
    let built_in = |name| Spec::built_in(name, 0).unwrap();
    let cases = [(built_in("ot"), "5:2"), (built_in("st"), "5:4"), (toggling, "1:2")];
    for (number, (spec, frame)) in cases.into_iter().enumerate() {
        let code = derived(&spec, |_| frame.parse().unwrap()).unwrap();
        assert!(number > 0 || code.relative().is_some());
        check(&code, &mut ChaCha8Rng::seed_from_u64(1));
    }
}

/// Marcus, Roth and Siegel give four states as the least for this rate.
#[test]
fn rll_1_7_takes_the_fewest_states_known() {
    let code = derived(&custom(2, &["11", "00000000"]), |_| Size { bits: 2, symbols: 3 }).unwrap();
    assert_eq!((code.figures().states, code.figures().max_run), (4, Some(7)));
}
