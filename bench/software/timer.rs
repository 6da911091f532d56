//! Prints the CPU seconds that each of some calls of the library takes, for `clocks.py`.
//!
//! Usage: locogen-timer LEAST_RUNS LEAST_SECONDS JOB INPUT [SETTING...] -- [THE CODE'S FLAGS]

use std::{env, fs, hint::black_box, time::Duration};

use anyhow::{Context, Result, bail};
use locogen::{Code, CodeBuilder, Core, Disk, Sectors, SymbolFormat};
use locogen_reed_solomon::ReedSolomon;
use rustix::time::{ClockId, clock_gettime};

struct Clock {
    least_runs: usize,
    least_seconds: f64,
}

impl Clock {
    fn time<T, E>(&self, mut work: impl FnMut() -> Result<T, E>) -> Result<()>
    where
        anyhow::Error: From<E>,
    {
        let now = || Duration::try_from(clock_gettime(ClockId::ProcessCPUTime));
        let (mut runs, mut total) = (0, 0.0);
        while runs < self.least_runs || total < self.least_seconds {
            let start = now().expect("it is positive");
            black_box(work()?);
            let seconds = (now().expect("it is positive") - start).as_secs_f64();
            println!("{seconds}");
            (runs, total) = (runs + 1, total + seconds);
        }
        Ok(())
    }
}

fn format_named(name: &str) -> Result<SymbolFormat> {
    Ok(match name {
        "text" => SymbolFormat::Text,
        "raw" => SymbolFormat::RawText,
        "fasta" => SymbolFormat::Fasta,
        "columns" => SymbolFormat::Columns,
        _ => bail!("{name} is no format"),
    })
}

fn words(clock: &Clock, code: &Code, encodes: bool, text: &str) -> Result<()> {
    let bytes = |line: &str| {
        let byte = |at| u8::from_str_radix(&line[at..at + 2], 16);
        (0..line.len()).step_by(2).rev().map(byte).collect()
    };
    let words: Vec<Vec<u8>> = text.lines().map(bytes).collect::<Result<_, _>>()?;
    let (mut encoder, mut decoder) = (code.encoder(), code.decoder());
    clock.time(|| match encodes {
        true => words.iter().try_for_each(|word| encoder.encode(word).map(drop)),
        false => words.iter().try_for_each(|word| decoder.push(word).map(drop)),
    })
}

fn correct(clock: &Clock, [bits, parity, length]: [usize; 3], input: &[u8]) -> Result<()> {
    let symbols = Vec::from_iter(input.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it)));
    let code = ReedSolomon::new(bits, parity);
    clock.time(|| {
        symbols.chunks(length).try_for_each(|word| {
            let (data, parity) = word.split_at(length - parity);
            black_box(code.corrections(data, parity)).map(drop).context("too many errors")
        })
    })
}

fn main() -> Result<()> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
    let (own, flags) = arguments.split_at(arguments.iter().take_while(|it| **it != "--").count());
    let [runs, seconds, job, path, settings @ ..] = own else { bail!("too few arguments") };
    let clock = Clock { least_runs: runs.parse()?, least_seconds: seconds.parse()? };
    let build = || locogen::cli::code_of(flags.iter().skip(1).map(Into::into).collect());
    let (input, encodes) = (&fs::read(path)?[..], *job == "encode");
    match (*job, settings) {
        ("info", []) => clock.time(|| build().map(|code| code.info_json())),
        ("generate", [folder]) => clock.time(|| Core::builder(&build()?).generate()?.write(folder)),
        ("derive", [rate, least, most]) => {
            let constraint = CodeBuilder::rll(least.parse()?, Some(most.parse()?), 0);
            clock.time(|| constraint.clone().table().derive(rate))
        }
        ("readback", [density, detector]) => {
            let disk = Disk::new(density.parse()?).detector(detector.parse()?).code(&build()?);
            clock.time(|| disk.read_back(input.iter().map(|digit| digit - b'0')))
        }
        ("correct", [bits, parity, length]) => {
            correct(&clock, [bits.parse()?, parity.parse()?, length.parse()?], input)
        }
        (_, ["words", _]) => words(&clock, &build()?, encodes, str::from_utf8(input)?),
        (_, [format, mode]) => {
            let code = &build()?.mode(mode.parse()?)?;
            clock.time(|| {
                let output = Vec::new();
                anyhow::Ok(match (encodes, *format) {
                    (true, "file") => locogen::encode_stream(code, input, output),
                    (false, "file") => locogen::decode_stream(input, output),
                    (true, _) => {
                        locogen::encode_symbols(code, format_named(format)?, input, output)
                    }
                    (false, _) => {
                        locogen::decode_symbols(code, format_named(format)?, input, output)
                    }
                }?)
            })
        }
        (_, [format, mode, bytes, parity]) => {
            let sectors = Sectors::new(&build()?, bytes.parse()?, parity.parse()?)?;
            let (format, mode) = (format_named(format)?, mode.parse()?);
            clock.time(|| match encodes {
                true => sectors.encode(mode, format, input, Vec::new()),
                false => sectors.decode(format, input, Vec::new()),
            })
        }
        _ => bail!("{job} with {settings:?} is no job"),
    }
}
