//! Writes `NOTICES.txt` for the wheel: each crate in the extension, and its licence files.

use std::{collections::BTreeMap, env, error::Error, fs, path::Path, process::Command};

use serde_json::Value;

const PREFACE: &str = "\
locogen's extension holds the Rust standard library (MIT OR Apache-2.0, by the Rust Project
Developers), and these crates. Their licence files follow.
";
const LICENCE_FILES: [&str; 5] = ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"];

pub fn write() -> Result<(), Box<dyn Error>> {
    let target = env::var("TARGET")?;
    let linked =
        cargo(&format!("tree --edges normal,no-proc-macro --prefix none --target {target}"))?;
    let metadata = cargo(&format!("metadata --format-version 1 --filter-platform {target}"))?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let (mut notices, mut users) = (PREFACE.to_string(), BTreeMap::<_, Vec<_>>::new());
    for package in metadata["packages"].as_array().ok_or("cargo lists no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        // Our own crates have no source.
        if field("source").is_empty() || !linked.lines().any(|line| line == name) {
            continue;
        }
        notices += &format!("\n{name}: {}, {}", field("license"), field("repository"));
        let folder = Path::new(field("manifest_path")).with_file_name("");
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let file = entry.file_name().to_string_lossy().to_uppercase();
            if entry.path().is_file() && LICENCE_FILES.iter().any(|start| file.starts_with(start)) {
                let text = String::from_utf8_lossy(&fs::read(entry.path())?).trim().to_string();
                users.entry(text).or_default().push(name.clone());
            }
        }
    }
    for (text, names) in users {
        notices += &format!("\n\n{}\n{}\n\n{text}", "=".repeat(80), names.join("\n"));
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("NOTICES.txt"), notices + "\n")?)
}

fn cargo(words: &str) -> Result<String, Box<dyn Error>> {
    let mut cargo = Command::new(env::var("CARGO")?);
    let output = cargo.args(words.split(' ')).args(["--locked", "--color", "never"]).output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}
