//! A text read as a table, as a catalogue of enzymes or a spreadsheet has it.

use locogen_model::Constraint;

use super::{
    cell::{Cell, Kind},
    list::List,
};
use crate::request::constraint::motifs::Fault;

pub struct Table {
    pub rows: Vec<Row>,
    /// Only spaces part its cells, so the words of a title look like headings.
    pub is_spaced: bool,
}

type Row = Vec<Cell>;

pub struct Column<'a> {
    table: &'a Table,
    /// From 0.
    pub number: usize,
    /// The row of its heading. Any rows above that are titles.
    pub header: Option<usize>,
    /// The filled cells under the heading.
    pub cells: Vec<(&'a Cell, Kind)>,
}

impl Table {
    pub fn new(constraint: &Constraint, text: &str) -> Result<Self, Fault> {
        let lines_with = |&mark: &u8| {
            let has_it = |part: &str| part.contains(char::from(mark));
            text.lines().filter(|line| line.split('"').step_by(2).any(has_it)).count()
        };
        let marks = b",;\t".iter().copied().filter(|mark| lines_with(mark) > 0);
        let delimiter = marks.max_by_key(lines_with).unwrap_or(b' ');
        let mut rows = split(text, delimiter);

        // Several tabs in a row line cells up, if only without them the rows are equally long.
        let is_even = |length: fn(&Row) -> usize| {
            let lengths = Vec::from_iter(rows.iter().filter(|row| filled(row) > 1).map(length));
            lengths.windows(2).all(|pair| pair[0] == pair[1])
        };
        if delimiter == b' ' || delimiter == b'\t' && !is_even(Row::len) && is_even(filled) {
            rows.iter_mut().for_each(|row| row.retain(|cell| !cell.text.is_empty()));
        }
        for cell in rows.iter().flatten() {
            let later_lines = List::new(cell.text.split_once('\n').unwrap_or_default().1);
            let is_site = |it: &Cell| it.text.len() > 2 && it.kind(constraint) == Kind::Pattern;
            if later_lines.cells().any(is_site) {
                let problem = "this cell's quotes take in a later line with a pattern; close them";
                return Err((cell.at, problem.into()));
            }
        }
        Ok(Self { rows, is_spaced: delimiter == b' ' })
    }

    /// A column's heading lies above all of its cells that are like patterns. It is in a row as
    /// long as theirs that has no pattern, or else says what follows.
    pub fn columns(&self, constraint: &Constraint) -> Vec<Column<'_>> {
        let mut columns = vec![Vec::new(); self.rows.iter().map(Row::len).max().unwrap_or(0)];
        let mut could_be_header = Vec::new();
        for (place, row) in self.rows.iter().enumerate() {
            let kinds = Vec::from_iter(row.iter().map(|cell| cell.kind(constraint)));
            could_be_header.push(filled(row) > 1 && !kinds.contains(&Kind::Pattern));
            for number in (0..row.len()).filter(|&number| !row[number].text.is_empty()) {
                columns[number].push((place, kinds[number]));
            }
        }
        let column = |(number, cells): (usize, Vec<(usize, Kind)>)| {
            let cell = |place: usize| &self.rows[place][number];
            let above = || cells.iter().take_while(|it| it.1 == Kind::Other).map(|it| it.0);
            let length = cells.get(above().count()).map(|first| self.rows[first.0].len());
            let header = above()
                .find(|&place| could_be_header[place] && Some(self.rows[place].len()) == length)
                .or(above().filter(|&place| cell(place).announces_patterns()).last());
            let below = cells.iter().filter(|it| Some(it.0) > header);
            Column {
                table: self,
                number,
                header,
                cells: below.map(|it| (cell(it.0), it.1)).collect(),
            }
        };
        columns.into_iter().enumerate().map(column).collect()
    }

    /// The columns with this heading, in the first row that has it.
    pub fn headed(&self, name: &str) -> Vec<Column<'_>> {
        let name = name.trim().to_lowercase();
        let columns = |(place, row): (usize, &Row)| {
            let numbers = (0..row.len()).filter(|&number| row[number].text.to_lowercase() == name);
            let column =
                |number| Column { table: self, number, header: Some(place), cells: vec![] };
            Vec::from_iter(numbers.map(column))
        };
        self.rows.iter().enumerate().map(columns).find(|it| !it.is_empty()).unwrap_or_default()
    }
}

impl Column<'_> {
    pub fn heading(&self) -> Option<&Cell> {
        self.header.map(|place| &self.table.rows[place][self.number])
    }

    pub fn is_announced(&self) -> bool {
        self.heading().is_some_and(Cell::announces_patterns)
    }

    /// As in `column 2 (Site)`.
    pub fn title(&self) -> String {
        let heading = self.heading().map_or(String::new(), |cell| format!(" ({})", cell.text));
        format!("column {}{heading}", self.number + 1)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.cells.iter().any(|cell| cell.1 == kind)
    }

    pub fn is_mostly(&self, is_meant: impl Fn(Kind) -> bool) -> bool {
        2 * self.cells.iter().filter(|cell| is_meant(cell.1)).count() > self.cells.len()
    }

    /// Its cell in every row under the header. Files that were joined repeat the header.
    pub fn patterns(&self) -> Result<Vec<Cell>, Fault> {
        let texts = |row: &Row| Vec::from_iter(row.iter().map(|cell| cell.text.clone()));
        let header = self.header.map(|place| texts(&self.table.rows[place]));
        let body = &self.table.rows[self.header.map_or(0, |place| place + 1)..];
        let cell = |row: &Row| {
            row.get(self.number).filter(|cell| !cell.text.is_empty()).cloned().ok_or_else(|| {
                let problem = format!(
                    "this row has no pattern in {}; put it there, ahead of any #, or if it has \
                     none start the line with #",
                    self.title()
                );
                (row[0].at, problem)
            })
        };
        body.iter().filter(|row| Some(texts(row)) != header).map(cell).collect()
    }
}

/// The rows that are not empty.
fn split(text: &str, delimiter: u8) -> Vec<Row> {
    let mut format = csv::ReaderBuilder::new();
    format.has_headers(false).flexible(true).delimiter(delimiter);
    let (mut reader, mut record) = (format.from_reader(text.as_bytes()), csv::StringRecord::new());
    let (mut rows, mut start) = (Vec::new(), 0);
    while reader.read_record(&mut record).expect("it reads text from memory") {
        let end = reader.position().byte() as usize;
        let mut rest = text[start..end].trim_start_matches('\n');
        let cell = |field: &str| {
            // A quote after a blank is no quote to the reader.
            let field = field.trim_matches(|it: char| it == '"' || it.is_whitespace());
            // Up to its first quote, a field stands in the text as it is.
            let head = field.split('"').next().unwrap_or_default();
            let found = rest.find(head).map_or(&rest[..0], |at| &rest[at..][..head.len()]);
            let at = Cell::within(text, found).at;
            rest = &text[at + found.len()..end];
            Cell { at, text: field.into() }
        };
        rows.extend(Some(Row::from_iter(record.iter().map(cell))).filter(|row| filled(row) > 0));
        start = end;
    }
    rows
}

fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.text.is_empty()).count()
}
