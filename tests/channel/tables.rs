//! Table codes on the disk.

use crate::{
    column,
    common::{Folder, project},
    number,
};

/// One bit in each column. A word's message shows only in the word after it, on the upper track.
const LATE: &str = "locogen-table 1\nalphabet 8\nforbid 1,2,3,5,6,7\nstart a\nstep 1:1\n\
                    a 0 0 a\na 1 0 b\nb 0 4 a\nb 1 4 b\n";

fn with_table() -> Folder {
    let folder = Folder::new();
    folder.write("late.table", LATE);
    folder
}

#[test]
fn a_frame_is_judged_with_its_look_ahead() {
    let folder = with_table();
    assert_eq!(folder.run("info --table late.table --json").json()["look_ahead"], 1);
    let run = |flags| {
        let words = "channel --code table --table late.table --same-cells --frames 2000 --json";
        folder.run(&format!("{words} {flags}")).json()["points"][0].take()
    };
    let good = run("--density 0.4 --grain 3");
    assert_eq!([&good["code"], &good["length"]], [&"table".into(), &serde_json::json!(23)]);
    assert_eq!([&good["fer_errors"], &good["message_ber_errors"]], [0, 0]);
    assert!((number(&good["normalized_rate"]) - 1.0 / 3.0).abs() < 1e-12);

    // The two lower tracks hold zeros and read well, so each wrong bit is one wrong message.
    let bad = run("--density 1.4 --grain 3 --pw50-cross 20 --noise 0.1");
    let [bits, messages] = ["ber_errors", "message_ber_errors"].map(|key| number(&bad[key]));
    assert!(bits > 300.0 && (messages / bits - 1.0).abs() < 0.05, "{bad}");
}

#[test]
fn a_sector_pays_for_the_tables_own_frames_and_its_look_ahead() {
    let words = "channel --code none --table late.table --detector threshold --density 1 \
                 --frames 2000 --sector-bytes 60 --json";
    let results = with_table().run(words).json();
    assert_eq!(column(&results, "code"), r#""none" "table""#);
    for (placement, ends) in [("outside", 1.0), ("inside", 2.0)] {
        let found = &results["points"][1]["ecc"][placement];
        let columns = 480.0 + 12.0 * number(&found["parity_symbols"]) + ends;
        assert!((number(&found["user_density"]) - 160.0 / columns).abs() < 1e-9, "{found}");
    }
}

#[test]
fn a_table_that_is_missing_or_not_for_three_tracks_is_refused() {
    let folder = with_table();
    folder.write("mfm.table", std::fs::read(project().join("examples/tables/mfm.table")).unwrap());
    folder.run("channel --table mfm.table").fails(2, "no code for three tracks");
    folder.run("channel --code ot,table").fails(2, "name it with --table");
    folder.run("channel --table late.table --csv late.table").fails(2, "input");
}

#[test]
fn readback_trains_for_a_table() {
    let folder = with_table();
    folder.write("data", Vec::from_iter((0..2000u32).map(|it| (it * it / 7) as u8)));
    folder.run("encode --table late.table --format text data -o in").succeeds();
    let wrong_columns = |flags| {
        let disk = "--density 2.2 --noise 0.1 --detector trellis";
        folder.run(&format!("readback in -o out {disk}{flags}")).succeeds();
        folder.read("in").iter().zip(folder.read("out")).filter(|(a, b)| *a != b).count()
    };
    let [aware, unaware] = [" --table late.table", ""].map(wrong_columns);
    assert!(aware > 0 && 5 * aware < 4 * unaware, "{aware} and {unaware}");
}
