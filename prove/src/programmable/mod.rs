//! The lemmas for a core whose codes are loaded. All but the round trip hold for any table contents.

mod bus;
mod concrete;
mod monitor;
mod pacer;
mod round_trip;

use anyhow::Result;
use locogen_hdl::{
    Role, Timing,
    outline::Probe,
    programmable::{Core, RESULT_TO_PORT},
};
use locogen_host::in_parallel;
use locogen_model::refuse;

use self::{pacer::Pacer, round_trip::RoundTrip};
use crate::{
    Property, Report,
    names::{INPUT, OUTPUT},
    sectors,
    session::{Provable, Session},
    stream::{self, Watch},
    subject::Subject,
};

const RECEIVED: [&str; 4] = [INPUT, "s_axil_aw", "s_axil_w", "s_axil_ar"];
const ANSWERS: [&str; 2] = ["s_axil_b", "s_axil_r"];
/// In place of a table.
const ANY_WORD: &str = "assign q = {WIDTH{1'bx}};";

const CODING: &str = "that frames and messages are right for every code, and the checksum's \
    arithmetic; `locogen verify` simulates these";
const CONVERTERS: &str = "the data in the writer's and the reader's converters, and their progress; \
    `locogen verify` simulates these";

impl Provable for Core {
    fn planned_timing(&self) -> Result<Timing> {
        Ok(self.request.timing())
    }

    fn prove_in(&self, session: Session) -> Result<Report> {
        prove(self, session)
    }
}

fn prove(core: &Core, session: Session) -> Result<Report> {
    let (request, only, modules) =
        (&core.request, session.only, core.with_other_tables("", ANY_WORD));
    let mut units = request.units();
    units.retain(|unit| session.needs(unit.role) && only != [Property::RoundTrip]);
    let subjects = in_parallel(&units, |unit| Subject::new(&modules, unit, request.options.reset))?;
    let is_wanted = only.is_empty() || only.contains(&Property::RoundTrip);
    let trip = is_wanted.then(|| RoundTrip::new(core)).transpose()?;

    let plan = request.sectors();
    let (mut lemmas, mut not_covered) = (Vec::new(), vec![CODING.to_string()]);
    not_covered.extend(request.has_converters().then(|| CONVERTERS.into()));
    not_covered.extend(plan.as_ref().map(|_| sectors::NOT_COVERED.into()));
    not_covered.extend(request.monitor.then(|| monitor::NOT_COVERED.into()));
    let has_sectors = plan.is_some();
    for subject in &subjects {
        let prepare = move |watch: &Watch| {
            if has_sectors && subject.unit.role.has_converters() {
                sectors::any_sectors(watch)?;
            }
            any_results(watch)
        };
        let latency = core.timing.latency;
        let encodes = subject.unit.role.core() == Role::Encoder;
        let clocks = if encodes { latency.encoder } else { latency.decoder } - RESULT_TO_PORT;
        lemmas.extend(stream::lemmas(subject, &RECEIVED, &[OUTPUT], prepare));
        lemmas.extend(stream::lemmas(subject, &RECEIVED, &ANSWERS, bus::any_image));
        if !subject.unit.role.has_converters() {
            lemmas.extend(Pacer { subject, period: core.timing.period, clocks }.lemmas());
        }
        let (slots, counting) = (request.slots, request.counting_clocks());
        let bounds = request.patience().zip(request.answer_clocks());
        lemmas.extend(bus::Registers { subject, slots, clocks, counting, bounds }.lemmas());
        if let Some(plan) = plan.as_ref().filter(|_| subject.unit.has_monitor) {
            lemmas.extend(monitor::Monitor { subject, slots, plan }.lemmas());
        }
    }

    match &trip {
        Some(Ok(trip)) => lemmas.push(trip.lemma()),
        Some(Err(why)) if only.is_empty() => {
            not_covered.push(format!("the round trip, since {why}"))
        }
        Some(Err(why)) => {
            refuse!("the round trip cannot be proved, since {why}; leave it out of --only")
        }
        None => {}
    }
    session.conclude(lemmas, not_covered)
}

/// Lets the stages give anything at any time, and the slots be in any state.
fn any_results(watch: &Watch) -> Result<()> {
    for signal in ["path.pacer.result", "path.pacer.push", "serving"] {
        watch.run.cut(&Probe::new(signal, 0))?;
    }
    bus::any_image(watch)
}
