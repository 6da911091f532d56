//! The Verilog against the table's rows, as the user's file has them.

use anyhow::Result;
use locogen_model::{AnyCode, table::TableCode};

use super::Half;
use crate::{
    lemma::Claim,
    logic::{Bit, Graph, Word, field, number, resized},
};

/// The symbols of a frame, without any uncoded track.
pub(super) fn symbols(table: &TableCode, frame: &[Bit]) -> Vec<Word> {
    let widths = table.widths(0);
    frame.chunks(widths.column_bits).map(|column| column[widths.uncoded_tracks..].into()).collect()
}

/// The frame for a message. `states` has the condition for each state, and moves on.
fn encoded(g: &Graph, table: &TableCode, states: &mut Vec<Bit>, message: &[Bit]) -> Word {
    let (graph, tracks) = (&table.rows().graph, table.widths(0).uncoded_tracks);
    let (mut words, mut low) = (Word::new(), 0);
    for (place, step) in graph.steps.iter().enumerate() {
        let (own, count) = (field(message, low, step.size.bits), 1 << step.size.bits);
        let mut next = vec![Bit::ZERO; graph.steps[graph.step_at(place, 1)].states.len()];
        let rows = step.edges().enumerate().map(|(row, (from, edge))| {
            let is_taken = g.and(states[from], g.is(&own, row % count));
            next[usize::from(edge.to)] = g.or(next[usize::from(edge.to)], is_taken);
            (is_taken, number(edge.word.into()))
        });
        words.extend(resized(&g.select(rows), graph.word_bits(place)));
        (*states, low) = (next, low + step.size.bits);
    }
    let column = |(place, symbol): (usize, &[Bit])| {
        [&field(message, low + place * tracks, tracks), symbol].concat()
    };
    words.chunks(graph.symbol_bits).enumerate().flat_map(column).collect()
}

/// Whether some state sends a frame.
fn is_sent(g: &Graph, table: &TableCode, frame: &[Bit]) -> Bit {
    let (graph, symbols) = (&table.rows().graph, symbols(table, frame).concat());
    let (mut states, mut low) = (vec![Bit::ONE; graph.steps[0].states.len()], 0);
    for (place, step) in graph.steps.iter().enumerate() {
        let word = field(&symbols, low, graph.word_bits(place));
        let mut next = vec![Bit::ZERO; graph.steps[graph.step_at(place, 1)].states.len()];
        for (from, edge) in step.edges() {
            let there = &mut next[usize::from(edge.to)];
            *there = g.or(*there, g.and(states[from], g.is(&word, edge.word.into())));
        }
        (states, low) = (next, low + word.len());
    }
    g.any(states)
}

pub(super) fn start(g: &Graph, encoder: Half) -> Result<Claim> {
    let run = encoder.pipeline.enabled_from_reset(g)?;
    let start = encoder.outline.states[encoder.core.codec.rows().start];
    let is_start = g.is(&encoder.read_remembered(&run, 0)?, start);
    Ok(Claim::new(&run, Bit::ONE, [is_start]))
}

pub(super) fn transfer(g: &Graph, encoder: Half) -> Result<Claim> {
    let (table, (mut states, bits)) = (&encoder.core.codec, encoder.any_state(g));
    let (premise, messages) =
        (g.any(states.iter().copied()), encoder.any_words(g, table.widths(0).message_bits));
    let pass = encoder.pass(g, Some(&bits), &messages)?;
    let frames = Vec::from_iter(messages.iter().flat_map(|it| encoded(g, table, &mut states, it)));
    pass.run.show("frames_expected", encoder.pipeline.control.depth, &frames);
    let next = g.select(
        states.into_iter().zip(&encoder.outline.states).map(|(here, &bits)| (here, number(bits))),
    );
    let holds = [g.equal(&pass.results.concat(), &frames), g.equal(&pass.remembered, &next)];
    Ok(Claim::new(&pass.run, premise, holds))
}

/// Whatever the frames around it. A blank has all flags, and no message bit.
pub(super) fn flags(g: &Graph, decoder: Half) -> Result<Claim> {
    let (table, frame_bits) = (&decoder.core.codec, decoder.core.code().frame_bits());
    let frames = decoder.any_words(g, frame_bits);
    let (mut pass, mut samples) = (decoder.pass(g, None, &frames)?, Vec::new());
    for number in 0..decoder.core.transfers_ahead() {
        samples.extend(pass.samples(number));
        pass = decoder.pass(g, Some(&pass.remembered), &decoder.any_words(g, frame_bits))?;
    }
    let (blank, flags) = decoder.flags(&pass.run)?;
    let expected =
        Word::from_iter(frames.iter().map(|frame| g.or(blank, !is_sent(g, table, frame))));
    let holds = [g.equal(&flags, &expected), g.implies(blank, g.is(&pass.results.concat(), 0))];
    samples.extend(pass.samples(decoder.core.transfers_ahead()));
    Ok(Claim { samples, ..Claim::new(&pass.run, Bit::ONE, holds) })
}
