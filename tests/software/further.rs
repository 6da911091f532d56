//! A built-in code with further patterns, on the command line.

use crate::common::Folder;

#[test]
fn flags_files_and_open_places_add_the_same_patterns() {
    let folder = Folder::new();
    folder.write("more.txt", "000 010 030 040 050 060 070 # ot has 020\n");
    let from_file = folder.run("info --code ot --forbid-file more.txt -m 9 --json").json();
    assert_eq!(from_file, folder.run("info --code ot --forbid 0?0 -m 9 --json").json());
    assert_eq!(from_file["code"], "ot");
    assert!(from_file["patterns"].as_array().unwrap().contains(&"070".into()));
}

#[test]
fn text_holds_no_further_pattern_and_a_file_names_its_own_code() {
    let folder = Folder::new();
    folder.write("data", [0; 200]);
    for options in ["--bridge auto", "--precision auto", "--bridge none"] {
        let code = format!("--code ot --forbid 000 -m 12 {options}");
        let text = folder.run(&format!("encode {code} --format text --raw data -o -")).text();
        assert!(text.len() > 600 && !text.replace('\n', "").contains("000"), "{text}");
        folder.run(&format!("encode {code} data -o coded")).succeeds();
        assert_eq!(folder.run("decode coded -o -").bytes(), [0; 200]);
        folder.run("decode --code ot -m 12 coded -o -").fails(2, "--code ot --forbid 000");
    }
}

#[test]
fn st_says_what_its_symbols_are() {
    Folder::new().run("info --code st --forbid 777 -m 9").fails(2, "in the symbols 0 to 3");
}

#[test]
fn a_core_has_a_name_and_a_format_version_of_its_own() {
    let folder = Folder::new();
    folder.run("generate --code ot --forbid 000 -m 3 -o core").succeeds();
    let manifest: serde_json::Value =
        serde_json::from_slice(&folder.read("core/manifest.json")).unwrap();
    assert_eq!(manifest["name"], "loco_ot_x22b53add_m3");
    assert_eq!(manifest["format_version"], 3);
    assert!(manifest["command"].as_str().unwrap().contains("--code ot --forbid 000 -m 3"));
}
