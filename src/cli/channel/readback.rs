use std::path::PathBuf;

use anyhow::Result;
use locogen_channel::{Effort, Reading, TRACKS};
use locogen_host::{OutputFile, note, text::Text};
use locogen_model::StreamError;

use super::{columns::ColumnText, disk::DriveArgs, npy::NpyFile, numbers::positive};
use crate::request::CodeRequest;
use crate::{
    Detector, Disk,
    cli::{
        codes,
        streams::{Output, StreamArgs},
    },
};

/// Write your own columns on the simulated disk, and read them back
///
/// The columns are digits from 0 to 7, where 4 is the upper track and 1 the lower. They make one
/// track, whatever the lines. A code tells the detector which data to expect.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// The columns to write, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file for the columns as read, with the same line ends, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Also write the samples as a NumPy array: a row for each column, upper track first
    #[arg(long, value_name = "FILE.npy")]
    samples: Option<PathBuf>,
    /// Also write each bit's log-likelihood ratio, in the same form. Positive means 1
    #[arg(long, value_name = "FILE.npy")]
    llr: Option<PathBuf>,
    /// Head area over cell area
    #[arg(long, value_name = "D", value_parser = positive, help_heading = "Disk")]
    density: f64,
    /// The factor on both of the head's widths, over the same cells
    #[arg(long, value_name = "W", default_value_t = 1.0, value_parser = positive, help_heading = "Disk")]
    wear: f64,
    /// The same seed gives the same grains and noise, whatever reads them
    #[arg(long, value_name = "N", default_value_t = Effort::default().seed, help_heading = "Disk")]
    seed: u64,
    #[command(flatten)]
    drive: DriveArgs,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen readback columns.txt -o read.txt --density 1.7 --detector trellis --llr llr.npy
  locogen encode --code ot -m 23 --precision 7 --format text data -o - \\
    | locogen readback - -o - --density 1.2 --detector trellis --code ot -m 23 \\
    | locogen decode --code ot -m 23 --precision 7 --format text - -o copy";

/// Where the readings go.
struct Outputs<'a> {
    streams: &'a StreamArgs,
    text: ColumnText,
    columns: Output,
    samples: Option<NpyFile>,
    ratios: Option<NpyFile>,
    bits: u64,
    wrong_bits: u64,
}

pub fn run(args: Args) -> Result<()> {
    let DriveArgs { detector, noise, grain, .. } = args.drive;
    let (head, detector) = (args.drive.head(), detector.unwrap_or_default());
    let disk = Disk::new(args.density).wear(args.wear).noise(noise).grain(grain).seed(args.seed);
    let disk = disk.pw50_cross(head.cross).pw50_down(head.down);
    let mut disk = disk.detector(Detector::of(detector)).llr(args.llr.is_some());
    disk.head_columns = args.drive.head_columns;
    if args.code.is_given() {
        disk = disk.code(&codes::build(&args.code)?);
    }
    let streams = &StreamArgs::between(args.input, args.output);
    let unreadable = |error| streams.explain(StreamError::of_text(error));
    let mut input = Text::new(streams.input("read back")?);
    let mut track = disk.track()?;

    let mut outputs = Outputs {
        streams,
        text: ColumnText::default(),
        columns: streams.output()?,
        samples: args.samples.as_deref().map(NpyFile::create).transpose()?,
        ratios: args.llr.as_deref().map(NpyFile::create).transpose()?,
        bits: 0,
        wrong_bits: 0,
    };
    let refused = |problem| streams.explain(StreamError::Refused(problem));
    while let Some(piece) = input.next_piece().map_err(unreadable)? {
        for letter in piece.chars() {
            if let Some(column) = outputs.text.take(letter).map_err(refused)? {
                outputs.write(track.push(column))?;
            }
        }
    }
    outputs.write(track.finish())?;
    let Outputs { bits, wrong_bits, .. } = outputs;
    outputs.finish()?;
    note(format_args!(
        "The {} detector read {wrong_bits} of {bits} bits wrongly.",
        detector.name()
    ));
    Ok(())
}

impl Outputs<'_> {
    fn write(&mut self, readings: Vec<Reading>) -> Result<()> {
        for Reading { column, samples, ratios } in readings {
            let written = self.text.replace(column, self.columns.writer());
            let written = written.map_err(|it| self.streams.explain(StreamError::Write(it)))?;
            self.bits += TRACKS as u64;
            self.wrong_bits += u64::from((written ^ column).count_ones());
            if let Some(file) = &mut self.samples {
                file.push(samples)?;
            }
            if let Some((file, ratios)) = self.ratios.as_mut().zip(ratios) {
                file.push(ratios)?;
            }
        }
        Ok(())
    }

    /// No file is put in place before all are written.
    fn finish(mut self) -> Result<()> {
        let copied = self.text.finish(self.columns.writer());
        copied.map_err(|it| self.streams.explain(StreamError::Write(it)))?;
        let arrays = self.samples.into_iter().chain(self.ratios).map(NpyFile::complete);
        let arrays: Vec<_> = arrays.collect::<Result<_>>()?;
        self.columns.finish()?;
        arrays.into_iter().try_for_each(OutputFile::finish)
    }
}
