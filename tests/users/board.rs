use crate::{
    common::{Folder, project},
    run_with_tools,
};

/// The testbench also provokes each kind of fault. Placing and routing is left to `make board`.
#[test]
fn the_demo_lights_the_right_leds() {
    let folder = Folder::new();
    let demo = project().join("examples/board");
    let build = format!("BUILD={}", folder.path("build").display());
    let run = run_with_tools(&folder, "make", &["-C", demo.to_str().unwrap(), &build, "simulate"]);
    assert!(run.succeeds().contains("green after another clean run\nPASS\n"));
}
