//! The lengths worth building, and the figures that need no tool.

use std::{iter::successors, mem::replace};

use anyhow::Result;
use locogen_hdl::{Latency, Options, Pipeline, Timing, table_rows};
use locogen_host::Progress;
use locogen_model::{Code, Codec, MAX_LENGTH, Spec, bits_for, refuse};
use serde::Serialize;

use super::{
    choices::{self, Choice},
    cost::{Cost, Flow},
    least_rate::{LeastRate, MinRate},
};
use crate::request::Precision;

/// How many lengths in a row are tried for one whose frames can end at a sum of 0.
const NEIGHBOURS: usize = 12;
/// Synthesizing every length up to the longest would take days.
const LONGEST_TO_SYNTHESIZE: usize = 24;
/// With no bridge each length has its own trellis to build. Few larger ones can become cores.
const MOST_ROWS: usize = 200_000;

pub struct Request {
    /// Its length and its precision do not count.
    pub spec: Spec,
    pub precision: Option<Precision>,
    /// The user asked for one.
    pub needs_bridge: bool,
    /// There is a target. Each bounded core then comes after the exact one of its length.
    pub is_measured: bool,
    pub cycles_per_frame: Option<usize>,
    pub pipeline: Pipeline,
    pub limits: Limits,
}

pub struct Limits {
    pub min_rate: Option<MinRate>,
    pub max_adder_bits: usize,
    pub max_length: Option<usize>,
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
    #[serde(flatten)]
    pub least: Option<LeastRate>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    /// The user set no end to the lengths.
    #[serde(skip)]
    pub is_open_ended: bool,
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
pub struct Family {
    longest: Codec,
    rated: usize,
    /// Each length gets the least precision that loses nothing.
    is_auto: bool,
    capacity: f64,
    normalized_capacity: f64,
}

impl Exploration {
    pub fn new(request: &Request) -> Result<Self> {
        let &Request { ref spec, ref limits, precision, pipeline, .. } = request;
        let cycles_per_frame = request.cycles_per_frame.unwrap_or(1);
        // With a precision, a narrow adder does not keep the codewords short.
        let is_limited = limits.max_adder_bits < usize::MAX && precision.is_none();
        let usual =
            if request.is_measured && !is_limited { LONGEST_TO_SYNTHESIZE } else { MAX_LENGTH };
        let longest = limits.max_length.unwrap_or(usual);
        let family = Family::new(spec, precision, longest)?;
        let least = limits.min_rate.map(|it| it.of(family.rated(&family.longest))).transpose()?;
        let mut candidates = Vec::new();
        let (progress, mut listed) = (Progress::new("listing lengths", longest as u64), 0);
        for codec in family.reaching(least.unwrap_or_default()) {
            let codec = codec?;
            progress
                .advance((codec.spec().length - replace(&mut listed, codec.spec().length)) as u64);
            let twin = Spec { precision: None, ..codec.spec().clone() };
            let twin = (request.is_measured && precision.is_some())
                .then(|| Codec::new(&twin))
                .transpose()?;
            for codec in twin.into_iter().chain([codec]) {
                if adder_bits(&codec) <= limits.max_adder_bits {
                    candidates.push(family.candidate(codec, cycles_per_frame, pipeline)?);
                }
            }
        }
        drop(progress);
        // A table may have a rate that no length has. That is no answer to limits on the lengths.
        let has_limits = limits.max_length.is_some() || limits.max_adder_bits < usize::MAX;
        let is_possible = |least: &LeastRate| least.is_met_by(family.normalized_capacity);
        let compared = least.filter(is_possible).filter(|_| !(has_limits && candidates.is_empty()));
        let choices = compared.map_or_else(Vec::new, |least| choices::find(request, least));
        if candidates.is_empty() && choices.is_empty() {
            refuse!(
                "no length is within the limits: {}",
                way_out(request, least.unwrap_or_default(), longest)?
            );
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
            least,
            choices,
            is_open_ended: !has_limits,
        })
    }

    pub fn has_bounded(&self) -> bool {
        self.candidates.iter().any(|candidate| candidate.precision.is_some())
    }
}

impl Family {
    pub fn new(spec: &Spec, precision: Option<Precision>, length: usize) -> Result<Self> {
        let (precision, is_auto) = match precision {
            Some(Precision::Bits(bits)) => (Some(bits), false),
            other => (None, other.is_some()),
        };
        let at = |length| longest(&Spec { length, precision, ..spec.clone() });
        let mut longest = at(length)?;
        let rows = table_rows(&longest);
        if !spec.has_bridge() && rows > MOST_ROWS {
            longest = at((longest.spec().length * MOST_ROWS / rows).max(1))?;
        }
        let (rated, (capacity, normalized_capacity)) =
            (longest.modes().iter().map(Code::capacities).enumerate())
                .min_by(|(_, a), (_, b)| a.1.total_cmp(&b.1))
                .expect("a codec has a mode");
        Ok(Self { longest, rated, is_auto, capacity, normalized_capacity })
    }

    pub fn rated<'a>(&self, codec: &'a Codec) -> &'a Code {
        &codec.modes()[self.rated]
    }

    /// The codecs worth building that have at least this rate, from the shortest up.
    pub fn reaching(&self, least: LeastRate) -> impl Iterator<Item = Result<Codec>> {
        let lengths = self.rated(&self.longest).record_lengths();
        let codecs = lengths.into_iter().filter_map(|length| self.longest.shortened(length).ok());
        // With no bridge, a length's own code may fall short of the rate that listed it.
        let mut best = 0.0;
        let codecs = codecs.filter(move |codec| {
            let rate = self.rated(codec).normalized_rate();
            let is_best = rate > best && codec.modes().iter().all(|code| code.index_bits() > 0);
            best = if is_best { rate } else { best };
            is_best && least.is_met_by(rate)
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
        let code = self.rated(&codec);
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
pub fn adder_bits(codec: &Codec) -> usize {
    codec.widest(|code| {
        let window = |bits: usize| bits.saturating_add(bits_for(code.automaton().alphabet()) + 1);
        code.precision().map_or(usize::MAX, window).min(code.index_bits())
    })
}

/// Names the nearest request that can be met.
fn way_out(request: &Request, least: LeastRate, longest: usize) -> Result<String> {
    let (limits, family) =
        (&request.limits, Family::new(&request.spec, request.precision, MAX_LENGTH)?);
    let Some(first) = family.reaching(least).next().transpose()? else {
        let best = family
            .reaching(LeastRate::default())
            .last()
            .expect("the shortest length is worth building")?;
        let rate = family.rated(&best).normalized_rate();
        return Ok(format!(
            "the normalized capacity is {:.4}, or {:.4} bits a symbol; give --min-rate at most {:.4}, which m = {} reaches",
            family.normalized_capacity,
            family.capacity,
            (rate * 1e4).floor() / 1e4,
            best.spec().length
        ));
    };
    let (length, bits) = (first.spec().length, adder_bits(&first));
    let raised = [
        (length > longest).then(|| format!("--max-length {length}")),
        (bits > limits.max_adder_bits).then(|| format!("--max-adder-bits {bits}")),
    ];
    let raised: Vec<String> = raised.into_iter().flatten().collect();
    Ok(format!("the nearest is m = {length}; allow it with {}", raised.join(" ")))
}
