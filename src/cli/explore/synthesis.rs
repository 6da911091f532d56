//! Measures the candidates and the choices.

use anyhow::Result;
use locogen_hdl::Core;
use locogen_host::{in_parallel, note};
use locogen_model::Codec;
use locogen_synth::{Cache, Measurement, Subject, Target};

use super::{
    candidates::{Candidate, Exploration, options},
    choices,
    cost::{Cost, Flow, area, mark_the_best},
};

pub fn measure(exploration: &mut Exploration, target: &Target, use_cache: bool) -> Result<()> {
    let tools = target.tool_versions()?;
    let cache = use_cache.then(|| Cache::new(target, &tools));
    let mut subjects = Vec::new();
    for candidate in &exploration.candidates {
        let codec = Codec::new(&candidate.spec)?;
        let options = options(&codec, exploration.cycles_per_frame, exploration.pipeline);
        let bounded = candidate.precision.map_or(String::new(), |bits| format!(" at P = {bits}"));
        let named = |subject: Subject| Subject {
            role: format!("{} of m = {}{bounded}", subject.role, candidate.length),
            ..subject
        };
        subjects.extend(Subject::units_of(&Core::generate(codec, options)?).into_iter().map(named));
    }
    for choice in &exploration.choices {
        let named = |subject: Subject| Subject {
            role: format!("{} of the choice \"{}\"", subject.role, choice.kind.name()),
            ..subject
        };
        subjects.extend(Subject::units_of(&*choice.core.core).into_iter().map(named));
    }

    let stored = subjects.iter().filter_map(|subject| cache.as_ref()?.get(subject)).count();
    note(format_args!("modules to measure: {}; from the cache: {stored}", subjects.len() - stored));
    // One by one, so that an interrupted run keeps what it has finished.
    let measurements = in_parallel(&subjects, |subject| {
        locogen_synth::measure_one(subject, target, cache.as_ref())
    })?;

    let area_unit = area(&measurements[0]).1;
    let (target, device) = target.names();
    exploration.flow = Some(Flow { target, device, tools: tools.into_iter().collect(), area_unit });
    let (of_lengths, of_choices) =
        measurements.as_chunks().0.split_at(exploration.candidates.len());
    let rated = |it: &Candidate| (it.normalized_rate, it.message_bits as f64 / it.period as f64);
    let found = costs(exploration.candidates.iter().map(rated), of_lengths);
    exploration.candidates.iter_mut().zip(found).for_each(|(it, cost)| it.cost = Some(cost));
    let rated = exploration.choices.iter().map(|it| (it.normalized_rate, it.bits_per_clock()));
    let found = costs(rated, of_choices);
    exploration.choices.iter_mut().zip(found).for_each(|(it, cost)| it.cost = Some(cost));
    choices::sort(&mut exploration.choices);
    Ok(())
}

/// Takes each core's normalized rate and bits a clock, and marks the best among them.
fn costs(cores: impl Iterator<Item = (f64, f64)>, measured: &[[Measurement; 2]]) -> Vec<Cost> {
    let cost = |((rate, bits), [encoder, decoder]): (_, &[_; 2])| {
        (rate, Cost::new(encoder, decoder, bits))
    };
    let mut costs = Vec::from_iter(cores.zip(measured).map(cost));
    mark_the_best(&mut costs);
    costs.into_iter().map(|(_, cost)| cost).collect()
}
