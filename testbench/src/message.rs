//! Messages made to order.

use locogen_model::{BigUint, Codec};

use crate::{Frame, random::Random};

/// A message with this index, and this label if one is given. Its other bits are random.
pub(crate) fn message(
    codec: &Codec,
    mode: usize,
    index: &BigUint,
    label: Option<usize>,
    random: &mut Random,
) -> Frame {
    let code = &codec.modes()[mode];
    let label = label.unwrap_or_else(|| random.below(1 << code.bridge().bits()));
    let above = random.bits(code.uncoded_bits()) << code.bridge().bits() | BigUint::from(label);
    Frame { mode, bits: above << code.index_bits() | index }
}
