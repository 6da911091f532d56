//! Parity, user density and the answer in words.

use std::fs;

use locogen_host::Scratch;
use serde_json::Value;

use crate::{channel_in, column, json, number, printed};

const SECTORS: &str = "--sector-bytes 4096 --outer-margin paper";

#[test]
fn a_sector_adds_parity_and_user_density_and_changes_no_rate() {
    let flags = "--code ot --precision exact,auto,7 --density 1.3,2.5 --frames 2000";
    let results = json(&format!("{SECTORS} {flags}"));
    assert_eq!(column(&results, "precision"), "null 7 null 7");
    let plain = json(&format!("--outer-margin paper --same-cells {flags}"));
    assert_eq!(column(&results, "message_ber"), column(&plain, "message_ber"));
    assert!(plain["points"][0].get("ecc").is_none() && plain.get("answer").is_none());

    let parity = [0, 1].map(|point| {
        ["outside", "inside"].map(|placement| {
            let found = &results["points"][point]["ecc"][placement];
            let parity = number(&found["parity_symbols"]);
            // A frame of 75 bits holds 62, and inside the parity starts a frame of its own.
            let frames = match placement {
                "outside" => ((2731.0 + parity) * 12.0 / 62.0).ceil(),
                _ => 529.0 + (parity * 12.0 / 62.0).ceil(),
            };
            let expected = 1.3 * 32768.0 / (75.0 * frames);
            assert!((number(&found["user_density"]) - expected).abs() < 1e-9);
            assert!(number(&found["failure"]) <= 1e-9 && number(&found["failure_high"]) > 1e-9);
            let hopeless = &results["points"][point + 2]["ecc"][placement];
            assert!(hopeless["parity_symbols"].is_null() && hopeless["user_density"].is_null());
            parity
        })
    });
    let [[exact_outside, exact_inside], [bounded_outside, bounded_inside]] = parity;
    assert!(exact_outside > 2.0 * exact_inside.max(bounded_outside), "{parity:?}");
    assert!(bounded_inside < exact_inside.min(bounded_outside), "{parity:?}");
}

#[test]
fn a_higher_failure_rate_takes_less_parity() {
    let parity = |failure: &str| {
        let flags = format!("--code none --density 1 --frames 1000 --sector-failure {failure}");
        number(&json(&format!("{SECTORS} {flags}"))["points"][0]["ecc"]["inside"]["parity_symbols"])
    };
    assert!(parity("1e-3") < parity("1e-9") && parity("1e-9") < parity("1e-30"));
}

#[test]
fn the_answer_names_the_highest_point_and_its_gain_over_uncoded_data() {
    let flags = format!("{SECTORS} --precision 7 --density 0.9,1,1.15,1.4 --frames 3000");
    let results = json(&format!("{flags} --code none,op,ot"));
    let most = |code: &str| {
        let own = results["points"].as_array().unwrap().iter().filter(|it| it["code"] == code);
        own.filter_map(|it| it["ecc"]["inside"]["user_density"].as_f64()).fold(0.0, f64::max)
    };
    let (inside, gain) = (&results["answer"]["inside"], most("ot") / most("none") - 1.0);
    assert!((number(&inside["best"][0]["gain"]) - gain).abs() < 1e-9);
    let [.., before, ot] = &inside["ranges"].as_array().unwrap()[..] else { panic!("{inside}") };
    assert!(ot["code"] == "ot" && before["to"] == ot["from"], "{inside}");
    assert!((1.15..=1.4).contains(&number(&ot["from"])));

    // Uncoded data is simulated for the answer even if it is not listed.
    let text = printed(&format!("{flags} --code op,ot"));
    let ending = format!(
        "The disk holds the most under ot P=7 with error correction inside:\nuser density {:.3} at \
         density 1.4, {:.1}% more than with no constrained code.\n",
        most("ot"),
        100.0 * gain
    );
    assert!(text.contains(&ending) && text.contains(" 1.4, use ot P=7."), "{text}");
    assert!(text.contains("May hold more past the ends of --density: ot P=7"), "{text}");
}

#[test]
fn the_answer_says_when_no_core_pays_or_too_little_is_known() {
    for (flags, words) in [
        ("--code ot --density 0.8,0.9,1 --frames 3000", "No core pays in this sweep. Use no"),
        ("--code ot --density 3 --frames 200", "No code is shown to be enough."),
        ("--code ot --density 0.5 --frames 1", "?"),
        ("--code none -m 1 --density 0.5 --frames 1", "No code is shown to be enough."),
        ("--code none --density 0.5 --frames 1000", "than the bound from so few --frames: none."),
        ("--code none --energy 500,900,2000 --grain 4 --frames 300", " at energy 500."),
    ] {
        let text = printed(&format!("--sector-bytes 4096 --detector threshold {flags}"));
        let (_, sectors) = text.split_once("Sectors of 4096").unwrap();
        let found = sectors.lines().any(|line| line.contains(words) && !line.contains("to tell"));
        assert!(found, "{flags}: {text}");
    }
}

#[test]
fn a_bound_is_not_taken_for_a_loss() {
    let flags = "--code none,ot --density 1 --sector-bytes 512 --detector threshold --frames";
    let high = &json(&format!("{flags} 300"))["answer"]["outside"]["best"][1]["gain_high"];
    let text = printed(&format!("{flags} 300"));
    assert!(text.contains(&format!(": at least {:.1}% less.", -100.0 * number(high))), "{text}");

    let text = printed(&format!("{flags} 300 --outer-margin paper"));
    assert!(text.contains("cannot tell whether ot pays") && !text.contains("No core"), "{text}");
    assert!(text.contains("a core pays. Give more --frames and --errors.\n"), "{text}");
}

#[test]
fn every_range_agrees_with_the_intervals_of_its_points() {
    let mut kinds = Vec::new();
    for flags in [
        "--density 0.5,1,2,3 --outer-margin 1 --frames 1000 --precision 1 -m 2",
        "--density 0.7:1.5:0.2 --outer-margin paper --frames 2000 --precision 7",
    ] {
        let results = json(&format!("--code none,ot --sector-bytes 512 {flags}"));
        for placement in ["outside", "inside"] {
            let held = |it: &Value, key| it["ecc"][placement][key].as_f64().unwrap_or(0.0);
            let ranges = results["answer"][placement]["ranges"].as_array().unwrap();
            for pair in results["points"].as_array().unwrap().chunks(2) {
                let at = number(&pair[0]["density"]);
                let covers = |it: &&Value| (number(&it["from"])..=number(&it["to"])).contains(&at);
                let is_shown = |it: &&Value| it["rivals"].as_array().unwrap().is_empty();
                let advised = ranges.iter().filter(covers).find(is_shown).map(|it| &it["code"]);
                let beats = |a, b| held(a, "user_density_low") > held(b, "user_density_high");
                let ahead = pair.iter().find(|a| pair.iter().any(|b| beats(a, b)));
                assert_eq!(advised, ahead.map(|it| &it["code"]), "{flags}: {placement} at {at}");
                kinds.push(ahead.is_some());
            }
        }
    }
    assert!(kinds.contains(&true) && kinds.contains(&false));
}

#[test]
fn plain_data_pays_for_whole_columns_at_any_frame_length() {
    let results = json(
        "--code none -m 1024 --density 1 --detector threshold --sector-bytes 512 --frames 200",
    );
    let found = &results["points"][0]["ecc"]["outside"];
    let columns = (342.0 + number(&found["parity_symbols"])) * 4.0;
    assert!((number(&found["user_density"]) - 4096.0 / (3.0 * columns)).abs() < 1e-9);
}

#[test]
fn a_users_patterns_run_beside_the_built_in_codes() {
    let folder = Scratch::new().unwrap();
    fs::write(folder.join("os.txt"), "# square isolation\n020\n757\n").unwrap();
    let flags = "--code os --alphabet 8 --forbid-file os.txt --precision auto --density 1.9 \
                 --frames 500 --sector-bytes 512 --json --csv a.csv --plots .";
    let results: Value = serde_json::from_slice(&channel_in(folder.path(), flags).stdout).unwrap();
    assert_eq!(column(&results, "code"), r#""os" "custom""#);
    assert_eq!(results["points"][0]["ecc"], results["points"][1]["ecc"]);
    let results_in_order = json("--code custom,none --forbid 020,757 --density 1 --frames 1");
    assert_eq!(column(&results_in_order, "code"), r#""custom" "none""#);
    let extended = json("--code ot,ot+ --forbid 000 --density 1 --frames 1");
    assert_eq!(column(&extended, "code"), r#""ot" "ot+""#);

    let csv = fs::read_to_string(folder.join("a.csv")).unwrap();
    let [header, _, row] = csv.lines().collect::<Vec<_>>()[..] else { panic!("{csv}") };
    let cell = |key| header.split(',').zip(row.split(',')).find(|it| it.0 == key).unwrap().1;
    let point = &results["points"][1];
    assert_eq!(cell("precision"), point["precision"].to_string());
    let parity = &point["ecc"]["inside"]["parity_symbols"];
    assert_eq!(cell("ecc_inside_parity_symbols"), parity.to_string());
    let svg = fs::read_to_string(folder.join("user-density.svg")).unwrap();
    assert!(svg.contains("Error correction inside") && svg.contains("custom P="));
}

#[test]
fn the_own_format_pays_for_its_mark_and_crc_and_gets_a_command() {
    let flags = format!("{SECTORS} --code ot --precision 7 --density 1.3 --frames 2000");
    let results = json(&flags);
    let mut formats = results["sector_format"].as_array().unwrap().iter();
    let ot = formats.find(|it| it["code"] == "ot").unwrap();
    // With the CRC the data is 530 frames, and with over 64 parity symbols the mark is two.
    let parity = number(&ot["parity_symbols"]);
    let frames = if parity > 64.0 { 532.0 } else { 531.0 } + (parity * 12.0 / 62.0).ceil();
    assert!((number(&ot["user_density"]) - 1.3 * 32768.0 / (75.0 * frames)).abs() < 1e-9);
    let command = "locogen generate --code ot -m 23 --precision 7 --sector-bytes 4096 --parity";
    assert_eq!(ot["command"], format!("{command} {parity} --symbol-bits 12 -o core"));
    assert!(printed(&flags).contains(results["sector_format"][0]["command"].as_str().unwrap()));

    let with = |parity: f64| {
        let formats = json(&format!("{flags} --parity {parity}"))["sector_format"].take();
        let ot = formats.as_array().unwrap().iter().find(|it| it["code"] == "ot");
        ot.map(|it| number(&it["parity_symbols"]))
    };
    assert_eq!([with(parity + 8.0), with(parity - 2.0)], [Some(parity + 8.0), None]);
}
