//! Which cells of a file are its patterns. A file that can be read in two ways is refused, unless
//! `--forbid-column` picks one.

use locogen_model::Constraint;

use super::{
    cell::{Cell, Kind},
    list::List,
    table::{Column, Table},
};
use crate::request::constraint::motifs::Fault;

const READINGS_SHOWN: usize = 5;

#[derive(Clone, Copy, Default)]
pub struct Choice<'a> {
    /// The value of `--forbid-column`.
    pub column: Option<&'a str>,
    /// It may have been meant for another file.
    pub is_shared: bool,
}

/// The patterns, and the title of their column if they are one.
type Reading = (Vec<Cell>, Option<String>);

impl Choice<'_> {
    pub fn patterns_in(self, constraint: &Constraint, text: &str) -> Result<Reading, Fault> {
        let list = List::new(text);
        let slip = list.cells().find_map(|cell| cell.letters(constraint).err());
        let objection = slip.clone().or_else(|| list.doubt(constraint));
        let from = |start| Ok((list.cells().filter(|it| it.at >= start).cloned().collect(), None));
        if objection.is_none() && self.column.is_none() {
            return from(0);
        }

        let table = Table::new(constraint, text)?;
        let columns = table.columns(constraint);
        let is_likely =
            |it: &&Column| it.has(Kind::Pattern) || it.is_mostly(|it| it != Kind::Other);
        let mut likely = Vec::from_iter(columns.iter().filter(is_likely));
        if likely.is_empty() {
            likely.extend(columns.iter().filter(|column| column.is_announced()));
        }
        let body = start_of_body(constraint, &table, &columns);
        let are_all_patterns =
            list.cells().all(|cell| cell.at < body || cell.letters(constraint).is_ok());
        let refusal = |(at, cause): Fault| Err((at, cause + &advice(&likely, are_all_patterns)));

        let Some(wanted) = self.column else {
            let has_header = likely.iter().any(|column| column.header.is_some());
            return match (slip.and_then(|_| evident(&table, &likely)), objection) {
                (Some(column), _) => read(constraint, column),
                (_, Some(objection)) if !has_header => refusal(objection),
                _ => refusal((0, "it is not clear which column holds the patterns".into())),
            };
        };
        let is_a_list = objection.is_none();
        match (wanted.parse::<usize>(), &table.headed(wanted)[..]) {
            _ if wanted.eq_ignore_ascii_case("all") => from(body),
            (Ok(_), _) if is_a_list && list.has_one_column() => from(0),
            (Ok(number), _) if is_a_list && self.is_shared => Err((
                0,
                format!(
                    "this could be a list, or a table with its patterns in column {number}; give \
                     it one pattern a line"
                ),
            )),
            (Ok(number), _) => match columns.get(number.wrapping_sub(1)) {
                Some(column) => read(constraint, column),
                None => refusal((0, format!("there is no column {number}"))),
            },
            (_, [column]) => read(constraint, column),
            (_, []) if is_a_list && (self.is_shared || list.has_one_column()) => from(0),
            (_, []) => refusal((0, format!("no column is headed {wanted:?}"))),
            _ => Err((0, format!("several columns are headed {wanted:?}; give one's number"))),
        }
    }
}

/// The only column that could hold the patterns, or the one whose heading says so.
fn evident<'a>(table: &Table, likely: &[&'a Column<'a>]) -> Option<&'a Column<'a>> {
    if let [only] = likely {
        return (only.is_announced() || only.has(Kind::Pattern) || only.has(Kind::Slip))
            .then_some(only);
    }
    let mut announced = likely.iter().filter(|column| column.is_announced());
    let (Some(column), None) = (announced.next(), announced.next()) else { return None };
    let header = &table.rows[column.header?];
    // Else it may be the title of a list. A column of row numbers often has no heading.
    let is_headed = |other: &&Column| {
        other.number == 0 || header.get(other.number).is_some_and(|cell| !cell.text.is_empty())
    };
    let holds_no_names = column.is_mostly(|kind| matches!(kind, Kind::Pattern | Kind::Slip));
    (likely.iter().all(is_headed) && !table.is_spaced && holds_no_names).then_some(column)
}

fn read(constraint: &Constraint, column: &Column) -> Result<Reading, Fault> {
    if let Some((top, kind)) = unclear_top(column) {
        let (at, problem) = top.letters(constraint).err().unwrap_or_else(|| {
            (top.at, format!("if {} is a pattern, put a header row above it", top.text))
        });
        let heading = if kind == Kind::Word { "it" } else { "this line" };
        return Err((
            at,
            format!("{problem}; if {heading} is a heading, give {}", flag(&top.text)),
        ));
    }
    Ok((column.patterns()?, Some(column.title())))
}

/// The first of several cells with no heading, if it could be one.
fn unclear_top<'a>(column: &Column<'a>) -> Option<(&'a Cell, Kind)> {
    let (None, &[(top, kind), _, ..]) = (column.header, &column.cells[..]) else { return None };
    let could_be = !matches!(kind, Kind::Pattern | Kind::Symbol);
    (could_be && top.text.contains(char::is_alphabetic)).then_some((top, kind))
}

/// Where the text goes on after a header in which nothing is like a pattern.
fn start_of_body(constraint: &Constraint, table: &Table, columns: &[Column]) -> usize {
    let Some(header) = columns.first().and_then(|column| column.header) else { return 0 };
    let (above, body) = table.rows.split_at(header + 1);
    let is_prose = above.iter().flatten().all(|cell| cell.kind(constraint) == Kind::Other);
    body.first().filter(|_| is_prose).map_or(0, |row| row[0].at)
}

/// Names each reading, with the flag that picks it.
fn advice(likely: &[&Column], are_all_patterns: bool) -> String {
    let reading = |column: &&Column| {
        let word = unclear_top(column).filter(|&(_, kind)| kind == Kind::Word);
        match column.heading().or(word.map(|(top, _)| top)) {
            Some(heading) => format!("{} for the cells under that heading", flag(&heading.text)),
            None => {
                let (number, top) = (column.number + 1, &column.cells[0].0.text);
                format!("--forbid-column {number} for the column that starts with {top}")
            }
        }
    };
    let all = are_all_patterns.then(|| "--forbid-column all for every cell".into());
    let readings = Vec::from_iter(likely.iter().take(READINGS_SHOWN).map(reading).chain(all));
    match readings.is_empty() {
        true => String::new(),
        false => format!("; to say how the file is meant, give {}", readings.join(", or ")),
    }
}

fn flag(heading: &str) -> String {
    match heading.chars().all(char::is_alphanumeric) {
        true => format!("--forbid-column {heading}"),
        false => format!("--forbid-column '{}'", heading.replace('\'', r"'\''")),
    }
}
