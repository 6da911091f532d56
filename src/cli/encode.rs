use anyhow::Result;
use locogen_host::note;
use locogen_model::{encode_file, refuse};
use locogen_symbols::SymbolFormat;

use super::{
    codes,
    streams::{StreamArgs, words::encode_words},
};
use crate::request::{CodeRequest, SectorRequest};

/// Encode a file, or hex message words, with the software model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    streams: StreamArgs,
    #[command(flatten)]
    sector: SectorRequest,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen encode --code ot -m 23 README.md -o readme.loco
  locogen encode --code ot -m 256 --precision 8 README.md -o readme.loco
  tar c docs | locogen encode --code st -m 23 - -o docs.loco
  locogen encode --symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT -m 100 --format fasta README.md -o oligos.fa
  locogen encode --code ot -m 23 --sector-bytes 512 --parity 32 --format text README.md -o track.txt
  echo 123456789abcdef | locogen encode --code ot -m 23 --words
  printf '0 2a\\n1 2a\\n' | locogen encode --code op,ot -m 23 --words";

pub fn run(Args { streams, sector, code }: Args) -> Result<()> {
    let code = codes::build(&code)?;
    code.any.checked(streams.mode)?;
    let sectors = sector.sizes()?;
    let symbols = streams.symbols(sectors)?;
    if !streams.words && symbols.is_none() && streams.writes_to_a_terminal() {
        refuse!("a coded file is not text; give -o a file name, or send the output to a pipe");
    }
    let mut input = streams.input("encoded")?;
    let mut output = streams.output()?;
    let encoded = match symbols {
        Some(format) => streams.with_carrier(&code, sectors, |carrier| {
            Ok(carrier.encode(format, &mut input, output.writer()))
        })?,
        None if streams.words => {
            encode_words(&*code.any, streams.mode, input, output.writer()).map(|()| 0)
        }
        None => encode_file(&*code.any.alone(streams.mode)?, input, output.writer()),
    };
    let length = encoded.map_err(|error| streams.explain(error))?;
    output.finish()?;
    let filled = sectors.map_or(length, |it| length.next_multiple_of(it.bytes as u64));
    if filled > length && symbols == Some(SymbolFormat::RawText) {
        note(format_args!(
            "the last sector was filled with zeros, so these {length} bytes decode as {filled}"
        ));
    }
    Ok(())
}
