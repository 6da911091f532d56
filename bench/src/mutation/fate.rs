//! What becomes of one change. The cheapest step that can settle it comes first.

use std::time::Duration;

use anyhow::{Result, ensure};
use locogen_hdl::{AnyCore, Core, Options, for_its_kind};
use locogen_model::Code;
use locogen_prove::{Property, Status, prove};
use locogen_sim::{Settings, Simulator, verify};

use super::{
    changes::Change,
    equivalence::{self, Comparison},
};

const PROOF_TIME: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fate {
    Caught,
    /// The same change to the same line is caught in a core with other widths.
    CaughtInSibling,
    /// `harmless.txt` tells why it is.
    Argued,
    Survived(Comparison),
}

impl Fate {
    pub fn is_explained(self) -> bool {
        !matches!(self, Self::Survived(Comparison::Undecided | Comparison::Different))
    }
}

/// The changes that `harmless.txt` names.
pub fn argued() -> impl Iterator<Item = &'static str> {
    include_str!("harmless.txt").lines().filter(|line| line.starts_with(char::is_alphabetic))
}

/// Unless the core itself passes, a failure says nothing of a change.
pub fn check_sound(core: &AnyCore) -> Result<()> {
    let icarus = of_frames(core).map(|_| Simulator::Icarus);
    for simulator in icarus.into_iter().chain([Simulator::Verilator]) {
        ensure!(!is_caught(core, simulator)?, "the core fails `verify` with no change");
    }
    Ok(())
}

/// The core, unless it has sectors or loads, which are too much for Icarus, and for a comparison
/// of whole units.
pub fn of_frames(core: &AnyCore) -> Option<&Core> {
    match core {
        AnyCore::Fixed(core) if core.sectors.is_none() => Some(core),
        _ => None,
    }
}

pub fn judge(original: &AnyCore, change: &Change) -> Result<Fate> {
    let mutant = change.applied_to(original).expect("it is this core's");
    // Icarus builds at once, and most changes fail within a few clocks.
    let is_small = of_frames(&mutant).is_some();
    if is_caught(&mutant, if is_small { Simulator::Icarus } else { Simulator::Verilator })? {
        return Ok(Fate::Caught);
    }
    // The proofs are far quicker than a search of the whole pipeline, but leave out the
    // converters' data.
    if equivalence::is_same_alone([original, &mutant], &change.module)?
        || of_frames(&mutant).is_some_and(|core| core.converters().is_none() && is_proved(core))
    {
        return Ok(Fate::Survived(Comparison::Equivalent));
    }
    if is_small && is_caught(&mutant, Simulator::Verilator)? {
        return Ok(Fate::Caught);
    }
    if argued().any(|name| change.is(name)) {
        return Ok(Fate::Argued);
    }
    let Some((original, mutant)) = of_frames(original).zip(of_frames(&mutant)) else {
        return Ok(Fate::Survived(Comparison::Undecided));
    };
    let comparison = equivalence::compare([original, mutant], &change.module)?;
    if comparison != Comparison::Equivalent && is_caught_in_sibling(original, change)? {
        return Ok(Fate::CaughtInSibling);
    }
    Ok(Fate::Survived(comparison))
}

pub fn is_caught_in_sibling(original: &Core, change: &Change) -> Result<bool> {
    for sibling in siblings(original)?.iter().filter_map(|core| change.applied_to(core)) {
        if is_caught(&sibling, Simulator::Icarus)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_caught(mutant: &AnyCore, simulator: Simulator) -> Result<bool> {
    let settings = Settings { simulator, waveform: false, ..Settings::default() };
    Ok(!for_its_kind!(mutant, |core| verify(&**core, &settings, false))?.passed)
}

/// The stages' invariant allows cases that never occur, so a harmless change can fail it. The round
/// trip through a proved decoder then shows that the codeword is right, unless the code has a
/// precision: there a word that is never sent may decode to the same index.
fn is_proved(mutant: &Core) -> bool {
    let Ok(report) = prove(mutant, &[], PROOF_TIME) else { return false };
    let mut open = report.properties.iter().filter(|found| found.status != Status::Proved);
    report.passed
        || mutant.codec.spec().precision.is_none()
            && open.all(|found| found.name == Property::Stages)
            && prove(mutant, &[Property::RoundTrip], PROOF_TIME).is_ok_and(|report| report.passed)
}

/// A converter's `tready` has no fixed timing, and one converter can hide another's fault. In
/// these cores each works alone, also at a width where a lost clock lowers the rate.
fn siblings(core: &Core) -> Result<Vec<AnyCore>> {
    if core.converters().is_none() {
        return Ok(Vec::new());
    }
    let whole_frame = core.codec.widest(Code::frame_symbols);
    let beats = [core.options.columns_per_beat, Some(whole_frame)].map(|columns| (None, columns));
    let alone = [(Some(1), None)].into_iter().chain(beats).map(|(bus_bytes, columns_per_beat)| {
        let options = Options { bus_bytes, columns_per_beat, lanes: 1, ..core.options.clone() };
        Ok(AnyCore::Fixed(Core::generate(core.codec.clone(), options)?.into()))
    });
    alone.collect()
}
