//! The codec in machine words against the golden model.

use locogen_model::{BigUint, Codec, FastCodec};
use rand::{Rng, RngExt};

use crate::support::{codec, constraint, custom, every_name, seeded};

/// Random messages, those at and just below thresholds, and frames with every kind of damage.
/// Returns the flags that the frames raised.
pub fn assert_fast_path_agrees(codec: &Codec, frames: usize, random: &mut impl Rng) -> u8 {
    let code = &codec.modes()[0];
    let fast = FastCodec::new(code).unwrap();
    let index_mask = (1u128 << code.index_bits()) - 1;
    let message = |number: usize| {
        let noise: u128 = random.random();
        let codeword = code.codeword(&(noise & index_mask).into());
        let threshold = code.index(&codeword[..random.random_range(0..=code.length())]).unwrap();
        let threshold = u128::try_from(threshold).unwrap();
        let index = [noise, threshold, threshold.wrapping_sub(1)][number % 3];
        noise & !index_mask | index & index_mask
    };
    let mut words: Vec<u128> = (0..frames).map(message).collect();
    let mut golden = codec.encoder();
    let expected = words.iter().map(|&message| golden.encode(0, &message.into()));
    let expected: Vec<u128> = expected.map(|frame| frame.try_into().unwrap()).collect();
    let mut encoder = fast.encoder();
    let (first, second) = words.split_at_mut(frames / 7);
    encoder.encode(first);
    encoder.encode(second);
    assert_eq!(words, expected);

    let last = code.codeword(&(code.cardinality(code.length()) - 1u8));
    let columns = vec![0; code.bridge().symbols()].into_iter().chain(last);
    let columns = Vec::from_iter(columns.map(|symbol| symbol << code.uncoded_tracks()));
    words.push(code.pack(&columns).try_into().unwrap());
    words.extend(expected.iter().map(|frame| frame ^ 1 << random.random_range(0..128)));
    words.extend((0..frames / 4).map(|_| random.random::<u128>()));
    let (received, mut flags) = (words.clone(), vec![0; words.len()]);
    fast.decode(&mut words, |place, raised| flags[place] = raised.bits());
    for ((frame, message), &flags) in received.into_iter().zip(words).zip(&flags) {
        let golden = codec.decode(0, &frame.into());
        assert_eq!((BigUint::from(message), flags), (golden.message, golden.flags.bits()));
    }
    flags.into_iter().fold(0, |all, flags| all | flags)
}

#[test]
fn built_in_codes_and_examples() {
    let mut random = seeded(8);
    for name in every_name() {
        let raised = [7, 8, 9, 14, 23, 24, 25, 38].map(|m| {
            println!("{name} at m = {m}");
            assert_fast_path_agrees(&codec(name, m), 700, &mut random)
        });
        assert_eq!(raised.into_iter().fold(0, |all, flags| all | flags) & 3, 3, "{name}");
    }
    assert_eq!(assert_fast_path_agrees(&codec("ot", 2), 3000, &mut random), 7);
}

#[test]
fn the_widest_frames_that_fit() {
    let nearly_free = |m| custom(constraint("01", "0110100110010110"), m).unwrap();
    let widest = nearly_free(127 - nearly_free(20).modes()[0].bridge().symbols());
    assert_eq!(widest.frame_bits(), 127);
    assert_fast_path_agrees(&widest, 500, &mut seeded(9));
    assert!(FastCodec::new(&codec("ot", 40).modes()[0]).is_some());
    assert!(FastCodec::new(&codec("ot", 41).modes()[0]).is_none());
}
