//! Our codes beside the standard ones for the same constraints, for docs/performance.md.

mod coders;
mod simulation;

use anyhow::Result;
use coders::Coder;
use locogen_hdl::{Core, Handshake, Hardware, Options};
use locogen_model::{AnyCode, Codec, Constraint, Source, Spec};
use locogen_synth::{Measurement, Subject};

use crate::{
    cores::{ecp5, measure},
    page::Page,
    tables,
};

const HEADING: &str = "code | bits in symbols | rate | LUTs, encoder + decoder | flip-flops | \
    latency, encoder + decoder | MHz | Gb/s for 1,000 cells";

/// A standard code, the bounds that it keeps, and our codes that keep them.
struct Contest {
    table: &'static str,
    standard: Coder,
    constraint: Constraint,
    balance: Option<usize>,
    /// The bits and the symbols of each table's frame.
    frames: &'static [[usize; 2]],
    /// Of the LOCO codes.
    lengths: &'static [usize],
}

/// A row of a table, before synthesis.
struct Entry {
    name: String,
    message_bits: usize,
    symbols: usize,
    latency: [usize; 2],
    subjects: Vec<Subject>,
}

fn contests() -> Result<[Contest; 3]> {
    let contest = |table, standard: Coder, patterns: [&str; 2], balance, frames, lengths| {
        let mut constraint = Constraint::over_digits(1 << standard.symbol_bits)?;
        patterns.iter().try_for_each(|pattern| constraint.forbid(pattern))?;
        anyhow::Ok(Contest { table, standard, constraint, balance, frames, lengths })
    };
    Ok([
        contest(
            "balance",
            Coder::eight_in_ten(),
            ["000000", "111111"],
            Some(3),
            &[[8, 10], [5, 6]][..],
            &[32, 64][..],
        )?,
        contest("rll", Coder::two_in_three(), ["11", "00000000"], None, &[[2, 3]], &[63])?,
        contest("pam4", Coder::seven_in_four(), ["03", "30"], None, &[[7, 4]], &[20])?,
    ])
}

pub fn run() -> Result<()> {
    let mut page = Page::open("performance")?;
    for contest in contests()? {
        simulation::check(&contest)?;
        let Coder { name, message_bits, symbols, latency, .. } = contest.standard;
        let (name, subjects) = (name.into(), contest.standard.subjects());
        let mut entries =
            vec![Entry { name, message_bits, symbols, latency: [latency; 2], subjects }];
        for &frame in contest.frames {
            let (table, _) = tables::derive(&contest.spec(0), frame)?;
            entries.push(Entry::of("our table".into(), &tables::on_a_line(&table, 1)?));
        }
        for &length in contest.lengths {
            let spec = contest.spec(length).with_auto_precision()?;
            let options = Options { handshake: Handshake::None, ..Options::default_for(&spec) };
            let name = format!("LOCO, m = {length}, P = {}", spec.precision.unwrap_or_default());
            entries.push(Entry::of(name, &Core::generate(Codec::new(&spec)?, options)?));
        }
        let rows = entries.iter().map(Entry::row).collect::<Result<Vec<_>>>()?;
        page.table(contest.table, HEADING, &rows)?;
    }
    page.save()
}

impl Contest {
    fn spec(&self, length: usize) -> Spec {
        let spec = Spec::new(Source::Custom(self.constraint.clone()), length).without_bridge();
        self.balance.into_iter().fold(spec, Spec::with_balance)
    }
}

impl Entry {
    fn of(name: String, core: &Core<impl AnyCode>) -> Self {
        let (widths, latency) = (core.codec.widths(0), core.timing().latency);
        Self {
            name,
            message_bits: widths.message_bits,
            symbols: widths.frame_symbols,
            latency: [latency.encoder, latency.decoder + core.codec.look_ahead()],
            subjects: Subject::units_of(core),
        }
    }

    /// Encoder and decoder count as one design, at the clock of the slower.
    fn row(&self) -> Result<String> {
        let Self { name, message_bits, symbols, latency: [to_encode, to_decode], subjects } = self;
        let units = measure(subjects, &ecp5("45k", 3)?)?.units;
        let both = |count: fn(&Measurement) -> Option<usize>| {
            [0, 1].map(|side| count(&units[side].1).unwrap_or(0))
        };
        let least = |rate: fn(&Measurement) -> Option<f64>| {
            units.iter().filter_map(|it| rate(&it.1)).fold(f64::MAX, f64::min)
        };
        let ([encoder, decoder], flip_flops) =
            (both(|it| it.luts), both(|it| it.flip_flops).iter().sum::<usize>());
        Ok(format!(
            "{name} | {message_bits} in {symbols} | {:.3} | {encoder} + {decoder} | {flip_flops} | \
             {to_encode} + {to_decode} | {:.0} | {:.1}",
            *message_bits as f64 / *symbols as f64,
            least(|it| it.fmax_mhz),
            1000.0 * least(|it| it.payload_gbps) / flip_flops.max(encoder + decoder) as f64,
        ))
    }
}
