//! The software coder against the Python package reedsolo, and against brute force.

use std::process::Command;

use locogen_reed_solomon::{Element, Field, ReedSolomon, SYMBOL_BITS};
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

/// Prints the parity of each word's data, and the word corrected or else nothing.
const SCRIPT: &str = "
import sys, reedsolo
bits, parity, polynomial = map(int, sys.argv[1:4])
codec = reedsolo.RSCodec(parity, nsize=2**bits - 1, c_exp=bits, prim=polynomial)
for line in sys.argv[4:]:
    word = list(map(int, line.split()))
    print(*codec.encode(word[:-parity])[-parity:])
    try:
        print(*codec.decode(word)[1])
    except reedsolo.ReedSolomonError:
        print()
";

fn spelled(word: &[Element]) -> String {
    word.iter().map(Element::to_string).collect::<Vec<_>>().join(" ")
}

fn corrected(code: &ReedSolomon, word: &[Element]) -> Option<Vec<Element>> {
    let (data, parity) = word.split_at(word.len() - code.parity_symbols());
    let mut word = word.to_vec();
    for correction in code.corrections(data, parity)? {
        assert_ne!(correction.error, 0);
        word[correction.place] ^= correction.error;
    }
    Some(word)
}

#[test]
fn parity_and_corrections_are_those_of_reedsolo() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let cases = [
        (4, 4, 11),
        (6, 7, 30),
        (8, 16, 239),
        (10, 32, 503),
        (13, 66, 90),
        (16, 2, 40),
        (9, 150, 301),
    ];
    for (bits, parity, length) in cases {
        let code = ReedSolomon::new(bits, parity);
        let top = code.field().order() as Element;
        let strength = code.strength();
        let damaged = |errors: usize| {
            let mut sent: Vec<Element> =
                (0..length).map(|_| random.random_range(0..=top)).collect();
            sent.extend(code.parity(&sent));
            let (mut word, mut places) = (sent.clone(), Vec::from_iter(0..sent.len()));
            places.shuffle(&mut random);
            places[..errors].iter().for_each(|&at| word[at] ^= random.random_range(1..=top));
            assert_eq!(corrected(&code, &word) == Some(sent), errors <= strength);
            word
        };
        let words = [0, 1, strength, strength, strength + 1, strength + 2].map(damaged);
        let output = Command::new("python3")
            .args(["-c", SCRIPT])
            .args([bits, parity, code.field().polynomial()].map(|number| number.to_string()))
            .args(words.iter().map(|word| spelled(word)))
            .output()
            .expect("python3 runs; `make tools` installs reedsolo for it");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let ours = words.iter().map(|word| {
            let fixed = corrected(&code, word).unwrap_or_default();
            format!("{}\n{}\n", spelled(&code.parity(&word[..length])), spelled(&fixed))
        });
        assert_eq!(String::from_utf8_lossy(&output.stdout), ours.collect::<String>(), "B = {bits}");
    }
}

#[test]
fn a_word_is_corrected_exactly_if_a_codeword_is_near() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for parity in 1..=5 {
        let code = ReedSolomon::new(4, parity);
        let codeword = |number: Element| {
            let data = [number & 15, number >> 4 & 15, number >> 8];
            [&data[..], &code.parity(&data)].concat()
        };
        let codewords: Vec<Vec<Element>> = (0..1 << 12).map(codeword).collect();
        for _ in 0..400 {
            let word: Vec<Element> = (0..3 + parity).map(|_| random.random_range(0..16)).collect();
            let distance =
                |other: &[Element]| other.iter().zip(&word).filter(|(a, b)| a != b).count();
            let near = codewords.iter().find(|other| distance(other) <= code.strength());
            assert_eq!(corrected(&code, &word).as_ref(), near, "{word:?}");
        }
    }
}

#[test]
fn alpha_is_primitive_in_every_field() {
    for bits in SYMBOL_BITS {
        let field = Field::new(bits);
        assert!((1..field.order()).all(|exponent| field.power(exponent) > 1), "B = {bits}");
    }
}
