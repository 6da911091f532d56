use std::{error::Error as _, fs, io};

use locogen::{
    Code, CodeBuilder, Core, Disk, ErrorKind, Pipeline, Reset, Sectors, SymbolFormat,
    decode_stream, decode_symbols, encode_stream, encode_symbols, salvage_symbols,
};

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
        (CodeBuilder::built_in("ot", 4).both_strands().build().unwrap_err(), "four bases"),
        (CodeBuilder::over("01", 4).forbid_file("lost").build().unwrap_err(), "file lost"),
        (
            decode_symbols(&short, SymbolFormat::Columns, &b"0"[..], io::sink()).unwrap_err(),
            "is 48",
        ),
        (Disk::new(1.0).read_back([0, 8]).unwrap_err(), "column 1 is 8"),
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

#[test]
fn the_builder_makes_the_codes_of_the_command_line() {
    let folder = Folder::new();
    folder.write("sites.fa", ">BsaI\nGGTCTC\n>BstNI\nCCWGG\n");
    let dna = CodeBuilder::over("ACGT", 12).forbid_file(folder.path("sites.fa")).both_strands();
    let levels = CodeBuilder::over("0123", 8).levels([-3, 1, -1, 3]).balance(4);
    for (builder, flags) in [
        (dna, "--symbols ACGT --forbid-file sites.fa --both-strands -m 12"),
        (levels, "--alphabet 4 --levels=-3,1,-1,3 --balance 4 -m 8"),
        (CodeBuilder::built_in("ot", 6).forbid(["000"]), "--code ot --forbid 000 -m 6"),
        (CodeBuilder::built_in("none", 6).without_bridge(), "--code none --bridge none -m 6"),
        (CodeBuilder::custom("012", ["0?0", "22"], 9), "--alphabet 3 --forbid 0?0,22 -m 9"),
        (CodeBuilder::rll(1, Some(7), 16).balance(6), "--rll 1,7 --balance 6 -m 16"),
    ] {
        let said = folder.run(&format!("info {flags} --precision auto --json")).text();
        assert_eq!(builder.auto_precision().build().unwrap().info_json() + "\n", said);
    }
}

#[test]
fn symbols_stop_before_a_fault_unless_they_are_salvaged() {
    let (code, data) = (Code::built_in("ot", 23).unwrap(), [0x5A; 100]);
    let (mut columns, mut kept, mut salvaged) = (Vec::new(), Vec::new(), Vec::new());
    encode_symbols(&code, SymbolFormat::Columns, &data[..], &mut columns).unwrap();
    // Frame 4 holds bytes 31 to 38 of the data.
    columns[4 * 25 + 10..][..2].copy_from_slice(&[0, 2]);
    let error = decode_symbols(&code, SymbolFormat::Columns, &columns[..], &mut kept).unwrap_err();
    assert!(error.kind() == ErrorKind::Damaged && error.faults()[0].starts_with("frame 4 "));
    assert_eq!(kept, data[..31]);
    salvage_symbols(&code, SymbolFormat::Columns, &columns[..], &mut salvaged).unwrap_err();
    assert!(salvaged != data && salvaged[39..] == data[39..]);
}

#[test]
fn sectors_as_text_are_those_of_the_command_line() {
    let (code, data) = (Code::built_in("ot", 23).unwrap(), [0x5A; 128]);
    let sectors = Sectors::new(&code, 64, 4).unwrap();
    let (mut text, mut kept) = (Vec::new(), Vec::new());
    sectors.encode(0, SymbolFormat::Text.raw(), &data[..], &mut text).unwrap();
    let words = format!("encode {code} --sector-bytes 64 --parity 4 --format text --raw - -o -");
    assert!(Folder::new().feed(&words, &data).bytes() == text);

    text.truncate(text.len() - 100);
    let error = sectors.decode(SymbolFormat::RawText, &text[..], &mut kept).unwrap_err();
    assert!(error.faults()[0].ends_with("the input ends 99 columns early"), "{error}");
    assert_eq!(kept, data[..64]);
    let fasta = sectors.encode(0, SymbolFormat::Fasta, &data[..], io::sink());
    assert_eq!(fasta.unwrap_err().kind(), ErrorKind::Request);
}
