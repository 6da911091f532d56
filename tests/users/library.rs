use std::{error::Error as _, fs, io};

use locogen::{Code, Core, ErrorKind, Pipeline, Reset, decode_stream, encode_stream};

use crate::common::{Folder, project};

fn bytes_of(hex: &str) -> Vec<u8> {
    let byte = |digits| u8::from_str_radix(str::from_utf8(digits).unwrap(), 16).unwrap();
    hex.as_bytes().rchunks(2).map(byte).collect()
}

#[test]
fn frames_are_the_pinned_ones() {
    let known = fs::read_to_string(project().join("model/tests/model/known/frames.txt")).unwrap();
    let mut checked = 0;
    for stream in known.split("\n\n").filter(|stream| !stream.trim().is_empty()) {
        let (heading, lines) = stream.split_once('\n').unwrap();
        let (names, length) = heading.rsplit_once(' ').unwrap();
        let Ok(code) = Code::built_in(names, length.parse().unwrap()) else { continue };
        let (mut encoder, mut decoder) = (code.encoder(), code.decoder());
        for line in lines.lines() {
            let [mode, message, frame] = line.split(' ').collect::<Vec<_>>()[..] else { panic!() };
            encoder.set_mode(mode.parse().unwrap()).unwrap();
            decoder.set_mode(mode.parse().unwrap()).unwrap();
            let (mut message, mut frame) = (bytes_of(message), bytes_of(frame));
            let (encoded, decoded) = (encoder.encode(&message), decoder.decode(&frame).unwrap());
            message.resize(code.message_bits().div_ceil(8), 0);
            frame.resize(code.frame_bits().div_ceil(8), 0);
            assert_eq!(encoded.unwrap(), frame, "{heading}");
            assert_eq!((decoded.message, decoded.flags.bits()), (message, 0), "{heading}");
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}

#[test]
fn a_precision_gives_the_known_codeword_in_its_mode_too() {
    let both = Code::built_in("op,ot", 23).unwrap();
    let code = both.with_auto_precision().mode(1).unwrap();
    assert_eq!((both.precision(), code.precision()), (None, Some(7)));
    let mut frame = code.encoder().encode(&0x123456789abcdef_u64.to_le_bytes()).unwrap();
    frame.resize(16, 0);
    let columns = format!("{:025o}", u128::from_le_bytes(frame.try_into().unwrap()));
    assert_eq!(String::from_iter(columns.chars().rev().skip(2)), "07764507104066370474172");
}

#[test]
fn each_flag_has_its_name() {
    let decoder = Code::built_in("ot", 4).unwrap().decoder();
    // A forbidden pair, the last codeword of 1,700, and a bridge that no scenario sends.
    for (frame, bits) in [(0o002000u32, 1), (0o777700, 2), (0o000020, 4)] {
        let flags = decoder.decode(&frame.to_le_bytes()).unwrap().flags;
        let named = [flags.forbidden_pattern(), flags.index_out_of_range(), flags.unknown_bridge()];
        assert_eq!(named, [1, 2, 4].map(|bit| flags.bits() & bit != 0));
        assert!(flags.any() && flags.bits() & bits != 0, "{frame:o}: {flags}");
    }
}

#[test]
fn wrong_requests_are_errors() {
    let (short, long) = (Code::built_in("ot", 4).unwrap(), Code::built_in("op,ot", 81).unwrap());
    let builder = || Core::builder(&short);
    let errors = [
        (Code::built_in("oz", 4).unwrap_err(), "choose ot"),
        (Code::built_in("ot", 0).unwrap_err(), "at least 2"),
        (Code::custom("01", ["012"], 4).unwrap_err(), "'2' is not a symbol"),
        (short.with_precision(0).unwrap_err(), "too small"),
        (short.encoder().encode(&[0, 1 << 5]).unwrap_err(), "has 14 bits"),
        (short.decoder().decode(&[0, 0, 4]).unwrap_err(), "has 19 bits"),
        (long.encoder().set_mode(2).unwrap_err(), "no mode 2"),
        (short.decoder().set_mode(1).unwrap_err(), "no mode 1"),
        (encode_stream(&long, io::empty(), io::sink()).unwrap_err(), "Code::mode"),
        (builder().name("wire").generate().unwrap_err(), "keyword"),
        (builder().lanes(0).generate().unwrap_err(), "0 lanes"),
        (builder().bus_bytes(0).generate().unwrap_err(), "bus of 0 bytes"),
        (builder().columns_per_beat(7).generate().unwrap_err(), "at most 6"),
    ];
    for (error, words) in errors {
        assert!(error.kind() == ErrorKind::Request && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn streams_are_the_files_of_the_command_line() {
    let data: Vec<u8> = (0..20_000u32).map(|at| ((at * at) >> 3) as u8).collect();
    let code = Code::built_in("op,ot", 23).unwrap().mode(1).unwrap();
    let (mut coded, mut decoded) = (Vec::new(), Vec::new());
    assert_eq!(encode_stream(&code, &data[..], &mut coded).unwrap(), 20_000);
    assert!(Folder::new().feed(&format!("encode {code} - -o -"), &data).bytes() == coded);
    assert_eq!(decode_stream(&coded[..], &mut decoded).unwrap(), 20_000);
    assert!(decoded == data);

    let full = decode_stream(&coded[..], &mut [0; 10][..]).unwrap_err();
    assert!(full.kind() == ErrorKind::Io && full.source().unwrap().is::<io::Error>());
    coded[15_000] ^= 1;
    decoded.clear();
    assert_eq!(decode_stream(&coded[..], &mut decoded).unwrap_err().kind(), ErrorKind::Damaged);
    assert!(!decoded.is_empty() && decoded.len() < 15_000 && data.starts_with(&decoded));
}

#[test]
fn a_core_is_the_folder_of_the_command_line() {
    let folder = Folder::new();
    let code = Code::built_in("st", 4).unwrap();
    let builder = Core::builder(&code).name("disk").reset(Reset::ArstN);
    let builder = builder.pipeline(Pipeline::Short).timescale("1ns / 1ps");
    let refusal = builder.clone().timescale("1ns").generate().unwrap_err();
    assert!(refusal.kind() == ErrorKind::Request && refusal.to_string().contains("1ns/1ps"));
    let core =
        builder.cycles_per_frame(3).lanes(2).bus_bytes(4).columns_per_beat(5).generate().unwrap();
    core.write(folder.path("library")).unwrap();
    let flags = "--name disk --reset arst_n --cycles-per-frame 3 --lanes 2 \
                 --bus-bytes 4 --columns-per-beat 5 --pipeline short --timescale 1ns/1ps";
    let said = folder.run(&format!("generate {code} {flags} -o command")).succeeds();
    folder.tool("", "diff", &["-r", "library", "command"]).succeeds();
    let latencies = (core.encoder_latency(), core.decoder_latency());
    assert!(said.contains(&format!("encoder {}, decoder {}", latencies.0, latencies.1)));
    assert!(
        core.modules().all(|(name, text)| folder.text(&format!("command/rtl/{name}.v")) == text)
    );

    folder.write("library/rtl/disk_encoder.v", "mine");
    assert_eq!(core.write(folder.path("library")).unwrap_err().kind(), ErrorKind::Request);
    assert_eq!(folder.text("library/rtl/disk_encoder.v"), "mine");
}
