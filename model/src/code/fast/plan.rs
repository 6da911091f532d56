//! Cuts a codeword into steps of a few symbols, and groups the steps that share a machine word.

use std::ops::Range;

use foldhash::HashSet;
use num_bigint::BigUint;
use num_traits::{AsPrimitive, PrimInt, ToPrimitive};

use super::planes::{FIELD_BITS, pieces};
use crate::{Code, Trellis};

const MAX_STEP_BITS: usize = 12;
const MAX_STEP_ENTRIES: usize = 1 << 14;
/// A step takes as many symbols as let all distinct tables stay in the cache together.
const CACHED_ENTRIES: usize = 1 << 15;
/// Or else a table is fetched anew for each batch, which pays only if it is this small.
const FETCHED_STEP_ENTRIES: usize = 1 << 11;
const MAX_ENTRIES: usize = 1 << 20;

/// A machine word that holds a part of an index.
pub(super) trait Window: PrimInt + Default + AsPrimitive<u64> + From<u64> {
    const BITS: usize = 8 * size_of::<Self>();

    fn narrowed(value: u128) -> Self {
        num_traits::cast(value).expect("the plan leaves room for it")
    }
}

impl Window for u64 {}
impl Window for u128 {}

/// Steps whose columns fit one field, and whose part of the index fits a window with a bit to spare.
pub(super) struct Segment<S> {
    /// Where its columns lie in a frame.
    pub columns: Range<usize>,
    /// The bits of the index that it works on and no earlier segment does.
    pub index_bits: Range<usize>,
    pub steps: Vec<S>,
}

/// The symbols of one step.
pub(super) struct Span {
    /// Where its columns lie among the segment's.
    pub columns: Range<usize>,
    pub positions: Range<usize>,
}

/// All that a step's tables depend on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Weights {
    /// By position from the step's start to its end, and then by state, in units of 2^e at the end.
    pub by_place: Vec<Vec<u128>>,
    shapes: Vec<usize>,
}

impl Span {
    pub fn weights(&self, trellis: &Trellis) -> Weights {
        let Range { start, end } = self.positions;
        let scaled = |position, state| {
            let weight = trellis.weight(position, state) >> trellis.exponent(end);
            weight.to_u128().expect("the plan leaves room for it")
        };
        let at = |position| (0..trellis.states(position)).map(|s| scaled(position, s)).collect();
        Weights {
            by_place: (start..=end).map(at).collect(),
            shapes: (start..end).map(|position| trellis.shape(position)).collect(),
        }
    }
}

/// Plans for tables of `rows` rows, and calls `step` for each span in order. `None` if some step
/// does not fit the window.
pub(super) fn segments<W: Window, S>(
    code: &Code,
    rows: usize,
    mut step: impl FnMut(&Span) -> S,
) -> Option<Vec<Segment<S>>> {
    let (trellis, length, column_bits) = (code.trellis(), code.length(), code.column_bits());
    // By the number of last symbols, a bound on what they can add up to.
    let mut reach = BigUint::ZERO;
    let mut reach_bits = vec![0];
    for remaining in 1..=length {
        reach += trellis.largest_sum(length - remaining);
        reach_bits.push(reach.bits() as usize);
    }
    let fits = |places: Range<usize>| {
        places.len() * column_bits <= FIELD_BITS
            && reach_bits[length - places.start] < trellis.exponent(places.end) + W::BITS
    };
    let span = |first: usize, places: Range<usize>| Span {
        columns: (places.start - first) * column_bits..(places.end - first) * column_bits,
        positions: places,
    };
    let small = |stride: usize| {
        let (entries, mut distinct) = (rows << (stride * column_bits), HashSet::default());
        let most = if entries <= FETCHED_STEP_ENTRIES { MAX_ENTRIES } else { CACHED_ENTRIES };
        entries <= MAX_STEP_ENTRIES
            && pieces(0..length, stride).all(|places| {
                distinct.insert(span(0, places).weights(trellis));
                distinct.len() * entries <= most
            })
    };
    let stride = (1..=MAX_STEP_BITS / column_bits)
        .rfind(|&stride| pieces(0..length, stride).all(fits) && (stride == 1 || small(stride)))?;

    let mut segments = Vec::new();
    let (mut first, mut high) = (0, code.index_bits());
    while first < length {
        let ends = pieces(first..length, stride).map(|places| places.end);
        let end = ends.take_while(|&end| fits(first..end)).last()?;
        let [from, to] =
            [first, end].map(|place| (code.layout().codeword.start + place) * column_bits);
        let low = trellis.exponent(end);
        let steps = pieces(first..end, stride).map(|places| step(&span(first, places))).collect();
        segments.push(Segment { columns: from..to, index_bits: low..high, steps });
        (first, high) = (end, low);
    }
    Some(segments)
}
