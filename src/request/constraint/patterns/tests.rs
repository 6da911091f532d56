use std::io::{self, Read};

use locogen_model::Constraint;

use super::{Choice, Origin, forbid_text};
use crate::samples::*;

const FILE: Origin = Origin::File(Choice { column: None, is_shared: false });

fn read(symbols: &str, list: impl Read, origin: Origin) -> Result<Vec<String>, String> {
    let mut constraint = Constraint::over_symbols(symbols).unwrap();
    forbid_text(&mut constraint, list, origin).map_err(|problem| problem.to_string())?;
    Ok(constraint.spelled_patterns())
}

fn read_patterns(file: impl Read) -> Result<Vec<String>, String> {
    read("ATGC", file, FILE)
}

fn read_column(file: &str, column: &str) -> Result<Vec<String>, String> {
    read("ACGT", file.as_bytes(), Origin::File(Choice { column: Some(column), is_shared: false }))
}

#[test]
fn a_pattern_file_reads_the_same_in_every_form() {
    for text in [
        "AAA\nTG\nC\n",
        "AAA,TG\nC",
        ">one, é\nAAA\n\n> two #2\n; a comment\nt\nG \n>\nC",
        "C\n>after a list\nNNAAAN\n>\nUG\n",
        "\n\n  aaa ,  Tg\n\n c ,\n",
        "Pattern\nAAA\nTG\nC",
        "\"# saved, as a cell\"\nAAA\nTG\nC",
        "AAA;TG\tAAA;;\nC",
        "AAA TG\u{A0}TG\nC",
        "\"AAA\",\"TG\"\n\"C\",\"\"\n",
        "# é, 😀 and GGG\nAAA # not TT\nTG#\nC\nAAA",
    ] {
        for file in as_saved(text) {
            assert_eq!(read_patterns(&file[..]).unwrap(), ["AAA", "TG", "C"], "{file:?}");
        }
    }
    assert_eq!(read_patterns(&b"# caf\xE9\nTG"[..]).unwrap(), ["TG"]);
}

#[test]
fn a_wrong_symbol_comes_with_its_line_and_column() {
    for file in as_saved("AAA\n\nTG,\u{A0}\tGXC\n") {
        let problem = read_patterns(&file[..]).unwrap_err();
        assert_says(problem, "line 3, column 7: 'X' is not a symbol; the symbols are ATGC");
    }
    assert_says(read_patterns(&b"TG,#N/A,AAA"[..]).unwrap_err(), "column 4: #N/A is a spreadsheet");
    let too_long = format!("AA,{}", "T".repeat(65));
    assert_says(
        read_patterns(too_long.as_bytes()).unwrap_err(),
        "line 1, column 4: a motif has 65",
    );
}

#[test]
fn a_pattern_spelled_with_spaces_is_not_guessed_at() {
    assert_says(read_patterns(&b"TG, A T A"[..]).unwrap_err(), "column 5: this looks like a row");
    assert_says(read("ACGT", &b"A T"[..], Origin::Flag).unwrap_err(), "matrix");
}

#[test]
fn a_matrix_is_not_taken_for_a_list_of_symbols() {
    const HEX: &str = "0123456789ABCDEF";
    for (matrix, place) in [
        ("0,2,0\n7,5,7\n", "line 1, column 1"),
        ("010\n1;2;3", "line 2, column 1"),
        ("0\t2\n", "line 1, column 1"),
        ("\"0\",\"2\",\"\"\n", "line 1, column 2"),
        ("0, 2, 0,", "line 1, column 1"),
        ("0 2 0\n", "line 1, column 1"),
        ("12,3,15\n", "line 1, column 4"),
        ("1,020\n", "line 1, column 1"),
    ] {
        let problem = read(HEX, matrix.as_bytes(), FILE).unwrap_err();
        assert!(problem.starts_with(place) && problem.contains("matrix"), "{matrix}: {problem}");
    }
    for pasted in ["0,2,0", "0,2\n7,5"] {
        assert_says(read(HEX, pasted.as_bytes(), Origin::Flag).unwrap_err(), "matrix");
    }
    assert_eq!(read(HEX, &b"3,5"[..], Origin::Flag).unwrap(), ["3", "5"]);
    assert_eq!(read(HEX, &b"3\n5,\n10,11"[..], FILE).unwrap(), ["10", "11", "3", "5"]);
}

#[test]
fn iupac_letters_stand_for_their_bases_in_dna_alone() {
    let sets = "R=AG Y=CT S=CG W=AT K=GT M=AC B=CGT D=AGT H=ACT V=ACG N=ACGT U=T";
    for (letter, bases) in sets.split(' ').filter_map(|set| set.split_once('=')) {
        let expected = Vec::from_iter(bases.chars().map(|base| format!("A{base}C")));
        assert_eq!(read("ACGT", format!("a{letter}c").as_bytes(), Origin::Flag).unwrap(), expected);
    }
    assert_eq!(read("ACGU", &b"TWG"[..], Origin::Flag).unwrap(), ["UAG", "UUG"]);
    assert_eq!(read("ACGTN", &b"ANC"[..], Origin::Flag).unwrap(), ["ANC"]);
    assert_says(read("ACGTN", &b"AWC"[..], Origin::Flag).unwrap_err(), "'W' is not a symbol");
}

#[test]
fn a_wrong_fasta_record_comes_with_its_place() {
    for (file, expected) in [
        (">a\nAC\nG-T\n", "line 3, column 2: '-' is not a symbol"),
        (">a\nAC,GT\n", "line 2, column 3: ',' is not a symbol"),
        (">a\n>b\nACGT", "line 1, column 1: this FASTA record has no sequence"),
        (">a\nAC\n>b GT", "line 3, column 1: this FASTA record has no sequence"),
        (">a\nCCANNNNNNNNNTGG", "stands for more than 4096 patterns"),
    ] {
        assert_says(read_patterns(file.as_bytes()).unwrap_err(), expected);
    }
}

#[test]
fn an_empty_cell_or_a_heading_is_not_read_as_iupac_letters() {
    for (file, expected) in [
        ("GAATTC\nNA\n", "line 2, column 1: NA looks like an empty cell"),
        ("GAATTC,AA\nCC,NaN\n", "line 2, column 4: NaN looks like"),
        ("nan\nGAATTC", "line 1, column 1: nan looks like"),
        ("GAATTC\n\"N/A\"", "line 2, column 2: N/A looks like"),
        ("enzyme,site\nEcoRI,GAATTC\nFooI,NA", "line 3, column 6: NA looks like"),
        ("DNA\nGAATTC", "line 1, column 1: DNA looks like an empty cell or a heading"),
    ] {
        let problem = read_patterns(file.as_bytes()).unwrap_err();
        assert_says(&problem, expected);
        assert_says(&problem, "on purpose");
    }
    assert_eq!(read_patterns(&b">\nNA"[..]).unwrap(), ["A"]);
    assert_eq!(read("ACGTN", &b"NA"[..], Origin::Flag).unwrap(), ["NA"]);
}

#[test]
fn a_site_reads_as_catalogues_print_it() {
    for (printed, plain) in [
        ("G^AATTC", "GAATTC"),
        ("G^AATT_C", "GAATTC"),
        ("G/AATTC", "GAATTC"),
        ("G↓AATTC", "GAATTC"),
        ("GAT|ATC", "GATATC"),
        ("GC/GGCCGC", "GCGGCCGC"),
        ("GGCCN/NGGCC", "GGCCNNGGCC"),
        ("CC^TCA_GC", "CCTCAGC"),
        ("5'-G^AATTC-3'", "GAATTC"),
        ("GGTCTC(1/5)", "GGTCTC"),
        ("CCGC(-3/-1)", "CCGC"),
        ("GGTCTCN^NNNN_", "GGTCTC"),
        ("(10/12)CGANNTGC(12/10)", "CGANNTGC"),
        ("GAC(N)2GTC", "GACNNGTC"),
        ("GAC(N2)GTC", "GACNNGTC"),
        (">EcoRI\nG^AATTC", "GAATTC"),
    ] {
        assert_eq!(read_patterns(printed.as_bytes()), read_patterns(plain.as_bytes()), "{printed}");
    }
    for (unclear, expected) in [
        ("CC(A/T)GG", "column 3: brackets may hold"),
        ("GGT(1/5)CTC", "column 4: brackets may hold"),
        ("AAAA/TTTT", "column 5: this / could"),
        ("TTT/AAA", "column 4: this / could"),
        ("GATC/GGCC", "column 5: this / could"),
        ("TAA/TAG", "column 4: this / could"),
        ("G/AATTC/GGATCC", "column 2: this / could"),
        ("GAATTC|GGATCC", "column 7: this | could"),
        ("G^AATTC|G^GATCC", "column 8: this | could"),
        ("GAATTC_GGATCC", "column 7: this _ could"),
        ("GGTCTC/GAGACC", "column 7: this / could"),
        ("3'-CTTAAG-5'", "from 3' to 5'"),
        ("5′-GAXTC-3′", "column 6: 'X'"),
    ] {
        assert_says(read_patterns(unclear.as_bytes()).unwrap_err(), expected);
    }
}

#[test]
fn a_table_gives_its_one_column_of_sites() {
    for table in [
        "Enzyme;Site\nEcoRI;GAATTC\nBsaI;GGTCTC(1/5)\n",
        "name,site,note\n\"Eco\nRI\",GAATTC,2\" tube\nBsaI,GGTCTC,1\" tube\n",
        "AatII,GAATTC\nAccI,GGTCTC\n",
        "EcoRI\t\tGAATTC\nBsaI-HFv2\tGGTCTC\n",
        "name\tnote\tsite\tend\nEcoRI\t\tGAATTC\tAATT\nBsaI\tIIS\tGGTCTC\n",
        "EcoRI,GAATTC,\"lot #3\"\nRBS,GGTCTC,\"a; b\"\n",
        "name,Target,strand\nEcoRI,GAATTC,+\nname,Target,strand\nBsaI,GGTCTC,-\n",
        "EcoRI  G^AATTC\nBsaI   GGTCTC\n",
        "Our sites\n\nDNA\tname\tnote\nGAATTC\tEcoRI\t\nGGTCTC\tBsaI\ttype IIS, cheap\n\t\t\n",
        ",name,overhang,site\n0,\"EcoRI, HF\",AATT,5' GAATTC 3'\n1,BsaI,NA,\"GGTCTC\"\n",
    ] {
        for file in as_saved(table) {
            assert_eq!(read_patterns(&file[..]).unwrap(), ["GAATTC", "GGTCTC"], "{table}");
        }
    }
    assert_eq!(read("01", &b"id,pattern\n1,010\n2,101"[..], FILE).unwrap(), ["010", "101"]);
    for (table, expected) in [
        ("motif\nunknown\nGGTCTC\n", "line 2, column 5: 'o'"),
        ("name,site\nFooI,0101\n", "line 2, column 6: '0'"),
        ("DpnI,Gm6A^TC\nEcoRI,G^AATTC\n", "line 1, column 8: '6'"),
        ("EcoRI,gaxttc\nBsaI,GGTCTC\n", "line 1, column 9: 'x'"),
        ("EcoRI  GAATTC\nBsaI\tGGTCTC\n", "line 1, column 1: this row has no pattern"),
        ("EcoRI,GAATTC,\"x\nBsaI,GGTCTC,y\n", "line 1, column 15: this cell's quotes"),
        ("name,site\nEcoRI,GAATTC\nBsaI,\n", "line 3, column 1: this row has no pattern"),
        ("name,site\nEcoRI,GAXTTC\nBsaI,GGTCTC\n", "line 2, column 9: 'X'"),
        ("name,site\nFooI,unknown\nBsaI,GGTCTC\n", "line 2, column 10: 'o'"),
        ("AAAA,TTTT\nGGGG,CCXC\n", "line 2, column 8: 'X'"),
        ("AAAA,TTXT\n", "line 1, column 8: 'X'"),
    ] {
        assert_says(read_patterns(table.as_bytes()).unwrap_err(), expected);
    }
}

/// Each reading is named with its flag, and that flag gives it.
#[test]
fn a_file_with_two_readings_is_refused_with_both() {
    for (file, readings) in [
        ("SD,AGGAGG", [("2", "AGGAGG"), ("all", "AGGAGG CA CG CT GA GG GT")]),
        ("TRACT\nAAAA", [("TRACT", "AAAA"), ("all", "AAAA TAACT TGACT")]),
        ("\nWatt\naaaa", [("Watt", "AAAA"), ("all", "AAAA AATT TATT")]),
        ("left,right\nAAAA,TTTT", [("right", "TTTT"), ("all", "AAAA TTTT")]),
        ("Patterns,\nAAAA,TTTT", [("Patterns", "AAAA"), ("all", "AAAA TTTT")]),
        ("Our sites\nAAAA TTTT", [("sites", "TTTT"), ("all", "AAAA TTTT")]),
        ("motif,consensus\nSD,AGGAGG", [("consensus", "AGGAGG"), ("motif", "CA CG CT GA GG GT")]),
        ("EcoRI,GAATTC,AATT", [("2", "GAATTC"), ("3", "AATT")]),
        ("A,CC\nT,GG", [("2", "CC GG"), ("all", "A CC GG T")]),
    ] {
        let problem = read_patterns(file.as_bytes()).unwrap_err();
        for (column, patterns) in readings {
            assert_says(&problem, &format!("--forbid-column {column} for"));
            assert_eq!(read_column(file, column).unwrap().join(" "), patterns, "{file}");
        }
    }
}

#[test]
fn a_word_is_a_pattern_where_no_name_would_stand() {
    for file in ["CCWGG\nAAAA", "AAAA,CCWGG", "AAAA\nCCAGG\nCCTGG", "site\nCCWGG\nAAAA"] {
        assert_eq!(read("ACGT", file.as_bytes(), FILE).unwrap(), ["AAAA", "CCAGG", "CCTGG"]);
    }
    for file in ["AAR", "AAA\nAAR", "name,DNA\nx,AAR\ny,AAA", "site\nAAR"] {
        assert_eq!(read("ACGT", file.as_bytes(), FILE).unwrap(), ["AAA", "AAG"], "{file}");
    }
    assert_eq!(read("ACGT", &b"AAR,CC"[..], Origin::Flag).unwrap(), ["AAA", "AAG", "CC"]);
}

#[test]
fn no_line_is_dropped_that_could_be_a_pattern() {
    assert_says(read("01", &b"232\n010"[..], FILE).unwrap_err(), "line 1, column 1: '2'");
    assert_says(read("01", &b"a,232\nb,010"[..], FILE).unwrap_err(), "line 1, column 3: '2'");
    assert_says(read("0123", &b"1,GATC\n2,GGCC"[..], FILE).unwrap_err(), "line 1, column 3: 'G'");
    assert_says(read_patterns(&b"XXXX\nAAAA"[..]).unwrap_err(), "give --forbid-column XXXX");
    assert_says(read_column("name,TRACT\nx,AAAA", "2").unwrap_err(), "give --forbid-column TRACT");
    assert_says(read_column("a,AAAA,\nb,,CCCC", "3").unwrap_err(), "line 1, column 1: this row");
}

#[test]
fn a_column_must_be_there_unless_the_file_is_a_list() {
    for (column, expected) in [
        ("0", "there is no column 0"),
        ("4", "there is no column 4"),
        ("sites", "no column is headed \"sites\""),
        ("x", "several columns are headed"),
    ] {
        assert_says(read_column("x,x,site\na,b,AAAA", column).unwrap_err(), expected);
    }
    let shared = |file: &str, column| {
        let choice = Choice { column: Some(column), is_shared: true };
        read("ACGT", file.as_bytes(), Origin::File(choice))
    };
    for (file, column) in [("AA,CC", "site"), ("AA\nCC", "2"), (">\nAA\n>\nCC", "2")] {
        assert_eq!(shared(file, column).unwrap(), ["AA", "CC"]);
    }
    assert_says(shared("AA,CC", "2").unwrap_err(), "could be a list");
    assert_eq!(read_column("AA,CC", "2").unwrap(), ["CC"]);
}

#[test]
fn a_question_mark_is_any_symbol() {
    assert_eq!(read("012", &b"?0?1"[..], Origin::Flag).unwrap(), ["001", "011", "021"]);
    assert_eq!(read_patterns(&b"A?C"[..]), read_patterns(&b"ANC"[..]));
    assert_says(read("01", &b"??"[..], Origin::Flag).unwrap_err(), "stands for every word");
}

#[test]
fn endless_input_is_refused() {
    for byte in [b'A', b'\n', b'#', b',', b'>'] {
        assert_says(read_patterns(io::repeat(byte)).unwrap_err(), "holds more than");
    }
}

#[test]
fn fuzz() {
    let text = "# DNA\r\nAAAA, tttt;GGGG\tCCCC\n\n ATA TAT # two\n>site\nGGW\nCC\n";
    let table = "Our sites\n\nname,site,note\nEcoRI,G/AATTC,\"é,\nb\"\nRBS,AGGAGG,\t#\n";
    let wide = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    for seed in rounds(10_000) {
        let file = mutated([text.as_bytes(), &wide, table.as_bytes()][seed as usize % 3], seed);
        let column = [None, None, Some("2"), Some("all"), Some("site")][seed as usize % 5];
        match read("ATGC", &file[..], Origin::File(Choice { column, is_shared: false })) {
            Ok(read) => assert_eq!(read_patterns(read.join("\n").as_bytes()).unwrap(), read),
            Err(problem) if problem.to_string().contains("zero bytes") => {}
            Err(problem) => assert_says(problem, ", column "),
        }
    }
}
