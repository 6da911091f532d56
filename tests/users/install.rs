use std::{fs, os::unix::fs::PermissionsExt};

use crate::common::{Folder, Outcome, project};

#[test]
fn doctor_tells_working_broken_and_missing_tools_apart() {
    let folder = Folder::new();
    let first_run = "echo Preparing to run yowasp-nextpnr-ecp5.; echo Version 0.9";
    let fakes =
        [("yosys", "echo Yosys 9.9"), ("verilator", "exit 3"), ("yowasp-nextpnr-ecp5", first_run)];
    for (name, body) in fakes {
        folder.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let run = |words| Outcome::of(folder.command(words).env("PATH", folder.path("")), b"");
    let report = run("doctor --json").json();
    let tools = report["tools"].as_array().unwrap();
    let tool = |name: &str| tools.iter().find(|tool| tool["name"] == name).unwrap();
    let statuses = ["yosys", "verilator", "sta"].map(|name| &tool(name)["status"]);
    assert_eq!(statuses, ["ok", "broken", "missing"]);
    assert_eq!(tool("yosys")["version"], "Yosys 9.9");
    assert_eq!(tool("nextpnr-ecp5")["version"], "Version 0.9");

    let text = run("doctor").text();
    for words in ["Yosys 9.9", "verilator does not run", "get it with: apt install opensta"] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn bash_completes_commands_and_flags() {
    let folder = Folder::new();
    folder.write("locogen.bash", folder.run("completions bash").bytes());
    let complete = |before: &str, word: &str| {
        let script = format!(
            "source locogen.bash; COMP_WORDS=({before} {word}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _locogen locogen {word} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[@]}}"
        );
        folder.tool("", "bash", &["-c", &script]).text()
    };
    assert_eq!(complete("locogen", "expl"), "explore\n");
    assert_eq!(complete("locogen explore", "--min"), "--min-rate\n");
    assert!(folder.run("completions zsh").text().starts_with("#compdef locogen"));
    folder.run("completions csh").fails(2, "fish");
}

#[test]
fn the_library_needs_none_of_the_command_lines_crates() {
    let manifest = project().join("Cargo.toml").display().to_string();
    let crates = |selection: &[&str]| {
        let tree = ["tree", "--locked", "--edges", "normal", "--prefix", "none", "--manifest-path"];
        let arguments = [&tree[..], &[&manifest], selection].concat();
        Folder::new().tool("", env!("CARGO"), &arguments).succeeds()
    };
    let program = crates(&["-p", "locogen"]);
    let libraries =
        [crates(&["-p", "locogen", "--no-default-features"]), crates(&["-p", "locogen-rust-hdl"])];
    for name in ["clap", "ctrlc", "indicatif", "plotters", "which", "locogen-prove"] {
        let lists = |tree: &String| tree.lines().any(|line| line.split(' ').next() == Some(name));
        assert!(lists(&program) && !libraries.iter().any(lists), "{name}");
    }
}
