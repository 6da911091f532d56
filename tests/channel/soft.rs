//! The bound for soft decisions.

use crate::{
    common::Folder,
    json, number, printed,
    readback::{numpy, random_columns},
};

const DISK: &str = "--density 1.7 --wear 1.5 --noise 0.05";

#[test]
fn the_bound_is_what_numpy_makes_of_another_tracks_ratios() {
    let folder = Folder::new();
    folder.write("in", random_columns(100_000));
    folder
        .run(&format!("readback in -o out {DISK} --detector trellis --seed 2 --llr l.npy"))
        .succeeds();
    let doubt =
        "np.logaddexp2(0, np.where(bits('in'), -1, 1) * np.load('l.npy') / np.log(2)).mean()";
    let expected = 1.7 * (1.0 - number(&numpy(&folder, doubt)));

    let results = json(&format!("--ecc soft --code none {DISK} --frames 4000"));
    let ecc = &results["points"][0]["ecc"];
    let [value, low, high] =
        ["", "_low", "_high"].map(|end| number(&ecc["soft"][format!("user_density{end}")]));
    assert!((value - expected).abs() < high - low && high - low < 0.03, "{expected}: {ecc}");
    assert!(low < value && value < high && ecc.get("inside").is_none(), "{ecc}");
    assert_eq!(results["answer"]["soft"]["best"][0]["user_density"], value);
}

#[test]
fn a_code_pays_its_rate_and_soft_decisions_change_no_other_figure() {
    let flags = format!("--code ot {DISK} --frames 1000 --sector-bytes 64");
    let (hard, mut both) = (json(&flags), json(&format!("{flags} --ecc rs,soft")));
    let soft = both["points"][0]["ecc"].as_object_mut().unwrap().remove("soft").unwrap();
    assert_eq!(both["points"], hard["points"]);
    let expected = 1.7 * (62.0 / 75.0 - number(&soft["equivocation"]));
    assert!((number(&soft["user_density"]) - expected).abs() < 1e-9);
    assert!(expected > number(&hard["points"][0]["ecc"]["inside"]["user_density"]));
}

#[test]
fn a_disk_that_is_all_noise_holds_nothing() {
    let flags = "--ecc soft --code none --density 1.7 --noise 100 --frames 500";
    let soft = &json(flags)["points"][0]["ecc"]["soft"];
    assert!((number(&soft["equivocation"]) - 1.0).abs() < 0.005, "{soft}");
    assert!(soft["user_density_low"].is_null(), "{soft}");
}

#[test]
fn a_wear_sweep_says_where_a_code_starts_to_pay() {
    let flags = "--ecc soft --code checker --wear 1,1.7 --noise 0.05 --frames 1000";
    let text = printed(flags);
    let advice = text.split_once("at the soft bound, behind the trellis detector").unwrap().1;
    assert!(
        advice.contains("use no constrained code") && advice.contains("1.7, use checker"),
        "{text}"
    );
    assert!(!text.contains("locogen generate"), "there is no LDPC core");
}

#[test]
fn reed_solomon_needs_a_sector() {
    let folder = Folder::new();
    folder.run("channel --ecc rs,soft").fails(2, "--sector-bytes 4096");
    folder.run("channel --ecc ldpc").fails(2, "rs, soft");
    folder.run("channel --keep 0.5 --wear 1,2").fails(2, "--ecc soft");
}
