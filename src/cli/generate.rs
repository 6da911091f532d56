use std::path::PathBuf;

use anyhow::Result;
use locogen_hdl::Timing;
use locogen_host::note;
use locogen_model::refuse;

use super::{codes, print};
use crate::{
    Written,
    request::{CodeRequest, CoreRequest, Precision, RoomRequest},
};

/// Write a core: Verilog, manifest, datasheet, testbench and constraints
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite files that locogen did not write, or that were edited since
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    core: CoreRequest,
    /// Keep the codes in RAM, to be loaded with `locogen program`. --alphabet, -m and --precision
    /// are then the most that a code may have [default: 8, 32 and 10]
    #[arg(long, help_heading = "Programmable core")]
    programmable: bool,
    /// The most states that a code may have at one position [default: 32]
    #[arg(long, value_name = "N", requires = "programmable", help_heading = "Programmable core")]
    states: Option<usize>,
    /// How many codes the core holds at once [default: 2]
    #[arg(long, value_name = "N", requires = "programmable", help_heading = "Programmable core")]
    slots: Option<usize>,
    /// With sectors: count them and their corrections, add irq, and give every command a bound
    #[arg(long, requires = "programmable", help_heading = "Programmable core")]
    monitor: bool,
    #[command(flatten)]
    code: CodeRequest,
}

const EXAMPLES: &str = "\
Examples:
  locogen generate --code ot -m 23 -o core
  locogen generate --code ot -m 23 --precision 7 --pipeline medium -o narrow
  locogen generate --code op,ot -m 23 --cycles-per-frame 25 --reset arst_n -o small
  locogen generate --code ot -m 23 --bus-bytes 4 --columns-per-beat 1 -o disk
  locogen generate --code ot -m 23 --cycles-per-frame 25 --sector-bytes 512 --parity 32 -o drive
  locogen generate --symbols ATGC --forbid AAAA,TTTT,GGGG,CCCC -m 40 --name dna -o dna
  locogen generate --rll 2,7 -m 24 --handshake none -o line
  locogen generate --programmable -o flex
  locogen generate --programmable --sector-bytes 512 --parity 64 --monitor -o watched";

pub fn run(args: Args) -> Result<()> {
    if args.programmable {
        let core = args.core.programmable(args.room()?)?;
        core.notes().iter().for_each(note);
        let request = &core.core.request;
        let sizes = format!(
            "slots {}, for codes up to {}",
            request.slots,
            request.limits.flags().join(" ")
        );
        args.report(
            core.write_with(&args.output, args.force)?,
            core.name(),
            &sizes,
            core.core.timing,
        )
    } else {
        let code = codes::build(&args.code)?;
        let core = args.core.fixed(&code)?;
        core.notes().iter().for_each(note);
        let sizes = format!(
            "message bits {}, frame bits {}, frames in a transfer {}",
            code.message_bits(),
            code.frame_bits(),
            core.core.options().lanes
        );
        args.report(
            core.write_with(&args.output, args.force)?,
            core.name(),
            &sizes,
            core.core.timing(),
        )
    }
}

impl Args {
    /// Three of a code's flags stand for a programmable core's limits.
    fn room(&self) -> Result<RoomRequest> {
        let mut code = self.code.clone();
        let precision = match code.precision.take() {
            Some(Precision::Auto) => {
                refuse!(
                    "a programmable core has no code for auto to fit; give --precision a number"
                )
            }
            Some(Precision::Bits(bits)) => Some(bits),
            None => None,
        };
        let (alphabet, length) = (code.constraint.alphabet.take(), code.length.take());
        if code.is_given() {
            refuse!(
                "a programmable core is generated with no code, and takes only --alphabet, -m and \
                 --precision as limits; give the code to `locogen program`"
            );
        }
        let Self { states, slots, monitor, .. } = *self;
        Ok(RoomRequest { alphabet, length, precision, states, slots, monitor })
    }

    fn report(&self, written: Written, name: &str, sizes: &str, timing: Timing) -> Result<()> {
        written.notes.iter().for_each(note);
        print(format!(
            "{name} is in {}: {} files, {} changed\n\
             {sizes}, clocks between transfers {}\n\
             latency in clocks: encoder {}, decoder {}\n",
            self.output.display(),
            written.files,
            written.changed,
            timing.period,
            timing.latency.encoder,
            timing.latency.decoder,
        ))
    }
}
