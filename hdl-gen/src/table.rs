//! A `case` statement that gives one signal its value.

use askama::Template;

use crate::verilog::{self, decimal, range};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// A wire.
    Combinational,
    /// A register behind logic. Block RAM would be slower, and is kept from taking it.
    Registered,
    /// A register behind whatever synthesis finds best, block RAM included.
    Rom,
}

#[derive(Template)]
#[template(path = "table.v", escape = "none")]
pub(crate) struct Table {
    name: String,
    width: usize,
    form: Form,
    keys: Vec<(String, usize)>,
    rows: Vec<Row>,
    default: String,
}

struct Row {
    key: String,
    value: String,
    remark: String,
}

impl Table {
    /// `keys` are signals with their widths, from the highest down. One of width 0 is left out,
    /// here and in each row.
    pub fn new(name: impl Into<String>, width: usize, form: Form, keys: &[(&str, usize)]) -> Self {
        let keys = keys.iter().map(|&(signal, width)| (signal.into(), width)).collect();
        Self { name: name.into(), width, form, keys, rows: Vec::new(), default: decimal(width, 0) }
    }

    pub fn with_default(self, default: String) -> Self {
        Self { default, ..self }
    }

    pub fn number(&mut self, key: &[usize], value: usize) {
        self.row(key, decimal(self.width, value), String::new());
    }

    pub fn row(&mut self, key: &[usize], value: String, remark: String) {
        let literals = self.keys.iter().zip(key).map(|((_, width), key)| decimal(width, key));
        self.row_of_literals(literals.collect(), value, remark);
    }

    pub fn row_of_literals(&mut self, key: Vec<String>, value: String, remark: String) {
        self.rows.push(Row { key: self.present(key), value, remark });
    }

    fn present(&self, parts: Vec<String>) -> String {
        let kept = parts.into_iter().zip(&self.keys).filter(|(_, (_, width))| *width > 0);
        verilog::join(kept.map(|(part, _)| part).rev())
    }

    fn selector(&self) -> String {
        self.present(self.keys.iter().map(|(signal, _)| signal.clone()).collect())
    }

    fn key_width(&self) -> usize {
        self.keys.iter().map(|(_, width)| width).sum()
    }
}
