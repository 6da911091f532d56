//! A schedule that can be built: one programmable core, with one parity, and a code for each step.

use locogen_model::{
    Codec, Spec,
    programmable::{Image, Limits},
};
use locogen_sector::Sizes;
use serde::Serialize;

use super::{Answer, Holding, format::Formatted};
use crate::{Placement, Scheme, UNCODED, scheme::label};

/// A core's sectors have room for no lower rate.
const LEAST_RATE: f64 = 0.5;
/// A code is loaded while the one before it is still read.
const LEAST_SLOTS: usize = 2;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Core {
    pub parity_symbols: usize,
    pub symbol_bits: usize,
    pub command: String,
    pub steps: Vec<Step>,
    /// Each wear of the sweep.
    pub wears: Vec<Wear>,
    /// The schemes that no programmable core takes.
    pub left_out: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Step {
    pub code: &'static str,
    pub precision: Option<usize>,
    pub from: f64,
    pub until: f64,
    pub user_density: f64,
    /// The mean in a sector at `until`: the sign to take the next step.
    pub corrections: f64,
    pub command: String,
    #[serde(skip)]
    pub spec: Spec,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Wear {
    pub wear: f64,
    /// The number of the step that has served up to it, from 0, if one has.
    pub step: Option<usize>,
    pub corrections: Option<f64>,
    /// The rival: plain data, with the best parity for this wear.
    pub plain: Option<Holding>,
}

/// A code, and the numbers of the first and the last point that it serves.
struct Span<'a> {
    code: &'a Formatted<'a>,
    from: usize,
    until: usize,
}

impl Core {
    /// The one that holds the most, summed over the sweep.
    pub(super) fn find(answer: &Answer, schemes: &[Scheme]) -> Option<Self> {
        let plain = Spec::built_in(UNCODED, schemes[0].length().max(2)).ok()?.without_bridge();
        let plain = Codec::new(&plain.with_auto_precision().ok()?).ok()?;
        let mut codes = vec![Formatted::new(answer, UNCODED, plain)?];
        let mut left_out = Vec::new();
        for scheme in schemes {
            let Some(code) = scheme.code() else { continue };
            match code.loco().filter(|&codec| is_loadable(codec)) {
                Some(codec) => codes.extend(Formatted::new(answer, &scheme.label(), codec.clone())),
                None => left_out.push(scheme.label()),
            }
        }
        let tried = codes.iter().flat_map(Formatted::sizes).map(|sizes| {
            let spans = spans(&codes, sizes);
            (spans.iter().map(|span| span.held(sizes)).sum::<f64>(), sizes, spans)
        });
        let (_, sizes, spans) = tried.filter(|it| it.0 > 0.0).min_by(|a, b| b.0.total_cmp(&a.0))?;

        let wears = codes[0].points.iter().enumerate().map(|(at, point)| {
            let step = spans.iter().position(|span| at <= span.until);
            Wear {
                wear: point.wear,
                step,
                corrections: step.map(|step| spans[step].code.corrections(at, sizes)),
                plain: Holding::at(point, Placement::Inside),
            }
        });
        let limits = limits(spans.iter().map(|span| &span.code.codec));
        let slots = format!("--slots {}", spans.len().max(LEAST_SLOTS));
        let flags = [&limits.flags()[..], &[slots], &sizes.request().flags()].concat();
        Some(Self {
            parity_symbols: sizes.parity,
            symbol_bits: sizes.symbol_bits,
            command: format!(
                "locogen generate --programmable {} --monitor -o core",
                flags.join(" ")
            ),
            steps: spans.iter().enumerate().map(|(slot, span)| span.step(slot, sizes)).collect(),
            wears: wears.collect(),
            left_out,
        })
    }
}

/// A code stays for as long as it survives. The next is the densest that survives both there and at
/// the next wear, so that nothing rests on a wear that was not simulated.
fn spans<'a>(codes: &'a [Formatted], sizes: Sizes) -> Vec<Span<'a>> {
    let from = |from: usize| {
        let spans = codes.iter().filter_map(|code| {
            let until =
                (from..code.points.len()).take_while(|&at| code.survives(at, sizes)).last()?;
            (until > from).then_some(Span { code, from, until })
        });
        let density = |span: &Span| span.code.user_density(from, sizes);
        spans.min_by(|a, b| density(b).total_cmp(&density(a)))
    };
    std::iter::successors(from(0), |last| from(last.until)).collect()
}

/// The least that hold all of these.
fn limits<'a>(codecs: impl Iterator<Item = &'a Codec> + Clone) -> Limits {
    let most = |measure: fn(&Codec) -> usize| codecs.clone().map(measure).max().unwrap_or(0);
    Limits {
        length: most(|it| it.spec().length),
        precision: most(|it| it.spec().precision.unwrap_or(0)),
        states: most(|it| it.modes()[0].trellis().most_states()),
        ..Limits::default()
    }
}

fn is_loadable(codec: &Codec) -> bool {
    let (code, limits) = (&codec.modes()[0], limits([codec].into_iter()));
    code.normalized_rate() >= LEAST_RATE
        && limits.check().is_ok()
        && Image::new(limits, code, 0, &[]).is_ok()
}

impl Span<'_> {
    fn wears(&self) -> [f64; 2] {
        [self.from, self.until].map(|at| self.code.points[at].wear)
    }

    fn held(&self, sizes: Sizes) -> f64 {
        let [from, until] = self.wears();
        (until - from) * self.code.user_density(self.from, sizes)
    }

    fn step(&self, slot: usize, sizes: Sizes) -> Step {
        let (code, [from, until]) = (self.code, self.wears());
        let flags = code.codec.spec().flags().join(" ");
        Step {
            code: code.points[0].code,
            precision: code.points[0].precision,
            from,
            until,
            user_density: code.user_density(self.from, sizes),
            corrections: code.corrections(self.until, sizes),
            command: format!("locogen program core {flags} --slot {slot} -o step-{slot}.hex"),
            spec: code.codec.spec().clone(),
        }
    }
}

impl Step {
    pub fn label(&self) -> String {
        label(self.code, self.precision)
    }
}
