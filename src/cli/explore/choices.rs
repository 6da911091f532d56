//! The smallest code of each kind that reaches a rate, and the commands that build it.

use std::sync::Arc;

use anyhow::Result;
use locogen_derive::{Deriver, Effort};
use locogen_host::{Progress, note};
use locogen_model::{
    AnyCode, BadRequest, Codec, Joining, Spec,
    table::{Rule, Size, TableCode},
};
use serde::Serialize;

use super::{
    candidates::{Family, Request, adder_bits},
    cost::Cost,
    estimate,
    least_rate::LeastRate,
};
use crate::{
    Code, Core,
    cli::derive::Bar,
    request::{CoreRequest, Precision},
};

const TABLE_FILE: &str = "code.table";
/// A longer frame may have a smaller table, but seldom after so many have been found.
const MOST_TABLES: usize = 3;
/// A LOCO code grows with its length, unless a longer one needs less precision.
const LENGTHS_TRIED: usize = 4;
/// Most rates need only a short code, and long ones take seconds to list.
const HORIZONS: [usize; 3] = [32, 128, usize::MAX];

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Table,
    Bridge,
    NoBridge,
}

#[derive(Serialize)]
pub struct Choice {
    pub kind: Kind,
    pub message_bits: usize,
    pub frame_symbols: usize,
    pub rate: f64,
    pub normalized_rate: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<usize>,
    pub period: usize,
    pub latency: locogen_hdl::Latency,
    pub estimated_luts: usize,
    #[serde(flatten)]
    pub cost: Option<Cost>,
    pub commands: Vec<String>,
    #[serde(skip)]
    pub core: Core,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Bridge => "LOCO",
            Self::NoBridge => "LOCO, no bridge",
        }
    }
}

/// The smallest is first. A table that is to be measured gets the full search, as its command does.
pub fn find(request: &Request, least: LeastRate) -> Vec<Choice> {
    let mut choices = Vec::new();
    let mut add = |kind: Kind, found: Result<Vec<Choice>>| match found {
        Ok(found) => choices.extend(found),
        Err(problem) => note(format_args!("no choice of the kind \"{}\": {problem}", kind.name())),
    };
    add(Kind::Table, tables(request, least));
    let spec = &request.spec;
    if spec.has_bridge() {
        add(Kind::Bridge, loco(request, spec.clone(), least));
    }
    if !request.needs_bridge {
        add(Kind::NoBridge, loco(request, spec.clone().without_bridge(), least));
    }
    sort(&mut choices);
    choices
}

/// By area where that was measured, and with the higher rate first among equals.
pub fn sort(choices: &mut [Choice]) {
    let key = |it: &Choice| match &it.cost {
        Some(cost) => (!cost.fits, cost.area, -it.rate),
        None => (false, it.estimated_luts as f64, -it.rate),
    };
    choices.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("they are numbers"));
}

fn tables(request: &Request, least: LeastRate) -> Result<Vec<Choice>> {
    let deriver = Deriver::new(Rule::new(&request.spec)?)?;
    let progress = Progress::new("searching for tables", deriver.longest_listed() as u64);
    let mut found: Vec<(Size, TableCode)> = Vec::new();
    for symbols in 1..=deriver.longest_listed() {
        let frame = Size { bits: least.bits_in(symbols), symbols };
        let is_new = |(known, _): &(Size, _)| {
            known.bits < frame.bits && known.bits * symbols != frame.bits * known.symbols
        };
        let is_short = found.first().is_none_or(|(first, _)| symbols <= 2 * first.symbols + 1);
        if is_short && found.len() < MOST_TABLES && found.iter().all(is_new) {
            let table = deriver
                .check(&[frame])
                .ok()
                .and_then(|()| deriver.derive(&[frame], Effort::Quick, &()));
            found.extend(table.map(|table| (frame, table)));
        }
        progress.advance(1);
    }
    drop(progress);
    if request.is_measured
        && let Some(&(frame, _)) = found.iter().min_by_key(|it| estimate::of_table(&it.1))
    {
        let table = deriver.derive(&[frame], Effort::Full, &Bar::new());
        found = vec![(frame, table.expect("a full search includes the quick one"))];
    }
    if found.is_empty() {
        let hint = "a short search found none; `locogen derive --rate` searches for longer";
        return Err(BadRequest::new(hint).into());
    }
    let choice = |(frame, mut table): (Size, TableCode)| {
        table.file = TABLE_FILE.into();
        let (flags, info) = (request.spec.constraint_flags().join(" "), table.figures());
        let (luts, rates) = (estimate::of_table(&table), [info.rate, info.normalized_rate]);
        let mut choice =
            Choice::new(Kind::Table, Arc::new(table), &CoreRequest::default(), rates, luts)?;
        choice.commands.insert(0, format!("locogen derive {flags} --rate {frame} -o {TABLE_FILE}"));
        Ok(choice)
    };
    found.into_iter().map(choice).collect()
}

/// At most one: the smallest of the first few lengths, folded if that is smaller and allowed.
fn loco(request: &Request, spec: Spec, least: LeastRate) -> Result<Vec<Choice>> {
    let (limits, precision) = (&request.limits, request.precision.or(Some(Precision::Auto)));
    let longest = limits.max_length.unwrap_or(locogen_model::MAX_LENGTH);
    let kind = if spec.joining == Joining::Bridge { Kind::Bridge } else { Kind::NoBridge };
    for horizon in HORIZONS {
        let family = match Family::new(&spec, precision, horizon.min(longest)) {
            Err(_) if horizon < longest => continue,
            family => family?,
        };
        let codecs = family.reaching(least).take(LENGTHS_TRIED).collect::<Result<Vec<_>>>()?;
        let shapes = codecs.iter().filter(|it| adder_bits(it) <= limits.max_adder_bits);
        let shapes = shapes.flat_map(|codec| {
            let cycles = [1, codec.widest(|code| code.frame_symbols())];
            cycles.map(|cycles| (codec, request.cycles_per_frame.unwrap_or(cycles)))
        });
        let luts = |&(codec, cycles): &(&Codec, usize)| estimate::of_loco(codec, cycles);
        if let Some(shape @ (codec, cycles)) = shapes.min_by_key(luts) {
            let (code, pipeline) = (family.rated(codec), Some(request.pipeline));
            let core =
                CoreRequest { cycles_per_frame: Some(cycles), pipeline, ..CoreRequest::default() };
            let rates = [code.rate(), code.normalized_rate()];
            return Ok(vec![Choice::new(
                kind,
                Arc::new(codec.clone()),
                &core,
                rates,
                luts(&shape),
            )?]);
        }
        if horizon >= longest {
            break;
        }
    }
    Err(BadRequest::new("no length within the limits has this rate").into())
}

impl Choice {
    fn new(
        kind: Kind,
        any: Arc<dyn AnyCode>,
        request: &CoreRequest,
        [rate, normalized_rate]: [f64; 2],
        estimated_luts: usize,
    ) -> Result<Self> {
        let core = request.fixed(&Code { any: any.clone(), notes: Default::default() })?;
        let (timing, modes) = (core.core.timing(), (0..any.mode_count()).map(|it| any.widths(it)));
        let widths = modes.min_by_key(|it| it.message_bits).expect("a code has a mode");
        let folding = request.cycles_per_frame.filter(|&cycles| cycles > 1);
        let pipeline = request.pipeline.filter(|&it| it != locogen_hdl::Pipeline::Deep);
        let flags = (any.flags().into_iter())
            .chain(folding.map(|cycles| format!("--cycles-per-frame {cycles}")))
            .chain(pipeline.map(|depth| format!("--pipeline {depth}")));
        Ok(Self {
            kind,
            message_bits: widths.message_bits,
            frame_symbols: widths.frame_symbols,
            rate,
            normalized_rate,
            precision: any.loco().and_then(|codec| codec.spec().precision),
            period: timing.period,
            latency: timing.latency,
            estimated_luts,
            cost: None,
            commands: vec![format!("locogen generate {} -o core", Vec::from_iter(flags).join(" "))],
            core,
        })
    }

    pub fn bits_per_clock(&self) -> f64 {
        self.message_bits as f64 / self.period as f64
    }
}
