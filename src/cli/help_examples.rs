//! Tests that every command's help has examples, and that the real parser takes them.

use clap::{Command, CommandFactory, Parser};

use super::Cli;

/// The words of each run of locogen in a command's examples, without pipes and redirections.
fn examples(command: &Command) -> Vec<Vec<String>> {
    let help = command.clone().render_long_help().to_string();
    let (_, section) = help.split_once("\nExamples:\n").unwrap_or_default();
    let mut runs = Vec::new();
    for line in section.replace("\\\n", "").lines().take_while(|line| !line.trim().is_empty()) {
        let words = shlex::split(line).unwrap_or_else(|| panic!("bad quoting in {line}"));
        let parts = words.split(|word| ["|", "&&", ">", "<"].contains(&&word[..]));
        runs.extend(parts.filter(|part| part[0] == "locogen").map(<[_]>::to_vec));
    }
    runs
}

#[test]
fn every_command_has_examples_that_parse() {
    // Unwrapped, so that each example stays on its line.
    let program = Cli::command().term_width(0);
    for command in program.get_subcommands().chain([&program]) {
        let (name, runs) = (command.get_name(), examples(&command.clone().term_width(0)));
        assert!(runs.iter().any(|words| words[..2].contains(&name.into())), "{name} has none");
        for words in runs {
            if let Err(error) = Cli::try_parse_from(&words) {
                panic!("{}: {error}", words.join(" "));
            }
        }
    }
}

#[test]
fn a_wrong_example_is_found() {
    let help = "Examples:\n  echo 0 | locogen synth core > out";
    let runs = examples(&Command::new("synth").after_help(help));
    assert_eq!(runs, [["locogen", "synth", "core"]]);
    assert!(Cli::try_parse_from(&runs[0]).is_err());
}
