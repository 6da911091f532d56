//! Measures the candidates.

use anyhow::Result;
use locogen_hdl::Core;
use locogen_host::{in_parallel, note};
use locogen_model::Codec;
use locogen_synth::{Cache, Subject, Target};

use super::{
    candidates::{Exploration, options},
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

    let stored = subjects.iter().filter_map(|subject| cache.as_ref()?.get(subject)).count();
    note(format_args!("modules to measure: {}; from the cache: {stored}", subjects.len() - stored));
    // One by one, so that an interrupted run keeps what it has finished.
    let measurements = in_parallel(&subjects, |subject| {
        locogen_synth::measure_one(subject, target, cache.as_ref())
    })?;

    let area_unit = area(&measurements[0]).1;
    let (target, device) = target.names();
    exploration.flow = Some(Flow { target, device, tools: tools.into_iter().collect(), area_unit });
    let pairs = exploration.candidates.iter().zip(measurements.as_chunks().0);
    let mut costs: Vec<(f64, Cost)> = pairs
        .map(|(candidate, [encoder, decoder])| {
            let bits_per_clock = candidate.message_bits as f64 / candidate.period as f64;
            (candidate.normalized_rate, Cost::new(encoder, decoder, bits_per_clock))
        })
        .collect();
    mark_the_best(&mut costs);
    for (candidate, (_, cost)) in exploration.candidates.iter_mut().zip(costs) {
        candidate.cost = Some(cost);
    }
    Ok(())
}
