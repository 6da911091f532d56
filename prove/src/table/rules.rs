//! The encoder's stream against the patterns and the levels alone.
//!
//! Each value of the encoder's state gets a list of the notes that a monitor can hold there. The
//! lemma shows that a transfer's symbols break the promise for none of them, and that the next
//! state's list has all that they become. The lists are not trusted.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use locogen_model::Symbol;

use super::{Half, rows};
use crate::{
    lemma::Claim,
    logic::{Bit, Graph},
    monitors::Monitor,
};

/// For each note, the condition that it is held.
type Notes<N> = BTreeMap<N, Bit>;

pub(super) fn keeps<M: Monitor>(g: &Graph, encoder: Half, monitor: &M) -> Result<Claim> {
    let (table, lists) = (&encoder.core.codec, gather(encoder, monitor));
    let listed = |bits: &[Bit]| {
        let mut notes = Notes::new();
        lists.iter().for_each(|(state, note)| add(g, &mut notes, note, g.is(bits, *state)));
        notes
    };
    let is_listed =
        |held: Notes<M::Note>, bits: &[Bit]| {
            let listed = listed(bits);
            g.all(held.iter().map(|(note, &is_held)| {
                g.implies(is_held, *listed.get(note).unwrap_or(&Bit::ZERO))
            }))
        };
    let (states, bits) = encoder.any_state(g);
    let pass =
        encoder.pass(g, Some(&bits), &encoder.any_words(g, encoder.core.code().message_bits()))?;

    let at_first = monitor.start().into_iter().map(|note| (note, Bit::ONE)).collect();
    let (mut notes, mut holds) =
        (listed(&bits), vec![is_listed(at_first, &encoder.after_reset(g)?)]);
    for symbol in pass.results.iter().flat_map(|frame| rows::symbols(table, frame)) {
        let mut later = Notes::new();
        for (note, &is_held) in &notes {
            for value in 0..1 << symbol.len() {
                let happens = g.and(is_held, g.is(&symbol, value));
                match monitor.read(0, note, value as Symbol) {
                    Some(kept) => kept.iter().for_each(|note| add(g, &mut later, note, happens)),
                    None => holds.push(!happens),
                }
            }
        }
        notes = later;
    }
    holds.push(is_listed(notes, &pass.remembered));
    holds.push(g.any(encoder.outline.states.iter().map(|&state| g.is(&pass.remembered, state))));
    Ok(Claim::new(&pass.run, g.any(states), holds))
}

fn add<N: Ord + Clone>(g: &Graph, notes: &mut Notes<N>, note: &N, condition: Bit) {
    let known = notes.entry(note.clone()).or_insert(Bit::ZERO);
    *known = g.or(*known, condition);
}

/// Follows a monitor along every row. Returns each note at a frame's start, after the encoder's bits.
fn gather<M: Monitor>(encoder: Half, monitor: &M) -> BTreeSet<(usize, M::Note)> {
    let rows = encoder.core.codec.rows();
    let mut open = Vec::from_iter(monitor.start().into_iter().map(|note| (0, rows.start, note)));
    let mut seen = BTreeSet::new();
    while let Some((step, state, note)) = open.pop() {
        if !seen.insert((step, state, note.clone())) {
            continue;
        }
        for edge in &rows.graph.steps[step].states[state] {
            let read = |notes: BTreeSet<M::Note>, symbol| {
                notes.iter().filter_map(|note| monitor.read(0, note, symbol)).flatten().collect()
            };
            let notes = rows.graph.symbols(step, edge.word).fold([note.clone()].into(), read);
            open.extend(
                notes.into_iter().map(|note| (rows.graph.step_at(step, 1), edge.to.into(), note)),
            );
        }
    }
    let at_a_start = seen.into_iter().filter(|(step, ..)| *step == 0);
    at_a_start.map(|(_, state, note)| (encoder.outline.states[state], note)).collect()
}
