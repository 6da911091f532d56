//! The schedule that can be built, with its commands.

use super::{aligned, figure, user_density};
use crate::{Core, answer::Step};

const NO_CORE: &str = "\
No programmable core is shown to be enough from the first wear to the second. Its sectors have 16 to
65536 bytes and at most 512 parity symbols, and its codes need --bridge none and a precision. Try a
milder disk, shorter sectors, --symbol-bits auto, another --parity or more --frames.
";

pub fn core(core: Option<&Core>) -> String {
    let Some(core) = core else { return NO_CORE.into() };
    let dash = || String::from("-");
    let rows = core.wears.iter().map(|it| {
        let step = it.step.map(|step| &core.steps[step]);
        vec![
            figure(it.wear),
            step.map_or_else(dash, |step| step.label()),
            it.corrections.map_or_else(dash, |mean| format!("{mean:.1}")),
            step.map_or_else(dash, |step| format!("{:.3}", step.user_density)),
            it.plain.map_or_else(dash, user_density),
            it.plain.and_then(|it| it.parity_symbols).map_or_else(dash, |it| it.to_string()),
        ]
    });
    let headings = ["wear", "code", "corrections", "user density", "plain data", "its parity"];
    let mut text = format!(
        "The schedule, for one programmable core with {} parity symbols of {} bits:\n\n{}\n\
         Corrections are the mean in a sector. Plain data is the rival: it takes the best parity for \
         each\nwear, which no core of locogen's can, and pays for no mark or CRC.\n",
        core.parity_symbols,
        core.symbol_bits,
        aligned(&headings, rows),
    );
    if !core.left_out.is_empty() {
        text += &format!(
            "Left out: {}. The core takes LOCO codes on all three tracks, of rate 1/2 or more,\nwith \
             --bridge none and a precision of at most 16.\n",
            core.left_out.join(", ")
        );
    }
    text += &format!("\n  {}\n", core.command);
    for (number, step) in core.steps.iter().enumerate() {
        let sign = format!("At {:.1} corrections in a sector", step.corrections);
        let next = match core.steps.get(number + 1) {
            Some(next) => format!("{sign}, rewrite the data in {}.", next.label()),
            None if core.wears.iter().all(|it| it.step.is_some()) => {
                format!("{sign}, the sweep ends.")
            }
            None => format!("{sign}, retire the disk."),
        };
        let [from, until] = [step.from, step.until].map(figure);
        text += &format!("  # Wear {from} to {until}. {next}\n  {}\n", step.command);
    }
    text
}

/// The steps as a C header, for the policy of a core with the monitor.
pub fn header(sector_bytes: usize, core: &Core) -> String {
    let list = |item: fn(&Step) -> String| Vec::from_iter(core.steps.iter().map(item)).join(", ");
    format!(
        "/* A schedule of codes from `locogen channel`, for the core of\n * {} */\n\
         #define LOCO_SCHEDULE_SECTOR_BYTES {sector_bytes}u\n\
         #define LOCO_SCHEDULE_PARITY {}u\n\
         #define LOCO_SCHEDULE_STEPS {}u\n\
         #define LOCO_SCHEDULE_CODES {{{}}}\n\
         /* The mean corrections in a sector that end each step, in 256ths. */\n\
         #define LOCO_SCHEDULE_THRESHOLDS {{{}}}\n",
        core.command,
        core.parity_symbols,
        core.steps.len(),
        list(|step| format!("\"{}\"", step.label())),
        list(|step| format!("{:.0}u", 256.0 * step.corrections)),
    )
}
