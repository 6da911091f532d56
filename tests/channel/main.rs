//! `locogen channel`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;
mod detectors;
mod rates;
mod readback;
mod sectors;
mod soft;
mod tables;
mod wear;

use std::{
    path::Path,
    process::{Command, Output},
};

use serde_json::Value;

fn channel_in(folder: &Path, flags: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_locogen"));
    command.current_dir(folder).arg("channel").args(flags.split_whitespace()).output().unwrap()
}

fn printed(flags: &str) -> String {
    let output = channel_in(Path::new("."), flags);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(flags: &str) -> Value {
    serde_json::from_str(&printed(&format!("{flags} --json"))).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

fn column(results: &Value, key: &str) -> String {
    let points = results["points"].as_array().unwrap();
    points.iter().map(|point| point[key].to_string()).collect::<Vec<_>>().join(" ")
}
