//! Reads a table file. Its first lines are a request for a constraint.

use std::{fmt::Display, fs::File, io::Read, path::Path, str::FromStr};

use locogen_host::text::{decode_text, failed_cell};
use locogen_model::{
    BadRequest, refuse,
    table::{FILE_VERSION, MAGIC, Rule, TableCode},
};

use super::{BalanceRequest, ConstraintRequest, joint::bound};

/// Several times what the most rows need.
const MAX_BYTES: u64 = 16 << 20;
const KEYS: &str = "code, alphabet, symbols, forbid, forbid-file, forbid-column, rll, both-strands, \
    balance, levels, start and step";

pub(crate) fn read(path: &Path, note: impl FnMut(String)) -> Result<TableCode, BadRequest> {
    let (name, mut bytes) = (path.display(), Vec::new());
    if let Err(error) =
        File::open(path).and_then(|it| it.take(MAX_BYTES + 1).read_to_end(&mut bytes))
    {
        refuse!("cannot read the table {name}: {error}; check its name");
    }
    if bytes.len() as u64 > MAX_BYTES {
        refuse!("{name} has over {} MB, and so is no table; check its name", MAX_BYTES >> 20);
    }
    let mut table = parse(&decode_text(&bytes), path.parent().unwrap_or(path), note)
        .map_err(|problem| BadRequest::new(format!("{name}: {problem}")))?;
    table.file = name.to_string();
    Ok(table)
}

/// Pattern files are looked for from `folder`.
pub(crate) fn parse(
    text: &str,
    folder: &Path,
    note: impl FnMut(String),
) -> Result<TableCode, BadRequest> {
    let (mut header, mut body, mut has_version) = (Header::default(), Vec::new(), false);
    let mut is_in_a_step = false;
    for (number, line) in (1..).zip(text.lines()) {
        let located = |problem| BadRequest::new(format!("line {number}: {problem}"));
        failed_cell(line).map_or(Ok(()), |(_, problem)| Err(located(problem)))?;
        let line = line.split('#').next().unwrap_or_default().trim_matches(separates);
        let fields = Vec::from_iter(line.split(separates).filter(|field| !field.is_empty()));
        let Some(key) = fields.first().map(|key| key.to_ascii_lowercase()) else { continue };
        let value = line[key.len()..].trim_start_matches(separates);
        is_in_a_step |= key == "step";
        if !std::mem::replace(&mut has_version, true) {
            check_version(&key, value).map_err(located)?;
        } else if is_in_a_step || key == "start" {
            body.push((number, fields));
        } else {
            header.set(&key, value, folder).map_err(located)?;
        }
    }
    if !has_version {
        refuse!("it is empty; a table starts with the line `{MAGIC} {FILE_VERSION}`");
    }
    if header.constraint == ConstraintRequest::default() {
        refuse!("it has no constraint; add lines such as `rll 1,3` before its first step");
    }
    let spec = header
        .constraint
        .spec(0, note)
        .map_err(|it| BadRequest::new(format!("its constraint: {it}")))?;
    TableCode::parse(Rule::new(&header.sums.apply(spec))?, &body)
}

/// Spreadsheets put these between cells, and around them.
fn separates(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '"')
}

fn check_version(key: &str, value: &str) -> Result<(), String> {
    match value.parse::<u64>().ok().filter(|_| key == MAGIC) {
        Some(FILE_VERSION) => Ok(()),
        Some(version @ 2..) => Err(format!(
            "the table has version {version}, and this locogen reads version {FILE_VERSION}; upgrade locogen"
        )),
        _ => Err(format!(
            "a table starts with the line `{MAGIC} {FILE_VERSION}`; add it, or check the file"
        )),
    }
}

#[derive(Default)]
struct Header {
    constraint: ConstraintRequest,
    sums: BalanceRequest,
}

impl Header {
    fn set(&mut self, key: &str, value: &str, folder: &Path) -> Result<(), String> {
        let Self { constraint, sums } = self;
        let outcome = match key {
            "both-strands" if value.is_empty() => {
                constraint.both_strands = true;
                Ok(())
            }
            "both-strands" => Err("it takes no value".into()),
            "forbid" | "forbid-file" if value.is_empty() => Err("give it a value".into()),
            "forbid" => {
                constraint.forbid.push(value.into());
                Ok(())
            }
            "forbid-file" => {
                constraint.forbid_file.push(folder.join(value));
                Ok(())
            }
            "code" => once(&mut constraint.code, parsed(value)),
            "alphabet" => once(&mut constraint.alphabet, parsed(value)),
            "symbols" => once(&mut constraint.symbols, parsed(value)),
            "forbid-column" => once(&mut constraint.forbid_column, parsed(value)),
            "rll" => once(&mut constraint.rll, parsed(value)),
            "balance" => once(&mut sums.balance, bound(value).map_err(Into::into)),
            "levels" => once(&mut sums.levels, parsed(value)),
            _ => {
                return Err(format!(
                    "before its first step, a table has only {KEYS}; start a comment with #"
                ));
            }
        };
        outcome.map_err(|problem| format!("{key}: {problem}"))
    }
}

fn parsed<T: FromStr<Err: Display>>(value: &str) -> Result<T, String> {
    value.parse().map_err(|problem: T::Err| problem.to_string())
}

fn once<T>(field: &mut Option<T>, value: Result<T, String>) -> Result<(), String> {
    field.replace(value?).map_or(Ok(()), |_| Err("an earlier line has it too; keep one".into()))
}
