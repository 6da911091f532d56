//! The lengths worth building, and the figures that need no tool.

use std::iter::successors;

use anyhow::Result;
use locogen_hdl::{Latency, Options, Pipeline, Timing, table_rows};
use locogen_model::{Code, Codec, MAX_LENGTH, Spec, bits_for, refuse};
use serde::Serialize;

use super::cost::{Cost, Flow};
use crate::request::Precision;

/// How many lengths in a row are tried for one whose frames can end at a sum of 0.
const NEIGHBOURS: usize = 12;
/// With no bridge each length has its own trellis to build. Few larger ones can become cores.
const MOST_ROWS: usize = 200_000;

pub struct Request {
    /// Its length and its precision do not count.
    pub spec: Spec,
    pub precision: Option<Precision>,
    /// Each bounded core comes after the exact one of its length.
    pub beside_exact: bool,
    pub cycles_per_frame: usize,
    pub pipeline: Pipeline,
    pub limits: Limits,
}

pub struct Limits {
    pub min_rate: f64,
    pub max_adder_bits: usize,
    pub max_length: usize,
}

/// What `--json` prints.
#[derive(Serialize)]
pub struct Exploration {
    pub code: String,
    /// With several modes, the one whose rates are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rated_mode: Option<&'static str>,
    pub capacity: f64,
    pub normalized_capacity: f64,
    pub max_length: usize,
    pub cycles_per_frame: usize,
    pub pipeline: Pipeline,
    #[serde(flatten)]
    pub flow: Option<Flow>,
    pub candidates: Vec<Candidate>,
}

#[derive(Serialize)]
pub struct Candidate {
    #[serde(skip)]
    pub spec: Spec,
    pub length: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<usize>,
    pub message_bits: usize,
    pub frame_symbols: usize,
    pub rate: f64,
    pub normalized_rate: f64,
    /// The share of the normalized capacity that is lost.
    pub gap: f64,
    pub adder_bits: usize,
    pub period: usize,
    pub latency: Latency,
    #[serde(flatten)]
    pub cost: Option<Cost>,
}

/// A codec at the longest length to try, and its mode of lowest capacity, which sets the rates.
struct Family {
    longest: Codec,
    rated: usize,
    /// Each length gets the least precision that loses nothing.
    is_auto: bool,
    capacity: f64,
    normalized_capacity: f64,
}

impl Exploration {
    pub fn new(request: &Request) -> Result<Self> {
        let &Request { ref spec, ref limits, cycles_per_frame, pipeline, .. } = request;
        if !(0.0..=1.0).contains(&limits.min_rate) {
            refuse!("--min-rate is a normalized rate; give a number from 0 to 1, such as 0.8");
        }
        let family = Family::new(request, limits.max_length)?;
        let mut candidates = Vec::new();
        for codec in family.reaching(limits.min_rate) {
            let codec = codec?;
            let twin = Spec { precision: None, ..codec.spec().clone() };
            let twin = request.beside_exact.then(|| Codec::new(&twin)).transpose()?;
            for codec in twin.into_iter().chain([codec]) {
                if adder_bits(&codec) <= limits.max_adder_bits {
                    candidates.push(family.candidate(codec, cycles_per_frame, pipeline)?);
                }
            }
        }
        if candidates.is_empty() {
            refuse!("no length is within the limits: {}", way_out(request)?);
        }
        let modes = family.longest.modes();
        Ok(Self {
            code: spec.source.name(),
            rated_mode: (modes.len() > 1).then(|| modes[family.rated].name()),
            capacity: family.capacity,
            normalized_capacity: family.normalized_capacity,
            max_length: family.longest.spec().length,
            cycles_per_frame,
            pipeline,
            flow: None,
            candidates,
        })
    }

    pub fn has_bounded(&self) -> bool {
        self.candidates.iter().any(|candidate| candidate.precision.is_some())
    }
}

impl Family {
    fn new(request: &Request, length: usize) -> Result<Self> {
        let (precision, is_auto) = match request.precision {
            Some(Precision::Bits(bits)) => (Some(bits), false),
            other => (None, other.is_some()),
        };
        let at = |length| longest(&Spec { length, precision, ..request.spec.clone() });
        let mut longest = at(length)?;
        let rows = table_rows(&longest);
        if !request.spec.has_bridge() && rows > MOST_ROWS {
            longest = at((longest.spec().length * MOST_ROWS / rows).max(1))?;
        }
        let (rated, (capacity, normalized_capacity)) =
            (longest.modes().iter().map(Code::capacities).enumerate())
                .min_by(|(_, a), (_, b)| a.1.total_cmp(&b.1))
                .expect("a codec has a mode");
        Ok(Self { longest, rated, is_auto, capacity, normalized_capacity })
    }

    /// The codecs worth building that have at least this normalized rate, from the shortest up.
    fn reaching(&self, min_rate: f64) -> impl Iterator<Item = Result<Codec>> {
        let lengths = self.longest.modes()[self.rated].record_lengths();
        let codecs = lengths.into_iter().filter_map(|length| self.longest.shortened(length).ok());
        // With no bridge, a length's own code may fall short of the rate that listed it.
        let mut best = 0.0;
        let codecs = codecs.filter(move |codec| {
            let rate = codec.modes()[self.rated].normalized_rate();
            let is_best = rate > best && codec.modes().iter().all(|code| code.index_bits() > 0);
            best = if is_best { rate } else { best };
            is_best && rate >= min_rate
        });
        codecs.map(|codec| match self.is_auto {
            true => {
                Ok(Codec::new(&codec.spec().clone().with_precision(codec.lossless_precision()))?)
            }
            false => Ok(codec),
        })
    }

    fn candidate(
        &self,
        codec: Codec,
        cycles_per_frame: usize,
        pipeline: Pipeline,
    ) -> Result<Candidate> {
        let code = &codec.modes()[self.rated];
        let timing = Timing::planned(&codec, &options(&codec, cycles_per_frame, pipeline))?;
        Ok(Candidate {
            length: code.length(),
            precision: code.precision(),
            message_bits: code.message_bits(),
            frame_symbols: code.frame_symbols(),
            rate: code.rate(),
            normalized_rate: code.normalized_rate(),
            gap: (1.0 - code.normalized_rate() / self.normalized_capacity).max(0.0),
            adder_bits: adder_bits(&codec),
            period: timing.period,
            latency: timing.latency,
            cost: None,
            spec: codec.spec().clone(),
        })
    }
}

/// The codec at this length, or with no bridge at the nearest shorter one that has frames and is
/// not too large.
fn longest(spec: &Spec) -> Result<Codec> {
    let at = |length| Codec::new(&Spec { length, ..spec.clone() });
    let problem = match at(spec.length) {
        Err(problem) if !spec.has_bridge() && spec.length <= MAX_LENGTH => problem,
        outcome => return Ok(outcome?),
    };
    let starts = successors(Some(spec.length), |&length| (length > 1).then_some(length / 2));
    let lengths = starts.flat_map(|start| (1..=start).rev().take(NEIGHBOURS));
    Ok(lengths.skip(1).find_map(|length| at(length).ok()).ok_or(problem)?)
}

pub fn options(codec: &Codec, cycles_per_frame: usize, pipeline: Pipeline) -> Options {
    Options { cycles_per_frame, pipeline, ..Options::default_for(codec.spec()) }
}

/// The index, of which an encoder with a precision sees only a window.
fn adder_bits(codec: &Codec) -> usize {
    codec.widest(|code| {
        let window = |bits: usize| bits.saturating_add(bits_for(code.automaton().alphabet()) + 1);
        code.precision().map_or(usize::MAX, window).min(code.index_bits())
    })
}

/// Names the nearest request that can be met.
fn way_out(request: &Request) -> Result<String> {
    let (limits, family) = (&request.limits, Family::new(request, MAX_LENGTH)?);
    let Some(first) = family.reaching(limits.min_rate).next().transpose()? else {
        let best = family.reaching(0.0).last().expect("the shortest length is worth building")?;
        let rate = best.modes()[family.rated].normalized_rate();
        return Ok(format!(
            "the normalized capacity is {:.4}; give --min-rate at most {:.4}, which m = {} reaches",
            family.normalized_capacity,
            (rate * 1e4).floor() / 1e4,
            best.spec().length
        ));
    };
    let (length, bits) = (first.spec().length, adder_bits(&first));
    let raised = [
        (length > limits.max_length).then(|| format!("--max-length {length}")),
        (bits > limits.max_adder_bits).then(|| format!("--max-adder-bits {bits}")),
    ];
    let raised: Vec<String> = raised.into_iter().flatten().collect();
    Ok(format!("the nearest is m = {length}; allow it with {}", raised.join(" ")))
}
