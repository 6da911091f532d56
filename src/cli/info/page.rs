//! Lays out paragraphs and tables for a terminal, and shortens those that would flood it.

const WIDTH: usize = 100;
const INDENT: &str = "  ";
const MAX_ROWS: usize = 48;
const MAX_ITEMS: usize = 96;
const MAX_DIGITS: usize = 40;

pub struct Page {
    text: String,
    full: bool,
    shortened: bool,
}

impl Page {
    /// With `full`, nothing is left out.
    pub fn new(full: bool) -> Self {
        Self { text: String::new(), full, shortened: false }
    }

    pub fn finish(mut self) -> String {
        if self.shortened {
            self.heading("Parts marked ... are left out. Add --full to see them.");
        }
        self.text
    }

    pub fn heading(&mut self, title: &str) {
        self.gap();
        self.text += title;
        self.text += "\n";
    }

    pub fn gap(&mut self) {
        if !self.text.is_empty() {
            self.text += "\n";
        }
    }

    pub fn paragraph(&mut self, text: &str) {
        self.fill(text.split(' '));
    }

    /// Items that stay whole on a line. A long list loses its middle.
    pub fn list(&mut self, items: &[String]) {
        let kept = self.keep(items.len(), MAX_ITEMS);
        self.fill(kept.into_iter().map(|item| item.map_or("...", |item| &items[item])));
    }

    fn fill<'a>(&mut self, items: impl Iterator<Item = &'a str>) {
        let mut line = String::new();
        for item in items {
            if !line.is_empty() && INDENT.len() + line.len() + item.len() > WIDTH {
                self.line(&std::mem::take(&mut line));
            }
            line += item;
            line += " ";
        }
        self.line(&line);
    }

    fn line(&mut self, line: &str) {
        self.text += INDENT;
        self.text += line.trim_end();
        self.text += "\n";
    }

    /// The first `limit` of `count` things, or all of them.
    pub fn at_most(&mut self, count: usize, limit: usize) -> usize {
        if self.full || count <= limit {
            return count;
        }
        self.shortened = true;
        limit
    }

    /// Which of `count` things to show. `None` stands for those left out.
    fn keep(&mut self, count: usize, limit: usize) -> Vec<Option<usize>> {
        if self.at_most(count, limit) == count {
            return (0..count).map(Some).collect();
        }
        let (first, last) = (0..limit / 3, count - 3..count);
        first.map(Some).chain([None]).chain(last.map(Some)).collect()
    }

    /// A long number loses its middle digits.
    pub fn number(&mut self, digits: &str) -> String {
        let length = digits.len();
        if self.at_most(length, MAX_DIGITS) == length {
            return digits.into();
        }
        format!("{}...{} ({length} digits)", &digits[..12], &digits[length - 6..])
    }

    /// `row` makes each row that is shown. Columns that hold only numbers align to the right.
    pub fn table(
        &mut self,
        header: impl IntoIterator<Item = impl ToString>,
        rows: usize,
        mut row: impl FnMut(&mut Self, usize) -> Vec<String>,
    ) {
        let mut cells: Vec<Vec<String>> = vec![header.into_iter().map(|h| h.to_string()).collect()];
        for number in self.keep(rows, MAX_ROWS) {
            cells.push(number.map_or_else(|| vec!["...".into()], |number| row(self, number)));
        }
        let numeric = |cell: &String| {
            cell.contains("digits") || cell.chars().all(|c| c.is_ascii_digit() || ".-".contains(c))
        };
        let columns: Vec<(usize, bool)> = (0..cells.iter().map(Vec::len).max().unwrap_or(0))
            .map(|column| {
                let width = cells.iter().filter_map(|row| row.get(column)).map(String::len).max();
                let mut body = cells[1..].iter().filter_map(|row| row.get(column));
                (width.unwrap_or(0), body.all(numeric))
            })
            .collect();
        for row in cells.iter().filter(|row| !row.is_empty()) {
            let padded = row.iter().zip(&columns).map(|(cell, &(width, right))| match right {
                true => format!("{cell:>width$}"),
                false => format!("{cell:<width$}"),
            });
            self.line(&padded.collect::<Vec<_>>().join("  "));
        }
    }
}
