//! Changes generated Verilog and counts what `verify` catches, for docs/verification.md.

mod changes;
mod equivalence;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use changes::Kind;
use equivalence::Comparison;
use locogen_hdl::{Core, Module, Options, Reset};
use locogen_host::{in_parallel, note};
use locogen_model::{Codec, Spec};
use locogen_prove::{Property, prove};
use locogen_sim::{Settings, Simulator, verify};
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::page::Page;

const PROOF_TIME: Duration = Duration::from_secs(60);
const KINDS: [(Kind, &str); 3] =
    [(Kind::Constant, "constants"), (Kind::Operator, "operators"), (Kind::Control, "control")];

/// Changes that move `tready` by some clocks in the third core. docs/verification.md says why they
/// do no harm there.
const ONLY_TIMING: [&str; 2] = ["«! → »(leaves && out_cut)", "(«m_ready → 1'b1») running"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fate {
    Caught,
    CaughtInIcarus,
    OnlyTiming,
    Survived(Comparison),
}

const FATES: [(Fate, &str); 6] = [
    (Fate::Caught, "caught"),
    (Fate::CaughtInIcarus, "caught only in Icarus"),
    (Fate::Survived(Comparison::Equivalent), "proved equivalent"),
    (Fate::OnlyTiming, "only timing"),
    (Fate::Survived(Comparison::Undecided), "undecided"),
    (Fate::Survived(Comparison::Different), "missed"),
];

fn core(codes: &str, length: usize, change: fn(Options) -> Options) -> Result<Core> {
    let spec = Spec::built_in(codes, length)?;
    Ok(Core::generate(Codec::new(&spec)?, change(Options::default_for(&spec)))?)
}

fn cores() -> Result<[Core; 3]> {
    Ok([
        // Too long for `verify` to try every message.
        core("ot", 6, |usual| usual)?,
        core("st,ot", 3, |usual| Options { cycles_per_frame: 4, reset: Reset::ArstN, ..usual })?,
        core("st", 2, |usual| Options {
            lanes: 2,
            bus_bytes: Some(2),
            columns_per_beat: Some(3),
            ..usual
        })?,
    ])
}

/// Tries `per_kind` changes of each kind on each core.
pub fn run(per_kind: usize) -> Result<()> {
    let mut page = Page::open("verification")?;
    let (mut rows, mut unexplained) = (Vec::new(), 0);
    for core in cores()? {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut changes = changes::all(&core, is_under_test(&core)?, &mut random);
        changes.shuffle(&mut random);
        let command = core.options.command(core.codec.spec());
        for (kind, name) in KINDS {
            let chosen =
                Vec::from_iter(changes.iter().filter(|change| change.kind == kind).take(per_kind));
            let fates = in_parallel(&chosen, |change| {
                let text = change.to_string();
                let mut fate = judge(&core, &change.applied_to(&core)).context(text.clone())?;
                let is_known = ONLY_TIMING.iter().any(|known| text.contains(known));
                if is_known && fate == Fate::Survived(Comparison::Different) {
                    fate = Fate::OnlyTiming;
                }
                note(format_args!("{fate:?}: {change}"));
                Ok(fate)
            })?;
            let counts =
                FATES.map(|(fate, _)| fates.iter().filter(|&&found| found == fate).count());
            unexplained += counts[4..].iter().sum::<usize>();
            let (flags, counts) = (
                command.trim_start_matches("locogen generate "),
                counts.map(|count| count.to_string()),
            );
            let title = if kind == Kind::Constant { format!("`{flags}`") } else { String::new() };
            rows.push(format!("{title} | {name} | {}", counts.join(" | ")));
        }
    }
    page.table(
        "mutation",
        &format!("core | changed | {}", FATES.map(|(_, title)| title).join(" | ")),
        &rows,
    )?;
    page.save()?;
    ensure!(unexplained == 0, "{unexplained} changes were neither caught nor explained");
    Ok(())
}

/// In a core with a sector interface, only the modules that it adds are changed.
fn is_under_test(core: &Core) -> Result<impl Fn(&Module) -> bool> {
    let options = Options { bus_bytes: None, columns_per_beat: None, ..core.options.clone() };
    let plain = Core::generate(core.codec.clone(), options)?;
    Ok(move |module: &Module| {
        core.sector().is_none() || plain.modules.iter().all(|other| other.name != module.name)
    })
}

fn judge(original: &Core, mutant: &Core) -> Result<Fate> {
    for (simulator, fate) in
        [(Simulator::Verilator, Fate::Caught), (Simulator::Icarus, Fate::CaughtInIcarus)]
    {
        if !verify(mutant, &Settings { simulator, waveform: false, ..Settings::default() }, false)?
            .passed
        {
            return Ok(fate);
        }
    }
    // The proofs are far quicker than a search of the whole pipeline, but leave out the
    // converters' data.
    if mutant.sector().is_none() && is_proved(mutant) {
        return Ok(Fate::Survived(Comparison::Equivalent));
    }
    equivalence::compare(original, mutant).map(Fate::Survived)
}

/// The stages' invariant allows cases that never occur, so a harmless change can fail it. The round
/// trip through a proved decoder then shows that the codeword is right.
fn is_proved(mutant: &Core) -> bool {
    let mut with_round_trip = Property::ALL.to_vec();
    with_round_trip.retain(|&property| property != Property::Stages);
    let passes = |only| prove(mutant, only, PROOF_TIME).is_ok_and(|report| report.passed);
    passes(&[]) || passes(&with_round_trip)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_change_is_told_from_a_harmless_one() {
        let core = core("st", 2, |usual| usual).unwrap();
        let changes = changes::all(&core, |_| true, &mut ChaCha8Rng::seed_from_u64(1));
        let mutant = |words: &str| {
            changes
                .iter()
                .find(|change| change.to_string().contains(words))
                .expect(words)
                .applied_to(&core)
        };
        let real = mutant("push «!= → ==» pop");
        assert_eq!(judge(&core, &real).unwrap(), Fate::Caught);
        assert_eq!(equivalence::compare(&core, &real).unwrap(), Comparison::Different);
        // Every key has its own row, so the default is never taken.
        let harmless = mutant("default: chosen <=");
        assert_eq!(equivalence::compare(&core, &harmless).unwrap(), Comparison::Equivalent);
    }
}
