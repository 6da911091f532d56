//! A table that gives one signal its value.

mod sparse;

use askama::Template;

use super::{Enable, Names, Net, Signal, decimal, join, range, wrapped_at};

/// A table with a longer key is too slow for one clock of a deep pipeline.
pub const FAST_KEY_BITS: usize = 8;

/// With a longer key, Verilator goes through all rows of a table in every clock.
const INDEXED_KEY_BITS: usize = 16;

/// It also does with rows of over 64 bits, unless the table, with an enable among its key's bits,
/// makes an array of at most a megabyte.
pub fn is_searched(key_bits: usize, width: usize) -> bool {
    key_bits > INDEXED_KEY_BITS
        || width > 64 && (4 * width.div_ceil(32)) << (key_bits + 1) > 1 << 20
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// A wire.
    Combinational,
    /// A wire that must stay behind the registers of its keys. Synthesis would take a `case` of
    /// constants for a ROM, and move them to its output. Only a sparse table can have this form.
    Gates,
    /// A wire whose values are other signals of the same clock.
    Select,
    /// A register behind logic. Block RAM would be slower, and is kept from taking it.
    Registered,
    /// A register behind whatever synthesis finds best, block RAM included.
    Rom,
}

#[derive(Template)]
#[template(path = "table.v", escape = "none")]
pub struct Table {
    name: String,
    width: usize,
    form: Form,
    enable: String,
    keys: Vec<Signal>,
    /// For each key.
    names: Vec<Names>,
    rows: Vec<Row>,
    /// In place of rows: for each value of the first key, a table over the others.
    pages: Vec<(usize, Table)>,
    /// As gates, it also needs assignments for the labels that never occur.
    spare_rows: Vec<String>,
    default: String,
}

struct Row {
    key: String,
    value: String,
    remark: String,
}

impl Form {
    /// Logic that takes no clock, or one.
    pub fn taking(clocks: usize) -> Self {
        if clocks == 0 { Self::Combinational } else { Self::Registered }
    }

    fn is_registered(self) -> bool {
        matches!(self, Self::Registered | Self::Rom)
    }
}

impl Table {
    /// `keys` go from the highest down. One without bits is left out, here and in each row.
    pub fn new(name: impl Into<String>, width: usize, form: Form, keys: &[&Signal]) -> Self {
        Self {
            name: name.into(),
            width,
            form,
            enable: String::new(),
            keys: keys.iter().map(|&key| key.clone()).collect(),
            names: vec![Names::new(); keys.len()],
            rows: Vec::new(),
            pages: Vec::new(),
            spare_rows: Vec::new(),
            default: decimal(width, 0),
        }
    }

    pub fn with_default(self, default: String) -> Self {
        Self { default, ..self }
    }

    pub fn number(&mut self, key: &[usize], value: usize) {
        self.row(key, decimal(self.width, value), String::new());
    }

    /// Writes these values of one of the keys by their names.
    pub fn naming(mut self, key: usize, names: &Names) -> Self {
        self.names[key].clone_from(names);
        self
    }

    pub fn row(&mut self, key: &[usize], value: String, remark: String) {
        self.rows.push(Row { key: self.spell(key), value, remark });
    }

    pub fn row_of_literals(&mut self, key: Vec<String>, value: String, remark: String) {
        self.rows.push(Row { key: self.label(key.into_iter()), value, remark });
    }

    fn spell(&self, key: &[usize]) -> String {
        let fields = self.keys.iter().zip(&self.names).zip(key);
        self.label(fields.map(|((signal, names), value)| {
            names.get(value).cloned().unwrap_or_else(|| decimal(signal.width, value))
        }))
    }

    fn label(&self, parts: impl Iterator<Item = String>) -> String {
        let kept = parts.zip(&self.keys).filter(|(_, signal)| signal.width > 0);
        join(Vec::from_iter(kept.map(|(part, _)| part)).into_iter().rev())
    }

    /// Adds it to a module, and returns the signal that it drives.
    pub fn place(self, net: &mut Net, en: Enable) -> Signal {
        let mut result = self.selector().derive(&self.name, self.width);
        result.time += usize::from(self.form.is_registered());
        if self.rows.is_empty() && self.pages.is_empty() {
            net.ignore(&format!("{}_key", self.name), &[&self.selector()]);
            net.statement(format!("wire {} {result} = {};", range(self.width), self.default));
            return result;
        }
        if is_searched(self.key_bits(), self.width) {
            let page = self.pages.iter().map(|(_, page)| page.rows.len()).max().unwrap_or(0);
            let words = (self.rows.len() + page) * self.width.div_ceil(32);
            net.rtl.searched_words.update(|earlier| earlier + words);
        }
        let enable = if self.form.is_registered() { net.enable(en) } else { String::new() };
        net.line(Self { enable, ..self }.to_string());
        result
    }

    pub fn key_bits(&self) -> usize {
        self.keys.iter().map(|key| key.width).sum()
    }

    /// A row as a statement. A single number stays on its line, however long it is.
    fn statement(&self, Row { key, value, remark }: &Row) -> String {
        let text = match self.form {
            Form::Combinational => format!("{key}: {}_of = {value};", self.name),
            Form::Gates => format!("assign {}_of[{key}] = {value};", self.name),
            Form::Select => format!("{key}: {} = {value};", self.name),
            _ => format!("{key}: {} <= {value};", self.name),
        };
        let indent = match self.form {
            Form::Gates => 4,
            Form::Select => 8,
            _ => 12,
        };
        let is_long = text.len() + indent > super::layout::LINE_WIDTH;
        let text = if is_long { wrapped_at(text, indent) } else { format!("{:indent$}{text}", "") };
        if remark.is_empty() { text } else { format!("{text}  // {remark}") }
    }

    /// What the outer `case` is over, and that of a page.
    fn choosers(&self) -> [String; 2] {
        let (bits, whole) = (self.key_bits(), self.selector().to_string());
        let low = self.pages.first().map(|(_, page)| (page.key_bits(), page.selector()));
        match (self.form, low) {
            (Form::Combinational, None) => ["row".into(), String::new()],
            (Form::Combinational, Some((low, _))) => {
                [format!("row[{}:{low}]", bits - 1), format!("row[{}:0]", low - 1)]
            }
            (_, None) => [whole, String::new()],
            (_, Some((_, others))) => [self.keys[0].to_string(), others.to_string()],
        }
    }

    fn page_statement(&self, (first, page): &(usize, Self)) -> String {
        let (label, [_, others]) = (decimal(self.keys[0].width, first), self.choosers());
        let rows = page.rows.iter().map(|row| page.statement(row)).chain([page.last_statement()]);
        let rows = Vec::from_iter(rows).join("\n").replace('\n', "\n    ");
        format!("{0:12}{label}: case ({others})\n    {rows}\n{0:12}endcase", "")
    }

    fn last_statement(&self) -> String {
        self.statement(&Row {
            key: "default".into(),
            value: self.default.clone(),
            remark: String::new(),
        })
    }

    fn selector(&self) -> Signal {
        Signal::join(self.keys.iter().rev().cloned())
    }
}
