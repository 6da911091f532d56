//! Constraints that go by a name, or come from another field's files.

use serde_json::{Value, json};

use crate::{Folder, project};

fn patterns(flags: &str) -> Value {
    Folder::new().run(&format!("info --json {flags} -m 64")).json()["patterns"].take()
}

#[test]
fn a_run_length_limit_is_its_patterns() {
    assert_eq!(patterns("--rll 2,7"), json!(["00000000", "101", "11"]));
    assert_eq!(patterns("--rll 0,2 --alphabet 2 --forbid 1111"), json!(["000", "1111"]));
    assert_eq!(patterns("--rll (1,inf)"), json!(["11"]));
    assert_eq!(patterns("--rll 0,63"), json!(["0".repeat(64)]));
}

#[test]
fn both_strands_adds_the_reverse_complements() {
    let both = patterns("--symbols ACGT --forbid GGTCTC,GAATTC,AAR --both-strands");
    assert_eq!(both, json!(["AAA", "AAG", "CTT", "GAATTC", "GAGACC", "GGTCTC", "TTT"]));
    assert_eq!(patterns("--symbols ACGU --forbid AAC --both-strands"), json!(["AAC", "GUU"]));
}

#[test]
fn a_column_is_chosen_alike_everywhere() {
    let folder = Folder::new();
    folder.write("rows.csv", "1,020\n2,757\n");
    let flags = "--alphabet 8 --forbid-file rows.csv -m 9 --json";
    folder.run(&format!("info {flags}")).fails(2, "--forbid-column 2 for").fails(2, "all for");
    let info = folder.run(&format!("info {flags} --forbid-column 2")).json();
    assert_eq!(info["patterns"], json!(["020", "757"]));

    let channel = format!("channel {flags} --forbid-column 2 --code os --density 1 --frames 1");
    let points = folder.run(&channel).json()["points"].take();
    assert_eq!(points[1]["normalized_rate"], points[0]["normalized_rate"]);

    let builder = locogen::CodeBuilder::over("01234567", 9).forbid_column(2);
    assert!(builder.clone().build().unwrap_err().to_string().contains("give its file"));
    let code = builder.forbid_file(folder.path("rows.csv")).build().unwrap();
    assert_eq!(code.to_string(), "--alphabet 8 --forbid 020,757 -m 9");
}

#[test]
fn wrong_requests_name_their_cause() {
    let folder = Folder::new();
    folder.write("matrix.csv", "0,2,0\n7,5,7\n");
    for (flags, words) in [
        (
            "--alphabet 8 --forbid-file matrix.csv",
            "line 1, column 1: this looks like a row of a matrix",
        ),
        ("--rll 7,2", "K must exceed D"),
        ("--rll 3,3", "K must exceed D"),
        ("--rll 2", "as in 2,7"),
        ("--rll 0,inf", "forbids nothing"),
        ("--rll 1,99999999999", "at most 63"),
        ("--rll 2,7 --symbols ACGT", "the symbols 01"),
        ("--rll 2,7 --code ot", "cannot be used with"),
        ("--rll 2,7 --both-strands", "not the four bases"),
    ] {
        folder.run(&format!("info {flags} -m 64")).fails(2, words);
    }
}

/// Random data would hardly ever meet a long motif, so the decoder is shown each one.
#[test]
fn long_motifs_are_kept_out_on_both_strands() {
    const LOX_P: &str = "ATAACTTCGTATAATGTATGCTATACGAAGTTAT";
    const LOX_P_OPPOSITE: &str = "ATAACTTCGTATAGCATACATTATACGAAGTTAT";
    let longest = "ACGGTTCAGT".repeat(6) + "TGCA";
    let folder = Folder::new();
    let example = std::fs::read(project().join("examples/constraints/dna-sites.fasta")).unwrap();
    folder.write("sites", [&example, &b">longest\n"[..], longest.as_bytes()].concat());
    let flags = "--symbols ACGT --forbid-file sites --both-strands -m 70 --precision 12";
    let bridge = folder.run(&format!("info --json {flags}")).json()["bridge_symbols"].take();

    let frame = |motif: &str| {
        let bases = format!("{}{motif:A<70}", "A".repeat(bridge.as_u64().unwrap() as usize));
        let levels = Vec::from_iter(bases.chars().map(|base| "ACGT".find(base).unwrap()));
        let digit = |pair: &[usize]| format!("{:x}", pair[0] + 4 * pair.get(1).unwrap_or(&0));
        String::from_iter(levels.chunks(2).rev().map(digit)) + "\n"
    };
    let motifs = [&LOX_P[1..], &longest[1..], LOX_P, LOX_P_OPPOSITE, &longest, "GCCATATAGGC"];
    let decoded =
        folder.feed(&format!("decode {flags} --words"), motifs.map(frame).concat().as_bytes());
    let forbidden =
        |frame: usize| decoded.stderr.contains(&format!("(line {}): forbidden", frame + 1));
    assert_eq!([0, 1, 2, 3, 4, 5].map(forbidden), [false, false, true, true, true, true]);

    let coded = folder.feed(&format!("encode {flags} - -o -"), &example).bytes();
    assert!(folder.feed("decode - -o -", &coded).bytes() == example);
}
