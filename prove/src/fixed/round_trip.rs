//! The encoder and the decoder end to end, with no cut and no counting rule.

use anyhow::Result;

use super::lane::Lane;
use crate::{
    Property,
    lemma::{Claim, Lemma},
    logic::{Bit, Graph, resized},
    names,
};

/// The solver's work doubles with about every bit.
pub const MOST_INDEX_BITS: usize = 12;

pub fn lemma<'a>(encoder: Lane<'a>, decoder: Lane<'a>) -> Lemma<'a> {
    let case = format!("lane {}", encoder.number);
    Lemma::new("core", Property::RoundTrip, case, move |g| claim(g, encoder, decoder))
}

fn claim(g: &Graph, encoder: Lane, decoder: Lane) -> Result<Claim> {
    let (out, back) =
        (encoder.pipeline.with_transfer(g, None)?, decoder.pipeline.with_transfer(g, None)?);
    let (message, modes) = (encoder.data(&out)?, encoder.modes(&out)?);
    let outline = &encoder.outline.encoder;
    let mut premise = Bit::ONE;
    if let Some(time) = outline.bridged {
        let tail = out.cut(&encoder.port(names::TAIL_BEFORE, time))?;
        if let [(_, rule)] = &modes[..] {
            premise = rule.accepts(&rule.symbols(&tail, 0..rule.code.joint().tail_columns()));
        }
    }
    let lanes = encoder.core.options.lanes;
    let frame = resized(&out.read(&encoder.result())?, decoder.unit().input.data / lanes);
    back.bind(decoder.pipeline.control.entry.data, 0, &frame.repeat(lanes))?;
    if encoder.mode_bits() > 0 {
        let mode = out.read(&encoder.port(names::MODE_OUT, encoder.depth()))?;
        back.bind(decoder.pipeline.control.entry.mode, 0, &mode.repeat(lanes))?;
    }
    let sent =
        modes.iter().map(|(chosen, rule)| (*chosen, resized(&message, rule.code.message_bits())));
    let holds = [
        back.has(&decoder.result(), &g.select(sent))?,
        back.has(&decoder.port(names::FLAGS, decoder.depth()), &[])?,
    ];
    let mut claim = Claim::new(&back, premise, holds);
    claim.samples.extend(out.samples());
    Ok(claim)
}
