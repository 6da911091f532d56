//! The equalizer and the trellis detector.

use crate::{column, common::Folder, json, number, printed};

fn point(flags: &str) -> serde_json::Value {
    json(&format!("{flags} --same-cells --errors 1e9"))["points"][0].take()
}

/// The limits are those of another implementation on the paper's head, with a 15-tap equalizer and a
/// trellis that predicts the noise from one column. The threshold must match its, to tie the disks.
fn reaches(disk: &str, frames: u32, [threshold, equalizer, trellis]: [f64; 3]) {
    let ber = |it| {
        number(
            &point(&format!(
                "--code none {disk} --head-columns 3 --frames {frames} --detector {it}"
            ))["ber"],
        )
    };
    let ours = ["threshold", "equalizer", "trellis"].map(ber);
    assert!((ours[0] / threshold - 1.0).abs() < 0.05, "{disk}: {ours:?}");
    assert!(ours[1] < equalizer && ours[2] < trellis && ours[2] <= ours[1], "{disk}: {ours:?}");
}

#[test]
fn the_detectors_reach_the_error_rates_of_another_implementation() {
    reaches("--density 1.7 --wear 1.4", 2000, [1.8e-1, 2.3e-2, 1.1e-2]);
    reaches("--density 1.7 --noise 0.05", 15_000, [8.3e-2, 8.2e-3, 4.5e-3]);
}

#[test]
#[ignore = "long"]
fn they_do_so_where_errors_are_rare() {
    reaches("--density 1", 400_000, [6.6e-3, 6.7e-6, 3.3e-6]);
    reaches("--density 1.4", 100_000, [4.5e-2, 6.3e-4, 2.6e-4]);
    reaches("--density 1.7", 50_000, [8.0e-2, 3.0e-3, 2.0e-3]);
}

/// A detector that had learnt its test, or was shown it, would do better than chance.
#[test]
fn with_the_signal_drowned_every_detector_can_only_guess() {
    for detector in ["threshold", "equalizer", "trellis"] {
        let flags =
            format!("--code none --density 1.7 --noise 100 --frames 1000 --detector {detector}");
        let ber = number(&point(&flags)["ber"]);
        assert!((ber - 0.5).abs() < 0.01, "{detector}: {ber}");
    }
}

#[test]
fn a_trained_detectors_result_depends_on_the_seed_and_not_on_the_threads() {
    let flags = "--code ot --density 2.2 --noise 0.02 --detector trellis --frames 900 --errors 50";
    let one_thread = json(&format!("{flags} --threads 1"));
    assert_eq!(one_thread, json(&format!("{flags} --threads 2")));
    let keys = ["detector", "noise", "wear"].map(|key| column(&one_thread, key));
    assert_eq!(keys, [r#""trellis""#, "0.02", "1.0"]);
    assert_ne!(one_thread, json(&format!("{flags} --seed 2")));
}

#[test]
fn the_table_names_its_detector_and_says_when_much_of_the_head_is_cut_off() {
    let text = printed("--code none --density 1 --frames 1");
    assert!(text.starts_with("Detector threshold, noise 0, wear 1,") && !text.contains("cut off"));
    // The response then falls to half at 1.5 cells, which is 1.177 standard deviations.
    let text = printed("--code none --density 1 --wear 3 --frames 1");
    assert!(text.contains("leaves out up to 23.9% of its response"), "{text}");
}

/// The normal distribution has 99% within 2.576 deviations. A new head's is 0.5537 cells here.
#[test]
fn a_trained_detector_gets_the_whole_head_and_the_threshold_the_papers() {
    let seen = |flags: &str| {
        let disk = "--code none --density 1.7 --wear 1.05,1.06,1.75,1.76 --frames 1";
        column(&json(&format!("{disk} {flags}")), "head_columns")
    };
    assert_eq!(seen(""), "3 3 3 3");
    assert_eq!(seen("--head-columns auto"), "3 5 5 7");
    assert_eq!(seen("--detector equalizer"), "3 5 5 7");
    assert_eq!(seen("--head-columns 9"), "9 9 9 9");
    for (flags, words) in [
        ("--head-columns 4", "is odd"),
        ("--head-columns all", "odd number, or auto"),
        ("--head-columns auto --wear 100", "over 99 columns"),
        ("--one-detector", "--detector trellis"),
    ] {
        Folder::new().run(&format!("channel {flags}")).fails(2, words);
    }
}

/// With no electronic noise, a filter can undo most of the wear. A trellis with none cannot.
#[test]
fn the_trellis_beats_the_equalizer_under_a_wide_head() {
    let disk = "--code none --density 1.7 --wear 2 --frames 2000 --detector";
    let [equalizer, trellis] =
        ["equalizer", "trellis"].map(|it| number(&point(&format!("{disk} {it}"))["ber"]));
    assert!(3.0 * trellis < equalizer, "{trellis} and {equalizer}");
}

#[test]
fn one_detector_reads_plain_data_as_well_and_a_code_worse() {
    let errors = |flags: &str| {
        let disk = "--code none,ot --density 1.7 --wear 1.5 --noise 0.05 --detector trellis";
        let results = json(&format!("{disk} --same-cells --frames 1000 {flags}"));
        [0, 1].map(|it| number(&results["points"][it]["ber_errors"]))
    };
    let ([plain, coded], [plain_alike, coded_alike]) = (errors(""), errors("--one-detector"));
    assert!((plain_alike / plain - 1.0).abs() < 0.05, "{plain} and {plain_alike}");
    assert!(coded_alike > 1.3 * coded, "{coded} and {coded_alike}");
}

#[test]
fn advice_is_for_a_drive_unless_the_papers_reader_is_asked_for() {
    let first = |flags: &str| {
        let results = json(&format!("--code none --frames 1 {flags}"));
        ["detector", "density"].map(|key| results["points"][0][key].to_string()).join(" ")
    };
    assert_eq!(first(""), r#""threshold" 0.8"#);
    assert_eq!(first("--sector-bytes 512"), r#""trellis" 1.5"#);
    assert_eq!(first("--ecc soft --wear 1,2"), r#""trellis" 1.7"#);
    assert_eq!(first("--sector-bytes 512 --outer-margin paper"), r#""threshold" 0.8"#);
    assert_eq!(first("--sector-bytes 512 --detector threshold"), r#""threshold" 0.8"#);
}
