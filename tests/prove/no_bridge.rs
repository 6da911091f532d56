//! Cores whose frames need no bridge.

use crate::*;

sound_cores! {
    balanced: BALANCED,
    folded_bounded_with_a_waveform_that_toggles:
        "--rll 1,4 -m 12 --balance 4 --precision 3 --cycles-per-frame 5 --reset arst",
    short_in_lanes_with_patterns_longer_than_a_frame:
        "--alphabet 3 --forbid 00,12121 -m 3 --bridge none --pipeline short --lanes 2",
    medium_bounded_with_modes: "--code none,st -m 3 --bridge none --precision 3 --pipeline medium",
    #[ignore = "long"]
    bounded_deep: "--code ot -m 5 --bridge none --precision 5",
    #[ignore = "long"]
    folded_with_modes: "--code op,none,st -m 3 --bridge none --cycles-per-frame 3",
    #[ignore = "long"]
    balanced_with_converters: "--alphabet 4 --forbid 03,30 -m 6 --balance 5 --pipeline medium \
        --bus-bytes 1 --columns-per-beat 2",
    #[ignore = "long"]
    balanced_with_levels_of_its_own:
        "--alphabet 3 --forbid 000 -m 8 --balance 3 --levels=-2,0,1 --precision 4 --pipeline short",
}

/// Only the end of one frame and the start of the next make the pattern.
#[test]
fn finds_a_pattern_across_the_joint() {
    let folder = core("--alphabet 2 --forbid 11 -m 5 --bridge none");
    folder.run("prove core --only joint").succeeds();
    let sound = folder.text(&rtl("enc_lane"));
    for (from, to) in [("symbol_0})", "1'b1})"), (".d({symbol_4", ".d({1'b1")] {
        folder.edit(&rtl("enc_lane"), from, to);
        refuted(&folder, "joint");
        folder.write(&rtl("enc_lane"), &sound);
    }
}

#[test]
fn finds_faults_in_the_datapaths() {
    let long = "--alphabet 2 --forbid 0000,1111 -m 14 --balance 3 --precision 4";
    let folded = &format!("{long} --cycles-per-frame 5")[..];
    for (flags, module, from, to, property) in [
        (long, "enc_lane", ".state(state_4)", ".state(~state_4)", "stages"),
        (folded, "enc_lane", ".next(next_1)", ".next(0)", "balance"),
        (long, "dec_lane", "broken_before_9 | broken_9", "broken_before_9", "message"),
        (long, "dec_lane", ".column(columns_9)", ".column(!columns_9)", "terms"),
        (folded, "dec_lane", "? next_0 : next_1", "? next_0 : 0", "terms"),
    ] {
        let folder = core(flags);
        folder.edit(&rtl(module), from, to);
        refuted(&folder, property);
    }
}
