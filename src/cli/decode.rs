use std::{fmt::Display, io::Write};

use anyhow::Result;
use locogen_host::note;
use locogen_model::{CodedFile, StreamError, refuse};
use locogen_symbols::SymbolFormat;

use super::{
    codes,
    streams::{StreamArgs, words},
};
use crate::error::Faults;
use crate::request::{CodeRequest, SectorRequest};

/// Decode a coded file, symbols as text, or hex frame words, with the software model
///
/// A coded file names its own code. Text, FASTA and hex words need the code's flags.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    streams: StreamArgs,
    /// Write what a damaged file decodes to, wrong bytes included. The exit status is still 1
    #[arg(long, conflicts_with = "words")]
    salvage: bool,
    #[command(flatten)]
    sector: SectorRequest,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen decode readme.loco -o readme.txt
  locogen decode damaged.loco -o rescued.bin --salvage
  locogen decode --code ot -m 23 --format text frames.txt -o data.bin
  echo 0 | locogen encode --code ot -m 23 --words | locogen decode --code ot -m 23 --words";

/// Bytes of a code's flags in a message. A list of patterns may be very long.
const FLAGS_SHOWN: usize = 200;

pub fn run(args: Args) -> Result<()> {
    match args.streams.symbols(args.sector.sizes()?)? {
        Some(format) => decode_symbols(args, format),
        None if args.streams.words => decode_words(args),
        None => decode_file(args),
    }
}

fn decode_symbols(
    Args { streams, salvage, code, sector }: Args,
    format: SymbolFormat,
) -> Result<()> {
    if !code.is_given() {
        refuse!(
            "symbols as text do not name their code; give the flags that they were encoded with"
        );
    }
    streams.with_carrier(&codes::build(&code)?, sector.sizes()?, |carrier| {
        let mut input = streams.input("decoded")?;
        write_decoded(&streams, salvage, |output, report| {
            carrier.decode(format, &mut input, output, salvage, report)
        })
    })
}

fn decode_words(Args { streams, code, .. }: Args) -> Result<()> {
    let code = codes::build(&code)?.any;
    code.checked(streams.mode)?;
    let input = streams.input("decoded")?;
    let mut output = streams.output()?;
    let decoded =
        words::decode_words(&*code, streams.mode, input, output.writer(), |frame, line, flags| {
            note(format_args!("frame {frame} (line {line}): {flags} (tuser = {})", flags.bits()));
        });
    if matches!(decoded, Ok(()) | Err(StreamError::Damaged(_))) {
        output.finish()?;
    }
    decoded.map_err(|error| streams.explain(error))
}

fn decode_file(Args { streams, salvage, code, .. }: Args) -> Result<()> {
    let expected = code.is_given().then(|| codes::build(&code)).transpose()?;
    let file = CodedFile::open(streams.input("decoded")?).map_err(|e| streams.explain(e))?;
    if let Some(expected) = expected
        && expected.any.alone(streams.mode)?.mapping() != file.code().mapping()
    {
        let table = file.code().table().map(|_| "a table, which it holds".into());
        let flags = table.unwrap_or_else(|| file.code().flags().join(" "));
        let cut = flags.len().min(FLAGS_SHOWN);
        let more = if cut < flags.len() { "…" } else { "" };
        refuse!(
            "the file is in another code ({}{more}); leave out the code's flags",
            &flags[..cut]
        );
    }
    write_decoded(&streams, salvage, |output, report| {
        file.decode(output, salvage, |damage| report(&damage))
    })
}

/// Lists the faults that `decode` reports, and keeps the output of damaged data only with `salvage`.
fn write_decoded(
    streams: &StreamArgs,
    salvage: bool,
    decode: impl FnOnce(&mut dyn Write, &mut dyn FnMut(&dyn Display)) -> Result<u64, StreamError>,
) -> Result<()> {
    let mut output = streams.output()?;
    let mut faults = Faults::default();
    let decoded = decode(output.writer(), &mut |damage| {
        faults.add(damage);
        faults.listed.drain(..).for_each(note);
    });
    faults.finish().into_iter().for_each(note);
    let outcome = match (salvage, streams.writes_to_a_file()) {
        (true, _) => "the output holds what could be decoded",
        (false, true) => "nothing was kept; add --salvage to keep what can be decoded",
        (false, false) => "the output stops before the damage; add --salvage to go on past it",
    };
    match decoded {
        Ok(_) => output.finish(),
        Err(StreamError::Damaged(problem)) => {
            if salvage {
                output.finish()?;
            }
            Err(streams.explain(StreamError::Damaged(format!("{problem}; {outcome}"))))
        }
        Err(error) => Err(streams.explain(error)),
    }
}
