//! Coded files, whole and damaged.

use std::io::{self, Read};

use locogen_model::{AnyCode, BigUint, CodedFile, Damage, StreamError, bit_field};

use crate::support::*;

/// For `ot` at m = 23: the header's bytes, and a block's before and after coding.
const HEADER: usize = 43;
const BLOCK: usize = 128 * 62 - 4;
const CODED_BLOCK: usize = 128 * 75;
const TRAILER: usize = 24;

fn sample(length: usize) -> (Vec<u8>, Vec<u8>) {
    let data = random_bytes(&mut seeded(10), length);
    let coded = encode_file(&codec("ot", 23), &data);
    (data, coded)
}

fn problem(coded: &[u8]) -> String {
    decode_file(coded, false).result.unwrap_err().to_string()
}

#[test]
fn lengths_around_block_ends_come_back() {
    let mut random = seeded(11);
    for (name, m) in [("ot", 23), ("ot", 2), ("os", 41), ("st", 40), ("dna", 32), ("rll-2-7", 7)] {
        let codec = codec(name, m);
        let block = 128 * codec.message_bits() - 4;
        for length in (0..10).chain(block - 9..block + 3).chain([2 * block, 2 * block + 1]) {
            let data = random_bytes(&mut random, length);
            let read = decode_file(&encode_file(&codec, &data), false);
            assert_eq!(read.result.unwrap(), length as u64, "{name} at m = {m}");
            assert!(read.data == data && read.damage.is_empty(), "{name} {m}, {length} bytes");
        }
    }
}

/// Builds the body from the description in docs/formats.md, with the golden model.
#[test]
fn the_body_is_one_stream_of_the_golden_models_frames() {
    for (name, m) in [("ot", 23), ("op", 40), ("st", 5), ("st", 49), ("ot", 81), ("flash", 9)] {
        let codec = codec(name, m);
        let (message_bits, frame_bits) = (codec.message_bits(), codec.frame_bits());
        let block = 128 * message_bits - 4;
        let data = random_bytes(&mut seeded(12), block + 100);
        let mut messages = Vec::new();
        for (number, part) in (0..).zip(data.chunks(block)) {
            let mut checksum = crc32fast::Hasher::new_with_initial(number);
            checksum.update(part);
            messages.extend([part, &checksum.finalize().to_le_bytes()].concat());
        }
        let frames = (8 * messages.len()).div_ceil(message_bits);
        let messages = BigUint::from_bytes_le(&messages);
        let (mut encoder, mut body) = (codec.encoder(), BigUint::ZERO);
        for frame in 0..frames {
            let message = bit_field(&messages, frame * message_bits, message_bits);
            body |= encoder.encode(0, &message) << (frame * frame_bits);
        }
        let coded = encode_file(&codec, &data);
        let header = encode_file(&codec, b"").len() - TRAILER;
        assert_eq!(coded.len(), header + (frames * frame_bits).div_ceil(8) + TRAILER);
        assert!(
            BigUint::from_bytes_le(&coded[header..coded.len() - TRAILER]) == body,
            "{name} {m}"
        );
    }
}

#[test]
fn a_file_names_the_code_of_its_mode() {
    let mut coded = Vec::new();
    locogen_model::encode_file(&*codec("op,ot", 23).alone(1).unwrap(), &b"data"[..], &mut coded)
        .unwrap();
    assert_eq!(coded, encode_file(&codec("ot", 23), b"data"));
    let dna = codec("dna", 12);
    assert_eq!(
        CodedFile::open(&encode_file(&dna, b"data")[..]).unwrap().code().mapping(),
        dna.mapping()
    );
}

#[test]
fn every_changed_bit_and_every_cut_is_noticed() {
    let data = b"thirty-one bytes of user's data";
    let coded = encode_file(&codec("st", 5), data);
    for bit in 0..8 * coded.len() {
        let mut changed = coded.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        let read = decode_file(&changed, false);
        assert!(matches!(read.result, Err(StreamError::Damaged(_))), "bit {bit}");
        assert!(data.starts_with(&read.data), "bit {bit}");
    }
    for length in 0..coded.len() {
        let expected = match length {
            0 => "empty",
            1..42 => "ends inside its header",
            _ => "cut short",
        };
        assert_says(problem(&coded[..length]), expected);
    }
}

#[test]
fn damage_is_placed_and_the_rest_can_be_salvaged() {
    let (data, mut coded) = sample(3 * BLOCK + 10);
    // Frame 1032 starts at a whole byte. Columns 3 and 4 of it become 0 and 2.
    let frame = HEADER + 1032 * 75 / 8;
    coded[frame + 1] = 2 << 4;
    let strict = decode_file(&coded, false);
    assert_says(strict.result.unwrap_err(), "damage in 1 of 4 blocks");
    assert_eq!(strict.data, data[..BLOCK]);
    let [Damage::Frame { frame: 1032, flags }, block] = &strict.damage[..] else {
        panic!("{:?}", strict.damage)
    };
    assert!(flags.forbidden_pattern);
    let bytes = [BLOCK as u64, 2 * BLOCK as u64 - 1];
    assert_eq!(*block, Damage::Block { frames: [1024, 2047], bytes });

    let salvaged = decode_file(&coded, true);
    assert!(salvaged.result.is_err() && salvaged.data.len() == data.len());
    let wrong = Vec::from_iter((0..data.len()).filter(|&at| salvaged.data[at] != data[at]));
    assert!(!wrong.is_empty() && wrong.iter().all(|at| (BLOCK + 62..BLOCK + 70).contains(at)));
}

#[test]
fn blocks_of_valid_frames_in_the_wrong_order_fail() {
    let (_, mut coded) = sample(3 * BLOCK);
    coded[HEADER..HEADER + 2 * CODED_BLOCK].rotate_left(CODED_BLOCK);
    let read = decode_file(&coded, false);
    assert!(matches!(read.damage[..], [Damage::Block { .. }, Damage::Block { .. }]));
    assert!(read.data.is_empty());
}

#[test]
fn a_cut_file_gives_up_its_whole_frames() {
    let (data, coded) = sample(2 * BLOCK);
    let cut = &coded[..HEADER + CODED_BLOCK + 75];
    assert_says(problem(cut), "cut short near frame 1032");
    assert_eq!(decode_file(cut, false).data, data[..BLOCK]);
    assert_eq!(decode_file(cut, true).data, data[..BLOCK + 62]);
}

#[test]
fn added_and_lost_bytes_are_told_apart() {
    for length in [0, 5, BLOCK - 1, BLOCK, BLOCK + 5] {
        let (data, coded) = sample(length);
        for extra in [vec![b'\n'], vec![0; 3 * CODED_BLOCK], coded.clone()] {
            let read = decode_file(&[&coded[..], &extra].concat(), true);
            assert_says(read.result.unwrap_err(), "other bytes follow the end");
            assert!(read.data == data && read.damage.is_empty(), "{length} and {}", extra.len());
        }
    }
    let (_, mut coded) = sample(2 * BLOCK + 5);
    coded.remove(HEADER + CODED_BLOCK + 9);
    assert_says(problem(&coded), "lost or added");
}

fn header(version: u8, description: &str) -> Vec<u8> {
    let size = [description.len() as u8, 0, 0, 0];
    let bytes = [&b"\x89LOCO\r\n\x1a"[..], &[version, 0], &size, description.as_bytes()].concat();
    [&bytes[..], &crc32fast::hash(&bytes).to_le_bytes()].concat()
}

#[test]
fn headers_that_this_release_cannot_use() {
    assert_eq!(header(1, r#"{"code":"ot","length":23}"#), sample(0).1[..HEADER]);
    assert_says(problem(&header(5, "anything")), "format version 5");
    let rounded = r#"{"code":"ot","length":23,"precision":7}"#;
    assert!(encode_file(&bounded("ot", 23, 7), b"").starts_with(&header(2, rounded)));
    assert_says(problem(&header(1, rounded)), "does not go with format version 1");
    assert_says(problem(&header(2, &rounded.replace('7', "0"))), "precision 0 is too small");
    assert_says(problem(b"plain text, long enough"), "not a coded file");
    for description in [
        r#"{"code":"oz","length":23}"#,
        r#"{"code":"ot","length":99999999999}"#,
        r#"{"code":"op,ot","length":23}"#,
        r#"{"code":"custom","symbols":"01","forbid":["0","1"],"length":9}"#,
        "[",
    ] {
        assert_says(problem(&header(1, description)), "cannot build");
    }
}

/// Gives one byte a read, as a slow pipe may, and then fails.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            return Err(io::Error::other("the disk has gone"));
        }
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn failing_reads_and_writes_are_not_taken_for_damage() {
    let (data, coded) = sample(2 * BLOCK + 5);
    let codec = codec("ot", 23);
    let unread = locogen_model::encode_file(&codec, Trickle(&data), io::sink());
    assert!(matches!(unread, Err(StreamError::Read(_))));
    let unwritten = locogen_model::encode_file(&codec, &data[..], &mut [0; 100][..]);
    assert!(matches!(unwritten, Err(StreamError::Write(_))));

    let mut decoded = Vec::new();
    let unread = CodedFile::open(Trickle(&coded)).unwrap().decode(&mut decoded, false, drop);
    assert!(matches!(unread, Err(StreamError::Read(_))) && decoded == data[..BLOCK * 2]);
    let unwritten = CodedFile::open(&coded[..]).unwrap().decode(&mut [0; 100][..], false, drop);
    assert!(matches!(unwritten, Err(StreamError::Write(_))));
}
