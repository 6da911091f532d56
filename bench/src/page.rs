use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use locogen_host::{note, write_file};

/// The page and its pictures. Nothing is written until all are ready.
pub struct Page {
    docs: PathBuf,
    name: &'static str,
    text: String,
    pictures: Vec<(&'static str, String)>,
}

impl Page {
    pub fn open(name: &'static str) -> Result<Self> {
        let docs = PathBuf::from("docs");
        let path = docs.join(format!("{name}.md"));
        let text = fs::read_to_string(&path).with_context(|| format!("cannot read {path:?}"))?;
        Ok(Self { docs, name, text, pictures: Vec::new() })
    }

    /// Replaces what stands between `<!-- table: NAME -->` and `<!-- end -->`. The cells of the
    /// heading and of each row are joined by `|`.
    pub fn table(&mut self, name: &str, heading: &str, rows: &[String]) -> Result<()> {
        let marker = format!("<!-- table: {name} -->\n");
        let missing = || format!("{}.md has no place for the table {name:?}", self.name);
        let start = self.text.find(&marker).with_context(missing)? + marker.len();
        let length = self.text[start..].find("<!-- end -->").with_context(missing)?;
        let rule = "|---".repeat(heading.split('|').count());
        let body: String = rows.iter().map(|row| format!("| {row} |\n")).collect();
        self.text
            .replace_range(start..start + length, &format!("| {heading} |\n{rule}|\n{body}\n"));
        note(format_args!("measured the table {name:?}"));
        Ok(())
    }

    pub fn picture(&mut self, name: &'static str, svg: String) {
        self.pictures.push((name, svg));
    }

    pub fn save(self) -> Result<()> {
        for (name, svg) in &self.pictures {
            write_file(&self.docs.join(format!("img/{}-{name}.svg", self.name)), svg)?;
        }
        write_file(&self.docs.join(format!("{}.md", self.name)), self.text)
    }
}
