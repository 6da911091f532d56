use std::{fs, path::Path};

use locogen_model::{
    BadRequest, BigUint, BuiltIn, Code, Codec, CodedFile, Constraint, Damage, Source, Spec,
    StreamError, bit_field,
};
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub type Word = Vec<u8>;

/// The files in examples/constraints, each with its symbols.
pub const EXAMPLES: [(&str, &str); 5] = [
    ("rll-1-7", "01"),
    ("rll-2-7", "01"),
    ("binary-loco", "01"),
    ("flash", "0123"),
    ("dna", "ATGC"),
];

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn random_bytes(random: &mut impl Rng, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    random.fill_bytes(&mut bytes);
    bytes
}

pub fn random_bits(random: &mut impl Rng, bits: usize) -> BigUint {
    bit_field(&BigUint::from_bytes_le(&random_bytes(random, bits.div_ceil(8))), 0, bits)
}

/// A random digit string of this length.
pub fn random_pattern(random: &mut impl Rng, alphabet: usize, length: usize) -> String {
    (0..length).map(|_| format!("{:X}", random.random_range(0..alphabet))).collect()
}

pub fn code(kind: BuiltIn, length: usize) -> Code {
    Code::built_in(kind, length).unwrap()
}

pub fn constraint(symbols: &str, patterns: &str) -> Constraint {
    let mut constraint = Constraint::over_symbols(symbols).unwrap();
    for pattern in patterns.split([',', ' ']).filter(|pattern| !pattern.is_empty()) {
        constraint.forbid(pattern).unwrap();
    }
    constraint
}

pub fn custom(constraint: Constraint, length: usize) -> Result<Codec, BadRequest> {
    Codec::new(&Spec::new(Source::Custom(constraint), length))
}

/// The codec of an example constraint, or of a list of built-in codes.
pub fn codec(name: &str, length: usize) -> Codec {
    let Some((_, symbols)) = EXAMPLES.iter().find(|(example, _)| *example == name) else {
        return Codec::new(&Spec::built_in(name, length).unwrap()).unwrap();
    };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/constraints");
    let text = fs::read_to_string(folder.join(format!("{name}.txt"))).unwrap();
    let patterns = Vec::from_iter(text.lines().filter(|line| !line.starts_with('#')));
    custom(constraint(symbols, &patterns.join(",")), length).unwrap()
}

pub fn bounded(name: &str, length: usize, precision: usize) -> Codec {
    Codec::new(&codec(name, length).spec().clone().with_precision(precision)).unwrap()
}

/// The names of the built-in codes and of the examples.
pub fn every_name() -> impl Iterator<Item = &'static str> {
    BuiltIn::CONSTRAINED.map(BuiltIn::name).into_iter().chain(EXAMPLES.map(|(name, _)| name))
}

/// Every word of this length, in lexicographic order.
pub fn all_words(alphabet: usize, length: usize) -> impl Iterator<Item = Word> + Clone {
    (0..alphabet.pow(length as u32)).map(move |number| {
        let digit = |place: usize| (number / alphabet.pow(place as u32) % alphabet) as u8;
        (0..length).rev().map(digit).collect()
    })
}

pub fn longest_run(symbols: &[u8]) -> usize {
    symbols.chunk_by(|a, b| a == b).map(<[u8]>::len).max().unwrap_or(0)
}

pub fn four_places(value: f64) -> String {
    format!("{value:.4}")
}

pub fn encode_file(codec: &Codec, data: &[u8]) -> Vec<u8> {
    let mut coded = Vec::new();
    assert_eq!(locogen_model::encode_file(codec, data, &mut coded).unwrap(), data.len() as u64);
    coded
}

pub struct Reading {
    pub data: Vec<u8>,
    pub damage: Vec<Damage>,
    pub result: Result<u64, StreamError>,
}

pub fn decode_file(coded: &[u8], salvage: bool) -> Reading {
    let (mut data, mut damage) = (Vec::new(), Vec::new());
    let result = CodedFile::open(coded)
        .and_then(|file| file.decode(&mut data, salvage, |fault| damage.push(fault)));
    Reading { data, damage, result }
}

#[track_caller]
pub fn assert_says(problem: impl ToString, words: &str) {
    let problem = problem.to_string();
    assert!(problem.contains(words), "{problem:?} does not say {words:?}");
}
