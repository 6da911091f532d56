use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use locogen_derive::Watcher;
use locogen_host::{OutputFile, Progress, note};
use locogen_model::{
    refuse,
    table::{MAGIC, Size, TableCode, TableInfo},
};

use super::{codes, info::page::Page, print, print_json};
use crate::request::{DeriveRequest, Rate, Search};

/// Search for a finite-state table: the smallest code for a constraint at a rate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A frame's bits and symbols, as in 8:10, or each step's, as in 5:6+3:4 [default: list the
    /// rates that it can reach]
    #[arg(long, value_name = "BITS:SYMBOLS")]
    rate: Option<Rate>,
    /// The table file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", requires = "rate")]
    output: Option<PathBuf>,
    /// Overwrite another table
    #[arg(long, requires = "output")]
    force: bool,
    /// Print the list of rates as JSON
    #[arg(long, conflicts_with = "rate")]
    json: bool,
    #[command(flatten)]
    request: DeriveRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen derive --code ot
  locogen derive --code ot --rate 5:2 -o ot.table
  locogen derive --rll 1,7 --rate 2:3 -o rll.table
  locogen derive --alphabet 2 --forbid 000000,111111 --balance 3 --rate 5:6+3:4 --look-ahead 0 -o link.table";

#[derive(serde::Serialize)]
struct Listed {
    frame: String,
    estimated_luts: usize,
    #[serde(flatten)]
    info: TableInfo,
}

pub struct Bar(Progress);

impl Bar {
    pub fn new() -> Self {
        Self(Progress::new("searching", 100))
    }
}

impl Watcher for Bar {
    fn advance(&self, percent: u64) {
        self.0.advance(percent);
    }
}

pub fn run(Args { rate, output, force, json, request }: Args) -> Result<()> {
    codes::protect(&request.constraint)?;
    let search = request.search(note)?;
    let Some(rate) = rate else { return list(&search, json) };
    let path = output.filter(|path| path != Path::new("-"));
    let look_ahead = request.look_ahead.map(|frames| format!(" --look-ahead {frames}"));
    let comment = format!(
        "locogen derive --rate {rate} --seed {}{}, of version {}",
        search.deriver.seed,
        look_ahead.unwrap_or_default(),
        env!("CARGO_PKG_VERSION")
    );
    let guarded = path.as_deref().filter(|_| !force);
    // The comment tells of most other tables before the search, and the rows of the rest after it.
    keep_another_table(guarded, |old| old.contains(&comment))?;
    let file = path.as_deref().map(OutputFile::create).transpose()?;
    let table = search.derive(&rate, &Bar::new())?;
    let text = table.text(Some(&comment));
    keep_another_table(guarded, |old| old.lines().eq(text.lines()))?;
    match file {
        Some(file) => file.finish_with(text)?,
        None => print(text)?,
    }
    let (info, [encoder, decoder]) = (table.figures(), table.weights());
    note(format_args!(
        "steps {}, {:.1}% of capacity, states {}, frames of look-ahead {}\n\
         about {encoder} LUTs in the encoder's tables, and {decoder} in the decoder's",
        info.steps.join("+"),
        100.0 * info.rate / info.capacity,
        info.states,
        info.look_ahead,
    ));
    Ok(())
}

/// Such a file may be the only copy of a code that data was stored with.
fn keep_another_table(path: Option<&Path>, is_the_same: impl Fn(&str) -> bool) -> Result<()> {
    let is_small =
        |path: &&Path| fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() < 1 << 24);
    let Some(path) = path.filter(is_small) else { return Ok(()) };
    let text = locogen_host::text::decode_text(&fs::read(path).unwrap_or_default());
    if text.contains(MAGIC) && !is_the_same(&text) {
        refuse!("{} holds another table; choose another name, or add --force", path.display());
    }
    Ok(())
}

fn list(search: &Search, json: bool) -> Result<()> {
    let listed = |(frame, table): (Size, TableCode)| Listed {
        frame: frame.to_string(),
        estimated_luts: table.weights().iter().sum(),
        info: table.figures(),
    };
    let found = search.deriver.reachable(None, &Bar::new());
    let rates = Vec::from_iter(found.into_iter().map(listed));
    if rates.is_empty() {
        refuse!(
            "the search found no table with a short frame; see `locogen explore` for a LOCO code"
        );
    }
    if json {
        return print_json(
            &serde_json::json!({ "capacity": rates[0].info.capacity, "rates": rates }),
        );
    }
    let mut page = Page::new(true);
    page.heading(&format!(
        "Tables, for a capacity of {:.4} bits a symbol",
        search.deriver.capacity
    ));
    let header =
        ["--rate", "bits a symbol", "% of capacity", "states", "look-ahead", "LUTs", "steps"];
    page.table(header, rates.len(), |_, row| {
        let Listed { frame, estimated_luts, info } = &rates[row];
        vec![
            frame.clone(),
            format!("{:.4}", info.rate),
            format!("{:.1}", 100.0 * info.rate / info.capacity),
            info.states.to_string(),
            info.look_ahead.to_string(),
            estimated_luts.to_string(),
            info.steps.join("+"),
        ]
    });
    page.gap();
    page.paragraph(
        "LUTs are an estimate for encoder and decoder together, after a short search. With --rate \
         the search is longer, and may find a smaller table, or one for a rate that is not listed.",
    );
    print(page.finish())
}
