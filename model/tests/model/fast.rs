//! The codec in machine words against the golden model.

use locogen_model::{
    BatchDecoder, BatchEncoder, BigUint, Codec, FastDecoder, FastEncoder, bit_field, bits,
};
use rand::{Rng, RngExt};

use crate::no_bridge::direct;
use crate::support::{bounded, codec, constraint, custom, every_name, random_bits, seeded};

fn end_to_end(words: &[BigUint], bits: usize) -> Vec<u8> {
    let all = words.iter().flat_map(|word| (0..bits as u64).map(|bit| u8::from(word.bit(bit))));
    let byte = |bits: &[u8]| bits.iter().rfold(0, |byte, bit| byte << 1 | bit);
    Vec::from_iter(all).chunks(8).map(byte).collect()
}

/// Random messages, those at and just below thresholds, and frames with every kind of damage.
/// Returns the flags that the frames raised.
pub fn assert_fast_path_agrees(codec: &Codec, count: usize, random: &mut impl Rng) -> u8 {
    let code = &codec.modes()[0];
    let (index_bits, message_bits, frame_bits) =
        (code.index_bits(), code.message_bits(), code.frame_bits());
    let message = |number: usize| {
        let noise = random_bits(random, index_bits);
        let codeword = code.codeword(&noise);
        let threshold = code.index(&codeword[..random.random_range(0..=code.length())]).unwrap();
        let below = &threshold + (BigUint::from(1u8) << index_bits) - 1u8;
        let index = bit_field(&[noise, threshold, below][number % 3], 0, index_bits);
        random_bits(random, message_bits - index_bits) << index_bits | index
    };
    let messages = Vec::from_iter((0..count).map(message));
    let (mut golden, mut encoder) = (codec.encoder(), FastEncoder::new(code).unwrap());
    let (mut frames, mut bytes) = (Vec::new(), Vec::new());
    for batch in [&messages[count / 7..], &[], &messages[..count / 7]] {
        let expected = Vec::from_iter(batch.iter().map(|message| golden.encode(0, message)));
        encoder.encode(&end_to_end(batch, message_bits), batch.len(), &mut bytes);
        assert!(bytes == end_to_end(&expected, frame_bits), "{:?}", codec.spec());
        frames.extend(expected);
    }

    let last = code.codeword(&(code.total() - 1u8));
    let columns = vec![0; code.joint().symbols()].into_iter().chain(last);
    let columns = Vec::from_iter(columns.map(|symbol| symbol << code.uncoded_tracks()));
    let flip = |frame| frame ^ BigUint::from(1u8) << random.random_range(0..frame_bits);
    let mut damaged = Vec::from_iter(frames.iter().map(flip));
    damaged.extend([code.pack(&columns), (BigUint::from(1u8) << frame_bits) - 1u8]);
    damaged.extend((0..count / 4).map(|_| random_bits(random, frame_bits)));
    let (mut decoder, mut raised) = (FastDecoder::new(code).unwrap(), 0);
    for batch in [damaged, Vec::new(), frames] {
        let decoded = batch.iter().map(|frame| codec.decode(0, frame));
        let (messages, flags): (Vec<_>, Vec<_>) = decoded.map(|d| (d.message, d.flags)).unzip();
        let flagged = decoder.decode(&end_to_end(&batch, frame_bits), batch.len(), &mut bytes);
        assert!(bytes == end_to_end(&messages, message_bits), "{:?}", codec.spec());
        assert_eq!(flagged, Vec::from_iter(flags.into_iter().enumerate().filter(|f| f.1.any())));
        raised = flagged.iter().fold(raised, |all, (_, flags)| all | flags.bits());
    }
    raised
}

#[test]
fn built_in_codes_and_examples() {
    let mut random = seeded(8);
    for name in every_name() {
        let raised = [7, 8, 9, 14, 23, 24, 25, 38]
            .map(|m| assert_fast_path_agrees(&codec(name, m), 300, &mut random));
        assert_eq!(raised.into_iter().fold(0, |all, flags| all | flags) & 3, 3, "{name}");
    }
    assert_eq!(assert_fast_path_agrees(&codec("ot", 2), 3000, &mut random), 7);
}

#[test]
fn bounded_codes_of_any_length() {
    let mut random = seeded(14);
    for name in every_name() {
        for (m, precision) in [(23, 7), (81, 1), (100, 57), (130, 90), (256, 8)] {
            assert_fast_path_agrees(&bounded(name, m, precision), 40, &mut random);
        }
    }
    assert_fast_path_agrees(&bounded("ot", 1024, 13), 40, &mut random);
}

#[test]
fn long_patterns_and_long_bridges() {
    let sparse = Vec::from_iter((0..14).map(|zeros| format!("1{}1", "0".repeat(zeros)))).join(",");
    for (symbols, patterns) in [("01", sparse), ("012", "0120112".repeat(9))] {
        let spec = custom(constraint(symbols, &patterns), 70).unwrap().spec().clone();
        assert_fast_path_agrees(
            &Codec::new(&spec.with_precision(9)).unwrap(),
            100,
            &mut seeded(15),
        );
    }
}

#[test]
fn on_both_sides_of_the_widest_machine_word() {
    let mut random = seeded(9);
    let dna = direct("ACGT", "AAAA,CCCC,GGGG,TTTT", 150).with_balance(15);
    for codec in [
        codec("ot", 49),
        codec("ot", 50),
        bounded("ot", 81, 123),
        bounded("ot", 81, 127),
        codec("st", 300),
        custom(constraint("012", "00,121"), 140).unwrap(),
        Codec::new(&dna).unwrap(),
    ] {
        assert_eq!(assert_fast_path_agrees(&codec, 100, &mut random) & 3, 3, "{:?}", codec.spec());
    }
}

#[test]
fn tables_that_would_be_too_large_are_not_built() {
    let codec = codec("ot-all", 1024);
    let code = &codec.modes()[0];
    assert!(FastEncoder::new(code).is_none() && FastDecoder::new(code).is_none());
}

#[test]
fn threads_share_a_codes_tables_and_a_shortened_code_has_its_own() {
    let long = &bounded("ot", 40, 8);
    let agrees = |codec: &Codec, seed| _ = assert_fast_path_agrees(codec, 50, &mut seeded(seed));
    std::thread::scope(|scope| (0..4).for_each(|seed| _ = scope.spawn(move || agrees(long, seed))));
    agrees(&long.clone(), 4);
    agrees(&long.shortened(23).unwrap(), 5);
}

#[test]
fn columns_and_wide_values_lie_end_to_end() {
    let mut random = seeded(16);
    for (width, count) in (1..=16).flat_map(|width| (0..70).map(move |count| (width, count))) {
        let values = Vec::from_iter((0..count).map(|_| random.random::<u16>() >> (16 - width)));
        let bytes = end_to_end(&Vec::from_iter(values.iter().map(|&it| it.into())), width);
        let filled = [&values[..], &[0; 20]].concat();
        assert_eq!(bits::pack_wide(&values, width), bytes);
        assert_eq!(Vec::from_iter(bits::unpack(&bytes, width, count + 20)), filled);
        if width <= 8 {
            let columns = Vec::from_iter(filled.iter().map(|&it| it as u8));
            assert_eq!(bits::pack(&columns[..count], width), bytes);
            assert_eq!(bits::columns(&bytes, width, count + 20), columns);
        }
    }
}
