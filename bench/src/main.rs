//! Measures what the docs report, and writes it into them. The Makefile runs it in the project's root.

mod channel;
mod cores;
mod mutation;
mod page;
mod standards;
mod sweep;
mod tables;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
enum Benchmark {
    /// Area and clock rate. With names, only those parts of the page
    Cores { only: Vec<String> },
    /// A programmable core beside fixed ones. With names, only those tables
    Programmable { only: Vec<String> },
    /// The tables of the sectors' page, or those named
    Sectors { only: Vec<String> },
    /// The channel's figures and tables, or one part of them
    Channel { only: Option<String> },
    /// Our codes beside the standard ones for links
    Standards,
    /// How near to capacity, and how small, tables are for random constraints
    Tables,
    /// Lint, co-simulate and prove random cores
    Sweep { cores: u64 },
    /// Count how many changes to the Verilog `verify` catches. With names, only those tables
    Mutation { per_kind: usize, only: Vec<String> },
}

fn main() -> Result<()> {
    locogen_host::clean_up_on_interrupt()?;
    match Benchmark::parse() {
        Benchmark::Cores { only } => cores::run(&only),
        Benchmark::Programmable { only } => cores::programmable::run(&only),
        Benchmark::Sectors { only } => cores::sectors::run(&only),
        Benchmark::Channel { only } => channel::run(only.as_deref()),
        Benchmark::Standards => standards::run(),
        Benchmark::Tables => tables::run(),
        Benchmark::Sweep { cores } => sweep::run(cores),
        Benchmark::Mutation { per_kind, only } => mutation::run(per_kind, &only),
    }
}
