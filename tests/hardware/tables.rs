//! The cores of table codes.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    Folder, assert_lints_cleanly,
    cosimulation::{cores, transfers, verified},
    generated, manifest_of,
};

cores! { "--simulator icarus --frames 50":
    ot_on_a_line: "@ot --handshake none",
    ot_in_lanes: "@ot --lanes 5 --pipeline medium --reset arst",
    two_frames_ahead_in_packets: "@rll-1-7 --bus-bytes 1 --columns-per-beat 2 --reset rst_n",
    a_balance_in_lanes: "@8b10b --lanes 2 --columns-per-beat 3",
    one_state_in_lanes: "@4b5b --lanes 3 --bus-bytes 2 --cycles-per-frame 4",
    #[ignore = "long"] the_most_lanes: "@ot --lanes 64 --bus-bytes 40",
}

#[test]
fn every_row_and_every_frame_is_tried() {
    let report = verified("@ot", "--frames 1000");
    assert!(transfers(&report, "encoder", "every row") >= 4 * 32, "{report}");
    assert_eq!(transfers(&report, "decoder", "every frame"), 64);
}

#[test]
fn the_folder_holds_the_table_and_renews_itself_from_it() {
    let folder = generated("@8b10b --lanes 2");
    let (manifest, info) = (manifest_of(&folder), folder.run("info @8b10b --json").json());
    assert_eq!(manifest["format_version"], 4);
    info.as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&manifest[key], value, "{key}"));
    assert_eq!(manifest["command"], "locogen generate --table x.table --name x --lanes 2");
    let said = folder.run("generate --table core/x.table --name x --lanes 2 -o core").text();
    assert!(said.contains(", 0 changed"), "{said}");

    let code = locogen::Code::of_core(folder.path("core")).unwrap();
    assert_eq!(code.table_text(), Some(folder.text("core/x.table")));
}

#[test]
fn the_library_makes_the_commands_core() {
    let folder = Folder::new();
    folder.run("generate @ot --handshake none -o command").succeeds();
    let code =
        locogen::Code::from_table(crate::project().join("examples/tables/ot.table")).unwrap();
    let core =
        locogen::Core::builder(&code).handshake(locogen::Handshake::None).generate().unwrap();
    core.write(folder.path("library")).unwrap();
    assert_eq!(core.name(), "loco_ot_5in2");
    folder.tool(".", "diff", &["-r", "command", "library"]).succeeds();
}

#[test]
fn sectors_and_programmable_cores_refuse_a_table() {
    Folder::new()
        .run("generate @ot --sector-bytes 16 --parity 2 -o core")
        .fails(2, "need a LOCO code");
    Folder::new().run("generate @ot --programmable -o core").fails(2, "with no code");
}

/// Rows at random, so its decoder may look ahead, behind or both. Many such tables have none.
fn random_table(random: &mut ChaCha8Rng) -> String {
    let (rule, names) = [("alphabet 2", "01"), ("alphabet 3", "012"), ("code none", "01234567")]
        [random.random_range(0..3)];
    let states =
        Vec::from_iter((0..random.random_range(1..=3)).map(|_| random.random_range(1..=3)));
    let mut text = format!("locogen-table 1\n{rule}\nstart s0\n");
    for (step, &count) in states.iter().enumerate() {
        let (bits, symbols) = (
            random.random_range(1..=2),
            if names.len() > 3 { 1 } else { random.random_range(1..=3) },
        );
        text += &format!("step {bits}:{symbols}\n");
        for (state, message) in
            (0..count).flat_map(|state| (0..1 << bits).map(move |it| (state, it)))
        {
            let word = String::from_iter(
                (0..symbols).map(|_| names.as_bytes()[random.random_range(0..names.len())] as char),
            );
            let next = random.random_range(0..states[(step + 1) % states.len()]);
            text += &format!("s{state} {message:0bits$b} {word} s{next}\n");
        }
    }
    text
}

fn random_flags(random: &mut ChaCha8Rng) -> String {
    let mut one_of = |choices: &[&'static str]| choices[random.random_range(0..choices.len())];
    let ports = [
        "--handshake full",
        "--handshake none",
        "--bus-bytes 1",
        "--columns-per-beat 1",
        "--bus-bytes 3 --columns-per-beat 1",
    ];
    format!(
        "{} --lanes {} --pipeline {} --reset {}",
        one_of(&ports),
        one_of(&["1", "1", "2", "3", "7"]),
        one_of(&["short", "medium", "deep"]),
        one_of(&["rst", "rst_n", "arst", "arst_n"]),
    )
}

/// For each seed, a table that looks neither way, ahead, behind, or both ways, in turn.
fn check_random_cores(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let (folder, mut random) = (Folder::new(), ChaCha8Rng::seed_from_u64(seed));
        let is_wanted = |text: &String| {
            let Ok(code) = locogen::Code::from_table_text(text) else { return false };
            let info: serde_json::Value = serde_json::from_str(&code.info_json()).unwrap();
            [&info["look_ahead"], &info["look_behind"]].map(|it| it != 0)
                == [seed & 1 > 0, seed & 2 > 0]
        };
        let text = std::iter::repeat_with(|| random_table(&mut random)).find(is_wanted).unwrap();
        let flags = random_flags(&mut random);
        println!("seed {seed}: {flags}\n{text}");
        folder.write("random.table", text);
        folder.run(&format!("generate --table random.table {flags} --name x -o core")).succeeds();
        assert_lints_cleanly(&folder);
        folder.run("verify core --simulator icarus --frames 50").succeeds();
        folder.run("prove core").succeeds();
    }
}

#[test]
fn random_tables_give_sound_cores() {
    check_random_cores(2..4);
}

#[test]
#[ignore = "long"]
fn many_random_tables_give_sound_cores() {
    check_random_cores(4..28);
}
