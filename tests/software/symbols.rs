//! `--format text` and `--format fasta`, with and without `--raw`.

use crate::Folder;

/// 31 message bits.
const OT: &str = "--code ot -m 11 --format text";
const DNA: &str = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT -m 20 --format fasta";

pub fn data(length: usize) -> Vec<u8> {
    (0..length as u32).map(|at| (at.wrapping_mul(2_654_435_761) >> 24) as u8).collect()
}

pub fn encode(flags: &str, data: &[u8]) -> String {
    Folder::new().feed(&format!("encode {flags} - -o -"), data).text()
}

pub fn decode(flags: &str, text: impl AsRef<[u8]>) -> crate::Outcome {
    Folder::new().feed(&format!("decode {flags} - -o -"), text.as_ref())
}

fn message_bits(flags: &str) -> usize {
    let code = flags.split(" --format").next().unwrap();
    Folder::new().run(&format!("info --json {code}")).json()["message_bits"].as_u64().unwrap() as _
}

fn raw(flags: &str) -> String {
    format!("{flags} --raw")
}

/// Each with its line ends.
fn records(flags: &str, data: &[u8]) -> Vec<String> {
    encode(flags, data).split('>').skip(1).map(|record| format!(">{record}")).collect()
}

/// Fails unless `found` is `sent` outside the bits of `frames`.
#[track_caller]
fn assert_spoils_only(flags: &str, frames: &[usize], found: &[u8], sent: &[u8]) {
    let bits = message_bits(flags);
    let head = if flags.contains("--raw") { 0 } else { 64 };
    let frame = |place: usize| (place + head * (1 + place / (1024 * bits - head))) / bits;
    assert_eq!(found.len(), sent.len());
    let differs = |&place: &usize| (found[place / 8] ^ sent[place / 8]) >> (place % 8) & 1 == 1;
    assert!((0..8 * sent.len()).filter(differs).all(|place| frames.contains(&frame(place))));
}

#[test]
fn a_raw_line_holds_the_columns_of_the_padded_packets_frame() {
    let sent = data(50);
    for code in ["--code ot -m 11", "--code st -m 9 --precision 4", "--code ot -m 60"] {
        let bits = message_bits(code);
        let mut packet = Vec::from_iter((0..400).map(|place| sent[place / 8] >> (place % 8) & 1));
        packet.push(1);
        let hex =
            |bits: &[u8]| format!("{:x}", bits.iter().rev().fold(0, |sum, bit| 2 * sum + bit));
        let word = |message: &[u8]| String::from_iter(message.chunks(4).rev().map(hex)) + "\n";
        let words = String::from_iter(packet.chunks(bits).map(word));
        let frames = Folder::new().feed(&format!("encode {code} --words"), words.as_bytes()).text();

        let text = encode(&format!("{code} --format text --raw"), &sent);
        assert_eq!(text.lines().count(), frames.lines().count());
        for (line, frame) in text.lines().zip(frames.lines()) {
            let columns = line.bytes().flat_map(|name| [0, 1, 2].map(|bit| name >> bit & 1));
            let word = word(&Vec::from_iter(columns));
            assert_eq!(word.trim().trim_start_matches('0'), frame.trim_start_matches('0'));
        }
    }
}

#[test]
fn data_of_any_length_comes_back() {
    let ternary = "--symbols XYZ --forbid XX -m 5 --format fasta";
    for flags in [OT, DNA, ternary, "--code os,op -m 4 --format text --mode 1"] {
        let block = 128 * message_bits(flags);
        for (flags, full) in [(flags.into(), block - 12), (raw(flags), block)] {
            for length in [0, 1, 5, full - 1, full, full + 2, 2 * block + 3] {
                let sent = data(length);
                assert!(decode(&flags, encode(&flags, &sent)).bytes() == sent, "{flags}: {length}");
            }
        }
    }
}

#[test]
fn text_reads_as_people_save_it() {
    let sent = data(100);
    let text = encode(OT, &sent);
    let spaced = |gap: &str| {
        let line = |line: &str| Vec::from_iter(line.chars().map(String::from)).join(gap) + "\n";
        String::from_iter(text.lines().map(line))
    };
    let wide = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\n\n"),
        text.replacen('\n', " # first\n\n# a comment\n", 1),
        format!("\n{text}\n\n"),
        text.trim().into(),
        spaced(" "),
        spaced(","),
    ];
    for form in forms.map(String::into_bytes).into_iter().chain([wide]) {
        assert!(decode(OT, &form).bytes() == sent, "{}", String::from_utf8_lossy(&form));
    }
    assert!(decode(OT, format!("columns\n{text}")).fails(0, "line 1: skipped").stdout == sent);
}

#[test]
fn raw_text_may_be_double_spaced_but_no_other_empty_line_is_guessed_at() {
    let (flags, sent) = (&raw(OT), data(100));
    let text = encode(flags, &sent);
    for form in [text.replace('\n', "\r\r\n"), format!("# frames\n{text}\n\n")] {
        assert!(decode(flags, form).bytes() == sent);
    }
    decode(flags, text.replacen('\n', "\n\n", 1))
        .fails(1, "frame 1 (line 2): missing (if no frame");
    let doubled = text.lines().next().unwrap().to_string() + "\n" + &text;
    decode(flags, doubled).fails(1, "does not end in the padding");
}

#[test]
fn a_bad_line_is_named_and_shifts_no_other() {
    let sent = data(5000);
    // Checked data starts 8 bytes later, and is passed on only in whole blocks.
    for (flags, bytes, kept) in [(OT, "bytes 3 to 7 ", 0), (&raw(OT), "bytes 11 to 15 ", 11)] {
        let mut lines = Vec::from_iter(encode(flags, &sent).lines().map(String::from));
        lines[3].pop();
        lines[7].clear();
        lines[9].push('1');
        lines[1023].replace_range(4..5, "x");
        lines[1030].replace_range(4..7, "020");
        let salvaged = decode(&format!("{flags} --salvage"), lines.join("\n"));
        for fault in [
            &format!("frame 3 (line 4): too short, with a length of 12 symbols for 13; {bytes}"),
            "frame 7 (line 8): missing",
            "frame 9 (line 10): too long",
            "frame 1023 (line 1024): 'x' at position 4 is not a symbol",
            "frame 1030 (line 1031): forbidden pattern",
        ] {
            salvaged.fails(1, fault);
        }
        assert_spoils_only(flags, &[3, 7, 9, 1023, 1030], &salvaged.stdout, &sent);
        assert_eq!(decode(flags, lines.join("\n")).fails(1, "--salvage").stdout, sent[..kept]);
    }
}

#[test]
fn records_read_as_sequencers_tools_save_them() {
    let sent = data(200);
    let mut records = records(DNA, &sent);
    records.reverse();
    records.swap(3, 30);
    let each = |write: &dyn Fn(&str, &str) -> String| {
        let parts = records.iter().filter_map(|record| record[1..].trim().split_once('\n'));
        String::from_iter(parts.map(|(head, bases)| write(head.split(' ').next().unwrap(), bases)))
    };
    let scores = |bases: &str| "@>".repeat(bases.len())[..bases.len()].to_string();
    for form in [
        records.concat(),
        each(&|n, bases| format!(">{n}_read7 len=9\r\n{}\r\n{}\r\n\r\n", &bases[..8], &bases[8..])),
        each(&|n, bases| format!(">{n:0>5};size=3\n;note\n{}\n", bases.to_lowercase())),
        each(&|n, bases| format!("@{n}/1\n{}\n+\n{}\n", bases.replace('T', "U"), scores(bases))),
        each(&|n, bases| format!("@{n}\n{bases}\n+\n@1{}\n+{}\n", &bases[2..9], &bases[10..])),
        each(&|n, bases| format!("@{n}\n{bases}\n+\n{}\n", &scores(bases)[n.len() + 1..])),
        each(&|n, bases| format!("@{n}\n{bases}\n+\n")),
    ] {
        assert!(decode(DNA, &form).bytes() == sent, "{form}");
    }
    let folder = Folder::new();
    folder.write("reads", records.concat());
    assert!(decode(DNA, folder.tool("", "gzip", &["-c", "reads"]).bytes()).bytes() == sent);
}

#[test]
fn a_bad_record_is_named_and_spoils_only_its_own_bytes() {
    let sent = data(200);
    for (flags, head) in [(DNA, 8), (&raw(DNA), 0)] {
        let whole = records(flags, &sent);
        assert!(decode(flags, whole.concat() + &whole[2]).bytes() == sent);

        let mut records = whole.clone();
        let renumbered = |from: usize, to: &str| whole[from].replace(&from.to_string(), to);
        records[4] = format!("{}\n", &whole[4][..20]);
        records[6] = whole[6].replacen(['A', 'C'], "N", 1);
        records[8] = renumbered(9, "8") + &whole[8] + &whole[8];
        records[12] = renumbered(12, "read");
        records[13] = renumbered(13, "18446744073709551615");
        let salvaged = decode(&format!("{flags} --salvage"), records.concat());
        for fault in [
            "frame 4 (line 9): too short",
            "frame 6 (line 13): 'N' at position",
            "frame 8 (line 17): repeated, in 3 copies that differ",
            "line 29: this record has no header that starts with a number",
            "line 31: frame 18446744073709551615 lies past the end",
            "frame 12 to frame 13: missing",
        ] {
            salvaged.fails(1, fault);
        }
        assert_spoils_only(flags, &[4, 6, 12, 13], &salvaged.stdout, &sent);

        let cut = decode(&format!("{flags} --salvage"), whole[..20].concat());
        cut.fails(1, "frame 20: missing, with any frames after it");
        let kept = 20 * message_bits(DNA) / 8 - head;
        assert_eq!(cut.stdout[..kept], sent[..kept]);

        let among_others = decode(flags, whole.concat() + &records[12] + &records[13]);
        assert_eq!(among_others.fails((head == 0).into(), "has no header").stdout, sent);
    }
}

#[test]
#[ignore = "long"]
fn shuffled_records_come_back_from_temporary_files() {
    let sent = data(3_000_000);
    let mut records = records(DNA, &sent);
    records.sort_by_key(|record| record.as_bytes()[record.len() - 9..].to_vec());
    assert!(decode(DNA, records.concat()).bytes() == sent);
    let folder = Folder::new();
    let mut command = folder.command(&format!("decode {DNA} - -o -"));
    let read = crate::Outcome::of(command.env("TMPDIR", "none"), records.concat().as_bytes());
    read.fails(1, "set TMPDIR to a folder with room");
}

#[test]
fn the_wrong_kind_of_input_is_named() {
    let (text, fasta) = (encode(OT, b"data"), encode(DNA, b"data"));
    decode("--format text", &text).fails(2, "do not name their code");
    decode(OT, &fasta).fails(2, "give --format fasta");
    decode(DNA, &text).fails(2, "give --format text");
    decode(OT, "").fails(1, "holds no frame");
    decode("--code ot -m 12 --format text", &text).fails(1, "the flags may differ");
    decode("--code ot -m 12 --format text --raw", &text).fails(1, "check that the flags");
    decode("--code ot -m 11 --raw", &text).fails(2, "give --format text or fasta with --raw");
    decode(DNA, b"BZh91AY&SY\x8f\n\x01").fails(2, "packed with bzip2");
    decode("--salvage", b"BZh91AY&SY\x8f\n\x01").fails(1, "packed with bzip2; unpack it first");
    let coded = Folder::new().feed("encode --code ot -m 11 - -o -", b"data").bytes();
    decode(OT, coded).fails(2, "leave out --format");
}
