//! The manual's commands work as it shows them, and its links lead somewhere.

use std::{fs, path::Path};

use crate::{Folder, project, run_with_tools};

/// The language and the text of each block of code.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(project().join(page)).unwrap();
    let block = |block: &str| block.split_once('\n').map(|(a, b)| (a.into(), b.into())).unwrap();
    text.split("```").skip(1).step_by(2).map(block).collect()
}

/// What the commands printed, on both streams.
#[track_caller]
fn run(folder: &Folder, commands: &str) -> String {
    let outcome = run_with_tools(folder, "bash", &["-ec", commands]);
    outcome.stderr.clone() + &outcome.succeeds()
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    let (folder, mut steps) = (Folder::new(), 0);
    for (language, block) in blocks("docs/tutorial.md") {
        if language == "verilog" {
            folder.write("top.v", &block);
        }
        for step in block.split("$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap();
            // Area and clock rate move with the tools' versions.
            let is_measured = command.contains("synth");
            let plain = |line: &str| match is_measured {
                true => line.chars().filter(|it| it.is_alphabetic()).collect(),
                false => line.to_string(),
            };
            let printed = run(&folder, command);
            for line in shown.lines() {
                assert!(printed.lines().any(|it| plain(it) == plain(line)), "{line}\n{printed}");
            }
            steps += 1;
        }
    }
    assert!(steps > 10);
}

#[test]
#[ignore = "long"]
fn the_readmes_examples_work() {
    let folder = Folder::new();
    let examples = blocks("README.md").into_iter().filter(|(_, block)| !block.starts_with("make "));
    let printed = String::from_iter(examples.map(|(_, block)| run(&folder, &block)));
    assert!(printed.contains("PASS") && printed.contains("a thousand years"), "{printed}");
}

/// As GitHub names a heading.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        kept.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
    };
    fs::read_to_string(page).unwrap().lines().filter(|it| it.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let docs = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "CHANGELOG.md"].map(|name| project().join(name)));
    for page in pages.filter(|path| path.is_file()) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there = target.exists()
                && (heading.is_empty() || anchors(&target).iter().any(|it| it == heading));
            assert!(is_there, "{}: {link}", page.display());
        }
    }
}
