use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use locogen_host::{note, write_file};

/// The page and its pictures. Nothing is written until all are ready.
pub struct Page {
    docs: PathBuf,
    text: String,
    pictures: Vec<(&'static str, String)>,
}

const FILE: &str = "channel.md";

impl Page {
    pub fn open(docs: PathBuf) -> Result<Self> {
        let path = docs.join(FILE);
        let text = fs::read_to_string(&path).with_context(|| format!("cannot read {path:?}"))?;
        Ok(Self { docs, text, pictures: Vec::new() })
    }

    /// Replaces what stands between `<!-- table: NAME -->` and `<!-- end -->`. The cells of the
    /// heading and of each row are joined by `|`.
    pub fn table(&mut self, name: &str, heading: &str, rows: &[String]) -> Result<()> {
        let marker = format!("<!-- table: {name} -->\n");
        let missing = || format!("{FILE} has no place for the table {name:?}");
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
            write_file(&self.docs.join(format!("img/channel-{name}.svg")), svg)?;
        }
        write_file(&self.docs.join(FILE), self.text)
    }
}
