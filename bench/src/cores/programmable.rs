//! A programmable core beside fixed ones, for docs/performance.md.

use anyhow::{Result, bail};
use locogen_hdl::{AnyCore, Core, Options, programmable::Request};
use locogen_model::{Codec, Spec, programmable::Limits};
use locogen_synth::{Measurement, Subject, Target};

use super::{
    cases::{cell_library, ecp5},
    measure,
};
use crate::page::Page;

const CODES: [&str; 4] = ["os", "op", "ot", "ot-all"];
const PARTS: [&str; 4] = ["loads", "fpga", "fixed", "asic"];
const FPGA_AREA: &str = "LUTs | flip-flops | block RAMs";

/// Measures the named tables, or all.
pub fn run(only: &[String]) -> Result<()> {
    if let Some(unknown) = only.iter().find(|word| !PARTS.contains(&word.as_str())) {
        bail!("the page has no table {unknown:?}; choose from {}", PARTS.join(", "));
    }
    for part in
        PARTS.into_iter().filter(|part| only.is_empty() || only.iter().any(|word| word == part))
    {
        let (heading, rows) = match part {
            "loads" => ("code | states | message bits | writes | clocks".into(), loads()?),
            "fpga" => {
                let designs =
                    [(programmable(32)?, ecp5("45k", 3)?), (programmable(4)?, ecp5("45k", 1)?)];
                table(FPGA_AREA, designs)?
            }
            "fixed" => {
                let designs = CODES.map(|code| Ok((fixed(code)?, ecp5("45k", 1)?)));
                table(FPGA_AREA, designs.into_iter().collect::<Result<Vec<_>>>()?)?
            }
            _ => {
                let designs = [programmable(32)].into_iter().chain(CODES.map(fixed));
                let designs = designs.map(|design| Ok((design?, cell_library())));
                table("logic, µm² | table bits", designs.collect::<Result<Vec<_>>>()?)?
            }
        };
        let (page, name) = match part {
            "loads" => ("programmable", "loads"),
            "fpga" => ("performance", "programmable on an fpga"),
            "fixed" => ("performance", "fixed beside programmable"),
            _ => ("performance", "programmable in cells"),
        };
        let mut page = Page::open(page)?;
        page.table(name, &heading, &rows)?;
        page.save()?;
    }
    Ok(())
}

/// A core, with the message bits that its rate is quoted for.
struct Design {
    title: String,
    core: AnyCore,
    message_bits: usize,
}

/// A built-in code at the default core's limits.
fn codec(name: &str) -> Result<Codec> {
    let Limits { length, precision, .. } = Limits::default();
    Ok(Codec::new(&Spec::built_in(name, length)?.without_bridge().with_precision(precision))?)
}

fn programmable(cycles_per_frame: usize) -> Result<Design> {
    let mut request = Request::new(Limits::default());
    request.options.cycles_per_frame = cycles_per_frame;
    let core = AnyCore::Programmable(request.generate()?.into());
    let title = format!("programmable, C = {cycles_per_frame}");
    Ok(Design { title, core, message_bits: codec("ot")?.message_bits() })
}

/// With a symbol each clock, as the default programmable core has.
fn fixed(name: &str) -> Result<Design> {
    let codec = codec(name)?;
    let (cycles_per_frame, message_bits) = (codec.spec().length, codec.message_bits());
    let options = Options { cycles_per_frame, ..Options::default_for(codec.spec()) };
    let core = AnyCore::Fixed(Core::generate(codec, options)?.into());
    Ok(Design { title: format!("`{name}`, C = {cycles_per_frame}"), core, message_bits })
}

fn loads() -> Result<Vec<String>> {
    let request = Request::new(Limits::default());
    let row = |name| {
        let codec = codec(name)?;
        let (states, writes) =
            (codec.modes()[0].trellis().most_states(), request.writes(&codec, 0)?.len());
        let (bits, clocks) = (codec.message_bits(), request.load_clocks(writes));
        Ok(format!("`{name}` | {states} | {bits} | {writes} | {clocks}"))
    };
    ["none"].into_iter().chain(CODES).map(row).collect()
}

fn table(
    area: &str,
    designs: impl IntoIterator<Item = (Design, Target)>,
) -> Result<(String, Vec<String>)> {
    let mut rows = Vec::new();
    for (Design { title, core, message_bits }, target) in designs {
        let subjects = Subject::all_of(&*core, &target);
        let report = measure(&subjects, &target)?;
        let timing = core.timing();
        for ((role, found), latency) in
            report.units.iter().zip([timing.latency.encoder, timing.latency.decoder])
        {
            let Some(mhz) = found.fmax_mhz else { bail!("the {role} of {title} does not fit") };
            let rate = mhz * message_bits as f64 / timing.period as f64 / 1000.0;
            rows.push(format!(
                "{title} | {role} | {} | {latency} | {mhz:.0} | {rate:.2}",
                counts(found)
            ));
        }
    }
    Ok((format!("core | unit | {area} | latency | MHz | Gb/s"), rows))
}

fn counts(found: &Measurement) -> String {
    let cells = found.area.map(|area| [area as usize, found.table_bits.unwrap_or(0)]);
    let counts = [found.luts, found.flip_flops, found.block_rams].into_iter().flatten();
    Vec::from_iter(counts.chain(cells.into_iter().flatten()).map(|count| count.to_string()))
        .join(" | ")
}
