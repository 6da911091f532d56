//! Makes one plain cell library of the files that a foundry ships.

use std::{
    collections::BTreeSet,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
};

use anyhow::Result;
use flate2::read::MultiGzDecoder;
use locogen_host::{Scratch, note, text::decode_text};
use locogen_model::refuse;
use wildmatch::WildMatch;

use crate::liberty::{Statement, parse};

/// sky130's cells for power domains and for probing. Flows exclude them, but it does not mark them.
const NEVER_USED: [&str; 2] = ["sky130_*__lpflow_*", "sky130_*__probe*"];
/// A cell with one of these set is not for ordinary logic.
const SPECIAL: [&str; 5] =
    ["dont_use", "is_isolation_cell", "is_level_shifter", "always_on", "pad_cell"];
/// Tables from several files mean the same only if these agree.
const SHARED: [&str; 3] = ["time_unit", "capacitive_load_unit", "slew_derate_from_library"];
/// Power, noise and current-source models, which are most of a file, and which older tools misread.
const UNUSED_MODELS: [&str; 5] =
    ["internal_power", "leakage_power", "output_current_", "receiver_capacitance", "ccsn_"];

/// The usable cells of some Liberty files, as one file that lasts as long as this does.
pub struct Library {
    folder: Scratch,
    name: String,
}

impl Library {
    /// `excluded` are cell names, in which `*` and `?` are wildcards.
    pub fn gather(files: &[PathBuf], excluded: &[String]) -> Result<Self> {
        let [first, others @ ..] = files else {
            refuse!("give a cell library with --liberty FILE")
        };
        let mut library = read(first)?;
        for (number, path) in others.iter().enumerate() {
            let other = read(path)?;
            check_agreement((first, &library), (path, &other))?;
            merge(&mut library, other, number + 2);
        }
        exclude(&mut library, excluded);
        check_is_complete(&library)?;

        let mut name = first.file_name().unwrap_or_default().display().to_string();
        name.extend((!others.is_empty()).then(|| format!(" and {} more", others.len())));
        let folder = Scratch::new()?;
        folder.write(&name, library.to_string())?;
        Ok(Self { folder, name })
    }

    /// Its file's name is what reports call it.
    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
    }
}

fn unpacked(path: &Path) -> io::Result<Vec<u8>> {
    // A device or a pipe might never end.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    let (bytes, mut plain) = (fs::read(path)?, Vec::new());
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    MultiGzDecoder::new(&bytes[..]).read_to_end(&mut plain).map(|_| plain)
}

fn read(path: &Path) -> Result<Statement> {
    const ADVICE: &str = "give --liberty a cell library as .lib or .lib.gz";
    let name = path.display();
    let statements = match unpacked(path).map(|bytes| parse(&decode_text(&bytes))) {
        Ok(Ok(statements)) => statements,
        Ok(Err(line)) => refuse!("{name} is cut short or not Liberty at line {line}; {ADVICE}"),
        Err(error) => refuse!("cannot read {name}: {error}; {ADVICE}"),
    };
    let mut libraries = statements.into_iter().filter(|found| found.keyword == "library");
    let (Some(mut library), None) = (libraries.next(), libraries.next()) else {
        refuse!("{name} does not hold exactly one library; {ADVICE}, once for each file");
    };
    library.walk(&mut |group| {
        let is_unused = |child: &Statement| {
            child.body.is_some() && UNUSED_MODELS.iter().any(|kind| child.keyword.starts_with(kind))
        };
        group.body.iter_mut().for_each(|body| body.retain(|child| !is_unused(child)));
    });
    Ok(library)
}

fn cells(library: &Statement) -> impl Iterator<Item = &Statement> {
    library.children().filter(|child| child.keyword == "cell")
}

fn check_agreement(
    (first, library): (&Path, &Statement),
    (path, other): (&Path, &Statement),
) -> Result<()> {
    let (first, path) = (first.display(), path.display());
    for keyword in SHARED {
        let [ours, theirs] = [library, other].map(|one| one.attribute(keyword).unwrap_or("1"));
        if plain(ours) != plain(theirs) {
            refuse!(
                "{keyword} is {ours} in {first} and {theirs} in {path}; give files of one library"
            );
        }
    }
    let known: BTreeSet<&str> = cells(library).map(Statement::name).collect();
    if let Some(cell) = cells(other).map(Statement::name).find(|name| known.contains(name)) {
        refuse!("{path} defines {cell} a second time; give each file once, and of one corner");
    }
    Ok(())
}

/// The same for `1.0, "fF"` and `1,ff`.
fn plain(value: &str) -> (Option<f64>, String) {
    let number: String = value.chars().filter(|c| c.is_ascii_digit() || *c == '.').collect();
    let unit = value.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase());
    (number.parse().ok(), unit.collect())
}

/// Files give the same name to different templates, so each file's get its `number`.
fn merge(library: &mut Statement, mut other: Statement, number: usize) {
    let is_template = |child: &&Statement| child.keyword.ends_with("_template");
    let templates: BTreeSet<String> =
        other.children().filter(is_template).map(|template| template.name().into()).collect();
    other.walk(&mut |group| {
        let is_named_itself = matches!(&group.keyword[..], "cell" | "pin" | "bus");
        if group.body.is_some() && !is_named_itself && templates.contains(group.name()) {
            group.value = format!("{}_file{number}", group.name());
        }
    });
    let body = library.body.get_or_insert_default();
    let known: BTreeSet<(String, String)> =
        body.iter().map(|child| (child.keyword.clone(), child.name().into())).collect();
    let is_new = |child: &Statement| {
        (child.body.is_some() || matches!(&child.keyword[..], "define" | "voltage_map"))
            && !known.contains(&(child.keyword.clone(), child.name().into()))
    };
    body.extend(other.body.into_iter().flatten().filter(is_new));
    body.sort_by_key(|child| child.keyword == "cell");
}

fn exclude(library: &mut Statement, excluded: &[String]) {
    for pattern in excluded {
        if !cells(library).any(|cell| WildMatch::new(pattern).matches(cell.name())) {
            note(format_args!("warning: --dont-use {pattern} matches no cell"));
        }
    }
    let patterns = excluded.iter().map(String::as_str).chain(NEVER_USED).map(WildMatch::new);
    let patterns: Vec<WildMatch> = patterns.collect();
    let is_excluded = |cell: &Statement| {
        patterns.iter().any(|pattern| pattern.matches(cell.name()))
            || SPECIAL.iter().any(|mark| cell.attribute(mark) == Some("true"))
    };
    let body = library.body.get_or_insert_default();
    body.retain(|child| child.keyword != "cell" || !is_excluded(child));
}

#[derive(PartialEq)]
enum Kind {
    FlipFlop,
    Buffer,
    Inverter,
    Gate,
}

fn kind_of(cell: &Statement) -> Option<Kind> {
    let has = |keyword: &str| cell.children().any(|child| child.keyword == keyword);
    if has("ff") {
        return Some(Kind::FlipFlop);
    }
    let pins = |direction| {
        let is_wanted = |pin: &&Statement| pin.attribute("direction") == Some(direction);
        cell.children().filter(is_wanted).collect::<Vec<_>>()
    };
    let [output] = pins("output")[..] else { return None };
    let is_plain = !has("latch") && !has("statetable") && output.attribute("three_state").is_none();
    let function = output.attribute("function").filter(|_| is_plain)?;
    match pins("input").len() {
        0 => None,
        1 if function.contains(['!', '\'']) => Some(Kind::Inverter),
        1 => Some(Kind::Buffer),
        _ => Some(Kind::Gate),
    }
}

fn check_is_complete(library: &Statement) -> Result<()> {
    let kinds: Vec<Kind> = cells(library).filter_map(kind_of).collect();
    let needed = [
        (Kind::FlipFlop, "flip-flop"),
        (Kind::Buffer, "buffer"),
        (Kind::Inverter, "inverter"),
        (Kind::Gate, "logic gate"),
    ];
    let missing = needed.iter().filter(|(kind, _)| !kinds.contains(kind)).map(|(_, name)| *name);
    let missing: Vec<&str> = missing.collect();
    if !missing.is_empty() {
        refuse!(
            "the cell library has no {} that may be used; if it comes in several files, give them \
             all to --liberty, and check what --dont-use excludes",
            missing.join(" and no ")
        );
    }
    Ok(())
}
